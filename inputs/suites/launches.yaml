name: launches
description: launches and fences in the GPU's shape, on any back end (long)
repetitions: 3
shape: wide
start: clean
ids: random
graphs:
  - {family: gnm, nodes: 2000000, edges: 20000000}
  - {family: rmat, nodes: 1048576, edges: 16000000}
  - {family: grid3d, nodes: 2097152}
runs:
  - {algorithm: [mis, mvc, mds, colouring], schedule: [async, lockstep]}
  - {algorithm: [mis, colouring], start: [random, repair:100]}
  - {algorithm: [turau-mis, luby-mis, jones-plassmann-colouring]}
