"""Write other_ibea.csv: runs of Platypus's IBEA, with the additive epsilon indicator.

Run it as `python tests/reproduction/other_ibea.py`, with platypus-opt and moocore installed.

Platypus brings only the hypervolume indicator, so the other is given here. Its SBX passes over each
gene in which the first parent is the greater, so it is given the two values in order. All else is
Platypus's own: the problems, the scaling, the fitness, the removal and the tournaments.
"""

import random
from importlib.metadata import version
from pathlib import Path

import moocore
import platypus

POPULATION, BUDGET, RUNS = 40, 4000, 20
REFERENCE = 2.0  # of the hypervolume, in every objective
PROBLEMS = [
    ("zdt1", platypus.ZDT1()),
    ("dtlz2", platypus.DTLZ2(3)),
    ("dtlz2", platypus.DTLZ2(5)),
]


class AdditiveEpsilon(platypus.core.FitnessEvaluator):
    def calculate_indicator(self, one, other):
        pairs = zip(one.normalized_objectives, other.normalized_objectives, strict=True)
        return max(a - b for a, b in pairs)


class OrderedSBX(platypus.SBX):
    def sbx_crossover(self, x1, x2, lb, ub):
        return super().sbx_crossover(min(x1, x2), max(x1, x2), lb, ub)


def hypervolume_of_a_run(problem, seed):
    random.seed(seed)
    variator = platypus.GAOperator(OrderedSBX(1.0, 20), platypus.PM(1 / problem.nvars, 20))
    search = platypus.IBEA(
        problem, POPULATION, fitness_evaluator=AdditiveEpsilon(), variator=variator
    )
    search.run(BUDGET)
    front = [list(member.objectives) for member in search.result]
    return moocore.hypervolume(front, ref=[REFERENCE] * problem.nobjs)


if __name__ == "__main__":
    lines = ["version,problem,objectives,dimension,population,budget,reference,hypervolume"]
    for name, problem in PROBLEMS:
        settings = f"{problem.nobjs},{problem.nvars},{POPULATION},{BUDGET},{REFERENCE}"
        for seed in range(RUNS):
            found = hypervolume_of_a_run(problem, seed)
            lines.append(f"{version('platypus-opt')},{name},{settings},{found:.6g}")
    Path(__file__).with_suffix(".csv").write_text("\n".join(lines) + "\n")
