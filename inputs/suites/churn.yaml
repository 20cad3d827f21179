name: churn
description: keeping a solution while edges change, beside solving afresh (long)
repetitions: 5
services: {count: 8, density: 0.5}
start: [churn:10, churn:1000, churn:100000, churn:1000000, churn:1000x1000]
graphs:
  - {family: gnm, nodes: 2000000, edges: 20000000}
runs:
  - {algorithm: [mis, mvc, mds, sdmds, colouring, 2ds]}
  - {algorithm: [mis, mds, colouring], start: churn:1000x10000}
  - {algorithm: mis, schedule: [async, lockstep], kernel: tracked, start: [churn:10, churn:1000, churn:100000]}
