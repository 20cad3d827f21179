name: colouring
description: Grundy colouring, with every baseline that each build has
repetitions: 10
start: [empty, random]
ids: random
graphs:
  - {family: gnm, nodes: 30000, degree: 10}
  - {family: rmat, nodes: 4096, degree: 10}
  - {family: grid2d, nodes: 30000}
runs:
  - {algorithm: colouring, schedule: [async, lockstep], kernel: [direct, tracked, tuned]}
  - {algorithm: hedetniemi-colouring, kernel: [direct, tracked, tuned]}
  - {algorithm: lattice-linear-colouring, schedule: [async, lockstep], kernel: [direct, tracked]}
  - {algorithm: [jones-plassmann-colouring, greedy-colouring]}
