"""Rerun a sample of a folder's trials, and compare the bits."""

import random
from collections import Counter
from collections.abc import Iterable
from contextlib import chdir, closing
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath

from evobench import algorithms
from evobench.algorithms.libraries import library_of
from evobench.inputs.errors import InputError
from evobench.planning.job import Job
from evobench.problems.suites import PROBLEMS
from evobench.running.cores import cores
from evobench.running.dispatch import Task, locally
from evobench.running.environment import changed_libraries, environment
from evobench.running.execute import Executor
from evobench.store.manifest import Manifest, read_manifest
from evobench.store.rows import ADDED, COLUMNS, REPEATABLE, TRIALS, Key, Lines, by_name
from evobench.store.snapshot import Snapshot
from evobench.store.specs import AlgorithmSpec, Labels, UserCode
from evobench.usercode.reference import Function, installed
from evobench.usercode.source import Source, read_source


@dataclass(frozen=True)
class Verification:
    rerun: int
    stored: int
    mismatches: list[str]
    changes: list[str]  # what differs between then and now
    imported: int = 0  # trials that ran elsewhere, and are skipped
    libraries: tuple[str, ...] = ()  # those of the changes that are of the user's libraries


def verify(folder: Path, count: int | None) -> Verification:
    """Rerun `count` trials; or, for None, one trial of each of the user's functions."""
    manifest = read_manifest(folder)
    changes = _environment_changes(manifest)
    functions = user_functions(manifest, folder, changes)
    executors = {
        (cell.algorithm, cell.problem): Executor(Job.of(manifest, cell, functions))
        for cell in manifest.cells
        if cell.origin == "computed"
    }
    with Snapshot(folder, manifest) as snapshot:
        mismatches = [f"{_name(key)}: its rows are not whole" for key in sorted(snapshot.torn)]
        if not snapshot.ok and not mismatches:
            raise InputError(f"{folder} holds no finished trial to verify")
        computed = {key for key in snapshot.ok if key[:2] in executors}
        keys = _of_each_function(computed, executors) if count is None else _sample(computed, count)
        tasks = [Task(executors[key[:2]], key[2]) for key in keys]
        with (
            chdir(_working_folder(functions.values())),
            closing(locally(tasks, cores())) as outcomes,
        ):
            for (executor, number), outcome in outcomes:
                key = (executor.job.algorithm.label, executor.job.problem.label, number)
                if difference := _difference(snapshot.lines(key), outcome.lines()):
                    mismatches.append(f"{_name(key)}: {difference}")
        return Verification(
            rerun=len(tasks),
            stored=len(computed),
            mismatches=sorted(mismatches),
            changes=changes,
            imported=len(snapshot.ok) - len(computed),
            libraries=tuple(changed_libraries(manifest.environments)),
        )


def _name(key: Key) -> str:
    return f"{key[0]} on {key[1]}, trial {key[2]}"


def _sample(keys: set[Key], count: int) -> list[Key]:
    """Return a fixed sample that takes from every cell before it takes twice from any."""
    shuffled = random.Random(0).sample(sorted(keys), len(keys))
    seen: Counter[Labels] = Counter()
    turn = {}
    for key in shuffled:
        seen[key[:2]] += 1
        turn[key] = seen[key[:2]]
    return sorted(shuffled, key=turn.__getitem__)[:count]


def _of_each_function(keys: set[Key], executors: dict[Labels, Executor]) -> list[Key]:
    """For each of the user's functions, return the cheapest trial that calls it."""
    chosen: dict[str, Key] = {}
    for key in sorted(keys, key=lambda key: (executors[key[:2]].job.cost, key)):
        for digest in executors[key[:2]].job.functions:
            chosen.setdefault(digest, key)
    return sorted(set(chosen.values()))


def _working_folder(functions: Iterable[Function]) -> Path:
    """Return the folder to run in: the current one, unless the code's data files are not here.

    Code may open those by name, and so it then runs in its own folder.
    """
    for source in functions:
        if isinstance(source, Source):
            data = [name for name in source.files if not name.endswith(".py")]
            if not all(Path(name).exists() for name in data):
                return source.root
    return Path()


def _difference(stored: Lines, fresh: Lines) -> str:
    """Say how a rerun differs from the stored trial, or return ''."""
    then, now = (by_name(lines[TRIALS][0], COLUMNS[TRIALS][2:]) for lines in (stored, fresh))
    if now["reason"]:
        return f"it now fails: {now['reason']}"
    for column in ADDED:  # an older format did not record it
        then[column] = then.get(column) or now[column]
    found = [
        f"{column} is {now[column]}, stored {then[column]}"
        for column in then
        if then[column] != now[column] and column != "seconds"
    ]
    found += [f"{name} differs" for name in REPEATABLE if stored[name] != fresh[name]]
    return "; ".join(found)


def _environment_changes(manifest: Manifest) -> list[str]:
    now = environment(key for then in manifest.environments for key in then)
    changes = [
        f"{key}: {value} then, {now.get(key, 'absent')} now"
        for then in manifest.environments
        for key, value in then.items()
        if now.get(key) != value
    ]
    for cell in manifest.cells:
        labels = cell.algorithm, cell.problem
        spec, problem = manifest.algorithm_of(labels), manifest.problem_of(labels)
        if cell.flaw:
            changes.append(cell.flaw)
        if cell.origin != "computed":
            continue
        if not spec.user and spec.name not in algorithms.REGISTRY and not library_of(spec.name):
            raise InputError(f"this evobench has no algorithm {spec.name}; upgrade it")
        if not problem.user and problem.name not in PROBLEMS:
            raise InputError(f"this evobench has no problem {problem.name}; upgrade it")
        if not spec.user and _is_algorithm_revised(spec, problem.objectives):
            changes.append(f"the code of {spec.name} has changed")
        if not problem.user and _is_revised(problem.code, PROBLEMS[problem.name].revision):
            changes.append(f"the code of {problem.name} has changed")
    return list(dict.fromkeys(changes))


def _is_algorithm_revised(spec: AlgorithmSpec, objectives: int) -> bool:
    algorithm = algorithms.get(spec.name)
    if _is_revised(spec.code, algorithm.revision):
        return True
    if objectives == 1:
        return False
    return algorithm.parameters(**spec.params).revision_with(objectives) not in spec.code


def _is_revised(stored_code: str, revision: int) -> bool:
    return stored_code.split(",")[0] != f"revision {revision}"


def user_functions(manifest: Manifest, folder: Path, changes: list[str]) -> dict[str, Function]:
    """Find the user's functions, by digest. Each that has changed adds a line to `changes`."""
    functions: dict[str, Function] = {}
    for digest, code in {code.digest: code for code in manifest.user_code()}.items():
        if code.module and not code.path:
            functions[digest] = installed(code.module, code.name)
            continue
        source = read_source(_find(code, folder), code.name, code.files, code.module)
        functions[digest] = source
        if digest not in (source.digest, source.format1_digest):
            changes.append(f"your code in {', '.join(code.files)} has changed")
    return functions


def _find(code: UserCode, folder: Path) -> Path:
    """Look for the user's file where it was, then above the results, then in this folder."""
    if not code.path:
        raise InputError(f"{code.name} was passed as a Python object, so it cannot be run again")
    name = PureWindowsPath(code.path).name  # which splits at both kinds of slash
    for path in (Path(code.path), *(p / name for p in folder.resolve().parents[:2]), Path(name)):
        if path.is_file():
            return path.resolve()
    raise InputError(f"cannot find {code.path}; put {name} in the current folder")
