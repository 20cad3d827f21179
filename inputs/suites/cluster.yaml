name: cluster
description: async against bulk on a simulated cluster; needs ./run build smpi (long)
repetitions: 3
ids: random
start: empty
ranks: [2, 8, 32, 64]
latency: [2us, 250us]
bandwidth: 10Gbps
graphs:
  - {family: gnm, nodes: 200000, edges: 1000000}
  - {family: grid3d, nodes: 1000000}
runs:
  - {algorithm: [mis, colouring], schedule: [bulk, async], superstep: [0, 512, 2048]}
  - {algorithm: [mis, colouring], schedule: bulk, check_every: 4, ranks: 64, latency: 250us}
  - {algorithm: luby-mis}
