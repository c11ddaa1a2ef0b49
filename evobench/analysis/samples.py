"""An experiment's trials, grouped into a sample for each algorithm on each problem."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from evobench.analysis import moments, precision
from evobench.analysis.moments import Floats
from evobench.analysis.quoted import Quoted, quoted_of
from evobench.conventions.metrics import HYPERVOLUME, IGD, IGD_PLUS, METRICS, OWN, metric_of
from evobench.published.entries import Row, rows_of
from evobench.store.layout import Pick
from evobench.store.reader import Experiment, vectors
from evobench.store.specs import AlgorithmSpec, Cell, ProblemSpec

_COLUMNS = ("trial", "evaluations", "seconds", "best", "in_bounds", *METRICS)


class Standing(NamedTuple):
    """The figures that rank a sample among others, the weightiest first. Lower is better."""

    lost: float  # the share of its trials that failed or are infeasible
    failed: float
    violation: float
    mean: float


@dataclass(frozen=True, eq=False)
class Sample:
    """The trials of one cell. A measure is `best`, `error`, a metric, or another column."""

    label: str  # the algorithm's, or a pick's
    algorithm: AlgorithmSpec
    problem: ProblemSpec
    cell: Cell
    experiment: Experiment
    columns: dict[str, Floats]  # of the trials that ended with a feasible result
    failed: int
    violations: dict[int, float] = field(default_factory=dict)  # of the infeasible, by trial
    scored: frozenset[str] = frozenset()  # the kinds of set that were scored, where known
    quoted: Quoted | None = None

    @property
    def size(self) -> int:
        return self.columns["trial"].size

    @property
    def lost(self) -> int:
        return self.failed + len(self.violations)

    @property
    def stored(self) -> int:
        return self.size + self.lost

    @property
    def expected(self) -> int:
        return self.experiment.manifest.trials_of(self.cell)

    @property
    def slack(self) -> float:
        """Return how far the rounding of a table or a file may have moved the mean."""
        if self.quoted:
            return self.quoted.slack + self.quoted.doubt + precision.residue(self.problem)
        return float(self.columns["slack"].sum() / max(self.size, 1))

    @property
    def threshold(self) -> float:
        return precision.threshold(self.problem)

    def values(self, measure: str = "best") -> Floats:
        if measure == "error":
            return self.errors()
        column = self.columns[measure]
        return column[~np.isnan(column)]

    def sign(self, measure: str = "best") -> float:
        """Return the factor, 1 or -1, that makes lower values of the measure better."""
        if measure == "best":
            return -1.0 if self.problem.maximize[0] else 1.0
        return -1.0 if metric_of(measure).higher_is_better else 1.0

    def own_scores(self, measure: str = "best") -> Floats:
        """Return the scores of the trials that have a result.

        Lower is better, and all trials that count as solved are tied.
        """
        values, optimum = self.values(measure), self.problem.optimum
        if measure == "best" and optimum is not None:
            values = np.where(self.errors() == 0, optimum, values)
        return np.maximum(self.sign(measure) * values, metric_of(measure).floor)

    def scores(self, measure: str = "best") -> Floats:
        """Return the scores of all trials, with the failed and the infeasible as the worst."""
        return np.r_[self.own_scores(measure), np.full(self.lost, math.inf)]

    def standing(self, measure: str = "best") -> Standing | None:
        """Return the figures that rank this sample, or None if there is nothing to rank."""
        if quoted := self.quoted:
            usable = quoted.measure == measure and not quoted.fault
            return Standing(0.0, 0.0, 0.0, self.sign(measure) * quoted.mean) if usable else None
        scores = self.own_scores(measure)
        if scores.size == 0 and (self.size or not self.lost):
            return None
        return Standing(
            self.lost / self.stored,
            self.failed / self.stored,
            moments.mean(np.array(list(self.violations.values()) or [0.0])),
            moments.mean(scores) if scores.size else math.inf,
        )

    def is_like(self, other: "Sample") -> bool:
        """Say whether the two ran one problem and were scored alike, and so can be compared."""
        return self.problem == other.problem and len(self.scored | other.scored) <= 1

    def errors(self, values: Floats | None = None) -> Floats:
        """Return the distances from the optimum, with those within its rounding as 0.

        If no optimum is known, return the values, signed so that lower is better.
        """
        optimum = self.problem.optimum or 0.0
        errors = self.sign() * ((self.values() if values is None else values) - optimum)
        sizes = np.abs(errors)
        zero = (sizes <= moments.rounding(optimum)) | (sizes < (self.problem.zero_below or 0.0))
        if self.cell.origin == "imported" and self.problem.zero_below:
            # Entrants write the threshold itself for a solved run.
            zero |= sizes <= self.problem.zero_below + math.ulp(optimum)
        return np.where(zero, 0.0, errors)

    @property
    def targets(self) -> list[float]:
        stop = [] if self.problem.stop_at is None else [self.problem.stop_at]
        return list(dict.fromkeys([*self.problem.targets, *stop]))

    @cached_property
    def traces_by_trial(self) -> dict[int, Floats]:
        """Return the trace of each trial that did not fail.

        The trace of an infeasible trial is infinite throughout.
        """
        if self.problem.objectives > 1:
            return {}
        stored = self.experiment.traces.get((self.cell.algorithm, self.cell.problem), {})
        wanted = {*self.columns["trial"].tolist(), *self.violations}
        return {trial: trace for trial, trace in stored.items() if trial in wanted}

    @property
    def traces(self) -> list[Floats]:
        return list(self.traces_by_trial.values())

    @property
    def fronts(self) -> dict[int, Any]:
        """Return the fronts of the feasible trials, in the order of `columns`."""
        stored = self.experiment.fronts.get((self.cell.algorithm, self.cell.problem), {})
        return {n: stored[n] for n in map(int, self.columns["trial"]) if n in stored}

    def values_at(self, evaluations: Any, *, feasible: bool = False) -> Floats:
        """Return the best value of each trial, or each `feasible` one, after these evaluations.

        A trial that has ended keeps its last value. Before an imported trace begins, the value is
        NaN.
        """
        return np.array(
            [
                np.r_[math.nan, trace[:, 1]][np.searchsorted(trace[:, 0], evaluations, "right")]
                for trial, trace in self.traces_by_trial.items()
                if not (feasible and trial in self.violations)
            ]
        )

    def reaching(self, target: float) -> Floats:
        """Return the evaluations with which each trial reached `target`, or inf if it did not."""
        sign = self.sign()
        hits = [t[sign * t[:, 1] <= sign * target, 0] for t in self.traces]
        return np.array([hit[0] if hit.size else math.inf for hit in hits])


class Results:
    """The samples of one experiment, by problem label and then algorithm label."""

    def __init__(self, experiment: Experiment) -> None:
        self.experiment, self.manifest = experiment, experiment.manifest
        self.layout = self.manifest.report
        self.problems = {spec.label: spec for spec in self.manifest.problems}
        self.algorithms = {spec.label: spec for spec in self.manifest.algorithms}
        entries = self.manifest.published.entries if self.manifest.published else []
        self._published = {labels[1:]: row for labels, row in rows_of(entries).items()}
        self.samples = self._grouped()
        self.late_references = self._add_hypervolumes() if self.manifest.multi_objective else {}
        if self.manifest.multi_objective:
            self._complete_igd_plus()

    def _grouped(self) -> dict[str, dict[str, Sample]]:
        trials = self.experiment.columns
        ok, scored, violation = trials["status"] == "ok", trials["scored"], trials["violation"]
        columns = {name: trials[name].astype(float, copy=False) for name in _COLUMNS}
        columns["stored_error"] = trials["error"]
        columns["slack"] = self._slacks()
        samples: dict[str, dict[str, Sample]] = {label: {} for label in self.problems}
        for cell in self.manifest.cells:
            rows = self.experiment.rows_of_cells[cell.algorithm, cell.problem]
            ended = rows[ok[rows]]
            infeasible = violation[ended] > 0
            good = ended[~infeasible]
            samples[cell.problem][cell.algorithm] = Sample(
                cell.algorithm,
                self.algorithms[cell.algorithm],
                cell.own_problem or self.problems[cell.problem],
                cell,
                self.experiment,
                {name: column[good] for name, column in columns.items()},
                rows.size - ended.size,
                {int(columns["trial"][row]): float(violation[row]) for row in ended[infeasible]},
                frozenset(kind for kind in scored[good] if kind),
                self._quoted(cell),
            )
        return samples

    def _slacks(self) -> Floats:
        """Return, for each trial, how far its file may have rounded its value or its error."""
        trials = self.experiment.columns
        found = np.zeros(trials["trial"].size)
        for label, spec in self.algorithms.items():
            if spec.origin == "imported":
                own = trials["algorithm"] == label
                kinds = (trials[name][own] for name in ("best", "error"))
                found[own] = np.maximum(*map(precision.slacks, kinds))
                residues = [precision.residue(self.problems[p]) for p in trials["problem"][own]]
                found[own] += residues
        return found

    def _quoted(self, cell: Cell) -> Quoted | None:
        published, name = self.manifest.published, self.algorithms[cell.algorithm].published_as
        if cell.origin != "quoted" or published is None:
            return None
        row = self._published.get((cell.problem.casefold(), name.casefold()), {})
        return quoted_of(row, published, self.problems[cell.problem], cell)

    def _add_hypervolumes(self) -> dict[str, Floats]:
        """Add hypervolumes where a problem has no reference point, and return the points used.

        Each point is put just beyond all the fronts of its problem.
        """
        references = {}
        for label, row in self.samples.items():
            problem = self.problems[label]
            if problem.reference_point is not None or problem.convention != OWN.name:
                continue
            fronts = [[vectors(f) * problem.signs for f in s.fronts.values()] for s in row.values()]
            if not any(fronts):
                continue
            from evobench.store import volume

            reference = volume.reference_beyond(np.vstack([f for own in fronts for f in own]))
            references[label] = reference * problem.signs
            for sample, own in zip(row.values(), fronts, strict=True):
                volumes = [volume.hypervolume(front, reference) for front in own]
                # Imported volumes come without fronts, and were taken to another point.
                whole = len(volumes) == sample.size
                column = np.full(sample.size, volumes if whole else math.nan)
                sample.columns[HYPERVOLUME.name] = column
        return references

    def _complete_igd_plus(self) -> None:
        """Take IGD+ of the trials of an older format, if it is asked for or others have it."""
        samples, published = self.all(), self.manifest.published
        named = [table.metric for table in self.layout.tables]
        named += [figure.metric for figure in self.layout.figures]
        is_published = published is not None and published.measure == IGD_PLUS.name
        is_wanted = IGD_PLUS.name in named or is_published
        if not is_wanted and not any(sample.values(IGD_PLUS.name).size for sample in samples):
            return
        for sample in samples:
            column, problem = sample.columns[IGD_PLUS.name], sample.problem
            missing = np.flatnonzero(np.isnan(column) & ~np.isnan(sample.columns[IGD.name]))
            if missing.size == 0 or sample.cell.own_problem:
                continue
            import moocore

            true, fronts = self.experiment.true_fronts.get(problem.label), sample.fronts
            if true is None:
                continue
            for row in missing:
                found = vectors(fronts[int(sample.columns["trial"][row])])
                column[row] = moocore.igd_plus(found, ref=true, maximise=problem.maximize)

    def all(self) -> list[Sample]:
        return [sample for row in self.samples.values() for sample in row.values()]

    @cached_property
    def measures(self) -> list[str]:
        if not self.manifest.multi_objective:
            return ["best"]
        return [name for name in METRICS if any(s.values(name).size for s in self.all())]

    def has(self, problem: str, measure: str) -> bool:
        """Say whether the measure is taken on this problem."""
        return measure == "best" or any(
            sample.values(measure).size or measure in sample.problem.metrics
            for sample in self.samples[problem].values()
        )

    def members(self, pick: Pick) -> list[str]:
        wanted = {word.casefold() for word in pick.of}
        return [a.label for a in self.algorithms.values() if wanted & {a.label.casefold(), a.name}]

    @cached_property
    def shown(self) -> dict[str, dict[str, Sample]]:
        """Return the samples that tables show, with each pick in place of its members."""
        hidden = {label for pick in self.layout.picks for label in self.members(pick)}
        shown = {}
        for problem, row in self.samples.items():
            shown[problem] = {label: s for label, s in row.items() if label not in hidden}
            for pick in self.layout.picks:
                among = [row[label] for label in self.members(pick)]
                choose = min if pick.by == "best" else max
                chosen = choose([s for s in among if s.size] or among, key=self._standing)
                shown[problem][pick.label] = replace(chosen, label=pick.label)
        return shown

    def with_picks(self, problem: str) -> dict[str, Sample]:
        """Return the samples of every algorithm on one problem, and then of every pick."""
        return self.samples[problem] | self.shown[problem]

    def _standing(self, sample: Sample) -> tuple[float, ...]:
        return sample.standing(self.measures[0] if self.measures else "best") or (math.inf,)

    def published_row(self, sample: Sample) -> Row:
        """Return what the paper prints for a sample. A quoted column gets an empty row."""
        if sample.cell.origin == "quoted":
            return {}
        picked = sample.label != sample.algorithm.label
        name = sample.label if picked else sample.algorithm.published_as
        return self._published.get((sample.cell.problem.casefold(), name.casefold()), {})

    def same_problem(self, label: str) -> bool:
        """Say whether all algorithms ran the same problem under this label."""
        first, *others = self.samples[label].values()
        return all(other.problem == first.problem for other in others)

    def scored_alike(self, label: str) -> bool:
        return len({kind for s in self.samples[label].values() for kind in s.scored}) <= 1

    def can_rank(self, label: str, measure: str) -> bool:
        return self.has(label, measure) and self.same_problem(label) and self.scored_alike(label)
