"""Read a text file in whichever encoding an editor or a spreadsheet saved it."""

import codecs
import logging
import re
from pathlib import Path

from evobench.inputs.errors import InputError

# UTF-32's marks begin with UTF-16's, so they come first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_GUESSES = {"cp1252": "Windows-1252", "gbk": "GBK"}
_BINARY = {b"PK\x03\x04": "a workbook or zip", b"\xd0\xcf\x11\xe0": "a workbook", b"%PDF": "a PDF"}


def read_text(path: Path, limit: int) -> str:
    """Return the file's text, with plain newlines and no byte-order mark."""
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if len(data) > limit:
        raise InputError(f"{path} is larger than the limit of {limit:,} bytes")
    return decoded(data, path)


def decoded(data: bytes, path: Path | str) -> str:
    for start, kind in _BINARY.items():
        if data.startswith(start):
            raise InputError(f"{path} is {kind} file, not text; save it as plain text or CSV")
    try:
        encoding = _encoding(data)
        text = data.decode(encoding)
    except UnicodeDecodeError:
        raise InputError(f"{path}: cannot tell its encoding; save it as UTF-8") from None
    text = re.sub("\r+\n?", "\n", text).replace("\ufeff", "").removesuffix("\x1a")
    if encoding in _GUESSES:
        logging.getLogger("evobench").warning(
            "%s is not UTF-8, and is read as %s. If its text looks wrong, save it as UTF-8.",
            path,
            _GUESSES[encoding],
        )
    if "\0" in text:
        raise InputError(f"{path} holds NUL bytes, so it is not text; save it as UTF-8")
    return text


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if data.count(0) > len(data) // 4:
        return "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    if _decodes(data, "utf-8"):
        return "utf-8"
    # In Chinese text the high bytes come in pairs. In Western text they mostly stand alone, and
    # GBK would swallow the letter after each.
    runs = re.findall(rb"[\x80-\xff]+", data)
    western = 2 * sum(len(run) == 1 for run in runs) >= len(runs)
    return "cp1252" if western and not _decodes(data, "gb2312") else "gbk"


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True
