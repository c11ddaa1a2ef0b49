"""A user's function: find the files that it needs, hash them, carry them to a worker, load it."""

import ast
import importlib
import re
import shutil
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import redirect_stdout, suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from types import ModuleType
from typing import Any

from evobench.engine.sources import digest
from evobench.inputs.errors import InputError, unknown
from evobench.usercode.children import make_importable
from evobench.usercode.compiled import importing_safely
from evobench.usercode.meaning import meaning
from evobench.usercode.scratch import scratch_folder

_loading = threading.Lock()
_modules: dict[tuple[str, str], ModuleType] = {}
_helpers: dict[str, bytes] = {}  # the users' modules in sys.modules, and the source each came from


@dataclass(frozen=True)
class Source:
    """`file.py:name`, with the contents of every file that it needs, by relative path."""

    path: str
    name: str
    files: dict[str, bytes]
    main: str  # which of the files `path` is
    module: str = ""  # where it is named as package.module:name

    @cached_property
    def digest(self) -> str:
        """Return a digest that changes with the code or a data file, and not with a comment."""
        named = re.compile(rb"(import|from) .*\b%s\b" % re.escape(Path(self.main).stem.encode()))
        others = [data for name, data in self.files.items() if name != self.main]
        used_by_others = bool(self.module) or any(map(named.search, others))
        parts = [self.name.encode()]
        for name, data in self.files.items():
            entry = self.name if name == self.main and not used_by_others else None
            text = meaning(data, entry) if name.endswith(".py") else data.replace(b"\r\n", b"\n")
            parts += [name.encode(), text]
        return digest(parts)

    @property
    def format1_digest(self) -> str:
        texts = [(name.encode(), data.replace(b"\r\n", b"\n")) for name, data in self.files.items()]
        return digest([self.name.encode(), *(part for text in texts for part in text)])

    @property
    def root(self) -> Path:
        """Return the folder that the names of its files start from."""
        return Path(self.path[: -len(self.main)])

    def load(self) -> Callable[..., Any]:
        key = (self.path, digest(self.files.values()))
        with _loading:
            if key not in _modules:
                _modules[key] = self._import()
        return member_of(_modules[key], self.name, self.main)

    def copy_into(self, target: Path) -> None:
        """Copy its files, with their permissions where the originals are at hand."""
        folder = self._folder()
        for name in self.files:
            (target / name).parent.mkdir(parents=True, exist_ok=True)
            (target / name).unlink(missing_ok=True)
            shutil.copy(folder / name, target / name)

    def _folder(self) -> Path:
        """Return the file's own folder, or a copy if the files there are missing or were edited."""
        folder = self.root
        with suppress(OSError):
            if all((folder / name).read_bytes() == data for name, data in self.files.items()):
                return folder
        folder = scratch_folder() / digest(self.files.values())
        for name, data in self.files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(data)
        return folder

    def _import(self) -> ModuleType:
        folder, main = self._folder(), self.main
        self._forget_other_helpers()
        with suppress(ValueError):
            sys.path.remove(str(folder))
        sys.path.insert(0, str(folder))
        importlib.invalidate_caches()
        # Python's bytecode cache misses an edit that keeps the size within one second.
        cached, sys.dont_write_bytecode = sys.dont_write_bytecode, True
        try:
            with redirect_stdout(sys.stderr), importing_safely():
                return self._executed(folder)
        except (Exception, SystemExit) as error:
            frames = traceback.extract_tb(error.__traceback__)
            own = [frame for frame in frames if frame.filename.startswith(str(folder))]
            where = f"{Path(own[-1].filename).name}, line {own[-1].lineno}" if own else main
            raise InputError(f"{where}: importing it raised {summary(error)}") from None
        finally:
            sys.dont_write_bytecode = cached

    def _executed(self, folder: Path) -> ModuleType:
        if self.module:
            return importlib.import_module(self.module)
        identity = digest([self.path.encode(errors="replace"), *self.files.values()])
        module = ModuleType(f"evobench_user_{identity}")
        module.__file__ = str(folder / self.main)
        sys.modules[module.__name__] = module
        make_importable(module.__name__, folder / self.main, folder, self.files[self.main])
        exec(compile(self.files[self.main], module.__file__, "exec"), vars(module))
        return module

    def _forget_other_helpers(self) -> None:
        """Unload an imported module if it was edited, or is another folder's of the same name."""
        names = {
            name.removesuffix(".py").removesuffix("/__init__").replace("/", "."): data
            for name, data in self.files.items()
            if name.endswith(".py")
        }
        if any(_helpers.get(name, data) != data for name, data in names.items()):
            for name in _helpers.keys() & names.keys():
                sys.modules.pop(name, None)
        _helpers.update(names)


def summary(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}".removesuffix(": ")


def member_of(module: ModuleType, name: str, where: str) -> Callable[..., Any]:
    function = getattr(module, name, None)
    if not callable(function):
        members = [key for key, member in vars(module).items() if callable(member)]
        raise InputError(f"{where}: {unknown('function', name, members)}")
    return function


def _root(path: Path, module: str) -> Path:
    """Return the folder that a file's imports start from."""
    depth = module.count(".")
    if module and path.name == "__init__.py":
        depth += 1
    return path.parents[depth]


def read_source(path: Path, name: str, extra: list[str], module: str = "") -> Source:
    files: dict[str, bytes] = {}
    root = _root(path, module)
    main = path.relative_to(root).as_posix()
    waiting = [main, *extra, *_files_of(root, module.split("."))]
    while waiting:
        relative = waiting.pop()
        if Path(relative).is_absolute() or ".." in Path(relative).parts:
            raise InputError(f"the file {relative} must lie in the folder of {path.name}, or below")
        if relative not in files:
            try:
                files[relative] = (root / relative).read_bytes()
            except OSError as error:
                raise InputError(f"cannot read {root / relative}: {error.strerror}") from None
            if relative.endswith(".py"):
                waiting += _local_imports(root, relative, files[relative])
    return Source(str(path), name, dict(sorted(files.items())), main, module)


def _local_imports(folder: Path, relative: str, source: bytes) -> Iterator[str]:
    try:
        tree = ast.parse(source, relative)
    except (SyntaxError, ValueError) as error:
        line = getattr(error, "lineno", None) or 1
        raise InputError(
            f"{relative}, line {line}: {type(error).__name__}: {error.args[0]}"
        ) from None
    for node in ast.walk(tree):
        names = []
        if isinstance(node, ast.Import):
            names = [alias.name.split(".") for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            package = Path(relative).parts[: -node.level] if node.level else ()
            base = [*package, *(node.module.split(".") if node.module else [])]
            names = [[*base, alias.name] for alias in node.names]
        for parts in names:
            yield from _files_of(folder, parts)


def _files_of(folder: Path, parts: list[str]) -> Iterator[str]:
    """Yield the files in the folder that importing this dotted name would run."""
    if parts[0] in ("", "evobench"):
        return
    for end in range(1, len(parts) + 1):
        stem = "/".join(parts[:end])
        yield from (f for f in (f"{stem}.py", f"{stem}/__init__.py") if (folder / f).is_file())
