"""One HTML file that needs no network: styles and figures are inside it, and it has no script."""

import base64
from pathlib import Path

from evobench.report import figures
from evobench.report.document import Report, Section
from evobench.report.formats import Destination
from evobench.report.notes import SCOREBOARD_NOTE
from evobench.report.settings import settings_tables
from evobench.report.templates import template_at

_ROOM = 130  # characters across the page; a wider comparison has each std under its mean


def render(report: Report, destination: Destination) -> bytes:
    template = template_at(Path(__file__).with_name("page.html"))
    return template.render(
        report=report, legend=SCOREBOARD_NOTE, images=_images, settings=settings_tables, room=_ROOM
    ).encode()


def _images(section: Section) -> list[tuple[str, str]]:
    return [
        (picture.caption, base64.b64encode(picture.data("png")).decode())
        for picture in figures.pictures(section.study, figures.all_layouts(section.study))
    ]
