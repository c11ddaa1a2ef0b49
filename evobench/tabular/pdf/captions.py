"""Find the captions of a sheet's tables and figures, each with all of its lines."""

import re
from dataclasses import dataclass
from itertools import pairwise

from evobench.tabular.pdf.geometry import (
    Rect,
    Sheet,
    Text,
    around,
    joined,
    lines_of,
    middle,
    overlap,
)
from evobench.tabular.pdf.prose import follows, is_wordy, joined_lines
from evobench.tabular.spelling import caption_number

_FIGURE = re.compile(r"(?i:fig(?:ure)?|algorithm|图)\.? ?[A-Z]?\.?\d+(?:$| ?[.:|]| [^a-z]|$)")
_LABEL = re.compile(r"(?i)(?:table|tab\.|表)\.? ?(?:[A-Z]?[.-]?[\dIVXL]+[.:]?|\W)")
UNREADABLE = "?"  # the number of a caption whose font does not name its digits
# In ems.
_LEADING = 1.55
_LEADING_AFTER_LABEL = 2.7
_LABEL_GAP = 7.0
_WORD_GAP = 0.95  # between two runs of one line of a caption
_CELL_GAP = 1.5  # runs that are further apart are cells of the table
_ALIGNED = 1.2

_LARGEST_NEXT_LINE = 1.15  # times the size of the type on the line before
_MOST_LINES = 14
_FEWEST_WORDS_OF_A_FULL_LINE = 4
_CELL_REACH = 150.0  # points


@dataclass(eq=False)
class Caption:
    number: str  # '' for a figure's
    runs: list[Text]
    sheet: Sheet

    @property
    def text(self) -> str:
        return joined_lines(self.runs)

    @property
    def rect(self) -> Rect:
        return around(run.rect for run in self.runs)

    @property
    def size(self) -> float:
        return max(run.size for run in self.runs)


def captions_of(sheet: Sheet) -> list[Caption]:
    captions: list[Caption] = []
    taken: set[int] = set()
    for run in sheet.runs:
        number = _number(run)
        if id(run) in taken or not (number or _FIGURE.match(run.text)):
            continue
        if not _is_inside_paragraph(run, sheet, taken):
            captions.append(Caption(number, _all_lines(run, sheet), sheet))
            taken.update(map(id, captions[-1].runs))
    return captions


def _number(run: Text) -> str:
    """Return the number of the table whose caption the run begins, or ''.

    After a label in bold, even a word in small letters begins a caption.
    """
    text = re.sub(r"^T ?A ?B ?L ?E ?(?=\w)", "TABLE ", run.text)
    text = re.sub(r"^(TABLE \d) (\d)\b", r"\1\2", text)  # in type that is spaced out
    has_bold_start = run.parts[0].bold and len(run.parts) > 2 and not run.parts[2].bold
    if has_bold_start and _LABEL.match(text):
        text = " ".join(word.text for word in run.parts[:2])
    if re.match(r"表 ?[^\w\s](?: |$)", text):
        return UNREADABLE
    return caption_number(text)


def _is_inside_paragraph(run: Text, sheet: Sheet, captioned: set[int]) -> bool:
    """Say whether a line of prose only happens to begin with a label.

    An example is the second line of 'are shown in / Table 3. They'.
    """
    if _LABEL.fullmatch(run.text) and not run.text.endswith("."):
        return False
    return any(
        follows(run, above)
        and id(above) not in captioned
        and above.text[-1] not in ".:。"
        and (above.parts[0].bold or not run.parts[0].bold)
        and not _is_parted(above, run, sheet)
        for above in sheet.prose
    )


def _is_parted(above: Text, below: Text, sheet: Sheet) -> bool:
    """Say whether a rule, other than an underline, lies between the two runs."""
    return any(
        above.base - 1 < rule.top < below.base
        and overlap(rule, below) > 0
        and (
            rule.top > above.bottom
            or rule.right - rule.left > above.right - above.left + above.size
        )
        for rule in sheet.rules
    )


def _all_lines(first: Text, sheet: Sheet) -> list[Text]:
    lower = [run for run in sheet.runs if run.base > first.base - 0.4 * first.size]
    lines = lines_of(run for run in lower if run.base < first.base + 2 * _MOST_LINES * first.size)
    own = next(k for k, line in enumerate(lines) if any(run is first for run in line))
    runs = _with_the_rest_of_its_line(first, lines[own])
    last = runs
    frame = _rule_under(first, sheet)
    for line in lines[own + 1 :]:
        words = [run for run in line if frame and overlap(run, frame) > 0 and run.base < frame.top]
        if words and _is_stretched(words, last):
            last, runs = words, runs + words
            continue
        extent = around(run.rect for run in runs)
        under = [run for run in line if overlap(run, extent) > 0]
        if not under:
            continue
        if not _is_next_line(under, last, runs, sheet):
            break
        last = _with_the_rest_of_its_line(under[0], line)
        last += [run for run in under if run.left > last[-1].right]
        runs = runs + last
    return runs


