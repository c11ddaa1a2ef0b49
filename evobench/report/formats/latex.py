"""LaTeX tables to paste into a manuscript. They need the booktabs package, and no other."""

import re
import textwrap
import unicodedata
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from evobench.report.document import Cell, Column, Document, Line, Table
from evobench.report.formats import Destination

_ROOM, _LINES = 135, 54  # characters across a page, and lines down it, in \scriptsize
_STACKED_ROOM, _STACKED_LINES = 170, 72  # 10 algorithms on 30 problems, with room to spare
_MOST_FLOATS = 12  # that LaTeX is left to hold back
_COMMENT_WIDTH = 98
_SPECIAL = {
    **{character: "\\" + character for character in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",  # after \\ or a rule, a bracket or a star would start an option
    "]": "{]}",
    "*": "{*}",
    '"': "''",
    "`": r"\textasciigrave{}",
}
_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta kappa mu nu xi pi rho "
    "sigma tau phi chi psi omega"
)
_SPECIAL |= {
    unicodedata.lookup(f"greek small letter {name}"): f"$\\{name}$" for name in _GREEK.split()
}
_SPECIAL |= {"λ": r"$\lambda$", "Δ": r"$\Delta$", "±": r"$\pm$", "×": r"$\times$", "−": "$-$"}
_SPECIAL |= {"ł": r"\l{}", "Ł": r"\L{}", "ı": r"\i{}", "œ": r"\oe{}", "–": "--", "—": "---"}
_SPECIAL |= {"‘": "`", "’": "'", "“": "``", "”": "''"}
# Combining marks, and the accents that every LaTeX font has for them.
_MARKS = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327"
_ACCENTS = dict(zip(_MARKS, "`'^~=u.\"rHvc", strict=True))

_PREAMBLE = r"""\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{booktabs,graphicx}
\begin{document}"""

_SMALL = r"\scriptsize\setlength{\tabcolsep}{3pt}"

_NEEDS = r"% Needs \usepackage{booktabs}. With \usepackage{graphicx}, large tables shrink to fit."
_SIGNS = {"-": "$-$", "+/=/-": "$+$/$=$/$-$"}

# Scaled to the page where graphicx is loaded, and else centred, even if it overhangs.
_FIT = (
    r"\ifdim\wd0>\linewidth\ifdefined\resizebox\sbox0{\resizebox{\linewidth}{!}{\usebox0}}\fi\fi"
    "\n"
    r"\ifdim\dimexpr\ht0+\dp0\relax>0.85\textheight\ifdefined\resizebox"
    r"\sbox0{\resizebox*{!}{0.85\textheight}{\usebox0}}\fi\fi"
    "\n"
    r"\makebox[\linewidth]{\usebox0}"
)


def escaped(text: str) -> str:
    text = "".join(_SPECIAL.get(character) or _letter(character) for character in text)
    return re.sub(r"(?<!\S)''(?=\w)", "``", text)


def _letter(character: str) -> str:
    if character.isascii() or re.fullmatch("[À-ÏÑ-ÖØ-Ýß-ïñ-öø-ýÿ]", character):
        return character
    parts = unicodedata.normalize("NFD", character)
    if re.fullmatch(f"[A-Za-z][{_MARKS}]", parts):
        return rf"\{_ACCENTS[parts[1]]}{{{parts[0]}}}"
    # pdflatex stops at a character that it has no font for; XeTeX and LuaTeX do not.
    return rf"\ifdefined\Umathchar {character}\else{{[}}U+{ord(character):04X}{{]}}\fi{{}}"


def render(report: Document, destination: Destination, *, shows_notes: bool = False) -> bytes:
    """Return the report as LaTeX. Each table holds only its own notes, to suit a manuscript."""
    parts = [_PREAMBLE if destination.standalone else _NEEDS]
    labels = Counter[str]()
    if len(report.sections) > 1:
        parts += _floats("Scoreboard", "scoreboard", report.scoreboard, labels)
    for section in report.sections:
        tables = [*section.tables, *section.tests]
        parts += _floats(section.title, section.name, tables, labels)
        legends = {note for table in tables for note in table.notes}  # under their own tables
        notes = [
            note for note in [*section.notes, section.conclusion] if note not in {"", *legends}
        ]
        heading = f"Notes on {section.title}"
        if destination.standalone:
            parts.append(rf"\clearpage\section*{{{escaped(heading)}}}")
        if destination.standalone or shows_notes:
            parts.append("\n".join(map(_paragraph, notes)))
        else:
            parts.append(_comments([heading, *notes]))
    if destination.standalone:
        parts.append(r"\end{document}")
    return ("\n\n".join(parts) + "\n").encode()


def _comments(notes: list[str]) -> str:
    lines = [line for note in notes for line in textwrap.wrap(note, _COMMENT_WIDTH)]
    return "\n".join(f"% {line}" for line in lines)


def _floats(title: str, name: str, tables: list[Table], labels: Counter[str]) -> Iterator[str]:
    """Yield the tables as floats. `labels` counts the labels that are taken, and is updated."""
    for table in tables:
        words = re.findall(r"[a-z\d]+", f"{name} {table.title.partition(':')[0]}".lower())
        stem = "-".join(words)
        for number, page in enumerate(_parts(table)):
            labels[stem] += 1
            label = stem if labels[stem] == 1 else f"{stem}:{labels[stem]}"
            caption = ". ".join(filter(None, [title, table.title]))
            if number:
                caption += " (continued)"
            lines = [
                r"\begin{table}[!htbp]",
                rf"\caption{{{escaped(caption)}}}\label{{tab:{label}}}\smallskip",
                _SMALL,
                rf"\sbox0{{{_tabular(page)}}}",
                _FIT,
                *map(_paragraph, table.notes),
                r"\end{table}",
            ]
            if labels.total() % _MOST_FLOATS == 0:
                lines.append(r"\clearpage")
            yield "\n".join(lines)


