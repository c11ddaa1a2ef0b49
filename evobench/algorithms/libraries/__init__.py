"""Other libraries' algorithms, named as `library/Name`. Every library is optional.

Each has a module here with `names()`, `spelled(word)` and `algorithm(name)`. Only that module
imports the library, and only when one of its algorithms is asked for.
"""

import warnings
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType
from typing import NamedTuple

from evobench.algorithms.base import Algorithm
from evobench.inputs.errors import InputError, unknown


class Library(NamedTuple):
    offers: str
    how_to_install: str


LIBRARIES = {
    "minionpy": Library(
        "winners of the CEC competitions, CMA-ES and swarms",
        'In your clone of evobench, run: pip install ".[minionpy]"',
    ),
    "mealpy": Library(
        "over 200 metaphor algorithms",
        "Run: pip install --no-deps mealpy==3.0.3 (its pin on an old numpy is not needed)",
    ),
    "pymoo": Library(
        "for one objective and for several",
        'In your clone of evobench, run: pip install ".[pymoo]"',
    ),
}


def library_of(name: str) -> str | None:
    """Return the library that a name such as `mealpy/GWO` begins with."""
    library = name.partition("/")[0].strip().casefold()
    return library if library in LIBRARIES else None


def names_in(library: str) -> list[str]:
    return [f"{library}/{name}" for name in _adapter(library).names()]


def full_name(word: str) -> str:
    """Return the name that `word` spells, which must begin with a library's."""
    library, wanted = library_of(word) or "", word.partition("/")[2].strip()
    adapter = _adapter(library)
    if name := adapter.spelled(wanted):
        return f"{library}/{name}"
    fault = unknown(f"algorithm of {library}", wanted, adapter.names())
    fault = fault.partition("; choose from")[0]  # there may be hundreds
    raise InputError(f"{fault} (`evobench list algorithms {library}` has them all)")


@cache
def get(name: str) -> Algorithm:
    library, _, own_name = full_name(name).partition("/")
    return _adapter(library).algorithm(own_name)


def _adapter(library: str) -> ModuleType:
    advice = LIBRARIES[library].how_to_install
    if find_spec(library) is None:
        raise InputError(f"{library}'s algorithms need the package {library}. {advice}")
    try:
        with warnings.catch_warnings(action="ignore"):
            return import_module(f"{__name__}.from_{library}")
    except ImportError as error:
        raise InputError(f"{library} cannot be imported: {error}. {advice}") from None
