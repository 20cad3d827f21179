name: adversarial
description: hubs and chains at two sizes, on which a careless kernel is quadratic (long)
repetitions: 3
seed: [1, 2, 3, 4]  # a random start that draws a hub OUT is another job than one that draws it IN
time_limit: 10
ids: [natural, random, degree]
start: [empty, full, random, corrupt:20, repair:20]
services: {count: 4, density: 0.3}
graphs:
  - {family: hubs, nodes: [10000, 100000], hubs: [2, 5]}
  - {family: [nested-stars, cliques], nodes: [10000, 100000]}
runs:
  - {algorithm: [mis, mds, sdmds, colouring, 2ds], schedule: [async, lockstep]}
  - {algorithm: [turau-mis, luby-mis, jones-plassmann-colouring], start: random}
  - {algorithm: [greedy-mis, greedy-sdmds, greedy-colouring, greedy-2ds]}
