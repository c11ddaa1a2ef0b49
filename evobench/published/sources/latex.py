"""The tabulars of a LaTeX fragment or paper, read as text. TeX is never run."""

import re
from bisect import bisect
from collections.abc import Iterator

from evobench.published.grids import Grid, Line, Place, Source
from evobench.published.sources.markup import GROUP, OPTION, from_latex
from evobench.tabular.spelling import looks_numeric

_TABULAR = r"(?:tabular[*xy]?|longtable\*?|tabu|(?:long)?tblr|supertabular|xltabular|NiceTabular)"
_EDGE = re.compile(rf"\\(begin|end)\s*\{{({_TABULAR})\}}")
_FLOAT = re.compile(r"\\(?:begin|end)\s*\{(?:sideways)?table\*?\}")
_CAPTION = re.compile(rf"\\(?:caption|captionof\{{table\}}|tbl){OPTION}?\s*({GROUP})")
_DEFINITION = re.compile(
    rf"\\(?:(?:re)?newcommand\*?\s*\{{?\\([a-zA-Z]+)\}}?\s*(?:\[(\d)\])?|def\\([a-zA-Z]+))\s*({GROUP})"
)
_SPAN = re.compile(rf"\\multicolumn\s*\{{\s*(\d{{1,3}})\s*\}}\s*(?:{GROUP}|\w)")
_PIECE = re.compile(
    r"\\(?:begin|end)\b|\\\\\*?(?:\s*\[-?[\d.]+ ?\w+\])?|\\tabularnewline|\\.|[{}&]"
)
_LONGEST_DEFINITION = 200
_LONGEST_CELL = 2000


def is_latex(text: str) -> bool:
    return bool(_EDGE.search(text)) or len(re.findall(r"&.*\\\\(?:\s|\\|$)", text)) > 1


def read(text: str) -> Source:
    text = _uncommented(text)
    starts = [0, *(found.end() for found in re.finditer("\n", text))]
    macros = {
        found[1] or found[3]: (int(found[2] or 0), found[4][1:-1])
        for found in _DEFINITION.finditer(text)
        if len(found[4]) < _LONGEST_DEFINITION
    }
    captions = _table_captions(text)
    places = (Place(bisect(starts, found.start())) for found in captions)
    source = Source(captions={str(number): place for number, place in enumerate(places, 1)})
    spans = list(_tabulars(text)) or ([(0, len(text), "")] if is_latex(text) else [])
    for (start, end, columns), caption in zip(spans, _captions(text, spans, captions), strict=True):
        lines = [
            Line(_cells(cells, macros, _joints(columns)), Place(bisect(starts, at)))
            for at, cells in _rows(text, start, end)
        ]
        width = max((len(line.cells) for line in lines), default=0)
        lines = [
            line._replace(cells=line.cells + [""] * (width - len(line.cells)))
            for line in lines
            if line.texts
        ]
        if lines:
            source.grids.append(Grid(lines, from_latex(_looked_up(caption, macros))))
    if others := re.findall(r"\\(?:input|include)\s*\{([^{}]*)\}", text):
        source.remarks.append(f"The files that it inputs are not opened: {', '.join(others[:12])}.")
    if sum(1 if edge[1] == "begin" else -1 for edge in _EDGE.finditer(text)) > 0:
        source.remarks.append("A tabular is never closed, and is left out. Is the file cut short?")
    return source


def _uncommented(text: str) -> str:
    """With its lines kept in place."""
    text = re.sub(r"(\\.)|%.*", lambda found: found[1] or "", text)
    hidden = r"\\begin\{(comment|verbatim)\}.*?(?:\\end\{\1\}|\Z)|\\iffalse\b.*?(?:\\fi\b|\Z)"
    return re.sub(hidden, lambda found: "\n" * found[0].count("\n"), text, flags=re.S)


def _tabulars(text: str) -> Iterator[tuple[int, int, str]]:
    """Where the rows of each outermost tabular start and end, and its column types."""
    depth, start, columns = 0, 0, ""
    for edge in _EDGE.finditer(text):
        if edge[1] == "begin":
            if depth == 0:
                width = rf"\s*{GROUP}" if edge[2][-1] in "*xy" or edge[2] == "xltabular" else ""
                head = re.compile(rf"{width}{OPTION}?\s*({GROUP})").match(text, edge.end())
                start, columns = (head.end(), head[1][1:-1]) if head else (edge.end(), "")
            depth += 1
        elif depth:
            depth -= 1
            if depth == 0:
                yield start, edge.start(), columns


