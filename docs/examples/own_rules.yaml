repetitions: 5
graphs:
  - {family: gnm, nodes: 10000, edges: 50000}
runs:
  - {algorithm: [lowest-first-mis, mis], schedule: [async, lockstep], kernel: [direct, tracked]}
