"""A paper's claim to beat a rival, judged by holding the rerun against the rival's figures."""

import pytest

from tests.support import cli, run, study

SPS_SOS = {"algorithm": "sps-sos", "budget": 80_000, "trials": 10}


def words():
    return {(tested.problem, tested.statement): tested.word for tested in study().claims}


def test_a_claim_holds_with_no_rerun_of_the_rival_and_is_marked_as_quoted():
    problems = {"name": "sps-sos", "only": ["f1", "f4"]}
    run(**SPS_SOS, problems=problems, published={"source": "sps-sos", "table": 3})
    found = words()
    assert found["f1", "SPS-SOS < distABC (quoted)"] == "holds"
    assert found["f4", "SPS-SOS < IGSA/PSO (quoted)"] == "undecided"  # its best is 0 too
    assert ("f4", "SPS-SOS < MDE (quoted)") not in found  # the paper does not claim it
    text = " ".join(cli("report", "results")[1].split())
    assert "2 of 2 consistent. Claims against quoted figures: 5 of 6 hold, 1 undecided." in text


def test_a_rerun_that_is_worse_than_the_rivals_figures_reverses_the_claim():
    paper = {"source": "nea", "table": 1}
    run(algorithm="nea", problems="nea/f3", budget=1_000_000, trials=10, published=paper)
    assert words() == {("f3", "NEA < FES (quoted)"): "reversed"}


def test_a_claim_of_speed_is_judged_at_each_target_that_it_names():
    run(**SPS_SOS, problems="sps-sos/f9", published={"source": "sps-sos", "table": 4})
    found = {statement: word for (_, statement), word in words().items() if "MDE" in statement}
    assert list(found) == ["SPS-SOS < MDE (quoted), to 100", "SPS-SOS < MDE (quoted), to 0.01"]
    assert found["SPS-SOS < MDE (quoted), to 100"] == "holds"


def test_a_target_that_the_first_random_points_meet_shows_no_speed():
    run(**SPS_SOS, problems="sps-sos/f16", published={"source": "sps-sos", "table": 4})
    assert words()["f16", "SPS-SOS < MDE (quoted), to 1000"] == "not comparable"
    assert words()["f16", "SPS-SOS < MDE (quoted), to 10"] == "holds"


@pytest.mark.parametrize(
    "changes", [{"budget": 500}, {"problems": {"name": "sps-sos/f1", "bounds": [-1, 1]}}]
)
def test_a_rerun_under_other_settings_judges_no_claim(changes):
    keys = SPS_SOS | {"problems": "sps-sos/f1"} | changes
    run(**keys, published={"source": "sps-sos", "table": 3})
    assert set(words().values()) == {"not comparable"}


def test_a_rerun_that_was_cut_off_before_the_papers_evaluations_judges_no_claim():
    run(algorithm="nea", problems="nea/f3", budget=500, published={"source": "nea", "table": 1})
    assert words() == {("f3", "NEA < FES (quoted)"): "not comparable"}
