# Needs the packages minionpy, mealpy, pymoo and nlopt.
title: Other libraries beside L-SHADE
algorithms:
  - lshade
  - minionpy/LSRTDE
  - {name: mealpy/OriginalSMA, params: {pop_size: 30}}
  - {name: pymoo/GA, params: {pop_size: 50}}
  - {function: "libraries.py:pymoo_ga", label: uniform GA}
  - {function: "libraries.py:nlopt_crs", label: NLopt CRS}
problems: {name: classic23, only: [F5, F9, F10], dimension: 5, shift: random}
budget: 2000
trials: 5
