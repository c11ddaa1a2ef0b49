"""A row for each run, under a header."""

import math
import re
from collections.abc import Sequence
from functools import cache
from itertools import pairwise

from evobench.imports.base import STATISTIC, USE_QUOTED, Found, Options, Run, problems_named
from evobench.imports.frame import RUN
from evobench.imports.sheets import Sheet
from evobench.inputs.errors import InputError, unknown
from evobench.inputs.schema import KeyFault
from evobench.published.labels import algorithm_among
from evobench.published.lexicon.headings import Role, role_of
from evobench.store.manifest import ProblemSpec

# The labels are headed as in a paper's table, but these words mean other things in a log of runs.
_LABELS = (Role.PROBLEM, Role.ALGORITHM, Role.DIMENSION)
_NO_LABELS = ("f", "fx", "prob", "instance", "instances", "approach")
_HEADINGS = {
    "run": r"(run|trial|rep|repeat|repetition)(id|no|num|number|index)?",
    "seed": r"seed",
    "errors": r"(final|best)?err(or)?(value)?",
    "raw": r"(final|best)?(f|y|fx|fun|fval|value|fitness|objective|cost|score|result)|f?best|fmin",
    "evaluations": r"evaluations|evals|nfev?s?|fes",
    "seconds": r"seconds",
    "violation": r"(constraint)?violation|cv",
    "status": r"status",
    "step": r"iter(ation)?|gen(eration)?|epoch|step",
}
_TITLE_LINES = 10
_OF_SEVERAL_RUNS = re.compile(r"(?<![a-z])(mean|av[eg]|average|std|sd|median|worst)", re.I)
_SURE_STEPS = 4


def _label_role(word: str) -> Role | None:
    """Of a heading in lower case and without its punctuation, such as functionid."""
    stem = re.sub(r"(?<=..)(id|no|num|number|name)$", "", word)
    return None if stem in _NO_LABELS else role_of(stem)


def _roles(header: list[str]) -> dict[str, list[int]]:
    words = [re.sub(r"[\W_]", "", cell.casefold()) for cell in header]
    roles = {
        role: [k for k, word in enumerate(words) if re.fullmatch(pattern, word)]
        for role, pattern in _HEADINGS.items()
    }
    for label in _LABELS:
        roles[label.value] = [k for k, word in enumerate(words) if _label_role(word) is label]
    for either in ("f", "fun"):  # a problem's label, unless another column has that
        if (
            either in words
            and len(roles["raw"] + roles["errors"]) > 1
            and len(roles["problem"]) < 2
        ):
            place = words.index(either)
            roles["problem"] = roles["problem"] or [place]
            roles["raw"] = [k for k in roles["raw"] if [k] != roles["problem"]]
    if len(roles["problem"]) > 1:
        roles["problem"] = [k for k in roles["problem"] if words[k] != "fun"]
    return {role: places for role, places in roles.items() if places}


def header_of(sheet: Sheet, options: Options) -> int | None:
    """The place of the header, if the sheet has a row for each run."""
    named = {name.casefold() for name in (options.column, options.algorithm, options.label) if name}
    for place, (_, cells) in enumerate(sheet.rows[:_TITLE_LINES]):
        roles = _roles(cells).keys()
        if sum(bool(RUN.fullmatch(cell)) for cell in cells) > 1:
            return None
        if roles & {"raw", "errors"} and all(len(row) == 1 for _, row in sheet.rows):
            return place
        has_values = roles & {"raw", "errors"} or named & set(map(str.casefold, cells))
        if (has_values and roles & {"problem", "run", "seed"}) or roles >= {"problem", "run"}:
            return place
    return None


def _value_column(header: list[str], roles: dict[str, list[int]], options: Options) -> int:
    if name := algorithm_among(options.column or options.algorithm or options.label or "", header):
        return header.index(name)
    if options.column:
        raise KeyFault("column", unknown("column", options.column, header))
    kinds = ("errors", "raw") if options.values == "errors" else ("raw", "errors")
    places = next((roles[kind] for kind in kinds if kind in roles), [])
    if len(places) != 1:
        raise KeyFault("column", f"say which has the runs' results: {', '.join(header)}")
    return places[0]


