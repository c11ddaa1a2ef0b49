"""The Python API. Its imports wait until a call, so that `import evobench` is instant."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from evobench.inputs.errors import InputError

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd
    from numpy.typing import ArrayLike, NDArray

    from evobench.store.rows import Outcome

_SEED_BITS = 48  # so that a seed survives a spreadsheet's 15 digits


@dataclass(frozen=True)
class Result:
    """The best point and its value; with several objectives, a row for each point of the front.

    If no point was `feasible`, `x` is the one with the least `violation`.
    """

    x: NDArray[np.float64]
    fun: Any
    nfev: int
    seed: int
    feasible: bool = True
    violation: float = 0.0


def minimize(
    f: Callable[[NDArray[np.float64]], Any],
    bounds: Any,
    algorithm: str | Callable[..., Any] = "meca",
    *,
    budget: float = 10_000,
    seed: int | None = None,
    params: Mapping[str, Any] | None = None,
    objectives: int = 1,
    args: tuple[Any, ...] = (),
    constraints: Any = None,
    equality_tolerance: float = 1e-4,
    penalty: float | None = None,
    integrality: ArrayLike | None = None,
    step: ArrayLike | None = None,
) -> Result:
    """Minimise `f(x, *args)` in one trial of at most `budget` calls.

    `bounds` is a (low, high) pair for each coordinate, or a scipy `Bounds`. `algorithm` is a name
    from `evobench list algorithms`, or a `search(trial, rng, **params)`. Without a `seed`, a new
    one is drawn; the result has it. What `f` raises is raised here, with the best so far as
    its `result`.

    `constraints(x)` returns values that are all at most 0 where x is feasible; scipy's constraint
    objects will do too, and their equalities hold within `equality_tolerance`. With
    `constraints="returned"`, `f` returns (value, constraint values).
    Feasibility comes first, unless `penalty` gives a violation's weight.
    `integrality` marks integers, and `step` puts coordinates on any multiples.

    >>> result = minimize(lambda x: (x[0] - 1) ** 2, [(-5, 5)], budget=2000, seed=1)
    >>> result.x.round(3).tolist(), result.nfev
    ([1.0], 2000)
    >>> result = minimize(sum, [(0, 9)] * 2, constraints=lambda x: 11 - x.prod(), step=1, seed=1)
    >>> result.fun, result.feasible
    (7.0, True)
    """
    import secrets

    import numpy as np

    from evobench.planning.config import names_a_function
    from evobench.planning.plan import load_plan
    from evobench.running.dispatch import interruptibly
    from evobench.running.execute import Executor, NoFeasibleValue
    from evobench.usercode.scipy_style import problem_from, steps_from

    if not callable(f):
        raise InputError(f"f must be a function, not {f!r}")
    pairs = np.column_stack([bounds.lb, bounds.ub]) if hasattr(bounds, "lb") else bounds
    pairs = list(pairs) if isinstance(pairs, Iterable) else []
    if not pairs or any(np.ndim(pair) != 1 for pair in pairs):
        raise InputError("bounds must be a (low, high) pair for each coordinate: [(-5, 5)] * n")
    seed = secrets.randbits(_SEED_BITS) if seed is None else seed
    args = tuple(args) if isinstance(args, tuple | list) else (args,)
    # Only a user's own algorithm can leave the box.
    guarded_box = bounds if names_a_function(algorithm) else None
    parts = problem_from(f, args, constraints, equality_tolerance, guarded_box, objectives)
    problem = {
        "function": parts.function,
        "bounds": pairs,
        "dimension": len(pairs),
        "objectives": objectives,
        "constraints": parts.constraints,
        "penalty": penalty,
        "step": steps_from(integrality, step, len(pairs)),
    }
    kind = "function" if names_a_function(algorithm) else "name"
    entry = {kind: algorithm, "params": dict(params or {})}
    plan = load_plan({"algorithm": entry, "problem": problem, "budget": budget, "seed": seed})
    (job,), (cell,) = plan.jobs.values(), plan.manifest.cells
    if cell.budget <= cell.first_population:
        cause = f"the first population of {cell.first_population} takes the whole budget"
        warnings.warn(f"The search never begins: {cause}.", stacklevel=2)

    executor = Executor(job)
    outcome = executor.blank(1)

    def result() -> Result:
        return _result(outcome, objectives, seed, parts.own_violation(outcome.violation))

    try:
        interruptibly(executor, outcome)
    except NoFeasibleValue as cause:
        warnings.warn(f"The result is infeasible, because {cause}.", stacklevel=2)
        return result()
    except BaseException as error:
        if outcome.points:
            with suppress(AttributeError):  # some exceptions take no attributes, or have this one
                error.result = getattr(error, "result", result())  # type: ignore[attr-defined]
                error.add_note("The best point until then is in this exception's `result`.")
        raise
    if outcome.violation:
        least = f"the least violation is {result().violation:.3g}"
        if parts.has_equalities:
            least += f", beyond an equality_tolerance of {equality_tolerance:g}"
        warnings.warn(f"No feasible point was found; {least}.", stacklevel=2)
    return result()


def _result(outcome: Outcome, objectives: int, seed: int, violation: float) -> Result:
    import numpy as np

    x, front = np.array(outcome.points), np.array(outcome.front or [[np.nan] * objectives])
    return Result(
        x=x if objectives > 1 else x[0],
        fun=front if objectives > 1 else outcome.best,
        nfev=outcome.evaluations or 0,
        seed=seed,
        feasible=not violation,
        violation=violation,
    )


def run(
    config: str | PathLike[str] | Mapping[str, Any],
    output: str | PathLike[str] = "results",
    *,
    jobs: int | None = None,
    trials: int | None = None,
    seed: int | None = None,
    scheduler: str | None = None,
    part: str | None = None,
    force: bool = False,
) -> pd.DataFrame:
    """Run what is missing into `output/<name>/`, as `evobench run` does, and return the trials.

    `config` is a path, a bundled config's name, or a mapping with a config's keys. In a mapping,
    `function` may be any callable; it runs in this thread unless `jobs` is above 1 or the
    config has a `timeout`. `part` is "K/N". With `force`, stored trials are computed again.
    """
    from evobench.planning.parts import part_from
    from evobench.planning.plan import load_plan
    from evobench.running.runner import run_plan

    if jobs is not None and jobs < 1:
        raise InputError(f"jobs must be 1 or more, not {jobs}")
    source = config if isinstance(config, Mapping) else Path(config)
    plan = load_plan(source, trials=trials, seed=seed)
    share = None if part is None else part_from(part)
    folder, _ = run_plan(
        plan, Path(output), jobs=jobs, scheduler=scheduler, part=share, force=force
    )
    return load(folder)


def load(folder: str | PathLike[str]) -> pd.DataFrame:
    """The trials of an experiment's folder, or of all below it, with an `experiment` column.

    With one objective, `x` is the best point.
    """
    import pandas as pd

    from evobench.store.reader import find_experiments

    found = find_experiments([Path(folder)])
    frames = [
        each.trials.assign(experiment=each.manifest.name, x=each.best_points) for each in found
    ]
    return pd.concat(frames, ignore_index=True)
