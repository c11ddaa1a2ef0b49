"""What the header says of each column of results."""

import re
from collections.abc import Hashable, Sequence

from evobench.published.grids import Doubt, Line
from evobench.published.layouts.frame import COLUMN_OPTIONS, Frame, filled
from evobench.published.layouts.headings import (
    CHIEF,
    SHORT_WORDS,
    UNUSED,
    Tags,
    plain_label,
    role_of,
    tags_of,
)
from evobench.published.layouts.names import is_problem
from evobench.tabular.spelling import is_whole

_HEADER_LINES = 6
_BLANK = Tags()


def groups_of(keys: Sequence[Hashable]) -> list[range]:
    """Runs of neighbours, each ending where one of its keys comes again: Mean Std | Mean Std."""
    starts, seen = [0], set[Hashable]()
    for k, key in enumerate(keys):
        if key in seen:
            starts.append(k)
            seen = set()
        seen.add(key)
    return [range(start, end) for start, end in zip(starts, [*starts[1:], len(keys)], strict=True)]


def _is_chief(tags: Tags) -> bool:
    return not tags.name and not set(tags.statistics).isdisjoint(CHIEF)


def row_tags(texts: list[str]) -> list[Tags]:
    """The tags of neighbouring headings, which decide what FES, SE and DE-best are."""
    tags = [tags_of(text) for text in texts]
    if any(map(_is_chief, tags)):
        return [tags_of(text.replace("FES", "FEs")) for text in texts]
    names = [own.name for own in tags if own.name and not own.statistics]
    for k, (text, own) in enumerate(zip(texts, tags, strict=True) if names else ()):
        is_alone = texts.count(text) == names.count(names[0]) and len(set(texts)) > 2
        is_short = text.casefold() in SHORT_WORDS and text.isupper() and is_alone
        has_kin = sum(other.name == own.name for other in tags) > texts.count(text)
        if is_short or (own.name and own.statistics[:1] not in ((), ("mean",)) and not has_kin):
            tags[k] = Tags(plain_label(text))
    return tags


def columns_of(frame: Frame) -> list[Tags]:
    """One for each of the frame's columns of values. The header is read from the bottom up."""
    columns = [_BLANK] * len(frame.values)
    for line in frame.header[::-1][:_HEADER_LINES]:
        texts = _headings(line, frame)
        if not any(texts):
            continue
        is_whole_already = len(set(columns)) == len(columns) and _BLANK not in columns
        if is_whole_already and not _adds_to(columns, texts, line, frame):
            break
        spread = _spread(texts, columns, drawn=frame.part.grid.drawn)
        if spread is None:
            if is_whole_already or frame.options.algorithms or frame.options.statistics:
                break
            raise Doubt("cannot tell which columns each heading spans", line.place, COLUMN_OPTIONS)
        above = row_tags(spread)
        if is_whole_already and all(own.name for own in columns) and not frame.part.grid.drawn:
            above = [own._replace(name="") for own in above]  # a family of algorithms
        if any(own.name for own in above) and any(map(_is_chief, columns)):
            # Under an algorithm and beside Std, an unknown word is no second algorithm.
            columns = [o if o.statistics or not o.name else Tags("", (UNUSED,)) for o in columns]
        columns = [own.under(upper) for own, upper in zip(columns, above, strict=True)]
    if any(own.statistics for own in columns if own.name):
        return columns
    return [
        Tags(frame.heading(k)) if _is_short_name(own, frame, k) else own
        for k, own in zip(frame.values, columns, strict=True)
    ]


def _is_short_name(tags: Tags, frame: Frame, column: int) -> bool:
    """SE is an algorithm, and no standard error, over cells that have a std of their own."""
    is_short = tags == Tags(statistics=(UNUSED,)) and frame.heading(column).lower() in SHORT_WORDS
    cells = (line.cell(column) for line in frame.results())
    return is_short and all(re.search(r"\d ?[(±] ?\d+[.,]\d", cell) for cell in cells)


def _headings(line: Line, frame: Frame) -> list[str]:
    """Without words such as 'Algorithms' that only say what the headings below them are."""
    texts = [line.cell(k) for k in frame.values]
    says_dimension = any(role_of(text) == "dimension" for own in frame.header for text in own.texts)
    if says_dimension and not _has_column_of_dimensions(frame):
        texts = [f"D{text}" if is_whole(text) else text for text in texts]
    kinds = ("algorithm", "problem", "dimension")
    return ["" if role_of(text) in kinds and len(text) > 2 else text for text in texts]


def _has_column_of_dimensions(frame: Frame) -> bool:
    columns = [column for column, role in frame.labels.items() if role == "dimension"]
    return any(is_whole(line.cell(column)) for column in columns for line in frame.body)


def _adds_to(columns: list[Tags], texts: list[str], line: Line, frame: Frame) -> bool:
    """Whether a line above headings that already differ is more of the header, and no title."""
    tags = [own for own in row_tags(texts) if own != _BLANK]
    if not any(own.name for own in tags):
        return True
    if any(len(text.split()) > 4 for text in texts):
        return False
    if not any(own.name for own in columns) or any(map(_is_chief, columns)):
        return line.cells[0] not in texts or not frame.labels
    is_wrapped = frame.part.grid.drawn and not any(own.statistics for own in columns)
    return is_wrapped or all(own.dimension or is_problem(own.name) for own in tags)


def _spread(texts: list[str], below: list[Tags], *, drawn: bool) -> list[str] | None:
    """A heading for each column, from headings that may each span several."""
    if all(texts) or set(below) == {_BLANK}:
        return texts
    are_names = all(tags_of(text).name for text in texts if text)
    if drawn and are_names and not any(own.statistics or own.dimension for own in below):
        return texts  # names that are wrapped over lines
    groups = groups_of(below)
    found = [{texts[k] for k in group} - {""} for group in groups]
    if all(len(own) == 1 for own in found):
        return [min(own) for group, own in zip(groups, found, strict=True) for _ in group]
    if drawn and not any(own.name for own in below) and _BLANK in below and len(set(below)) == 2:
        return texts
    if texts[0] and not drawn:
        return filled(texts)
    return None


def with_statistics(columns: list[Tags], statistics: tuple[str, ...], per_cell: int) -> list[Tags]:
    """As --statistics says. `per_cell` is the most numbers that a cell holds."""
    groups = [statistics] if len(statistics) == per_cell else [(name,) for name in statistics]
    size = len(groups)
    if len(columns) % size:
        raise Doubt(f"its {len(columns)} columns of numbers do not divide by {size} statistics")
    if len(columns) == size > 1:
        names = {own.name for own in columns}
        columns = [own._replace(name=own.name * (len(names) == 1)) for own in columns]
    result = []
    for start in range(0, len(columns), size):
        own = columns[start : start + size]
        name = next((column.name for column in own if column.name), "")
        dimension = next((column.dimension for column in own if column.dimension), None)
        result += [Tags(name, group, dimension) for group in groups]
    return result


def with_algorithms(columns: list[Tags], names: tuple[str, ...]) -> list[Tags]:
    """As --algorithms says: each has as many columns."""
    size, rest = divmod(len(columns), len(names))
    if rest:
        raise Doubt(
            f"its {len(columns)} columns of numbers do not divide by {len(names)} algorithms"
        )
    return [own._replace(name=names[k // size]) for k, own in enumerate(columns)]
