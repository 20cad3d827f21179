name: paper
description: the paper's experiment, in four panels
repetitions: 16
start: random
graphs:
  - {family: gnm, nodes: 10000, edges: [20000, 40000, 60000, 80000, 100000]}       # panels (a) and (d)
  - {family: gnm, nodes: 10000, edges: [200000, 400000, 600000, 800000, 1000000]}  # panel (b)
  - {family: gnm, nodes: 10000, edges: [2000000, 2500000, 3000000, 3500000, 4000000]}  # panel (c)
runs:
  - {algorithm: mis, schedule: async, kernel: [direct, tracked, tuned], order: [priority, reverse, shuffled]}
  - {algorithm: mis, schedule: lockstep, kernel: [direct, tracked, tuned]}
  - {algorithm: [turau-mis, hedetniemi-mis], kernel: [direct, tracked, tuned]}
