"""What the libraries' adapters share: the trial as a library sees it, and their descriptions."""

import random
import re
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from importlib.metadata import version
from typing import Any

import numpy as np
from numpy.random import Generator
from pydantic import Field, create_model

from evobench.algorithms.base import Algorithm, Settings
from evobench.engine.arrays import Floats
from evobench.engine.trial import Trial

# A library is told this in place of inf, on which its sums and differences would give NaN. It is
# above the value of any infeasible point, and can still be squared.
WORST = 1e152
_SEEDS = 2**31  # minionpy takes none beyond

_NOT_THE_AUTHORS = (
    "It is the library's implementation, and not the code of the algorithm's authors."
)


class Finished(BaseException):
    """Ends a library's loop from within its objective. It is no Exception, so none catches it."""


class Task:
    """A trial as a library sees it: only the coordinates that can vary, and only finite values."""

    def __init__(self, trial: Trial, rng: Generator) -> None:
        self.trial, self.seed = trial, int(rng.integers(_SEEDS))
        self._free = trial.lower < trial.upper
        self.lower, self.upper = trial.lower[self._free], trial.upper[self._free]

    def in_the_box(self, points: Any) -> Floats:
        """Return whole points for the library's rows. Some algorithms leave the box."""
        clipped = np.minimum(np.maximum(points, self.lower), self.upper)
        if self.lower.size == self.trial.dimension:
            return clipped
        whole = np.full((*clipped.shape[:-1], self.trial.dimension), self.trial.lower)
        whole[..., self._free] = clipped
        return whole

    def begin_generation(self) -> None:
        if not self.trial.running():
            raise Finished

    def evaluate(self, points: Any) -> Any:
        """Evaluate one point or a matrix of them. Past the budget, it ends the search."""
        values = self.trial.evaluate(self.in_the_box(points))
        if self.trial.refused:
            raise Finished
        return np.where(values == np.inf, WORST, values)


@contextmanager
def quietly() -> Iterator[None]:
    """Silence a library's warnings of overflow and the like, which every trial would print."""
    with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        yield


def refusal_by(library: str, set_up: Callable[[], object]) -> str:
    """Try to set up a library's algorithm. Return the library's objection on one line, or ''."""
    try:
        with quietly():
            set_up()
    except Exception as error:
        return f"{library} cannot run it so: {' '.join(str(error).split()) or repr(error)}"
    return ""


@contextmanager
def seeded_everywhere(seed: int) -> Iterator[None]:
    """Seed what a library may draw from besides the generator that it makes of its seed.

    Some algorithms use the global generators. Others call `default_rng()` without a seed, perhaps
    only to break a tie, and so would repeat on one problem and not on the next.
    """
    python, numpy, usual = random.getstate(), np.random.get_state(), np.random.default_rng
    seeds, thread = np.random.SeedSequence(seed), threading.get_ident()

    def default_rng(seed: Any = None) -> Generator:
        is_ours = seed is None and threading.get_ident() == thread
        return usual(seeds.spawn(1)[0] if is_ours else seed)

    random.seed(seed)
    np.random.seed(seed)
    np.random.default_rng = default_rng
    try:
        yield
    finally:
        np.random.default_rng = usual
        random.setstate(python)
        np.random.set_state(numpy)


def same_name(word: str, names: Iterable[str]) -> str | None:
    """Return the name that `word` is; or else the one that it spells in another case or spacing."""

    def bare(text: str) -> str:
        return re.sub(r"[-_ ]", "", text.casefold())

    known = list(names)
    alike = [word] if word in known else [name for name in known if bare(name) == bare(word)]
    return alike[0] if len(alike) == 1 else None


def settings_of(name: str, fields: dict[str, tuple[Any, Any, str]], base: type[Settings]) -> Any:
    """Make the class of an algorithm's parameters from each one's type, default and meaning."""
    declared: dict[str, Any] = {
        key: (kind, Field(default, description=meaning))
        for key, (kind, default, meaning) in fields.items()
    }
    with warnings.catch_warnings(action="ignore"):  # a name may be one of pydantic's own
        return create_model(name, __base__=base, **declared)


def described(
    library: str,
    name: str,
    title: str,
    search: Callable[[Task, Any], Any],
    parameters: type[Settings],
    *,
    several: bool = False,
    note: str = "",
) -> Algorithm:
    return Algorithm(
        title,
        partial(_run, search),
        parameters,
        "library",
        f"{name} in {library} {version(library)}" + (f": {title}" if title != name else ""),
        multi_objective=several,
        library=library,
        note=f"{_NOT_THE_AUTHORS} {note}".strip(),
    )


def _run(search: Callable[[Task, Any], Any], trial: Trial, rng: Generator, p: Settings) -> Any:
    task = Task(trial, rng)
    if task.lower.size == 0:  # the box is one point, which no library takes
        trial.evaluate(trial.lower)
        return None
    with quietly(), seeded_everywhere(task.seed):
        return search(task, p)
