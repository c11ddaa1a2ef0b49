import numpy as np
import pytest

from evobench.engine.lattice import directions, layers_within

OBJECTIVES = (2, 3, 4, 5, 6, 8, 10, 15)


@pytest.mark.parametrize(
    ("most", "sizes"),
    [
        (100, (100, 91, 84, 85, 77, 72, 65, 30)),
        (10_000, (10_000, 9870, 9880, 8855, 8568, 6435, 7007, 6120)),
    ],
)
def test_the_directions_are_as_many_as_platemo_has(most, sizes):
    assert tuple(len(directions(m, *layers_within(m, most))) for m in OBJECTIVES) == sizes


@pytest.mark.parametrize(
    ("objectives", "population", "layers"),
    [(3, 92, (12, 0)), (5, 212, (6, 0)), (8, 156, (3, 2)), (10, 276, (3, 2)), (15, 136, (2, 1))],
)
def test_deb_and_jains_populations_give_their_layers(objectives, population, layers):
    assert layers_within(objectives, population) == layers


def test_two_layers_treat_every_objective_alike():
    weights = directions(10, 3, 2)
    assert len(np.unique(weights.round(9), axis=0)) == 275
    assert np.allclose(weights.sum(axis=1), 1)
    assert np.allclose(weights.mean(axis=0), 0.1)
    assert weights[220:].min() == pytest.approx(0.05)
