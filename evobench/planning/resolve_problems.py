"""Turn a config's problem entries into full definitions, with every default filled in."""

import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

from evobench.conventions import steps
from evobench.inputs import limits
from evobench.inputs.errors import InputError, unknown
from evobench.inputs.schema import KeyFault, inferred
from evobench.planning.by_objectives import for_objectives, goes_by_objectives, params_for
from evobench.planning.config import ProblemEntry
from evobench.planning.resolve_scoring import Scoring, scored
from evobench.problems import FUNCTIONS, placement
from evobench.problems.base import Definition, Problem, Request
from evobench.problems.suites import ABSENT, LEFT_OUT, PROBLEMS, SUITES
from evobench.store.specs import ProblemSpec, UserCode
from evobench.usercode.problem import OwnProblem

_LARGEST_EXACT_INTEGER = 2**53  # in a float


@dataclass(frozen=True)
class Own:
    """The user's parts of a problem: its objective, its constraints, or both."""

    problem: OwnProblem
    function: UserCode | None
    constraints: UserCode | None


def match(word: str, names: Iterable[str]) -> str | None:
    """Return the name that `word` spells, in any letter case and with any punctuation."""

    def bare(text: str) -> str:
        return re.sub(r"[-_./ ]", "", text.casefold())

    wanted = bare(word)
    return next((name for name in names if bare(name) == wanted), None)


def plain_params(entry: ProblemEntry) -> dict[str, Any]:
    try:
        return json.loads(json.dumps(inferred(entry.params), allow_nan=False))
    except (TypeError, ValueError) as error:
        raise KeyFault("params", f"must be numbers, words and lists of them: {error}") from None


def problems_of(
    entry: ProblemEntry, own: Own | None = None, scoring: Scoring | None = None
) -> list[ProblemSpec]:
    """Return one problem, or several for a suite, objectives, instances or dimensions.

    A fault in the entry is raised as a KeyFault.
    """
    counts: list[int | None] = [*dict.fromkeys(entry.objectives or [])]
    are_several = len(counts) > 1
    specs = []
    for count in counts or [None]:
        keys = _with_objectives(entry, count, are_several)
        tag = f" M{count}" if are_several else ""
        specs += [scored(spec, keys, scoring or Scoring()) for spec in _variants(keys, own, tag)]
    if are_several:  # as papers print them: a problem with each number, and then the next problem
        order = list(dict.fromkeys(spec.short_label for spec in specs))
        specs.sort(key=lambda spec: order.index(spec.short_label))
    return specs


def _variants(entry: ProblemEntry, own: Own | None, tag: str) -> Iterator[ProblemSpec]:
    """Yield each member in each dimension and instance. `tag` follows its name in its label."""
    members = list(_members(entry))
    dimensions: list[int | None] = [*dict.fromkeys(entry.dimension or [])]
    for dimension, (suite, member, keys) in product(dimensions or [None], members):
        # A member that is asked for by name, and in this dimension alone, is refused instead.
        is_implied = len(dimensions) > 1 or (len(members) > 1 and not entry.only)
        if is_implied and member in LEFT_OUT.get(suite, {}).get(dimension or 0, ()):
            continue
        for instance in keys.instance:
            label = member or (own.function.name if own and own.function else keys.name) or ""
            short = (entry.label or "{label}").replace("{label}", label)
            if len(keys.instance) > 1:
                short += f" i{instance}"
            names = {"suite": suite, "member": member, "short_label": short}
            names["label"] = short + tag + (f" D{dimension}" if len(dimensions) > 1 else "")
            n = dimension or next(iter(keys.dimension or []), None)
            yield _problem(keys, names, n, instance, own)


def _with_objectives(entry: ProblemEntry, count: int | None, are_several: bool) -> ProblemEntry:
    """Return the entry with one number of objectives, and the values that go with it."""
    update: dict[str, Any] = {"objectives": [count]} if count else {}
    for key in ("dimension", "position", "reference_point", "front"):
        if goes_by_objectives(value := getattr(entry, key)):
            if count is None:
                raise KeyFault(key, "goes by the number of objectives, so give `objectives`")
            update[key] = for_objectives(value, count, key)
    if count and are_several and entry.params:
        update["params"] = params_for(entry.params, count)
    return entry.model_copy(update=update)


