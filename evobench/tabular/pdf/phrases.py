"""The words of a region as phrases, each of which lies in one cell."""

import re

from evobench.tabular.pdf.geometry import Rect, Text, joined, lines_of
from evobench.tabular.pdf.regions import Region
from evobench.tabular.spelling import MARK, NUMBER, is_marks

# In ems.
_PHRASE_GAP = 0.55
_OPERATOR_GAP = 1.0  # beside ± and ×
_FULL_STOP_GAP = 0.7  # TeX widens the space after a full stop
_THIN_SPACE = 0.36  # between groups of digits
_LARGEST = 1.9  # type that is larger than the table's by this factor is a stamp or a logo

_COMPLETE = re.compile(rf"(?:.*[ (±])?{NUMBER}\)?(?: ?{MARK})*")
_BEGINS = re.compile(r"[-+]?\.?\d")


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
    return phrases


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
        phrase.text = re.sub(r"^([fF]) (?=\d+$)", r"\1", phrase.text)  # an italic f leans away
    return phrases


def _continues(phrase: list[Text], word: Text, following: list[Text]) -> bool:
    last = phrase[-1]
    em = max(last.size, word.size)
    gap = (word.left - last.right) / em
    if last.text[-1] in "±×" or word.text[0] in "±×":
        return gap < _OPERATOR_GAP
    if last.text.casefold() in ("std.", "st."):
        return gap < _FULL_STOP_GAP and word.text[:3].casefold() == "dev"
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
    """Say whether the two texts are groups of digits of one number.

    They are in 12 569.486 6, or after a decimal point that has a space of its own.
    """
    if re.fullmatch(r"[-+]?[1-9]\d{0,2}", left) and re.match(r"\d{3}(?!\d)", right):
        return True
    is_open = re.fullmatch(r"[-+]?\d+[.,](?:\d{3})?|\d{3}", left) is not None
    return is_open and re.match(r"\d+(?![\d.,])", right) is not None
