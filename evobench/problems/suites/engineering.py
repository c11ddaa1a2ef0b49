"""The usual design problems. One name covers several in print, so each variant has its own.

A result below a stated optimum is reported as a fault, so the optima are rounded down. Those of
the beam and the spring are numerical, and lie within one unit of their tenth digit. The others
follow from the limits that are active there, and are lowered by what float arithmetic may gain.
"""

import math

from evobench.problems.base import Suite
from evobench.problems.designs import formulas as f
from evobench.problems.designs.design import Design, Variant

_LOWERED = 1 - 1e-13

_BEAM = Design(
    "welded-beam",
    f.welded_beam,
    f.welded_beam_value,
    f.welded_beam_limits,
    (("h",), ("l",), ("t",), ("b",)),
    ("shear stress", "bending stress", "h at most b", "deflection", "buckling", "thinnest weld"),
)
_VESSEL = Design(
    "pressure-vessel",
    f.pressure_vessel,
    f.pressure_vessel_value,
    f.pressure_vessel_limits,
    (("Ts", "s"), ("Th", "h"), ("R",), ("L",)),
    ("shell thickness", "head thickness", "volume"),
)
_SPRING = Design(
    "spring",
    f.spring,
    f.spring_value,
    f.spring_limits,
    (("d", "w", "dw"), ("D", "dm"), ("N", "P", "Nc")),
    ("deflection", "shear stress", "surge frequency", "outer diameter"),
)
_REDUCER = Design(
    "speed-reducer",
    f.speed_reducer,
    f.speed_reducer_value,
    f.speed_reducer_limits,
    (("b",), ("m",), ("z", "p"), ("l1",), ("l2",), ("d1",), ("d2",)),
    (
        *("bending of the teeth", "surface stress", "deflection of shaft 1"),
        *("deflection of shaft 2", "stress in shaft 1", "stress in shaft 2", "pinion diameter"),
        *("narrowest face", "widest face", "length of shaft 1", "length of shaft 2"),
    ),
)
_TRUSS = Design(
    "three-bar-truss",
    f.three_bar_truss,
    f.three_bar_truss_value,
    f.three_bar_truss_limits,
    (("A1",), ("A2",)),
    ("first stress", "second stress", "third stress"),
)
_CANTILEVER = Design(
    "cantilever",
    f.cantilever,
    f.cantilever_value,
    f.cantilever_limits,
    (("x1",), ("x2",), ("x3",), ("x4",), ("x5",)),
    ("deflection",),
)
_GEARS = Design(
    "gear-train",
    f.gear_train,
    f.gear_train_value,
    None,
    (("x1", "nA", "Ta"), ("x2", "nB", "Tb"), ("x3", "nC", "Td"), ("x4", "nD", "Tf")),
    (),
)


def _buckling(c: float) -> tuple[float, float]:
    """Return the stiffness and the taper in the buckling load, stiffness (1 - taper t) t b^3.

    In print, that load is 4.013 E sqrt(t^2 b^6/c)/196 (1 - (t/28) sqrt(30/48)).
    """
    return 4.013 * 30e6 / math.sqrt(c) / 196, math.sqrt(30 / 48) / 28


def _beam(k: float, m: float, buckling: tuple[float, float], optimum: float, whose: str) -> Variant:
    bounds = ((0.1, 2), (0.1, 10), (0.1, 10), (0.1, 2))
    return Variant(_BEAM, bounds, optimum, (k, m, *buckling), difference=whose)


def _vessel(longest: float, plates: tuple[float, float] | None = None) -> Variant:
    """Return a vessel's variant. `plates` are the optimum's thicknesses, if those have steps.

    The shell's limit and the volume are active; without steps, so are the head's and the length.
    """
    if plates:
        radius = plates[0] / 0.0193
        best = (*plates, radius, 1296000 / (math.pi * radius**2) - 4 * radius / 3)
    else:
        radius = 40.0
        for _ in range(40):  # each pass gains about a digit
            radius = math.sqrt(1296000 / (math.pi * (longest + 4 * radius / 3)))
        best = (0.0193 * radius, 0.00954 * radius, radius, longest)
    thickness = "Ts and Th in steps of 0.0625" if plates else "any Ts and Th"
    return Variant(
        _VESSEL,
        ((0.0625, 6.1875), (0.0625, 6.1875), (10, 200), (10, longest)),
        _VESSEL.formula.py_func(best, ())[0] * _LOWERED,
        step=(0.0625, 0.0625, 0, 0) if plates else (),
        difference=f"{thickness}, L up to {longest}",
    )


