"""The variables of a MATLAB file. A field of a struct is named as in MATLAB: results.errors."""

import io
import math
import warnings
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from evobench.inputs.errors import InputError

# Objects that hold no numbers. Any other, such as a table, may.
_WORDY_CLASSES = ("string", "datetime", "categorical", "function_handle_workspace")


class Variable(NamedTuple):
    rows: list[list[float]]  # empty unless it is a real number, vector or matrix
    form: str = ""  # what else it is, such as "an array of 3 dimensions"


def read_variables(path: Path, most_cells: int) -> dict[str, Variable]:
    """Return each variable that holds numbers, or may. Text and functions are left out."""
    try:
        with warnings.catch_warnings(action="ignore"):
            loaded = list(_loaded(path, most_cells))
        return dict(found for name, value in loaded for found in _variables(name, value))
    except InputError:
        raise
    except NotImplementedError:
        raise InputError(f"{path} is in MATLAB's format 7.3; save it with '-v7'") from None
    except Exception as error:  # a damaged file fails in many ways
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot read {path}: {cause}") from None


def _loaded(path: Path, most_cells: int) -> Iterator[tuple[str, Any]]:
    """Load the variables one by one, since scipy before 1.18 gives all objects one name."""
    from scipy.io import matlab

    file = io.BytesIO(path.read_bytes())
    is_version_5 = matlab.matfile_version(file)[0] == 1
    cells = 0
    for name, part in matlab.varmats_from_mat(file) if is_version_5 else [("all", file)]:
        if not name:  # MATLAB's own workspace, for the objects and functions
            continue
        with suppress(TypeError):  # an object has no size
            cells += sum(math.prod(shape) for _, shape, _ in matlab.whosmat(part))
        if cells > most_cells:
            raise InputError(f"{path} has over the limit of {most_cells:,} cells")
        yield from (item for item in matlab.loadmat(part).items() if not item[0].startswith("__"))


def _variables(name: str, value: Any) -> Iterator[tuple[str, Variable]]:
    from scipy.io.matlab import MatlabFunction, MatlabOpaque

    if isinstance(value, MatlabOpaque):
        # Its texts are its type system and its class. Before scipy 1.18, its name comes first.
        texts = [text for text in value.item() if isinstance(text, bytes | str)]
        *own_name, _, kind = (t.decode("latin-1") if isinstance(t, bytes) else t for t in texts)
        if kind not in _WORDY_CLASSES:
            yield "".join(own_name) or name, Variable([], f"an object of the class {kind}")
    elif value is None or isinstance(value, MatlabFunction) or 0 in value.shape:
        return
    elif hasattr(value, "toarray"):
        yield name, Variable([], "a sparse matrix")
    elif value.dtype.names and value.size == 1:
        for field in value.dtype.names:
            yield from _variables(f"{name}.{field}", value[field].item())
    elif value.dtype.names:
        yield name, Variable([], "an array of structs")
    elif value.dtype.kind == "O":
        if any(any(_variables(name, item)) for item in value.flat):
            yield name, Variable([], "a cell array")
    elif value.dtype.kind == "c":
        yield name, Variable([], "a complex array")
    elif value.dtype.kind in "fiu":
        matrix = value.squeeze() if value.ndim > 2 else value
        if matrix.ndim > 2:
            yield name, Variable([], f"an array of {matrix.ndim} dimensions")
        else:
            yield name, Variable(matrix.reshape(len(matrix), -1).tolist())
