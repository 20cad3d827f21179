name: 2ds
description: 2-dominating sets against sequential local search
repetitions: 10
start: [empty, random]
ids: random
graphs:
  - {family: [gnm, rmat], nodes: 65536, degree: 10}
  - {family: grid2d, nodes: 65536}
runs:
  - {algorithm: 2ds, schedule: [async, lockstep]}
  - {algorithm: greedy-2ds}
