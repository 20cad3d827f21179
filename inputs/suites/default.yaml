name: default
description: all five problems against their baselines, in about a minute
repetitions: 20
start: random
services: {count: 8, density: 0.5}
graphs:
  - {family: gnm, nodes: 10000, edges: [20000, 60000, 100000]}
  - {family: gnm, nodes: 200000, edges: 1000000}
  - {family: rmat, nodes: 65536, degree: 16}
runs:
  - {algorithm: mis, schedule: [async, lockstep], kernel: [direct, tuned], order: [priority, reverse, shuffled]}
  - {algorithm: [mis, mvc], schedule: [async, lockstep], kernel: tracked}
  - {algorithm: [turau-mis, hedetniemi-mis], kernel: [direct, tracked, tuned]}
  - {algorithm: [mvc, mds, sdmds, colouring, 2ds], schedule: [async, lockstep]}
  - {algorithm: turau-mvc, kernel: [tracked, tuned]}
  - {algorithm: [chiu-mds, hedetniemi-colouring]}
  # These baselines need a clean start, so ours get one too.
  - {algorithm: [luby-mis, jones-plassmann-colouring]}
  - {algorithm: [greedy-mis, greedy-mvc, greedy-sdmds, greedy-colouring, greedy-2ds]}
  - {algorithm: greedy-sdmds, services: none}
  - {algorithm: [mis, mds, sdmds, colouring, 2ds], schedule: [async, lockstep], start: empty}
  - {algorithm: mvc, schedule: [async, lockstep], start: full}
