"""A summary of runs that is small enough to commit, and a test of fresh runs against it.

On another CPU one last bit can send a trial elsewhere, so the test is statistical: it counts the
fresh trials beyond each stored quantile, and asks how likely that count is for the same algorithm.
"""

import csv
import io
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.stats import hypergeom

from evobench.analysis import moments
from evobench.analysis.moments import Floats
from evobench.analysis.samples import Results
from evobench.conventions.metrics import IGD_PLUS, metric_of
from evobench.inputs import limits
from evobench.inputs.errors import InputError
from evobench.inputs.text import read_text

FALSE_ALARMS = 1e-3  # the chance that one whole check fails with nothing wrong
_KEYS = ("experiment", "problem", "algorithm", "measure")
_QUANTILES = ("min", "q1", "median", "q3", "max")
_DIGITS = 9

_Key = tuple[str, ...]


@dataclass(frozen=True)
class _Stored:
    trials: int
    quantiles: list[float]


def _places(trials: int) -> list[int]:
    """Return the places of the quantiles among the sorted trials.

    Each quantile is one of the trials, so that its rank is known.
    """
    return [round(quarter * (trials - 1) / 4) for quarter in range(5)]


def _series(everything: list[Results]) -> Iterator[tuple[_Key, Floats]]:
    for results in everything:
        for sample in results.all():
            labels = (results.manifest.name, sample.cell.problem, sample.label)
            for measure in [*results.measures, "evaluations"]:
                values = np.sort(sample.values(measure))
                if values.size:
                    yield (*labels, measure), np.maximum(values, metric_of(measure).floor)


def summary_csv(everything: list[Results]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow([*_KEYS, "trials", *_QUANTILES, "mean"])
    for key, values in _series(everything):
        numbers = [*values[_places(values.size)], moments.mean(values)]
        writer.writerow([*key, values.size, *(f"{number:.{_DIGITS}g}" for number in numbers)])
    return text.getvalue()


def _read(path: Path) -> dict[_Key, _Stored]:
    rows = csv.DictReader(io.StringIO(read_text(path, limits.TABLE_BYTES)))
    try:
        return {
            tuple(row[key] for key in _KEYS): _Stored(
                int(row["trials"]), [float(row[q]) for q in _QUANTILES]
            )
            for row in rows
        }
    except (KeyError, ValueError, TypeError):
        raise InputError(
            f"{path}, line {rows.line_num}: not a summary that evobench wrote"
        ) from None


def drifts(everything: list[Results], summary: Path) -> tuple[list[str], int]:
    """Return what contradicts the summary, and how many series the summary holds."""
    stored, fresh = _read(summary), dict(_series(everything))
    level = FALSE_ALARMS / (2 * len(_QUANTILES) * max(len(stored), 1))
    found = []
    for key in dict.fromkeys([*stored, *fresh]):
        name = "{}: {}, {}, {}".format(*key)
        if key not in stored and key[-1] == IGD_PLUS.name:
            continue  # a summary of evobench 0.2.0 has no such series
        if key not in fresh or key not in stored:
            found.append(f"{name}: only in the {'summary' if key in stored else 'runs'}")
        elif fresh[key].size != stored[key].trials:
            found.append(f"{name}: {fresh[key].size} trials finished, not {stored[key].trials}")
        elif (p := _least_p(fresh[key], stored[key])) < level:
            middle = _QUANTILES.index("median")
            then, now = stored[key].quantiles[middle], fresh[key][_places(fresh[key].size)[middle]]
            found.append(f"{name}: the median was {then:.6g} and is {now:.6g} (p = {p:.1e})")
    return found, len(stored)


def _least_p(values: Floats, stored: _Stored) -> float:
    n = stored.trials
    places, quantiles = np.array(_places(n)), np.array(stored.quantiles)
    slack = np.abs(quantiles) * 10.0 ** (1 - _DIGITS)
    above = (values[:, None] > quantiles + slack).sum(0)
    below = (values[:, None] < quantiles - slack).sum(0)
    outside, stored_outside = np.r_[above, below], np.r_[n - 1 - places, places]
    # If both samples are alike, any of the pooled trials are equally likely to be the outermost.
    p = hypergeom.sf(outside - 1, n + values.size, values.size, stored_outside + outside)
    return float(np.where(outside > 0, p, 1.0).min())