def _parts(table: Table) -> Iterator[Table]:
    """Yield a wide or a long table in parts, since a float does not break across pages."""
    room, lines = _ROOM, _LINES
    if _is_comparison(table) and len(list(table.panels(_ROOM))) > 1:
        table, room, lines = _stacked(table), _STACKED_ROOM, _STACKED_LINES
    for panel in table.panels(room, _width):
        yield from _pages(panel, lines)


def _paragraph(text: str) -> str:
    return r"{\par\smallskip\raggedright " + escaped(text).replace(", - ", ", $-$ ") + r"\par}"


def _is_comparison(table: Table) -> bool:
    return any(cell.stacked for line in table.lines for cell in line)


def _stacked(table: Table) -> Table:
    """Return the table with each std under its mean, and each heading's mark under its name."""
    blocks = []
    for (line,) in table.blocks:
        upper = [replace(cell, text=cell.stacked[0]) if cell.stacked else cell for cell in line]
        lower = [replace(cell, text=cell.stacked[1]) if cell.stacked else Cell() for cell in line]
        blocks.append([upper, lower] if any(cell.text for cell in lower) else [upper])
    columns = [Column(re.sub(r" (\(\S+\))$", "\n\\1", column.name)) for column in table.columns]
    return replace(table, columns=columns, blocks=blocks)


def _width(text: str) -> int:
    return max(map(len, text.split("\n")))


def _height(blocks: list[list[Line]]) -> int:
    return sum(map(len, blocks)) + sum(len(block) > 1 for block in blocks) // 3


def _pages(table: Table, lines: int) -> Iterator[Table]:
    body = len(table.blocks) - table.foot
    page: list[list[Line]] = []
    for block in table.blocks[:body]:
        for start in range(0, len(block), lines):
            part = block[start : start + lines]
            if page and _height([*page, part]) > lines:
                yield replace(table, blocks=page, foot=0)
                page = []
            page.append(part)
    yield replace(table, blocks=page + table.blocks[body:])


def _heading(name: str) -> str:
    lines = r"\\".join(map(escaped, name.split("\n")))
    return rf"\shortstack{{{lines}}}" if "\n" in name else lines


def _tabular(table: Table) -> str:
    alignment = "".join("r" if table.is_numeric(k) else "l" for k in range(len(table.columns)))
    if _is_comparison(table):
        alignment = "l" + "c" * (len(table.columns) - 1)
    lines = [rf"\begin{{tabular}}{{{alignment}}}", r"\toprule"]
    if table.groups:
        spans = [rf"\multicolumn{{{span}}}{{c}}{{{escaped(name)}}}" for name, span in table.groups]
        rules, start = "", 1
        for name, span in table.groups:
            if name:
                rules += rf"\cmidrule(lr){{{start}-{start + span - 1}}}"
            start += span
        lines += [" & ".join(spans) + r" \\", rules]
    lines += [" & ".join(_heading(column.name) for column in table.columns) + r" \\", r"\midrule"]
    for number, block in enumerate(table.blocks):
        if number == len(table.blocks) - table.foot:
            lines.append(r"\midrule")
        elif number and len(block) > 1:
            lines.append(r"\addlinespace[2pt]")
        lines += [" & ".join(map(_cell, line)) + r" \\" for line in block]
    return "\n".join([*lines, r"\bottomrule", r"\end{tabular}"])


def _comparison_cell(cell: Cell) -> str:
    """Write the cell as papers do, 1.23E+03, since powers of ten would double the table's width."""
    text = re.sub(r"(?<=\d)e(?=[-+]\d)", "E", escaped(cell.text))
    text = re.sub(r"-|[+=]$", r"$\g<0>$", text)
    return rf"\textbf{{\boldmath {text}}}" if cell.bold and text else text


def _font(cell: Cell, *, bold: str, italic: str) -> str:
    """Return which of the two commands sets the cell's type, or '' for plain type."""
    if cell.bold:
        return bold
    return italic if cell.kind == "published" else ""


def _cell(cell: Cell) -> str:
    if cell.stacked:
        return _comparison_cell(cell)
    number = re.fullmatch(r"(-?[\d.,]+)(?:e([-+]?\d+))?(!?)", cell.text)
    if cell.number is not None and number:
        text = number[1].replace(",", "{,}")
        if number[2] and int(number[2]):
            text += rf"{{\times}}10^{{{int(number[2])}}}"
        font = _font(cell, bold="mathbf", italic="mathit")
        return (rf"$\{font}{{{text}}}$" if font else f"${text}$") + number[3]
    text = _SIGNS.get(cell.text) or escaped(cell.text)
    if cell.kind and cell.kind != "published":  # a verdict, with its signed distance
        text = text.replace("(-", "($-$").replace("inf)", r"$\infty$)")
    font = _font(cell, bold="textbf", italic="textit")
    return rf"\{font}{{{text}}}" if font and text else text
