"""A printed design that does not give its value, breaks a limit, or beats the optimum.

A printed design stands for a small box, and interval arithmetic proves each fault of every point in
it (`problems/designs/printed.py`). One name covers several variants in print, so a design is blamed
only if it holds in none. Variants differ in their limits and bounds, and evobench may not know the
paper's. They share the formula of the value, which the table's other rows confirm. So only a wrong
value is impossible.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import permutations

from evobench.checks.figures import is_most, lenient, unpadded
from evobench.checks.findings import Finding, FindingKind, Log
from evobench.checks.fit import results_in
from evobench.checks.paper import ReviewedPaper, Subject
from evobench.published.designs.facts import (
    SOLVER_TOLERANCE,
    Broken,
    DesignFacts,
    DesignFault,
    VariantFacts,
)
from evobench.published.designs.printed import Printed
from evobench.published.records import Record

_KIND = FindingKind.DESIGN
_OTHER_CONSTANTS = 1e-3  # the formulas in print differ in their values by this share
_FEWEST_CONFIRMING = 2
_MOST_PERMUTED = 4  # variables. Among thousands of orders, one would give the value by chance.
_NEAR = 1e-3  # a value within this share of a variant's optimum may have been found on it
_SAME_PROBLEM = 0.1  # a table with no value within this share of an optimum is of another problem
_SAME_FACTOR = 1e-4  # two rows are off by one factor if their factors agree within this share
_ANOTHER_VARIANT = "the paper, or the one that it quotes, solves a variant that evobench lacks"


def check(paper: ReviewedPaper, log: Log) -> None:
    for subject in paper.tables:
        if subject.designs:
            facts = paper.catalogue.design(subject.design)
            values = [design.value for design in subject.designs]
            log.tested(_KIND, subject.name, values)
            log.add(_designs(subject.designs, facts))
            _check_optimum(subject, [[value] for value in values], facts, log)
            continue
        for case, rows in subject.cases.items():
            if name := subject.design_of(case):
                results = [results_in(row) for row in rows]
                _check_optimum(subject, results, paper.catalogue.design(name), log)


def in_confirmed_order(designs: list[Printed], facts: DesignFacts) -> list[Printed]:
    """Return the designs with their variables in an order that gives their values, or else [].

    Papers do not agree on the order, or even on the names. An order other than that of the
    headings must be confirmed by most of the designs.
    """
    if any(gives_its_value(design, facts) for design in designs):
        return designs
    for order in _orders(range(len(facts.variables))):
        moved = [design._replace(x=tuple(design.x[k] for k in order)) for design in designs]
        confirming = sum(gives_its_value(design, facts) for design in moved)
        if confirming >= _FEWEST_CONFIRMING and is_most(confirming, len(moved)):
            return moved
    return []


def gives_its_value(design: Printed, facts: DesignFacts) -> bool:
    return _gives([float(record.value) for record in design.x], design.value, facts)


def _gives(x: Sequence[float], value: Record, facts: DesignFacts) -> bool:
    low, high = map(float, lenient(value))
    if value.value and float(value.value):  # the gear train's values are tiny, and none is 0
        given = [variant.value_at(x) for variant in facts.variants.values()]
        return any(
            low * (1 - _OTHER_CONSTANTS) <= v <= high * (1 + _OTHER_CONSTANTS) for v in given
        )
    return False


def _faults(design: Printed, variant: VariantFacts) -> Iterator[DesignFault]:
    """Yield what is wrong with the design even if its digits were cut off, or padded with zeros."""
    x, value = design.numbers
    faults = variant.faults([unpadded(text) for text in x], unpadded(value))
    return (fault for fault in faults if fault.share > SOLVER_TOLERANCE)


def _designs(designs: list[Printed], facts: DesignFacts) -> Iterator[Finding]:
    confirming = sum(gives_its_value(design, facts) for design in designs)
    for design in designs:
        by_variant = {}
        for name, variant in facts.variants.items():
            by_variant[name] = list(_faults(design, variant))
            if not by_variant[name]:
                break
        else:
            name = min(by_variant, key=lambda name: len(by_variant[name]))
            yield from _findings(design, designs, facts, name, by_variant[name], confirming)


def _findings(
    design: Printed,
    designs: list[Printed],
    facts: DesignFacts,
    variant: str,
    faults: list[DesignFault],
    confirming: int,
) -> Iterator[Finding]:
    x, _ = design.numbers
    point = ", ".join(
        f"{names[0]} = {text}" for names, text in zip(facts.variables, x, strict=True)
    )
    others = [fault for fault in faults if fault.broken is not Broken.VALUE]
    for fault in faults:
        if fault.broken is not Broken.VALUE:
            continue
        unless = _other_reading(design, designs, facts)
        given = facts.variants[variant].value_at([float(text) for text in x])
        # A value near 0 is a difference, which the last digit of a constant can change wholly.
        is_sensitive = given < SOLVER_TOLERANCE
        if is_sensitive or fault.share <= _OTHER_CONSTANTS or gives_its_value(design, facts):
            unless = "its formula has slightly other constants"
        elif others and given < float(design.value.value):
            unless = unless or "the value includes a penalty for the limits that it breaks"
        elif confirming < _FEWEST_CONFIRMING:
            unless = unless or _ANOTHER_VARIANT
        working = (
            f"The formula of {facts.name} is: {facts.formula}. With {point}, that gives "
            f"{given:.7g}. No point within the rounding gives the printed value, and {confirming} "
            f"of the table's {len(designs)} designs do give theirs."
        )
        message = f"its variables give {given:.7g}, not {design.value.value}"
        yield Finding(_KIND, message, (design.value,), design.x, working, unless)
    if others:
        yield Finding(
            _KIND,
            "; ".join(fault.message for fault in others),
            design.x,
            (design.value,),
            f"It has {point}. It holds in no variant of {facts.name} that evobench has, and comes "
            f"nearest in {variant}.",
            _ANOTHER_VARIANT,
        )


def _other_reading(design: Printed, designs: list[Printed], facts: DesignFacts) -> str:
    """Say how else the design's numbers could be meant so as to give its value, or return ''."""
    x = [float(record.value) for record in design.x]
    usual = next(iter(facts.variants.values()))
    steps = list(zip(x, usual.step or [0.0] * len(x), strict=True))
    can_step = all(math.isfinite(at / step) for at, step in steps if step)
    roundings = (round, math.floor, math.ceil, float) if can_step else ()
    for to_whole in roundings:
        snapped = [to_whole(at / step) * step if step else at for at, step in steps]
        counted = [to_whole(at) * step if step else at for at, step in steps]
        if _gives(snapped, design.value, facts):
            return "its variables were rounded to their steps before the value was computed"
        if _gives(counted, design.value, facts):
            return "some of its variables are printed as counts of steps"
    if any(_gives([x[k] for k in order], design.value, facts) for order in _orders(range(len(x)))):
        return "its variables are printed in another order"

    def factor(each: Printed) -> float:
        given = usual.value_at([float(record.value) for record in each.x])
        return float(each.value.value) / given if given else math.nan

    rest = [each for each in designs if each.numbers != design.numbers]
    if any(math.isclose(factor(each), factor(design), rel_tol=_SAME_FACTOR) for each in rest):
        return "its formula has another factor, as another row is off by the same one"
    return ""


