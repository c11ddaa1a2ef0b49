"""Turn labelled figures into the records of the numbers that they print."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import pairwise

from evobench.conventions.metrics import metric_of
from evobench.inputs.numbers import plain_characters
from evobench.published import cells
from evobench.published.lexicon.captions import Topic, speaks_of, statistics_in
from evobench.published.lexicon.headings import CHIEF, UNUSED
from evobench.published.meaning.figures import Figure, Notes
from evobench.published.records import COMPARISON_STATISTICS, SUMMARY_STATISTICS, Record
from evobench.tabular.model import Doubt
from evobench.tabular.spelling import MISSING

_COUNTS = ("evaluations", "evaluations_to_target")
_NEED_AT = ("value_at", "evaluations_to_target")  # they mean nothing without a checkpoint or target
_TAKEN_AT = (*_NEED_AT, "successes")
_OF_TOTALS = (*SUMMARY_STATISTICS, *COMPARISON_STATISTICS)
_EXTREMES_IF_MINIMISED = {"min": "best", "max": "worst"}
_EXTREMES_IF_MAXIMISED = {"min": "worst", "max": "best"}
_FEWEST_STEPS = 4  # from one mean to the next, for the brackets to be seen to follow the means
_TOO_MANY = 1e9  # to be a count of runs or of objectives


@dataclass
class Numbers:
    records: list[tuple[Record, Figure]] = field(default_factory=list)
    misprints: list[Record] = field(default_factory=list)
    faults: list[Doubt] = field(default_factory=list)  # of every cell that could not be read


def numbers_of(
    figures: list[Figure], caption: str, notes: Notes, *, maximize: bool, is_told: bool
) -> Numbers:
    """Read the numbers of each figure. `is_told` says that the user has named the statistics."""
    found = Numbers()
    parsed = _parsed(_testable(figures, notes), found)
    results = [
        (f, own) for f, own in parsed if not f.is_total and set(f.tags.statistics) <= set(CHIEF)
    ]
    parsed = _without_false_ranks(parsed)
    if extras := [figure.cell.text for figure, own in parsed if own.has_more]:
        notes.remarks.append(f"Left out, the third number of cells such as '{extras[0]}'.")
    most = max((len(own.numbers) for _, own in results), default=1)
    usual: tuple[str, ...] = ("mean", "std")
    if any(not figure.tags.statistics for figure, _ in results):
        usual, is_said = statistics_in(caption, figures[0].cell.place.sheet, most)
        if not is_said:
            notes.remarks.append(
                f"Nothing names its statistics; they are taken as {' and '.join(usual)}."
            )
    elif most > 1:
        usual = statistics_in(caption, "", most)[0]
    pairs = [(figure, own.numbers) for figure, own in results if len(own.numbers) > 1]
    if any(figure.tags.statistics == ("std",) for figure in figures):
        usual = (usual[0], UNUSED)  # the stds have cells of their own
    elif not is_told and not statistics_in(caption, "", 2)[1] and _look_like_ranks(pairs):
        if not speaks_of(Topic.RANKS, caption):
            raise Doubt(
                f"in '{pairs[0][0].cell.text}' the bracket could hold a std or a rank",
                pairs[0][0].cell.place,
                "--statistics mean,std or --statistics mean,rank",
            )
        usual = (usual[0], "rank")
    if not is_told:
        _refuse_powers(pairs)
        _refuse_trailing_minus([figure for figure, _ in results])
    marks = cells.decimal_marks(
        [text for figure, own in parsed for text in (*own.numbers, figure.at)]
    )
    for figure, own in parsed:
        is_maximized = maximize or metric_of(figure.tags.metric).higher_is_better
        extremes = _EXTREMES_IF_MAXIMISED if is_maximized else _EXTREMES_IF_MINIMISED
        try:
            named = [(extremes.get(name, name), text) for name, text in _named(figure, own, usual)]
            found.records += [
                (r, figure)
                for name, text in named
                if (r := _record(figure, name, text, own.mark, marks))
            ]
        except cells.NoNumber as error:
            _add_fault(found, figure, error)
    return found


def _testable(figures: list[Figure], notes: Notes) -> list[Figure]:
    untestable = [figure for figure in figures if cells.UNTESTABLE.fullmatch(figure.cell.text)]
    if untestable:
        first = untestable[0].cell
        notes.remarks.append(
            f"Left out, {len(untestable)} of its cells with no finite figure, such as "
            f"'{first.text}' ({first.place})."
        )
    return [figure for figure in figures if not cells.UNTESTABLE.fullmatch(figure.cell.text)]


def _parsed(figures: list[Figure], found: Numbers) -> list[tuple[Figure, cells.Contents]]:
    parsed = []
    for figure in figures:
        statistics, text = figure.tags.statistics, figure.cell.text
        if statistics == ("mark",):
            parsed.append((figure, cells.Contents([""], text)))
        elif set(statistics) != {UNUSED}:
            if statistics in (("successes",), ("best_count",)):
                text = re.sub(r"^(\d+) ?/ ?\d+$", r"\1", text)
            try:
                parsed.append((figure, cells.split(text, len(statistics))))
            except cells.NoNumber as error:
                if re.search(r"\d", text) or set(statistics) <= set(CHIEF):
                    _add_fault(found, figure, error)
    return parsed


def _without_false_ranks(
    parsed: list[tuple[Figure, cells.Contents]],
) -> list[tuple[Figure, cells.Contents]]:
    """Keep the cells' third numbers as ranks only if all lie among the algorithms' places.

    Otherwise they may count successes.
    """
    algorithms = len({figure.algorithm for figure, _ in parsed})
    if all(1 <= int(own.rank) <= algorithms for _, own in parsed if own.rank):
        return parsed
    return [
        (figure, own._replace(rank="", has_more=own.has_more or bool(own.rank)))
        for figure, own in parsed
    ]


def _add_fault(found: Numbers, figure: Figure, error: cells.NoNumber) -> None:
    """Note a cell that is no number. It is a misprint only if the reader cannot be at fault."""
    statistic = (figure.tags.statistics or ("mean",))[0]
    found.faults.append(Doubt(f"{statistic}: {error}", figure.cell.place))
    if cells.is_misprint(figure.cell.text) and not figure.is_total:
        name = _EXTREMES_IF_MINIMISED.get(statistic, statistic)
        found.misprints.append(_labelled(figure, name, ""))


def _named(
    figure: Figure, printed: cells.Contents, usual: tuple[str, ...]
) -> Iterator[tuple[str, str]]:
    statistics = figure.tags.statistics or usual
    if len(printed.numbers) > len(statistics):
        if statistics[0] == "mean":
            statistics = (*statistics, usual[1] if len(usual) > 1 else "std")
        elif statistics[0] in CHIEF and statistics[0] != "median":
            if not printed.numbers[1].isdigit():
                raise cells.NoNumber(f"'{figure.cell.text}' holds two numbers")
            statistics = (*statistics, UNUSED)
    for statistic, text in zip(statistics, printed.numbers, strict=False):
        if statistic != UNUSED and (statistic in _OF_TOTALS or not figure.is_total):
            yield statistic, text
    if printed.rank and not figure.is_total and statistics[0] in CHIEF:
        yield "rank", printed.rank


def _look_like_ranks(pairs: list[tuple[Figure, list[str]]]) -> bool:
    """Say whether the numbers in brackets look like ranks. In 1.2e-3 (2), 2 is hardly a std."""
    return (
        all(len(figure.tags.statistics) < 2 and "(" in figure.cell.text for figure, _ in pairs)
        and all(re.fullmatch(r"[1-9]\d?(?:\.5)?", own[1]) for _, own in pairs)
        and any(own[1].isdigit() and not own[0].lstrip("-").isdigit() for _, own in pairs)
        and _could_be_ranks(pairs)
    )


def _could_be_ranks(pairs: list[tuple[Figure, list[str]]]) -> bool:
    """Say whether the numbers in brackets could be ranks.

    They could if they do not exceed the count of algorithms, if they lack the powers of ten that
    the means have, or if they follow the order of the means.
    """
    count = len({figure.algorithm for figure, _ in pairs})
    if count > 1 and all(float(own[1]) <= count for _, own in pairs):
        return True
    if all(re.search(r"[eE^]", own[0]) for _, own in pairs):
        return True
    rows: dict[tuple[object, ...], list[tuple[float, float]]] = {}
    for figure, own in pairs:
        with suppress(ValueError):
            row = rows.setdefault((figure.table, figure.problem, figure.tags), [])
            row.append((float(cells.number(own[0], {"."})), float(own[1])))
    steps = [b[1] - a[1] for row in rows.values() for a, b in pairwise(sorted(row)) if a[0] < b[0]]
    has_winner = any(bracket == 1 for row in rows.values() for _, bracket in row)
    return has_winner and len(steps) >= _FEWEST_STEPS and (min(steps) > 0 or max(steps) < 0)


def _refuse_powers(pairs: list[tuple[Figure, list[str]]]) -> None:
    """Refuse brackets that could hold powers of ten, as some print 1.2e-3 as 1.2(-3)."""
    if all("(" in f.cell.text and re.fullmatch(r"[-+]?\d{1,3}", own[1]) for f, own in pairs):
        for figure, own in pairs:
            if not own[1].isdigit() and len(figure.tags.statistics) < 2:
                raise Doubt(
                    f"in '{figure.cell.text}' the bracket could hold a power of ten; "
                    "write it as 1.2e-3",
                    figure.cell.place,
                    "--statistics mean,std if it is a std",
                )


def _refuse_trailing_minus(figures: list[Figure]) -> None:
    """Refuse a cell such as 12.5-, unless the table has other marks of significance."""
    texts = (figure.cell for figure in figures if re.search(r"\d", figure.cell.text))
    marked = [cell for cell in texts if re.search(r"[-+=≈~∼]\)?\}?$", cell.text)]
    if marked and all(re.fullmatch(r"[\d.,]+-", cell.text) for cell in marked):
        raise Doubt(
            f"in '{marked[0].text}' the dash could be a minus sign or a mark",
            marked[0].place,
            "--statistics, which takes it as a mark",
        )


def _record(
    figure: Figure, statistic: str, text: str, mark: str, decimal_marks: set[str]
) -> Record | None:
    """Return one number's record, or None for a gap that is not a target that was missed."""
    try:
        value = cells.number(text, decimal_marks, is_count=statistic in _COUNTS) if text else ""
        at = None
        if statistic in _TAKEN_AT and not MISSING.fullmatch(figure.at):
            at = float(cells.number(figure.at, decimal_marks, is_count=statistic == "value_at"))
    except cells.Ambiguous as error:
        raise Doubt(f"{statistic}: {error}", figure.cell.place) from None
    if statistic in _NEED_AT and at is None:
        cause = f"{statistic}: needs its checkpoint or target in the column 'at'"
        raise Doubt(cause, figure.cell.place)
    if statistic in ("runs", "objectives") and value and not 1 <= float(value) < _TOO_MANY:
        raise Doubt(f"{statistic}: '{text}' is no count", figure.cell.place)
    if not (value or statistic == "evaluations_to_target" or (statistic == "mark" and mark)):
        return None
    named = figure.tags.statistics
    is_first = (len(named) < 2 and statistic != "std") or named[:1] == (statistic,)
    return _labelled(figure, statistic, value, at, (mark or figure.mark) if is_first else "")


def _labelled(
    figure: Figure, statistic: str, value: str, at: float | None = None, mark: str = ""
) -> Record:
    place, table = figure.cell.place, ""
    if figure.table:
        table = re.sub(r"(?i)^(?:table )?(\d+)(?:[.,]0*)?$", r"\1", plain_characters(figure.table))
    return Record(
        table=table,
        problem=figure.problem,
        dimension=figure.tags.dimension,
        algorithm=figure.algorithm,
        statistic=statistic,
        at=at,
        value=value,
        note=figure.note,
        line=place.line,
        page=place.page,
        sheet=place.sheet,
        panel=figure.panel,
        metric=figure.tags.metric,
        against=figure.against,
        mark=mark,
        bold=figure.cell.bold,
        printed=figure.cell.text,
        box=place.box,
    )
