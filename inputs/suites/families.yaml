name: families
description: the five problems on every graph family
repetitions: 10
start: random
ids: random
graphs:
  - {family: [gnm, gnp, rmat, barabasi-albert, watts-strogatz, geometric, regular, bipartite], nodes: 20000, degree: 10}
  - {family: [grid2d, grid3d, tree, path, cycle, star], nodes: 20000}
  - {family: complete, nodes: 400}
runs:
  - {algorithm: [mis, mvc, mds, colouring, 2ds], schedule: [async, lockstep]}
