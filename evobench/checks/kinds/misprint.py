"""A cell that is no number, such as 3.53E–070, 1.27+01 or 0.97,608.

It stands among results, and no spelling of numbers fits it. What is tested is the file's text,
which may differ from what the page shows, so a misprint is never more than suspect. A character
that the font does not name is no fault of the paper's.
"""

import re

from evobench.checks.findings import Finding, FindingKind, Log
from evobench.checks.paper import ReviewedPaper
from evobench.tabular.spelling import GLYPH

_KIND = FindingKind.MISPRINT


def check(paper: ReviewedPaper, log: Log) -> None:
    for subject in paper.tables:
        if subject.table.records:
            log.tested(_KIND, subject.name)
        for cell in subject.table.misprints:
            if re.search(GLYPH, cell.printed):
                why = "some cells hold a character that the font does not name"
                log.untested(_KIND, subject.name, why)
                continue
            finding = Finding(
                _KIND,
                "the cell is no number",
                (cell,),
                working="It is left out of the other checks.",
                unless="the page shows something other than the file's text",
            )
            log.add([finding])
