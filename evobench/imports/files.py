"""Read the files that a config's `runs` names, each by its layout."""

from collections.abc import Container, Sequence
from pathlib import Path

from evobench.imports import competition, doubts, long, matrix, paths
from evobench.imports.base import Found, Options
from evobench.imports.headings import header_of
from evobench.imports.sheets import Sheet, kind_of_part, read_sheets, sheet_of
from evobench.inputs import limits
from evobench.inputs.errors import InputError
from evobench.inputs.listing import listed
from evobench.inputs.schema import KeyFault
from evobench.store.specs import ProblemSpec

_MOST_PARTS = 3  # that are named as a source


def read_files(
    folder: Path, problems: Sequence[ProblemSpec], members: list[str], options: Options
) -> dict[str, Found]:
    """Return the runs by the algorithm's name in the files, which is '' if they have none.

    `members` are the labels of the whole suite, if the problems are from one.
    """
    places: dict[Path, dict[str, list[ProblemSpec]]] = {}  # by file and sheet
    for problem in problems:
        sheets = places.setdefault(paths.path_of(folder, options.runs, problem), {})
        sheets.setdefault(paths.filled(options.sheet, problem), []).append(problem)
    present = {path: own for path, own in places.items() if path.exists()}
    if not present:
        raise InputError(f"there is no file {next(iter(places))}")

    results: dict[str, Found] = {}
    unread = _other_files(folder, options.runs, places)
    parts: list[str] = []
    for path, wanted in present.items():
        data, taken = read_sheets(path), []
        for name, own in wanted.items():
            sheet = sheet_of(path, data, name)
            taken.append(sheet.part)
            for algorithm, part in _by_layout(sheet, own, members, options).items():
                part.remarks[:0] = sheet.remarks
                results.setdefault(algorithm, Found(values=part.values)).add(part)
        _check_size(options.runs, results)
        parts += [f"the {kind_of_part(path)} {name}" for name in taken if name]
        if rest := [name for name in data if name not in taken]:
            unread.remarks.append(f"The {kind_of_part(path)}s that are not read: {listed(rest)}.")
            unread.other_labels += paths.labels_in(options.sheet, rest).values()
    if not results:
        raise InputError(f"{options.runs} holds no runs")
    for found in results.values():
        found.add(unread)
        if parts:
            found.source = f"from {listed(parts, _MOST_PARTS)}, {found.source}"
    return results


def _other_files(folder: Path, pattern: str, wanted: Container[Path]) -> Found:
    """Name the files that fit the pattern and no problem. They show how the files are numbered."""
    others = {p: label for p, label in paths.files_like(folder, pattern).items() if p not in wanted}
    remark = f"Files that are not read: {listed(path.name for path in others)}."
    return Found(other_labels=list(others.values()), remarks=[remark] if others else [])


def _by_layout(
    sheet: Sheet, problems: list[ProblemSpec], members: list[str], options: Options
) -> dict[str, Found]:
    if (start := header_of(sheet, options)) is not None:
        return long.read(sheet, start, problems, options)
    for key in ("where", "headings", "ignore", "statuses", "column"):
        if getattr(options, key):
            fault = f"is for a file with a header and a row for each run, and {sheet.name} is none"
            raise KeyFault(key, fault)
    if not paths.names_the_problem(options.runs + options.sheet):
        if sum(len(cells) for _, cells in sheet.rows) > limits.TRIALS:
            raise InputError(_too_many(sheet.name))
        found = matrix.read(sheet, problems, options, members)
    elif len(problems) > 1:
        labels = f"{problems[0].label} or {problems[1].label}"
        raise KeyFault("dimension", f"{sheet.name} could be {labels}")
    else:
        found = competition.read(sheet, problems[0], options)
    if not (found.has_checkpoints or found.are_runs_headed):
        samples = list(found.runs.values())
        doubts.refuse_means(sheet.name, samples)
        if not options.runs_in:
            doubts.refuse_dimensions(sheet.name, found, problems)
        if not options.runs_in and doubts.only_fall(samples):
            fault = f"the numbers of {sheet.name} only fall, as the progress of one run does"
            raise KeyFault("runs_in", f"{fault}. If each is a run, say `rows` or `columns`")
    return {"": found}


def _check_size(name: str, results: dict[str, Found]) -> None:
    if sum(len(runs) for found in results.values() for runs in found.runs.values()) > limits.TRIALS:
        raise InputError(_too_many(name))


def _too_many(name: str) -> str:
    return f"{name} has more than the limit of {limits.TRIALS:,} runs"
