"""DE/rand/1/bin: classic differential evolution.

Storn and Price, Journal of Global Optimization 11, 1997.

Trials replace their targets at the end of the generation. Genes that leave the box are redrawn.
"""

from numpy.random import Generator
from pydantic import Field

from evobench.algorithms.base import Algorithm, Probability, Settings
from evobench.algorithms.differential.operators import (
    add_difference,
    binomial,
    keep_if_not_worse,
    three_others,
)
from evobench.algorithms.operators import Population, clone, evaluate_all, populate, redraw_outside
from evobench.engine.draws import rarity
from evobench.engine.jit import kernel, routine
from evobench.engine.trial import Trial
from evobench.inputs.schema import Real, Whole


class Parameters(Settings):
    population: Whole = Field(100, ge=4, description="NP, the number of members")
    f: Real = Field(0.5, gt=0, le=2, description="F, the weight of the difference")
    cr: Probability = Field(0.9, description="CR, chance that a gene comes from the mutant")


@kernel
def de(trial: Trial, rng: Generator, p: Parameters) -> None:
    members = populate(trial, rng, p.population)
    trials = clone(members)
    while trial.running():
        _generation(trial, rng, p, members, trials)


@routine
def _generation(
    trial: Trial, rng: Generator, p: Parameters, members: Population, trials: Population
) -> None:
    x, keep = members.x, rarity(1.0 - p.cr)
    for i in range(p.population):
        u = trials.x[i]
        a, b, c = three_others(rng, p.population, i)
        add_difference(x[a], p.f, x[b], x[c], u)
        binomial(rng, x[i], keep, u)
        redraw_outside(trial, rng, u)
    # In a loop of their own, the evaluations overlap in the CPU.
    evaluate_all(trial, trials)
    keep_if_not_worse(trials, members)


DE = Algorithm("DE", de, Parameters, "standard", "Storn and Price, J. Global Optim. 11, 1997")
