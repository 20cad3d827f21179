repetitions: 5
start: [clean, random, repair:10]
ids: [natural, random]
graphs:
  - {family: grid2d, nodes: 2500, parameters: {root: [1, 1275]}}
runs:
  - {algorithm: least-plus-one, schedule: [async, lockstep, exclusive, stale], kernel: [direct, tracked]}
  - {algorithm: sequential-distances}