def _reducer(shortest: float, constants: tuple[float, float], difference: str) -> Variant:
    """Return a variant of the speed reducer.

    At the optimum the gears are the smallest allowed, and each shaft is just strong enough.
    """
    d1 = (math.sqrt((745 * 7.3 / (0.7 * 17)) ** 2 + constants[1]) / 110) ** (1 / 3)
    d2 = l2 = 0.0
    for _ in range(20):  # each pass gains about three digits
        l2 = max(shortest, 1.1 * d2 + 1.9)
        d2 = (math.sqrt((745 * l2 / (0.7 * 17)) ** 2 + 157.5e6) / 85) ** (1 / 3)
    value = _REDUCER.formula.py_func((3.5, 0.7, 17, 7.3, l2, d1, d2), constants)[0]
    bounds = ((2.6, 3.6), (0.7, 0.8), (17, 28), (7.3, 8.3), (shortest, 8.3), (2.9, 3.9), (5, 5.5))
    return Variant(_REDUCER, bounds, value * _LOWERED, constants, (0, 0, 1, 0, 0, 0, 0), difference)


def _cantilever(weight: float, second: float, difference: str) -> Variant:
    """Return a variant of the cantilever.

    By Lagrange's rule, each optimal x_i is in proportion to the fourth root of its coefficient.
    """
    optimum = weight * sum(c**0.25 for c in (61, second, 19, 7, 1)) ** (4 / 3) * _LOWERED
    return Variant(_CANTILEVER, ((0.01, 100),) * 5, optimum, (weight, second), (), difference)


VARIANTS = {
    "welded-beam": _beam(2, 12, _buckling(36), 1.7248523085, "Coello's"),
    "welded-beam-deb": _beam(1, 12, (64746.022, 0.0282346), 2.3809564855, "Ragsdell's and Deb's"),
    "welded-beam-quarter": _beam(2, 4, _buckling(36), 1.6952471645, "l^2/4 in J"),
    "welded-beam-cec2020": _beam(2, 4, _buckling(30), 1.6702177255, "RC19 of CEC 2020"),
    "pressure-vessel": _vessel(200, (0.8125, 0.4375)),
    "pressure-vessel-continuous": _vessel(200),
    "pressure-vessel-240": _vessel(240, (0.75, 0.375)),
    "pressure-vessel-continuous-240": _vessel(240),
    "spring": Variant(_SPRING, ((0.05, 2), (0.25, 1.3), (2, 15)), 0.012665232785),
    "speed-reducer": _reducer(7.3, (7.4777, 16.9e6), "l2 from 7.3"),
    "speed-reducer-7.8": _reducer(7.8, (7.4777, 16.9e6), "l2 from 7.8"),
    "speed-reducer-cec2020": _reducer(7.3, (7.477, 16.91e6), "RC15 of CEC 2020"),
    "three-bar-truss": Variant(
        _TRUSS, ((0, 1), (0, 1)), 100 * (math.sqrt(2) + math.sqrt(1.5)) * _LOWERED
    ),
    "cantilever": _cantilever(0.0624, 37, "0.0624 sum x_i"),
    "cantilever-misprint": _cantilever(0.06224, 27, "0.06224 for 0.0624, and 27 for 37"),
    "gear-train": Variant(
        _GEARS, ((12, 60),) * 4, _GEARS.formula.py_func((43, 16, 19, 49), ())[0], step=(1,) * 4
    ),
}

ENGINEERING = Suite({name: {"name": name} for name in VARIANTS}, VARIANTS)
