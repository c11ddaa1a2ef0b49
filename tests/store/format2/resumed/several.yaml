algorithms: [{name: nsga2, params: {population: 8}}, {name: moead-de, params: {population: 21}}, {function: "mine.py:search"}]
problems:
  - {function: "mine.py:costs", constraints: "mine.py:limits", objectives: 2, bounds: [-2, 2], dimension: 2, reference_point: [20, 20], label: own}
  - {function: "mine.py:three", objectives: 3, bounds: [-2, 2], dimension: 2, reference_point: [20, 20, 5]}
  - {name: zdt1, dimension: 3}
budget: 60
trials: 1
