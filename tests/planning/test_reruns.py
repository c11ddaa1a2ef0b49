"""Which tables and columns of a paper are rerun, and with which settings. Nothing is run here."""

from pathlib import Path

import pytest

from evobench.inputs.errors import InputError
from evobench.planning.plan import load_plan
from evobench.planning.rerun.columns import matches_of
from evobench.planning.rerun.paper import Wishes, reruns_of
from evobench.planning.rerun.proposal import proposal_of
from evobench.planning.rerun.suites import subjects_of
from evobench.published.options import Options
from evobench.published.reader import read_paper
from evobench.published.records import PaperReading
from evobench.published.settings import Given
from evobench.tabular.model import Paragraph, Place
from tests.checks.support import table
from tests.support import cli, library

SETTINGS = (
    "We compare with the Grey Wolf Optimizer (GWO) and Extremal Optimization (EO). "
    "For all algorithms the population size is 20 and the maximum number of iterations is 100. "
    "Each algorithm was run 25 times."
)
FIXED = {14: 0.9981, 15: 0.000308, 16: -1.0316, 17: 0.3979, 18: 3.0001}
FIRST_SEVEN = dict.fromkeys(range(1, 8), 2.0)
CEC = {number: 100.0 * number + 20.5 for number in (1, 3, 4, 5)}


def markdown(caption, means, columns=("NEW", "GWO", "EO")):
    rows = [["F", *columns], ["---"] * (len(columns) + 1)]
    rows += [[f"F{k}", *[f"{mean} (0.001)"] * len(columns)] for k, mean in means.items()]
    return f"{caption}\n\n" + "\n".join(f"| {' | '.join(row)} |" for row in rows)


def functions(*cells, heading="Range", optimum=0):
    rows = [f"| F{k}(x) = x | 10 | {cell} | {optimum} |" for k, cell in enumerate(cells, 1)]
    header = f"| Function | Dim | {heading} | fmin |\n|---|---|---|---|\n"
    return f"Table 9: Description of the benchmark functions\n\n{header}" + "\n".join(rows)


def paper(*parts):
    path = Path("paper.md")
    path.write_text("\n\n".join(parts) + "\n")
    return path


def reruns(*parts, slow=False, **given):
    reading = read_paper(paper(*parts), Options())
    subjects = subjects_of(reading, Options(), Given(**given))
    return reruns_of(reading, subjects, "paper", Wishes(given.get("suite"), slow=slow))


def saying(*sentences):
    return PaperReading([table("1", [])], [Paragraph(text, Place(1)) for text in sentences], [])


@pytest.mark.parametrize(
    ("label", "sentence", "name"),
    [
        ("EO", "We use the Equilibrium Optimizer (EO).", "equilibrium"),
        ("EO", "We use Evolutionary Optimization (EO).", ""),
        ("SSA", "We use the Salp Swarm Algorithm (SSA).", "salp"),
        ("SSA", "Salp swarms inspired the Sparrow Search Algorithm (SSA).", ""),
        ("SSA", "There are the salp swarm and the sparrow search. We use SSA.", ""),
        ("SSA", "We use SSA.", ""),
        ("MFO", "We use moth-flame optimization (MFO).", "mfo"),
        ("GSA", "We use the golden sine algorithm (GSA).", ""),
        ("GSA", "We use the Gravitational Search Algorithm (GSA).", "gsa"),
        ("MVO", "We use the Multi-Verse Optimizer (MVO).", "mvo"),
        ("SHADE", "We use SHADE.", "shade"),
        ("SHADE-ILS", "We use SHADE-ILS.", ""),
        ("G-CMA-ES", "We use G-CMA-ES.", "ipop-cma-es"),
        ("BIPOP-CMAES", "We use BIPOP-CMAES.", "bipop-cma-es"),
        ("NBIPOP-aCMA-ES", "We use NBIPOP-aCMA-ES.", ""),
        ("EO", "We use EO.", ""),
        ("SCA", "We use the Society and Civilization Algorithm (SCA).", ""),
        ("SCA", "We use the Sine Cosine Algorithm (SCA).", "sca"),
        ("WOA", "We use WOA.", ""),
        ("WOA [7]", "WOA is the whale optimization algorithm.", "woa"),
        ("WOA", "Whale optimization inspired the Wombat Optimization Algorithm (WOA).", ""),
        ("PSO", "We use PSO.", "pso-w"),
        ("DE", "We use Dolphin Echolocation (DE).", ""),
        ("LSHADE", "We use LSHADE.", "lshade"),
        ("jSO", "We use jSO.", "jso"),
        ("JSO", "We use JSO.", ""),
        ("MDE", "We use MDE.", ""),
    ],
)
def test_a_column_is_matched_by_what_the_paper_calls_it(label, sentence, name):
    assert matches_of(saying(sentence), [label])[label].name == name


