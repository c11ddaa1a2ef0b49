"""Pictures of a PDF's tables, upright, with the places of given cells on them."""

import base64
import ctypes
import io
import math
from collections import Counter
from collections.abc import Iterable
from functools import reduce
from pathlib import Path
from typing import Any, NamedTuple

import pypdfium2 as pdfium

from evobench.published.records import PaperTable
from evobench.tabular.model import Box

_SCALE = 2.5  # pixels for each point
_MOST_PIXELS = 2400  # along a page, however large it claims to be
_MARGIN = 10  # points around a table
_HEADER = 48  # points over its first row, where its headings stand if no caption does
_CAPTION_REACH = 150  # points. A caption further off belongs to another part of the table.
_GREYS = 16
_CELLS_SAMPLED = 9


class Rectangle(NamedTuple):
    """A rectangle in pixels, measured from the top left."""

    left: int
    top: int
    right: int
    bottom: int

    def joined(self, other: "Rectangle") -> "Rectangle":
        corners = [*map(min, self[:2], other[:2]), *map(max, self[2:], other[2:])]
        return Rectangle(*corners)


class Picture:
    """The part of one page that one table takes."""

    def __init__(self, page: Any, cells: list[Box], caption: Box | None) -> None:
        scale = min(_SCALE, _MOST_PIXELS / max(page.get_size()))
        turn = (_text_angle(page, cells) - page.get_rotation()) % 360
        bitmap = page.render(scale=scale, rotation=turn, grayscale=True, may_draw_forms=False)
        self._positions = bitmap.get_posconv(page)
        self._origin = (0, 0)
        body = self.rectangle(reduce(Box.joined, cells))
        extent = body._replace(top=body.top - round(_HEADER * scale))
        if caption and _distance(title := self.rectangle(caption), body) <= _CAPTION_REACH * scale:
            extent = (body if title.bottom <= body.top else extent).joined(title)
        margin = round(_MARGIN * scale)
        left, top = max(extent.left - margin, 0), max(extent.top - margin, 0)
        right = max(min(extent.right + margin, bitmap.width), left + 1)
        bottom = max(min(extent.bottom + margin, bitmap.height), top + 1)
        self._origin = (left, top)
        self.width, self.height = right - left, bottom - top
        self.png = _encoded(bitmap.to_pil().crop((left, top, right, bottom)))

    def rectangle(self, box: Box) -> Rectangle:
        """Return where a box of the page lies in the picture."""
        corners = [self._positions.to_bitmap(*at) for at in (box[:2], box[2:])]
        xs = sorted(x - self._origin[0] for x, _ in corners)
        ys = sorted(y - self._origin[1] for _, y in corners)
        return Rectangle(xs[0], ys[0], xs[1], ys[1])


class Pictures:
    """The pictures of one PDF. Each is made once, when it is first asked for."""

    def __init__(self, path: Path) -> None:
        self._document = pdfium.PdfDocument(path)
        self._pages: dict[int, Any] = {}  # a picture needs its page to stay open
        self._made: dict[tuple[str, int], Picture] = {}

    def of(self, table: PaperTable, page: int, marked: Iterable[Box]) -> Picture:
        if (table.name, page) not in self._made:
            rows = [row for panel in table.printed.panels for row in panel.rows]
            places = [cell.place for row in rows for cell in row.cells]
            places += [record.place for record in table.records]
            cells = [place.box for place in places if place.page == page and place.box]
            start = table.printed.place
            if page not in self._pages:
                self._pages[page] = self._document[page - 1]
            caption = start.box if start.page == page else None
            self._made[table.name, page] = Picture(self._pages[page], [*cells, *marked], caption)
        return self._made[table.name, page]

    def close(self) -> None:
        self._document.close()


def _distance(a: Rectangle, b: Rectangle) -> int:
    return max(a.left - b.right, b.left - a.right, a.top - b.bottom, b.top - a.bottom)


def _text_angle(page: Any, cells: list[Box]) -> int:
    """Return the right angle, anticlockwise, at which the text of most cells runs."""
    text, matrix, angles = page.get_textpage(), pdfium.raw.FS_MATRIX(), Counter[int]()
    for box in cells[:: max(len(cells) // _CELLS_SAMPLED, 1)]:
        middle = (box.left + box.right) / 2, (box.bottom + box.top) / 2
        index = text.get_index(*middle, box.right - box.left, box.top - box.bottom)
        if index is not None and pdfium.raw.FPDFText_GetMatrix(text, index, ctypes.byref(matrix)):
            angles[round(math.degrees(math.atan2(matrix.b, matrix.a)) / 90) % 4 * 90] += 1
    return angles.most_common(1)[0][0] if angles else int(page.get_rotation())


def _encoded(image: Any) -> str:
    """Return the image in base 64, as a PNG of few greys, which is a third of the size."""
    step = 255 // (_GREYS - 1)
    indexed = image.convert("L").point(lambda grey: round(grey / step)).convert("P")
    indexed.putpalette([index * step for index in range(_GREYS) for _ in "RGB"])
    data = io.BytesIO()
    indexed.save(data, "png", bits=4, compress_level=4)
    return base64.b64encode(data.getvalue()).decode()
