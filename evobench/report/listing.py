"""Names that share a text, listed together."""

from collections.abc import Iterable

from evobench.inputs.listing import listed


def grouped(pairs: Iterable[tuple[str, str]]) -> dict[str, str]:
    """Return, for each text, a list in words of the names that it goes with."""
    groups: dict[str, list[str]] = {}
    for name, text in pairs:
        groups.setdefault(text, []).append(name)
    return {text: listed(names) for text, names in groups.items()}
