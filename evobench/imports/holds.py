"""The kinds of column in a file of runs. A config names them without the readers of files."""

from enum import StrEnum


class Holds(StrEnum):
    """What a column of a file of runs holds, in the words of the config's key `headings`."""

    PROBLEM = "problem"
    ALGORITHM = "algorithm"
    DIMENSION = "dimension"
    RUN = "run"
    SEED = "seed"
    ERROR = "error"
    VALUE = "value"
    EVALUATIONS = "evaluations"
    SECONDS = "seconds"
    VIOLATION = "violation"
    FEASIBLE = "feasible"
    STATUS = "status"
    ITERATION = "iteration"
