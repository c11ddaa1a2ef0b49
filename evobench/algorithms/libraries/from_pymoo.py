"""pymoo's algorithms, with their default operators.

Left out are those for dynamic problems, for one variable or for bits, and those that need the
user's preferences. pymoo ignores a parameter that it does not know, so they are listed here.
"""

import inspect
import math
import sys
from contextlib import redirect_stdout, suppress
from copy import deepcopy
from functools import cache, partial
from importlib import import_module
from typing import Annotated, Any, ClassVar, NamedTuple

from pydantic import Field
from pymoo.core.problem import Problem
from pymoo.util.ref_dirs import get_reference_directions

from evobench.algorithms.base import Algorithm, Settings
from evobench.algorithms.libraries.common import (
    Finished,
    Task,
    described,
    refusal_by,
    same_name,
    settings_of,
)
from evobench.engine.arrays import Floats
from evobench.engine.lattice import lattice_size, most_divisions
from evobench.inputs.schema import Flag, Line, Real, Whole


class _Entry(NamedTuple):
    module: str  # below pymoo.algorithms
    title: str
    parameters: str


_ONE, _GENETIC = "soo.nonconvex", "pop_size n_offsprings"
_DE = "pop_size variant CR F"
_PARTITIONS = "n_partitions"  # not pymoo's parameter, but that of the directions that it is given
_ENTRIES = {
    "GA": _Entry(f"{_ONE}.ga", "Genetic algorithm", _GENETIC),
    "NicheGA": _Entry(f"{_ONE}.ga_niching", "Niching GA", "pop_size norm_niche_size"),
    "BRKGA": _Entry(
        f"{_ONE}.brkga", "Biased random-key GA", "n_elites n_offsprings n_mutants bias"
    ),
    "DE": _Entry(f"{_ONE}.de", "Differential evolution", _DE),
    "ES": _Entry(f"{_ONE}.es", "Evolution strategy", f"{_GENETIC} rule phi gamma"),
    "SRES": _Entry(f"{_ONE}.sres", "Stochastic ranking ES", _GENETIC),
    "ISRES": _Entry(f"{_ONE}.isres", "Improved stochastic ranking ES", f"{_GENETIC} gamma alpha"),
    "CMAES": _Entry(f"{_ONE}.cmaes", "CMA-ES", "sigma pop_size restarts"),
    "BIPOPCMAES": _Entry(f"{_ONE}.cmaes", "BIPOP-CMA-ES", "sigma restarts"),
    "G3PCX": _Entry(f"{_ONE}.g3pcx", "G3-PCX", f"{_GENETIC} n_parents family_size"),
    "PSO": _Entry(f"{_ONE}.pso", "Particle swarm", "pop_size w c1 c2 adaptive max_velocity_rate"),
    "EPPSO": _Entry(f"{_ONE}.pso_ep", "PSO with evolving parameters", "pop_size"),
    "NRBO": _Entry(f"{_ONE}.nrbo", "Newton-Raphson-based optimiser", "pop_size deciding_factor"),
    "NelderMead": _Entry(f"{_ONE}.nelder", "Nelder-Mead", ""),
    "PatternSearch": _Entry(f"{_ONE}.pattern", "Pattern search", "init_delta init_rho step_size"),
    "DIRECT": _Entry(f"{_ONE}.direct", "DIRECT", "eps n_max_candidates"),
    "RandomSearch": _Entry(f"{_ONE}.random_search", "Random search", ""),
    "NSGA2": _Entry("moo.nsga2", "NSGA-II", _GENETIC),
    "NSGA3": _Entry("moo.nsga3", "NSGA-III", f"{_PARTITIONS} {_GENETIC}"),
    "UNSGA3": _Entry("moo.unsga3", "U-NSGA-III", f"{_PARTITIONS} {_GENETIC}"),
    "MOEAD": _Entry("moo.moead", "MOEA/D", f"{_PARTITIONS} n_neighbors prob_neighbor_mating"),
    "ParallelMOEAD": _Entry(
        "moo.moead", "MOEA/D by generations", f"{_PARTITIONS} n_neighbors prob_neighbor_mating"
    ),
    "RVEA": _Entry("moo.rvea", "RVEA", f"{_PARTITIONS} pop_size alpha adapt_freq"),
    "CTAEA": _Entry("moo.ctaea", "C-TAEA", _PARTITIONS),
    "SPEA2": _Entry("moo.spea2", "SPEA2", _GENETIC),
    "SMSEMOA": _Entry("moo.sms", "SMS-EMOA", _GENETIC),
    "AGEMOEA": _Entry("moo.age", "AGE-MOEA", _GENETIC),
    "AGEMOEA2": _Entry("moo.age2", "AGE-MOEA-II", _GENETIC),
    "GDE3": _Entry("moo.gde3", "GDE3", _DE),
    "NSDE": _Entry("moo.nsde", "Non-dominated sorting DE", _DE),
    "NSDER": _Entry("moo.nsder", "NSDE with reference directions", f"{_PARTITIONS} {_DE}"),
    "OmniOptimizer": _Entry("moo.omni", "Omni-optimizer", "pop_size delta"),
    "CMOPSO": _Entry("moo.cmopso", "Competitive MOPSO", "pop_size elite_size mutation_rate"),
    "MOPSO_CD": _Entry("moo.mopso_cd", "MOPSO with crowding", "pop_size w c1 c2 archive_size"),
}
_USUAL_DIRECTIONS = 100  # at most, as the others' populations are
_MOST_DIRECTIONS = 100_000

