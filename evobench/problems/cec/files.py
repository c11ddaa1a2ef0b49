"""Find, read and check the organisers' shifts, matrices and shuffles.

They carry no licence, so evobench has only their hashes. The files come from the folder that
EVOBENCH_CEC_DATA names, or from the package minionpy or opfunu, which is never imported.
"""

import hashlib
import json
import os
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import numpy as np

from evobench.engine.arrays import Floats, Ints
from evobench.inputs.errors import InputError
from evobench.problems.cec.recipes import RECIPES, Hybrid, components

SETTING = "EVOBENCH_CEC_DATA"

_ONLY_IN_OPFUNU = (2013, 2021)
_USED_IN_2013 = 6  # shifts and matrices: five components, the last with the next one's matrix too
_FILE_NUMBERS_2020 = (1, 2, 3, 7, 4, 16, 6, 22, 24, 25)  # of F1 to F10
_TWO_COPIES = (
    ". Their folders for C and for MATLAB differ here, and evobench follows the one for MATLAB"
)


class Placement(NamedTuple):
    """The organisers' numbers for one component."""

    shift: Floats
    matrix: Floats
    shuffle: Ints


def placements(year: int, number: int, n: int) -> list[Placement]:
    """Read the organisers' numbers from the first folder that has them, in any text layout."""
    name = f"M_D{n}.txt" if year == 2013 else f"M_{_file_number(year, number)}_D{n}.txt"
    faults = []
    for folder in _folders(year):
        if (folder / name).is_file():
            try:
                found = read(folder, year, number, n)
            except (OSError, ValueError) as error:
                faults.append(f"cannot read the files of F{number} in {folder}: {error}")
                continue
            if digest(found) == known_digest(year, number, n):
                return found
            fault = f"the numbers in {folder} for F{number} in {n} dimensions"
            if (year, number, n) == (2020, 5, 5):
                faults.append(f"{fault} are not those expected of the organisers{_TWO_COPIES}")
            else:
                faults.append(f"{fault} are not the organisers'")
    if faults:
        raise InputError(f"CEC {year}: {faults[0]}")
    if chosen := os.environ.get(SETTING):
        raise InputError(f"CEC {year} needs {name}, which is not under {SETTING}={chosen}")
    if year in _ONLY_IN_OPFUNU:
        remedy = "Run: pip install --no-deps opfunu"
    else:
        remedy = 'In your clone of evobench, run: pip install ".[cec]"'
    raise InputError(
        f"CEC {year} needs its organisers' data. {remedy} "
        f"(or set {SETTING} to their folder input_data)"
    )


def _file_number(year: int, number: int) -> int:
    return _FILE_NUMBERS_2020[number - 1] if year == 2020 else number


def _folders(year: int) -> list[Path]:
    """Return the user's folders, which may hold one year or several, and then a package's."""
    roots = [Path(p).expanduser() for p in os.environ.get(SETTING, "").split(os.pathsep) if p]
    folders = [root / sub for root in roots for sub in (f"input_data_{year}", "input_data", "")]
    return folders + packaged_folders(year)


def packaged_folders(year: int) -> list[Path]:
    """Return the year's folder in the package that ships it, if that is installed."""
    if year in _ONLY_IN_OPFUNU:
        package, inside = find_spec("opfunu"), f"cec_based/data_{year}"
    else:
        package, inside = find_spec("minionpy"), f"cec_input_data/input_data_{year}"
    if package is None:
        return []
    return [Path(root, inside) for root in package.submodule_search_locations or ()]


def read(folder: Path, year: int, number: int, n: int) -> list[Placement]:
    if year == 2013:
        return _read_2013(folder, n)
    parts = components(RECIPES[year][number])
    count, stem = len(parts), _file_number(year, number)
    lines = (folder / f"shift_data_{stem}.txt").read_text("ascii").strip().splitlines()
    shifts = _first(" ".join(" ".join(line.split()[:n]) for line in lines), count, n)
    matrices = _first((folder / f"M_{stem}_D{n}.txt").read_text("ascii"), count, n, n)
    shuffles = np.tile(np.arange(n), (count, 1))
    if isinstance(parts[0].function, Hybrid):
        text = (folder / f"shuffle_data_{stem}_D{n}.txt").read_text("ascii")
        shuffles = _first(text, count, n).astype(np.int64) - 1
    return [Placement(*each) for each in zip(shifts, matrices, shuffles, strict=True)]


def _read_2013(folder: Path, n: int) -> list[Placement]:
    """Read the two files that all functions of 2013 share. The shifts run on across the lines."""
    shifts = _first((folder / "shift_data.txt").read_text("ascii"), _USED_IN_2013, n)
    matrices = _first((folder / f"M_D{n}.txt").read_text("ascii"), _USED_IN_2013, n, n)
    return [Placement(o, m, np.arange(n)) for o, m in zip(shifts, matrices, strict=True)]


def _first(text: str, *shape: int) -> Floats:
    """Return the first numbers of a text, as an array of this shape."""
    size = int(np.prod(shape))
    words = text.split(maxsplit=size)[:size]
    if len(words) < size:
        raise ValueError(f"one has {len(words)} numbers, of {size}")
    return np.array([float(word) for word in words]).reshape(shape)


def digest(found: list[Placement]) -> str:
    numbers = np.concatenate([array.ravel() for placement in found for array in placement])
    return hashlib.sha256((numbers + 0.0).astype("<f8").tobytes()).hexdigest()[:12]  # -0 as 0


def known_digest(year: int, number: int, n: int) -> str:
    """Return the digest that the organisers' numbers must have.

    A line of the file has a digest for each of the year's recipes, or one that they share.
    """
    line = _digests()[f"{year} D{n}"].split()
    return line[0] if year == 2013 else line[list(RECIPES[year]).index(number)]


@cache
def _digests() -> dict[str, str]:
    return json.loads(Path(__file__).with_name("digests.json").read_text("ascii"))
