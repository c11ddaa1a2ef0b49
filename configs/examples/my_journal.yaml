# A journal paper's results section. It needs the extra cec, and runs the competitions' own budgets:
# 3 billion evaluations in all, or about half an hour on one core.
# For a first look, add --trials 5.
#
#   evobench run my_journal.yaml
#   evobench report results/my_journal -o results.tex --standalone --figures figures
title: A (1+1) evolution strategy
algorithms:
  - {function: "mine.py:compiled_search", label: Mine}
  - {name: jso, label: jSO}
  - {name: shade, label: SHADE}
  - {name: gwo, label: GWO}
problems:
  - {name: cec2020, dimension: [5, 10]}
  - {name: cec2022, dimension: [10, 20]}
trials: 30
report: {omit: [running times, best points]}
