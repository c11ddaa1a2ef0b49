"""The CSV files of a folder, and one trial as lines of them. Floats read back to the same bits.

Rows are read by column name. A new column goes at the end, with the value that older rows have.
"""

import csv
import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from evobench.conventions.metrics import METRICS

TRIALS, TRACES, POINTS, FRONTS = "trials.csv", "traces.csv", "points.csv", "fronts.csv"
TRUE_FRONTS = "true_fronts.csv"
SERIES, REFUSALS = "series.csv", "refusals.csv"
OPTIONAL = (SERIES, REFUSALS)  # a folder has these only if a trial has rows in them
_METRICS_OF_FORMAT_1 = 5
_FIRST_METRICS = tuple(METRICS)[:_METRICS_OF_FORMAT_1]
_LATER_METRICS = tuple(METRICS)[_METRICS_OF_FORMAT_1:]

COLUMNS = {
    TRIALS: (
        *("algorithm", "problem", "dimension", "trial", "seed", "status", "evaluations"),
        *("seconds", "best", "error", *_FIRST_METRICS, "points", "in_bounds", "reason"),
        *("violation", "scored", *_LATER_METRICS),
    ),
    TRACES: ("algorithm", "problem", "trial", "evaluations", "best"),
    POINTS: ("algorithm", "problem", "trial", "x", "constraints"),
    FRONTS: ("algorithm", "problem", "trial", "f"),
    SERIES: ("algorithm", "problem", "trial", "name", "evaluations", "value"),
    REFUSALS: ("algorithm", "problem", "trial", "refused", "stopped"),
}
REQUIRED = tuple(name for name in COLUMNS if name not in OPTIONAL)
# A trial's rows in these repeat to the bit. The refusals of a slow search depend on the clock.
REPEATABLE = (TRACES, POINTS, FRONTS, SERIES)
# The columns that each format added, with the values that older rows have.
_ADDED_BY_FORMAT = {
    2: {"violation": "0.0", "scored": "", "constraints": ""},
    3: dict.fromkeys(_LATER_METRICS, ""),
}
ADDED = {column: value for added in _ADDED_BY_FORMAT.values() for column, value in added.items()}

Key = tuple[str, str, int]  # algorithm, problem, trial
Lines = dict[str, list[bytes]]  # for each file, a trial's lines after their two labels


@dataclass
class Outcome:
    """What one trial gave. Values have the problem's own sign. None and NaN are not known."""

    dimension: int
    trial: int
    seed: int | None
    evaluations: int | None = 0
    seconds: float = 0.0
    best: float = math.nan
    error: float = math.nan
    metrics: dict[str, float] = field(default_factory=dict)
    trace: list[tuple[int, float]] = field(default_factory=list)
    points: list[list[float]] = field(default_factory=list)
    front: list[list[float]] = field(default_factory=list)
    in_bounds: bool = True
    violation: float = 0.0
    constraints: list[float] = field(default_factory=list)  # their values at its one point
    scored: str = ""  # with several objectives: the points `returned`, or all those `evaluated`
    series: dict[str, list[tuple[int, float]]] = field(default_factory=dict)  # as recorded
    refused: int = 0  # the evaluations that a user's or a library's search asked for too late
    stopped: bool = False  # whether it went on asking until it was stopped
    reason: str = ""  # why it failed
    traceback: str = ""

    def row(self) -> dict[str, str]:
        """Return the trial's row in trials.csv, without the labels."""
        numbers = {"best": self.best, "error": self.error, "violation": self.violation}
        numbers |= {name: self.metrics.get(name, math.nan) for name in METRICS}
        counts = {"dimension": self.dimension, "trial": self.trial, "seed": self.seed}
        counts |= {"evaluations": self.evaluations, "points": len(self.points)}
        return {
            **{name: _number(value) for name, value in numbers.items()},
            **{name: "" if value is None else str(value) for name, value in counts.items()},
            "status": "failed" if self.reason else "ok",
            "seconds": "" if math.isnan(self.seconds) else f"{self.seconds:.6g}",
            "in_bounds": str(int(self.in_bounds)),
            "reason": one_line(self.reason),
            "scored": self.scored,
        }

    def lines(self) -> Lines:
        limits = vector(self.constraints)
        text = {
            TRIALS: [joined(self.row(), COLUMNS[TRIALS][2:])],
            TRACES: [f"{self.trial},{at},{value!r}" for at, value in self.trace],
            POINTS: [f"{self.trial},{vector(x)},{limits}" for x in self.points],
            FRONTS: [f"{self.trial},{vector(f)}" for f in self.front],
            SERIES: [
                f"{self.trial},{quoted(name)},{at},{_number(value)}"
                for name, rows in self.series.items()
                for at, value in rows
            ],
            REFUSALS: [f"{self.trial},{self.refused},{int(self.stopped)}"] if self.refused else [],
        }
        return {name: [line.encode(errors="replace") for line in text[name]] for name in text}


def _number(value: float) -> str:
    return "" if math.isnan(value) else repr(value)


def one_line(text: str) -> str:
    """Return the text without line breaks, and without the colour codes of numba's messages."""
    return " ".join(re.sub(r"\x1b\[[\d;]*m|[\x00-\x1f\x7f]", " ", text).split())


def vector(values: Iterable[float]) -> str:
    return " ".join(map(repr, values))


def quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if "," in text or '"' in text else text


def split(line: bytes) -> list[str]:
    text = line.decode(errors="replace").rstrip("\r\n")
    if '"' not in text:
        return text.split(",")
    csv.field_size_limit(max(csv.field_size_limit(), len(text)))  # a point can be very long
    return next(csv.reader([text.replace("\r", " ")]))


def by_name(line: bytes, columns: Sequence[str]) -> dict[str, str]:
    return ADDED | dict(zip(columns, split(line), strict=False))


def joined(row: Mapping[str, str], columns: Sequence[str]) -> str:
    return ",".join(quoted(row.get(column, "")) for column in columns)


def columns_in(name: str, version: int) -> tuple[str, ...]:
    """Return the columns that a file has in this format."""
    later = [added for since, added in _ADDED_BY_FORMAT.items() if since > version]
    return tuple(column for column in COLUMNS[name] if not any(column in each for each in later))


def is_header_of(name: str, columns: Sequence[str]) -> bool:
    """Say whether some format has these columns in this file."""
    return any(tuple(columns) == columns_in(name, version) for version in (1, *_ADDED_BY_FORMAT))


def header(name: str) -> bytes:
    return ",".join(COLUMNS[name]).encode() + b"\n"


def labelled(key: Key, lines: list[bytes]) -> bytes:
    labels = f"{quoted(key[0])},{quoted(key[1])},".encode()
    return b"".join(labels + line + b"\n" for line in lines)


def with_error(line: bytes, error_of: Callable[[float], float]) -> bytes:
    """Return a whole line of trials.csv, with its error computed again."""
    row = by_name(line, COLUMNS[TRIALS])
    if row["best"] and not float(row["violation"]):
        row["error"] = _number(error_of(float(row["best"])))
    return joined(row, COLUMNS[TRIALS]).encode() + b"\n"
