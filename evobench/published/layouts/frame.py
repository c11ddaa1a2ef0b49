"""Which of a table's columns hold labels, and which hold results."""

from dataclasses import dataclass, field
from itertools import pairwise

from evobench.published.grids import Doubt, Line, NoResults
from evobench.published.labels import listed
from evobench.published.layouts.headings import plain_label, role_of, tags_of
from evobench.published.layouts.names import is_total, problem_share
from evobench.published.layouts.parts import Part, has_numbers
from evobench.published.options import Options
from evobench.tabular.spelling import MISSING, is_bracketed, is_marks, is_whole, looks_numeric

COLUMN_OPTIONS = "--algorithms A,B,... and --statistics mean,std,..."


@dataclass
class Frame:
    part: Part
    options: Options
    header: list[Line]
    body: list[Line]
    labels: dict[int, str] = field(default_factory=dict)  # columns, with their roles where known
    values: list[int] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)

    def heading(self, column: int) -> str:
        return next((line.cell(column) for line in self.header[::-1] if line.cell(column)), "")

    def results(self) -> list[Line]:
        """The lines with numbers, but for the totals."""
        lines = list(filter(has_numbers, self.body))
        firsts = [line.texts[0] for line in lines]
        kept = [not is_total(text) or bool(tags_of(text).statistics) for text in firsts]
        return [line for line, is_kept in zip(lines, kept, strict=True) if is_kept] or lines

    def leave_out(self, kind: str, names: list[str]) -> None:
        if names:
            self.remarks.append(f"Left out, {kind}: {listed(names)}.")


def frame_of(part: Part, options: Options) -> Frame:
    frame = Frame(part, options, _with_corner(part.header, part.body), part.body)
    _join_spreads(frame)
    rows = frame.results()
    unused: list[str] = []
    width = max(len(line.cells) for line in [*rows, *frame.header[-1:]])
    columns = [[c for r in rows if not MISSING.fullmatch(c := r.cell(k))] for k in range(width)]
    for column, cells in enumerate(columns):
        is_inner = any(looks_numeric(cell) for later in columns[column + 1 :] for cell in later)
        kind = _kind(frame, column, cells) if cells else _empty_kind(frame, column, is_inner)
        if kind == "values":
            frame.values.append(column)
        elif kind == "unused":
            unused += filter(None, [frame.heading(column)])
        elif kind != "empty":
            frame.labels[column] = kind
    frame.leave_out("the columns that hold no results", unused)
    if "run" in frame.labels.values():
        raise NoResults("it lists single runs or steps, and not their statistics")
    if not frame.values:
        raise NoResults("it has a header but no numbers that are results")
    _check_lengths(frame, rows)
    return frame


def filled(texts: list[str]) -> list[str]:
    """With each blank as the text before it, as a merged cell means."""
    result: list[str] = []
    for text in texts:
        result.append(text or (result[-1] if result else ""))
    return result


def label_text(cell: str) -> str:
    """A spreadsheet saves the label 1 as 1.0."""
    text = plain_label(cell)
    return text[:-2] if is_whole(text) and not text.isdigit() else text


def _with_corner(header: list[Line], body: list[Line]) -> list[Line]:
    """R, and converters of PDFs, leave out the heading of a column of labels."""
    rows = [line for line in body if has_numbers(line)]
    if len(header) != 1 or any(len(line.cells) != len(header[0].cells) + 1 for line in rows):
        return header
    cells = header[0].cells
    if all(tags_of(line.cell(1)).statistics for line in rows[:2]):
        return [header[0]._replace(cells=[cells[0], "", *cells[1:]])]
    if cells[0] and not role_of(cells[0]) and problem_share(line.cells[0] for line in rows) > 0.5:
        return [header[0]._replace(cells=["", *cells])]
    return header


def _join_spreads(frame: Frame) -> None:
    """A column of (0.3) or ±0.3, or one after a column of ±, belongs to the mean on its left."""
    rows = frame.results()
    for column in range(max(len(line.cells) for line in rows) - 1, 0, -1):
        cells = [cell for line in rows if not MISSING.fullmatch(cell := line.cell(column))]
        is_sign = set(cells) == {"±"}
        is_spread = is_sign or (cells and all(map(is_bracketed, cells)))
        if is_spread and any(looks_numeric(line.cell(column - 1)) for line in rows):
            start, end = column - 1, column + 1 + is_sign
            frame.header = [_joined(line, start, end) for line in frame.header]
            frame.body = [_joined(line, start, end) for line in frame.body]


