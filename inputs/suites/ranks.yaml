name: ranks
description: two real ranks beside one process and Zoltan; needs ./run build mpi (long)
repetitions: 5
ids: random
start: [empty, random]
graphs:
  - {family: gnm, nodes: 2000000, edges: 20000000}
  - {family: grid3d, nodes: 2097152}
runs:
  - {algorithm: [mis, colouring]}
  - {algorithm: [mis, colouring], schedule: [bulk, async], ranks: 2}
  - {algorithm: mis, schedule: [lockstep, bulk, async], kernel: tracked, start: empty, ranks: 2}
  - {algorithm: [luby-mis, zoltan-colouring, zoltan-async-colouring], ranks: 2}
