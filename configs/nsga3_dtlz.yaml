title: "NSGA-III and MOEA/D on DTLZ1 to DTLZ4 with 3 and 5 objectives: Li et al.'s Table VI"
algorithms:
  - name: nsga3
    label: NSGA-III
    params:
      population: &population {M3: 92, M5: 212}
      crossover_index: 30
  - name: moead
    label: MOEA/D
    params: {population: *population, crossover_index: 30, neighbours: 20, local: 0.9}
problems: {name: dtlz, only: [DTLZ1, DTLZ2, DTLZ3, DTLZ4], objectives: [3, 5]}
budget:  # NSGA-III's population times the paper's generations
  DTLZ1 M3: 36800  # 400 generations
  DTLZ1 M5: 127200  # 600 generations
  DTLZ2 M3: 23000  # 250 generations
  DTLZ2 M5: 74200  # 350 generations
  DTLZ3 M3: 92000  # 1000 generations
  DTLZ3 M5: 212000  # 1000 generations
  DTLZ4 M3: 55200  # 600 generations
  DTLZ4 M5: 212000  # 1000 generations
trials: 20
seed: 2015
metrics: deb-jain
published: {source: nsga3}
report:
  tables:
    - {metric: igd, statistics: [best, median, worst]}
