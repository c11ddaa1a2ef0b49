"""The experiment that repeats one table, with the table's figures attached for the verdicts."""

import re
from dataclasses import dataclass, replace
from typing import Any

from evobench.analysis.reruns import Caveat, Setup
from evobench.checks.paper import Case, Subject
from evobench.planning.plan import Plan, load_plan
from evobench.planning.rerun import cost
from evobench.planning.rerun.problems import Problems
from evobench.planning.rerun.stated import EVALUATIONS_A_MEMBER, Budget, parameters_of, source_of
from evobench.published.entries import Entry
from evobench.published.records import RESULT_STATISTICS, Record
from evobench.store.manifest import Published

_FAMILIES = ("de", "pso-w", "moead")
# Where the paper counts iterations, these algorithms' reruns have not quite its budget.
_OTHER_COUNTS = {
    "hho": Caveat("Its dives cost evaluations too, so the rerun has fewer iterations.", "worse"),
    "lshade": Caveat("Its population shrinks, so the same evaluations give more iterations."),
    "jso": Caveat("Its population shrinks, so the same evaluations give more iterations."),
    **dict.fromkeys(
        ("cma-es", "ipop-cma-es", "bipop-cma-es"),
        Caveat("It sets its own population, so its iterations are not the paper's."),
    ),
}


@dataclass(frozen=True)
class Experiment:
    subject: Subject
    basis: list[str]  # sentences on what the problems and the figures are taken to be
    problems: Problems
    columns: dict[str, str]  # the built-in name of each label that is rerun
    runs: int
    population: int | None
    budget: Budget
    remarks: tuple[str, ...] = ()
    measure: str = "best"  # or the metric of fronts that the table holds

    def has_the_trials_of(self, other: "Experiment") -> bool:
        """Say whether both need the same trials, as tables of two metrics often do."""

        def work(own: Experiment) -> tuple[object, ...]:
            specs = list(own.problems.specs.values())
            return specs, own.columns, own.runs, own.population, own.budget

        return work(self) == work(other)

    def without(self, label: str, remark: str) -> "Experiment":
        columns = {own: name for own, name in self.columns.items() if own != label}
        return replace(self, columns=columns, remarks=(*self.remarks, remark))

    def seconds_of(self, label: str) -> float:
        name = self.columns[label]
        specs = self.problems.specs.values()
        return cost.seconds_of(
            name, self.runs, [(self._budget(name, p.dimension), p) for p in specs]
        )

    @property
    def seconds(self) -> float:
        return sum(map(self.seconds_of, self.columns))

    def _budget(self, name: str, dimension: int) -> int:
        evaluations = self.budget.of(name)
        return evaluations.number * (dimension if evaluations.per_dimension else 1)

    def _label(self, case: Case) -> str:
        """Return a case's label in the suite, with its dimension if the table has several."""
        spec = self.problems.specs.get(case)
        name = spec.member if spec else case.problem
        if spec and case.problem.endswith(f" M{spec.objectives}"):
            name += f" M{spec.objectives}"
        is_repeated = sum(other.problem == case.problem for other in self.subject.cases) > 1
        return f"{name} D{case.dimension}" if is_repeated else name

    def plan(self, title: str) -> Plan:
        """Return the plan of the rerun, with the table's figures attached.

        Of all that the paper says, only numbers and labels reach the config.
        """
        specs = {self._label(case): spec for case, spec in self.problems.specs.items()}
        sizes = {spec.dimension for spec in specs.values()}
        table = re.sub(r"\W+", "-", self.subject.name).strip("-")
        config: dict[str, Any] = {
            "name": f"table-{table}" if table else "table",
            "title": f"{title}, Table {self.subject.name}" if self.subject.name else title,
            "algorithms": [
                {
                    "name": name,
                    "label": label,
                    "params": parameters_of(name, self.subject, self.budget, sizes),
                    "budget": {own: self._budget(name, p.dimension) for own, p in specs.items()},
                }
                for label, name in self.columns.items()
            ],
            "problems": [
                {
                    "name": f"{spec.suite}/{spec.member}",
                    "dimension": spec.dimension,
                    "objectives": spec.objectives,
                    "label": label,
                }
                for label, spec in specs.items()
            ],
            "trials": self.runs,
        }
        if self.measure != "best":
            config["metrics"] = next(iter(specs.values())).convention
        plan = load_plan(config)
        published = Published(
            title=title,
            table=self.subject.name,
            trials=self.runs,
            entries=self._entries(),
            values=self.problems.values,
            measure=self.measure,
        )
        named = [a.model_copy(update={"published_as": a.label}) for a in plan.manifest.algorithms]
        update = {"algorithms": named, "published": published}
        return replace(plan, manifest=plan.manifest.model_copy(update=update))

    def _entries(self) -> list[Entry]:
        return [
            _entry(record, self._label(case))
            for case in self.problems.specs
            for row in self.subject.cases[case]
            for record in row.values()
            if record.value
            and record.statistic in RESULT_STATISTICS
            and record.algorithm in self.columns
        ]

    def setup(self, proposal: str, plan: Plan) -> Setup:
        means: dict[str, dict[str, Entry]] = {
            self._label(case): {
                mean.algorithm: mean
                for row in rows
                if (mean := row.get(("mean", None))) and mean.value
            }
            for case, rows in self.subject.cases.items()
        }
        remarks = [f"Not rerun on {rows}." for rows in self.problems.left_out]
        remarks += self.remarks
        caveats = {
            label: caveat for label, name in self.columns.items() if (caveat := self._caveat(name))
        }
        settings = [*self._settings(), *_parameters(plan)]
        name, values = self.subject.name, self.problems.values
        return Setup(name, proposal, values, means, settings, remarks, caveats, self.measure)

    def _caveat(self, name: str) -> Caveat | None:
        if name in _FAMILIES:
            return Caveat(f"The name covers a family of algorithms, and {name} is one of them.")
        if self.budget.iterations is None:
            return None
        if times := EVALUATIONS_A_MEMBER.get(name):
            return Caveat(f"It has {times} times the evaluations, which its iterations cost.")
        return _OTHER_COUNTS.get(name)

    def _settings(self) -> list[str]:
        stated, budget = self.subject.settings, self.budget
        sizes = sorted({spec.dimension for spec in self.problems.specs.values()})
        lines = [
            *self.basis,
            f"Dimension: {', '.join(map(str, sizes))}.",
            f"Runs: {self.runs}{source_of(stated.runs)}.",
        ]
        if self.population:
            lines.append(f"Population: {self.population}{source_of(stated.population)}.")
        else:
            lines.append("Population: no statement of it was found, so it is evobench's.")
        if budget.iterations:
            product = f"{budget.iterations:,} iterations{source_of(stated.iterations)}"
            lines.append(f"Budget: {budget.evaluations} evaluations, for {product}.")
        else:
            lines.append(
                f"Budget: {budget.evaluations} evaluations{source_of(stated.evaluations)}."
            )
        return lines


def _entry(record: Record, problem: str) -> Entry:
    fields = {name: getattr(record, name) for name in Entry.model_fields}
    return Entry(**fields | {"problem": problem, "dimension": None})


def _parameters(plan: Plan) -> list[str]:
    lines = []
    for spec in plan.manifest.algorithms:
        params = [
            f"{key} = {value:.3g}" if isinstance(value, float) else f"{key} = {value}"
            for key, value in spec.params.items()
        ]
        own = f", with {', '.join(params)}" if params else ""
        lines.append(f"{spec.label} is evobench's {spec.name}{own}.")
    return lines
