"""Time and memory as the trials, the dimension and the budget grow."""

import json
import tempfile
from pathlib import Path

from tabulate import tabulate
from timing import timed


def main(scratch: Path) -> None:
    def config(name: str, dimension: int, budget: int, trials: int) -> Path:
        problem = {"name": "sphere", "dimension": dimension}
        keys = {"algorithm": "meca", "problem": problem, "budget": budget, "trials": trials}
        path = scratch / f"{name}.yaml"
        path.write_text(json.dumps(keys))
        return path

    timed("run", config("warm", 2, 10, 1), "-o", scratch / "warm")
    rows = {}
    for trials in (10_000, 100_000):
        run = ("run", config("many", 5, 500, trials), "-o", scratch / str(trials))
        rows[f"{trials:,} trials of 500 evaluations: run"] = timed(*run)
        rows[f"{trials:,} trials: resume"] = timed(*run)
        rows[f"{trials:,} trials: report"] = timed("report", scratch / str(trials))
    for dimension, budget in ((1000, 10**5), (1000, 10**7), (30, 10**6), (30, 10**8)):
        run = ("run", config("large", dimension, budget, 1), "-o", tempfile.mkdtemp(dir=scratch))
        rows[f"dimension {dimension:,}, budget {budget:,}"] = timed(*run)
    table = [[name, f"{cost.seconds:.1f}", f"{cost.megabytes:.0f}"] for name, cost in rows.items()]
    print(tabulate(table, ("work", "seconds", "peak MB"), "github", disable_numparse=True))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
