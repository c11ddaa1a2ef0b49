"""Cut a table's lines into columns by where their words stand, if they stand in columns."""

import re
from collections import Counter
from collections.abc import Iterator

from evobench.published.grids import Grid, Line
from evobench.published.sources.words import TextLine, Word, pieces, tokens
from evobench.tabular.spelling import is_marks, looks_numeric

_Span = tuple[float, float]
_WORD_GAP = 0.6  # heights of the type


def cut(header: list[TextLine], body: list[TextLine], caption: str, *, drawn: bool) -> Grid:
    if drawn:
        header, body = _by_level(header), _by_level(body)
    if (lines := _in_columns(header, body, drawn)) is not None:
        return Grid(lines, caption, drawn=True)
    ragged = [Line(_ragged_heading(line), line.place) for line in header]
    ragged += [Line(tokens(line.text), line.place) for line in body]
    return Grid(ragged, caption, ragged=True)


def _ragged_heading(line: TextLine) -> list[str]:
    return [phrase.text for phrase in line.cells] if len(line.cells) > 1 else tokens(line.text)


def _by_level(lines: list[TextLine]) -> list[TextLine]:
    """A page may draw a cell's two lines before the next cell's. This gives the lines as seen."""
    joined: list[TextLine] = []
    for line in sorted(lines, key=lambda line: line.level):
        if joined and line.level - joined[-1].level < 0.3 * line.height:
            phrases = sorted([*joined[-1].phrases, *line.phrases], key=lambda word: word.left)
            finer = sorted([*joined[-1].cells, *line.cells], key=lambda word: word.left)
            joined[-1] = joined[-1]._replace(phrases=phrases, finer=tuple(finer))
        else:
            joined.append(line)
    return joined


def _cells(line: TextLine) -> list[Word]:
    """Its phrases. One that holds several numbers, or a label and a number, is cut between them."""
    cells: list[Word] = []
    for phrase in line.cells:
        parts = pieces(phrase)
        numbers = [part for part in parts if looks_numeric(part.text)]
        has_words = any(part not in numbers and not is_marks(part.text) for part in parts)
        ends_in_result = numbers == parts[-1:] and re.match(r"-?\d+\.", parts[-1].text)
        is_open = bool(cells) and looks_numeric(cells[-1].text) and "±" not in cells[-1].text
        has_two_labels = bool(line.finer) and re.match(r"[a-zA-Z](?:\d+|_\{\d+\}) \w", phrase.text)
        if has_two_labels and not numbers:
            cells += [parts[0], Word(phrase.text.split(" ", 1)[1], parts[1].left, phrase.right)]
        elif len(numbers) > 1 or (has_words and ends_in_result):
            cells += parts
        elif is_open and (phrase.text.startswith("±") or cells[-1].text.endswith("±")):
            cells[-1] = Word(f"{cells[-1].text} {phrase.text}", cells[-1].left, phrase.right)
        else:
            cells.append(phrase)
    return cells


def _overlapped(word: Word, columns: list[_Span]) -> list[int]:
    return [k for k, (left, right) in enumerate(columns) if word.left < right and left < word.right]


def _nearest(word: Word, columns: list[_Span]) -> int:
    gaps = [max(left, word.left) - min(right, word.right) for left, right in columns]
    return gaps.index(min(gaps))


def _columns(rows: list[list[Word]], full: list[list[Word]]) -> list[_Span]:
    """From the rows that have the usual count of numbers, and from labels that stand apart."""
    columns: list[_Span] = []
    cells = [cell for row in full for cell in row]
    for cell in sorted(cells, key=lambda word: word.left):
        if columns and cell.left < columns[-1][1]:
            columns[-1] = (columns[-1][0], max(columns[-1][1], cell.right))
        else:
            columns.append((cell.left, cell.right))
    for row in rows:
        for cell in row:
            if not _overlapped(cell, columns) and (len(row) > 1 or cell.right <= columns[0][0]):
                columns = sorted([*columns, (cell.left, cell.right)])
    return columns


