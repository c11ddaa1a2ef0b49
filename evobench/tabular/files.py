"""Open a file of any format. Its contents say what it is, so standard input can be any of them."""

import re
import sys
from pathlib import Path

from evobench.inputs import limits
from evobench.inputs.errors import InputError
from evobench.inputs.text import decoded
from evobench.tabular.formats import delimited, hypertext, latex, markdown, pasted, workbook
from evobench.tabular.model import Source
from evobench.tabular.vocabulary import Vocabulary

STANDARD_INPUT = Path("-")
_WEB_PAGES = (".html", ".htm")
_MARKDOWN = (".md", ".markdown")
_BINARY = (".pdf", ".xlsx", ".xlsm")
ENDINGS = (".csv", ".tsv", ".txt", ".dat", *_MARKDOWN, ".tex", *_WEB_PAGES, *_BINARY)
UNREADABLE = {
    **dict.fromkeys((".xls", ".ods"), "save it as .xlsx or CSV"),
    **dict.fromkeys((".doc", ".docx", ".odt"), "save it as PDF, or paste the table into a file"),
    **dict.fromkeys((".png", ".jpg", ".jpeg", ".tif", ".tiff"), "a picture must be typed or OCRed"),
}
_PDF_HEADER_BYTES = 1024  # viewers accept other bytes before a PDF's header, up to here


def is_table(path: Path) -> bool:
    """Say whether the file's name is that of a table or a paper, readable or not."""
    return path == STANDARD_INPUT or path.suffix.lower() in (*ENDINGS, *UNREADABLE)


def name_of(path: Path) -> str:
    return "standard input" if path == STANDARD_INPUT else str(path)


def read_source(
    path: Path,
    *,
    pages: tuple[int, ...] = (),
    sheets: tuple[str, ...] = (),
    vocabulary: Vocabulary,
) -> Source:
    """Return the file's grids and prose, or raise an InputError of one line.

    `pages` chooses among a PDF's pages, and `sheets` among a workbook's sheets. Only text that has
    lost its columns needs the `vocabulary`.
    """
    name, ending, data = name_of(path), path.suffix.lower(), _bytes(path)
    is_pdf = b"%PDF-" in data[:_PDF_HEADER_BYTES]
    is_workbook = data.startswith(b"PK\x03\x04")
    if ending in UNREADABLE and not is_pdf:
        raise InputError(f"{name} cannot be read as a table; {UNREADABLE[ending]}")
    if pages and not is_pdf:
        raise InputError(f"{name} has no pages to choose from: it is not a PDF")
    if sheets and not is_workbook:
        raise InputError(f"{name} has no sheets to choose from: it is not a workbook")
    limit = limits.PDF_BYTES if is_pdf else limits.TABLE_BYTES
    if len(data) > limit:
        raise InputError(f"{name} is larger than the limit of {limit:,} bytes")
    if is_pdf:
        from evobench.tabular import pdf

        return pdf.read(data, name, pages, vocabulary)
    if is_workbook:
        return workbook.read(data, name, sheets)
    if ending in _BINARY:
        kind = path.suffix[1:]
        raise InputError(f"{name} is damaged or encrypted: it does not begin as {kind} files do")
    return _read_text(decoded(data, name), name, ending, vocabulary)


def _bytes(path: Path) -> bytes:
    """Read the file's bytes, up to one more than the largest limit."""
    if path == STANDARD_INPUT:
        return sys.stdin.buffer.read(limits.PDF_BYTES + 1)
    try:
        with path.open("rb") as file:
            return file.read(limits.PDF_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None


def _read_text(text: str, name: str, ending: str, vocabulary: Vocabulary) -> Source:
    """Read a text file. It may mix HTML, barred and pasted tables, as converted PDFs do."""
    if text.count("\n") >= limits.TABLE_LINES:
        raise InputError(f"{name} is longer than the limit of {limits.TABLE_LINES:,} lines")
    tagged = Source()
    if ending != ".tex":
        tagged, text = hypertext.take_tables(text, name)
    if ending in _WEB_PAGES or re.match(r"(?i)\s*<(?:!doctype )?html", text):
        tagged.prose = hypertext.prose(text)
        return tagged
    lines = text.split("\n")
    if max(map(len, lines)) > limits.TABLE_LINE_LENGTH:
        raise InputError(f"{name} has a line of over {limits.TABLE_LINE_LENGTH:,} characters")
    is_markdown = ending in _MARKDOWN and re.search(r"^[ \t]*\|", text, re.M)
    if ending == ".tex" or (latex.is_latex(text) and not (is_markdown or tagged.grids)):
        return latex.read(text, name)
    barred, rest = markdown.take_tables(lines)
    if not (barred or tagged.grids) and (separator := delimited.separator_of(lines)):
        source = delimited.read(lines, separator, name)
        if separator == "\t" and source.grids and delimited.has_lost_spans(source.grids[0]):
            source.grids = pasted.realigned(source.grids[0], vocabulary)
        return source
    source = pasted.read(rest, vocabulary)
    source.grids = sorted([*tagged.grids, *barred, *source.grids], key=lambda grid: grid.place.line)
    source.remarks = [*tagged.remarks, *source.remarks]
    return source
