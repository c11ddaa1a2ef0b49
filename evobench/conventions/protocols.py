"""How a competition says that its suite is to be run, and how its functions are numbered."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

CEC_ZERO = 1e-8  # a smaller error counts as 0 in the CEC competitions

_TENTHS = tuple(k / 10 for k in range(1, 11))
_FEWEST_WITH_GAP = 9  # a table of fewer functions may leave one out by choice


@dataclass(frozen=True)
class Numbering:
    """One of the ways in which a competition's functions are numbered. Each is a suite."""

    competition: str
    source: str  # completes "CEC 2017 is read as ..."
    labels: str
    numbers: frozenset[int]
    other: str  # the suite that has the other numbering
    withdrawn: frozenset[int] = frozenset()  # in the code, and in some tables, but no members


@dataclass(frozen=True)
class Scoring:
    """How a competition ranked its entries."""

    year: int
    rule: Literal["mean errors", "best errors", "trials", "digits"]
    problems: int  # its functions, in all their dimensions and settings
    weights: tuple[tuple[int, float], ...] = ()  # of each dimension, if they are weighted
    caveat: str = ""  # what is not confirmed from its report


@dataclass(frozen=True)
class Protocol:
    """The rules for running a suite. The defaults are for a suite that no competition has."""

    runs: int | None = None
    budget_per_dimension: int | None = None
    budgets: Mapping[int, int] = field(default_factory=dict)  # by dimension, if it is no multiple
    zero_below: float = 0.0  # a smaller error counts as 0, and ends the run
    # For a dimension, the shares of the budget at which an entrant records the error.
    checkpoints: Callable[[int], tuple[float, ...]] = lambda dimension: ()
    numbering: Numbering | None = None
    scoring: Scoring | None = None

    def budget(self, dimension: int) -> int | None:
        if self.budget_per_dimension:
            return self.budget_per_dimension * dimension
        return self.budgets.get(dimension)


_CEC_2013 = Protocol(
    runs=51,
    budget_per_dimension=10_000,
    zero_below=CEC_ZERO,
    checkpoints=lambda dimension: (0.01, *_TENTHS),
)
_CEC_2014 = replace(_CEC_2013, checkpoints=lambda dimension: (0.01, 0.02, 0.03, 0.05, *_TENTHS))
_CEC_2020 = Protocol(
    runs=30,
    budgets={5: 50_000, 10: 1_000_000, 15: 3_000_000, 20: 10_000_000},
    zero_below=CEC_ZERO,
    checkpoints=lambda dimension: tuple(dimension ** (k / 5 - 3) for k in range(16)),
    scoring=Scoring(
        2020,
        "best errors",
        38,
        ((5, 0.1), (10, 0.2), (15, 0.3), (20, 0.4)),
        "These are 2021's rules, which were not checked against the report of 2020.",
    ),
)
_CEC_2021 = replace(
    _CEC_2020,
    budgets={10: 200_000, 20: 1_000_000},
    scoring=Scoring(2021, "best errors", 160, ((10, 0.5), (20, 0.5))),
)
_SCORING_2017 = Scoring(2017, "mean errors", 116, ((10, 0.1), (30, 0.2), (50, 0.3), (100, 0.4)))

# The suites of CEC 2021, each with its setting: three digits, for bias, shift and rotation.
SETTINGS_2021 = {"cec2021": "111"} | {f"cec2021-{k:03b}": f"{k:03b}" for k in range(8)}

# By the name of the suite.
PROTOCOLS = {
    "cec2013": _CEC_2013,
    "cec2014": _CEC_2014,
    "cec2017": replace(
        _CEC_2014,
        numbering=Numbering(
            "CEC 2017",
            "numbered in its code",
            "F1 and F3 to F30",
            frozenset({1, *range(3, 31)}),
            other="cec2017-renumbered",
            withdrawn=frozenset({2}),
        ),
        scoring=_SCORING_2017,
    ),
    "cec2017-renumbered": replace(
        _CEC_2014,
        numbering=Numbering(
            "CEC 2017",
            "renumbered in its final report",
            "F1 to F29",
            frozenset(range(1, 30)),
            other="cec2017",
        ),
        scoring=_SCORING_2017,
    ),
    # A run ends at ten correct digits, and there is no budget.
    "cec2019": Protocol(runs=50, zero_below=1e-9, scoring=Scoring(2019, "digits", 10)),
    "cec2020": _CEC_2020,
    "cec2020-revised": _CEC_2020,
    **dict.fromkeys(SETTINGS_2021, _CEC_2021),
    "cec2022": replace(_CEC_2021, scoring=Scoring(2022, "trials", 24)),
}
NUMBERINGS = {suite: own.numbering for suite, own in PROTOCOLS.items() if own.numbering}


def protocol_of(suite: str) -> Protocol:
    return PROTOCOLS.get(suite, Protocol())


def suite_numbered(suite: str, numbers: Iterable[int | None]) -> str:
    """Return the suite whose numbering these functions show, or `suite` if they show none.

    They show the numbering with a gap by having its last number, or by leaving just that gap in a
    long table. They show the one without by filling the gap and having that one's last number.
    """
    if suite not in NUMBERINGS:
        return suite
    found = set(numbers)
    other = NUMBERINGS[suite].other
    gapped, closed = (suite, other) if NUMBERINGS[suite].withdrawn else (other, suite)
    gaps = NUMBERINGS[gapped].withdrawn
    neighbours = {gap + step for gap in gaps for step in (-1, 1)}
    has_gaps = neighbours <= found and not gaps & found and len(found) >= _FEWEST_WITH_GAP
    if max(NUMBERINGS[gapped].numbers) in found or has_gaps:
        return gapped
    return closed if {*gaps, max(NUMBERINGS[closed].numbers)} <= found else suite
