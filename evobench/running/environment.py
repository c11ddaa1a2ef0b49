"""The code, libraries and CPU that trials run on."""

import platform
import re
import sys
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from evobench.engine.sources import package_digest
from evobench.planning.job import Job
from evobench.usercode.libraries import libraries_of
from evobench.usercode.modules import version_of

_ALWAYS_IMPORTED = ("evobench", "numpy", "numba", "llvmlite", "scipy")
_PACKAGES = (*_ALWAYS_IMPORTED, "moocore", "cma", "ioh")


def environment(packages: Iterable[str] = ()) -> dict[str, str]:
    """What every run depends on, and the versions of those `packages` that are installed."""
    versions = {name: version_of(name) for name in packages if name not in _usual()}
    return _usual() | {name: version for name, version in versions.items() if version}


def libraries_used(jobs: Iterable[Job]) -> set[str]:
    """The packages that these jobs wrap, or that their users' functions import."""
    distinct = {id(job): job for job in jobs}.values()
    functions = {key: function for job in distinct for key, function in job.functions.items()}
    wrapped = {name for job in distinct for name in job.libraries()}
    return wrapped | libraries_of(functions.values()).keys()


def changed_libraries(earlier: Iterable[dict[str, str]]) -> list[str]:
    """Name each library beyond the usual ones that had another version in those environments."""
    versions = {pair: None for then in earlier for pair in then.items()}
    return [
        f"{name}: {then} then, {version_of(name) or 'absent'} now"
        for name, then in versions
        if name not in (*_usual(), *_PACKAGES) and version_of(name) != then
    ]


@cache
def _usual() -> dict[str, str]:
    found = {"code": package_digest(), "python": platform.python_version()}
    for package in _PACKAGES:
        with suppress(PackageNotFoundError):
            found[package] = _version(package)
    system = [platform.system(), platform.machine(), *platform.libc_ver()]
    return found | {"system": " ".join(filter(None, system)), "cpu": _cpu()}


def _version(package: str) -> str:
    """Asking a package that is already imported is much quicker than reading its metadata."""
    loaded = sys.modules.get(package) if package in _ALWAYS_IMPORTED else None
    return loaded.__version__ if loaded else version(package)


def _cpu() -> str:
    with suppress(OSError), Path("/proc/cpuinfo").open() as info:
        for line in info:
            if name := re.match(r"model name\s*: (.*)", line):
                return name[1]
    return platform.processor() or platform.machine()
