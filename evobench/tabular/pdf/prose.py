"""Set aside what is no part of any table: running heads, line numbers and paragraphs."""

import re
from collections import Counter, defaultdict
from itertools import pairwise

from evobench.tabular.model import Paragraph
from evobench.tabular.pdf.geometry import Sheet, Text, around, joined, lines_of, overlap
from evobench.tabular.spelling import caption_number

_FEWEST_WORDS = 5  # a line is wordy if it has so many different words in small letters
_FEWEST_IDEOGRAPHS = 14
_PROSE_WIDTH = 0.75  # of the width that the paper's wordy lines most often have
_WIDEST_LEADING = 2.7  # ems from baseline to baseline, in a manuscript with double spacing
_FEWEST_LINE_NUMBERS = 4
_SHORTEST_RULE = 100.0  # points; a shorter rule does not show where a table reaches
_OPEN_BLOCKS = 12  # the latest paragraphs, to which a line may still belong
_HEAD_LINES = 3  # a running head or foot may take so many lines
_HEAD_SHARE = 0.3  # of the pages; heads often differ between odd and even ones
_FEWEST_HEAD_LETTERS = 6
_FEWEST_HEAD_PAGES = 3
_MOST_HEAD_RUNS = 3  # a line with more runs is a table's
_MARGIN_STEP = 6  # points, to which the edges of line numbers are rounded
_WIDTH_STEP = 10  # points, to which the widths of lines are rounded
_HEIGHT_STEP = 10  # points, to which the baselines of running heads are rounded
_LATEST_LINES = 6  # of prose, under which the last line of a paragraph may stand
_SCRIPT_REACH = 0.7  # ems; text that is nearer to a baseline is on that line
_PAGE_NUMBER = re.compile(r"(?i)\d+|- ?\d+ ?-|(?:page )?\d+ (?:of|/) \d+|page \d+")


def is_wordy(run: Text, fewest: int = _FEWEST_WORDS) -> bool:
    if len(run.text) < _FEWEST_IDEOGRAPHS:
        return False
    words = set(re.findall(r"(?<![\w-])[^\W\d_A-Z]{2,}", run.text))
    ideographs = re.findall(r"[\u3040-\u9fff]", run.text)
    return len(words) >= fewest or len(ideographs) >= _FEWEST_IDEOGRAPHS


def drop_running_heads(sheets: list[Sheet]) -> None:
    """Drop a page's outermost lines if they are its number, or recur on many pages."""
    pages = len({sheet.page for sheet in sheets})
    for end in (0, -1):
        open_sheets, numbered = sheets, set[int]()
        for _ in range(_HEAD_LINES):
            outermost = [(own, lines_of(own.runs)[end]) for own in open_sheets if own.runs]
            counts = Counter(_head_key(line) for _, line in outermost)
            open_sheets = []
            for sheet, line in outermost:
                words, _level = key = _head_key(line)
                recurs = counts[key] >= max(_FEWEST_HEAD_PAGES, _HEAD_SHARE * pages)
                is_head = recurs and len(words) >= _FEWEST_HEAD_LETTERS
                is_number = id(sheet) not in numbered and _is_page_number(line, sheet)
                if is_number or (is_head and not _is_of_a_table(line)):
                    sheet.runs = [run for run in sheet.runs if not any(run is own for own in line)]
                    _drop_rule_of(line, sheet)
                    open_sheets.append(sheet)
                    if is_number:
                        numbered.add(id(sheet))


def _is_page_number(line: list[Text], sheet: Sheet) -> bool:
    """Say whether the line is a page number.

    It must be shown, and no other text may be as near to it as a subscript is to its letter.
    """
    number = line[0]
    if len(line) > 1 or number.hidden or not _PAGE_NUMBER.fullmatch(number.text):
        return False
    return not any(0 < abs(run.base - number.base) < _SCRIPT_REACH * run.size for run in sheet.runs)


def _drop_rule_of(head: list[Text], sheet: Sheet) -> None:
    """Drop the rule that parts a running head or foot from the page, as it is no table's."""
    base, em = head[0].base, head[0].size
    near = [rule for rule in sheet.rules if abs(rule.top - base) < 1.5 * em]
    if near and not any(abs(run.base - near[0].top) < 1.4 * em for run in sheet.runs):
        sheet.rules = [rule for rule in sheet.rules if rule not in near]


def _head_key(line: list[Text]) -> tuple[str, int]:
    letters = re.sub(r"[\W\d]", "", "".join(run.text for run in line))
    return letters, round(line[0].base / _HEIGHT_STEP)


def _is_of_a_table(line: list[Text]) -> bool:
    return len(line) > _MOST_HEAD_RUNS or any(caption_number(run.text) for run in line)


