"""Check that a config's `report` names only algorithms and problems that it has."""

from evobench.inputs.errors import unknown
from evobench.inputs.yamlfile import Document, Location
from evobench.store.layout import Layout
from evobench.store.specs import AlgorithmSpec


def check_layout(
    layout: Layout, algorithms: list[AlgorithmSpec], problems: list[str], document: Document
) -> None:
    def check(location: Location, kind: str, words: list[str], known: list[str]) -> None:
        for word in words:
            if word.casefold() not in map(str.casefold, known):
                raise document.fault(("report", *location), unknown(kind, word, known))

    labels = [spec.label for spec in algorithms]
    if layout.control:
        check(("control",), "algorithm", [layout.control], labels)
    names = [spec.name for spec in algorithms]
    for place, pick in enumerate(layout.picks):
        check(("picks", place, "of"), "algorithm", pick.of, [*labels, *names])
    for place, figure in enumerate(layout.figures):
        check(("figures", place, "problems"), "problem", figure.problems, problems)
