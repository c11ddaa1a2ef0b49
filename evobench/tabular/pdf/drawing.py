"""A page's rules and pictures, and the order and the clipping of its text."""

import ctypes
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from pypdfium2 import raw

from evobench.tabular.model import Box
from evobench.tabular.pdf.geometry import Rect, upright_rect

_THICKEST_RULE = 2.5  # points; a filled rectangle that is thicker is a shading
_SHORTEST_PIECE = 2.5
_SLANT = 0.6  # the two ends of a level line may differ by this much
_ACROSS, _ALONG = 0.8, 1.6  # pieces that lie this near to each other are one rule
_WHITE = 245  # a colour whose red, green and blue all reach this is no ink
_MOST_SEGMENTS = 4000  # a path with more is a plot's curve
_MOST_OBJECTS = 60_000  # of a page; what a scatter plot draws beyond them is not looked at
_DEEPEST_FORM = 8

_Matrix = tuple[float, float, float, float, float, float]
_IDENTITY: _Matrix = (1, 0, 0, 1, 0, 0)


@dataclass
class Drawing:
    """What a page draws, in its own coordinates. A text object is known by its address."""

    strokes: list[Box] = field(default_factory=list)  # pieces of rules, level or vertical
    pictures: list[Box] = field(default_factory=list)
    order: dict[int, int] = field(default_factory=dict)
    clips: dict[int, Box] = field(default_factory=dict)

    def rules(self, turns: int) -> tuple[list[Rect], list[Rect]]:
        """Return the level rules and the vertical ones, each joined from its pieces."""
        rects = [upright_rect(box, turns) for box in self.strokes]
        level = [r for r in rects if r.right - r.left >= r.bottom - r.top]
        vertical = [r for r in rects if r.right - r.left < r.bottom - r.top]
        return _joined(level), _mirrored(_joined(_mirrored(vertical)))


def _mirrored(rects: list[Rect]) -> list[Rect]:
    return [Rect(rect.top, rect.left, rect.bottom, rect.right) for rect in rects]


def _joined(pieces: list[Rect]) -> list[Rect]:
    heights: list[list[Rect]] = []
    for piece in sorted(pieces, key=lambda piece: piece.top + piece.bottom):
        y = (piece.top + piece.bottom) / 2
        if not heights or y - heights[-1][0].top > _ACROSS:
            heights.append([])
        heights[-1].append(Rect(piece.left, y, piece.right, y))
    rules: list[Rect] = []
    for height in heights:
        start = len(rules)
        for piece in sorted(height):
            if len(rules) > start and piece.left <= rules[-1].right + _ALONG:
                rules[-1] = rules[-1]._replace(right=max(rules[-1].right, piece.right))
            else:
                rules.append(piece)
    return rules


def drawing_of(page: Any) -> Drawing:
    drawing = Drawing()
    objects = (raw.FPDFPage_GetObject(page, k) for k in range(raw.FPDFPage_CountObjects(page)))
    for count, (item, kind, matrix, clip) in enumerate(_walk(objects, _IDENTITY, None, 0)):
        if kind == raw.FPDF_PAGEOBJ_TEXT:
            address = ctypes.addressof(item.contents)
            drawing.order[address] = count
            if clip := _narrowed(clip, item, matrix):
                drawing.clips[address] = clip
        elif count > _MOST_OBJECTS:
            continue
        elif kind == raw.FPDF_PAGEOBJ_PATH:
            _add_path(drawing, item, matrix)
        elif kind == raw.FPDF_PAGEOBJ_IMAGE:
            box = _bounds(item, matrix)
            if _is_thin(box):
                drawing.strokes.append(box)
            else:
                drawing.pictures.append(box)
    return drawing


def _walk(
    objects: Iterator[Any], matrix: _Matrix, clip: Box | None, depth: int
) -> Iterator[tuple[Any, int, _Matrix, Box | None]]:
    """Yield each object, with its kind, and the matrix and the clip of the forms that hold it."""
    for item in objects:
        kind = raw.FPDFPageObj_GetType(item)
        if kind != raw.FPDF_PAGEOBJ_FORM:
            yield item, kind, matrix, clip
        elif depth < _DEEPEST_FORM:
            count = raw.FPDFFormObj_CountObjects(item)
            inner = (raw.FPDFFormObj_GetObject(item, k) for k in range(count))
            yield from _walk(inner, _within(item, matrix), _narrowed(clip, item, matrix), depth + 1)


