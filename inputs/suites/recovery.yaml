name: recovery
description: recovery from K scrambled nodes, told which (repair) and not (corrupt) (long)
repetitions: 7
services: {count: 8, density: 0.5}
start:
  - [empty, full]
  - [repair:1, repair:100, repair:10000]
  - [corrupt:1, corrupt:100, corrupt:10000]
graphs:
  - {family: gnm, nodes: 2000000, edges: 20000000}
runs:
  - {algorithm: [mis, mvc, mds, sdmds, colouring, 2ds]}
