"""Put the words of single-spaced lines back into columns. What does not add up is a doubt."""

from collections import Counter
from typing import NamedTuple

from evobench.inputs.listing import listed
from evobench.tabular.formats.pasted import panels
from evobench.tabular.formats.pasted.blocks import Block
from evobench.tabular.formats.pasted.header import Header, HeaderMatcher
from evobench.tabular.formats.pasted.rows import PastedRow, split_rows
from evobench.tabular.formats.pasted.words import TextLine
from evobench.tabular.model import Cell, Doubt, Grid, Place
from evobench.tabular.spelling import is_whole, looks_numeric
from evobench.tabular.vocabulary import Corner, Vocabulary

_GAP = "NA"
_LINES_SHOWN = 3  # so many of the lines above a table in doubt are shown

Endings = Counter[tuple[str, ...]]  # how many labels end in these words


class Labels(NamedTuple):
    """The columns that a row's words go into. One that is blank in every row is left out."""

    subject: str = ""
    size: str = ""
    rival: str = ""
    statistic: str = ""


def grids_of(block: Block, vocabulary: Vocabulary) -> list[Grid]:
    """Return a grid for each header in the block. One in doubt has its words as they were cut."""
    grids: list[Grid] = []
    for above, body in panels.stacked(block, vocabulary):
        try:
            grid = _grid(*panels.unfolded(above, body, vocabulary), vocabulary)
        except Doubt as doubt:
            lines = [_cells(own.tokens, own.place) for own in [*above[-_LINES_SHOWN:], *body]]
            grid = Grid(lines, lines[0][0].place, doubt=doubt)
        grid.caption, grid.is_delimited = block.caption, True
        if block.place and not grids:
            grid.place = block.place
        grids.append(grid)
    return grids


def _cells(texts: list[str], place: Place) -> list[Cell]:
    return [Cell(text, place) for text in texts]


def _grid(above: list[TextLine], body: list[TextLine], vocabulary: Vocabulary) -> Grid:
    rows, count = split_rows(body, vocabulary)
    matcher = HeaderMatcher(rows, count, vocabulary)
    header = matcher.whole(above)
    if header is None and above and not vocabulary.are_columns_given:
        cause = f"cannot match its headings to its {count} columns of numbers"
        raise Doubt(cause, above[-1].place, vocabulary.column_options)
    header = header or matcher.partial(above)

    rows, unplaced = _with_values_placed(rows, count, vocabulary)
    labelled = _with_lone_labels_moved(_labelled(rows, header, vocabulary), vocabulary)
    used = [k for k in range(len(Labels._fields)) if any(own[k] for own, _ in labelled)]
    corner = _corner(header, vocabulary)
    place = (header.lines or body)[0].place
    lines = [
        _cells([*(corner[k] for k in used), *header.numeric, *level], place)
        for level in header.levels
    ]
    for labels, row in labelled:
        lines.append(_cells([*(labels[k] for k in used), *(row.values or [""] * count)], row.place))
    grid = Grid(lines, place, has_spans=True)
    if unplaced:
        grid.remarks = [f"Left out, rows whose columns cannot be told: line {listed(unplaced)}."]
    return grid


def _corner(header: Header, vocabulary: Vocabulary) -> Labels:
    """Return the heading of each column of labels, as far as the header has one."""
    headings = {
        vocabulary.corner(heading): heading
        for heading in reversed(header.corner)
        if heading not in header.numeric
    }
    subject = headings.get(Corner.SUBJECT) or headings.get(Corner.NUMBER, "")
    size, rival = headings.get(Corner.SIZE, ""), headings.get(Corner.RIVAL, "")
    if header.has_names and not subject:  # the table is turned: its rows are the rivals
        return Labels(rival, size)
    return Labels(subject, size, rival)


def _with_values_placed(
    rows: list[PastedRow], count: int, vocabulary: Vocabulary
) -> tuple[list[PastedRow], list[int]]:
    """Drop the values of a total or a test that has too few or too many.

    Return the rows, and the numbers of the lines that lost numbers in this way.
    """
    kept, unplaced = [], []
    for row in rows:
        if row.values and len(row.values) != count:
            if any(map(looks_numeric, row.values)):
                unplaced.append(row.place.line)
            if not row.labels or vocabulary.is_total(" ".join(row.labels)):
                continue
            row.values = [_GAP] * count  # it stays, since its label may be that of other rows too
        kept.append(row)
    return kept, unplaced


def _labelled(
    rows: list[PastedRow], header: Header, vocabulary: Vocabulary
) -> list[tuple[Labels, PastedRow]]:
    """Return each row with its labels. A rival's words are those that end many rows' labels."""
    results = [row.labels for row in rows if row.is_result and row.labels]
    endings = Counter(tuple(words[k:]) for words in results for k in range(len(words)))
    has_statistics = any(row.statistic or row.size for row in rows)
    is_headed = Corner.RIVAL in map(vocabulary.corner, header.corner) and not header.has_names
    has_rivals = is_headed or (not has_statistics and _end_in_rivals(results, vocabulary))
    width = max(len(row.values) for row in rows)
    labelled = []
    for row in rows:
        start = len(row.labels)
        if has_rivals and row.labels and (row.is_result or endings[(row.labels[-1],)]):
            start = _rival_start(row.labels, endings, vocabulary)
            if not row.values and not has_statistics:
                row.values = [_GAP] * width  # a row of gaps, and no label for the rows below
        subject, rival = " ".join(row.labels[:start]), " ".join(row.labels[start:])
        labelled.append((Labels(subject, row.size, rival, row.statistic), row))
    return labelled


def _end_in_rivals(labels: list[list[str]], vocabulary: Vocabulary) -> bool:
    """Say whether the labels end in rivals, as in 'F1 A' over 'B', or 'F1 A' over 'F1 B'."""
    subjects = {words[0] for words in labels if len(words) > 1 and vocabulary.is_numbered(words[0])}
    last_words = {words[-1] for words in labels}
    return 0 < len(subjects) < len(labels) and len(last_words) < len(labels)


def _rival_start(words: list[str], endings: Endings, vocabulary: Vocabulary) -> int:
    """Return where the rival's name begins: the longest ending as common as the last word."""
    if vocabulary.is_subject(words[-1]) or is_whole(words[-1]):
        return len(words)
    count = endings[(words[-1],)]
    if count == 1:
        return 1 if vocabulary.is_numbered(words[0]) else len(words) - 1
    for start, word in enumerate(words):
        if endings[tuple(words[start:])] == count and not vocabulary.is_subject(word):
            return start
    return len(words) - 1


def _with_lone_labels_moved(
    labelled: list[tuple[Labels, PastedRow]], vocabulary: Vocabulary
) -> list[tuple[Labels, PastedRow]]:
    """Move each label that stands on a line of its own into the next row.

    A label that is centred on several rows is pasted on a line of its own, above or among them.
    The label of a total may be broken over lines.
    """
    moved: list[tuple[Labels, PastedRow]] = []
    for labels, row in labelled:
        if moved and not moved[-1][1].values:
            lone = moved[-1][0]
            joined = f"{lone.subject} {labels.subject}".strip()
            is_label = vocabulary.is_subject(lone.subject) or is_whole(lone.subject)
            is_total = vocabulary.is_total(joined) and labels == Labels(labels.subject)
            if lone.rival and row.values and not labels.rival:
                labels = labels._replace(subject=joined, rival=lone.rival)
                moved.pop()
            elif is_total or (is_label and row.values and not labels.subject):
                labels = labels._replace(subject=joined)
                moved.pop()
        moved.append((labels, row))
    return moved