def _within(item: Any, outer: _Matrix) -> _Matrix:
    own = raw.FS_MATRIX()
    raw.FPDFPageObj_GetMatrix(item, own)
    a, b, c, d, _, _ = outer
    return (
        own.a * a + own.b * c,
        own.a * b + own.b * d,
        own.c * a + own.d * c,
        own.c * b + own.d * d,
        *_moved(own.e, own.f, outer),
    )


def _moved(x: float, y: float, matrix: _Matrix) -> tuple[float, float]:
    a, b, c, d, e, f = matrix
    return a * x + c * y + e, b * x + d * y + f


def _box_around(points: list[tuple[float, float]]) -> Box:
    xs, ys = zip(*points, strict=True)
    return Box(min(xs), min(ys), max(xs), max(ys))


def _bounds(item: Any, matrix: _Matrix) -> Box:
    left, bottom, right, top = (ctypes.c_float() for _ in range(4))
    raw.FPDFPageObj_GetBounds(item, left, bottom, right, top)
    corners = (left.value, bottom.value), (right.value, top.value)
    return _box_around([_moved(x, y, matrix) for x, y in corners])


def _point(segment: Any, matrix: _Matrix) -> tuple[float, float]:
    x, y = ctypes.c_float(), ctypes.c_float()
    raw.FPDFPathSegment_GetPoint(segment, x, y)
    return _moved(x.value, y.value, matrix)


def _narrowed(clip: Box | None, item: Any, matrix: _Matrix) -> Box | None:
    """Return the part of `clip` that the object's own clipping paths leave."""
    paths = raw.FPDFPageObj_GetClipPath(item)
    if not paths:
        return clip
    for path in range(raw.FPDFClipPath_CountPaths(paths)):
        count = raw.FPDFClipPath_CountPathSegments(paths, path)
        if not 0 < count <= _MOST_SEGMENTS:
            continue
        segments = (raw.FPDFClipPath_GetPathSegment(paths, path, k) for k in range(count))
        own = _box_around([_point(segment, matrix) for segment in segments])
        outer = clip or own
        clip = Box(
            max(own.left, outer.left),
            max(own.bottom, outer.bottom),
            min(own.right, outer.right),
            min(own.top, outer.top),
        )
    return clip


def _is_thin(box: Box) -> bool:
    narrow, long = sorted((box.right - box.left, box.top - box.bottom))
    return narrow <= _THICKEST_RULE and long >= _SHORTEST_PIECE


def _is_inked(colour_of: Any, item: Any) -> bool:
    red, green, blue, alpha = (ctypes.c_uint() for _ in range(4))
    if not colour_of(item, red, green, blue, alpha):
        return True
    return alpha.value > 0 and min(red.value, green.value, blue.value) < _WHITE


def _add_path(drawing: Drawing, item: Any, outer: _Matrix) -> None:
    """Add a path's rules by its segments and not its bounds, as one path can hold a whole grid."""
    fill, stroke = ctypes.c_int(), ctypes.c_int()
    raw.FPDFPath_GetDrawMode(item, fill, stroke)
    is_stroked = bool(stroke.value) and _is_inked(raw.FPDFPageObj_GetStrokeColor, item)
    if not is_stroked and not (fill.value and _is_inked(raw.FPDFPageObj_GetFillColor, item)):
        return
    figures = _straight_figures(item, _within(item, outer))
    if figures is None:
        drawing.pictures.append(_bounds(item, outer))
        return
    for points in figures:
        if _is_thin(box := _box_around(points)):
            drawing.strokes.append(box)
        elif is_stroked:
            sides = [_box_around([start, end]) for start, end in pairwise(points)]
            drawing.strokes += [side for side in sides if _is_thin(side)]


def _straight_figures(item: Any, matrix: _Matrix) -> list[list[tuple[float, float]]] | None:
    """Return the corners of each figure of a path, or None if it has a curve or a long slant."""
    count = raw.FPDFPath_CountSegments(item)
    if count > _MOST_SEGMENTS:
        return None
    figures: list[list[tuple[float, float]]] = []
    for index in range(count):
        segment = raw.FPDFPath_GetPathSegment(item, index)
        kind, (x, y) = raw.FPDFPathSegment_GetType(segment), _point(segment, matrix)
        if kind == raw.FPDF_SEGMENT_BEZIERTO:
            return None
        if kind == raw.FPDF_SEGMENT_MOVETO or not figures:
            figures.append([])
        else:
            narrow, long = sorted((abs(x - figures[-1][-1][0]), abs(y - figures[-1][-1][1])))
            if narrow > _SLANT and long > _THICKEST_RULE:  # a shorter one is a mitred corner
                return None
        figures[-1].append((x, y))
    return figures