def _table_captions(text: str) -> list[re.Match[str]]:
    others = r"(?s)\\begin\{((?:wrap|sideways)?figure|algorithm|listing).*?\\end\{\1"
    figures = [found.span() for found in re.finditer(others, text)]
    return [
        found
        for found in _CAPTION.finditer(text)
        if not any(start < found.start() < end for start, end in figures)
    ]


def _captions(
    text: str, spans: list[tuple[int, int, str]], captions: list[re.Match[str]]
) -> Iterator[str]:
    """For each tabular its caption, numbered as LaTeX would, whether it stands above or below."""
    edges = [0, *(found.start() for found in _FLOAT.finditer(text)), len(text) + 1]
    for start, end, _ in spans:
        low, high = edges[bisect(edges, start) - 1], edges[bisect(edges, start)]
        own = [k for k, found in enumerate(captions) if low <= found.start() < high]
        before = [k for k in own if captions[k].start() < end]
        after = [k for k in own if k not in before]
        first = next(other for other, _, _ in spans if other >= low)
        place = captions[own[0]].start() if own else 0
        below = place > first and not start < place < end
        chosen = (after[:1] if below else []) or before[-1:] or after[:1]
        yield f"Table {chosen[0] + 1}: {captions[chosen[0]][1]}" if chosen else ""


def _rows(text: str, start: int, end: int) -> Iterator[tuple[int, list[str]]]:
    """Each row's cells, with the place of its first &."""
    cells: list[str] = []
    depth, first = 0, start
    for piece in _PIECE.finditer(text, start, end):
        depth += (piece[0] in ("{", "\\begin")) - (piece[0] in ("}", "\\end"))
        depth = max(depth, 0)
        ends_row = piece[0].startswith(("\\\\", "\\tabularnewline"))
        if depth == 0 and (ends_row or piece[0] == "&"):
            first = first if cells else piece.start()
            cells.append(text[start : piece.start()])
            start = piece.end()
            if ends_row:
                yield first, cells
                cells = []
    yield first if cells else end, [*cells, text[start:end]]


def _joints(columns: str) -> dict[int, str]:
    """What `r@{$\\pm$}l` or `r@{.}l` prints after a column."""
    columns = re.sub(
        rf"\*\{{(\d\d?)\}}({GROUP})", lambda found: int(found[1]) * found[2][1:-1], columns[:1000]
    )
    joints, count = {}, 0
    for found in re.finditer(rf"([@!<>]?)({GROUP})|\[[^\]]*\]|([a-zA-Z])", columns):
        count += bool(found[3])
        if found[1] in ("@", "!") and (joint := from_latex(found[2])) in ("±", ".", "e", "E"):
            joints[count - 1] = joint
    return joints


def _looked_up(text: str, macros: dict[str, tuple[int, str]]) -> str:
    """With the text of the file's own short macros put in, once and not within each other."""

    def replaced(found: re.Match[str]) -> str:
        arguments = re.findall(GROUP, found[2])
        count, body = macros.get(found[1], (0, "\\" + found[1]))
        if len(arguments) < count:
            return found[0]
        for k, argument in enumerate(arguments[:count], 1):
            body = body.replace(f"#{k}", argument)
        return body + "".join(arguments[count:])

    if not macros:
        return text
    names = "|".join(name for name in set(re.findall(r"\\([a-zA-Z]+)", text)) if name in macros)
    return re.sub(rf"\\({names})(?![a-zA-Z])((?:{GROUP})*)", replaced, text) if names else text


def _cells(raw: list[str], macros: dict[str, tuple[int, str]], joints: dict[int, str]) -> list[str]:
    cells: list[str] = []
    for written in raw:
        written = _looked_up(_CAPTION.sub("", written[:_LONGEST_CELL]), macros)[:_LONGEST_CELL]
        span = _SPAN.search(written)
        text = from_latex(_SPAN.sub("", written))
        if not looks_numeric(text):
            text = " ".join(text.replace("\\", "").split())  # a macro in a name is the name
        cells += [text, *["" if looks_numeric(text) else text] * (int(span[1]) - 1 if span else 0)]
    for column in sorted(joints, reverse=True):
        pair = cells[column : column + 2]
        numeric = len(pair) == 2 and all(map(looks_numeric, pair))
        texts = pair if numeric else list(dict.fromkeys(filter(None, pair)))
        cells[column : column + 2] = [(joints[column] if numeric else " ").join(texts)]
    return cells
