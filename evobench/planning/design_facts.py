"""A design problem's variants, for checking printed designs without running anything."""

import math
from collections.abc import Iterator, Sequence

from evobench.problems.designs import printed
from evobench.problems.designs.design import Variant
from evobench.problems.suites.engineering import VARIANTS
from evobench.published.designs.facts import Broken, DesignFacts, DesignFault, VariantFacts


def design_facts(name: str) -> DesignFacts:
    design = VARIANTS[name].design
    variants = {own: _facts(each) for own, each in VARIANTS.items() if each.design is design}
    formula = (design.formula.__doc__ or "").strip()
    return DesignFacts(design.name, formula, design.variables, variants)


def _facts(variant: Variant) -> VariantFacts:
    def value_at(x: Sequence[float]) -> float:
        try:
            return float(variant.design.formula.py_func(x, variant.constants)[0])
        except (ArithmeticError, TypeError, ValueError):  # far outside its bounds
            return math.nan

    def faults(x: Sequence[str], value: str) -> Iterator[DesignFault]:
        for each in printed.plain_faults(variant, x, value):
            yield DesignFault(Broken(each.kind), each.message, each.share)

    return VariantFacts(variant.optimum, variant.step, value_at, faults)
