"""MFO, moth-flame optimization: each moth spirals about one of the best points so far, its flame.

Mirjalili, Knowledge-Based Systems 89, 2015.

It follows public copies of the author's MATLAB code, which differs from the paper in two ways:

- The flames take in the previous generation's moths, and not the present one's.
- A moth beyond the number of flames measures its distance from its own flame, but circles the last.

The share t of the run counts evaluations. Nothing was fitted to published results.
"""

import math

from numpy.random import Generator
from pydantic import Field

from evobench.algorithms.base import Algorithm, Settings
from evobench.algorithms.operators import Population, blank, clone, gather, put
from evobench.algorithms.swarm.operators import release, share_spent, survey
from evobench.engine.arrays import Floats, ranking
from evobench.engine.jit import kernel, operator
from evobench.engine.trial import Trial
from evobench.engine.vectormath import cosines, exponentials, padded
from evobench.inputs.schema import Real, Whole


class Parameters(Settings):
    population: Whole = Field(30, ge=1, description="the number of moths")
    spiral: Real = Field(1.0, ge=0, le=100, description="b, how fast the spiral widens")


@kernel
def mfo(trial: Trial, rng: Generator, p: Parameters) -> None:
    size = p.population
    moths, leader = release(trial, rng, size, 1)
    survey(trial, moths, leader)
    flames = clone(moths)
    gather(moths, ranking(moths.f), flames)
    candidates = blank(2 * size, trial.dimension)
    widths, waves = padded(trial.dimension), padded(trial.dimension)
    while trial.running():
        t = share_spent(trial)
        line_up(moths, flames, candidates)
        last = flame_count(size, t) - 1
        for i in range(size):
            draw_spirals(rng, p.spiral, t, widths, waves, trial.dimension)
            circle(flames.x[i], flames.x[min(i, last)], widths, waves, moths.x[i])
        survey(trial, moths, leader)
        gather(candidates, ranking(candidates.f), flames)


@operator
def line_up(moths: Population, flames: Population, candidates: Population) -> None:
    """The next flames are the best of these: the moths before they move, and then the flames."""
    size = moths.f.size
    for i in range(size):
        put(candidates, i, moths.x[i], moths.f[i])
        put(candidates, size + i, flames.x[i], flames.f[i])


@operator
def flame_count(size: int, t: float) -> int:
    """round(N - t (N - 1)), with halves rounded up (eq. 3.14)"""
    return math.floor(size - t * (size - 1) + 0.5)


@operator
def draw_spirals(rng: Generator, b: float, t: float, widths: Floats, waves: Floats, n: int) -> None:
    """e^(b s) and cos(2 pi s), with s from U(-1 - t, 1) for each of n genes."""
    for k in range(n):
        s = 1.0 - (2.0 + t) * rng.random()
        widths[k], waves[k] = b * s, 2.0 * math.pi * s
    exponentials(widths, n)
    cosines(waves, n)


@operator
def circle(own: Floats, centre: Floats, widths: Floats, waves: Floats, x: Floats) -> None:
    """|own flame - x| e^(b s) cos(2 pi s) + centre (eqs. 3.12 and 3.13)"""
    for k in range(x.size):
        x[k] = abs(own[k] - x[k]) * widths[k] * waves[k] + centre[k]


MFO = Algorithm(
    "MFO",
    mfo,
    Parameters,
    "standard",
    "Mirjalili, Knowl.-Based Syst. 89, 2015",
    note="Its runs are consistent with 17 of the 23 rows in the CapSA paper, and worse on one.",
)
