"""Tell a sign by its shape, where its font gives it the code of something else.

Publishers' fonts of symbols give a minus the code of 2 or of a control character, and a plus that
of 1, ? or þ. Taken at their word, they turn 4.2E-7 into 4.2E27.
"""

import ctypes
import math
from itertools import groupby
from typing import Any

from pypdfium2 import raw

from evobench.tabular.model import Box
from evobench.tabular.pdf.geometry import upright_rect

# A minus is a flat stroke over the baseline. All in ems.
_MINUS_THICKNESS = 0.16
_MINUS_WIDTH = 0.2
_MINUS_HEIGHTS = (0.12, 0.45)
# Other operators are about as wide as they are high, or wider. No digit is.
_OPERATOR_WIDTH = 0.38
_OPERATOR_SHAPE = 0.82
_WAVES_SHAPE = 1.15
_CAPITAL_HEIGHT = 0.62
# TeX's fonts of mathematics have the point, the comma, the slash and brackets at other codes.
_POINT_HEIGHT = 0.2
_TALL = 0.8
_TALL_SIGNS = {"=": "/", "ð": "(", "Þ": ")", "½": "["}

_PIXELS = 30  # of each side of the square into which a glyph is drawn
_FULL, _EMPTY = 0.8, 0.05  # shares of ink
_STEM, _FOOT, _ARM = 0.45, 0.3, 0.2  # the shares of ink in a stem, a plus's foot and a cross's arm
_LOOKALIKES = "+=±×*<>xX#≈∼~≤≥†‡∗−–—-_"  # these are taken at their word


def sign_of(page: Any, textpage: Any, index: int, turns: int, base: float, size: float) -> str:
    """Return the sign that the character at this index shows, or '' if it shows none."""
    left, right, bottom, top = (ctypes.c_double() for _ in range(4))
    raw.FPDFText_GetCharBox(textpage, index, left, right, bottom, top)
    box = Box(left.value, bottom.value, right.value, top.value)
    rect = upright_rect(box, turns)
    width, height = (rect.right - rect.left) / size, (rect.bottom - rect.top) / size
    raised = (base - (rect.top + rect.bottom) / 2) / size
    character = chr(min(raw.FPDFText_GetUnicode(textpage, index), 0xFFFF))
    if character in ":;" and height > 0 and rect.top > base - _POINT_HEIGHT * size:
        return "." if character == ":" else ","
    if character in _TALL_SIGNS and height > max(_TALL, 2 * width):
        return _TALL_SIGNS[character]
    if height < _MINUS_THICKNESS:
        is_minus = width > _MINUS_WIDTH and _MINUS_HEIGHTS[0] < raised < _MINUS_HEIGHTS[1]
        return "-" if is_minus else ""
    if character in _LOOKALIKES or (character.isascii() and character.islower()):
        return ""
    if width < _OPERATOR_WIDTH or width < _OPERATOR_SHAPE * height:
        return ""
    if character.isascii() and character.isupper() and rect.top < base - _CAPITAL_HEIGHT * size:
        return ""  # it is as tall as a capital
    ink = _ink(page, box, turns)
    is_wide = width > _WAVES_SHAPE * height and not character.isalnum()
    if sign := _by_ink(ink):
        return sign
    return "≈" if is_wide and _has_two_waves(ink) else ""


def _ink(page: Any, box: Box, turns: int) -> list[list[bool]]:
    """Return which pixels the glyph inks, when it is upright and stretched to fill a square."""
    rotation = (turns - raw.FPDFPage_GetRotation(page)) % 4
    unit, corners = 10**6, []
    for x, y in (box[:2], box[2:]):
        column, row = ctypes.c_int(), ctypes.c_int()
        raw.FPDF_PageToDevice(page, 0, 0, unit, unit, rotation, x, y, column, row)
        corners.append((column.value / unit, row.value / unit))
    (left, right), (top, bottom) = map(sorted, zip(*corners, strict=True))
    width, height = _PIXELS / max(right - left, 1e-3), _PIXELS / max(bottom - top, 1e-3)
    bitmap = raw.FPDFBitmap_Create(_PIXELS, _PIXELS, 0)
    try:
        raw.FPDFBitmap_FillRect(bitmap, 0, 0, _PIXELS, _PIXELS, 0xFFFFFFFF)
        area = round(-left * width), round(-top * height), math.ceil(width), math.ceil(height)
        raw.FPDF_RenderPageBitmap(bitmap, page, *area, rotation, 0)
        pixels = ctypes.string_at(raw.FPDFBitmap_GetBuffer(bitmap), 4 * _PIXELS**2)
    finally:
        raw.FPDFBitmap_Destroy(bitmap)
    greys = [sum(pixels[k : k + 3]) for k in range(0, len(pixels), 4)]
    threshold = (min(greys) + max(greys)) / 2
    rows = (greys[start : start + _PIXELS] for start in range(0, len(greys), _PIXELS))
    return [[grey < threshold for grey in row] for row in rows]


def _has_two_waves(ink: list[list[bool]]) -> bool:
    """Say whether each of several lines down the glyph meets ink twice, and it is no < or >."""
    columns = range(_PIXELS // 6, _PIXELS - _PIXELS // 6, 2)
    strokes = (sum(inked for inked, _ in groupby(row[k] for row in ink)) for k in columns)
    outer, side = [*ink[: _PIXELS // 4], *ink[-_PIXELS // 4 :]], _PIXELS // 4
    reaches_left = any(any(row[:side]) for row in outer)
    reaches_right = any(any(row[-side:]) for row in outer)
    is_pointed = not (reaches_left and reaches_right)
    return all(count == 2 for count in strokes) and not is_pointed


def _by_ink(ink: list[list[bool]]) -> str:
    """Return the sign that the ink shows, or '', by its full rows and its empty parts."""
    third, corner = _PIXELS // 3, _PIXELS // 5

    def share(rows: range, columns: range) -> float:
        return (
            sum(ink[row][column] for row in rows for column in columns) / len(rows) / len(columns)
        )

    def has_bar(rows: range) -> bool:
        return any(sum(ink[row]) >= _FULL * _PIXELS for row in rows)

    first, centre, last = range(corner), range(third, 2 * third), range(_PIXELS - corner, _PIXELS)
    axis = range(_PIXELS // 2 - 1, _PIXELS // 2 + 1)
    corners = [share(rows, columns) for rows in (first, last) for columns in (first, last)]
    has_stem = share(range(2, 2 * third), axis) > _STEM
    if has_stem and max(corners[:2]) < _EMPTY and has_bar(range(corner, 2 * third)):
        if max(corners) < _EMPTY and share(last, axis) > _FOOT:
            return "+"
        return "±" if has_bar(last) else ""
    if has_bar(first) and has_bar(last) and share(axis, range(_PIXELS)) < _EMPTY:
        return "="
    edges = [share(first, axis), share(last, axis), share(axis, first), share(axis, last)]
    if min(corners) > _ARM and max(edges) < _EMPTY and share(centre, centre) > _ARM:
        return "×"
    return ""
