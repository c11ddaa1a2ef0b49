"""What an xlsx file stores: its sheets' values, with their formats, merges and hidden parts.

openpyxl gives merges and hidden rows only by loading a whole workbook, and a formula only in place
of its value. So the file's XML is read here, in one pass.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple
from xml.etree.ElementTree import Element, fromstring, iterparse

from evobench.inputs.errors import InputError

UNCOMPUTED = (
    "a formula has no saved value: the program that wrote the workbook never computed it. Open "
    "the workbook in a spreadsheet program, recalculate it, and save it"
)
_SCRIPTS = {"superscript": "^{{{}}}", "subscript": "_{{{}}}"}
_LAST_COLUMN = 16_384  # XFD


class Style(NamedTuple):
    number_format: str = "General"
    bold: bool = False
    is_date: bool = False


class Stored(NamedTuple):
    value: str | int | float = ""
    style: Style = Style()
    is_uncomputed: bool = False  # it is a formula that nothing has computed


_BLANK = Stored()


@dataclass
class Worksheet:
    """A worksheet, whose rows and columns count from 0."""

    name: str
    is_hidden: bool
    rows: list[list[Stored]] = field(default_factory=list)
    merges: list[tuple[range, range]] = field(default_factory=list)  # their rows and columns
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)


def read_sheets(data: bytes, name: str, *, most_bytes: int, most_cells: int) -> list[Worksheet]:
    """Return all the sheets, or raise an InputError of one line.

    `most_bytes` is the limit on the size of the unpacked file.
    """
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > most_bytes:
                raise InputError(f"{name} unpacks to more than the limit of {most_bytes:,} bytes")
            return _Workbook(archive, name, most_cells).sheets()
    except InputError:
        raise
    except Exception as error:  # the readers of zip and XML raise many kinds
        cause = " ".join(str(error).split())[:100] or type(error).__name__
        raise InputError(f"{name} is damaged, or is no xlsx workbook: {cause}") from None


def column_letters(column: int) -> str:
    """Return a column's letters: 'A' for 0, and 'AA' for 26."""
    higher, letter = divmod(column, 26)
    return (column_letters(higher - 1) if higher else "") + chr(ord("A") + letter)


@lru_cache(maxsize=_LAST_COLUMN)
def _column_of(letters: str) -> int:
    """Return a column's index: 0 for 'A', and 26 for 'AA'."""
    number = 0
    for letter in letters:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


def _is_on(value: str | None) -> bool:
    return value in ("1", "true")


def _is_bold(font: Element | None) -> bool:
    bold = None if font is None else font.find("{*}b")
    return bold is not None and _is_on(bold.get("val", "1"))


def _string(item: Element) -> tuple[str, bool | None]:
    """Return a string's text, and whether it begins in bold: None if it has no font of its own."""
    runs = item.findall("{*}r")
    text = item.findtext("{*}t", "")
    for run in runs:
        raised = run.find("{*}rPr/{*}vertAlign")
        form = "{}" if raised is None else _SCRIPTS.get(raised.get("val", ""), "{}")
        text += form.format(run.findtext("{*}t", ""))
    text = re.sub(r"_x(00[0-9A-F]{2})_", lambda code: chr(int(code[1], 16)), text)
    font = runs[0].find("{*}rPr") if runs else None
    return text, None if font is None else _is_bold(font)


