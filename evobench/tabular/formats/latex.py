"""The tabulars and the prose of a LaTeX fragment or paper, read as text. TeX is never run."""

import re
from bisect import bisect
from collections.abc import Iterator
from typing import NamedTuple

from evobench.inputs import limits
from evobench.inputs.errors import InputError
from evobench.inputs.listing import listed
from evobench.tabular.formats import latex_rows, spans
from evobench.tabular.formats.prose import LineNumbers, blanked, paragraphs
from evobench.tabular.formats.tex_text import GROUP, OPTION, from_latex
from evobench.tabular.model import Grid, Paragraph, Source

_TABULAR = r"(?:tabular[*xy]?|longtable\*?|tabu|(?:long)?tblr|supertabular|xltabular|NiceTabular)"
_EDGE = re.compile(rf"\\(begin|end)\s*\{{({_TABULAR})\}}")
_FLOAT_EDGE = re.compile(r"\\(?:begin|end)\s*\{(?:sideways)?table\*?\}")
_FIGURE = re.compile(
    r"(?s)\\begin(\{(?:(?:wrap|sideways)?figure|algorithm|listing)\*?\})(?:(?!\\begin\1).)*?\\end\1"
)
_CAPTION = re.compile(rf"\\(?:caption|captionof\{{table\}}|tbl){OPTION}?\s*({GROUP})")
_DEFINITION = re.compile(
    rf"\\(?:(?:re)?newcommand\*?\s*\{{?\\([a-zA-Z]+)\}}?\s*(?:\[(\d)\])?|def\\([a-zA-Z]+))\s*({GROUP})"
)
_LONGTABLE_PART = re.compile(r"\\end(firsthead|head|lastfoot|foot)\b")
_COLUMN_TYPE = re.compile(rf"\\newcolumntype\s*\{{?([a-zA-Z])\}}?{OPTION}?\s*({GROUP})")
_LONGEST_DEFINITION = 200  # characters; a longer macro is a program, and no piece of text


class Tabular(NamedTuple):
    opening: int  # the position of its \begin
    start: int  # the position of its rows
    end: int
    types: str  # the types of its columns


class Macros:
    """The file's own short macros."""

    def __init__(self, text: str) -> None:
        self.bodies = {
            found[1] or found[3]: (int(found[2] or 0), found[4][1:-1])
            for found in _DEFINITION.finditer(text)
            if len(found[4]) < _LONGEST_DEFINITION
        }

    def expand(self, text: str) -> str:
        """Return the text with the macros' bodies put in, only once, so that none can loop."""
        names = [name for name in set(re.findall(r"\\([a-zA-Z]+)", text)) if name in self.bodies]
        if not names:
            return text
        return re.sub(rf"\\({'|'.join(names)})(?![a-zA-Z])((?:{GROUP})*)", self._body, text)

    def _body(self, call: re.Match[str]) -> str:
        arguments = re.findall(GROUP, call[2])
        count, body = self.bodies[call[1]]
        if len(arguments) < count:
            return call[0]
        for number, argument in enumerate(arguments[:count], 1):
            # siunitx takes no braces around its number.
            body = body.replace(f"{{#{number}}}", argument).replace(f"#{number}", argument)
        return body + "".join(arguments[count:])


def is_latex(text: str) -> bool:
    """Say whether the text has a tabular, or rows that were copied out of one."""
    if _EDGE.search(text):
        return True
    return len(re.findall(r"(?m)^[^&\n]*&.*\\\\(?:\s|\\|$)", text)) > 1


def read(text: str, name: str) -> Source:
    """Read the tables, numbered as LaTeX would number them, and the prose.

    A caption with no tabular gives a grid with no lines.
    """
    text = _uncommented(text)
    numbers, macros = LineNumbers(text), Macros(text)
    own_types = {found[1]: found[2][1:-1] for found in _COLUMN_TYPE.finditer(text)}
    captions = list(_CAPTION.finditer(_FIGURE.sub(lambda found: " " * len(found[0]), text)))
    titles = [
        f"Table {number}: {from_latex(macros.expand(caption[1]))}"
        for number, caption in enumerate(captions, 1)
    ]
    tabulars = list(_tabulars(text))
    if not tabulars and is_latex(text):
        tabulars = [Tabular(0, 0, len(text), "")]
    floats = [0, *(found.start() for found in _FLOAT_EDGE.finditer(text)), len(text) + 1]

    source, unused = Source(), set(range(len(captions)))
    for tabular, own in zip(tabulars, _captions_of(tabulars, captions, floats), strict=True):
        rows = [
            (numbers.place(position), [_CAPTION.sub("", cell) for cell in cells])
            for start, end in _printed_parts(text, tabular)
            for position, cells in latex_rows.written_rows(text, start, end)
        ]
        columns = latex_rows.column_types(tabular.types, own_types)
        try:
            lines = latex_rows.lines_of(rows, columns, macros.expand)
        except latex_rows.TooManyCells:
            raise InputError(
                f"{name} has over the limit of {limits.WORKBOOK_CELLS:,} cells"
            ) from None
        if not lines:
            continue
        grid = Grid(lines, lines[0][0].place, is_delimited=True)
        grid.has_spans = spans.states_spans(lines)
        if own is not None:
            grid.caption, grid.place = titles[own], numbers.place(captions[own].start())
            unused.discard(own)
        source.grids.append(grid)
    for own in sorted(unused):
        position = captions[own].start()
        is_picture = "\\includegraphics" in text[slice(*_float_around(position, floats))]
        place = numbers.place(position)
        source.grids.append(Grid([], place, titles[own], is_delimited=True, is_picture=is_picture))
    source.grids.sort(key=lambda grid: grid.place.line)
    source.prose = _prose(text, tabulars, captions, macros)
    source.remarks = _remarks(text)
    return source


