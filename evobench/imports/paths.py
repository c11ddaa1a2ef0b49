"""The slots of a config's `runs` and `sheet`, such as a_{number}.txt."""

import glob
import re
from collections.abc import Iterable
from pathlib import Path

from evobench.inputs.errors import InputError
from evobench.published.labels import number_of
from evobench.store.specs import ProblemSpec

SLOT = re.compile(r"\{(number|label|dimension|objectives|suite)(?::(0\d)d?)?\}")
RUN = "{run}"  # for fronts, which have a file for each run
_OF_A_PROBLEM = ("number", "label")


def names_the_problem(pattern: str) -> bool:
    return any(slot[1] in _OF_A_PROBLEM for slot in SLOT.finditer(pattern))


def filled(pattern: str, problem: ProblemSpec) -> str:
    def word(slot: re.Match[str]) -> str:
        number = number_of(problem.member or problem.short_label)
        if slot[1] == "number" and number is None:
            raise InputError(f"{problem.label} has no number; use {{label}}")
        words = {"number": number, "label": problem.short_label, "dimension": problem.dimension}
        words |= {"suite": problem.suite, "objectives": problem.objectives}
        return str(words[slot[1]]).zfill(int(slot[2] or 0))

    return SLOT.sub(word, pattern)


def path_of(folder: Path, pattern: str, problem: ProblemSpec) -> Path:
    return folder / Path(filled(pattern, problem)).expanduser()


def labels_in(pattern: str, names: Iterable[str]) -> dict[str, str]:
    """Return, for each name that fits the pattern, what it has in the place of a problem."""
    parts, end = [], 0
    for slot in SLOT.finditer(pattern):
        word = r"\d+" if slot[1] in ("number", "dimension", "objectives") else r"[^/\\]+"
        parts.append(re.escape(pattern[end : slot.start()]))
        parts.append(f"({word})" if slot[1] in _OF_A_PROBLEM else word)
        end = slot.end()
    fits = re.compile("".join(parts) + re.escape(pattern[end:]), re.I)
    return {name: found[1] for name in names if (found := fits.fullmatch(name)) and found.groups()}


def files_like(folder: Path, pattern: str) -> dict[Path, str]:
    """Return, for each file that fits the pattern, what it has in the place of a problem."""
    whole = str(folder / Path(pattern).expanduser())
    wildcards = "*".join(map(glob.escape, SLOT.split(whole)[:: SLOT.groups + 1]))
    names = sorted(glob.glob(wildcards))  # noqa: PTH207 - the pattern may be absolute
    return {Path(name): label for name, label in labels_in(whole, names).items()}


def candidates(folder: Path, pattern: str) -> list[Path]:
    """Return the files that fit the pattern, whatever they have in the places of its slots."""
    parts = SLOT.sub(RUN, str(folder / Path(pattern).expanduser())).split(RUN)
    wildcards = re.sub(r"\*+", "*", "*".join(map(glob.escape, parts)))
    names = sorted(glob.glob(wildcards))  # noqa: PTH207 - the pattern may be absolute
    return [path for path in map(Path, names) if path.is_file()]


def runs_among(
    files: Iterable[Path], folder: Path, pattern: str, problem: ProblemSpec
) -> dict[int, Path]:
    """Return a problem's files by their run numbers, in order. Letter case does not matter."""
    parts = str(path_of(folder, pattern, problem)).split(RUN)
    fits = re.compile(r"(\d+)".join(map(re.escape, parts)), re.I)
    found: dict[int, Path] = {}
    for path in files:
        if match := fits.fullmatch(str(path)):
            number = int(match[1]) if match.groups() else 1
            if found.setdefault(number, path) != path:
                raise InputError(f"{found[number]} and {path} are the same run of {problem.label}")
    return dict(sorted(found.items()))
