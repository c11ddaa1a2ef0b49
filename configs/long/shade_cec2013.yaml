title: "SHADE, Table I: CEC 2013 in 30 dimensions"
algorithms:
  - {name: shade, label: SHADE}
  - {quoted: CoDE}
  - {quoted: EPSDE}
  - {quoted: JADE}
  - {quoted: dynNP-jDE}
problems: {name: cec2013, dimension: 30}
budget: 10000*D
trials: 51
seed: 2013
published: {source: shade}
