seed: [1, 2]
threads: 2
services: &s {count: 2}
graphs:
  - {family: [gnp, regular, watts-strogatz], nodes: 10, degree: 4}
  - grid3d:nodes=8
runs:
  - &r {algorithm: mis, schedule: [stale, async], delay: 2, start: "corrupt:1"}
  - {<<: *r, algorithm: sdmds, services: *s}
