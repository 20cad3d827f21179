name: speed
description: the tuned kernels on three large graphs (long)
repetitions: 7
ids: random
start: [empty, random]
services: {count: 8, density: 0.5}
graphs:
  - {family: gnm, nodes: 2000000, edges: 20000000}
  - {family: rmat, nodes: 1048576, edges: 16000000}
  - {family: grid3d, nodes: 2097152}
runs:
  - {algorithm: [mis, mds, sdmds, colouring, 2ds], schedule: [async, lockstep]}
  - {algorithm: mvc, schedule: [async, lockstep], start: [full, random]}
  - {algorithm: mis, kernel: direct, start: empty}
  - {algorithm: mis, schedule: [async, lockstep], kernel: tracked}
  - {algorithm: turau-mis, kernel: [tracked, tuned]}
  - {algorithm: [luby-mis, jones-plassmann-colouring]}
  - {algorithm: [greedy-mis, greedy-mvc, greedy-sdmds, greedy-colouring, greedy-2ds]}
  - {algorithm: greedy-sdmds, services: none}
