"""What the harness itself costs: around the objective, around users' code, and at start-up."""

import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

import numba
import numpy as np
from tabulate import tabulate
from timing import Cost, timed

from evobench.planning.metrics import Scorer
from evobench.planning.plan import load_plan
from evobench.running.execute import Executor
from evobench.usercode.compiled import checked

ROUNDS = 9
MATRIX = np.random.default_rng(0).random((30, 30))
FIRST_RUN = "algorithms: [de, meca, lshade, sos]\nproblems: meca\nbudget: 10000\ntrials: 2"


def executor(algorithm: Any, problem: Any, budget: int) -> Executor:
    (job,) = load_plan({"algorithm": algorithm, "problem": problem, "budget": budget}).jobs.values()
    return Executor(job)


def cost_of(made: Executor) -> Callable[[], float]:
    def cost() -> float:
        outcome = made.outcome(1)
        return 1e6 * outcome.seconds / outcome.evaluations

    return cost


def clocked(function: Callable[[], object], evaluations: int) -> Callable[[], float]:
    def cost() -> float:
        start = time.perf_counter()
        function()
        return 1e6 * (time.perf_counter() - start) / evaluations

    return cost


def alternating(*costs: Callable[[], float]) -> list[float]:
    """The median of each, after a round that warms them."""
    rounds = [[cost() for cost in costs] for _ in range(ROUNDS + 1)]
    return list(map(median, zip(*rounds[1:], strict=True)))


@numba.njit
def replay(trial: Any, points: Any) -> None:
    while trial.running():
        for i in range(len(points)):
            trial.evaluate(points[i])


@numba.njit
def replay_several(trial: Any, points: Any) -> None:
    values = np.empty(trial.objectives)
    while trial.running():
        for i in range(len(points)):
            trial.evaluate_into(points[i], values)


def objective_share(algorithm: str, problem: str, budget: int) -> list[str]:
    made = executor(algorithm, problem, budget)
    spec = made.job.problem
    points = np.random.default_rng(0).uniform(*spec.box(), (100, spec.dimension))
    loop = replay_several if spec.objectives > 1 else replay
    alone = clocked(lambda: loop(made.new_trial(made.job.protocol, 0).state, points), budget)
    whole, objective = alternating(cost_of(made), alone)
    return [algorithm, f"{problem} {spec.name}", f"{whole:.3f}", f"{objective / whole:.0%}"]


def own_sphere(x: Any) -> float:
    result = 0.0
    for value in x:
        result += value * value
    return result


def own_random_search(trial: Any, rng: np.random.Generator) -> None:
    x, lower, upper = np.empty(trial.dimension), trial.lower, trial.upper
    while trial.running():
        for k in range(x.size):
            x[k] = lower[k] + rng.random() * (upper[k] - lower[k])
        trial.evaluate(x)


def users_code() -> list[list[str]]:
    def own(function: Any) -> dict[str, Any]:
        return {"function": function, "dimension": 30, "bounds": [-100, 100]}

    def first(x: Any) -> float:
        return x[0]

    n, x = 100_000, np.zeros(30)
    ecpm = executor("ecpm-moma", "ecpm-moma/DTLZ7", 50_000)
    front, scorer = np.array(ecpm.outcome(1).front), Scorer(ecpm.job.problem)
    costs = {
        "de, built-in sphere": cost_of(executor("de", "sphere", n)),
        "de, a user's compiled sphere": cost_of(executor("de", own(numba.njit(own_sphere)), n)),
        "de, the Python function x[0]": cost_of(executor("de", own(first), n)),
        "that function, called from Python": clocked(lambda: [first(x) for _ in range(n)], n),
        "built-in random search, sphere": cost_of(executor("random", "sphere", n)),
        "a user's compiled one": cost_of(executor(numba.njit(own_random_search), "sphere", n)),
        "ecpm-moma, DTLZ7": cost_of(ecpm),
        "the metrics of its front": clocked(lambda: scorer(front), 50_000),
    }
    return [
        [name, f"{us:.3f}"] for name, us in zip(costs, alternating(*costs.values()), strict=True)
    ]


def own_rosenbrock(x: Any) -> float:
    result = 0.0
    for k in range(x.size - 1):
        result += 100 * (x[k + 1] - x[k] ** 2) ** 2 + (1 - x[k]) ** 2
    return result


def own_matrix_product(x: Any) -> float:
    result = 0.0
    for i in range(x.size):
        for k in range(x.size):
            result += MATRIX[i, k] * x[i] * x[k]
    return result


@numba.njit
def repeat(function: Any, points: Any) -> float:
    result = 0.0
    for i in range(len(points)):
        result += function(points[i])
    return result


def index_checks(function: Any) -> list[str]:
    points = np.random.default_rng(0).random((2000, len(MATRIX)))
    forms = numba.njit(function), checked(numba.njit(function))
    loops = (clocked(partial(repeat, form, points), len(points)) for form in forms)
    return [function.__name__.removeprefix("own_"), *(f"{us:.3f}" for us in alternating(*loops))]


def commands(scratch: Path) -> list[list[str]]:
    def table(jobs: int, *more: object) -> Cost:
        output = tempfile.mkdtemp(dir=scratch)
        return timed("run", "meca_table1", "-o", output, "-j", jobs, *more, cache=scratch / "cache")

    def first_run(jobs: int) -> Cost:
        folder = Path(tempfile.mkdtemp(dir=scratch))
        (folder / "first.yaml").write_text(FIRST_RUN)
        return timed("run", folder / "first.yaml", "-o", folder, "-j", jobs, cache=folder / "cache")

    rows = {
        "de, meca, lshade and sos on `meca`, first run, two cores": first_run(2),
        "the same on one core": first_run(1),
        "evobench --help": min(timed("--help") for _ in range(5)),
        "Table 1 with 2 trials, first run": table(2, "--trials", 2),
        "Table 1 with 2 trials, warm": min(table(2, "--trials", 2) for _ in range(3)),
    }
    pairs = sorted(((table(1), table(2)) for _ in range(3)), key=lambda p: p[0][0] / p[1][0])
    one, two = pairs[1]
    rows |= {"Table 1, one core": one, f"Table 1, two cores ({one[0] / two[0]:.2f} times)": two}
    return [[name, f"{cost.seconds:.2f}", f"{cost.megabytes:.0f}"] for name, cost in rows.items()]


def show(rows: list[list[str]], *headers: str) -> None:
    print(tabulate(rows, headers, "github", disable_numparse=True), end="\n\n", flush=True)


def main() -> None:
    shares = [
        *(("meca", f"meca/{label}", 300_000) for label in ("F01", "F09", "F14")),
        *(("nea", f"nea/{label}", 20_000) for label in ("f8", "f2")),
        *(("sps-sos", f"sps-sos/{label}", 80_000) for label in ("f10", "f16")),
        *(("ecpm-moma", f"ecpm-moma/{label}", 50_000) for label in ("ZDT1", "DTLZ3")),
    ]
    rows = [objective_share(*case) for case in shares]
    show(rows, "algorithm", "problem", "µs an evaluation", "in the objective")
    show(users_code(), "work", "µs an evaluation")
    rows = [index_checks(function) for function in (own_rosenbrock, own_matrix_product)]
    show(rows, "a user's compiled function", "µs unchecked", "µs checked")
    with tempfile.TemporaryDirectory() as scratch:
        show(commands(Path(scratch)), "command", "seconds", "peak MB")


if __name__ == "__main__":
    main()
