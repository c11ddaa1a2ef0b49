"""The matrices of numbers in a MATLAB file."""

import math
import warnings
from pathlib import Path

from evobench.inputs.errors import InputError


def read_matrices(path: Path, most_cells: int) -> dict[str, list[list[float]]]:
    """By the name of its variable, each that has two dimensions and more than one number."""
    from scipy.io import loadmat, whosmat

    try:
        with warnings.catch_warnings(action="ignore"):
            sizes = {
                name: math.prod(shape)
                for name, shape, kind in whosmat(str(path))
                if _is_numeric(kind) and len(shape) == 2 and math.prod(shape) > 1
            }
            if not sizes:
                raise InputError(f"{path} holds no matrix of numbers in two dimensions")
            if sum(sizes.values()) > most_cells:
                raise InputError(f"{path} has over the limit of {most_cells:,} cells")
            variables = loadmat(str(path), variable_names=list(sizes))
            return {name: variables[name].tolist() for name in sizes}
    except InputError:
        raise
    except NotImplementedError:
        raise InputError(f"{path} is in MATLAB's format 7.3; save it with '-v7'") from None
    except Exception as error:  # a damaged file fails in many ways
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot read {path}: {cause}") from None


def _is_numeric(kind: str) -> bool:
    return kind in ("double", "single") or "int" in kind
