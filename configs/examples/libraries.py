"""Wrap any library's optimiser: give it `trial.evaluate`, the box, the budget and a seed."""

import nlopt
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.operators.crossover.ux import UniformCrossover
from pymoo.optimize import minimize
from pymoo.problems.functional import FunctionalProblem


def pymoo_ga(trial, rng, population=50):
    """By name, `pymoo/GA` has its default operators. This one has another crossover."""
    problem = FunctionalProblem(trial.dimension, trial.evaluate, xl=trial.lower, xu=trial.upper)
    search = GA(population, crossover=UniformCrossover())
    minimize(problem, search, ("n_eval", trial.budget), seed=int(rng.integers(2**31)))


def nlopt_crs(trial, rng):
    nlopt.srand(int(rng.integers(2**31)))
    search = nlopt.opt(nlopt.GN_CRS2_LM, trial.dimension)
    search.set_min_objective(lambda x, gradient: trial.evaluate(x))
    search.set_lower_bounds(trial.lower)
    search.set_upper_bounds(trial.upper)
    search.set_maxeval(trial.budget)
    search.optimize(rng.uniform(trial.lower, trial.upper))
