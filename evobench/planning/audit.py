"""The bundled audit, with one algorithm of the user's choice."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from evobench.inputs.errors import InputError
from evobench.inputs.yamlfile import Unquoted, read_yaml
from evobench.planning.bundled import bundled_configs
from evobench.planning.plan import Plan, load_plan


def algorithm_entry(algorithm: str, settings: Iterable[str]) -> dict[str, Any]:
    """A command's ALGORITHM and its --param options, as a config would give them."""
    params = {}
    for setting in settings:
        key, equals, value = setting.partition("=")
        if not equals:
            raise InputError(f"--param takes KEY=VALUE, not '{setting}'")
        params[key] = Unquoted(value)
    is_function = ":" in algorithm or algorithm.endswith(".py")
    return {"function" if is_function else "name": algorithm, "params": params}


def audit_plan(algorithm: str, settings: Iterable[str], **overrides: Any) -> Plan:
    entry = algorithm_entry(algorithm, settings)
    params = entry["params"]
    file, _, name = algorithm.rpartition(":")
    words = ["audit", Path(file).stem, name.lower(), *(f"{k}={v}" for k, v in params.items())]
    config = read_yaml(bundled_configs()["audit"]).data | {
        "name": re.sub(r"[^\w=.-]+", "-", "_".join(filter(None, words))),
        "title": f"Audit of {algorithm}",
        "algorithms": [entry],
    }
    return load_plan(config, **overrides)
