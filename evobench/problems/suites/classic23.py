"""The 23 functions of Yao, Liu and Lin, IEEE Transactions on Evolutionary Computation 3(2), 1999.

Most papers since 2014 take them from one MATLAB file, which differs in F6 and F20.
"""

from evobench.problems.base import Suite
from evobench.problems.suites.meca import MECA

_FIXED = (
    *("foxholes", "kowalik", "six-hump-camel", "branin", "goldstein-price"),
    *("hartmann-3", "hartmann-6", "shekel-5", "shekel-7", "shekel-10"),
)

CLASSIC23 = Suite(
    {f"F{number}": MECA.members[f"F{number:02}"] for number in range(1, 14)}
    | {f"F{number}": {"name": name} for number, name in enumerate(_FIXED, 14)}
)

CLASSIC23_MATLAB = Suite(
    CLASSIC23.members
    | {
        # This is the step function without its floor.
        "F6": {"name": "offset-sphere", "bounds": [-100, 100]},
        "F20": {"name": "hartmann-6-matlab"},
    }
)
