"""A page's characters from PDFium, gathered into pieces: those that touch, in one font and size."""

import ctypes
import math
import re
from dataclasses import dataclass
from typing import Any

from pypdfium2 import raw

from evobench.tabular.model import Box
from evobench.tabular.pdf.drawing import Drawing
from evobench.tabular.pdf.geometry import Rect, Text, upright, upright_rect
from evobench.tabular.pdf.signs import sign_of

TOUCHING = 0.14  # ems; a wider gap parts two words, whether or not the file has a space there
_STEEPEST = 0.1  # radians off a quarter turn; text at another angle is a watermark or a label
_SPACES = {9, 10, 13, 32, 160, *range(0x2000, 0x200C), 0x202F, 0x3000, 0xFEFF}
_BOLD = re.compile(
    r"(?i:bold|black|heavy|demi|semib|medi(?!um)|cmbx|sfbx|cmmib|cmbsy|cmb\d)|[-.+_]BI?\b|\w{4}BI?$"
)
_FILLED_AND_STROKED = 2  # as Word makes bold of a font that has none
_INVISIBLE = 3
_SMALLEST_SIZE = 0.5  # points; smaller type is taken to have no size
_CHARACTER_MIDDLE = 0.35  # ems above the baseline
# UTF-16 gives a character beyond its first plane as two halves.
_FIRST_HALVES = range(0xD800, 0xDC00)
_SECOND_HALVES = range(0xDC00, 0xE000)
_CHARACTERS_PER_OBJECT = 2**18  # so that one number gives the order of objects and of characters

# The same function as PDFium's, but giving the object's address, which is quicker to compare.
_address_at = ctypes.cast(
    raw.FPDFText_GetTextObject, ctypes.CFUNCTYPE(ctypes.c_size_t, raw.FPDF_TEXTPAGE, ctypes.c_int)
)


@dataclass(slots=True)
class _Style:
    """What all characters of one text object share."""

    turns: int
    base: float
    size: float
    font: int
    bold: bool
    order: int
    crop: Rect
    clip: Rect | None


