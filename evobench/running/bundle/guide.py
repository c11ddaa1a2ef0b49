"""What a bundle tells its reader: how to check it, and which versions made it."""

from importlib.metadata import packages_distributions
from typing import NamedTuple

from evobench.running.bundle.configs import Copied
from evobench.running.bundle.stage import RESULTS, Stage
from evobench.store.manifest import Manifest

_NO_PACKAGES = ("code", "python", "system", "cpu", "evobench")  # among an environment's keys

_README = """\
# Supplement

These are the stored trials of an evobench study, with what is needed to run them again.
Install evobench and the packages in `{requirements}`. Then, in this folder:

```sh
evobench report {results}   # the tables, from the stored trials
evobench verify {results}   # rerun a sample of the trials, and compare every bit
```

`verify` runs the Python files in this folder. Another system or CPU can round differently, and
`verify` then names what has changed.
"""


class Packed(NamedTuple):
    manifest: Manifest
    config: Copied | None


def write(stage: Stage, packed: list[Packed]) -> None:
    requirements, readme = (_free_name(stage, name) for name in ("requirements.txt", "README.md"))
    environments = [each for one in packed for each in one.manifest.environments]
    (stage.folder / requirements).write_text(_requirements(environments), "utf-8")
    sections = [_README.format(results=RESULTS, requirements=requirements), *map(_section, packed)]
    (stage.folder / readme).write_text("\n".join(sections), "utf-8")


def _free_name(stage: Stage, name: str) -> str:
    """Return a name that none of the user's own files has taken."""
    return f"evobench-{name}" if (stage.folder / name).exists() else name


def _requirements(environments: list[dict[str, str]]) -> str:
    """List the latest version of each package. The README has every environment in full."""
    versions = {key: value for each in environments for key, value in each.items()}
    distributions, lines = packages_distributions(), []
    for package, version in sorted(versions.items()):
        if package in _NO_PACKAGES:
            continue
        names = list(dict.fromkeys(distributions.get(package, [package])))
        name = package if package in names else names[0]
        if package == "mealpy":
            lines.append(f"# Apart, as it may pin numpy: pip install --no-deps mealpy=={version}")
        elif " " in version:
            lines.append(f"# {package} came from several packages, with the versions {version}")
        else:
            lines.append(f"{name}=={version}")
    return "".join(f"{line}\n" for line in lines)


def _section(packed: Packed) -> str:
    manifest, config = packed
    lines = [f"## {manifest.name}", "", f"- The trials are in `{RESULTS}/{manifest.name}/`."]
    if config:
        options = f"--trials {manifest.trials} --seed {manifest.seed}"
        lines.append(f"- To compute them anew: `evobench run {config.path.name} {options} -o new`")
        lines += [
            f"- The config names the paper `{name}`, which is not here." for name in config.left_out
        ]
    else:
        lines.append("- There is no config file. `manifest.json` has every setting.")
    installed = sorted({code.module for code in manifest.user_code() if not code.path})
    lines += [f"- It calls the installed module `{name}`, which is not here." for name in installed]
    for environment in manifest.environments:
        ran_on = ", ".join(f"{key} {value}" for key, value in environment.items())
        lines.append(f"- Trials ran with {ran_on}.")
    return "".join(f"{line}\n" for line in lines)
