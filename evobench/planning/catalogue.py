"""What the checks may ask about problems. The compiler is imported only when they do."""

from collections.abc import Sequence

from evobench.checks.paper import Catalogue
from evobench.published.designs.facts import DesignFacts
from evobench.published.entries import Entry
from evobench.published.suites import SuiteFacts

_SAME_FUNCTIONS = {"cec2018": "cec2017"}


def _suite(name: str, entries: Sequence[Entry]) -> SuiteFacts | None:
    from evobench.planning.suite_facts import facts_of, is_suite

    name = _SAME_FUNCTIONS.get(name, name)
    return facts_of(name, entries) if is_suite(name) else None


def _design(name: str) -> DesignFacts:
    from evobench.planning.design_facts import design_facts

    return design_facts(name)


CATALOGUE = Catalogue(_suite, _design)
