"""The other libraries' side of a benchmark. It runs in their environment, without evobench.

It reads a case from each line of standard input, and answers with a line of JSON. Each library
uses its own compiled or vectorised function where it has one, and the settings that evobench has.
"""

import json
import sys
import time
from importlib.metadata import version
from typing import Any

import numpy as np

Case = dict[str, Any]
Answer = tuple[int, Any]  # the evaluations really spent, and the best value or the last front


def with_pygmo(case: Case, seed: int) -> Answer:
    import pygmo

    n, generations = case["dimension"], case["budget"] // 100 - 1
    problem = {
        "rastrigin": lambda: pygmo.rastrigin(n),
        "rosenbrock": lambda: pygmo.rosenbrock(n),
        "zdt1": lambda: pygmo.zdt(1, n),
        "dtlz2": lambda: pygmo.dtlz(2, n, 3),
    }[case["problem"]]()
    algorithm = {
        "de": lambda: pygmo.de(generations, 0.5, 0.9, variant=7, ftol=0, xtol=0, seed=seed),
        "nsga2": lambda: pygmo.nsga2(generations, 0.9, 20, 1 / n, 20, seed=seed),
        "moead-de": lambda: pygmo.moead(generations, neighbours=20, CR=1, F=0.5, seed=seed),
    }[case["algorithm"]]()
    last = pygmo.algorithm(algorithm).evolve(pygmo.population(problem, 100, seed=seed))
    return last.problem.get_fevals(), last.get_f()


def with_pymoo(case: Case, seed: int) -> Answer:
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.algorithms.moo.spea2 import SPEA2, SPEA2Survival
    from pymoo.algorithms.soo.nonconvex.de import DE
    from pymoo.operators.crossover.sbx import SBX
    from pymoo.operators.mutation.pm import PM
    from pymoo.optimize import minimize
    from pymoo.problems import get_problem

    problem = get_problem(case["problem"], n_var=case["dimension"])
    shared = {
        "crossover": SBX(prob=0.9, eta=20),
        "mutation": PM(prob=1.0, eta=20),
        "eliminate_duplicates": False,
    }
    if case["algorithm"] == "de":
        problem.xl[:], problem.xu[:] = case["bounds"]
        algorithm = DE(100, variant="DE/rand/1/bin", F=0.5, CR=0.9, prob_mut=0.0)
    elif case["algorithm"] == "nsga2":
        algorithm = NSGA2(100, **shared)
    else:
        algorithm = SPEA2(100, survival=SPEA2Survival(normalize=False), **shared)
    result = minimize(problem, algorithm, ("n_eval", case["budget"]), seed=seed)
    return result.algorithm.evaluator.n_eval, result.pop.get("F")


def with_mealpy(case: Case, seed: int) -> Answer:
    from mealpy import SOS, FloatVar

    n, calls = case["dimension"], 0

    def rastrigin(x: Any) -> float:
        nonlocal calls
        calls += 1
        return 10 * n + np.sum(x * x - 10 * np.cos(2 * np.pi * x))

    bounds = FloatVar(*([end] * n for end in case["bounds"]))
    problem = {"obj_func": rastrigin, "bounds": bounds, "minmax": "min", "log_to": None}
    best = SOS.OriginalSOS(case["budget"] // 200, 50).solve(problem, seed=seed)
    return calls, [[best.target.fitness]]


def main() -> None:
    peers = {"pygmo": with_pygmo, "pymoo": with_pymoo, "mealpy": with_mealpy}
    for line in sys.stdin:
        case = json.loads(line)
        start, processor_start = time.perf_counter(), time.process_time()
        evaluations, values = peers[case["peer"]](case, case["seed"])
        answer = {
            "seconds": time.perf_counter() - start,
            "processor_seconds": time.process_time() - processor_start,
            "evaluations": int(evaluations),
            "values": np.asarray(values).tolist(),
            "version": version(case["peer"]),
        }
        print(json.dumps(answer), flush=True)


if __name__ == "__main__":
    main()
