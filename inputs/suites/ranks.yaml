name: ranks
description: two real ranks beside one process and Zoltan; needs ./run build mpi (long)
repetitions: 5
ids: random
start: [empty, random]
superstep: [0, 2048, 8192, 32768]
graphs:
  - {family: gnm, nodes: 2000000, edges: 20000000}
  - {family: grid3d, nodes: 2097152}
runs:
  - {algorithm: [mis, colouring, mds]}
  - {algorithm: [mis, colouring], schedule: [bulk, async], ranks: 2}
  - {algorithm: mds, schedule: [lockstep, bulk, async], superstep: [2048, 32768], ranks: 2}
  - {algorithm: mis, schedule: [lockstep, bulk, async], kernel: tracked, start: empty, superstep: [2048, 32768], ranks: 2}
  - {algorithm: luby-mis, ranks: 2}
  - {algorithm: [zoltan-colouring, zoltan-async-colouring], parameters: {superstep: [100, 1000]}, ranks: 2}
