"""MFO, MVO, GSA, the salp swarm and the equilibrium optimizer against tables in other papers.

capsa.csv has three columns of Tables 3 to 5 of Braik, Sheta and Al-Hiary,
doi 10.1007/s00521-020-05145-6. tso.csv has two of Table 3 of Xie et al., doi 10.1155/2021/9210050.
"""

from pathlib import Path

import pytest

from tests.support import run, study

pytestmark = pytest.mark.reproduction

CAPSA, TSO = (
    {"source": str(Path(__file__).with_name(name)), "trials": 30}
    for name in ("capsa.csv", "tso.csv")
)
GWO = {"source": "gwo", "table": [5, 6, 7]}


@pytest.mark.parametrize(
    ("name", "label", "published", "functions", "population", "generations", "consistent"),
    [
        ("mfo", "MFO", CAPSA, 23, 30, 1000, 17),
        ("mvo", "MVO", CAPSA, 23, 30, 1000, 22),
        ("gsa", "GSA", CAPSA, 23, 30, 1000, 16),
        ("gsa", "GSA", GWO, 23, 30, 500, 22),
        ("salp", "SSA", TSO, 13, 50, 1000, 13),
        ("equilibrium", "EO", TSO, 13, 50, 1000, 10),
    ],
)
def test_a_rival_is_consistent_with_as_many_rows_as_the_docs_say(
    name, label, published, functions, population, generations, consistent
):
    run(
        algorithm={"name": name, "label": label, "params": {"population": population}},
        problems={"name": "classic23-matlab", "only": [f"F{k + 1}" for k in range(functions)]},
        budget=population * generations,
        trials=30,
        seed=1,
        published=published,
    )
    words = [verdict.word for verdict in study().judgement.verdicts.values()]
    assert len(words) == functions
    assert words.count("consistent") >= consistent