def _in_columns(header: list[TextLine], body: list[TextLine], drawn: bool) -> list[Line] | None:
    """None if its words do not stand in columns."""
    rows = [_cells(line) for line in body]
    counts = [sum(looks_numeric(cell.text) for cell in row) for row in rows]
    is_one_phrase = [len(line.phrases) == 1 for line in body]
    is_pasted = any(one and count > 1 for one, count in zip(is_one_phrase, counts, strict=True))
    if not any(counts) or (not drawn and (is_pasted or all(is_one_phrase))):
        return None
    if all(len(line.cells) == 1 for line in body):  # single spaces say nothing of columns
        return None
    usual = Counter(filter(None, counts)).most_common(1)[0][0]
    full = [row for row, count in zip(rows, counts, strict=True) if count >= usual]
    columns = _columns(rows, [row for row in full if not _is_total(row)] or full)
    lines = []
    for line, row in zip(body, rows, strict=True):
        if (cells := _placed(row, columns)) is None:
            return None
        lines.append(Line(cells, line.place))
    numeric = {k for line in lines for k, cell in enumerate(line.cells) if looks_numeric(cell)}
    if header and not drawn:
        header = [_cut_at_edges(line, columns) for line in header]
        if not _stands_over(header, columns):
            return None
    return [*(_headings(line, columns, numeric, line is header[-1]) for line in header), *lines]


def _placed(row: list[Word], columns: list[_Span]) -> list[str] | None:
    """None if a number would share its column."""
    cells = [""] * len(columns)
    for word in row:
        under, is_number = _overlapped(word, columns), looks_numeric(word.text)
        column = under[0] if under and not is_number else _nearest(word, columns)
        if cells[column] and (is_number or looks_numeric(cells[column])):
            return None
        cells[column] = f"{cells[column]} {word.text}".strip()
    return cells


def _cut_at_edges(line: TextLine, columns: list[_Span]) -> TextLine:
    """Headings that are flush right, and wider than their cells, can be one space apart."""
    edges = {right for _, right in columns}
    phrases: list[Word] = []
    for phrase in line.phrases:
        words = pieces(phrase)
        phrases += words if all(word.right in edges for word in words) else [phrase]
    return line._replace(phrases=phrases)


def _stands_over(header: list[TextLine], columns: list[_Span]) -> bool:
    """Whether each of the lowest headings has a column of its own."""
    lowest = next((line.phrases for line in header[::-1] if line.phrases[1:]), [])
    are_narrow = all(len(_overlapped(phrase, columns)) < 2 for phrase in lowest)
    return are_narrow and 0 < len({_nearest(p, columns) for p in lowest}) == len(lowest)


def _is_total(row: list[Word]) -> bool:
    return any("/" in cell.text and looks_numeric(cell.text) for cell in row)


def _headings(line: TextLine, columns: list[_Span], numeric: set[int], is_lowest: bool) -> Line:
    """Prose, and a line whose headings cannot each have a column, go whole into the first cell."""
    whole = Line([line.text] + [""] * (len(columns) - 1), line.place)
    if len(line.cells) == 1 and len(line.text.split()) > 4:
        return whole
    cells, last = [""] * len(columns), line.cells[0]
    for word in _heading_words(line, columns, numeric, is_lowest):
        column = _nearest(word, columns)
        is_apart = (
            word.left - last.right > _WORD_GAP * line.height
            or word not in line.cells
            or last not in line.cells
        )
        if cells[column] and column in numeric and is_apart:
            return whole  # one of them heads a column without numbers, or was cut wrongly
        cells[column], last = f"{cells[column]} {word.text}".strip(), word
    return Line(cells, line.place)


def _heading_words(
    line: TextLine, columns: list[_Span], numeric: set[int], is_lowest: bool
) -> Iterator[Word]:
    """Headings in narrow columns can be as close as the words of one."""
    for phrase in line.cells if is_lowest else line.phrases:
        under, parts = _overlapped(phrase, columns), pieces(phrase)
        is_each_own = [_nearest(part, columns) for part in parts] == under
        if is_lowest and is_each_own and set(under) <= numeric:
            yield from parts
        elif parts[1:] and under[1:] and under[0] not in numeric and under[-1] in numeric:
            yield parts[0]  # the heading of a column of labels
            yield Word(phrase.text[len(parts[0].text) :].strip(), parts[1].left, phrase.right)
        else:
            yield phrase
