"""The bundled audit, with one algorithm of the user's choice."""

import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

from evobench.inputs import limits
from evobench.inputs.errors import InputError
from evobench.inputs.numbers import whole
from evobench.inputs.yamlfile import Unquoted, read_yaml
from evobench.planning.bundled import bundled_configs
from evobench.planning.plan import Plan, load_plan


def algorithm_entry(algorithm: str, settings: Iterable[str]) -> dict[str, Any]:
    """Return a command's ALGORITHM and its --param options as a config would give them."""
    params = {}
    for setting in settings:
        key, equals, value = setting.partition("=")
        if not equals:
            raise InputError(f"--param takes KEY=VALUE, not '{setting}'")
        params[key] = Unquoted(value)
    is_function = ":" in algorithm or algorithm.endswith(".py")
    return {"function" if is_function else "name": algorithm, "params": params}


def audit_plan(
    algorithm: str, settings: Iterable[str], budget: str | None = None, **overrides: Any
) -> Plan:
    """Return the audit's plan. With another `budget` it gets a folder of its own, and a note."""
    entry = algorithm_entry(algorithm, settings)
    params = entry["params"]
    file, _, name = algorithm.rpartition(":")
    words = ["audit", Path(file).stem, name.lower(), *(f"{k}={v}" for k, v in params.items())]
    config = read_yaml(bundled_configs()["audit"]).data
    usual, wanted = int(config["budget"]), _evaluations(budget) if budget is not None else None
    if wanted not in (None, usual):
        words.append(f"budget={wanted}")
        config["budget"] = wanted
    if wanted and wanted < usual:
        config["report"]["notes"] = [
            f"With {wanted:,} evaluations this is shorter than the usual audit, of {usual:,}. A "
            "bias shows only once the search has got somewhere, so a short audit can miss one."
        ]
    config |= {
        "name": re.sub(r"[^\w=.-]+", "-", "_".join(filter(None, words))),
        "title": f"Audit of {algorithm}",
        "algorithms": [entry],
    }
    return load_plan(config, **overrides)


def _evaluations(text: str) -> int:
    with suppress(ValueError):
        if 1 <= (count := whole(text)) <= limits.BUDGET:
            return count
    raise InputError(
        f"--budget takes a number of evaluations from 1 up, such as 5000; not '{text}'"
    )
