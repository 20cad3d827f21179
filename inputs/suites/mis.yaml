name: mis
description: maximal independent set, with every baseline
repetitions: 10
start: [empty, random]
ids: random
graphs:
  - {family: [gnm, rmat], nodes: 65536, degree: 16}
  - {family: grid2d, nodes: 65536}
runs:
  - {algorithm: mis, schedule: [async, lockstep], kernel: [direct, tracked, tuned]}
  - {algorithm: mis-tiebreak, schedule: [async, lockstep]}
  - {algorithm: [hedetniemi-mis, turau-mis], kernel: [direct, tracked, tuned]}
  - {algorithm: goddard-mis, kernel: [direct, tuned]}  # its tuned kernel is the tracked one
  - {algorithm: [luby-mis, greedy-mis]}
