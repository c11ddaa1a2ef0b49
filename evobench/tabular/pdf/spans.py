"""The spans that a table's rules show: of a heading over columns, and of a label over rows."""

from evobench.tabular.pdf.columns import Column, Slots, is_decimal, is_figure
from evobench.tabular.pdf.geometry import MIDLINE, Text, middle
from evobench.tabular.pdf.regions import Region

_UNDERLINE_REACH = 1.2  # ems under a heading
_LABELLED_BANDS = 0.7  # the share of bands that have one label, where the rules part groups of rows


def spread_across(slots: Slots, columns: list[Column], region: Region) -> None:
    """Spread each heading between its vertical rules, or over the short rule under it."""
    phrases = [phrase for phrase in slots if phrase]
    for phrase in phrases:
        span = _between_uprights(phrase, region) or _short_rule_under(phrase, region)
        others = (other for other in phrases if other is not phrase)
        if span is None or any(span.left < middle(other) < span.right for other in others):
            continue
        for k, column in enumerate(columns):
            if span.left < middle(column) < span.right and slots[k] is None:
                slots[k] = phrase


def _between_uprights(phrase: Text, region: Region) -> Column | None:
    rect, y, x = region.rect, phrase.base - MIDLINE * phrase.size, middle(phrase)
    beside = (rule.left for rule in region.sheet.uprights if rule.top < y < rule.bottom)
    xs = [own for own in beside if rect.left - 2 < own < rect.right + 2]
    if not xs:
        return None
    left = max((own for own in xs if own < x), default=rect.left)
    return Column(left, min((own for own in xs if own > x), default=rect.right))


def _short_rule_under(phrase: Text, region: Region) -> Column | None:
    baseline = max(word.base for word in phrase.parts)
    for rule in region.sheet.rules:
        is_under = 0 < rule.top - baseline < _UNDERLINE_REACH * phrase.size
        if is_under and rule.left < middle(phrase) < rule.right and rule not in region.rules:
            return Column(rule.left, rule.right)
    return None


def spread_down(rows: list[Slots], columns: list[Column], region: Region) -> None:
    """Fill each band with its label, where rules part a column into bands of one label each."""
    starts = [_first_decimal(slots) for slots in rows]
    start = min((k for k in starts if k is not None), default=0)
    levels = [next(phrase for phrase in slots if phrase).base for slots in rows]
    for place, column in enumerate(columns[:start]):
        cuts = [r.top for r in region.sheet.rules if r.left < middle(column) < r.right]
        by_cuts: dict[int, list[int]] = {}
        for k, level in enumerate(levels):
            by_cuts.setdefault(sum(cut < level - 1 for cut in cuts), []).append(k)
        bands = [own for own in by_cuts.values() if any(starts[k] is not None for k in own)]
        single = [own for own in bands if sum(bool(rows[k][place]) for k in own) == 1]
        if len(single) >= max(2, _LABELLED_BANDS * len(bands)):
            for band in single:
                _fill_band([rows[k] for k in band], place, start)


def _first_decimal(slots: Slots) -> int | None:
    return next((k for k, phrase in enumerate(slots) if phrase and is_decimal(phrase)), None)


def _fill_band(band: list[Slots], place: int, start: int) -> None:
    holder = next(slots for slots in band if slots[place])
    label = holder[place]
    rows = [slots for slots in band if any(p and is_figure(p) for p in slots[start:])]
    if any(holder[start:]) and not any(slots is holder for slots in rows):
        return  # it is a heading
    holder[place] = None
    for slots in rows:
        slots[place] = label
