"""The installed libraries that a user's functions import, with their versions."""

import ast
import sys
from collections.abc import Iterable, Iterator
from pathlib import PurePosixPath

from evobench.usercode.modules import version_of
from evobench.usercode.objects import packages_used_by
from evobench.usercode.reference import Function
from evobench.usercode.source import Source

_IMPORTERS = ("import_module", "__import__")


def libraries_of(functions: Iterable[Function]) -> dict[str, str]:
    packages: set[str] = set()
    for function in functions:
        if isinstance(function, Source):
            packages |= _imported_by(function)
        else:
            packages |= packages_used_by(function)
    versions = {name: version_of(name) for name in sorted(packages - sys.stdlib_module_names)}
    return {name: version for name, version in versions.items() if version}


def _imported_by(source: Source) -> set[str]:
    code = {name: data for name, data in source.files.items() if name.endswith(".py")}
    own = {PurePosixPath(name).parts[0].removesuffix(".py") for name in code}
    modules = (module for data in code.values() for module in _imports_in(data))
    return {module.partition(".")[0] for module in modules} - own - {""}


def _imports_in(code: bytes) -> Iterator[str]:
    for node in ast.walk(ast.parse(code)):
        match node:
            case ast.Import(names):
                yield from (alias.name for alias in names)
            case ast.ImportFrom(str(module), level=0):
                yield module
            case ast.Call(function, [ast.Constant(str(module)), *_]):
                if ast.unparse(function).endswith(_IMPORTERS):
                    yield module