_Count = Annotated[Whole, Field(ge=1)]
_KINDS: dict[type, Any] = {bool: Flag, int: Annotated[Whole, Field(ge=0)], float: Real, str: Line}
_COUNTS = ("pop_size", "n_offsprings", _PARTITIONS)


class _Parameters(Settings):
    name_in_pymoo: ClassVar[str]

    def floats_held(self, dimension: int) -> int:
        return 8 * dimension * self.first_population(dimension)

    def first_population(self, dimension: int) -> int:
        return getattr(self, "pop_size", None) or 0

    def refusal(self, dimension: int, objectives: int, budget: int) -> str:
        return refusal_by("pymoo", lambda: self.made(objectives))

    def made(self, objectives: int) -> Any:
        given = self.model_dump(exclude_none=True)
        if _PARTITIONS in type(self).model_fields:
            given["ref_dirs"] = _directions(objectives, given.pop(_PARTITIONS, None))
        # Its default operators are shared objects, and some keep state from run to run.
        with redirect_stdout(sys.stderr):  # where its advice belongs
            return deepcopy(_class(self.name_in_pymoo)(**given))


def _directions(objectives: int, partitions: int | None) -> Floats:
    """Return Das and Dennis's directions: by default, the most that fit in the usual number."""
    partitions = partitions or max(most_divisions(objectives, _USUAL_DIRECTIONS), 1)
    if lattice_size(objectives, partitions) > _MOST_DIRECTIONS:
        raise ValueError(f"{_PARTITIONS} gives over {_MOST_DIRECTIONS:,} directions")
    return get_reference_directions("das-dennis", objectives, n_partitions=partitions)


@cache
def _class(name: str) -> Any:
    """Return pymoo's class of this name, or None if this version does not have it."""
    with suppress(ImportError, AttributeError):
        return getattr(import_module(f"pymoo.algorithms.{_ENTRIES[name].module}"), name)
    return None


def names() -> list[str]:
    return [name for name in _ENTRIES if _class(name)]


def spelled(word: str) -> str | None:
    name = same_name(word, _ENTRIES)
    return name if name and _class(name) else None


def algorithm(name: str) -> Algorithm:
    entry = _ENTRIES[name]
    fields = {key: _field(name, key) for key in entry.parameters.split()}
    parameters = settings_of(name, fields, _Parameters)
    parameters.name_in_pymoo = name
    several = entry.module.startswith("moo")
    return described(
        "pymoo", name, entry.title, partial(_search, name), parameters, several=several
    )


def _field(name: str, key: str) -> tuple[Any, Any, str]:
    """Return a parameter's type, default and meaning, from the nearest constructor with it."""
    if key == _PARTITIONS:
        meaning = f"of Das and Dennis's directions; none gives up to {_USUAL_DIRECTIONS} of them"
        return _Count | None, None, meaning
    signatures = (inspect.signature(kind.__init__).parameters for kind in _class(name).__mro__)
    default = next((own[key].default for own in signatures if key in own), None)
    if type(default) in _KINDS:
        return _Count if key in _COUNTS else _KINDS[type(default)], default, "as in pymoo"
    return (_Count if key in _COUNTS else Real) | None, None, "none leaves pymoo's own default"


class _Problem(Problem):
    def __init__(self, task: Task) -> None:
        objectives = task.trial.objectives
        super().__init__(n_var=task.lower.size, n_obj=objectives, xl=task.lower, xu=task.upper)
        self._task = task

    def _evaluate(self, points: Floats, out: dict[str, Any], *args: Any, **kwargs: Any) -> None:
        self._task.begin_generation()
        out["F"] = self._task.evaluate(points)


def _search(name: str, task: Task, p: _Parameters) -> Floats | None:
    """With several objectives, return the best set of the last whole generation."""
    budget, objectives = task.trial.budget, task.trial.objectives
    search = p.made(objectives)
    termination = ("n_eval", budget)
    if name in ("RVEA", "NRBO"):  # their schedules follow a number of generations
        search.max_iteration = math.ceil(budget / search.pop_size)
        termination = ("n_gen", search.max_iteration)
    with suppress(Finished):
        search.setup(_Problem(task), termination=termination, seed=task.seed)
        while search.has_next():
            search.next()
    if objectives == 1 or search.opt is None or len(search.opt) == 0:
        return None
    return task.in_the_box(search.opt.get("X"))
