algorithms: [de, {function: "mine.py:search"}, {runs: rival.csv, values: raw}]
problems:
  - {function: "mine.py:cost", constraints: "mine.py:limits", bounds: [-2, 2], dimension: 2, step: [0, 0.25], label: own}
  - spring
budget: 300
trials: 2