class _Workbook:
    def __init__(self, archive: zipfile.ZipFile, name: str, most_cells: int) -> None:
        self.archive, self.name, self.most_cells, self.cells = archive, name, most_cells, 0
        path = next(path for _, kind, path in self._related("") if kind == "officeDocument")
        self.root = fromstring(archive.read(path))
        related = list(self._related(path))
        self.worksheets = {key: path for key, kind, path in related if kind == "worksheet"}
        parts = {kind: path for _, kind, path in related}
        self.styles = self._styles(parts["styles"]) if "styles" in parts else {}
        self.strings = []
        if "sharedStrings" in parts:
            self.strings = list(map(_string, fromstring(archive.read(parts["sharedStrings"]))))
        # A program that computes nothing asks for this. A spreadsheet program drops it on saving.
        settings = self.root.find("{*}calcPr")
        self.awaits_computing = settings is not None and _is_on(settings.get("fullCalcOnLoad"))

    def _related(self, part: str) -> Iterator[tuple[str, str, str]]:
        """Yield the key, the kind and the path of each part that this one refers to."""
        folder, file = posixpath.split(part)
        for link in fromstring(self.archive.read(posixpath.join(folder, "_rels", f"{file}.rels"))):
            path = posixpath.normpath(posixpath.join(folder, link.attrib["Target"]))
            yield link.attrib["Id"], posixpath.basename(link.attrib["Type"]), path.lstrip("/")

    def _styles(self, path: str) -> dict[str, Style]:
        """Return the styles, by the number with which a cell refers to each."""
        from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format

        root = fromstring(self.archive.read(path))
        formats = dict(BUILTIN_FORMATS)
        for own in root.iterfind("{*}numFmts/{*}numFmt"):
            formats[int(own.attrib["numFmtId"])] = own.get("formatCode", "General")
        bold = {k for k, font in enumerate(root.iterfind("{*}fonts/{*}font")) if _is_bold(font)}
        styles = {}
        for number, style in enumerate(root.iterfind("{*}cellXfs/{*}xf")):
            code = formats.get(int(style.get("numFmtId", 0)), "General")
            is_bold = int(style.get("fontId", 0)) in bold
            styles[str(number)] = Style(code, is_bold, is_date_format(code))
        return styles

    def sheets(self) -> list[Worksheet]:
        sheets = []
        for entry in self.root.iterfind("{*}sheets/{*}sheet"):
            key = next(value for name, value in entry.items() if name.endswith("}id"))
            if key in self.worksheets:  # and not a chart
                sheet = Worksheet(entry.attrib["name"], entry.get("state", "visible") != "visible")
                self._fill(sheet, self.worksheets[key])
                sheets.append(sheet)
        return sheets

    def _count(self, cells: int) -> None:
        self.cells += cells
        if self.cells > self.most_cells:
            raise InputError(f"{self.name} has over the limit of {self.most_cells:,} cells")

    def _fill(self, sheet: Worksheet, path: str) -> None:
        with self.archive.open(path) as file:
            for _, element in iterparse(file):
                tag = element.tag
                if tag.endswith(("}c", "}v")):  # nearly all are these, which their row reads
                    continue
                if tag.endswith("}row"):
                    self._add_row(sheet, element)
                    element.clear()
                elif tag.endswith("}col") and _is_hidden(element, "width"):
                    last = min(int(element.attrib["max"]), _LAST_COLUMN)
                    sheet.hidden_columns.update(range(int(element.attrib["min"]) - 1, last))
                elif tag.endswith("}mergeCell"):
                    corners = re.findall(r"([A-Z]+)(\d+)", element.attrib["ref"])
                    (left, top), (right, bottom) = corners[0], corners[-1]
                    columns = range(_column_of(left), _column_of(right) + 1)
                    sheet.merges.append((range(int(top) - 1, int(bottom)), columns))

    def _add_row(self, sheet: Worksheet, element: Element) -> None:
        skipped = max(int(float(element.get("r", 0))) - 1 - len(sheet.rows), 0)
        self._count(skipped + 1)
        sheet.rows += [[] for _ in range(skipped)]
        if _is_hidden(element, "ht"):
            sheet.hidden_rows.add(len(sheet.rows))
        space = element.tag.removesuffix("row")
        row: list[Stored] = []
        column = -1
        for cell in element.findall(f"{space}c"):
            reference = cell.get("r")
            column = _column_of(reference.rstrip("0123456789")) if reference else column + 1
            if not len(row) <= column < _LAST_COLUMN:
                raise ValueError(f"the cell {reference} is out of place")
            if len(cell):
                row += [_BLANK] * (column - len(row))
                row.append(self._stored(cell, space))
        self._count(len(row))
        sheet.rows.append(row)

    def _stored(self, cell: Element, space: str) -> Stored:
        kind, saved = cell.get("t", "n"), cell.findtext(f"{space}v")
        style = self.styles.get(cell.get("s", "0"), _BLANK.style)
        if kind == "n" and cell.find(f"{space}f") is not None:
            # openpyxl saves nothing for a formula, and XlsxWriter saves 0.
            is_placeholder = not saved or (self.awaits_computing and float(saved) == 0)
            if is_placeholder:
                return Stored("", style, is_uncomputed=True)
        if kind == "inlineStr" and (inline := cell.find(f"{space}is")) is not None:
            text, bold = _string(inline)
        elif not saved:
            return _BLANK
        elif kind == "s":
            text, bold = self.strings[int(saved)]
        elif kind == "b":
            return Stored(str(saved == "1"), style)
        elif kind != "n":
            return Stored(saved, style)
        elif style.is_date:
            return Stored(_date(float(saved)), style)
        else:
            return Stored(int(saved) if saved.lstrip("-").isdigit() else float(saved), style)
        return Stored(text, style if bold is None else style._replace(bold=bold))


def _is_hidden(element: Element, size: str) -> bool:
    return _is_on(element.get("hidden")) or float(element.get(size) or 1) == 0


def _date(days: float) -> str:
    """Return a date as text, so that a number which was turned into a date is not read as one."""
    from openpyxl.utils.datetime import from_excel

    try:
        return str(from_excel(days))
    except (OverflowError, ValueError):
        return "#VALUE!"
