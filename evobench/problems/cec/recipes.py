"""What each CEC function is made of, as the organisers' code computes it.

That is not always what their reports say: 2017's F6 and 2022's F3 are an unrotated Schaffer F7, and
2017's F8 and 2022's F4 are plain Rastrigin.

- 2013: the organisers' code; see `year2013.py`.
- 2014: Liang, Qu and Suganthan, technical report 201311, Zhengzhou University, 2013.
- 2017: Awad, Ali, Suganthan, Liang and Qu, technical report, Nanyang Technological Univ., 2016.
- 2019, 2020 and 2021: the organisers' code. The reports of 2020 and 2021 were not read.
- 2022: Kumar, Price, Mohamed, Hadi and Suganthan, technical report, 2021.
"""

from typing import NamedTuple


class Simple(NamedTuple):
    """One basic function of M (x - o)."""

    basic: str
    rotated: bool = True


class Hybrid(NamedTuple):
    """Basic functions, each with its share of the shuffled coordinates of M (x - o)."""

    shares: dict[str, float]
    rest: int = -1  # the group that takes what the others leave, when their shares are rounded up


class Component(NamedTuple):
    """One term of a composition, with its own o, M and shuffle."""

    function: Simple | Hybrid
    factor: float = 1.0  # lambda
    sigma: float = 1.0
    bias: float = 0.0


Recipe = Simple | Hybrid | list[Component]


def _hybrid(**shares: float) -> Hybrid:
    return Hybrid(shares)


def _composition(
    functions: list[str | Simple | Hybrid],
    factors: list[float],
    sigmas: list[float],
    biases: list[float] | None = None,
) -> list[Component]:
    """Return a composition's components. The biases are 0, 100, 200, ... unless given."""
    made = [Simple(function) if isinstance(function, str) else function for function in functions]
    biases = biases or [100.0 * c for c in range(len(made))]
    return [Component(*fields) for fields in zip(made, factors, sigmas, biases, strict=True)]


_SPHERE = Simple("sphere", rotated=False)
_GRIEROSEN = Simple("grierosen", rotated=False)

_2013: dict[int, Recipe] = {
    1: _SPHERE,
    2: Simple("elliptic"),
    3: Simple("cigar"),
    4: Simple("discus"),
    5: Simple("powers", rotated=False),
    6: Simple("rosenbrock"),
    7: Simple("schaffer7"),
    8: Simple("ackley"),
    9: Simple("weierstrass"),
    10: Simple("griewank"),
    11: Simple("rastrigin", rotated=False),
    12: Simple("rastrigin"),
    13: Simple("stepped rastrigin"),
    14: Simple("schwefel", rotated=False),
    15: Simple("schwefel"),
    16: Simple("katsuura"),
    17: Simple("lunacek", rotated=False),
    18: Simple("lunacek"),
    19: _GRIEROSEN,
    20: Simple("schaffer6"),
    21: _composition(
        ["rosenbrock", "powers", "cigar", "discus", _SPHERE],
        [1, 1e-6, 1e-26, 1e-6, 0.1],
        [10, 20, 30, 40, 50],
    ),
    22: _composition([Simple("schwefel", rotated=False)] * 3, [1, 1, 1], [20, 20, 20]),
    23: _composition(["schwefel"] * 3, [1, 1, 1], [20, 20, 20]),
    24: _composition(["schwefel", "rastrigin", "weierstrass"], [0.25, 1, 2.5], [20, 20, 20]),
    25: _composition(["schwefel", "rastrigin", "weierstrass"], [0.25, 1, 2.5], [10, 30, 50]),
    26: _composition(
        ["schwefel", "rastrigin", "elliptic", "weierstrass", "griewank"],
        [0.25, 1, 1e-7, 2.5, 10],
        [10, 10, 10, 10, 10],
    ),
    27: _composition(
        ["griewank", "rastrigin", "schwefel", "weierstrass", _SPHERE],
        [100, 10, 2.5, 25, 0.1],
        [10, 10, 10, 20, 20],
    ),
    28: _composition(
        [_GRIEROSEN, "schaffer7", "schwefel", "schaffer6", _SPHERE],
        [2.5, 0.0025, 2.5, 0.0005, 0.1],
        [10, 20, 30, 40, 50],
    ),
}

_HYBRIDS_2014 = {
    17: _hybrid(schwefel=0.3, rastrigin=0.3, elliptic=0.4),
    18: _hybrid(cigar=0.3, hgbat=0.3, rastrigin=0.4),
    19: _hybrid(griewank=0.2, weierstrass=0.2, rosenbrock=0.3, schaffer6=0.3),
    20: _hybrid(hgbat=0.2, discus=0.2, grierosen=0.3, rastrigin=0.3),
    21: _hybrid(schaffer6=0.1, hgbat=0.2, rosenbrock=0.2, schwefel=0.2, elliptic=0.3),
    22: _hybrid(katsuura=0.1, happycat=0.2, grierosen=0.2, schwefel=0.2, ackley=0.3),
}