def test_the_user_can_name_a_column_but_only_as_a_built_in_algorithm():
    matches = matches_of(saying(), ["EO", "PSO"], {"eo": "eo", "PSO": ""})
    assert [found.name for found in matches.values()] == ["eo", ""]
    with pytest.raises(InputError, match="unknown algorithm"):
        matches_of(saying(), ["EO"], {"EO": "mine.py:search"})


def test_the_papers_own_algorithm_is_the_one_that_it_proposes_or_is_about():
    labels = ["GWO", "IGWO"]
    assert proposal_of(saying("IGWO " * 6, "GWO " * 3), labels) == "IGWO"
    assert proposal_of(saying("GWO " * 20, "the proposed IGWO " * 3), labels) == "IGWO"
    assert proposal_of(saying("GWO " * 20, "the proposed IGWO"), labels) == ""
    assert proposal_of(saying("GWO IGWO " * 9), labels) == ""
    assert proposal_of(saying(), ["GWO", "X (ours)"]) == "X (ours)"


def test_a_rerun_has_the_papers_settings():
    library("minionpy")
    (rerun,) = reruns(SETTINGS, markdown("Table 1: Results on CEC 2017, Dim = 30", CEC)).planned
    manifest = rerun.plan.manifest
    assert [(a.name, a.params) for a in manifest.algorithms] == [("gwo", {"population": 20})]
    assert [(p.name, p.dimension) for p in manifest.problems][1] == ("cec2017-f3", 30)
    assert {cell.budget for cell in manifest.cells} == {2000}
    assert (manifest.trials, manifest.published.trials, manifest.published.values) == (
        25,
        25,
        "raw",
    )
    assert any("extremal optimization" in remark for remark in rerun.setup.remarks)


@pytest.mark.parametrize(
    ("old", "new", "option", "given"),
    [
        ("Each algorithm was run 25 times.", "", "--trials N", {"runs": 9}),
        ("size is 20", "size is 20 or 40", "--population N", {"population": 9}),
        ("iterations is 100", "steps is large", "--iterations N", {"iterations": 90}),
        ("is 100.", "is 100, with 90000 function evaluations.", "--budget N", {"iterations": 90}),
        ("is 100.", "is 100, of 100 and 700.", "--iterations N", {"iterations": 90}),
    ],
)
def test_an_open_setting_is_refused_with_the_option_that_settles_it(old, new, option, given):
    parts = SETTINGS.replace(old, new), markdown("Table 1: Results", FIXED)
    assert option in reruns(*parts).refused[""]
    assert len(reruns(*parts, **given).planned) == 1


def test_one_number_is_not_taken_from_two_sentences_for_both_population_and_iterations():
    settings = "The population size is 50. We made 25 runs. We stop at 50 iterations."
    parts = "GWO is the grey wolf optimizer.", settings, markdown("Table 1: Results", FIXED)
    assert "--iterations N" in reruns(*parts).refused[""]


def test_a_papers_own_functions_are_not_taken_for_the_suite_that_it_names():
    library("minionpy")
    own = markdown("Table 1: Results with Dim = 30", dict.fromkeys(range(1, 17), 0.5))
    cec = markdown("Table 2: Results on CEC 2017 with Dim = 30", CEC)
    for given in ({}, {"suite": "cec2017"}):
        found = reruns(SETTINGS, own, cec, **given)
        assert ([each.setup.table for each in found.planned], [*found.refused]) == (["2"], ["1"])
    cli("read", "paper.md", "--suite", "cec2017", "--config", "c.yaml")
    manifest = load_plan("c.yaml").manifest
    assert (manifest.published.table, {p.dimension for p in manifest.problems}) == ("2", {30})

    paper(SETTINGS, markdown("Table 1: Results, D = 10", FIRST_SEVEN), functions(*["[-5, 5]"] * 7))
    with pytest.raises(InputError, match="defines its functions with other optima"):
        cli("read", "paper.md", "--suite", "cec2017", "--config", "d.yaml")


