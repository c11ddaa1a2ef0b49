"""Read the final sets of runs with several objectives, from the files that `runs` names."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from evobench.imports import paths, platemo
from evobench.imports.base import FinalSet
from evobench.imports.points import read_sets
from evobench.inputs.errors import InputError
from evobench.inputs.listing import listed
from evobench.store.specs import ProblemSpec


class Fronts(NamedTuple):
    runs: dict[str, list[FinalSet]]  # by the label of the config's problem
    remarks: list[str]


def read_fronts(folder: Path, pattern: str, problems: Sequence[ProblemSpec]) -> Fronts:
    """Return the final sets of each problem's runs, and remarks on the files.

    With the slot {run}, each file is one run. Without it, blank lines part the runs of a file.
    """
    candidates = paths.candidates(folder, pattern)
    owners: dict[Path, str] = {}
    runs, remarks = {}, []
    for problem in problems:
        files = paths.runs_among(candidates, folder, pattern, problem)
        for path in files.values():
            if (other := owners.setdefault(path, problem.label)) != problem.label:
                raise InputError(
                    f"{path.name} could be of {other} or of {problem.label}; tell them apart with "
                    "the slots {label}, {objectives} and {dimension}"
                )
        if files:
            is_one_run = paths.RUN in pattern
            sets = [each for path in files.values() for each in _sets(path, problem, is_one_run)]
            runs[problem.label] = sets
            if gaps := sorted(set(range(min(files), min(files) + len(files))) - files.keys()):
                remarks.append(f"{problem.label} has no file for run {gaps[0]}.")
    unread = listed(_below(folder, path) for path in candidates if path not in owners)
    if not runs:
        wanted = paths.path_of(folder, pattern, problems[0])
        fault = f"there is no file {wanted}"
        if unread:
            fault += f"; there are {unread}"
        raise InputError(fault)
    if paths.RUN not in pattern and any(len(sets) > 1 for sets in runs.values()):
        remarks.append("Blank lines and comments are taken to part the runs of a file.")
    if unread:
        remarks.append(f"Files that are not read: {unread}.")
    return Fronts(runs, remarks)


def _below(folder: Path, path: Path) -> str:
    return (path.relative_to(folder) if path.is_relative_to(folder) else path).as_posix()


def _sets(path: Path, problem: ProblemSpec, is_one_run: bool) -> list[FinalSet]:
    if platemo.is_a_run(path):
        return [_checked(platemo.read_run(path), path, problem)]
    if re.match(r"(?i)var\b|var[\d_]", path.name):
        raise InputError(f"jMetal's {path.name} holds variables; name its FUN files")
    sets = read_sets(path, problem.objectives)
    if len(sets) > 1 and is_one_run:
        raise InputError(
            f"blank lines or comments part {path.name} into {len(sets)} sets of points, and "
            f"{paths.RUN} makes it one run; keep only its last set"
        )
    if len(sets) > 1 and all(len(points) == 1 for points in sets):
        raise InputError(f"{path.name} has a blank line after every point; those part the runs")
    return list(map(FinalSet, sets))


def _checked(run: FinalSet, path: Path, problem: ProblemSpec) -> FinalSet:
    theirs = run.points.shape[1], run.dimension
    if theirs != (problem.objectives, problem.dimension):
        raise InputError(
            f"{path.name} has {theirs[0]} objectives and {theirs[1]} variables, where "
            f"{problem.label} has {problem.objectives} and {problem.dimension}"
        )
    return run
