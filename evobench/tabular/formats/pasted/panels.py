"""Part a block of pasted lines into headers and the rows under each."""

from collections.abc import Iterator
from itertools import pairwise

from evobench.tabular.formats.pasted.blocks import Block
from evobench.tabular.formats.pasted.words import TextLine
from evobench.tabular.model import Doubt
from evobench.tabular.spelling import is_whole, looks_numeric
from evobench.tabular.vocabulary import Corner, Vocabulary

_WORDS_BESIDE_GAPS = 3  # the most words in the label of a row that has no numbers

Lines = list[TextLine]


def stacked(block: Block, vocabulary: Vocabulary) -> Iterator[tuple[Lines, Lines]]:
    """Yield the lines above each panel, and its rows. A header among the rows begins a panel."""
    above: Lines = []
    body: Lines = []
    between = list(block.above)  # the lines since the last row of numbers
    for line in block.body:
        if not line.numbers or _is_header(line, vocabulary, is_first=not (body or between)):
            between.append(line)
            continue
        if body:
            known = [own.tokens for own in above]
            new = [own for own in between if own.tokens not in known]
            if any(_is_header(own, vocabulary) for own in new):
                yield above, body
                body = []
            else:
                body += new
        if not body:
            end = len(between)
            while end and _starts_body(between[end - 1], between[: end - 1], vocabulary):
                end -= 1
            above, body = between[:end], between[end:]
        body.append(line)
        between = []
    if body:
        yield above, body + between


def _is_header(line: TextLine, vocabulary: Vocabulary, *, is_first: bool = False) -> bool:
    """Say whether the line begins with the heading of a column of names.

    Its other headings may be numbers. One letter, as in 'F 10 30', is such a heading only at the
    top of a table.
    """
    first = line.tokens[0]
    if len(line.tokens) < 2 or vocabulary.is_total(" ".join(line.words)):
        return False
    if vocabulary.corner(first) in (Corner.SUBJECT, Corner.RIVAL):
        return is_first or not line.numbers or (len(first) > 1 and not line.reals)
    numbers = line.tokens[1:]
    are_rising = all(map(str.isdecimal, numbers)) and all(
        0 < int(a) < int(b) for a, b in pairwise(numbers)
    )
    return vocabulary.corner(first) is Corner.SIZE and len(numbers) > 1 and are_rising


def _starts_body(line: TextLine, above: Lines, vocabulary: Vocabulary) -> bool:
    """Say whether the line is a lone label, a section's title, or a row of gaps."""
    words = line.words
    if not words:
        return True
    if line.numbers and _is_header(line, vocabulary, is_first=True):
        return False
    if len(words) == 1 and vocabulary.corner(words[0]):
        return False
    is_under_header = any(len(own.tokens) > 1 for own in above)
    is_title = vocabulary.meaning(line.text).is_size or vocabulary.is_section(words[-1])
    if is_under_header and is_title:
        return True
    if len(words) < len(line.tokens):
        return len(words) <= _WORDS_BESIDE_GAPS
    follows_subject = bool(above) and vocabulary.is_subject(above[-1].tokens[0])  # in a header
    return len(words) == 1 and vocabulary.is_subject(words[0]) and not follows_subject


def unfolded(above: Lines, body: Lines, vocabulary: Vocabulary) -> tuple[Lines, Lines]:
    """Put one half of a table under the other, if they stand side by side under like headings."""
    starts = [_second_subjects(line, vocabulary) for line in body]
    if not any(starts):
        return above, body
    starts = [
        own or _second_statistics(line, vocabulary) for line, own in zip(body, starts, strict=True)
    ]
    header: Lines = []
    for line in reversed(above):
        middle = len(line.tokens) // 2
        if line.tokens[:middle] != line.tokens[middle:]:
            break
        header.insert(0, line._replace(tokens=line.tokens[:middle]))
    last = max(k for k, own in enumerate(starts) if own)
    are_labelled = all(
        own
        or vocabulary.is_numbered(line.tokens[0])
        or (k > last and vocabulary.meaning(line.tokens[0]).has_statistic)  # the left is longer
        for k, (line, own) in enumerate(zip(body, starts, strict=True))
    )
    if not header or max(map(len, starts)) > 1 or not are_labelled:
        raise Doubt("two tables share its lines; paste each alone, or give the PDF", body[0].place)
    left, right = [], []
    for line, own in zip(body, starts, strict=True):
        left.append(line._replace(tokens=line.tokens[: own[0]]) if own else line)
        if own:
            right.append(line._replace(tokens=line.tokens[own[0] :]))
    return header, left + right


def _second_subjects(line: TextLine, vocabulary: Vocabulary) -> list[int]:
    """Return where a subject's label follows a result, and not just its own number or size."""
    tokens = line.tokens
    first = next((k for k, token in enumerate(tokens) if looks_numeric(token)), len(tokens))
    return [
        k
        for k in range(first + 1, len(tokens))
        if vocabulary.is_numbered(tokens[k]) and (k > 2 or not is_whole(tokens[k - 1]))
    ]


def _second_statistics(line: TextLine, vocabulary: Vocabulary) -> list[int]:
    """Return where the statistic that opens the line comes again."""
    first = line.tokens[0]
    if not vocabulary.meaning(first).has_statistic:
        return []
    return [k for k, word in enumerate(line.tokens) if k and word == first]
