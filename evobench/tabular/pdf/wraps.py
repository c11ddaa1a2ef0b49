"""Rejoin what a narrow cell has wrapped. A cell's lines are drawn one after the other."""

import re
from collections import Counter
from dataclasses import replace

from evobench.tabular.pdf.columns import full_rows, is_decimal, is_figure, is_row
from evobench.tabular.pdf.geometry import Text, joined, lines_of, overlap
from evobench.tabular.pdf.regions import Region

# In ems.
_LEAST_LEADING = 0.7
_NUMBER_LEADING = 2.7  # a manuscript may have double spacing inside its cells
_WORD_LEADING = 1.7
_HIDDEN_REACH = 3.0  # a hidden tail need not stand under its head
_SLACK = 0.3  # by this much, texts may miss one baseline or fail to touch

_FLAT = 4.0  # points; the words of a phrase that is not wrapped are nearer to one baseline
_LONGEST_TAIL = 5  # characters
_BEGINS_NUMBER = re.compile(r"[-+]?\.?\d")
_REST_OF_POWER = re.compile(r"[eE][-+]?\d*$|[x×] ?10")
_LAST_DIGITS = re.compile(rf"\d{{1,{_LONGEST_TAIL}}}(?:[eE][-+]?\d*)?")
_MAY_GO_ON = re.compile(r"[-+]?\d+\.\d+(?:[eE][-+]\d)?")
_UNFINISHED = re.compile(
    r".*\d ?(?:[eE][-+]?|±|[x×]|\([-+]?[\d.]*(?:[eE][-+]?)?)"  # 1.2E+, or 1.2 ±, or 1.2 (0.3
    r"|[-+]?\d+\.|\d+/(?:\d+/)?|.*\d\.\d+ ?× ?10"
)


def unwrapped(phrases: list[Text], region: Region) -> list[Text]:
    """Return the phrases with wrapped cells rejoined. Hidden text stays only as a cell's tail."""
    drawn = sorted(phrases, key=lambda phrase: phrase.order)
    return _settled(_with_words_joined(_settled(_with_tails_joined(drawn)), region))


def _with_tails_joined(drawn: list[Text]) -> list[Text]:
    whole: list[Text] = []
    tail_lines: set[int] = set()
    for k, phrase in enumerate(drawn):
        head = whole[-1] if whole else None
        # After a tail, the drawing goes back up for the row's next cell, unless that was its last.
        is_of_its_cell = head is not None and (
            round(phrase.base) in tail_lines
            or any(o.left > head.right and o.base < phrase.base - 1 for o in drawn[k + 1 : k + 4])
        )
        if head and _is_tail(head, phrase, is_of_its_cell=is_of_its_cell):
            tail_lines.add(round(phrase.base))
            is_spaced = head.text[-1] in "±×" or phrase.text[0] in "±×"
            text = f"{head.text} {phrase.text}" if is_spaced else head.text + phrase.text
            whole[-1] = replace(head, text=text) if phrase.hidden else joined([head, phrase], text)
        elif not phrase.hidden:
            whole.append(phrase)
    return whole


def _is_tail(head: Text, tail: Text, *, is_of_its_cell: bool) -> bool:
    last = head.parts[-1]
    leading = (tail.base - last.base) / head.size
    if tail.hidden and abs(leading) < _SLACK:  # the cell cuts it off at the side
        return -1 < tail.left - last.right < _SLACK * head.size
    reach = (_HIDDEN_REACH if tail.hidden else _SLACK) * head.size
    if not _LEAST_LEADING < leading < _NUMBER_LEADING or overlap(head, tail) < -reach:
        return False
    is_number = _BEGINS_NUMBER.match(tail.text) is not None
    if head.text == "-":  # a minus sign that a line's end has parted from its number
        return is_of_its_cell and is_number
    if _UNFINISHED.fullmatch(head.text):
        return is_number or tail.text.startswith("^")
    if not _BEGINS_NUMBER.match(head.text):
        return tail.hidden and len(tail.text) <= _LONGEST_TAIL and not is_number
    if _REST_OF_POWER.match(tail.text):
        return "." in head.text
    fits = _MAY_GO_ON.fullmatch(head.text) and _LAST_DIGITS.fullmatch(tail.text)
    return bool(fits) and (tail.hidden or is_of_its_cell)


def _with_words_joined(drawn: list[Text], region: Region) -> list[Text]:
    stacks: list[list[Text]] = []
    for phrase in drawn:
        last = stacks[-1][-1] if stacks else None
        if last and not is_figure(last) and _is_under(phrase, last, region):
            stacks[-1].append(phrase)
        else:
            stacks.append([phrase])
    rows = [line[0].base for line in full_rows(lines_of(drawn)) if is_row(line)]
    alone = {stack[0].text for stack in stacks if len(stack) == 1}
    whole: list[Text] = []
    for stack in stacks:
        are_labels_elsewhere = all(phrase.text in alone for phrase in stack)
        is_one_cell = not are_labels_elsewhere and _is_one_cell(stack, drawn, rows)
        whole += [as_one_phrase(stack)] if is_one_cell else stack
    return whole


def _is_under(phrase: Text, above: Text, region: Region) -> bool:
    leading = (phrase.base - above.base) / above.size
    if not _LEAST_LEADING < leading < _WORD_LEADING or overlap(phrase, above) <= 0:
        return False
    low = phrase.base - phrase.size / 2
    return not any(above.base < r.top < low and overlap(r, phrase) > 0 for r in region.sheet.rules)


def _is_one_cell(stack: list[Text], phrases: list[Text], rows: list[float]) -> bool:
    """Say whether the stacked phrases are the lines of one cell.

    Mean over Std beside two rows of numbers is not, nor is a heading over several finer ones.
    """
    beside_rows = sum(
        any(abs(own.base - base) < _SLACK * own.size for base in rows) for own in stack
    )
    for own in stack[1:]:
        if sum(abs(o.base - own.base) < 1 and overlap(o, stack[0]) > 0 for o in phrases) > 1:
            return False
    is_one_label = beside_rows < 2 or max(len(own.text) for own in stack) < 3
    return is_one_label and not any(map(is_decimal, stack))


def as_one_phrase(lines: list[Text]) -> Text:
    text = lines[0].text
    for line in lines[1:]:
        is_broken = text[-1] in "-/_" or line.text[0] in "-/_" or len(line.text) == 1
        if re.search(r"[a-z]{2}-$", text) and line.text[0].islower():
            text = text[:-1]  # the hyphen was the line's, and not the word's
        text += line.text if is_broken else f" {line.text}"
    return joined(lines, text)


def _settled(phrases: list[Text]) -> list[Text]:
    """Put each wrapped cell on its row's baseline: that of its middle, first line or last."""
    ends = [(phrase.parts[0].base, phrase.parts[-1].base) for phrase in phrases]
    flat = Counter(round(first) for first, last in ends if last - first < _FLAT)

    def company(base: float) -> int:
        return sum(flat[round(base) + step] for step in (-1, 0, 1))

    settled = []
    for phrase, (first, last) in zip(phrases, ends, strict=True):
        if last - first < _FLAT:
            settled.append(phrase)
        else:
            base = max((first + last) / 2, first, last, key=company)
            settled.append(replace(phrase, base=base))
    return settled