def _uncommented(text: str) -> str:
    """Return the text without what LaTeX skips, and with its lines in place."""
    text = re.sub(r"(\\.)|%.*", lambda found: found[1] or "", text)
    skipped = r"\\begin\{(comment|verbatim)\}.*?(?:\\end\{\1\}|\Z)|\\iffalse\b.*?(?:\\fi\b|\Z)"
    return re.sub(skipped, lambda found: blanked(found[0]), text, flags=re.S)


def _tabulars(text: str) -> Iterator[Tabular]:
    """Yield the tabulars that are closed, and stand in no other."""
    depth, opened = 0, Tabular(0, 0, 0, "")
    for edge in _EDGE.finditer(text):
        if edge[1] == "begin":
            if depth == 0:
                has_width = edge[2] in ("tabular*", "tabularx", "tabulary", "xltabular")
                width = rf"\s*{GROUP}" if has_width else ""
                head = re.compile(rf"{width}{OPTION}?\s*({GROUP})").match(text, edge.end())
                opened = Tabular(edge.start(), edge.end(), 0, "")
                if head:
                    opened = opened._replace(start=head.end(), types=head[1][1:-1])
            depth += 1
        elif depth:
            depth -= 1
            if depth == 0:
                yield opened._replace(end=edge.start())


def _printed_parts(text: str, tabular: Tabular) -> list[tuple[int, int]]:
    """Return where the tabular's rows start and end, in their order on one long page.

    A longtable begins with its heads and its feet. Those for its page breaks are left out.
    """
    parts, start = {}, tabular.start
    for found in _LONGTABLE_PART.finditer(text, tabular.start, tabular.end):
        parts[found[1]] = start, found.start()
        start = found.end()
    head = parts.get("firsthead") or parts.get("head")
    foot = parts.get("lastfoot") or parts.get("foot")
    return [part for part in (head, (start, tabular.end), foot) if part]


def _float_around(position: int, floats: list[int]) -> tuple[int, int]:
    after = bisect(floats, position)
    return floats[after - 1], floats[after]


def _captions_of(
    tabulars: list[Tabular], captions: list[re.Match[str]], floats: list[int]
) -> Iterator[int | None]:
    """Yield the index of each tabular's caption. A float's captions are all above or all below."""
    positions = [caption.start() for caption in captions]
    starts = [tabular.start for tabular in tabulars]
    for tabular in tabulars:
        low, high = _float_around(tabular.start, floats)
        own = range(bisect(positions, low - 1), bisect(positions, high - 1))
        if not own:
            yield None
            continue
        before = [k for k in own if positions[k] < tabular.end]
        after = [k for k in own if positions[k] >= tabular.end]
        is_inside = tabular.start < positions[own[0]] < tabular.end  # as in a longtable
        are_below = positions[own[0]] > starts[bisect(starts, low - 1)] and not is_inside
        if after and (are_below or not before):
            yield after[0]
        else:
            yield before[-1]


def _prose(
    text: str, tabulars: list[Tabular], captions: list[re.Match[str]], macros: Macros
) -> list[Paragraph]:
    """Return the text without its preamble, tables and figures, citing tables by their numbers."""
    label = re.compile(r"\s*\\label\s*\{([^{}]*)\}")
    numbers = {}
    for number, caption in enumerate(captions, 1):
        if found := label.search(caption[1]) or label.match(text, caption.end()):
            numbers[found[1]] = str(number)

    def plain(written: str) -> str:
        written = re.sub(r"\\(?:auto|[cC])ref\s*(?=\{)", r"Table \\ref", written)
        written = re.sub(r"\\ref\s*\{([^{}]*)\}", lambda ref: numbers.get(ref[1], ""), written)
        written = re.sub(rf"\\(?:sub)*section\*?({GROUP})", r"\1. ", macros.expand(written))
        return " ".join(re.sub(r"\\[a-zA-Z]*", "", from_latex(written)).split())

    pieces, end = [], 0
    for tabular in tabulars:
        pieces += [text[end : tabular.opening], blanked(text[tabular.opening : tabular.end])]
        end = tabular.end
    rest = "".join([*pieces, text[end:]])
    preamble = re.compile(r"(?s)\A.*?\\begin\{document\}")
    for pattern in (preamble, _FIGURE, _CAPTION, _DEFINITION, _COLUMN_TYPE):
        rest = pattern.sub(lambda found: blanked(found[0]), rest)
    return paragraphs(rest.split("\n"), plain)


def _remarks(text: str) -> list[str]:
    remarks = []
    if others := re.findall(r"\\(?:input|include)\s*\{([^{}]*)\}", text):
        remarks.append(f"The files that it inputs are not opened: {listed(others)}.")
    edges = [edge[1] for edge in _EDGE.finditer(text)]
    if edges.count("begin") > edges.count("end"):
        remarks.append("A tabular is never closed, and is left out. Is the file cut short?")
    return remarks
