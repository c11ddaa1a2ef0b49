algorithms:
  - jso
  - cma-es
  - {runs: finals.txt, values: errors, runs_in: columns}
  - {runs: "entry_{number}_{dimension}.txt", label: entry, values: errors}
problems: {name: cec2022, only: [F1, F2], dimension: 10}
budget: 400
trials: 2
