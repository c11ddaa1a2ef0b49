"""One run as PlatEMO saves it: a MATLAB file whose last population is an array of objects."""

import math
import warnings
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

from evobench.imports.base import FinalSet
from evobench.inputs import limits
from evobench.inputs.errors import InputError, require_extra

_VARIABLES = ("result", "Population", "metric")  # version 1 has `Population` for `result`


def is_a_run(path: Path) -> bool:
    """Say whether a file is MATLAB's and may hold objects, and not just a matrix of points."""
    from scipy.io import matlab

    if path.suffix.lower() != ".mat":
        return False
    try:
        return any(kind not in ("double", "single") for _, _, kind in matlab.whosmat(path))
    except Exception:  # scipy cannot list objects, nor a file of version 7.3
        return True


def read_run(path: Path) -> FinalSet:
    """Return the feasible members of the last population."""
    variables = _loaded(path)
    evaluations = None
    try:
        if "result" in variables:
            count, population = variables["result"][-1]  # it has a row for each snapshot
            evaluations = int(np.asarray(count).item())
        else:
            population = variables["Population"]
        members = [member.properties for member in np.ravel(population)]
        f = np.array([np.ravel(member["obj"]) for member in members], float)
        dimension = int(np.size(members[0]["dec"]))
        is_feasible = [bool((np.asarray(member.get("con", 0)) <= 0).all()) for member in members]
    except (KeyError, IndexError, AttributeError, TypeError, ValueError):
        raise InputError(
            f"{path.name} is not as PlatEMO saves a run, with a population in `result`. For any "
            "other front, save its points alone, one in each row"
        ) from None
    return FinalSet(f[is_feasible], evaluations, _runtime(variables), dimension, is_platemos=True)


def _loaded(path: Path) -> dict[str, Any]:
    require_extra("matio", "platemo", f"{path.name}, as a result file of PlatEMO,")
    load_from_mat = _matio().load_from_mat
    if path.stat().st_size > limits.RUNS_BYTES:
        raise InputError(f"{path} is larger than the limit of {limits.RUNS_BYTES:,} bytes")
    try:
        with warnings.catch_warnings(action="ignore"):
            return load_from_mat(str(path), variable_names=list(_VARIABLES))
    except Exception as error:  # a damaged file fails in many ways
        raise InputError(f"cannot read {path}: {error}") from None


def _matio() -> ModuleType:
    """Import mat-io, and undo its change to how pandas holds strings."""
    import pandas as pd

    option = "future.infer_string"
    with warnings.catch_warnings(action="ignore"), pd.option_context(option, pd.get_option(option)):
        return import_module("matio")


def _runtime(variables: dict[str, Any]) -> float:
    """Return the run's seconds, or NaN if the file does not have them."""
    try:
        return float(np.asarray(variables["metric"]["runtime"].item()).item())
    except (KeyError, IndexError, TypeError, ValueError):
        return math.nan
