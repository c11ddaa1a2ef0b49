"""From cells that a layout has placed to the entries that they print."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise

from evobench.inputs.numbers import plain_characters
from evobench.published import cells
from evobench.published.entries import Entry
from evobench.published.grids import Doubt
from evobench.published.layouts.captions import statistics_in
from evobench.published.layouts.cross import Placed
from evobench.published.layouts.headings import CHIEF, UNUSED
from evobench.tabular.spelling import MISSING

_COUNTS = ("evaluations", "evaluations_to_target")
_TAKEN_AT = ("value_at", "evaluations_to_target", "successes")


def entries_of(
    placed: list[Placed], caption: str, *, maximize: bool, is_told: bool
) -> tuple[list[Entry], list[str]]:
    """With remarks. `is_told`: the user has named the statistics."""
    untestable = [cell for cell in placed if cells.UNTESTABLE.fullmatch(cell.text)]
    placed = [cell for cell in placed if not cells.UNTESTABLE.fullmatch(cell.text)]
    remarks = []
    if untestable:
        first = untestable[0]
        remarks.append(
            f"Left out, {len(untestable)} of its cells with no finite figure, such as "
            f"'{first.text}' ({first.place})."
        )
    numbers = [_numbers(cell) for cell in placed]
    most = max(map(len, numbers), default=1)
    usual: tuple[str, ...] = ("mean", "std")
    if any(not cell.tags.statistics for cell in placed):
        usual, is_said = statistics_in(caption, placed[0].place.sheet, most)
        if not is_said:
            remarks.append(
                f"Nothing names its statistics; they are taken as {' and '.join(usual)}."
            )
    elif most > 1:
        usual = statistics_in(caption, "", most)[0]
    if not is_told:
        if not statistics_in(caption, "", 2)[1]:
            _refuse_ranks(placed, numbers)
        _refuse_powers(placed, numbers)
        _refuse_trailing_minus(placed)
    marks = cells.decimal_marks([text for own in numbers for text in own] + [c.at for c in placed])
    extremes = dict(
        zip(("min", "max"), ("worst", "best") if maximize else ("best", "worst"), strict=True)
    )
    entries = []
    for cell, own in zip(placed, numbers, strict=True):
        for statistic, text in _named(cell, own, usual):
            statistic = extremes.get(statistic, statistic)
            try:
                entry = _entry(cell, statistic, text, marks)
            except ValueError as error:
                raise Doubt(f"{statistic}: {error}", cell.place) from None
            if entry.value or (statistic == "evaluations_to_target"):
                entries.append(entry)
    return entries, remarks


def _numbers(cell: Placed) -> list[str]:
    statistics = cell.tags.statistics
    text = (
        re.sub(r"^(\d+) ?/ ?\d+$", r"\1", cell.text) if statistics == ("successes",) else cell.text
    )
    try:
        return cells.split(text, len(statistics))
    except ValueError as error:
        if statistics[:1] in (("rank",), ("seconds",), (UNUSED,)) and not re.search(r"\d", text):
            return [""]
        raise Doubt(f"{(statistics or ('mean',))[0]}: {error}", cell.place) from None


def _named(cell: Placed, numbers: list[str], usual: tuple[str, ...]) -> Iterator[tuple[str, str]]:
    statistics = cell.tags.statistics or usual
    if len(numbers) > len(statistics):
        if statistics[0] == "mean":
            statistics = (*statistics, usual[1] if len(usual) > 1 else "std")
        elif statistics[0] in CHIEF and statistics[0] != "median":
            raise Doubt(f"{statistics[0]}: '{cell.text}' holds two numbers", cell.place)
    for statistic, text in zip(statistics, numbers, strict=False):
        if statistic != UNUSED:
            yield statistic, text


def _refuse_ranks(placed: list[Placed], numbers: list[list[str]]) -> None:
    """In 1.2e-3 (2), the 2 is hardly a std."""
    pairs = [(cell, own) for cell, own in zip(placed, numbers, strict=True) if len(own) > 1]
    if (
        pairs
        and all(len(cell.tags.statistics) < 2 and "(" in cell.text for cell, _ in pairs)
        and all(re.fullmatch(r"[1-9]\d?(?:\.5)?", own[1]) for _, own in pairs)
        and any(own[1].isdigit() and not own[0].lstrip("-").isdigit() for _, own in pairs)
        and _could_be_ranks(pairs)
    ):
        cell = pairs[0][0]
        raise Doubt(
            f"in '{cell.text}' the bracket could hold a std or a rank",
            cell.place,
            "--statistics mean,std or --statistics mean,rank",
        )


def _could_be_ranks(pairs: list[tuple[Placed, list[str]]]) -> bool:
    """They do not exceed the count of algorithms, follow the means, or lack the means' powers."""
    count = len({cell.algorithm for cell, _ in pairs})
    if count > 1 and all(float(own[1]) <= count for _, own in pairs):
        return True
    if all(re.search(r"[eE^]", own[0]) for _, own in pairs):
        return True
    rows: dict[tuple[object, ...], list[tuple[float, float]]] = {}
    for cell, own in pairs:
        with suppress(ValueError):
            row = rows.setdefault((cell.table, cell.problem, cell.tags), [])
            row.append((float(cells.number(own[0], {"."})), float(own[1])))
    steps = [b[1] - a[1] for row in rows.values() for a, b in pairwise(sorted(row)) if a[0] < b[0]]
    has_winner = any(bracket == 1 for row in rows.values() for _, bracket in row)
    return has_winner and len(steps) > 3 and (min(steps) > 0 or max(steps) < 0)