def _members(entry: ProblemEntry) -> Iterator[tuple[str, str, ProblemEntry]]:
    """Yield the suite, label and keys of each member. The entry's own keys override a member's."""
    suite_name, _, member = (entry.name or "").partition("/")
    suite = match(suite_name, SUITES)
    if suite is None:
        if entry.only:
            raise KeyFault("only", "chooses members of a suite, and this is no suite")
        if member:
            raise KeyFault("name", unknown("suite", suite_name, SUITES))
        yield "", "", entry
        return
    own = {key: getattr(entry, key) for key in entry.model_fields_set - {"name"}}
    for wanted in [member] if member else entry.only or SUITES[suite]:
        label = match(wanted, SUITES[suite]) or _numbered(wanted, SUITES[suite])
        if label is None:
            fault = unknown(f"member of {suite}", wanted, SUITES[suite])
            fault = ABSENT[suite].get(_numbered(wanted, ABSENT[suite]) or "", fault)
            raise KeyFault("name" if member else "only", fault)
        yield suite, label, ProblemEntry.model_validate(SUITES[suite][label]).model_copy(update=own)


def _numbered(word: str, labels: Iterable[str]) -> str | None:
    """Return the label that has the same number as `word`. F1, f01 and 1 are one member."""

    def bare(text: str) -> str:
        return re.sub(r"^[fF]?0*(?=\d+$)", "", text)

    return next((label for label in labels if bare(label) == bare(word)), None)


def _built_in_name(word: str) -> str:
    if name := match(word, PROBLEMS):
        return name
    for suite in SUITES:
        if label := next((m for m in SUITES[suite] if m.casefold() == word.casefold()), None):
            raise KeyFault("name", f"unknown problem '{word}'; did you mean '{suite}/{label}'?")
    named = [name for name in PROBLEMS if not re.search(r"-f\d+$", name)]
    raise KeyFault("name", unknown("problem", word, dict.fromkeys([*FUNCTIONS, *SUITES, *named])))


