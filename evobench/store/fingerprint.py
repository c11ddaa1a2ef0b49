"""What decides a cell's trials. It changes only when their numbers can.

A setting at its default is left out, so a new parameter or key disturbs no stored trial. Built-in
code goes by its declared revision, and a user's by its meaning.
"""

import hashlib
import json
from typing import Any

from evobench.conventions import steps
from evobench.store.specs import AlgorithmSpec, Cell, ProblemSpec, UserCode

# These describe a problem, and change no trial. The `error` column follows `optimum` in place.
_DESCRIPTIVE = {
    *("label", "short_label", "suite", "member", "metrics", "remark"),
    *("optimum", "optimum_is_given", "user", "constraints"),
}


def _digest(code: UserCode | None) -> str:
    return code.digest if code else ""


def algorithm_settings(spec: AlgorithmSpec) -> dict[str, Any]:
    name = spec.name if spec.origin == "computed" else spec.origin
    return {"name": name, **{f"params.{k}": v for k, v in spec.nondefault.items()}} | {
        "code": spec.code,
        "your code": _digest(spec.user),
    }


def problem_settings(spec: ProblemSpec) -> dict[str, Any]:
    settings = spec.model_dump(exclude=_DESCRIPTIVE, exclude_defaults=True)
    settings |= {"your code": _digest(spec.user), "your constraints": _digest(spec.constraints)}
    if spec.zero_below:
        settings["optimum"] = spec.optimum
    return settings


def fingerprint(
    algorithm: AlgorithmSpec, problem: ProblemSpec, cell: Cell, finish_generation: bool, seed: int
) -> str:
    computed = cell.origin == "computed"
    protocol = [cell.budget, finish_generation, seed] if computed else [cell.budget, cell.content]
    if not computed:  # how evobench finds a step's values changes no run that was made elsewhere
        code = problem.code.replace(f", {steps.REVISION}", "")
        problem = problem.model_copy(update={"code": code})
    parts = [algorithm_settings(algorithm), problem_settings(problem), protocol]
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:16]


def differing(old: dict[str, Any], new: dict[str, Any]) -> list[str]:
    return [key for key in {**old, **new} if old.get(key) != new.get(key)]