def _rule_under(label: Text, sheet: Sheet) -> Rect | None:
    """Return the first rule under a caption's label, if it is near enough to be its table's."""
    reach = _MOST_LINES / 2 * label.size
    under = [r for r in sheet.rules if 0 < r.top - label.bottom < reach and overlap(r, label) > 0]
    return min(under, key=lambda rule: rule.top, default=None)


def _is_stretched(line: list[Text], last: list[Text]) -> bool:
    """Say whether the line is a sentence that justification has pulled as far apart as a row."""
    is_next = line[0].base - last[0].base < _LEADING * last[0].size
    return (
        is_next
        and len(line) > 1
        and is_wordy(joined(line), fewest=3)
        and not last[-1].text.endswith(".")
    )


def _with_the_rest_of_its_line(first: Text, line: list[Text]) -> list[Text]:
    """Return the run with those that continue it on its line.

    A label stands off from its text, and a formula or a stretched space may break a line.
    """
    runs = [first]
    for run in line:
        gap = (run.left - runs[-1].right) / first.size
        is_label = len(runs) == 1 and _LABEL.fullmatch(first.text) is not None
        is_drawn_next = not any(runs[-1].order < other.order < run.order for other in line)
        reach = _LABEL_GAP if is_label and len(run.parts) > 1 else _WORD_GAP
        if run.left > runs[-1].left and gap < reach and is_drawn_next and not _number(run):
            runs.append(run)
    return runs


def _is_next_line(under: list[Text], last: list[Text], runs: list[Text], sheet: Sheet) -> bool:
    """Say whether the runs `under` go on with the caption of `runs`, whose last line is `last`."""
    first, size = under[0], max(run.size for run in last)
    if _number(first) or _FIGURE.match(first.text) or _is_parted(last[0], first, sheet):
        return False
    if any(b.left - a.right > _CELL_GAP * size for a, b in pairwise(under)):
        return False  # a row of the table
    leading = (first.base - last[0].base) / size
    above, line = around(run.rect for run in last), around(run.rect for run in under)
    if len(runs) == 1 and _LABEL.fullmatch(runs[0].text):
        return leading < _LEADING_AFTER_LABEL and (len(first.parts) > 1 or len(first.text) > 9)
    is_in_capitals = first.text.isupper() and (len(first.parts) > 3 or _is_above_rule(first, sheet))
    is_words = is_in_capitals or is_wordy(joined(under), fewest=2)
    is_longer = line.right - line.left > above.right - above.left + 2 * size
    if not is_words and (is_longer or _has_neighbour(under, sheet)):
        return False
    is_short = sum(len(run.parts) for run in last) < _FEWEST_WORDS_OF_A_FULL_LINE
    if is_short and runs[0] is last[0] and not is_wordy(first) and not _is_above_rule(first, sheet):
        return False
    is_unfinished = is_wordy(last[-1]) and not last[-1].text.endswith(".")
    if leading > (_LEADING_AFTER_LABEL if is_unfinished and sheet.rules else _LEADING):
        return False
    if leading > _LEADING and not _is_above_rule(first, sheet):
        return False
    starts = [
        runs[0].left,
        last[0].left,
        *(word.left for word in [*runs[0].parts[2:3], *runs[1:2]]),
    ]
    is_flush = any(abs(first.left - start) < _ALIGNED * size for start in starts)
    is_centred = abs(middle(line) - middle(above)) < _ALIGNED * size
    has_words = len(first.parts) > 1 or first.text.islower() or _is_above_rule(first, sheet)
    return (is_flush or is_centred) and has_words and first.size < _LARGEST_NEXT_LINE * size


def _is_above_rule(run: Text, sheet: Sheet) -> bool:
    """Say whether a table's first rule is so near that no row can lie between."""
    reach = _LEADING_AFTER_LABEL * run.size
    is_near = any(0 < r.top - run.base < reach and overlap(r, run) > 0 for r in sheet.rules)
    return is_near and not _has_neighbour([run], sheet)


def _has_neighbour(line: list[Text], sheet: Sheet) -> bool:
    """Say whether a cell stands beside the line, as in a header.

    A cell under a rule does not count, as it is of another table.
    """
    extent = around(run.rect for run in line)
    beside = [run for run in sheet.runs if abs(run.base - line[0].base) < 1 and not is_wordy(run)]
    cells = [run for run in beside if -_CELL_REACH < overlap(run, extent) < 0]
    return any(
        not any(
            r.top < run.top and overlap(r, run) > 0 and run.top - r.top < _CELL_REACH
            for r in sheet.rules
        )
        for run in cells
    )
