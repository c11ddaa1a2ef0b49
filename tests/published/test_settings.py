"""The settings that a paper's own words give."""

import pytest

from evobench.published import phrases
from evobench.published.abbreviations import expansions_of
from evobench.published.passages import Scope
from evobench.published.phrases import Evaluations
from evobench.published.records import Kind, PaperReading, PaperTable
from evobench.published.settings import Given, settings_of
from evobench.tabular.model import Paragraph, Place, Table


def reading(captions, *paragraphs):
    tables = [
        PaperTable(number, Kind.RESULTS, Table(number, caption, Place(page=9)))
        for number, caption in captions.items()
    ]
    prose = [Paragraph(text, Place(page=page)) for page, text in enumerate(paragraphs, 1)]
    return PaperReading(tables, prose, [])


@pytest.mark.parametrize(
    ("sentence", "runs"),
    [
        ("Results are averaged over 30 independent runs", (30,)),
        ("Each algorithm was executed independently 51 times", (51,)),
        ("The number of runs per problem was 25", (25,)),
        ("We made thirty runs of each", (30,)),
        ("We run each algorithm 25 times over the functions", (25,)),
        ("We made 30 and 50 runs", (30, 50)),
        ("每个算法独立运行 20 次", (20,)),
        ("It succeeds in 28 out of 30 runs", (30,)),
        ("It must be run at least 10 times", ()),
        ("It runs 3 times faster", ()),
        ("As in Table 3, it obtained the best result 17 times", ()),
        ("On F12 runs are slow", ()),
    ],
)
def test_how_runs_are_stated(sentence, runs):
    assert phrases.runs_in(sentence) == runs


@pytest.mark.parametrize(
    "sentence",
    [
        "The population size and the maximum number of iterations were set to 40 and 1000",
        "A maximum iteration and population size equal to 1000 and 40 are used",
        "We use 40 search agents over 1,000 iterations",
        "The population size (N) is 40, and the maximum number of generations T = 1000",
    ],
)
def test_the_population_and_the_iterations_each_get_their_own_number(sentence):
    assert (phrases.population_in(sentence), phrases.iterations_in(sentence)) == ((40,), (1000,))


@pytest.mark.parametrize(
    ("sentence", "budget"),
    [
        ("The maximum number of function evaluations is set to 300 000", Evaluations(300_000)),
        ("MaxFEs = 10,000 × D", Evaluations(10_000, per_dimension=True)),
        ("Each run has D × 10^{4} evaluations", Evaluations(10_000, per_dimension=True)),
        ("It stops after 3 × 10^{5} FEs", Evaluations(300_000)),
    ],
)
def test_how_evaluations_are_stated(sentence, budget):
    assert phrases.evaluations_in(sentence) == (budget,)


def test_a_budget_for_each_dimension_is_one_with_its_product():
    paper = reading({"1": ""}, "MaxFEs = 10,000 × D, that is 300,000 evaluations.")
    assert settings_of(paper)[0].evaluations.value == Evaluations(10_000, per_dimension=True)


def test_a_population_that_is_a_product_is_no_population_and_no_dimension():
    sentence = "The population size is 18 × D, or NP = 10D"
    assert phrases.population_in(sentence) == phrases.dimensions_in(sentence) == ()


def test_the_caption_comes_first_then_the_citing_text_then_the_paper():
    paper = reading(
        {"1": "Means of 25 runs on CEC'17 with Dim = 50", "2": "", "3": "", "4": "", "5": ""},
        "Table 1 and Tables 2-4 hold the means of 51 runs.",
        "The population size is 100.",
    )
    first, _, third, _, fifth = settings_of(paper)
    assert (first.runs.value, first.runs.scope) == (25, Scope.CAPTION)
    assert (first.suite.value, first.dimension.value) == ("cec2017", 50)
    assert (third.runs.value, third.runs.scope) == (51, Scope.CITATION)
    assert fifth.runs.scope == Scope.PAPER
    sentence = fifth.population.statements[0].sentence
    assert (sentence.text, sentence.place.page) == ("The population size is 100.", 2)


def test_of_two_values_neither_is_used_and_an_option_wins():
    paper = reading({"1": ""}, "We made 30 runs.", "Each design had 50 independent runs.")
    (stated,) = settings_of(paper)
    assert (stated.runs.value, stated.runs.values) == (None, [30, 50])
    (given,) = settings_of(paper, Given(runs=10))
    assert (given.runs.value, given.runs.scope) == (10, Scope.OPTION)


def test_a_side_experiment_changes_no_population_but_leaves_the_runs_open():
    paper = reading(
        {"1": ""},
        "All algorithms have a population size of 30, and make 30 runs.",
        "For this problem we use 10 search agents, and 50 runs.",
    )
    (settings,) = settings_of(paper)
    assert (settings.population.value, settings.runs.value) == (30, None)


def test_the_references_state_nothing():
    paper = reading({"1": ""}, "We use CEC 2022.", "References", "Definitions for CEC 2005.")
    assert settings_of(paper)[0].suite.value == "cec2022"


def test_an_abbreviation_has_the_papers_own_expansion():
    paper = reading(
        {"1": ""},
        "Rivals are the Equilibrium Optimizer [3] (EO) and the grey wolf optimizer (GWO).",
        "Gray Wolf Optimization (GWO), salp swarm algorithm (SSA), sparrow search algorithm (SSA).",
    )
    found = expansions_of(paper, ["EO [3]", "GWO", "SSA", "DE"])
    assert [each.value for each in found.values()] == [
        "equilibrium optimizer",
        "grey wolf optimizer",
        None,
        None,
    ]
    assert found["SSA"].values == ["salp swarm algorithm", "sparrow search algorithm"]
