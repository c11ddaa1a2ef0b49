"""minionpy's algorithms. They are compiled, and plan their schedules from the budget themselves.

All go through its `Minimizer`, since its class JADE runs L-SHADE. It publishes no list of names or
options, and ignores an option that it does not know, so both are listed here. An algorithm is
offered only the options that were seen to change its search.
"""

from functools import partial
from typing import Annotated, Any, Literal, NamedTuple

import minionpy
import numpy as np
from pydantic import Field

from evobench.algorithms.base import Algorithm, Probability, Settings
from evobench.algorithms.libraries.common import (
    WORST,
    Finished,
    Task,
    described,
    same_name,
    settings_of,
)
from evobench.inputs.schema import Flag, Real, Whole

_Count = Annotated[Whole, Field(ge=1)]
_Population = Annotated[Whole, Field(ge=4, le=10**6)]
_Size = Annotated[Real, Field(ge=0)]
_MUTATIONS = ("best1", "rand1", "current_to_best1", "current_to_pbest1")
_ARCHIVE_MUTATIONS = ("current_to_pbest_A_1", "current_to_pbest_AW_1")
_Mutation: Any = Literal[
    tuple(name + way for name in (*_MUTATIONS, *_ARCHIVE_MUTATIONS) for way in ("bin", "exp"))
]

_OPTIONS: dict[str, Any] = {
    "population_size": _Population,
    "minimum_population_size": _Population,
    "bound_strategy": Literal["random", "reflect", "reflect-random", "clip", "periodic"],
    "mutation_strategy": _Mutation,
    "reduction_strategy": Literal["linear", "exponential", "agsk"],
    "use_local_search": Flag,
    "acceptance_par": Real,
    **dict.fromkeys(
        (
            *("memory_size", "limit", "informant_degree", "subswarm_count"),
            *("regroup_period", "m", "max_linesearch", "N_points_derivative"),
        ),
        _Count,
    ),
    **dict.fromkeys(
        (
            *("crossover_rate", "c", "p_best_fraction", "rotation_probability", "tau1", "tau2"),
            *("neighborhood_fraction", "success_rate", "perturbation_rate"),
        ),
        Probability,
    ),
    **dict.fromkeys(
        (
            *("mutation_rate", "archive_size_ratio", "archive_rate", "freq_init", "inertia_weight"),
            *("cognitive_coefficient", "social_coefficient", "velocity_clamp"),
            *("local_coefficient", "global_coefficient", "rel_initial_step"),
            *("locality_factor", "visit_par", "initial_temp"),
        ),
        _Size,
    ),
}


class _Entry(NamedTuple):
    title: str
    options: str
    restarts: bool = False  # when it has converged, so its test of that must stay on
    local: bool = False  # it needs a starting point


