title: "NSGA-III and MOEA/D on DTLZ1 to DTLZ4 with 8, 10 and 15 objectives: Li et al.'s Table VI"
algorithms:
  - name: nsga3
    label: NSGA-III
    params:
      population: &population {M8: 156, M10: 276, M15: 136}
      crossover_index: 30
  - name: moead
    label: MOEA/D
    params: {population: *population, crossover_index: 30, neighbours: 20, local: 0.9}
problems: {name: dtlz, only: [DTLZ1, DTLZ2, DTLZ3, DTLZ4], objectives: [8, 10, 15]}
budget:  # NSGA-III's population times the paper's generations
  DTLZ1 M8: 117000  # 750 generations
  DTLZ1 M10: 276000  # 1000 generations
  DTLZ1 M15: 204000  # 1500 generations
  DTLZ2 M8: 78000  # 500 generations
  DTLZ2 M10: 207000  # 750 generations
  DTLZ2 M15: 136000  # 1000 generations
  DTLZ3 M8: 156000  # 1000 generations
  DTLZ3 M10: 414000  # 1500 generations
  DTLZ3 M15: 272000  # 2000 generations
  DTLZ4 M8: 195000  # 1250 generations
  DTLZ4 M10: 552000  # 2000 generations
  DTLZ4 M15: 408000  # 3000 generations
trials: 20
seed: 2015
metrics: deb-jain
published: {source: nsga3}
report:
  tables:
    - {metric: igd, statistics: [best, median, worst]}
