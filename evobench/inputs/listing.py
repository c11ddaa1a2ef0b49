"""Lists of names in a sentence."""

from collections.abc import Iterable


def listed(names: Iterable[object], most: int = 12) -> str:
    """List each name once, and no more than `most` of them, as in 'F1, F2 and 3 more'."""
    distinct = list(dict.fromkeys(map(str, names)))
    more = f" and {len(distinct) - most} more" if len(distinct) > most else ""
    return ", ".join(distinct[:most]) + more
