"""Write traces as IOHprofiler files, which IOHanalyzer and iohinspector read."""

import hashlib
import json
import re
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from evobench.analysis.samples import Results, Sample
from evobench.inputs.errors import InputError
from evobench.store.specs import AlgorithmSpec, ProblemSpec

# BBOB's functions keep their numbers, 1 to 24. iohinspector holds an id in 16 bits.
_FIRST_OWN_ID, _OWN_IDS = 1001, 64_000
_LONGEST_NAME = 40  # in a path

# What makes a function. The format has places of its own for the dimension and the instance.
_DEFINITION = {"name", "lower", "upper", "maximize", "shift", "rotate", "step", "params"}


class _Run(NamedTuple):
    sample: Sample
    trial: int
    trace: Any
    function: str  # its definition
    algorithm: str  # likewise


class _Function(NamedTuple):
    number: int
    name: str


def export(everything: list[Results], output: Path) -> int:
    """Write a folder for each experiment's name and algorithm, and return the number of runs.

    What an earlier export wrote under the same experiment's name is replaced.
    """
    single = [results for results in everything if not results.manifest.multi_objective]
    if not single:
        raise InputError("IOHprofiler files hold traces, which only runs with one objective have")
    runs = list(_distinct_runs(single))
    functions, names = _functions(runs), _algorithm_names(runs)
    numbers = {algorithm: number for number, algorithm in enumerate(names, 1)}
    files: dict[tuple[str, str, str], list[_Run]] = {}
    for run in runs:
        experiment = run.sample.experiment.manifest.name
        files.setdefault((experiment, run.algorithm, run.function), []).append(run)
    for results in single:
        _clear(output / _safe(results.manifest.name))
    for (experiment, algorithm, function), own in files.items():
        folder = output / _safe(experiment) / f"{numbers[algorithm]}-{_safe(names[algorithm])}"
        _write_function(folder, functions[function], names[algorithm], own)
    return len(runs)


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:8]


def _safe(text: str) -> str:
    """Return a short name for a path. One that had to change gets a digest, to stay distinct."""
    plain = re.sub(r"[^A-Za-z0-9_=-]+", "_", text)[:_LONGEST_NAME]
    return plain if plain == text else f"{plain}-{_digest(text)}"


def _function_definition(problem: ProblemSpec) -> str:
    if _bbob_number(problem):
        return problem.name
    # The optimum is subtracted from what is written. A built-in one follows from the rest.
    optimum = problem.optimum if problem.optimum_is_given else problem.optimum is None
    code = [part and part.digest for part in (problem.user, problem.constraints)]
    parts = [problem.model_dump(include=_DEFINITION), optimum, code]
    return json.dumps(parts, sort_keys=True, default=str)


def _algorithm_definition(spec: AlgorithmSpec) -> str:
    parts = [spec.label, spec.name, spec.params, spec.citation, spec.user and spec.user.digest]
    return json.dumps(parts, sort_keys=True, default=str)


def _bbob_number(problem: ProblemSpec) -> int | None:
    match = None if problem.user else re.fullmatch(r"bbob-f(\d+)", problem.name)
    return int(match[1]) if match else None


def _distinct_runs(everything: list[Results]) -> Iterator[_Run]:
    """Yield each run once, even if two folders or two labels of one problem hold it."""
    seen = set()
    for sample in (sample for results in everything for sample in results.all()):
        problem = sample.problem
        function, algorithm = _function_definition(problem), _algorithm_definition(sample.algorithm)
        cell = (function, algorithm, problem.dimension, problem.instance, sample.cell.fingerprint)
        for trial, trace in sample.traces_by_trial.items():
            key = (cell, trial, trace[-1].tobytes())
            if key not in seen:
                seen.add(key)
                yield _Run(sample, trial, trace, function, algorithm)


def _told_apart(names: dict[str, str]) -> dict[str, str]:
    """Return the name for each definition, with a digest added where several share a name."""
    uses = Counter(names.values())
    return {
        definition: name if uses[name] == 1 else f"{name} [{_digest(definition)}]"
        for definition, name in names.items()
    }


def _algorithm_names(runs: Iterable[_Run]) -> dict[str, str]:
    names = {}
    for run in runs:
        spec = run.sample.algorithm
        is_imported = spec.origin == "imported"
        names[run.algorithm] = f"{spec.label} (imported)" if is_imported else spec.label
    return _told_apart(names)