class PageText:
    """A page's characters, which `pieces` holds by the direction of their text."""

    def __init__(self, page: Any, textpage: Any, drawing: Drawing) -> None:
        self.page, self.textpage, self.drawing = page.raw, textpage.raw, drawing
        self.crop = Box(*page.get_bbox())
        self.pieces: dict[int, list[Text]] = {}
        self.cropped: list[str] = []  # the characters that lie outside the page
        self.invisible = 0  # the count of characters that lie unseen over a scan
        self._bold: dict[int, bool] = {}
        self._signs: dict[tuple[int, int, int], str] = {}
        self._gather(textpage.count_chars())

    def _gather(self, count: int) -> None:
        textpage, box = self.textpage, raw.FS_RECTF()
        address, style, piece, space_at = -1, None, None, -2
        for index in range(count):
            code = raw.FPDFText_GetUnicode(textpage, index)
            if code in _SPACES or code in _SECOND_HALVES:
                if code == ord(" "):
                    space_at = index
                continue
            if (own := _address_at(textpage, index)) != address:
                address, style, piece = own, self._style(index, own), None
            if style is None:
                continue
            raw.FPDFText_GetLooseCharBox(textpage, index, box)
            if style.turns == 0:
                left, right = box.left, box.right
            else:
                left, _, right, _ = upright_rect(
                    Box(box.left, box.bottom, box.right, box.top), style.turns
                )
            character = self._character(index, code, style, right - left)
            if not _shows(style.crop, left, right, style):
                self.cropped.append(character)
                continue
            hidden = style.clip is not None and not _shows(style.clip, left, right, style)
            gap = (left - piece.right) / style.size if piece else math.inf
            if piece and -1 < gap < TOUCHING and piece.hidden == hidden:
                # Between digits a space in the file means nothing, but tight prose needs it.
                is_spaced = space_at == index - 1 and gap > TOUCHING / 3 and character.isalpha()
                if is_spaced and piece.text[-1].isalpha():
                    piece.text += " "
                piece.text += character
                piece.right = max(piece.right, right)
            else:
                order = style.order * _CHARACTERS_PER_OBJECT + index
                piece = Text(
                    character, left, right, style.base, style.size, order, style.bold, hidden
                )
                self.pieces.setdefault(style.turns, []).append(piece)

    def _character(self, index: int, code: int, style: _Style, width: float) -> str:
        key = style.font, code, round(10 * width / style.size)
        if key not in self._signs:
            shown = self.page, self.textpage, index, style.turns, style.base, style.size
            may_be_sign = code < 0x100 or 0xE000 <= code < 0x10000
            self._signs[key] = sign_of(*shown) if may_be_sign else ""
        if sign := self._signs[key]:
            return sign
        if code in _FIRST_HALVES:  # a mathematical letter
            low = raw.FPDFText_GetUnicode(self.textpage, index + 1)
            is_pair = low in _SECOND_HALVES
            return chr(0x10000 + (code - 0xD800) * 0x400 + low - 0xDC00) if is_pair else "\ufffd"
        if code == 0xAD or (code in (2, 0xFFFE) and raw.FPDFText_IsHyphen(self.textpage, index)):
            return "-"
        return chr(code) if 0x20 < code < 0x110000 and code != 0xFFFE else "\ufffd"

    def _style(self, index: int, address: int) -> _Style | None:
        """Return the style of a text object, or None if its text is slanted or has no size."""
        matrix, x, y = raw.FS_MATRIX(), ctypes.c_double(), ctypes.c_double()
        raw.FPDFText_GetMatrix(self.textpage, index, matrix)
        quarters = math.atan2(matrix.b, matrix.a) / (math.pi / 2)
        along = math.hypot(matrix.a, matrix.b)
        if not address or not along or abs(quarters - round(quarters)) > _STEEPEST:
            return None
        height = abs(matrix.a * matrix.d - matrix.b * matrix.c) / along
        size = abs(raw.FPDFText_GetFontSize(self.textpage, index)) * height
        if size < _SMALLEST_SIZE:
            return None
        turns = round(quarters) % 4
        raw.FPDFText_GetCharOrigin(self.textpage, index, x, y)
        item = ctypes.cast(address, raw.FPDF_PAGEOBJECT)
        font = raw.FPDFTextObj_GetFont(item)
        font_address = ctypes.addressof(font.contents) if font else 0
        if font_address not in self._bold:
            name = ctypes.create_string_buffer(256)
            raw.FPDFFont_GetBaseFontName(font, name, len(name))
            plain_name = re.sub(r"^[A-Z]{6}\+|\+\w\w$", "", name.value.decode("latin-1"))
            self._bold[font_address] = _BOLD.search(plain_name) is not None
        mode = raw.FPDFTextObj_GetTextRenderMode(item)
        if mode == _INVISIBLE:
            self.invisible += 1
        clip = self.drawing.clips.get(address)
        return _Style(
            turns,
            upright(x.value, y.value, turns)[1],
            size,
            font_address,
            self._bold[font_address] or mode == _FILLED_AND_STROKED,
            self.drawing.order.get(address, 0),
            upright_rect(self.crop, turns),
            _clip_rect(clip, turns) if clip else None,
        )


def _clip_rect(clip: Box, turns: int) -> Rect:
    is_empty = clip.left >= clip.right or clip.bottom >= clip.top
    return Rect(0, 0, 0, 0) if is_empty else upright_rect(clip, turns)


def _shows(window: Rect, left: float, right: float, style: _Style) -> bool:
    """Say whether the middle of a character lies in the window."""
    x, y = (left + right) / 2, style.base - _CHARACTER_MIDDLE * style.size
    return window.left < x < window.right and window.top < y < window.bottom
