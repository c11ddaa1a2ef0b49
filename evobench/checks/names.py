"""What the name of a test function says of it."""

import re

from evobench.published.labels import Known, closeness

# Functions whose least value is the same in every dimension, and in each of their usual forms.
OPTIMA = {
    **dict.fromkeys(("sphere", "rosenbrock", "rastrigin", "ackley", "griewank", "step"), 0.0),
    **dict.fromkeys(("schwefel-1.2", "schwefel-2.21", "schwefel-2.22", "noisy-quartic"), 0.0),
    **dict.fromkeys(("penalized-1", "penalized-2", "zakharov", "sum-squares", "salomon"), 0.0),
    **dict.fromkeys(("dixon-price", "elliptic", "bent-cigar", "discus", "matyas", "booth"), 0.0),
    "easom": -1.0,
    "goldstein-price": 3.0,
}

_STEMS = re.compile(
    r"sphere|schwefel|rosenbro|step|quartic|rastrig|ackley|griewan|penali|foxhole|kowalik|camel"
    r"|branin|goldstein|hartman|shekel|michalewicz|zakharov|levy|alpine|easom|beale|booth|matyas"
    r"|bohachevsky|schaffer|salomon|weierstrass|cigar|discus|elliptic|dixon|styblinski|shubert"
    r"|powell|trid\b|colville"
)
_ALSO_CALLED = {"offset-sphere": "step", "foxholes": "shekel"}


def optimum_by_name(label: str) -> float | None:
    """Return the optimum of a function such as 'Sphere' or 'F1 (Sphere)'.

    Return None for a name such as 'Shifted Sphere' or 'Ackley 2'.
    """
    name = re.sub(r"^[fF]_?\{?\d+\}?[ :.(-]+|\)$", "", label)
    return next((value for own, value in OPTIMA.items() if closeness(name, Known(own))), None)


def contradicts(label: str, description: str) -> bool:
    """Say whether a label, such as 'F1 Schwefel', names another function than the one described."""
    named = set(_STEMS.findall(label.lower()))
    described = set(_STEMS.findall(f"{description} {_ALSO_CALLED.get(description, '')}".lower()))
    return bool(named and described) and named.isdisjoint(described)
