"""The folder in which a bundle is laid out."""

import shutil
from pathlib import Path

from evobench.inputs.errors import InputError
from evobench.usercode.source import Source

RESULTS = "results"
_ELSEWHERE = "files"


class Stage:
    """A bundle before it is packed.

    What lies in a config's folder keeps its place. Each other folder gets a numbered one.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.private: set[Path] = set()  # the user's folders, whose names must not be given away
        self.users_files: set[Path] = set()  # as they stand in the stage
        self._others: dict[Path, Path] = {}
        folder.mkdir(parents=True)

    def place_of(self, folder: Path, home: Path | None) -> Path:
        """Return where one of the user's folders goes, given the config's own folder."""
        if home and folder.is_relative_to(home):
            return self.folder / folder.relative_to(home)
        self.private.add(folder)
        return self._others.setdefault(
            folder, self.folder / _ELSEWHERE / str(len(self._others) + 1)
        )

    def add_source(self, source: Source, home: Path | None) -> Path:
        """Copy a function's files, and return the copy of the one that defines it."""
        place = self.place_of(source.root, home)
        for name in source.files:
            self.copy(source.root / name, place / name)
        return place / source.main

    def copy(self, original: Path, target: Path) -> None:
        self.write(target, original.read_bytes())
        shutil.copymode(original, target)

    def write(self, target: Path, data: bytes) -> None:
        if target.exists():
            if target.read_bytes() != data:
                raise self._clash(target)
            return
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_bytes(data)
        self.users_files.add(target)

    def new_folder(self, name: str) -> Path:
        if (self.folder / name).exists():
            raise self._clash(self.folder / name)
        (self.folder / name).mkdir(parents=True)
        return self.folder / name

    def _clash(self, target: Path) -> InputError:
        name = target.relative_to(self.folder).as_posix()
        return InputError(f"two experiments each have their own {name}; bundle them one at a time")
