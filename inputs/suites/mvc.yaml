name: mvc
description: minimal vertex cover, with every baseline
repetitions: 10
start: [full, random]
ids: random
graphs:
  - {family: [gnm, rmat], nodes: 65536, degree: 16}
  - {family: grid2d, nodes: 65536}
runs:
  - {algorithm: mvc, schedule: [async, lockstep], kernel: [direct, tracked, tuned]}
  - {algorithm: mvc-tiebreak, schedule: [async, lockstep]}
  - {algorithm: [hedetniemi-mvc, turau-mvc], kernel: [direct, tracked, tuned]}
  - {algorithm: goddard-mvc, kernel: [direct, tuned]}  # its tuned kernel is the tracked one
  - {algorithm: [luby-mvc, greedy-mvc]}
