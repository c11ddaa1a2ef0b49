"""Hashes of source text, for the compiler's cache and for telling two installs apart."""

import hashlib
import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path

DIGEST_LENGTH = 16  # in hexadecimal digits
_PACKAGE = Path(__file__).parent.parent
_IMPORT = re.compile(rb"^from evobench\.((?:algorithms|problems)[\w.]*) import ([\w, ]*)", re.M)


def digest(parts: Iterable[bytes]) -> str:
    combined = hashlib.sha256()
    for part in parts:
        combined.update(hashlib.sha256(part).digest())
    return combined.hexdigest()[:DIGEST_LENGTH]


@cache
def _source(path: Path) -> bytes:
    return path.read_bytes().replace(b"\r\n", b"\n")


@cache
def _engine_digest() -> str:
    return digest(map(_source, sorted((_PACKAGE / "engine").glob("*.py"))))


@cache
def module_digest(module: str) -> str:
    """A hash of the engine, of `module`, and of every kernel module that it reaches."""
    found: set[Path] = set()
    waiting = [module.removeprefix("evobench.")]
    while waiting:
        path = _PACKAGE.joinpath(*waiting.pop().split(".")).with_suffix(".py")
        if path not in found and path.is_file():
            found.add(path)
            for parent, names in _IMPORT.findall(_source(path)):
                waiting.append(parent.decode())
                waiting += [(parent + b"." + name.strip()).decode() for name in names.split(b",")]
    return digest([_engine_digest().encode(), *map(_source, sorted(found))])


@cache
def package_digest() -> str:
    """A hash of all the code that computes results."""
    folders = ("engine", "algorithms", "problems", "usercode", "planning", "running")
    return digest(
        _source(path) for name in folders for path in sorted(_PACKAGE.glob(f"{name}/**/*.py"))
    )
