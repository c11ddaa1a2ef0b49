"""Turn a config's algorithm entries into full definitions, one for each point of a sweep."""

import inspect
import json
import math
from collections.abc import Callable, Sequence
from importlib.metadata import version
from itertools import product
from typing import Any

from evobench import algorithms
from evobench.algorithms import libraries
from evobench.inputs import limits
from evobench.inputs.errors import InputError, require_extra, unknown
from evobench.inputs.schema import KeyFault, inferred, validate
from evobench.inputs.yamlfile import Document, Location
from evobench.planning.by_objectives import params_for
from evobench.planning.config import AlgorithmEntry
from evobench.planning.resolve_problems import match
from evobench.store.specs import AlgorithmSpec, UserCode, Variant

_USERS_REVISION = 1  # of how a user's algorithm is stopped and scored
_SPELLINGS = {"nsga-ii": "nsga2", "nsga-iii": "nsga3", "pesa-ii": "pesa2", "spea-ii": "spea2"}


def algorithms_of(
    entry: AlgorithmEntry,
    user: tuple[UserCode, Callable[..., Any]] | None,
    document: Document,
    location: Location,
    objectives: Sequence[int],
) -> list[AlgorithmSpec]:
    """Return the entry's algorithms, one for each point of its sweep.

    `objectives` has each number of objectives that the experiment's problems have.
    """
    if twice := entry.params.keys() & entry.sweep.keys():
        raise KeyFault("sweep", f"'{min(twice)}' is in `params` too")
    if math.prod(map(len, entry.sweep.values())) > limits.CELLS:
        raise KeyFault("sweep", f"more than the limit of {limits.CELLS:,} settings")
    specs = []
    for values in product(*entry.sweep.values()):
        point = dict(zip(entry.sweep, values, strict=True))
        params = entry.params | point
        by_count = {}
        for count in objectives:
            own = params_for(params, count) if count > 1 else params
            if user:
                by_count[count] = _own(*user, inferred(own))
            else:
                by_count[count] = _built_in(entry, own, count, document, location)
        fields = _joined(by_count)
        swept = {key: fields["params"][key] for key in point}
        label = _label(entry.label or (user[0].name if user else entry.name) or "", swept)
        specs.append(
            AlgorithmSpec(label=label, swept=swept, published_as=entry.published_as or "", **fields)
        )
    return specs


def _joined(by_count: dict[int, dict[str, Any]]) -> dict[str, Any]:
    """Return one algorithm's fields, from those that it has with each number of objectives."""
    first, *others = by_count.values()
    if all(other == first for other in others):
        return first

    def shown(name: str) -> Any:
        values = {f"M{count}": fields["params"][name] for count, fields in by_count.items()}
        is_shared = all(value == first["params"][name] for value in values.values())
        return first["params"][name] if is_shared else values

    params = {name: shown(name) for name in first["params"]}
    changed = {name for fields in by_count.values() for name in fields["nondefault"]}
    remarks = dict.fromkeys(fields.get("remark", "") for fields in by_count.values())
    return first | {
        "params": params,
        "nondefault": {name: value for name, value in params.items() if name in changed},
        "remark": " ".join(remarks).strip(),
        "by_objectives": {
            count: Variant.model_validate(fields) for count, fields in by_count.items()
        },
    }


def _label(label: str, swept: dict[str, Any]) -> str:
    """Return the label with each swept value in its {slot}, or else after it as key=value."""
    for key, value in swept.items():
        text = json.dumps(value, ensure_ascii=False).strip('"')
        slot = f"{{{key}}}"
        label = label.replace(slot, text) if slot in label else f"{label} {key}={text}"
    return label


def algorithm_named(word: str) -> str:
    """Return the name of the built-in algorithm, or of the library's, that `word` spells."""
    if libraries.library_of(word):
        return libraries.full_name(word)
    name = match(word, algorithms.REGISTRY) or _SPELLINGS.get(match(word, _SPELLINGS) or "")
    if name is None and "/" in word:
        raise InputError(unknown("library", word.partition("/")[0], libraries.LIBRARIES))
    if name is None:
        raise InputError(unknown("algorithm", word, algorithms.REGISTRY))
    return name


def _built_in(
    entry: AlgorithmEntry,
    params: dict[str, Any],
    objectives: int,
    document: Document,
    location: Location,
) -> dict[str, Any]:
    try:
        name = algorithm_named(entry.name or "")
        algorithm = algorithms.get(name)
        if algorithm.library:
            require_extra(algorithm.library, algorithm.extra, name)
    except InputError as error:
        raise KeyFault("name", str(error)) from None
    code = f"revision {algorithm.revision}"
    if algorithm.library:
        code += f", {algorithm.library} {version(algorithm.library)}"
    known = algorithm.parameters.model_fields
    for key in params.keys() - known.keys():
        place = (*location, "sweep" if key in entry.sweep else "params", key)
        raise document.fault(place, unknown(f"parameter of {name}", key, known))
    place = (*location, "sweep" if entry.sweep else "params")
    settings = validate(algorithm.parameters, params, document, place)
    if objectives > 1 and (revision := settings.revision_with(objectives)):
        code += f", {revision}"
    values, defaults = settings.model_dump(), algorithm.parameters().model_dump()
    return {
        "name": name,
        "title": algorithm.title,
        "params": values,
        "nondefault": {key: value for key, value in values.items() if value != defaults[key]},
        "sourcing": algorithm.sourcing,
        "citation": algorithm.citation,
        "remark": f"{algorithm.note} {settings.remark()}".strip(),
        "code": code,
    }


def _own(code: UserCode, search: Callable[..., Any], params: dict[str, Any]) -> dict[str, Any]:
    signature = inspect.signature(getattr(search, "py_func", search))
    names = list(signature.parameters)
    try:
        signature.bind(None, None, **params)
        params = json.loads(json.dumps(params, allow_nan=False))
    except (TypeError, ValueError) as error:
        open_ended = any(p.kind is p.VAR_KEYWORD for p in signature.parameters.values())
        if not open_ended and (extra := params.keys() - set(names[2:])):
            key = next(iter(extra))
            raise KeyFault("params", unknown(f"parameter of {code.name}", key, names[2:])) from None
        fault = f"cannot call {code.name}(trial, rng, **params) with plain values: {error}"
        raise KeyFault("function", fault) from None
    return {
        "name": code.name,
        "params": params,
        "nondefault": params,
        "sourcing": "the user's",
        "code": f"revision {_USERS_REVISION}",
        "user": code,
    }
