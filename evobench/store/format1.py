"""Read a manifest of format 1, as evobench 0.1.0 wrote it.

Format 1 named code by hashes of its text. The released hashes stand for revision 1. Any other hash
stays as it is, so the trials of an edited copy run again.
"""

import csv
import json
from collections import defaultdict
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from evobench.store.rows import TRACES

_USERS_ALGORITHM = "5623674f49a9ba46"
_FUNCTIONS = {
    "3f9665204b90ebb7",  # a user's
    *("7cf018e7e5b1afec", "fb45d929bd3ff029", "6ce6052391a6707b", "a28dbb326c272150"),
}
_PARTS = {"e667695b6b485ede": "metrics revision 1", "e8c09cbc510eb653": "placement revision 1"}

# These limits pick out the cells that evobench 0.1.0 got wrong.
_EXACT_OBJECTIVES = 6
_SMALL_DESCENT = 1e-4
_SMALL_RANGE = 1e-6


@cache
def _released_algorithms() -> dict[str, Any]:
    """Return the hash and the default parameters of each algorithm that was released."""
    return json.loads(Path(__file__).with_suffix(".json").read_bytes())


def upgrade(data: dict[str, Any], folder: Path) -> None:
    """Fill in what format 2 has. The cells' fingerprints must then be computed again."""
    for algorithm in data["algorithms"]:
        _upgrade_algorithm(algorithm)
    own_problems = [cell["own_problem"] for cell in data["cells"] if cell.get("own_problem")]
    for problem in (*data["problems"], *own_problems):
        _upgrade_problem(problem)

    problems = {problem["label"]: problem for problem in data["problems"]}
    cma = {a["label"] for a in data["algorithms"] if a["name"] == "cma-es" and not a.get("user")}
    stalled = _barely_descending(folder, cma) if cma else set()
    for cell in data["cells"]:
        problem = cell.get("own_problem") or problems[cell["problem"]]
        cell["traced_for"] = problem.get("optimum")
        if len(problem["maximize"]) > _EXACT_OBJECTIVES and problem.get("reference_point"):
            cell["flaw"] = "evobench 0.1.0 estimated these hypervolumes wrongly"
        elif _is_narrow(problem.get("front") or []):
            cell["flaw"] = "evobench 0.1.0 scored wrongly against a front with so small a range"
        elif (cell["algorithm"], cell["problem"]) in stalled:
            cell["flaw"] = "in evobench 0.1.0, cma-es restarted too early on values this small"


def _upgrade_algorithm(spec: dict[str, Any]) -> None:
    released = {} if spec.get("user") else _released_algorithms().get(spec["name"], {})
    defaults = released.get("defaults", {})
    spec["nondefault"] = {
        key: value
        for key, value in spec.get("params", {}).items()
        if key not in defaults or value != defaults[key]
    }
    code, _, library = spec.get("code", "").partition(" ")
    if code == released.get("code", _USERS_ALGORITHM):
        spec["code"] = ", ".join(filter(None, ["revision 1", library]))


def _upgrade_problem(spec: dict[str, Any]) -> None:
    code, *words = spec.get("code", "").split(" ")
    if code in _FUNCTIONS:
        library = [" ".join(words[:2])] if words[:1] == ["ioh"] else []
        parts = [_PARTS.get(word, word) for word in words if _is_hash(word)]
        spec["code"] = ", ".join(["revision 1", *library, *parts])


def _is_hash(word: str) -> bool:
    return len(word) == 16 and set(word) <= set("0123456789abcdef")


def _is_narrow(front: list[list[float]]) -> bool:
    ranges = [max(objective) - min(objective) for objective in zip(*front, strict=True)]
    return len(front) > 1 and min(ranges) < _SMALL_RANGE


def _barely_descending(folder: Path, algorithms: set[str]) -> set[tuple[str, str]]:
    """Return the cells in which the best value fell, but very little, or from a plateau."""
    traces: dict[tuple[str, str, str], list[float]] = defaultdict(list)
    with suppress(OSError, ValueError, KeyError, TypeError, csv.Error):  # the readers name these
        text = (folder / TRACES).read_text(encoding="utf-8-sig")
        for row in csv.DictReader(text.split("\n")[:-1]):
            if row["algorithm"] in algorithms:
                traces[row["algorithm"], row["problem"], row["trial"]].append(float(row["best"]))
    descents: dict[tuple[str, str], float] = defaultdict(float)
    starts: dict[tuple[str, str], list[float]] = defaultdict(list)
    for key, values in traces.items():
        starts[key[:2]].append(values[0])
        descents[key[:2]] = max(descents[key[:2]], abs(values[0] - values[-1]))
    flat = {
        cell
        for cell, own in starts.items()
        if len(own) > 1 and max(own) - min(own) < _SMALL_DESCENT
    }
    return {k for k, fall in descents.items() if fall > 0 and (fall < _SMALL_DESCENT or k in flat)}