def test_the_figures_cannot_choose_between_two_competitions():
    parts = SETTINGS, "We use CEC 2014 and CEC 2017.", markdown("Table 1: Results, D = 30", CEC)
    assert "--suite NAME" in reruns(*parts).refused[""]


def test_the_classics_take_their_dimension_and_box_from_the_table_of_functions():
    results = markdown("Table 1: Unimodal", FIRST_SEVEN), markdown("Table 2: Others", FIXED)
    first, _ = reruns(SETTINGS, *results, functions("[-100, 100]", "[-100, 100]")).planned
    problems = first.plan.manifest.problems
    assert [p.label for p in problems] == ["F1", "F3", "F4", "F5", "F6", "F7"]
    assert {(p.suite, p.dimension) for p in problems} == {("classic23", 10)}
    assert "F2: Table 9 gives the box [-100, 100]" in first.setup.remarks[0]

    shifted = reruns(SETTINGS, *results, functions("[-30, -30]", "[-3, -3]", heading="Shift"))
    assert "shifts the functions" in shifted.refused["1"]
    assert "--dimension D" in reruns(SETTINGS, *results).refused["1"]


def test_a_step_function_with_a_fractional_sum_is_run_without_its_floor():
    first = markdown("Table 1: Unimodal, D = 30", FIRST_SEVEN | {6: 0.0013})
    planned = reruns(SETTINGS, first, markdown("Table 2: Others", FIXED)).planned
    assert planned[0].plan.manifest.problems[5].name == "offset-sphere"


def test_what_would_take_long_waits_for_an_option():
    library("minionpy")
    settings = SETTINGS.replace("is 100.", "is 900000.")
    tables = [markdown(f"Table {k}: CEC 2017, D = {k}", CEC) for k in (30, 10)]
    found = reruns(settings, *tables)
    assert [each.setup.table for each in found.planned] == ["10"]
    assert "--slow" in found.refused["30"]
    assert len(reruns(settings, *tables, slow=True).planned) == 2


def test_a_draft_has_the_settings_of_the_prose_and_quotes_a_doubtful_column():
    paper(SETTINGS, "The dimension is 10.", markdown("Table 1: Results", FIRST_SEVEN))
    cli("read", "paper.md", "--suite", "classic23", "--config", "c.yaml")
    manifest = load_plan("c.yaml").manifest
    computed = [(a.name, a.params) for a in manifest.algorithms if a.origin == "computed"]
    assert computed == [("gwo", {"population": 20})]
    assert (manifest.trials, manifest.cells[0].budget) == (25, 2000)
    assert {problem.dimension for problem in manifest.problems} == {10}


def test_the_papers_runs_stay_its_own_when_the_rerun_has_others(write):
    cli("read", write("t.csv", "F,DE\nF1,1.0 (4.0)"), "--suite", "classic23", "--config", "c.yaml")
    assert load_plan("c.yaml", trials=10).manifest.published.trials == 30
    config = {"algorithm": "de", "problem": "classic23/F1", "budget": 999, "published": "t.csv"}
    assert load_plan(config | {"trials": 25}, trials=10).manifest.published.trials == 25
    assert load_plan(config, trials=10).manifest.published.trials == 30


@pytest.mark.parametrize(
    ("rows", "problems"),
    [
        ("DTLZ1,3,7,1.5e-2\n,5,9,2.5e-2", [("dtlz1", 3, 7), ("dtlz1", 5, 9)]),
        ("DTLZ1,5,9,1.5e-2\nDTLZ2,5,14,2.5e-2", [("dtlz1", 5, 9), ("dtlz2", 5, 14)]),
    ],
)
def test_a_draft_has_each_rows_number_of_objectives(write, rows, problems):
    path = write("t.csv", f"Problem,M,D,NSGA-II\n{rows}")
    cli("read", path, "--suite", "ecpm-moma", "--config", "c.yaml")
    manifest = load_plan("c.yaml").manifest
    assert [(p.name, p.objectives, p.dimension) for p in manifest.problems] == problems
    means = [e.value for e in manifest.published.entries if e.statistic == "mean"]
    assert means == ["1.5e-2", "2.5e-2"]
    assert not any(cell.not_comparable for cell in manifest.cells)
