"""Stored trials are kept for as long as a revision is, so the bits of each revision are pinned.

`python -m tests.test_bits` pins what is new or has a higher revision. It changes no other pin.
"""

import hashlib
import inspect
import json
from pathlib import Path
from typing import Literal, get_args, get_origin

import pytest

from evobench import algorithms
from evobench.conventions.metrics import CONVENTIONS
from evobench.planning import metrics
from evobench.planning.plan import load_plan
from evobench.problems import placement
from evobench.problems.suites import PROBLEMS
from evobench.usercode.meaning import meaning
from tests.support import executor, rng

PINS = Path(__file__).with_name("bits.json")
SMALL = {"name": "rosenbrock", "dimension": 5}


def hashed(*parts):
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:12]


def wrapping(thing):
    """A library's version is in the fingerprint, so what is pinned is the code that calls it."""
    return hashed(meaning(Path(inspect.getfile(thing)).read_bytes()))


def of_an_algorithm(name, params):
    algorithm = algorithms.get(name)
    if algorithm.library:
        return algorithm.revision, wrapping(algorithm.search)
    problem = {"name": "zdt1", "dimension": 5} if algorithm.multi_objective else SMALL
    outcome = executor(problem, {"name": name, "params": params}, 6000).outcome(1)
    assert not outcome.reason
    return algorithm.revision, hashed(outcome.evaluations, outcome.trace, outcome.points)


def values_of(problem):
    made = executor(problem, lambda trial, rng: None, 100)
    trial = made.new_trial(made.job.protocol, 0)
    points = rng().uniform(trial.lower, trial.upper, (8, trial.dimension))
    values = [trial.evaluate(x) for x in (*points, *(points / 64).clip(trial.lower, trial.upper))]
    kept = trial.value_at_best_x, trial.constraints_at_best_x.tolist()
    return hashed([v if trial.objectives == 1 else v.tolist() for v in values], kept)


def of_a_problem(name):
    problem = PROBLEMS[name]
    return problem.revision, values_of(name) if problem.compiled else wrapping(type(problem))


def of_the_placement():
    return placement.REVISION, values_of(SMALL | {"shift": "random", "rotate": True})


def of_the_metrics():
    """numpy's sums may round otherwise on another CPU, so these are pinned to 10 digits."""
    scores = []
    for name in ("kursawe", "zdt3", "dtlz2", "dtlz7"):
        problem = executor(name, "nsga2").job.problem
        f = rng().random((30, problem.objectives)) * 2 - 2 + problem.reference_point
        found = metrics.Scorer(problem)(f[metrics.best_distinct(f)])
        del found["igd_plus"]  # which came after this revision, and has a pin of its own
        scores.append({key: f"{score:.10g}" for key, score in sorted(found.items())})
    return metrics.REVISION, hashed(scores)


def of_a_convention(convention):
    scores = []
    for name, objectives in [("dtlz1", 3), ("dtlz2", 8)]:
        config = {"algorithm": "nsga2", "budget": 100, "metrics": convention}
        config["problem"] = {"name": name, "objectives": objectives}
        f = rng().random((30, objectives)) * 0.6
        found = metrics.Scorer(load_plan(config).manifest.problems[0])(f[metrics.best_distinct(f)])
        scores.append({key: f"{score:.10g}" for key, score in sorted(found.items())})
    return metrics.REVISION, hashed(scores)


def choices_of(name):
    """Its defaults, and each other word or truth that a parameter takes."""
    yield {}
    for key, field in algorithms.get(name).parameters.model_fields.items():
        words = get_args(field.annotation) if get_origin(field.annotation) is Literal else ()
        for choice in (True, False) if field.annotation is bool else words:
            if choice != field.default:
                yield {key: choice}


CASES = {
    **{
        " ".join(["algorithm", name, *(f"{k}={v}" for k, v in params.items())]): (
            of_an_algorithm,
            name,
            params,
        )
        for name in algorithms.REGISTRY
        for params in choices_of(name)
    },
    **{f"problem {name}": (of_a_problem, name) for name in PROBLEMS},
    "placement": (of_the_placement,),
    "metrics": (of_the_metrics,),
    **{f"metrics {name}": (of_a_convention, name) for name in CONVENTIONS},
}


@pytest.mark.parametrize("case", CASES)
def test_the_bits_of_a_revision_never_change(case):
    compute, *arguments = CASES[case]
    revision, bits = compute(*arguments)
    pinned = json.loads(PINS.read_text()).get(case, [0, ""])
    assert revision == pinned[0], f"pin revision {revision} of {case}: python -m tests.test_bits"
    assert bits == pinned[1], (
        f"the results of {case} have changed. Undo the change; or raise its revision, so that "
        "users' stored trials run again, and pin it: python -m tests.test_bits"
    )


if __name__ == "__main__":
    pins = json.loads(PINS.read_text())
    for case, (compute, *arguments) in CASES.items():
        found = compute(*arguments)
        pins[case] = found if found[0] > pins.get(case, [0])[0] else pins[case]
    lines = [f"  {json.dumps(case)}: {json.dumps(pins[case])}" for case in sorted(CASES)]
    PINS.write_text("{\n" + ",\n".join(lines) + "\n}\n")
