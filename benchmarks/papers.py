"""Time and memory of reading and checking a paper of 30 pages. It needs pdflatex."""

import random
import subprocess
import tempfile
from pathlib import Path
from statistics import median

from tabulate import tabulate
from timing import timed

PAGES = 30
ROUNDS = 5
ALGORITHMS = ("GWO", "PSO", "DE", "WOA", "SCA", "MFO")
SENTENCE = "Each algorithm was run 30 times, and its error on each of the functions is given here. "


def table(numbers: random.Random) -> str:
    """Thirty functions, with one impossible std for the report to show."""
    header = "F" + "".join(rf"&\multicolumn{{2}}{{c}}{{{name}}}" for name in ALGORITHMS)
    lines = [header, "&Mean&Std" * len(ALGORITHMS)]
    for function in range(1, 31):
        means = [10 ** numbers.uniform(-9, 4) for _ in ALGORITHMS]
        stds = [mean * numbers.random() for mean in means]
        if function == 1:
            stds[0] = 100 * means[0]
        cells = (f"{mean:.2E}&{std:.2E}" for mean, std in zip(means, stds, strict=True))
        lines.append("&".join([f"F{function}", *cells]))
    rows = r"\\".join(lines)
    return (
        r"\begin{table}[h]\caption{Mean errors}\tiny\begin{tabular}{l*{12}{r}}\hline "
        rf"{rows}\\\hline\end{{tabular}}\end{{table}}"
    )


def typeset(folder: Path) -> Path:
    """Every second page has a table and half a page of prose, and the others are all prose."""
    numbers = random.Random(0)
    pages = [table(numbers) + SENTENCE * 35 if k % 2 else SENTENCE * 70 for k in range(PAGES)]
    body = r"\clearpage ".join(pages)
    (folder / "paper.tex").write_text(
        r"\documentclass{article}\usepackage[margin=1.5cm]{geometry}"
        rf"\begin{{document}}{body}\end{{document}}"
    )
    command = ["pdflatex", "-interaction=batchmode", "paper.tex"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return folder / "paper.pdf"


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        paper = typeset(Path(name))
        commands = {
            "evobench read paper.pdf": ("read", paper),
            "evobench check paper.pdf -o report.html": ("check", paper, "-o", f"{name}/r.html"),
        }
        rounds = [[timed(*command) for command in commands.values()] for _ in range(ROUNDS)]
    rows = []
    for label, results in zip(commands, zip(*rounds, strict=True), strict=True):
        seconds, peaks, _ = zip(*results, strict=True)
        rows.append([label, f"{median(seconds):.1f}", f"{max(peaks):.0f}"])
    print(tabulate(rows, ["command", "seconds", "peak MB"], "github", disable_numparse=True))


if __name__ == "__main__":
    main()
