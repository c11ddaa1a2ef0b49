"""The words of a region as phrases, each of which lies in one cell."""

import re
from collections import Counter
from dataclasses import replace

from evobench.tabular.pdf.geometry import Rect, Text, joined, lines_of, overlap
from evobench.tabular.pdf.regions import Region
from evobench.tabular.spelling import MARK, NUMBER, is_marks

# In ems.
_PHRASE_GAP = 0.55
_OPERATOR_GAP = 1.0  # beside ± and ×
_THIN_SPACE = 0.36  # between groups of digits
_WRAP_LEADING = 2.7
_HIDDEN_REACH = 3.0  # a hidden tail need not stand under its head
_FLAT = 4.0  # points; the words of a phrase that is not wrapped are nearer to one baseline
_LARGEST = 1.9  # type that is larger than the table's by this is a stamp or a logo
_LONGEST_TAIL = 5  # characters

_COMPLETE = re.compile(rf"(?:.*[ (±])?{NUMBER}\)?(?: ?{MARK})*")
_BEGINS = re.compile(r"[-+]?\.?\d")
_REST_OF_POWER = re.compile(r"[eE][-+]?\d*$|[x×] ?10")
_UNFINISHED = re.compile(
    r".*\d ?(?:[eE][-+]?|±|[x×]|\([-+]?[\d.]*(?:[eE][-+]?)?)$|[-+]?\d+\.$|\d+/(?:\d+/)?|.*\d\.\d+ ?× ?10$"
)


def phrases_of(region: Region) -> list[Text]:
    largest = _LARGEST * region.size
    words = [word for run in region.runs for word in run.parts if word.size < largest]
    rect = region.rect
    uprights = [
        u
        for u in region.sheet.uprights
        if rect.left < u.left < rect.right and u.bottom > rect.top and u.top < rect.bottom
    ]
    phrases = []
    for is_hidden in (False, True):
        for line in lines_of(word for word in words if word.hidden == is_hidden):
            phrases += _of_line(line, [u for u in uprights if u.top < line[0].base - 1 < u.bottom])
    return _unwrapped(phrases)


def _of_line(words: list[Text], uprights: list[Rect]) -> list[Text]:
    groups = [[words[0]]]
    for k, word in enumerate(words[1:], 1):
        last = words[k - 1]
        is_ruled_off = any(last.right - 1 < rule.left < word.left + 1 for rule in uprights)
        if not is_ruled_off and _continues(groups[-1], word, words[k + 1 : k + 2]):
            groups[-1].append(word)
        else:
            groups.append([word])
    phrases = list(map(joined, groups))
    for phrase in phrases:  # some fonts give the decimal point a space on each side
        phrase.text = re.sub(r"^([-+]? ?\d+) ?\. (?=\d)", r"\1.", phrase.text)
    return phrases


def _continues(phrase: list[Text], word: Text, following: list[Text]) -> bool:
    last = phrase[-1]
    em = max(last.size, word.size)
    gap = (word.left - last.right) / em
    if last.text[-1] in "±×" or word.text[0] in "±×":
        return gap < _OPERATOR_GAP
    if last.text.casefold() in ("std.", "st."):  # TeX widens the space after a full stop
        return gap < 0.7 and word.text[:3].casefold() == "dev"
    if gap >= _PHRASE_GAP:
        return False
    text = " ".join(own.text for own in phrase)
    if not (_BEGINS.match(text.lstrip("(- ")) and _COMPLETE.fullmatch(text)):
        return True
    if word.text in "+-" and following and _BEGINS.match(following[0].text):
        return gap < (following[0].left - word.right) / em  # a mark, or the next number's sign
    if _BEGINS.match(word.text) and not is_marks(word.text):
        return gap < _THIN_SPACE and _are_groups_of_digits(last.text, word.text)
    return True


def _are_groups_of_digits(left: str, right: str) -> bool:
    """As in 12 569.486 6, or after a decimal point that has a space of its own."""
    if re.fullmatch(r"[-+]?[1-9]\d{0,2}", left) and re.match(r"\d{3}(?!\d)", right):
        return True
    is_open = re.fullmatch(r"[-+]?\d+[.,](?:\d{3})?|\d{3}", left) is not None
    return is_open and re.match(r"\d+(?![\d.,])", right) is not None


def _unwrapped(phrases: list[Text]) -> list[Text]:
    """A narrow cell breaks a number or a name, and its tail is drawn next, on the line below.

    Text that the page does not show is kept only as such a tail.
    """
    drawn = sorted(phrases, key=lambda phrase: phrase.order)
    tail_lines: set[int] = set()  # their baselines. After a row's last cell, nothing goes back up.
    whole: list[Text] = []
    for k, phrase in enumerate(drawn):
        head = whole[-1] if whole else None
        later = drawn[k + 1 : k + 4]
        if head and _is_tail(
            head, phrase, later, shares_a_tail_line=round(phrase.base) in tail_lines
        ):
            tail_lines.add(round(phrase.base))
            is_spaced = head.text[-1] in "±×" or phrase.text[0] in "±×"
            text = head.text + (" " if is_spaced else "") + phrase.text
            whole[-1] = replace(head, text=text) if phrase.hidden else joined([head, phrase], text)
        elif not phrase.hidden:
            whole.append(phrase)
    return settled(whole)


def settled(phrases: list[Text]) -> list[Text]:
    """A wrapped cell goes on the baseline of its row: that of its first line, middle or last."""
    ends = [(phrase.parts[0].base, phrase.parts[-1].base) for phrase in phrases]
    flat = Counter(round(first) for first, last in ends if last - first < _FLAT)

    def company(base: float) -> int:
        return sum(flat[round(base) + step] for step in (-1, 0, 1))

    return [
        replace(phrase, base=max((first + last) / 2, first, last, key=company))
        if last - first >= _FLAT
        else phrase
        for phrase, (first, last) in zip(phrases, ends, strict=True)
    ]


def _is_tail(head: Text, tail: Text, later: list[Text], *, shares_a_tail_line: bool) -> bool:
    last = head.parts[-1]
    leading = (tail.base - last.base) / head.size
    if tail.hidden and abs(leading) < 0.3:  # the cell cuts it off at the side
        return -1 < tail.left - last.right < 0.3 * head.size
    reach = (_HIDDEN_REACH if tail.hidden else 0.3) * head.size
    if not 0.7 < leading < _WRAP_LEADING or overlap(head, tail) < -reach:
        return False
    goes_back_up = any(own.left > head.right and own.base < tail.base - 1 for own in later)
    if head.text == "-":  # a minus sign that a line's end has parted from its number
        return goes_back_up and _BEGINS.match(tail.text) is not None
    if _UNFINISHED.fullmatch(head.text):
        return re.match(r"[-+]?\d|\^", tail.text) is not None
    if not _BEGINS.match(head.text):
        return tail.hidden and len(tail.text) <= _LONGEST_TAIL and not _BEGINS.match(tail.text)
    if _REST_OF_POWER.match(tail.text):
        return "." in head.text
    is_digits = re.fullmatch(rf"\d{{1,{_LONGEST_TAIL}}}(?:[eE][-+]?\d*)?", tail.text) is not None
    is_open = re.fullmatch(r"[-+]?\d+\.\d+(?:[eE][-+]\d)?", head.text) is not None
    is_of_its_cell = goes_back_up or shares_a_tail_line
    return is_digits and is_open and (tail.hidden or is_of_its_cell)
