"""The suites. Adding one is a file here and a line in `_REGISTRY`."""

from evobench.problems import FUNCTIONS
from evobench.problems.base import Problem, Suite
from evobench.problems.suites import (
    bbob,
    cec,
    classic23,
    ecpm_moma,
    engineering,
    meca,
    multi,
    nea,
    sps_sos,
)

_REGISTRY: dict[str, Suite] = {
    "meca": meca.MECA,
    "nea": nea.NEA,
    "sps-sos": sps_sos.SPS_SOS,
    "ecpm-moma": ecpm_moma.ECPM_MOMA,
    "bbob": bbob.BBOB,
    "classic23": classic23.CLASSIC23,
    "classic23-matlab": classic23.CLASSIC23_MATLAB,
    "cec2013": cec.CEC2013,
    "cec2014": cec.CEC2014,
    "cec2017": cec.CEC2017,
    "cec2017-renumbered": cec.CEC2017_RENUMBERED,
    "cec2019": cec.CEC2019,
    "cec2020": cec.CEC2020,
    "cec2020-revised": cec.CEC2020_REVISED,
    **cec.CEC2021,
    "cec2022": cec.CEC2022,
    "engineering": engineering.ENGINEERING,
    "zdt": multi.ZDT,
    "dtlz": multi.DTLZ,
    "wfg": multi.WFG,
    "wfg-platemo": multi.WFG_PLATEMO,
    "uf": multi.UF,
}

# For each suite and label, a problem's keys.
SUITES = {name: suite.members for name, suite in _REGISTRY.items()}

# For each suite, why a label that users may expect is no member.
ABSENT = {name: suite.absent for name, suite in _REGISTRY.items()}

# For each suite and dimension, the members that the suite as a whole does not have there.
LEFT_OUT = {name: suite.left_out for name, suite in _REGISTRY.items()}

# Every built-in problem, by name.
PROBLEMS: dict[str, Problem] = {
    **FUNCTIONS,
    **{name: problem for suite in _REGISTRY.values() for name, problem in suite.problems.items()},
}
