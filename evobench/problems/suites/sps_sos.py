"""The 17 functions of the SPS-SOS paper."""

from typing import Any

from evobench.problems.base import Suite


def _watched(name: str, dimension: int, *targets: float) -> dict[str, Any]:
    """Return a member's keys, with the checkpoints of Table 2 and the targets of Table 4."""
    checkpoints = [4000, 6000, 8000] if dimension == 2 else [40_000, 50_000, 60_000]
    return {"name": name, "dimension": dimension, "checkpoints": checkpoints, "targets": targets}


SPS_SOS = Suite(
    {
        "f1": _watched("matyas", 2, 1e-5, 1e-10, 1e-15),
        "f2": _watched("booth", 2, 1e-1, 1e-3, 1e-5),
        "f3": _watched("schaffer", 2, 1e-1, 1e-3, 1e-5),
        "f4": _watched("bohachevsky-1", 2, 1e-5, 1e-10, 1e-15),
        "f5": _watched("bohachevsky-3", 2, 1e-5, 1e-10, 1e-15),
        "f6": _watched("easom", 2, -0.2, -0.4, -0.6),
        "f7": _watched("zakharov", 10, 1e-5, 1e-10, 1e-15),
        "f8": _watched("michalewicz", 10, -2, -4, -6),
        "f9": _watched("griewank-100", 50, 1e2, 1e-2, 1e-6),
        "f10": _watched("offset-sphere", 50, 1e2, 1e1, 1),
        "f11": _watched("sphere", 50, 1e2, 1e1, 1),
        "f12": _watched("sum-squares", 50, 1e2, 1, 1e-2),
        "f13": _watched("schwefel-1.2", 50, 1e7, 1e6, 1e5),
        "f14": _watched("schwefel-2.22", 50, 1e2, 1, 1e-2),
        "f15": _watched("separable-dixon-price", 50, 1e5, 1e3, 1e1),
        "f16": _watched("rastrigin", 50, 1e3, 1e2, 1e1),
        "f17": _watched("elliptic", 50, 1e7, 1e5, 1e3),
    }
)