def _refuse_powers(placed: list[Placed], numbers: list[list[str]]) -> None:
    """Some print 1.2e-3 as 1.2(-3)."""
    pairs = [(cell, own[1]) for cell, own in zip(placed, numbers, strict=True) if len(own) > 1]
    if all("(" in cell.text and re.fullmatch(r"[-+]?\d{1,3}", second) for cell, second in pairs):
        for cell, second in pairs:
            if not second.isdigit() and len(cell.tags.statistics) < 2:
                raise Doubt(
                    f"in '{cell.text}' the bracket could hold a power of ten; write it as 1.2e-3",
                    cell.place,
                    "--statistics mean,std if it is a std",
                )


def _refuse_trailing_minus(placed: list[Placed]) -> None:
    """12.5- is a mark of significance only in a table that has others."""
    marked = [
        cell
        for cell in placed
        if re.search(r"[-+=≈~∼]\)?\}?$", cell.text) and re.search(r"\d", cell.text)
    ]
    if marked and all(re.fullmatch(r"[\d.,]+-", cell.text) for cell in marked):
        raise Doubt(
            f"in '{marked[0].text}' the dash could be a minus sign or a mark",
            marked[0].place,
            "--statistics, which takes it as a mark",
        )


def _entry(cell: Placed, statistic: str, text: str, marks: set[str]) -> Entry:
    value = cells.number(text, marks, is_count=statistic in _COUNTS) if text else ""
    if statistic in ("runs", "objectives") and value and not 1 <= float(value) < 1e9:
        raise ValueError(f"'{text}' is no count")
    at = None
    if statistic in _TAKEN_AT:
        if not MISSING.fullmatch(cell.at):
            at = float(cells.number(cell.at, marks, is_count=statistic == "value_at"))
        elif statistic != "successes":
            raise ValueError("needs its checkpoint or target in the column 'at'")
    return Entry(
        table=re.sub(r"(?i)^(?:table )?(\d+)(?:[.,]0*)?$", r"\1", plain_characters(cell.table)),
        problem=cell.problem,
        dimension=cell.tags.dimension,
        algorithm=cell.algorithm,
        statistic=statistic,
        at=at,
        value=value,
        note=cell.note,
        line=cell.place.line,
        page=cell.place.page,
        sheet=cell.place.sheet,
    )
