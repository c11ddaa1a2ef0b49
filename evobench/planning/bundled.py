"""Find a config: a file, or one of those that come with evobench."""

from pathlib import Path

from evobench.inputs.errors import InputError, unknown

_PACKAGE = Path(__file__).parent.parent


def bundled_configs() -> dict[str, Path]:
    # A wheel carries the configs inside the package; a clone has them beside it.
    folder = _PACKAGE / "configs"
    if not folder.is_dir():
        folder = _PACKAGE.parent / "configs"
    # Those in long/ are left out of `make reproduce`.
    paths = [*sorted(folder.glob("*.yaml")), *sorted(folder.glob("long/*.yaml"))]
    return {path.stem: path for path in paths}


def find_config(name: str | Path) -> Path:
    path, bundled = Path(name), bundled_configs()
    if path.exists() and not path.is_dir():
        return path
    if (word := str(name).lower().removesuffix(".yaml")) in bundled:
        return bundled[word]
    if path.is_dir():
        raise InputError(f"{path} is a folder; name a config file, or use `evobench report {path}`")
    if path.suffix or len(path.parts) > 1:
        hint = f"; `{path.stem}` alone names the bundled config" if path.stem in bundled else ""
        raise InputError(f"there is no file {path}{hint}")
    raise InputError(unknown("config", str(name), bundled))