_2014: dict[int, Recipe] = {
    1: Simple("elliptic"),
    2: Simple("cigar"),
    3: Simple("discus"),
    4: Simple("rosenbrock"),
    5: Simple("ackley"),
    6: Simple("weierstrass"),
    7: Simple("griewank"),
    8: Simple("rastrigin", rotated=False),
    9: Simple("rastrigin"),
    10: Simple("schwefel", rotated=False),
    11: Simple("schwefel"),
    12: Simple("katsuura"),
    13: Simple("happycat"),
    14: Simple("hgbat"),
    15: Simple("grierosen"),
    16: Simple("schaffer6"),
    **_HYBRIDS_2014,
    23: _composition(
        ["rosenbrock", "elliptic", "cigar", "discus", Simple("elliptic", rotated=False)],
        [1, 1e-6, 1e-26, 1e-6, 1e-6],
        [10, 20, 30, 40, 50],
    ),
    24: _composition(
        [Simple("schwefel", rotated=False), "rastrigin", "hgbat"], [1, 1, 1], [20, 20, 20]
    ),
    25: _composition(["schwefel", "rastrigin", "elliptic"], [0.25, 1, 1e-7], [10, 30, 50]),
    26: _composition(
        ["schwefel", "happycat", "elliptic", "weierstrass", "griewank"],
        [0.25, 1, 1e-7, 2.5, 10],
        [10, 10, 10, 10, 10],
    ),
    27: _composition(
        ["hgbat", "rastrigin", "schwefel", "weierstrass", "elliptic"],
        [10, 10, 2.5, 25, 1e-6],
        [10, 10, 10, 20, 20],
    ),
    28: _composition(
        ["grierosen", "happycat", "schwefel", "schaffer6", "elliptic"],
        [2.5, 10, 2.5, 0.0005, 1e-6],
        [10, 20, 30, 40, 50],
    ),
    29: _composition(
        [_HYBRIDS_2014[17], _HYBRIDS_2014[18], _HYBRIDS_2014[19]], [1, 1, 1], [10, 30, 50]
    ),
    30: _composition(
        [_HYBRIDS_2014[20], _HYBRIDS_2014[21], _HYBRIDS_2014[22]], [1, 1, 1], [10, 30, 50]
    ),
}

_HYBRIDS_2017 = {
    11: _hybrid(zakharov=0.2, rosenbrock=0.4, rastrigin=0.4),
    12: _hybrid(elliptic=0.3, schwefel=0.3, cigar=0.4),
    13: _hybrid(cigar=0.3, rosenbrock=0.3, lunacek=0.4),
    14: _hybrid(elliptic=0.2, ackley=0.2, schaffer7=0.2, rastrigin=0.4),
    15: _hybrid(cigar=0.2, hgbat=0.2, rastrigin=0.3, rosenbrock=0.3),
    16: _hybrid(schaffer6=0.2, hgbat=0.2, rosenbrock=0.3, schwefel=0.3),
    17: _hybrid(katsuura=0.1, ackley=0.2, grierosen=0.2, schwefel=0.2, rastrigin=0.3),
    18: _hybrid(elliptic=0.2, ackley=0.2, rastrigin=0.2, hgbat=0.2, discus=0.2),
    19: _hybrid(cigar=0.2, rastrigin=0.2, grierosen=0.2, weierstrass=0.2, schaffer6=0.2),
    20: _hybrid(hgbat=0.1, katsuura=0.1, ackley=0.2, rastrigin=0.2, schwefel=0.2, schaffer7=0.2),
}

_2017: dict[int, Recipe] = {
    1: Simple("cigar"),
    2: Simple("powers"),
    3: Simple("zakharov"),
    4: Simple("rosenbrock"),
    5: Simple("rastrigin"),
    6: Simple("schaffer7", rotated=False),
    7: Simple("lunacek"),
    8: Simple("rastrigin"),
    9: Simple("levy2017"),
    10: Simple("schwefel"),
    **_HYBRIDS_2017,
    21: _composition(["rosenbrock", "elliptic", "rastrigin"], [1, 1e-6, 1], [10, 20, 30]),
    22: _composition(["rastrigin", "griewank", "schwefel"], [1, 10, 1], [10, 20, 30]),
    23: _composition(
        ["rosenbrock", "ackley", "schwefel", "rastrigin"], [1, 10, 1, 1], [10, 20, 30, 40]
    ),
    24: _composition(
        ["ackley", "elliptic", "griewank", "rastrigin"], [10, 1e-6, 10, 1], [10, 20, 30, 40]
    ),
    25: _composition(
        ["rastrigin", "happycat", "ackley", "discus", "rosenbrock"],
        [10, 1, 10, 1e-6, 1],
        [10, 20, 30, 40, 50],
    ),
    26: _composition(
        ["schaffer6", "schwefel", "griewank", "rosenbrock", "rastrigin"],
        [0.0005, 1, 10, 1, 10],
        [10, 20, 20, 30, 40],
    ),
    27: _composition(
        ["hgbat", "rastrigin", "schwefel", "cigar", "elliptic", "schaffer6"],
        [10, 10, 2.5, 1e-26, 1e-6, 0.0005],
        [10, 20, 30, 40, 50, 60],
    ),
    28: _composition(
        ["ackley", "griewank", "discus", "rosenbrock", "happycat", "schaffer6"],
        [10, 10, 1e-6, 1, 1, 0.0005],
        [10, 20, 30, 40, 50, 60],
    ),
    29: _composition(
        [_HYBRIDS_2017[15], _HYBRIDS_2017[16], _HYBRIDS_2017[17]], [1, 1, 1], [10, 30, 50]
    ),
    30: _composition(
        [_HYBRIDS_2017[15], _HYBRIDS_2017[18], _HYBRIDS_2017[19]], [1, 1, 1], [10, 30, 50]
    ),
}