def _joined(line: Line, start: int, end: int) -> Line:
    if len(line.cells) <= start:
        return line
    texts = [cell for cell in line.cells[start:end] if cell]
    texts = texts if has_numbers(line) else list(dict.fromkeys(texts))
    return line._replace(cells=[*line.cells[:start], " ".join(texts), *line.cells[end:]])


def _role(frame: Frame, column: int, cells: list[str]) -> str:
    """By its heading, unless its numbers show that the heading means something else."""
    headings = [line.cell(column) for line in frame.header[-4:][::-1] if line.cell(column)]
    heading = next((heading for heading in headings if role_of(heading)), "")
    role, numbers = role_of(heading), list(filter(looks_numeric, cells))
    has_reals = not all(map(is_whole, numbers))
    if role in ("at", "note", "table"):
        return role
    if role == "value" or (role == "runs" and not role_of(headings[-1])):
        return ""  # one algorithm's
    if numbers and (len(heading) == 1 or role == "objectives") and (frame.values or has_reals):
        return ""  # an algorithm called D or M, or Obj. over the objective's values
    if role == "statistic" and 2 * len(numbers) > len(cells):
        return ""  # 'Index' or 'Metric' over its values
    if role and numbers and frame.labels and heading != headings[0]:
        return ""  # 'Algorithms' over their columns
    return role


def _empty_kind(frame: Frame, column: int, is_inner: bool) -> str:
    """A column of gaps keeps its place among the results, so that headings span rightly."""
    role, heading = _role(frame, column, []), frame.heading(column)
    if role:
        return role if role == "algorithm" else "empty"
    is_adjacent = column - 1 in frame.values
    return (
        "values"
        if heading and (frame.labels or frame.values) and (is_inner or is_adjacent)
        else "empty"
    )


def _kind(frame: Frame, column: int, cells: list[str]) -> str:
    """'values', 'unused', 'empty', or the role of its labels, which may be unknown: ''."""
    role, numbers = _role(frame, column, cells), sum(map(looks_numeric, cells))
    if role == "other":
        is_label = frame.heading(column).casefold() in ("source", "experiment")
        return "" if is_label and not frame.values else "unused"
    if role:
        return role
    is_statistic = bool(tags_of(frame.heading(column)).statistics and numbers)
    if 3 * numbers < len(cells) and not is_statistic:
        return "empty" if all(map(is_marks, cells)) else "unused" if frame.values else ""
    counts = [int(label_text(cell)) for cell in dict.fromkeys(cells) if is_whole(cell)]
    is_whole_column = all(is_whole(cell) or is_total(cell) for cell in cells)
    if (
        is_whole_column
        and not frame.values
        and not is_statistic
        and _are_labels(frame, column, counts)
    ):
        return ""
    return "values"


def _are_labels(frame: Frame, column: int, counts: list[int]) -> bool:
    """Whether whole numbers with no known heading count the problems, or the rows."""
    following = [cell for line in frame.results() if (cell := line.cell(column + 1))]
    if any(not (looks_numeric(c) or MISSING.fullmatch(c) or is_marks(c)) for c in following[:1]):
        return True
    if frame.labels or max(len(line.cells) for line in frame.body) == column + 1:
        return False
    is_rising = all(0 < b - a < 6 for a, b in pairwise(counts))
    if frame.header and not frame.heading(column):
        return is_rising
    named = len(frame.options.statistics) * max(len(frame.options.algorithms), 1)
    is_named = named == max(len(line.cells) for line in frame.body) - column
    return is_rising and len(counts) > 2 and counts[0] < 4 and not is_named


def _check_lengths(frame: Frame, rows: list[Line]) -> None:
    """A row that is too long or too short has its numbers under the wrong headings."""
    is_told = frame.options.algorithms and frame.options.statistics
    guides = rows[:1] if is_told or not frame.header else frame.header[-3:]
    width = max(len(line.cells) for line in guides)
    last = max((column for column in frame.values if column < width), default=0)
    for line in rows:
        if len(line.cells) <= last or any(map(looks_numeric, line.cells[width:])):
            raise uneven(line, width)


def uneven(line: Line, width: int) -> Doubt:
    return Doubt(
        f"{len(line.cells)} cells under a header of {width}. "
        "Is the row cut short, or does a number hold the separator?",
        line.place,
    )