_BOUNDED = "population_size bound_strategy"
_SHRINKING = f"{_BOUNDED} minimum_population_size"
_MEMORY = "memory_size archive_size_ratio"
_CMA = "population_size rel_initial_step"
_LINE_SEARCH = "max_linesearch N_points_derivative"
_ENTRIES = {
    "DE": _Entry(
        "Differential evolution", f"{_BOUNDED} mutation_strategy mutation_rate crossover_rate"
    ),
    "JADE": _Entry(
        "JADE", f"{_SHRINKING} c mutation_strategy archive_size_ratio reduction_strategy"
    ),
    "LSHADE": _Entry("L-SHADE", f"{_SHRINKING} {_MEMORY} mutation_strategy reduction_strategy"),
    "LSHADE_cnEpSin": _Entry(
        "LSHADE-cnEpSin",
        f"{_SHRINKING} memory_size archive_rate p_best_fraction rotation_probability "
        "neighborhood_fraction freq_init",
    ),
    "jSO": _Entry("jSO", f"{_SHRINKING} {_MEMORY}"),
    "j2020": _Entry("j2020", "bound_strategy tau1 tau2"),
    "IMODE": _Entry("IMODE", f"population_size minimum_population_size {_MEMORY}"),
    "AGSK": _Entry("Adaptive gaining-sharing knowledge", _SHRINKING),
    "NLSHADE_RSP": _Entry("NL-SHADE-RSP", f"population_size {_MEMORY}"),
    "NLSHADE_LBC": _Entry("NL-SHADE-LBC", f"population_size {_MEMORY}"),
    "LSRTDE": _Entry("L-SRTDE", "population_size memory_size success_rate"),
    "RDEX": _Entry("RDEx", "population_size memory_size success_rate perturbation_rate"),
    "ARRDE": _Entry("Adaptive restart-refine DE", _BOUNDED, restarts=True),
    "CMAES": _Entry("CMA-ES", _CMA),
    "ACMAES": _Entry("Active CMA-ES", _CMA),
    "RCMAES": _Entry("CMA-ES with restarts", _CMA, restarts=True),
    "BIPOP_aCMAES": _Entry("Active BIPOP-CMA-ES", _CMA, restarts=True),
    "PSO": _Entry(
        "Particle swarm",
        f"{_BOUNDED} inertia_weight cognitive_coefficient social_coefficient velocity_clamp",
    ),
    "SPSO2011": _Entry("Standard PSO 2011", "population_size inertia_weight informant_degree"),
    "DMSPSO": _Entry(
        "Dynamic multi-swarm PSO",
        f"{_BOUNDED} inertia_weight cognitive_coefficient local_coefficient global_coefficient "
        "subswarm_count regroup_period velocity_clamp",
    ),
    "ABC": _Entry("Artificial bee colony", "population_size limit"),
    "NelderMead": _Entry("Nelder-Mead", "bound_strategy locality_factor", local=True),
    "DA": _Entry(
        "Dual annealing",
        "bound_strategy acceptance_par visit_par initial_temp use_local_search",
        local=True,
    ),
    "L_BFGS_B": _Entry("L-BFGS-B", f"m {_LINE_SEARCH}", local=True),
    "L_BFGS": _Entry("L-BFGS", _LINE_SEARCH, local=True),
}
_LARGEST_BUDGET = 2**31 - 1
_LATE_CALLS = 50  # that a search may make after the budget, before it is stopped


class _Options(Settings):
    def floats_held(self, dimension: int) -> int:
        return 8 * dimension * (getattr(self, "population_size", None) or 20 * dimension)

    def first_population(self, dimension: int) -> int:
        return getattr(self, "population_size", None) or 0

    def refusal(self, dimension: int, objectives: int, budget: int) -> str:
        if budget > _LARGEST_BUDGET:
            return f"its budget is at most {_LARGEST_BUDGET:,}"
        return ""


def names() -> list[str]:
    return list(_ENTRIES)


def spelled(word: str) -> str | None:
    return same_name(word, _ENTRIES)


def algorithm(name: str) -> Algorithm:
    entry = _ENTRIES[name]
    meaning = "none leaves minionpy's own default"
    fields = {key: (_OPTIONS[key] | None, None, meaning) for key in entry.options.split()}
    note = "It starts from one random point." if entry.local else ""
    parameters = settings_of(name, fields, _Options)
    return described("minionpy", name, entry.title, partial(_search, name), parameters, note=note)


class _Objective:
    """The task as minionpy calls it, with a list of points.

    Some of its algorithms wrap an exception, and some print it and go on. So what was raised is
    kept, and a search that has spent its budget gets a little time to end by itself.
    """

    def __init__(self, task: Task) -> None:
        self._task, self._late_calls = task, 0
        self.raised: BaseException | None = None

    def __call__(self, points: list[list[float]]) -> list[float]:
        if self.raised is None:
            try:
                self._task.begin_generation()
                matrix = np.reshape(points, (-1, self._task.lower.size))
                return self._task.evaluate(matrix).tolist()
            except BaseException as error:
                self.raised = error
        self._late_calls += 1
        if isinstance(self.raised, Finished) and self._late_calls <= _LATE_CALLS:
            return [WORST] * len(points)
        raise self.raised


def _search(name: str, task: Task, p: Settings) -> None:
    entry, options = _ENTRIES[name], p.model_dump(exclude_none=True)
    if not entry.restarts:
        options["x_tol"] = -1.0  # or it would stop when it has converged, with budget left
    start = np.random.default_rng(task.seed).uniform(task.lower, task.upper)
    objective = _Objective(task)
    minimizer = minionpy.Minimizer(
        objective,
        list(zip(task.lower.tolist(), task.upper.tolist(), strict=True)),
        x0=[start.tolist()] if entry.local else None,
        algo=name,
        maxevals=task.trial.budget,
        seed=task.seed,
        options=options,
    )
    try:
        minimizer.optimize()
    except BaseException:
        if objective.raised is None:
            raise
    if objective.raised is not None and not isinstance(objective.raised, Finished):
        raise objective.raised
