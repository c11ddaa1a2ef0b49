"""Put the words of pasted lines back into columns. What does not add up is refused."""

from collections import Counter
from dataclasses import replace

from evobench.published.grids import Doubt, Line
from evobench.published.layouts.frame import COLUMN_OPTIONS
from evobench.published.layouts.headings import plain_label, role_of, tags_of
from evobench.published.layouts.names import is_numbered, is_problem
from evobench.published.layouts.parts import Part, has_numbers
from evobench.published.layouts.pasted_header import header_of, partial_header
from evobench.published.layouts.pasted_rows import Pasted, split_rows
from evobench.published.options import Options
from evobench.tabular.spelling import is_whole


def in_columns(part: Part, options: Options) -> Part:
    """With four columns of labels: a problem, a dimension, an algorithm and a statistic."""
    above, body = _unfolded(part.header, part.body)
    rows = split_rows(body)
    count = max(len(row.values) for row in rows)
    header = header_of(above, rows, count)
    if header is None and above and not (options.algorithms or options.statistics):
        cause = f"cannot match its headings to its {count} columns of numbers"
        raise Doubt(cause, above[-1].place, COLUMN_OPTIONS)
    header = header or partial_header(above, rows, count)
    roles = set(map(role_of, header.corner))
    names = _names(rows, has_algorithms="algorithm" in roles and not header.has_names)
    labels = [
        [problem, row.dimension, algorithm, row.statistic]
        for row, (problem, algorithm) in zip(rows, names, strict=True)
    ]
    first = "Algorithm" if "algorithm" in roles and header.has_names else ""
    first = "Problem" if roles & {"problem", "number"} else first
    corner = [
        heading if any(own[k] for own in labels) and "Problem" not in header.numeric else ""
        for k, heading in enumerate((first, "Dimension", "Algorithm", ""))
    ]
    place = (above or body)[-1].place
    return replace(
        part,
        header=[Line([*corner, *header.numeric, *line], place) for line in header.lines],
        body=[
            Line([*own, *[""] * (count - len(row.values)), *row.values], row.place)
            for own, row in zip(labels, rows, strict=True)
        ],
    )


def _names(rows: list[Pasted], *, has_algorithms: bool) -> list[tuple[str, str]]:
    """Each row's problem and algorithm. An algorithm's words end the labels of many rows."""
    results = [row.labels for row in rows if row.is_result and row.labels]
    endings = Counter(tuple(words[k:]) for words in results for k in range(len(words)))
    has_statistics = any(row.statistic or row.dimension for row in rows)
    has_algorithms |= not has_statistics and _end_in_algorithms(results)
    names = []
    for row in rows:
        is_named = has_algorithms and row.labels and (row.is_result or endings[(row.labels[-1],)])
        if is_named and not row.values and not has_statistics:
            row.values = ["-"]  # a row of gaps, and no label for the rows below
        k = _algorithm_start(row.labels, endings) if is_named else len(row.labels)
        names.append((" ".join(row.labels[:k]), " ".join(row.labels[k:])))
    return names


def _end_in_algorithms(labels: list[list[str]]) -> bool:
    """Where no heading says so: F1 GWO over PSO, or F1 GWO over F1 PSO."""
    problems = [words[0] for words in labels if is_numbered(words[0]) and words[1:]]
    last_words = [words[-1] for words in labels]
    return 0 < len(set(problems)) < len(labels) and len(set(last_words)) < len(labels)


def _algorithm_start(words: list[str], endings: Counter[tuple[str, ...]]) -> int:
    if is_problem(words[-1]) or is_whole(words[-1]):
        return len(words)
    count = endings[(words[-1],)]
    if count == 1:
        return 1 if is_numbered(words[0]) else len(words) - 1
    is_shared = [endings[tuple(words[k:])] == count for k in range(len(words))]
    starts = (k for k, word in enumerate(words) if is_shared[k] and not is_problem(word))
    return next(starts, len(words) - 1)


def _second_table(line: Line) -> list[int]:
    """Where a problem's label follows a result."""
    return [
        k
        for k, word in enumerate(line.cells)
        if k
        and is_numbered(plain_label(word))
        and has_numbers(line._replace(cells=line.cells[:k]))
        and (k > 2 or not is_whole(line.cells[k - 1]))
    ]


def _second_statistic(line: Line) -> list[int]:
    """Where the statistic that opens the line comes again."""
    first = line.cells[0]
    again = [k for k, word in enumerate(line.cells) if k and word == first]
    return again if tags_of(first).statistics else []


def _unfolded(header: list[Line], body: list[Line]) -> tuple[list[Line], list[Line]]:
    """Two halves of one table, side by side under the same headings, go one under the other."""
    starts = [_second_table(line) for line in body]
    if not any(starts):
        return header, body
    starts = [own or _second_statistic(line) for line, own in zip(body, starts, strict=True)]
    halves: list[Line] = []
    for line in header[::-1]:
        middle = len(line.cells) // 2
        if line.cells[:middle] != line.cells[middle:]:
            break
        halves.insert(0, line._replace(cells=line.cells[:middle]))
    last = max(k for k, own in enumerate(starts) if own)
    are_labelled = all(
        own
        or is_numbered(plain_label(line.cells[0]))
        or (k > last and tags_of(line.cells[0]).statistics)  # the left half is longer
        for k, (line, own) in enumerate(zip(body, starts, strict=True))
    )
    if not halves or max(map(len, starts)) > 1 or not are_labelled:
        raise Doubt("two tables share its lines; paste each alone, or give the PDF", body[0].place)
    cuts = [(line, own[0] if own else None) for line, own in zip(body, starts, strict=True)]
    left = [line._replace(cells=line.cells[:k]) for line, k in cuts]
    return halves, left + [line._replace(cells=line.cells[k:]) for line, k in cuts if k]
