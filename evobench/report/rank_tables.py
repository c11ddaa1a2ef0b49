"""The tables of tests between algorithms, and of the competitions' scores."""

import math
from collections.abc import Iterator

from evobench.analysis.across import Friedman, Pair, Statistic
from evobench.analysis.cec_scores import Scores
from evobench.analysis.groups import Group
from evobench.analysis.ranktests import Contrast, tally_of
from evobench.analysis.study import Study
from evobench.report.document import Cell, Column, Line, Table, count, real

_LEAST_P = 1e-300  # under it, the distributions give 0
_FEWEST_PROBLEMS = 6  # for the signed-rank test to reach 0.05
_RULES = {
    "mean errors": "Half of the 100 points are for the weighted sum of the mean errors (SE), and "
    "half for that of their ranks (SR).",
    "best errors": "Half of the 100 points are for the weighted sum of the best errors, each over "
    "the largest among the algorithms (SNE), and half for that of the mean errors' ranks (SR).",
    "trials": "A trial earns 1 for each rival's trial that it beats, and 0.5 for a tie. Solved "
    "trials come first, by their evaluations, and the others follow by their errors.",
    "digits": "Each function scores the mean count of correct digits, up to 10, over the better "
    "half of its runs.",
}


def correction_of(study: Study) -> str:
    is_corrected = study.layout.correction == "holm"
    return "with Holm's correction" if is_corrected else "without correction"


def rank_tables(study: Study) -> list[Table]:
    if not study.rank_sums:
        return []
    tables = []
    for measure in study.shown_measures:
        of = [] if measure == "best" else [study.metric_title(measure)]
        tables += [_rank_sum_table(study, measure, of, group) for group in study.groups]
        tests = dict(study.friedman_in_groups[measure])
        if overall := study.friedman.get(measure):
            tests[Group()] = overall
        tables += [_friedman_table(study, test, [*of, *g.words]) for g, test in tests.items()]
        for group, test in tests.items():
            title = f"Signed-rank tests of {study.name_of(study.control)} across the problems"
            title = ", ".join([title, *of, *group.words])
            tables.append(_pair_table(study, title, test.against_control))
        if overall and len(overall.pairs) > len(overall.against_control):
            title = ", ".join(["Signed-rank tests of all pairs across the problems", *of])
            tables.append(_pair_table(study, title, overall.pairs))
    return [table for table in tables if table.blocks]


def rank_test_note(study: Study) -> str:
    return (
        f"The tests are two-sided at 0.05, {correction_of(study)}. In the rank-sum tests, + is "
        "better than the control, - worse, = no significant difference. A12 is the chance that a "
        "run beats one of the control's, with ties as half. The tests across problems compare "
        "means. Values that differ by rounding alone are ties, and a failed trial ranks last. For "
        "small samples the p-values are exact."
    )


def _p_names(study: Study) -> list[str]:
    return ["p", "Holm p"] if study.layout.correction == "holm" else ["p"]


def _p_cells(study: Study, uncorrected: float, corrected: float) -> Line:
    if study.layout.correction == "holm":
        return [real(uncorrected, 2), real(corrected, 2)]
    return [real(uncorrected, 2)]


def _rank_sum_table(study: Study, measure: str, of: list[str], group: Group) -> Table:
    tests = {p: row for p in study.groups[group] if (row := study.rank_sums[measure][p])}
    labels = [label for label in study.algorithms if label != study.control]
    names = [*_p_names(study), "A12", "sign"]
    columns = [Column(name, study.name_of(label)) for label in labels for name in names]
    lines = []
    for problem, row in tests.items():
        line = [Cell(group.label_of(study.problems[problem]))]
        for test in map(row.get, labels):
            line += _test_cells(study, test) if test else [Cell()] * len(names)
        lines.append(line)
    total = [Cell("+/=/-")]
    for label in labels:
        total += [Cell()] * (len(names) - 1)
        total.append(Cell(tally_of(row[label] for row in tests.values() if label in row)))
    title = ", ".join([f"Rank-sum tests against {study.name_of(study.control)}", *of, *group.words])
    blocks = [[line] for line in [*lines, total]] if lines else []
    return Table(title, [Column("problem"), *columns], blocks, foot=1)


def _test_cells(study: Study, test: Contrast) -> Line:
    effect = Cell("Welch") if math.isnan(test.a12) else Cell(f"{test.a12:.2f}", test.a12)
    return [*_p_cells(study, test.p_uncorrected, test.p), effect, Cell(test.sign)]