def read(sheet: Sheet, problems: Sequence[ProblemSpec], options: Options) -> dict[str, Found]:
    """By the algorithm's name in the file, which is '' if it has no such column."""
    start = header_of(sheet, options) or 0
    header = sheet.rows[start][1]
    roles = _roles(header)
    value = _value_column(header, roles, options)
    places = {role: found[0] for role, found in roles.items() if found[0] != value}
    if "problem" not in places and len({p.short_label for p in problems}) > 1:
        raise InputError(f"{sheet.name} has no column `problem`, and the config has several")
    named = cache(lambda printed: problems_named(printed, problems))

    results: dict[str, Found] = {}
    seen: dict[tuple[str, ...], int] = {}
    for line, cells in sheet.rows[start + 1 :]:
        if cells == header:
            continue
        if len(cells) > len(header):
            raise InputError(f"{sheet.name}, line {line}: it has more cells than the header")
        cells = cells + [""] * (len(header) - len(cells))
        row = {role: cells[place] for role, place in places.items()}
        for role in row.keys() & {"problem", "algorithm", "dimension"}:
            if not row[role]:
                raise InputError(f"{sheet.name}, line {line}: its {role} is blank")
        key = tuple(
            row.get(role, "") for role in ("algorithm", "problem", "dimension", "run", "seed")
        )
        if any(key[3:]) and seen.setdefault(key, line) != line:
            raise InputError(
                f"{sheet.name}, line {line}: the same run as line {seen[key]}; a run has one row"
            )
        if not re.search(r"\d", row.get("run", "1")):
            raise InputError(f"{sheet.name}, line {line}: '{row['run']}' is not a run's number")
        found = results.setdefault(key[0], Found())
        found.values = "errors" if value in roles.get("errors", []) else None
        candidates = named(row["problem"]) if "problem" in row else list(problems)
        if problem := _in_dimension(candidates, row, sheet, line):
            found.runs.setdefault(problem.label, []).append(_run(sheet, line, cells[value], row))
        else:
            found.unmatched.append(f"{key[1]} D{key[2]}" if key[2] else key[1])
    samples = [runs for found in results.values() for runs in found.runs.values()]
    numbered = bool(places.keys() & {"run", "seed"})
    _refuse_summary(sheet, start, value, samples, numbered or options.column is not None)
    if not numbered:
        _refuse_progress(sheet, start, places, samples)
    return results


def _refuse_summary(
    sheet: Sheet, start: int, value: int, samples: list[list[Run]], said_to_be_runs: bool
) -> None:
    header, roles = sheet.rows[start][1], _roles(sheet.rows[start][1])
    one_each = bool(samples) and all(len(runs) == 1 for runs in samples)
    statistics = [heading for heading in header if _OF_SEVERAL_RUNS.search(heading)]
    if statistics and (one_each or not said_to_be_runs):
        raise InputError(
            f"{sheet.name}: the heading '{statistics[0]}' is a statistic; {USE_QUOTED}. If each "
            "row is a run, number them in a column `run`"
        )
    for k in range(len(header)):
        cells = {row[k] for _, row in sheet.rows[start + 1 :] if k < len(row)} - {header[k]}
        if len(cells) > 1 and all(map(STATISTIC.match, cells)):
            raise InputError(f"{sheet.name}: its rows are statistics, not runs; {USE_QUOTED}")
    is_result = value in roles.get("raw", []) + roles.get("errors", [])
    if one_each and not said_to_be_runs and (not is_result or header[value].casefold() == "best"):
        raise InputError(
            f"{sheet.name} has one number for each problem under '{header[value]}'. For means, "
            f"{USE_QUOTED}; for single runs, name the column with the key `column`"
        )


def _refuse_progress(
    sheet: Sheet, start: int, places: dict[str, int], samples: list[list[Run]]
) -> None:
    """A log of a run's progress, whose rows would each pass for a run."""
    steps = [
        later.value <= earlier.value and (later.evaluations or 0) > (earlier.evaluations or 0)
        for runs in samples
        for earlier, later in pairwise(runs)
    ]
    advancing = len(steps) >= _SURE_STEPS and sum(steps) > 0.8 * len(steps)
    if advancing or (steps and "step" in places):
        heading = sheet.rows[start][1][places["evaluations" if advancing else "step"]]
        raise InputError(
            f"{sheet.name}: by the column '{heading}', its rows are steps of a run. Keep each "
            "run's last row, and number them in a column `run`"
        )


def _in_dimension(
    candidates: list[ProblemSpec], row: dict[str, str], sheet: Sheet, line: int
) -> ProblemSpec | None:
    if "dimension" in row:
        dimension = sheet.number(row["dimension"].strip("dD= "), line)
        candidates = [problem for problem in candidates if problem.dimension == dimension]
    if len(candidates) > 1:
        labels = " or ".join(problem.label for problem in candidates)
        raise KeyFault("dimension", f"{sheet.name}, line {line}, could be {labels}")
    return candidates[0] if candidates else None


def _run(sheet: Sheet, line: int, value: str, row: dict[str, str]) -> Run:
    spent, seconds = (sheet.number(row.get(role, ""), line) for role in ("evaluations", "seconds"))
    violation = sheet.number(row.get("violation") or "0", line)
    return Run(
        math.nan if row.get("status") == "failed" else sheet.number(value, line),
        None if math.isnan(spent) else round(spent),
        seconds,
        math.inf if math.isnan(violation) else max(violation, 0.0),
    )
