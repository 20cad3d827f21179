name: scaling
description: strong and weak scaling on ranks of one thread; needs ./run build mpi, and takes --ranks 1,2,4,... (long)
repetitions: 5
threads: 1
ids: random
start: empty
ranks: [1, 2]
superstep: [0, 512, 2048, 8192]
graphs:
  - {family: gnm, nodes: 500000, degree: 10}
  - {family: grid3d, nodes: 1000000}
  - {family: gnm, nodes_per_rank: 20000, degree: 10}
  - {family: grid3d, nodes_per_rank: 50000}
runs:
  - {algorithm: [mis, colouring], schedule: [bulk, async]}