def drop_line_numbers(sheet: Sheet) -> None:
    """Drop a manuscript's line numbers, which count up in the margin beyond rules and text."""
    stacks: defaultdict[tuple[str, int], list[Text]] = defaultdict(list)
    for run in sheet.runs:
        for word in {id(own): own for own in (run.parts[0], run.parts[-1])}.values():
            if word.text.isdecimal():
                stacks["left", round(word.left / _MARGIN_STEP)].append(word)
                stacks["right", round(word.right / _MARGIN_STEP)].append(word)
    wordy = list(filter(is_wordy, sheet.runs))
    numbers: set[int] = set()
    for stack in stacks.values():
        steps = [int(b.text[-9:]) - int(a.text[-9:]) for a, b in pairwise(stack)]
        if len(stack) < _FEWEST_LINE_NUMBERS or 2 * steps.count(1) < len(steps):
            continue
        column = around(word.rect for word in stack)
        own = set(map(id, stack))
        texts = [word for run in wordy for word in run.parts if not word.text.isdecimal()]
        rules = [rule for rule in sheet.rules if rule.right - rule.left > _SHORTEST_RULE]
        is_ruled = any(overlap(rule, column) > 0 for rule in rules)
        is_clear = all(overlap(word, column) <= 0 for word in texts)
        is_beside_prose = any(column.top < word.base < column.bottom for word in texts)
        if is_clear and (is_beside_prose or (rules and not is_ruled)):
            numbers |= own
    if numbers:
        kept = ([word for word in run.parts if id(word) not in numbers] for run in sheet.runs)
        sheet.runs = [joined(words) for words in kept if words]


def prose_width(sheets: list[Sheet]) -> float:
    """Return the least width of a full line of the paper's prose."""
    wordy = (run for sheet in sheets for run in sheet.runs if is_wordy(run))
    widths = Counter(round((run.right - run.left) / _WIDTH_STEP) for run in wordy)
    if not widths:
        return float("inf")
    return _PROSE_WIDTH * _WIDTH_STEP * widths.most_common(1)[0][0]


def mark_prose(sheet: Sheet, least_width: float) -> None:
    """Mark as prose the full lines of words, and the short line that ends their paragraph."""
    full = [run for run in sheet.runs if run.right - run.left >= least_width and is_wordy(run)]
    is_full = set(map(id, full))
    sheet.prose = []
    for run in sheet.runs:
        above = (own for own in sheet.prose[-_LATEST_LINES:] if id(own) in is_full)
        is_tail = id(run) not in is_full and any(_ends_paragraph(run, own) for own in above)
        if id(run) in is_full or (is_tail and not caption_number(run.text)):
            sheet.prose.append(run)


def follows(run: Text, above: Text) -> bool:
    """Say whether the run could be the next line of the paragraph of the run above."""
    leading = (run.base - above.base) / above.size
    is_alike = abs(run.size - above.size) < 0.06 * above.size
    is_flush = -3 * run.size < run.left - above.left < 2  # the line above may be indented
    return is_alike and 0.8 < leading < _WIDEST_LEADING and is_flush


def _ends_paragraph(run: Text, above: Text) -> bool:
    return follows(run, above) and run.text.endswith((".", ":", "。")) and above.text[-1] != "."


def paragraphs(sheet: Sheet, runs: list[Text]) -> list[Paragraph]:
    """Join the runs into paragraphs.

    Each line goes under the line above it, since a file may draw two columns line by line.
    """
    blocks: list[list[Text]] = []
    for run in (run for line in lines_of(runs) for run in line):
        block = next((own for own in blocks[::-1][:_OPEN_BLOCKS] if _continues(run, own)), None)
        if block is None:
            blocks.append([run])
        else:
            block.append(run)
    whole: list[list[Text]] = []
    for block in sorted(blocks, key=lambda block: block[0].order):
        if any(map(is_wordy, block)):
            is_next_column = whole and block[0].text[0].islower()
            if is_next_column:
                whole[-1] = whole[-1] + block
            else:
                whole.append(block)
    return [Paragraph(joined_lines(own), sheet.place(around(r.rect for r in own))) for own in whole]


def _continues(run: Text, block: list[Text]) -> bool:
    last = block[-1]
    if abs(run.base - last.base) < _SCRIPT_REACH * last.size:
        width = max(own.right for own in block)
        return run.left > last.left and run.left < max(width, last.right + 0.6 * last.size)
    line = around(own.rect for own in block if abs(own.base - last.base) < last.size)
    is_under = run.base - last.base < _WIDEST_LEADING * last.size and overlap(run, line) > 0
    is_indented = last.text.endswith(".") and run.left > line.left + last.size / 2
    return is_under and not is_indented and abs(run.size - last.size) < 0.3 * last.size


def joined_lines(runs: list[Text]) -> str:
    """Return the runs as one text, with the words mended that a line's end has broken."""
    text = "\n".join(run.text for run in runs)
    return re.sub(r"(?<=[a-z])-\n(?=[a-z])|(?<=-)\n(?=\w)", "", text).replace("\n", " ")
