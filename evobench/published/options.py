"""What a user says of a table, where the file cannot."""

from dataclasses import dataclass

# The options, as messages advise them.
COLUMN_OPTIONS = "--algorithms A,B,... and --statistics mean,std,..."
AS_MEANS = "--statistics mean"


@dataclass(frozen=True)
class Options:
    pages: tuple[int, ...] = ()
    sheets: tuple[str, ...] = ()
    tables: tuple[str, ...] = ()
    algorithms: tuple[str, ...] = ()
    statistics: tuple[str, ...] = ()
    labels: tuple[str, ...] = ()  # the names of a config's problems and algorithms
    dimension: int | None = None
    values: str | None = None
    metric: str | None = None
    maximize: bool = False  # if so, a column of maxima holds the best