def p_text(statistic: Statistic) -> str:
    """Return 'p = 0.012', or 'p < 5e-05' where the test can show no more."""
    if statistic.is_bound or statistic.p < _LEAST_P:
        return f"p < {max(statistic.p, _LEAST_P):.0e}"
    return f"p = {real(statistic.p, 2).text}"


def _friedman_table(study: Study, test: Friedman, of: list[str]) -> Table:
    is_tied = all(pair.wins + pair.losses == 0 for pair in test.pairs)
    outcome = "all tied" if is_tied else _outcome(test)
    title = ", ".join([f"Friedman test over {test.problems} problems", *of])
    names = ["z", *_p_names(study)] if test.post_hoc else []
    lines = []
    for label, rank in sorted(test.mean_ranks.items(), key=lambda item: item[1]):
        is_best = rank == min(test.mean_ranks.values())
        line = [Cell(study.name_of(label)), Cell(f"{rank:.2f}", rank, is_best)]
        if own := test.post_hoc.get(label):
            line += [Cell(f"{own.z:.2f}", own.z), *_p_cells(study, own.p_uncorrected, own.p)]
        lines.append(line + [Cell()] * (2 + len(names) - len(line)))
    legend = (
        "The post-hoc test holds each mean rank against the control's; a positive z is behind it."
    )
    columns = list(map(Column, ["algorithm", "mean rank", *names]))
    blocks = [[line] for line in lines]
    return Table(f"{title}: {outcome}", columns, blocks, legend=legend if names else "")


def _outcome(test: Friedman) -> str:
    chi_squared, f = test.chi_squared, test.iman_davenport
    friedman = f"{p_text(chi_squared)}, chi-squared = {chi_squared.value:.2f}"
    if math.isinf(f.value):
        return f"{friedman}; all rank alike, so Iman and Davenport's F is infinite"
    return f"{friedman}; Iman and Davenport's F = {f.value:.2f}, {p_text(f)}"


def _pair_table(study: Study, title: str, pairs: list[Pair]) -> Table:
    names = ["algorithm", "against", "wins", "ties", "losses", "R+", "R-", *_p_names(study)]
    lines = [
        [
            *(Cell(study.name_of(label)) for label in (pair.first, pair.second)),
            *map(count, (pair.wins, pair.ties, pair.losses)),
            *(Cell(f"{own:.1f}", own) for own in (pair.r_plus, pair.r_minus)),
            *_p_cells(study, pair.p_uncorrected, pair.p),
        ]
        for pair in pairs
    ]
    legend = "R+ sums the ranks of the first algorithm's wins, and R- of its losses, without ties."
    is_short = any(pair.wins + pair.ties + pair.losses < _FEWEST_PROBLEMS for pair in pairs)
    few = f"With under {_FEWEST_PROBLEMS} problems, no signed-rank test can be significant."
    return Table(
        title,
        list(map(Column, names)),
        [[line] for line in lines],
        keys=2,
        legend=legend,
        footnote=few if is_short else "",
    )


def score_tables(study: Study) -> list[Table]:
    return [_score_table(study, scores) for scores in study.cec_scores if scores.parts]


def score_notes(study: Study) -> Iterator[str]:
    for scores in study.cec_scores:
        if scores.refusal:
            yield f"There is no score of CEC {scores.scoring.year}: {scores.refusal}."


def _score_table(study: Study, scores: Scores) -> Table:
    ordered = sorted(scores.parts.items(), key=lambda item: -item[1]["score"])
    best = ordered[0][1]["score"]
    decimals = 1 if scores.scoring.rule == "trials" else 2
    lines = []
    for label, parts in ordered:
        *sums, score = parts.values()
        total = Cell(f"{score:.{decimals}f}", score, score == best and len(ordered) > 1)
        lines.append([Cell(study.name_of(label)), *map(real, sums), total])
    legend = f"Higher is better. {_RULES[scores.scoring.rule]} {scores.scoring.caveat}".strip()
    departures = f"This is not the competition's protocol: {'; '.join(scores.departures)}."
    return Table(
        f"Score of CEC {scores.scoring.year} over {len(scores.problems)} problems",
        list(map(Column, ["algorithm", *list(ordered[0][1])[:-1], "CEC score"])),
        [[line] for line in lines],
        legend=legend,
        footnote=departures if scores.departures else "",
    )
