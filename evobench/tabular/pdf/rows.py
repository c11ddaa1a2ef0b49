"""Put the phrases of each line into the columns, and join lines that are one row or tier."""

from itertools import pairwise

from evobench.tabular.pdf.columns import (
    Column,
    Line,
    Slots,
    column_of,
    is_decimal,
    is_figure,
    is_row,
    places_of,
)
from evobench.tabular.pdf.geometry import Text, joined, overlap
from evobench.tabular.pdf.regions import Region
from evobench.tabular.pdf.wraps import as_one_phrase

# In ems.
_SAME_ROW = 0.8  # lines nearer than this are one row or one tier, if they fill different columns
_SUBSCRIPT = 0.55
_WIDE_SPACE = 0.42  # wider than a space between two words
_FLAT = 0.4  # the words of a phrase that is not wrapped are nearer to its baseline
_CLEARLY_NEARER = 1.6  # the ratio of its distances, at which a label is of one row and not of two


def rows_of(lines: list[Line], columns: list[Column], region: Region) -> list[Slots]:
    rows: list[Slots] = []
    for line, below in zip(lines, [*lines[1:], []], strict=True):
        slots: Slots = [None] * len(columns)
        phrases = _parted(line, columns, is_finest=is_row(line) or is_row(below))
        for phrase, column in zip(phrases, places_of(phrases, columns), strict=True):
            other = slots[column]
            slots[column] = joined([other, phrase]) if other else phrase
        if rows and _are_one_row(rows[-1], slots, region):
            rows[-1] = list(map(_both, rows[-1], slots))
        else:
            rows.append(slots)
    return _with_labels_in_rows(rows, region)


def _parted(line: Line, columns: list[Column], *, is_finest: bool) -> Line:
    """Return the line with each phrase cut up whose words stand over several free columns."""
    taken = [column_of(phrase, columns) for phrase in line]
    parted: Line = []
    are_wide_apart = True
    for phrase, own in zip(line, taken, strict=True):
        groups: dict[int, list[Text]] = {}
        is_flat = all(abs(word.base - phrase.base) < _FLAT * word.size for word in phrase.parts)
        words = phrase.parts if is_flat and " = " not in phrase.text else [phrase]
        for word in words:
            groups.setdefault(column_of(word, columns), []).append(word)
        if len(groups) < 2 or any(k in taken for k in groups if k != own):
            parted.append(phrase)
            continue
        pieces = list(map(joined, groups.values()))
        if not all(b.left - a.right > _WIDE_SPACE * a.size for a, b in pairwise(pieces)):
            are_wide_apart = False
        parted += pieces
    unheaded = min(column_of(parted[0], columns), 2)  # the stub may have no headings
    fills_every_column = len(line) > 1 and len(parted) >= max(3, len(columns) - unheaded)
    return parted if are_wide_apart or (is_finest and fills_every_column) else line


def _phrases(slots: Slots) -> Line:
    return [phrase for phrase in slots if phrase]


def _distance(upper: Slots, lower: Slots, region: Region) -> float:
    """Return the ems from baseline to baseline, or infinity if a rule parts the two rows."""
    above, below = _phrases(upper), _phrases(lower)
    high, low = max(phrase.base for phrase in above), min(phrase.base for phrase in below)
    shorter = min(above, below, key=len)
    for rule in region.sheet.rules:
        if high < rule.top < low - 1 and any(overlap(rule, phrase) > 0 for phrase in shorter):
            return float("inf")
    return (low - high) / max(above[0].size, below[0].size)


def _are_one_row(upper: Slots, lower: Slots, region: Region) -> bool:
    """Say whether two lines are one row or tier, whose cells are off each other's baseline."""
    if _distance(upper, lower, region) > _SAME_ROW:
        return False
    above, below = _phrases(upper), _phrases(lower)
    pairs = [(a, b) for a, b in zip(upper, lower, strict=True) if a and b]
    are_subscripts = len(pairs) == len(below) and all(
        b.text.isdigit() and b.size < a.size and not is_figure(a) for a, b in pairs
    )
    if (is_row(above) or is_row(below)) and not are_subscripts:
        return not pairs and _has_results(above) and _has_results(below)
    is_under_rule = any(
        0 < below[-1].base - rule.top < below[-1].size * 1.2
        and rule.top > above[0].rect.top
        and rule.top > min(word.base for phrase in above for word in phrase.parts)
        and sum(overlap(rule, phrase) > 0 for phrase in below) > 1
        and any(phrase.base < rule.top and overlap(rule, phrase) > 0 for phrase in above)
        for rule in region.sheet.rules
    )
    is_of_figures = any(is_figure(a) for a, _ in pairs)
    return len(above) + len(below) > 2 and not is_of_figures and not is_under_rule


def _has_results(line: Line) -> bool:
    return any(is_decimal(phrase) or "nan" in phrase.text.casefold() for phrase in line)


def _both(upper: Text | None, lower: Text | None) -> Text | None:
    if not (upper and lower):
        return upper or lower
    if lower.base - upper.base < _SUBSCRIPT * upper.size and lower.left > upper.right - upper.size:
        return joined([upper, lower], upper.text + lower.text)
    whole = as_one_phrase([upper, lower])
    whole.base = lower.base
    return whole


def _with_labels_in_rows(rows: list[Slots], region: Region) -> list[Slots]:
    """Join each label that is a little off one row, and far from the other, to the near one."""
    kept: list[Slots] = []
    for k, slots in enumerate(rows):
        if any(map(is_decimal, _phrases(slots))) or len(_phrases(slots)) > 2:
            kept.append(slots)
            continue
        below = rows[k + 1] if k + 1 < len(rows) else None
        up = _distance(kept[-1], slots, region) if kept else float("inf")
        down = _distance(slots, below, region) if below else float("inf")
        if up < min(_SAME_ROW, down / _CLEARLY_NEARER) and _can_take(kept[-1], slots):
            kept[-1] = list(map(_both, kept[-1], slots))
        elif below and down < min(_SAME_ROW, up / _CLEARLY_NEARER) and _can_take(below, slots):
            rows[k + 1] = list(map(_both, slots, below))
        else:
            kept.append(slots)
    return kept


def _can_take(row: Slots, labels: Slots) -> bool:
    """Say whether it is a row of numbers, none of which is in the labels' columns."""
    taken = [own for own, label in zip(row, labels, strict=True) if own and label]
    return is_row(_phrases(row)) and not any(map(is_figure, taken))
