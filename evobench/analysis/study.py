"""All the analyses of one experiment, each made once, when it is first asked for."""

from functools import cached_property
from typing import Any

import numpy as np

from evobench.analysis import ranking
from evobench.analysis.across import Friedman, across_problems
from evobench.analysis.audit import Audit, audits
from evobench.analysis.cec_scores import Scores, competition_scores
from evobench.analysis.claims import Tested, weigh_claims
from evobench.analysis.groups import Group, groups_of
from evobench.analysis.ranktests import Contrast, against_control
from evobench.analysis.samples import Results
from evobench.analysis.statistics import describe, row_statistics
from evobench.analysis.verdicts import Judgement
from evobench.conventions.metrics import (
    CONVENTIONS,
    HYPERVOLUME,
    IGD,
    IGD_PLUS,
    OWN,
    Convention,
    metric_of,
)
from evobench.inputs.errors import InputError, unknown
from evobench.published.entries import Key
from evobench.store.reader import Experiment

_FEW_OBJECTIVES = 3  # with more, papers print IGD and the hypervolume alone


class Study(Results):
    def __init__(self, experiment: Experiment, control: str | None = None, **layout: Any) -> None:
        """Prepare the analyses. Keys in `layout` override those of the config's `report`."""
        super().__init__(experiment)
        self.layout = self.layout.model_copy(update=layout)
        if not self.layout.timed:
            for sample in self.all():
                sample.columns["seconds"] = np.full(sample.size, np.nan)
        self.file_stem = self.manifest.name  # of its figures
        labels = {label.casefold(): label for label in self.algorithms}
        first = min(self.algorithms.values(), key=lambda spec: spec.origin == "quoted")
        wanted = control or self.layout.control or first.label
        if wanted.casefold() not in labels:
            raise InputError(unknown("control", wanted, self.algorithms))
        self.control = labels[wanted.casefold()]

    @property
    def convention(self) -> Convention:
        return CONVENTIONS[self.manifest.problems[0].convention]

    def metric_title(self, measure: str) -> str:
        """Return the measure's name, with its convention if the literature has several."""
        has_conventions = metric_of(measure).has_conventions
        return f"{measure} by {self.convention.title}" if has_conventions else measure

    @cached_property
    def usual_measures(self) -> list[str]:
        """Return the measures that a table or a figure shows when the config names none for it."""
        published = self.manifest.published
        are_few = all(problem.objectives <= _FEW_OBJECTIVES for problem in self.manifest.problems)
        if are_few and self.convention is OWN:
            usual = [name for name in self.measures if name != IGD_PLUS.name]
        else:
            usual = [IGD.name, HYPERVOLUME.name]
        if published:
            usual.append(published.measure)
        return [name for name in dict.fromkeys(usual) if name in self.measures] or self.measures

    @cached_property
    def shown_measures(self) -> list[str]:
        """Return the measures that the report has tables of."""
        named = [table.metric for table in self.layout.tables]
        usual = self.usual_measures if None in named or not named else []
        shown = [name for name in dict.fromkeys([*usual, *named]) if name in self.measures]
        return [name for name in shown if name] or self.usual_measures

    @cached_property
    def statistics(self) -> dict[str, dict[str, dict[str, dict[Key, float]]]]:
        """Return the statistics of the values, by measure, problem and algorithm."""
        return {
            measure: {problem: row_statistics(self, problem, measure) for problem in self.problems}
            for measure in self.measures
        }

    @cached_property
    def error_statistics(self) -> dict[str, dict[str, dict[Key, float]]]:
        """Return the errors' statistics by problem and algorithm, where an optimum is known."""
        return {
            problem: {
                label: self.statistics["best"][problem][label] | describe(sample, "error")
                for label, sample in self.with_picks(problem).items()
            }
            for problem in self.problems
            if self.has_optimum(problem)
        }

    def has_optimum(self, problem: str) -> bool:
        return all(s.problem.optimum is not None for s in self.samples[problem].values())

    def shows_errors(self, problem: str) -> bool:
        """Say whether tables show this problem's errors in place of its values."""
        usual = "errors" if self.problems[problem].zero_below else "raw"
        return self.has_optimum(problem) and (self.layout.values or usual) == "errors"

    def leaders(self, problem: str, measure: str) -> set[str]:
        """Return the algorithms with the best mean."""
        if not self.can_rank(problem, measure):
            return set()
        return ranking.leaders(ranking.standings(self.samples[problem], measure))

    @cached_property
    def judgement(self) -> Judgement:
        return Judgement(self)

    @cached_property
    def audits(self) -> list[Audit]:
        return audits(self)

    @cached_property
    def claims(self) -> list[Tested]:
        return [tested for tested in weigh_claims(self) if self.layout.timed or not tested.timed]

    @property
    def is_contest(self) -> bool:
        """Say whether there are algorithms to test against each other."""
        return len(self.algorithms) > 1 and not self.layout.audit

    @cached_property
    def rank_sums(self) -> dict[str, dict[str, dict[str, Contrast]]]:
        """Return the rank-sum tests against the control, by measure, problem and algorithm."""
        if not self.is_contest:
            return {}
        return {measure: against_control(self, self.control, measure) for measure in self.measures}

    @cached_property
    def friedman(self) -> dict[str, Friedman]:
        if not self.is_contest:
            return {}
        tests = {
            m: across_problems(self, m, list(self.problems), self.control) for m in self.measures
        }
        return {measure: test for measure, test in tests.items() if test}

    @cached_property
    def groups(self) -> dict[Group, list[str]]:
        return groups_of(self.manifest.problems)

    @cached_property
    def friedman_in_groups(self) -> dict[str, dict[Group, Friedman]]:
        """Return, by measure, the Friedman test in each group of problems, if there are several."""
        found: dict[str, dict[Group, Friedman]] = {measure: {} for measure in self.rank_sums}
        if len(self.groups) == 1:
            return found
        for measure, tests in found.items():
            for group, problems in self.groups.items():
                test = across_problems(self, measure, problems, self.control)
                if test and group.words:
                    tests[group] = test
        return found

    @cached_property
    def cec_scores(self) -> list[Scores]:
        return [] if self.layout.audit else competition_scores(self)

    def name_of(self, label: str) -> str:
        """Return an algorithm's label, marked if it is imported, quoted or a stand-in."""
        spec = self.algorithms.get(label)
        if spec and spec.origin != "computed":
            return f"{label} ({spec.origin})"
        if spec and spec.sourcing == "stand-in":
            return f"{label} (stand-in)"
        return label