def _problem(
    entry: ProblemEntry, names: dict[str, str], n: int | None, instance: int, own: Own | None
) -> ProblemSpec:
    problem: Problem
    if own and own.function:
        name, problem = own.function.name, own.problem
    else:
        problem = PROBLEMS[name := _built_in_name(entry.name or "")]
        if problem.has_position and not own:
            _refuse(entry, "is for your own function; give `position` and `dimension`", "params")
        _refuse(entry, "is for your own function", "optimum_at")
        if not own:
            _refuse(entry, "is for your own function", "params")
    if not problem.has_position:
        _refuse(entry, "is for the WFG problems", "position")
    request = _request(entry, name, n, instance)
    try:
        found = problem.define(request)
    except InputError as error:
        raise KeyFault("name", str(error)) from None
    found = _restricted(found, entry, request, own)
    _check(entry, request, found)
    if entry.instance != [1] and not (request.moved or problem.has_instances):
        raise KeyFault("instance", "needs `shift`, `rotate` or a BBOB function")

    pairs = found.bounds[:1] if len(set(found.bounds)) == 1 else found.bounds
    code = [f"revision {problem.revision}", found.library]
    if found.objectives > 1:
        from evobench.planning import metrics

        code.append(f"metrics revision {metrics.REVISION}")
    if request.moved:
        code.append(f"placement revision {placement.REVISION}")
    lower, upper = [low for low, _ in pairs], [high for _, high in pairs]
    if steps.depends_on_rounding(found.step or [], lower, upper):
        code.append(steps.REVISION)
    fields: dict[str, Any] = {
        "name": name,
        "dimension": found.dimension,
        "lower": lower,
        "upper": upper,
        "maximize": entry.maximize * (found.objectives // len(entry.maximize)),
        "optimum": found.optimum if entry.optimum is None else entry.optimum,
        "optimum_is_given": entry.optimum is not None,
        "optimum_at": entry.optimum_at,
        "shift": entry.shift,
        "rotate": entry.rotate,
        "instance": instance,
        "checkpoints": sorted(set(entry.checkpoints)),
        "targets": list(dict.fromkeys(entry.targets)),
        "stop_at": entry.stop_at,
        "position": None if entry.position == found.objectives - 1 else entry.position,
        "reference_point": found.reference_point,
        "zero_below": found.zero_below,
        "step": found.step,
        "constrained": found.constrained,
        "returns_constraints": entry.returns_constraints,
        "own_folder": entry.own_folder,
        "penalty": entry.penalty,
        "params": plain_params(entry),
        "remark": found.remark if entry.optimum is None else "",
        "code": ", ".join(filter(None, code)),
        "user": own and own.function,
        "constraints": own and own.constraints,
    }
    return ProblemSpec(**names, **fields)


def _request(entry: ProblemEntry, name: str, n: int | None, instance: int) -> Request:
    pairs = len(entry.bounds or [])
    if pairs > limits.DIMENSION:
        raise KeyFault("bounds", f"more than the limit of {limits.DIMENSION:,} coordinates")
    if n and pairs > 1 and pairs != n:
        raise KeyFault("bounds", f"has {pairs} pairs for dimension {n}")
    objectives = len(entry.maximize) if entry.function else None
    return Request(
        name,
        dimension=n or (pairs if pairs > 1 else None),
        bounds=entry.bounds,
        objectives=entry.objectives[0] if entry.objectives else objectives,
        position=entry.position,
        maximize=any(entry.maximize),
        shift=entry.shift,
        rotate=entry.rotate,
        instance=instance,
        optimum_at=entry.optimum_at,
    )


def _restricted(
    found: Definition, entry: ProblemEntry, request: Request, own: Own | None
) -> Definition:
    """Add the config's own constraints and steps. A built-in optimum may then be out of reach."""
    changed: dict[str, Any] = {}
    if entry.returns_constraints or (own and own.constraints):
        if found.constrained:
            raise KeyFault("constraints", f"{request.name} has constraints of its own")
        changed["constrained"] = True
    if entry.step is not None:
        if len(entry.step) not in (1, found.dimension):
            raise KeyFault("step", f"needs one value, or one for each of {found.dimension}")
        step = entry.step * (found.dimension // len(entry.step)) if any(entry.step) else None
        if step != found.step:
            changed["step"] = step
    if changed:
        found = replace(found, **changed, optimum=None, zero_below=0.0)

    pairs = found.bounds * (found.dimension // len(found.bounds))
    for k, (size, (low, high)) in enumerate(zip(found.step or [], pairs, strict=False), 1):
        first, last = steps.multiples_within(size, low, high) if size else (0, 0)
        if first > last:
            fault = f"no multiple of {size:g} lies in [{low:g}, {high:g}], the bounds of x{k}"
            raise KeyFault("step", fault)
        if max(-first, last) > _LARGEST_EXACT_INTEGER:
            raise KeyFault("step", f"{size:g} is finer than a float can hold in the bounds of x{k}")
    if found.constrained or found.step:
        request.refuse("cannot be used with constraints or steps", "shift", "rotate")
    if not found.constrained:
        _refuse(entry, "needs `constraints`", "penalty")
    return found


def _refuse(entry: ProblemEntry, why: str, *keys: str) -> None:
    for key in keys:
        if getattr(entry, key) != ProblemEntry.model_fields[key].default:
            raise KeyFault(key, why)


def _check(entry: ProblemEntry, request: Request, found: Definition) -> None:
    objectives = found.objectives
    if entry.objectives not in (None, [objectives]):
        raise KeyFault("objectives", f"{request.name} has {objectives}")
    if len(entry.maximize) not in (1, objectives):
        raise KeyFault("maximize", f"needs one value, or one for each of {objectives} objectives")
    if entry.rotate and found.dimension > limits.ROTATED_DIMENSION:
        raise KeyFault("rotate", f"the limit is dimension {limits.ROTATED_DIMENSION:,}")
    if objectives == 1:
        _refuse(entry, "needs several `objectives`", "reference_point", "front")
        return
    single = ("optimum", "checkpoints", "targets", "stop_at", "shift", "rotate")
    _refuse(entry, "is for problems with one objective", *single)
