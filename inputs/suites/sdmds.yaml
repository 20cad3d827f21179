name: sdmds
description: dominating sets with 1 to 256 services, and the plain problem with every baseline
repetitions: 10
start: [empty, random]
ids: random
graphs:
  - {family: gnm, nodes: 30000, degree: 8}
  - {family: grid2d, nodes: 30000}
runs:
  - {algorithm: mds, schedule: [async, lockstep], kernel: [direct, tracked, tuned]}
  - {algorithm: [hedetniemi-mds, turau-mds, chiu-mds], kernel: [direct, tuned]}  # their tuned kernel is the tracked one
  - {algorithm: lattice-linear-mds, schedule: [async, lockstep], kernel: [direct, tracked]}
  - {algorithm: greedy-sdmds}
  - {algorithm: sdmds, schedule: [async, lockstep], services: &services {count: [1, 8, 256], density: 0.5}}
  - {algorithm: greedy-sdmds, services: *services}
