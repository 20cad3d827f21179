name: mis
description: maximal independent set, with every baseline
repetitions: 10
start: [empty, random]
ids: random
graphs:
  - {family: [gnm, rmat], nodes: 65536, degree: 16}
  - {family: grid2d, nodes: 65536}
runs:
  - {algorithm: mis, schedule: [async, lockstep], kernel: [direct, tuned]}
  - {algorithm: mis-tiebreak, schedule: [async, lockstep]}
  - {algorithm: [hedetniemi-mis, turau-mis, goddard-mis], kernel: [direct, tuned]}
  - {algorithm: [luby-mis, greedy-mis]}
