"""Share an experiment's trials among computers: `--part K/N`."""

import heapq
import re
from collections.abc import Mapping
from typing import NamedTuple

from evobench.inputs.errors import InputError
from evobench.store.rows import Key
from evobench.store.specs import Labels

_MOST_PARTS = 100_000


class Part(NamedTuple):
    number: int
    of: int


def part_from(text: str) -> Part:
    found = re.fullmatch(r"\s*(\d{1,9})\s*/\s*(\d{1,9})\s*", str(text))
    if not found or not 1 <= int(found[1]) <= int(found[2]) <= _MOST_PARTS:
        raise InputError(f"a part is K/N, with K from 1 to N, such as 2/8; not '{text}'")
    return Part(int(found[1]), int(found[2]))


def share_of(part: Part, costs: Mapping[Labels, int], trials: int) -> set[Key]:
    """Return the trials that one part runs.

    Every part gets as many trials of each cell, whose true cost can only be guessed. Those left
    over go to the parts with the least so far, the dearest first.
    """
    even = trials - trials % part.of
    loads = [(0, number) for number in range(1, part.of + 1)]
    share = set()
    for labels in sorted(costs, key=lambda labels: (-costs[labels], labels)):
        share |= {(*labels, trial) for trial in range(part.number, even + 1, part.of)}
        lightest = [heapq.heappop(loads) for _ in range(trials - even)]
        for trial, (load, number) in enumerate(lightest, even + 1):
            heapq.heappush(loads, (load + costs[labels], number))
            if number == part.number:
                share.add((*labels, trial))
    return share
