"""The plain text of a cell, without the markup of LaTeX, Markdown, HTML or a terminal.

People paste all of these into any kind of text file, so every format takes them all out.
"""

import html
import re
from collections.abc import Callable

from evobench.inputs.numbers import plain_characters
from evobench.tabular.formats import tex_text
from evobench.tabular.model import Cell, Place

COLOUR = re.compile(r"\x1b\[[\d;]*m")  # a terminal's
# Emphasis is looked for within 200 characters, so that a long line of stray stars stays quick.
_EMPHASIS = re.compile(r"(?<![\w.)])(\*{1,3}|__|`)(?=\S)(.{1,200}?)(?<=\S)\1(?!\w)")
_BOLD = re.compile(
    rf"{tex_text.BOLD}|(?<![\w.)*])(\*\*|__)(?=\*?[^\s*].{{0,200}}\1)"
    r"|(?i:<(?:b|strong)[\s>]|<[^<>]*font-weight: ?(?:bold|[6-9]00))"
)


def plain_text(text: str) -> str:
    """Return the text with plain characters, single spaces, and scripts as ^{...} and _{...}."""
    if "\x1b" in text:
        text = COLOUR.sub("", text)
    if "<" in text or "&" in text:
        text = _without_html(text)
    if re.search(r"\$.*\$|\\[a-zA-Z_]", text):
        text = tex_text.from_latex(text)
    if "*" in text or "`" in text or "__" in text:
        text = _EMPHASIS.sub(r"\2", text)
    if not text.isascii():
        text = re.sub(r"\^([-+]?\d+)", r"^{\1}", plain_characters(text))
    return " ".join(text.split())


def cell_of(written: str, place: Place, plain: Callable[[str], str] = plain_text) -> Cell:
    """Make a cell, which is bold if its first number is. A bold std or mark does not count."""
    bold = _BOLD.search(written)
    is_bold = bold is not None and not re.search(r"\d", plain(written[: bold.start()]))
    return Cell(plain(written), place, is_bold)


def _without_html(text: str) -> str:
    text = re.sub(r"<sub>(.*?)</sub>", r"_{\1}", text)
    text = re.sub(r"<sup>(.*?)</sup>", r"^{\1}", text)
    text = re.sub(r"</?(?:b|i|u|em|strong|span|font|mark)\b[^<>]*>", "", text)
    text = re.sub("<br ?/?>", " ", text)
    return re.sub(r"&#?\w+;", lambda code: html.unescape(code[0]), text)
