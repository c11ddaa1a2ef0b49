"""What every problem offers: built-in functions, those from files or libraries, and a user's."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Protocol

from evobench.engine.arrays import Floats
from evobench.engine.objective import Objective, read_only
from evobench.inputs.schema import KeyFault

if TYPE_CHECKING:
    from evobench.problems.fronts import Front

Bounds = tuple[float, float]
EVERYWHERE = (-math.inf, math.inf)


@dataclass(frozen=True)
class Request:
    """What a config asks of a problem. None leaves the choice to the problem."""

    name: str
    dimension: int | None = None
    bounds: list[Bounds] | None = None  # one pair for all coordinates, or one for each
    objectives: int | None = None
    position: int | None = None  # how many variables set the position along a WFG front
    maximize: bool = False  # any objective
    shift: str = "none"
    rotate: bool = False
    instance: int = 1
    optimum_at: list[float] | None = None

    @property
    def moved(self) -> bool:
        return self.shift != "none" or self.rotate

    def refuse(self, why: str, *keys: str) -> None:
        """Raise a fault at the first of these keys that the config has set."""
        for key in keys:
            if getattr(self, key) != getattr(Request, key):
                raise KeyFault(key, why)


@dataclass(frozen=True)
class Definition:
    """A problem's answer to a request."""

    dimension: int
    bounds: list[Bounds]
    objectives: int = 1
    optimum: float | None = None
    reference_point: list[float] | None = None
    step: list[float] | None = None  # one for each coordinate, 0 for none
    constrained: bool = False
    zero_below: float = 0.0  # a smaller error counts as 0, and ends the trial
    remark: str = ""  # what a reader of the results must know
    library: str = ""  # the name and version of a package that computes its values


class Setting(Protocol):
    """A problem as an experiment has it, with every default filled in."""

    @property
    def name(self) -> str: ...

    @property
    def dimension(self) -> int: ...

    @property
    def instance(self) -> int: ...

    @property
    def optimum_at(self) -> list[float] | None: ...

    @property
    def objectives(self) -> int: ...

    @property
    def position(self) -> int | None: ...

    def box(self) -> tuple[Floats, Floats]: ...


class Problem(ABC):
    """A problem to optimise. A subclass must write only `define` and `objective`.

    A fault of the config is raised as a KeyFault.
    """

    revision = 1  # raise it when a value changes, so that stored trials run again
    compiled = True  # it runs no Python, so its trials may share a process
    has_instances = False  # without being moved
    has_position = False  # a config may choose its number of position variables

    @property
    def formula(self) -> str:
        """Return the formula that `evobench list` prints."""
        return ""

    @abstractmethod
    def define(self, request: Request) -> Definition:
        """Answer a config's request. This must be quick, and must not need `data`."""

    def data(self, setting: Setting) -> Floats:
        """Return the numbers that its kernels read, or raise an InputError if a file is missing.

        They are loaded where the experiment is planned, and travel with the job.
        """
        return read_only()

    @abstractmethod
    def objective(self, setting: Setting, data: Floats) -> Objective:
        """Return the objective for one trial; see `engine.objective`."""

    def constraints(self, setting: Setting, data: Floats) -> Objective | None:
        return None

    def noise_draws(self, n: int) -> int:
        """Return how many draws from U[0, 1) are added to its value."""
        return 0

    def anchor(self, setting: Setting) -> tuple[Floats, tuple[Any, Any]]:
        """Return where its optimum is, and the corners of the domain in which that holds.

        Moving a problem needs both. One without them refuses `shift` and `rotate` in `define`.
        """
        raise NotImplementedError

    def true_front(self, setting: Setting) -> "Front | None":
        return None

    def front_description(self, setting: Setting) -> str:
        """Say what `true_front` is, in words for the report, or return '' if there is none."""
        return ""

    def measures_convergence(self, setting: Setting) -> bool:
        """Say whether `true_front`, if there is one, can give a point's distance from it."""
        return True


@dataclass(frozen=True)
class Suite:
    """Problems that a paper or a competition uses together."""

    members: dict[str, dict[str, Any]]  # for each label, a problem's keys as a config gives them
    problems: Mapping[str, Problem] = field(default_factory=dict)  # that no other file has, by name
    absent: Mapping[str, str] = field(default_factory=dict)  # why a label is no member
    left_out: Mapping[int, tuple[str, ...]] = field(default_factory=dict)  # members, by dimension
