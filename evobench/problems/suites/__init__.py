"""The suites. Adding one is a file here and a line in `_REGISTRY`.

A suite's file is imported when it is first needed, so a run on a plain function imports none.
"""

from collections.abc import Callable, Iterator, Mapping
from functools import cache
from importlib import import_module
from typing import TypeVar

from evobench.conventions.protocols import SETTINGS_2021
from evobench.problems import FUNCTIONS, OnDemand
from evobench.problems.base import Problem, Suite

# For each suite, its module and its name there. Related suites may share a dict, by their names.
_REGISTRY = {
    "meca": ("meca", "MECA"),
    "nea": ("nea", "NEA"),
    "sps-sos": ("sps_sos", "SPS_SOS"),
    "ecpm-moma": ("ecpm_moma", "ECPM_MOMA"),
    "bbob": ("bbob", "BBOB"),
    "classic23": ("classic23", "CLASSIC23"),
    "classic23-matlab": ("classic23", "CLASSIC23_MATLAB"),
    "cec2013": ("cec", "CEC2013"),
    "cec2014": ("cec", "CEC2014"),
    "cec2017": ("cec", "CEC2017"),
    "cec2017-renumbered": ("cec", "CEC2017_RENUMBERED"),
    "cec2019": ("cec", "CEC2019"),
    "cec2020": ("cec", "CEC2020"),
    "cec2020-revised": ("cec", "CEC2020_REVISED"),
    **dict.fromkeys(SETTINGS_2021, ("cec", "CEC2021")),
    "cec2022": ("cec", "CEC2022"),
    "engineering": ("engineering", "ENGINEERING"),
    "zdt": ("multi", "ZDT"),
    "dtlz": ("multi", "DTLZ"),
    "wfg": ("multi", "WFG"),
    "wfg-platemo": ("multi", "WFG_PLATEMO"),
    "uf": ("multi", "UF"),
}

_Part = TypeVar("_Part")


@cache
def _suite(name: str) -> Suite:
    module, attribute = _REGISTRY[name]
    found = getattr(import_module(f"{__name__}.{module}"), attribute)
    return found[name] if isinstance(found, dict) else found


@cache
def _problems_of_suites() -> dict[str, Problem]:
    return {name: each for suite in _REGISTRY for name, each in _suite(suite).problems.items()}


class _BySuite(Mapping[str, _Part]):
    """One part of each suite, by the suite's name."""

    def __init__(self, part_of: Callable[[Suite], _Part]) -> None:
        self._part_of = part_of

    def __getitem__(self, name: str) -> _Part:
        return self._part_of(_suite(name))

    def __iter__(self) -> Iterator[str]:
        return iter(_REGISTRY)

    def __len__(self) -> int:
        return len(_REGISTRY)


# For each suite and label, a problem's keys.
SUITES = _BySuite(lambda suite: suite.members)

# For each suite, why a label that users may expect is no member.
ABSENT = _BySuite(lambda suite: suite.absent)

# For each suite and dimension, the members that the suite as a whole does not have there.
LEFT_OUT = _BySuite(lambda suite: suite.left_out)

# Every built-in problem, by name.
PROBLEMS = OnDemand(FUNCTIONS, _problems_of_suites)
