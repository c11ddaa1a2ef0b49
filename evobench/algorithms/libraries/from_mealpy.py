"""mealpy's algorithms. Their schedules follow a number of epochs, and not the evaluations.

Nothing declares what an epoch costs. So a short pilot on a sphere counts that, and the epochs are
chosen to fit the budget. Where the cost depends on the function the fit is rough, and the report
says if a schedule was cut off or ended early.
"""

import inspect
import json
import logging
import math
from collections.abc import Callable
from functools import cache, lru_cache, partial
from typing import Annotated, Any, ClassVar, NamedTuple

import mealpy
import numpy as np
from pydantic import BeforeValidator, Field

from evobench.algorithms.base import Algorithm, CutShort, Settings
from evobench.algorithms.libraries.common import (
    Finished,
    Task,
    described,
    refusal_by,
    same_name,
    seeded_everywhere,
    settings_of,
)
from evobench.engine.arrays import Floats
from evobench.inputs.schema import Whole, inferred

_PILOT_EPOCHS = 12
_MOST_EPOCHS = 100_000  # that mealpy takes
_PREFIXES = ("Original", "Base", "Dev")  # the classes that a short name may mean, in this order

_Value = Annotated[Any, BeforeValidator(inferred)]  # mealpy checks its type and range


class _Cost(NamedTuple):
    start: int  # the evaluations before the first epoch
    epoch: float  # those of an epoch, on average


class _Parameters(Settings):
    name_in_mealpy: ClassVar[str]

    def floats_held(self, dimension: int) -> int:
        size = getattr(self, "pop_size", None)
        return 8 * dimension * size if isinstance(size, int) else 0

    def first_population(self, dimension: int) -> int:
        size = getattr(self, "pop_size", None)
        return size if isinstance(size, int) else 0

    def refusal(self, dimension: int, objectives: int, budget: int) -> str:
        if not _has_a_search(self.name_in_mealpy):
            return "this version of mealpy has no search in that class, only a first population"
        return refusal_by("mealpy", lambda: self.fitted(dimension, budget))

    def fitted(self, dimension: int, budget: int) -> Any:
        """Return mealpy's optimiser. Unless its epochs are given, they spend the budget."""
        given = self.model_dump(exclude_none=True)
        if "epoch" in given:
            return _made(self.name_in_mealpy, given)
        cost = _pilot(self.name_in_mealpy, json.dumps(given), dimension)
        epochs = math.ceil((budget - cost.start) / max(cost.epoch, 1))
        return _with_epochs(self.name_in_mealpy, given, min(max(epochs, 2), _MOST_EPOCHS))


@cache
def _classes() -> dict[str, Any]:
    return dict(sorted(mealpy.get_all_optimizers(verbose=False).items()))


def _has_a_search(name: str) -> bool:
    """Return whether the class searches at all. In 3.0.3, OriginalGA and DS_GWO do not."""
    return _classes()[name].evolve is not mealpy.Optimizer.evolve


def _takes_its_defaults(name: str) -> bool:
    try:
        _made(name, {})
    except ValueError:
        return False
    return True


def names() -> list[str]:
    return [name for name in _classes() if _has_a_search(name) and _takes_its_defaults(name)]


def spelled(word: str) -> str | None:
    meant = (same_name(prefix + word, _classes()) for prefix in _PREFIXES)
    working = (name for name in meant if name and _has_a_search(name))
    return same_name(word, _classes()) or next(working, None)


def algorithm(name: str) -> Algorithm:
    epochs = Annotated[Whole, Field(ge=1, le=_MOST_EPOCHS)] | None
    fields: dict[str, Any] = {"epoch": (epochs, None, "none fits them to the budget")}
    for key, parameter in inspect.signature(_classes()[name]).parameters.items():
        if key != "epoch" and parameter.default is not parameter.empty:
            fields[key] = (_Value, inferred(parameter.default), "as in mealpy")
    parameters = settings_of(name, fields, _Parameters)
    parameters.name_in_mealpy = name
    return described("mealpy", name, _title(name), _search, parameters)


def _title(name: str) -> str:
    """Take the algorithm's name from its docstring, without the claim that it is the original."""
    first_line = (inspect.getdoc(_classes()[name]) or name).splitlines()[0]
    return first_line.rpartition(":")[2].strip(" .") or name


def _made(name: str, arguments: dict[str, Any]) -> Any:
    """Return mealpy's optimiser. Its log is silenced, since it raises each fault that it logs."""
    level = logging.root.manager.disable
    logging.disable(logging.CRITICAL)
    try:
        return _classes()[name](**arguments)
    finally:
        logging.disable(level)


def _with_epochs(name: str, arguments: dict[str, Any], epochs: int) -> Any:
    """Return mealpy's optimiser for so many epochs.

    Some classes refuse a parameter, such as an age, that so few epochs would never reach. They are
    made with the most epochs, and then given the right number.
    """
    try:
        return _made(name, arguments | {"epoch": epochs})
    except ValueError:
        optimiser = _made(name, arguments | {"epoch": _MOST_EPOCHS})
        optimiser.epoch = epochs
        return optimiser


def _solve(
    optimiser: Any,
    objective: Callable[[Floats], float],
    box: tuple[Floats, Floats],
    seed: int,
    before_epoch: Callable[[int], None],
) -> None:
    evolve = optimiser.evolve

    def watched(epoch: int) -> None:
        before_epoch(epoch)
        evolve(epoch)

    optimiser.evolve = watched
    bounds = mealpy.FloatVar(lb=box[0].tolist(), ub=box[1].tolist())
    problem = {"obj_func": objective, "bounds": bounds, "minmax": "min", "log_to": None}
    optimiser.solve(problem, seed=seed)


@lru_cache(maxsize=256)
def _pilot(name: str, arguments: str, dimension: int) -> _Cost:
    """Run a whole short schedule, since the cost of an epoch may change along it."""
    calls, at_epoch = 0, []

    def sphere(x: Floats) -> float:
        nonlocal calls
        calls += 1
        return float(np.sum((x - 1.0) ** 2))

    optimiser = _with_epochs(name, json.loads(arguments), _PILOT_EPOCHS)
    box = np.full(dimension, -5.0), np.full(dimension, 5.0)
    with seeded_everywhere(0):
        _solve(optimiser, sphere, box, 0, lambda epoch: at_epoch.append(calls))
    return _Cost(at_epoch[0], (calls - at_epoch[0]) / len(at_epoch))


def _search(task: Task, p: _Parameters) -> None:
    trial = task.trial
    optimiser, reached = p.fitted(task.lower.size, trial.budget), 0

    def before_epoch(epoch: int) -> None:
        nonlocal reached
        task.begin_generation()
        reached = epoch

    objective = partial(_value, task)
    try:
        task.begin_generation()
        _solve(optimiser, objective, (task.lower, task.upper), task.seed, before_epoch)
    except Finished:
        if reached:
            left = optimiser.epoch - reached
            raise CutShort(round(left * trial.evaluations / reached)) from None


def _value(task: Task, x: Floats) -> float:
    return float(task.evaluate(np.ravel(x)))
