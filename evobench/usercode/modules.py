"""Tell a user's own modules, which may change at any time, from installed libraries."""

import sys
import sysconfig
from functools import cache
from importlib.metadata import PackageNotFoundError, packages_distributions, version
from pathlib import Path
from types import CodeType, FunctionType, ModuleType

_FIXED = (Path(sysconfig.get_path("stdlib")), Path(__file__).parent.parent)


@cache
def is_users_file(file: str) -> bool:
    path = Path(file)
    installed = {"site-packages", "dist-packages"} & set(path.parts) or file.startswith("<frozen")
    return not installed and not any(map(path.is_relative_to, _FIXED))


def is_users(module: ModuleType | None) -> bool:
    if module is None:  # code from `exec`, or from a file that was loaded without a name
        return True
    names = vars(module)
    place = names.get("__file__") or next(iter(names.get("__path__") or ()), None)
    if place is None:
        return names.get("__spec__") is None and "." not in module.__name__
    return is_users_file(place)


def module_of(thing: object) -> ModuleType | None:
    return sys.modules.get(getattr(thing, "__module__", None) or "")


def package_of(function: object) -> str:
    """Return the installed package that a function is from, or '' if it is from none."""
    module = module_of(function)
    if not isinstance(function, FunctionType):
        return ""
    return "" if module is None or is_users(module) else module.__name__.partition(".")[0]


@cache
def version_of(package: str) -> str:
    try:
        return version(package)
    except PackageNotFoundError:
        return " ".join(version(name) for name in packages_distributions().get(package, ()))


def names_in(code: CodeType) -> list[str]:
    """Return the globals, attributes and imports that the code and its inner functions use."""
    inner = (names_in(part) for part in code.co_consts if isinstance(part, CodeType))
    return list(dict.fromkeys([*code.co_names, *(name for names in inner for name in names)]))
