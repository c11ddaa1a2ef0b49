"""Find the config that made an experiment, and copy it with the files that it names."""

import glob
import logging
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from evobench.inputs.errors import InputError
from evobench.inputs.yamlfile import read_yaml
from evobench.planning.bundled import bundled_configs
from evobench.planning.plan import load_plan
from evobench.running.bundle.stage import Stage
from evobench.store.align import recognised
from evobench.store.manifest import Manifest

_log = logging.getLogger("evobench")
_PAPER = ".pdf"  # which is not the user's to pass on


class Copied(NamedTuple):
    path: Path
    left_out: list[str]  # the papers that it names


def find(manifest: Manifest, folder: Path, given: Path | None, near: list[Path]) -> Path | None:
    """Return the config, which must still ask for the stored trials; or None if there is none."""
    if given or Path(manifest.config).is_file():
        path = given or Path(manifest.config)
        if fault := _difference(path, manifest):
            raise InputError(
                f"{path.name} is not the config of {folder} as it stands: {fault}. Run it again, "
                "or name the right one with --config"
            )
        return path.resolve()
    places = [Path.cwd(), *folder.resolve().parents[:2], *near]
    guesses = [place / f"{manifest.name}{end}" for place in places for end in (".yaml", ".yml")]
    found = [path for path in [*guesses, bundled_configs().get(manifest.name)] if path]
    cause = "No config file was found"
    for path in dict.fromkeys(path.resolve() for path in found if path.is_file()):
        if not (fault := _difference(path, manifest)):
            return path
        cause = f"{path.name} is left out, since {fault}. No other config file was found"
    _log.warning(
        "%s for %s, so only its manifest has the settings. If there is one, name it with --config.",
        cause,
        folder,
    )
    return None


def _difference(path: Path, manifest: Manifest) -> str:
    """Say how the config's cells differ from the stored ones, or return ''."""
    try:
        planned = load_plan(path, trials=manifest.trials, seed=manifest.seed).manifest
    except InputError as error:
        return f"it is refused ({error})"
    then, now = (
        {(cell.algorithm, cell.problem): cell.fingerprint for cell in each.cells}
        for each in (recognised(manifest, planned), planned)
    )
    unlike = [labels for labels in then | now if then.get(labels) != now.get(labels)]
    if not unlike:
        return ""
    algorithm, problem = unlike[0]
    return f"it differs in {algorithm} on {problem}"


def add(stage: Stage, config: Path) -> Copied:
    """Copy the config and the files that it names.

    A path that leads out of its folder is changed to the copy's. The rest stays as written.
    """
    document, home = read_yaml(config), config.parent
    stage.private.add(home)
    renamed, left_out = {}, []
    for written in dict.fromkeys(_paths_in(document.data)):
        folder, pattern = _split(home / Path(written).expanduser())
        found = sorted(filter(Path.is_file, folder.glob(pattern.wildcards)))
        if not found:  # the name of a bundled paper
            continue
        place = stage.place_of(folder, home)
        if written.lower().endswith(_PAPER):
            left_out.append(pattern.text)
        else:
            for path in found:
                stage.copy(path, place / path.relative_to(folder))
        renamed[written] = (place.relative_to(stage.folder) / pattern.text).as_posix()
    text = document.text
    if renamed:
        longest_first = sorted(renamed, key=len, reverse=True)
        anywhere = rf"(?<![\w./~-])(?:{'|'.join(map(re.escape, longest_first))})"
        text = re.sub(anywhere, lambda match: renamed[match[0]], text)
    stage.write(stage.folder / config.name, text.encode())
    return Copied(stage.folder / config.name, left_out)


def _paths_in(data: Any, key: str = "") -> Iterator[str]:
    """Yield the paths of code, runs, fronts and published tables, as the config writes them."""
    if isinstance(data, Mapping):
        for name, value in data.items():
            if name not in ("params", "sweep", "report"):
                yield from _paths_in(value, key if key == "front" else name)
    elif isinstance(data, list):
        for item in data:
            yield from _paths_in(item, key)
    elif isinstance(data, str):
        if key in ("runs", "source", "published", "front"):
            yield data
        elif function := re.fullmatch(r"(.+\.py):\w+", data):
            yield function[1]


class _Pattern(NamedTuple):
    text: str  # which may have slots, such as {number}
    wildcards: str


def _split(path: Path) -> tuple[Path, _Pattern]:
    """Return the last folder of a path that has no slot, and the rest of the path."""
    folder = next(parent for parent in path.parents if "{" not in str(parent))
    text = path.relative_to(folder).as_posix()
    return folder.resolve(), _Pattern(text, re.sub(r"(\{[^}]*\})+", "*", glob.escape(text)))
