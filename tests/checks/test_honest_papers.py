"""No honest paper is accused, and a fault of each kind that is planted in one is found."""

import random
from decimal import Decimal

import pytest

import evobench
from evobench.checks.findings import FindingKind, Level
from tests.checks import honest
from tests.checks.support import impossible, table

SEEDS = range(30)


@pytest.fixture(scope="module")
def trials(tmp_path_factory):
    problems = [f"classic23/{label}" for label in honest.PROBLEMS]
    config = {
        "algorithms": list(honest.ALGORITHMS),
        "problems": [
            *({"name": name, "label": name[10:], "dimension": 2} for name in problems[:5]),
            *({"name": name, "label": name[10:]} for name in problems[5:]),
            *honest.CONVENTIONS["variant"],
        ],
        "budget": 3000,
        "trials": honest.RUNS,
    }
    return evobench.run(config, tmp_path_factory.mktemp("runs"), jobs=1)


def test_the_seeds_draw_every_convention():
    drawn = [honest.drawn(seed) for seed in SEEDS]
    for name, choices in honest.CONVENTIONS.items():
        assert {each[name] for each in drawn} == set(choices)


def test_no_honest_paper_gets_an_impossible(trials):
    for seed in SEEDS:
        conventions = honest.drawn(seed)
        checked = honest.Paper(trials, conventions).reviewed()
        assert len(checked.log.rows) > len(honest.PROBLEMS) * len(honest.ALGORITHMS)
        assert impossible(checked) == [], conventions


def test_under_the_usual_conventions_every_check_applies_and_nothing_is_even_suspect(trials):
    checked = honest.Paper(trials, honest.USUAL).reviewed()
    assert set(checked.log.applied) == set(FindingKind)
    assert checked.findings == []


def change(paper, name, rng, is_target, **new):
    """Change one of a table's records that are targets. `new` holds functions of that record."""
    records = paper.tables[name].records
    k = rng.choice([k for k, record in enumerate(records) if is_target(record)])
    records[k] = records[k].model_copy(update={key: to(records[k]) for key, to in new.items()})
    return records[k]


def plus(amount):
    return lambda record: str(Decimal(record.value) + amount)


def having(statistic, *problems):
    return lambda r: r.statistic == statistic and (not problems or r.problem in problems)


def plant_row(paper, rng):
    return change(paper, "results", rng, having("std"), value=plus(10_000))


def plant_optimum(paper, rng):
    return change(
        paper, "results", rng, having("best", "F16", "F17", "F18", "F21"), value=plus(-20)
    )


def plant_misprint(paper, rng):
    results = paper.tables["results"]
    cell = results.records.pop(rng.randrange(len(results.records)))
    results.misprints.append(cell.model_copy(update={"value": "", "printed": "1.27+01"}))
    return results.misprints[0]


def plant_repeat(paper, rng):
    copies = [r.model_copy(update={"dimension": 50}) for r in paper.tables["results"].records]
    paper.tables["copy"] = table("7", copies, "Results for D = 50")
    return rng.choice(paper.tables["copy"].records)


def plant_disagree(paper, rng):
    return change(paper, "again", rng, having("mean"), value=plus(7))


def plant_p_value(paper, rng):
    return change(paper, "tests", rng, having("p_value"), value=lambda _: "2.51e-30")


def plant_rank(paper, rng):
    def has_room(record):
        return record.statistic == "mean_rank" and float(record.value) < 2.5

    return change(paper, "ranks", rng, has_room, value=lambda _: "3.95")


def plant_count(paper, rng):
    return change(paper, "sums", rng, having("r_plus"), value=plus(5))


def plant_bold(paper, rng):
    def is_worse(record):
        return record.statistic == "mean" and record.algorithm == "random" and not record.bold

    return change(paper, "results", rng, is_worse, bold=lambda _: True)


def plant_design(paper, rng):
    cells = rng.choice(paper.tables["designs"].printed.panels[0].rows).cells
    cells[-1] = cells[-1]._replace(text=f"{1.07 * float(cells[-1].text):.2f}")
    return cells[-1]


PLANTED = {
    FindingKind.ROW: (plant_row, Level.IMPOSSIBLE),
    FindingKind.OPTIMUM: (plant_optimum, Level.IMPOSSIBLE),
    FindingKind.MISPRINT: (plant_misprint, Level.SUSPECT),
    FindingKind.REPEAT: (plant_repeat, Level.IMPOSSIBLE),
    FindingKind.DISAGREE: (plant_disagree, Level.SUSPECT),
    FindingKind.P_VALUE: (plant_p_value, Level.IMPOSSIBLE),
    FindingKind.RANK: (plant_rank, Level.IMPOSSIBLE),
    FindingKind.COUNT: (plant_count, Level.IMPOSSIBLE),
    FindingKind.BOLD: (plant_bold, Level.SUSPECT),
    FindingKind.DESIGN: (plant_design, Level.IMPOSSIBLE),
}


@pytest.mark.parametrize("kind", FindingKind)
def test_a_planted_fault_is_found_in_its_cell(trials, kind):
    plant, level = PLANTED[kind]
    for seed in range(3):
        paper = honest.Paper(trials, honest.USUAL)
        planted = plant(paper, random.Random(seed))
        blamed = [
            cell
            for finding in paper.reviewed().findings
            if (finding.kind, finding.level) == (kind, level)
            for cell in finding.cells
        ]
        if kind is FindingKind.DESIGN:
            assert [cell.printed for cell in blamed] == [planted.text]
        else:
            assert planted in blamed
