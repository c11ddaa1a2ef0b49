"""The numbers that a printed figure may stand for, and the labels that mean the same thing."""

import re
from collections.abc import Callable, Hashable, Iterable
from decimal import Decimal
from functools import lru_cache
from typing import TypeVar

from evobench.conventions.protocols import CEC_ZERO
from evobench.published.consistency import Interval
from evobench.published.entries import Entry
from evobench.published.labels import bare, number_of
from evobench.published.records import Record

Item = TypeVar("Item")
Label = TypeVar("Label", bound=Hashable)

_ZERO_BELOW = Decimal(str(CEC_ZERO))
_DIGITS_KEPT = 3  # zeros after so many digits may be padding, as in 1.724800 or 12600
_REMARK = re.compile(r"\[[^\]]*\]|\((?:ours?|proposed|this \w+)\)", re.I)


def rounded(entry: Entry) -> Interval:
    """Return the numbers that round to the printed one."""
    return _rounded(entry.value)


@lru_cache(maxsize=2**16)
def _rounded(value: str) -> Interval:
    return Entry(problem="", algorithm="", statistic="", value=value).interval()


def lenient(entry: Entry) -> Interval:
    """Return what the figure may stand for if it was rounded, cut off, or padded with zeros."""
    number = Decimal(entry.value)
    if not number:
        half = max(2 * rounded(entry)[1], _ZERO_BELOW)
        return -half, half
    # A small figure may have been rounded to a few decimals first, as 2.00e-04 was to 0.0002.
    shortest = number.normalize() if abs(number) < 1 else Decimal(unpadded(entry.value))
    unit = Decimal(1).scaleb(int(shortest.as_tuple().exponent))
    if number < 0:
        return number - unit, number + unit / 2
    return number - unit / 2, number + unit


def unpadded(value: str) -> str:
    """Drop the zeros that may be padding: 1.724800 may be 1.7248, quoted from another paper."""
    sign, digits, exponent = Decimal(value).as_tuple()
    kept = len(digits)
    while kept > _DIGITS_KEPT and digits[kept - 1] == 0:
        kept -= 1
    return str(Decimal((sign, digits[:kept], int(exponent) + len(digits) - kept)))


def digits_of(entry: Entry) -> int:
    """Count the figure's significant digits, without the zeros at its end."""
    number = Decimal(entry.value)
    return len(number.normalize().as_tuple().digits) if number else 0


def is_below(a: Entry, b: Entry) -> bool:
    """Say whether the first figure is the lower, however the two were rounded."""
    return rounded(a)[1] <= rounded(b)[0] and Decimal(a.value) != Decimal(b.value)


def text_of(record: Record) -> str:
    return record.value or record.mark or record.printed


def grouped(items: Iterable[Item], key: Callable[[Item], Label]) -> dict[Label, list[Item]]:
    groups: dict[Label, list[Item]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return groups


@lru_cache(maxsize=2**12)
def algorithm_key(label: str) -> str:
    """Return a key that an algorithm's labels share, such as 'L-SHADE [12]' and 'LSHADE'."""
    return bare(_REMARK.sub("", label))


@lru_cache(maxsize=2**12)
def problem_key(label: str) -> str:
    """Return a key that a problem's labels share, such as 'F01', 'f_{1}' and '1'."""
    number = number_of(label)
    if number is None or re.search(r"(?i)[a-z]{3}", label):
        return bare(label)
    return f"f{number}"


def is_most(part: int, whole: int) -> bool:
    return 2 * part > whole