# F1 to F3 have no data, and are in `digits.py`.
_2019: dict[int, Recipe] = {
    4: Simple("rastrigin"),
    5: Simple("griewank"),
    6: Simple("weierstrass"),
    7: Simple("schwefel"),
    8: Simple("schaffer6"),
    9: Simple("happycat"),
    10: Simple("ackley"),
}

# The organisers' present code of 2020, and that of 2021.
_2020: dict[int, Recipe] = {
    1: Simple("cigar"),
    2: Simple("schwefel"),
    3: Simple("lunacek"),
    4: Simple("grierosen"),
    5: _HYBRIDS_2014[17]._replace(rest=0),
    6: _HYBRIDS_2017[16]._replace(rest=0),
    7: _HYBRIDS_2014[21]._replace(rest=0),
    8: _2017[22],
    9: _2017[24],
    10: _2017[25],
}

# The code that the entrants of 2020 ran. Its F4 is not shifted either.
ENTRANTS_2020: dict[int, Recipe] = {
    **_2020,
    4: _GRIEROSEN,
    6: _HYBRIDS_2017[16],
}

_2022: dict[int, Recipe] = {
    1: Simple("zakharov"),
    2: Simple("rosenbrock"),
    3: Simple("schaffer7", rotated=False),
    4: Simple("rastrigin"),
    5: Simple("levy2022"),
    6: _hybrid(cigar=0.4, hgbat=0.4, rastrigin=0.2),
    7: _hybrid(hgbat=0.1, katsuura=0.2, ackley=0.2, rastrigin=0.2, schwefel=0.1, schaffer7=0.2),
    8: _hybrid(katsuura=0.3, happycat=0.2, grierosen=0.2, schwefel=0.1, ackley=0.2),
    9: _composition(
        ["rosenbrock", "elliptic", "cigar", "discus", Simple("elliptic", rotated=False)],
        [1, 1e-6, 1e-26, 1e-6, 1e-6],
        [10, 20, 30, 40, 50],
        [0, 200, 300, 100, 400],
    ),
    10: _composition(
        [Simple("schwefel", rotated=False), "rastrigin", "hgbat"],
        [1, 1, 1],
        [20, 10, 10],
        [0, 200, 100],
    ),
    11: _composition(
        ["schaffer6", "schwefel", "griewank", "rosenbrock", "rastrigin"],
        [0.0005, 1, 10, 1, 10],
        [20, 20, 30, 30, 20],
        [0, 200, 300, 400, 200],
    ),
    12: _composition(
        ["hgbat", "rastrigin", "schwefel", "cigar", "elliptic", "schaffer6"],
        [10, 10, 2.5, 1e-26, 1e-6, 0.0005],
        [10, 20, 30, 40, 50, 60],
        [0, 300, 500, 100, 400, 200],
    ),
}

RECIPES = {
    2013: _2013,
    2014: _2014,
    2017: _2017,
    2019: _2019,
    2020: _2020,
    2021: _2020,
    2022: _2022,
}
DIMENSIONS = {
    2013: (2, 5, *range(10, 101, 10)),
    2014: (10, 20, 30, 50, 100),
    2017: (10, 30, 50, 100),
    2019: (10,),
    2020: (5, 10, 15, 20),
    2021: (10, 20),
    2022: (10, 20),
}
_OPTIMA_2020 = (100, 1100, 700, 1900, 1700, 1600, 2100, 2200, 2400, 2500)
_OPTIMA_2022 = (300, 400, 600, 800, 900, 1800, 2000, 2200, 2300, 2400, 2600, 2700)


def optimum(year: int, number: int) -> float:
    if year == 2013:  # -1400 to 1400, without 0
        return 100.0 * (number - 15 if number < 15 else number - 14)
    if year == 2019:
        return 1.0
    if year in (2020, 2021):
        return float(_OPTIMA_2020[number - 1])
    if year == 2022:
        return float(_OPTIMA_2022[number - 1])
    return 100.0 * number


def components(recipe: Recipe) -> list[Component]:
    """Return any function as a composition. A simple or a hybrid one has one component."""
    return recipe if isinstance(recipe, list) else [Component(recipe)]


def describe(recipe: Recipe) -> str:
    if isinstance(recipe, Simple):
        return recipe.basic if recipe.rotated else f"unrotated {recipe.basic}"
    if isinstance(recipe, Hybrid):
        return f"hybrid ({', '.join(recipe.shares)})"
    return f"composition of {', '.join(describe(component.function) for component in recipe)}"
