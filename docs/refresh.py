"""Rewrite the generated parts of the README and the docs. `make reproduce` calls this."""

import subprocess
import sys
from pathlib import Path

from evobench.cli.reports import studies_in
from evobench.report.by_paper import paper_table
from evobench.report.formats.markdown import table_markdown

ROOT = Path(__file__).parent.parent


def splice(page: str, name: str, text: str) -> None:
    """Replace what stands between <!-- name --> and <!-- /name -->."""
    start, end = f"<!-- {name} -->", f"<!-- /{name} -->"
    before, _, rest = (ROOT / page).read_text("utf-8").partition(start)
    (ROOT / page).write_text(f"{before}{start}\n{text}\n{end}{rest.partition(end)[2]}", "utf-8")


if __name__ == "__main__":
    folders = tuple(
        ROOT / "results" / config.stem for config in sorted(ROOT.glob("configs/*.yaml"))
    )
    splice("README.md", "scoreboard", table_markdown(paper_table(studies_in(folders))))
    command = [sys.executable, "-m", "evobench", "list", "algorithms"]
    for name, options in {"overview": [], "parameters": ["--details"]}.items():
        listing = subprocess.check_output([*command, *options], text=True)
        splice("docs/algorithms.md", name, f"```text\n{listing}```")
