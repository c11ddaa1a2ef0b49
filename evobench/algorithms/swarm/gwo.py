"""GWO, the grey wolf optimizer: each gene moves to the mean of three steps about three leaders.

Mirjalili, Mirjalili and Lewis, Advances in Engineering Software 69, 2014.

It follows public copies of the authors' MATLAB code, in which a new alpha does not demote the old
one. The share t of the run counts evaluations. Nothing was fitted to their results.
"""

from numpy.random import Generator
from pydantic import Field

from evobench.algorithms.base import Algorithm, Settings
from evobench.algorithms.operators import clip
from evobench.algorithms.swarm.operators import encircle, promote, release
from evobench.engine.arrays import Floats
from evobench.engine.draws import signed
from evobench.engine.jit import kernel, operator
from evobench.engine.trial import Trial
from evobench.inputs.schema import Whole

_LEADERS = 3  # alpha, beta and delta


class Parameters(Settings):
    population: Whole = Field(30, ge=_LEADERS, description="the number of wolves")


@kernel
def gwo(trial: Trial, rng: Generator, p: Parameters) -> None:
    pack, leaders = release(trial, rng, p.population, _LEADERS)
    while trial.running():
        a = 2.0 * (1.0 - trial.evaluations / trial.budget)
        for i in range(p.population):
            clip(trial, pack.x[i])
            promote(leaders, pack.x[i], trial.evaluate(pack.x[i]))
        for i in range(p.population):
            hunt(rng, leaders.x, a, pack.x[i])


@operator
def hunt(rng: Generator, leaders: Floats, a: float, x: Floats) -> None:
    """Eqs. 3.5 to 3.7, with A from U(-a, a) and C from U(0, 2) for each gene and leader."""
    for k in range(x.size):
        steps = 0.0
        for rank in range(_LEADERS):
            steps += encircle(leaders[rank, k], x[k], a * signed(rng), 2.0 * rng.random())
        x[k] = steps / _LEADERS


GWO = Algorithm(
    "GWO", gwo, Parameters, "standard", "Mirjalili, Mirjalili and Lewis, Adv. Eng. Softw. 69, 2014"
)