def _functions(runs: Iterable[_Run]) -> dict[str, _Function]:
    """Return the function for each definition. That alone sets its id, so that exports agree."""
    problems: dict[str, dict[str, ProblemSpec]] = {}
    for run in runs:
        problems.setdefault(run.function, {})[run.sample.problem.short_label] = run.sample.problem
    names, numbers = {}, {}
    taken: set[int] = set()
    for definition, labelled in sorted(problems.items()):
        label, problem = next(iter(labelled.items()))
        number = _bbob_number(problem)
        names[definition] = problem.name if number or len(labelled) > 1 else label
        if number is None:
            place = int(_digest(definition), 16) % _OWN_IDS
            while place in taken:
                place += 1
            taken.add(place)
            number = _FIRST_OWN_ID + place
        numbers[definition] = number
    return {key: _Function(numbers[key], name) for key, name in _told_apart(names).items()}


def _clear(folder: Path) -> None:
    """Remove an earlier export's files, and no others."""
    for index in list(folder.glob("[0-9]*-*/IOHprofiler_f*.json")):
        data = index.with_name("data_" + index.stem.removeprefix("IOHprofiler_"))
        for path in [index, *data.glob("IOHprofiler_f*_DIM*.dat")]:
            path.unlink()
        with suppress(OSError):  # they may hold other files
            data.rmdir()
            index.parent.rmdir()


def _write_function(folder: Path, function: _Function, algorithm: str, runs: list[_Run]) -> None:
    stem, first = f"f{function.number}_{_safe(function.name)}", runs[0].sample
    (folder / f"data_{stem}").mkdir(parents=True, exist_ok=True)
    scenarios = []
    for dimension in sorted({run.sample.problem.dimension for run in runs}):
        path = f"data_{stem}/IOHprofiler_f{function.number}_DIM{dimension}.dat"
        lines, summaries = [], []
        for run in (run for run in runs if run.sample.problem.dimension == dimension):
            counts, y = _rows(run)
            lines.append("evaluations raw_y")
            lines += [f"{at} {value!r}" for at, value in zip(counts, y, strict=True)]
            best = {"evals": counts[y.index(y[-1])], "y": y[-1], "x": _point(run)}
            instance = run.sample.problem.instance
            summaries.append({"instance": instance, "evals": counts[-1], "best": best})
        (folder / path).write_text("\n".join(lines) + "\n", encoding="utf-8")
        scenarios.append({"dimension": dimension, "path": path, "runs": summaries})
    index = {
        "version": "0.3.18",  # of the file format
        "suite": "BBOB" if function.number < _FIRST_OWN_ID else "evobench",
        "function_id": function.number,
        "function_name": function.name,
        "maximization": _is_maximised(first.problem),
        "algorithm": {
            "name": algorithm,
            "info": f"{first.algorithm.name}, {first.algorithm.sourcing}",
        },
        "attributes": ["evaluations", "raw_y"],
        "scenarios": scenarios,
    }
    (folder / f"IOHprofiler_{stem}.json").write_text(json.dumps(index), encoding="utf-8")


def _is_maximised(problem: ProblemSpec) -> bool:
    return problem.maximize[0] and problem.optimum is None


def _rows(run: _Run) -> tuple[list[int], list[float]]:
    """Return a run's counts of evaluations, and its errors or, without an optimum, its values.

    Readers split runs at evaluation 1, and JSON has no infinity. So the worst float stands for a
    value that is not yet feasible or not known, and a run that stays so misses every target.
    """
    problem, counts, y = run.sample.problem, run.trace[:, 0], run.trace[:, 1]
    if problem.optimum is not None:
        y = run.sample.sign() * (y - problem.optimum)
    if counts[0] > 1:
        counts, y = np.r_[1, counts], np.r_[np.inf, y]
    worst = -sys.float_info.max if _is_maximised(problem) else sys.float_info.max
    return counts.astype(int).tolist(), np.where(np.isfinite(y), y, worst).tolist()


def _point(run: _Run) -> list[float]:
    """Return the run's best point, or [] for an imported run."""
    cell = run.sample.cell
    points = run.sample.experiment.points.get((cell.algorithm, cell.problem), {})
    return [float(word) for word in points[run.trial][0].split()] if run.trial in points else []
