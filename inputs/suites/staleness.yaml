name: staleness
description: simulated slow links, against a lockstep run that waits out the delay
repetitions: 1  # the simulation is deterministic
start: random
delay: [0, 1, 2, 4, 8, 16]
graphs:
  - {family: gnm, nodes: 20000, edges: 60000}
runs:
  - {algorithm: [mis, mis-tiebreak, mds, colouring], schedule: [stale, lockstep], kernel: direct}
  - {algorithm: [mds-reserve, colouring-tiebreak], schedule: [stale, lockstep], kernel: direct}
  - {algorithm: [sdmds, sdmds-reserve], schedule: [stale, lockstep], kernel: direct, services: {count: 4, density: 0.5}}