def _orders(places: range) -> Iterator[Sequence[int]]:
    """Yield every order of a few variables. Of many, yield the reverse and each swap of two."""
    if len(places) <= _MOST_PERMUTED:
        yield from permutations(places)
        return
    yield places[::-1]
    for k in places[:-1]:
        yield [*places[:k], k + 1, k, *places[k + 2 :]]


def _check_optimum(
    subject: Subject, rows: list[list[Record]], facts: DesignFacts, log: Log
) -> None:
    """Hold the values against the optimum of the lowest variant that the table seems to solve."""
    values = [float(record.value) for row in rows for record in row]
    optima = {name: variant.optimum for name, variant in facts.variants.items()}
    if not any(abs(v - o) <= _SAME_PROBLEM * o for v in values for o in optima.values()):
        why = f"no value lies near an optimum of {facts.name}, so it may be another problem"
        log.untested(FindingKind.OPTIMUM, subject.name, why)
        return
    usual = next(iter(optima))
    reached = [
        name
        for name, optimum in optima.items()
        if any(optimum * (1 - _NEAR / 100) <= value <= optimum * (1 + _NEAR) for value in values)
    ]
    name = min([usual, *reached], key=optima.__getitem__)
    for row in rows:
        log.tested(FindingKind.OPTIMUM, subject.name, row)
        limit = optima[name] * (1 - SOLVER_TOLERANCE)
        below = tuple(record for record in row if 0 < lenient(record)[1] < limit)
        if not below:
            continue
        lowest = min(float(record.value) for record in below)
        allowing = [other for other, optimum in optima.items() if optimum <= lowest]
        names = " and ".join("value" if subject.designs else record.statistic for record in below)
        finding = Finding(
            FindingKind.OPTIMUM,
            f"the {names} {'lies' if len(below) == 1 else 'lie'} below the optimum of {name}, "
            f"{optima[name]:.7g}",
            below,
            working=f"No design that keeps the limits of {name} has a lower value. This is "
            f"{optima[name] - lowest:.3g} lower.",
            unless=f"it is a result of {' or '.join(allowing)}" if allowing else _ANOTHER_VARIANT,
        )
        log.add([finding])
