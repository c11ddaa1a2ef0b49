"""Sizes past which input is refused at once. Each is far above real use."""

CONFIG_BYTES = 1_000_000
TABLE_BYTES = 20_000_000
TABLE_LINES = 200_000
TABLE_LINE_LENGTH = 100_000
PDF_BYTES = 100_000_000
PDF_PAGES = 500  # that are read at once
PDF_PAGE_CHARACTERS = 200_000
WORKBOOK_BYTES = 100_000_000  # unpacked
WORKBOOK_CELLS = 1_000_000
RUNS_BYTES = 100_000_000  # a file of imported runs
RUNS_UNPACKED_BYTES = 1_000_000_000  # of a workbook: 100 bytes for each of its cells
RUNS_CELLS = 10_000_000
YAML_VALUES = 200_000  # after aliases are expanded
YAML_DEPTH = 40
DIMENSION = 100_000
ROTATED_DIMENSION = 2_000
OBJECTIVES = 30
FRONT_POINTS = 200_000  # in a file
CONSTRAINTS = 10_000
BUDGET = 10**13
CELLS = 20_000  # algorithms x problems
TRIALS = 2_000_000  # in one experiment
TRIAL_BYTES = 4 * 2**30  # the arrays of one trial
