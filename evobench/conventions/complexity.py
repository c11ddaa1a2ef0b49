"""How the CEC competitions measure the time that an algorithm adds to its evaluations.

T0 times a loop of arithmetic, T1 bare evaluations, and T2 whole runs with as many evaluations.
Entrants print all three, and (T2 - T1)/T0.
"""

from typing import NamedTuple

from evobench.conventions.protocols import SETTINGS_2021

EVALUATIONS = 200_000  # of T1, and of each run of T2
RUNS = 5  # T2 is their mean


class Rule(NamedTuple):
    competition: str
    problem: str  # suite/member
    dimensions: tuple[int, ...]
    source: str  # completes "The rule is ..."
    turns: int = 1_000_000  # of T0's loop
    starts_afresh: bool = False  # turn i starts at 0.55 + i, and not where the last one ended
    remark: str = ""


class Timing(NamedTuple):
    """In seconds."""

    dimension: int
    t0: float
    t1: float
    t2: float

    @property
    def ratio(self) -> float:
        return (self.t2 - self.t1) / self.t0


class Measurement(NamedTuple):
    algorithm: str  # with the parameters that the user gave
    rule: Rule
    timings: list[Timing]
    is_compiled: bool
    is_library: bool
    batches: list[int]  # for each timing, the points that T1 evaluates in a call
    environment: dict[str, str]
    cpu_share: float = 1.0  # the process's CPU time over the time on the clock


_RECALLED = "recalled, and was not checked against the competition's report"
_REPORT = "that of the competition's report"
_WHICH_F18 = "CEC 2017 has two numberings, so its F18 is ambiguous. This is F18 of"
_USUAL = (10, 30, 50)

_2017 = Rule("CEC 2017", "cec2017/F18", _USUAL, _REPORT)
_2020 = Rule("CEC 2020", "cec2020/F1", (5, 10, 15), "that of the entry AGSK's paper")
_2021 = Rule(
    "CEC 2021",
    "cec2021/F1",
    (10, 20),
    "that of the entry APGSK-IMODE's paper",
    remark="CEC 2021 is timed in its setting 111, with bias, shift and rotation.",
)

# By the name of the suite. CEC 2019 has no such measure.
RULES = {
    "cec2013": Rule("CEC 2013", "cec2013/F14", _USUAL, _RECALLED, starts_afresh=True),
    "cec2014": Rule("CEC 2014", "cec2014/F18", _USUAL, _RECALLED, starts_afresh=True),
    "cec2017": _2017._replace(remark=f"{_WHICH_F18} the code, and F17 of the final report."),
    "cec2017-renumbered": _2017._replace(
        problem="cec2017-renumbered/F18",
        remark=f"{_WHICH_F18} the final report, and F19 of the code.",
    ),
    "cec2020": _2020,
    "cec2020-revised": _2020,  # F1 is the same in both versions
    **dict.fromkeys(SETTINGS_2021, _2021),
    "cec2022": Rule("CEC 2022", "cec2022/F1", (10, 20), _REPORT, turns=200_000),
}
