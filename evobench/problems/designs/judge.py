"""A printed design's faults, and the other readings under which it would hold."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import permutations

from evobench.problems.designs.design import Variant
from evobench.problems.designs.printed import Fault, faults, has_place, holds
from evobench.problems.suites.engineering import VARIANTS

_NEAR = 1e-3  # a value within this share of a variant's optimum may have been found on it
_NEARER = 10  # if it is also this many times as far from the optimum of the one that was named


@dataclass(frozen=True)
class Judgement:
    faults: list[Fault] = field(default_factory=list)
    hints: list[str] = field(default_factory=list)
    doubt: str = ""  # why it was not tested
    holds_if_cut: bool = False  # if its digits were cut off, and not rounded

    @property
    def is_foreign(self) -> bool:
        """Say whether it looks like the design of another problem, or like no design."""
        kinds = [fault.kind for fault in self.faults]
        return kinds.count("bounds") > 1 and "value" in kinds


def judge(name: str, x: Sequence[str], value: str) -> Judgement:
    """Judge a printed design. Its numbers are in Python's spelling, with their printed digits."""
    variant, hints = VARIANTS[name], []
    if thicknesses := _from_counts(variant.design.name, x):
        x = thicknesses
        hints.append(f"Its whole numbers are read as counts of steps: {' '.join(x)}.")
    found = list(faults(variant, x, value))
    others = {
        other: each
        for other, each in VARIANTS.items()
        if each.design is variant.design and other != name
    }
    source = _source_of(float(value), variant, others)
    if not found:
        if source and holds(others[source], x, value):
            hints.append(f"It holds, but {_belonging(source)}.")
        return Judgement(hints=hints)

    fitting = [other for other, each in others.items() if holds(each, x, value)]
    holds_if_cut = holds(variant, x, value, cut=True)
    if fitting:
        hints.append(f"It fits {' and '.join(fitting)}.")
    elif not holds_if_cut and (order := _other_order([variant, *others.values()], x, value)):
        return Judgement(doubt=f"it holds only if its numbers are, in this order, {order}")
    elif source:
        there = "; ".join(fault.message for fault in faults(others[source], x, value))
        hints.append(f"No variant fits, but {_belonging(source)}. There, {there}.")
    if holds_if_cut:
        hints.append(f"It would hold for {name} if its digits were cut off, and not rounded.")
    return Judgement(found, hints, holds_if_cut=holds_if_cut)


def _from_counts(design: str, x: Sequence[str]) -> list[str]:
    """Return x with counts of steps turned into thicknesses, or [] if it has no such counts.

    Some papers print the vessel's thicknesses as 13 and 7, for so many steps of 0.0625.
    """
    plain = VARIANTS[design]
    counts = {k: Decimal(x[k]) for k, step in enumerate(plain.step) if 0 < step < 1}
    are_whole = all(0 < count < 100 and count % 1 == 0 for count in counts.values())
    if not are_whole or all(count <= plain.bounds[k][1] for k, count in counts.items()):
        return []
    return [
        f"{float(counts[k]) * plain.step[k]:.4f}" if k in counts else text
        for k, text in enumerate(x)
    ]


def _source_of(value: float, variant: Variant, others: dict[str, Variant]) -> str:
    """Return the other variant whose optimum is very near this value, or '' if there is none."""
    distances = {name: abs(value - other.optimum) for name, other in others.items()}
    nearest = min(distances, key=distances.__getitem__, default="")
    limit = min(_NEAR * value, abs(value - variant.optimum) / _NEARER)
    return nearest if nearest and distances[nearest] < limit else ""


def _belonging(name: str) -> str:
    return f"its value belongs to {name}, whose optimum is {VARIANTS[name].optimum:.7g}"


def _other_order(variants: list[Variant], x: Sequence[str], value: str) -> str:
    """Return the variables in an order under which the design holds, or '' if there is none.

    Papers do not agree on what x1 is.
    """
    n = len(x)
    for variant in variants:
        allowed = [[has_place(variant, k, text) for text in x] for k in range(n)]
        for order in permutations(range(n)):
            if all(allowed[k][place] for k, place in enumerate(order)):
                moved = [x[place] for place in order]
                if moved != list(x) and holds(variant, moved, value):
                    return ", ".join(variant.design.variables[order.index(p)][0] for p in range(n))
    return ""
