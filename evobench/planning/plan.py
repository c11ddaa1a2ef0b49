"""A config, checked in full before anything runs, as a manifest and a job for each cell."""

import logging
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pydantic import TypeAdapter

from evobench import algorithms
from evobench.conventions.metrics import OWN
from evobench.conventions.protocols import PROTOCOLS
from evobench.inputs import limits
from evobench.inputs.errors import InputError
from evobench.inputs.schema import KeyFault, validate
from evobench.inputs.yamlfile import Document, Location, read_yaml
from evobench.planning.budgets import by_problem, evaluations_for, tell_of_labels_like_dimensions
from evobench.planning.bundled import bundled_configs, find_config
from evobench.planning.config import (
    USUAL_TRIALS,
    AlgorithmEntry,
    Config,
    ProblemEntry,
    Trials,
)
from evobench.planning.job import Job
from evobench.planning.layout_check import check_layout
from evobench.planning.resolve_algorithms import algorithms_of
from evobench.planning.resolve_problems import Own, plain_params, problems_of
from evobench.planning.resolve_scoring import Scoring
from evobench.planning.table_conventions import TableConvention
from evobench.store.manifest import Manifest
from evobench.store.rows import Outcome
from evobench.store.specs import AlgorithmSpec, Cell, Labels, ProblemSpec, UserCode
from evobench.usercode.problem import OwnProblem
from evobench.usercode.reference import Function, loaded, resolve

if TYPE_CHECKING:
    from evobench.planning.resolve_fronts import ImportedFronts
    from evobench.planning.resolve_imported import Imported
    from evobench.planning.resolve_published import Comparison

_log = logging.getLogger("evobench")


@dataclass(frozen=True)
class Plan:
    manifest: Manifest
    functions: Mapping[str, Function]  # the user's, by digest
    timeout: float | None = None
    imported: Mapping[Labels, list[Outcome]] = field(default_factory=dict)
    config_file: Path | None = None  # the user's; none for a bundled config or a mapping

    @cached_property
    def jobs(self) -> dict[Labels, Job]:
        return self.jobs_of(self.manifest)

    def jobs_of(self, manifest: Manifest) -> dict[Labels, Job]:
        """Return the jobs of the computed cells, as a folder's form of the manifest has them."""
        return {
            (cell.algorithm, cell.problem): Job.of(manifest, cell, self.functions, self.timeout)
            for cell in manifest.cells
            if cell.origin == "computed"
        }


def load_plan(config: str | Path | Mapping[str, Any], **overrides: Any) -> Plan:
    """Plan a config file, a bundled config or a mapping. `overrides` replace its keys."""
    own_file = None
    if isinstance(config, Mapping):
        document, folder, name = Document(dict(config)), Path(), "experiment"
    else:
        path = find_config(config)
        document, folder, name = read_yaml(path), path.parent, path.stem
        own_file = None if path in bundled_configs().values() else path.resolve()
    data, own_trials = document.data, None
    if isinstance(data, Mapping):
        own_trials = data.get("trials")
        given = {key: value for key, value in overrides.items() if value is not None}
        data = {"name": name, **data, **given}
        document.data = data
        # A key that is replaced no longer has a line in the file.
        document.lines = {
            at: line for at, line in document.lines.items() if not at or at[0] not in given
        }
    checked = validate(Config, data, document)
    plan = _Planner(checked, document, folder, _papers_trials(checked, own_trials)).plan()
    return replace(plan, config_file=own_file)


def _papers_trials(config: Config, own_trials: Any) -> int:
    """Return the runs of a paper that states none: the config's own, whatever replaces them."""
    with suppress(ValueError):
        return TypeAdapter(Trials).validate_python(own_trials)
    return max(config.trials, USUAL_TRIALS)  # fewer runs would rule out more of its figures


def _is_competition(entry: ProblemEntry) -> bool:
    return (entry.name or "").casefold() in PROTOCOLS


class _Planner:
    def __init__(
        self, config: Config, document: Document, folder: Path, papers_trials: int
    ) -> None:
        self.config, self.document, self.folder = config, document, folder
        self.papers_trials = papers_trials
        self.functions: dict[str, Function] = {}
        self.given_points: set[str] = set()  # the problems whose entry has a `reference_point`
        self.imports: dict[str, Imported | ImportedFronts] = {}  # by label
        self.imported: dict[Labels, list[Outcome]] = {}

    def plan(self) -> Plan:
        config = self.config
        problems = self._problems()
        listed = list(problems.values())
        entered = self._algorithms(listed)
        specs = [spec for spec, _, _ in entered]
        self._check_size(len(specs) * len(problems))
        check_layout(config.report, specs, list(problems), self.document)
        tell_of_labels_like_dimensions(
            [config.budget, *(e.budget for _, e, _ in entered)], problems
        )
        comparison, published = None, None
        if config.published:
            # This imports the readers of tables, which other runs do not need.
            from evobench.planning.resolve_published import comparison_of, matched, relevant

            with self._at(("published",)):
                labels = [spec.published_as or spec.label for spec in specs]
                labels += [problem.short_label for problem in problems.values()]
                assumed = TableConvention(config.metrics, frozenset(self.given_points))
                comparison = comparison_of(
                    config.published, self.folder, self.papers_trials, listed, labels, assumed
                )
                specs = matched(comparison.published, specs)
                names = [spec.published_as for spec in specs if spec.published_as]
                names += [pick.label for pick in config.report.picks]
                comparison = relevant(comparison, names, listed)
                published = comparison.published
        cells = [
            cell
            for spec, (_, entry, location) in zip(specs, entered, strict=True)
            for cell in self._cells(spec, entry, location, problems, comparison)
        ]
        manifest = Manifest(
            name=config.name,
            title=config.title or config.name,
            trials=config.trials,
            seed=config.seed,
            finish_generation=config.finish_generation,
            algorithms=specs,
            problems=listed,
            cells=cells,
            published=published,
            report=config.report,
        )
        plan = Plan(manifest.refingerprinted(), self.functions, config.timeout, self.imported)
        locations = {spec.label: location for spec, _, location in entered}
        for job in plan.jobs.values():
            if refusal := job.refusal():
                raise self.document.fault(locations[job.algorithm.label], refusal)
            job.data  # noqa: B018 - a missing file is refused before anything runs
        return plan

    @contextmanager
    def _at(self, location: Location) -> Iterator[None]:
        try:
            yield
        except KeyFault as fault:
            raise self.document.fault((*location, fault.key), str(fault)) from None

    def _entries(self, word: str) -> Iterator[tuple[Any, Location]]:
        key = word if getattr(self.config, word) else f"{word}s"
        for place, entry in enumerate(getattr(self.config, key)):
            yield entry, (key, place)

    def _user(self, entry: AlgorithmEntry | ProblemEntry, key: str = "function") -> UserCode | None:
        reference = getattr(entry, key)
        if reference is None:
            return None
        # `files` lie beside the objective's file, which must be one module for both functions.
        places = {str(each).rpartition(":")[0] for each in (reference, entry.function)}
        files = entry.files if len(places) == 1 or not isinstance(entry.function, str) else []
        try:
            code, function = resolve(reference, self.folder, files)
        except InputError as error:
            raise KeyFault(key, str(error)) from None
        self.functions[code.digest] = function
        return code

    def _problems_of(self, entry: ProblemEntry) -> list[ProblemSpec]:
        returned = entry.returns_constraints
        codes = self._user(entry), None if returned else self._user(entry, "constraints")
        scoring = Scoring(self.config.metrics or OWN.name, self.folder)
        if not any(codes):
            return problems_of(entry, scoring=scoring)
        function, constraints = (
            loaded(self.functions[code.digest]) if code else None for code in codes
        )
        problem = OwnProblem(function, constraints, plain_params(entry), returned)
        problem.check_params()
        return problems_of(entry, Own(problem, *codes), scoring)

    def _claim(self, label: str, taken: set[str]) -> None:
        if label.casefold() in taken:
            raise KeyFault("label", f"two are labelled '{label}'; give one a `label` of its own")
        taken.add(label.casefold())
        self._check_size(len(taken))

    def _check_size(self, cells: int) -> None:
        if cells > limits.CELLS:
            fault = f"more than the limit of {limits.CELLS:,} pairs of algorithm and problem"
            raise self.document.fault((), fault)
        if cells * self.config.trials > limits.TRIALS:
            fault = f"more than the limit of {limits.TRIALS:,} trials in one experiment"
            raise self.document.fault(("trials",), fault)

    def _problems(self) -> dict[str, ProblemSpec]:
        problems: dict[str, ProblemSpec] = {}
        taken: set[str] = set()
        for entry, location in self._told_apart(list(self._entries("problem"))):
            self._check_size(len(entry.instance) * len(entry.dimension or [0]))
            with self._at(location):
                for spec in self._problems_of(entry):
                    self._claim(spec.label, taken)
                    problems[spec.label] = spec
                    if entry.reference_point:
                        self.given_points.add(spec.label)
                    first = next(iter(problems.values()))
                    if (spec.objectives > 1) != (first.objectives > 1):
                        fault = "problems with one objective and with several need a config each"
                        raise KeyFault("objectives", fault)
        if self.config.metrics and next(iter(problems.values())).objectives == 1:
            raise self.document.fault(("metrics",), "is for problems with several objectives")
        return problems

    def _told_apart(
        self, entries: list[tuple[ProblemEntry, Location]]
    ) -> Iterator[tuple[ProblemEntry, Location]]:
        """Yield the entries, labelled so that the problems of two competitions differ.

        Where the suites would share a label, each label begins with its suite: cec2020 F1.
        """
        suites = {at: entry for entry, at in entries if not entry.label and _is_competition(entry)}
        labels: list[str] = []
        if len({str(entry.name).casefold() for entry in suites.values()}) > 1:
            for location, entry in suites.items():
                with self._at(location):
                    labels += [problem.label for problem in self._problems_of(entry)]
        for entry, location in entries:
            if location in suites and len(set(labels)) < len(labels):
                entry = entry.model_copy(update={"label": f"{str(entry.name).lower()} {{label}}"})
            yield entry, location

    def _algorithms(
        self, problems: list[ProblemSpec]
    ) -> list[tuple[AlgorithmSpec, AlgorithmEntry, Location]]:
        found = []
        taken: set[str] = set()
        for entry, location in self._entries("algorithm"):
            with self._at(location):
                for spec in self._algorithms_of(entry, location, problems):
                    self._claim(spec.label, taken)
                    found.append((spec, entry, location))
        return found

    def _algorithms_of(
        self, entry: AlgorithmEntry, location: Location, problems: list[ProblemSpec]
    ) -> list[AlgorithmSpec]:
        if entry.runs:
            imports = self._imports_of(entry, problems)
            self.imports |= {each.spec.label: each for each in imports}
            for each in imports:
                _log.warning("%s", each.account())
            return [each.spec for each in imports]
        if entry.quoted:
            if self.config.published is None:
                raise KeyFault("quoted", "names a column of a table; give that under `published`")
            return [
                AlgorithmSpec(
                    label=entry.label or entry.quoted,
                    name=entry.quoted,
                    published_as=entry.quoted,
                    origin="quoted",
                    sourcing="quoted",
                )
            ]
        code = self._user(entry)
        user = (code, loaded(self.functions[code.digest])) if code else None
        counts = sorted({problem.objectives for problem in problems})
        return algorithms_of(entry, user, self.document, location, counts)

    def _imports_of(
        self, entry: AlgorithmEntry, problems: list[ProblemSpec]
    ) -> "Sequence[Imported | ImportedFronts]":
        if problems[0].objectives == 1:
            from evobench.planning.resolve_imported import imported_of

            return imported_of(entry, self.folder, problems)
        from evobench.planning.resolve_fronts import fronts_of  # it imports moocore

        return [fronts_of(entry, self.folder, problems)]

    def _by_problem(
        self, given: Mapping[str, Any], problems: Mapping[str, ProblemSpec], location: Location
    ) -> dict[str, Any]:
        with self._at(location):
            return by_problem(given, problems)

    def _cells(
        self,
        spec: AlgorithmSpec,
        entry: AlgorithmEntry,
        location: Location,
        problems: dict[str, ProblemSpec],
        comparison: "Comparison | None",
    ) -> Iterator[Cell]:
        """Yield an algorithm's cells. Their fingerprints are filled in later."""
        budgets = self._by_problem(self.config.budget, problems, ("budget",))
        own_budgets = self._by_problem(entry.budget, problems, (*location, "budget"))
        replaced = self._by_problem(entry.problems, problems, (*location, "problems"))
        imported = self.imports.get(spec.label)
        for label, listed in problems.items():
            problem = imported.problem_run(listed) if imported else listed
            if label in replaced:
                with self._at((*location, "problems", label)):
                    problem = self._in_place_of(listed, replaced[label])
            usual = None
            if imported and label not in own_budgets:
                usual = imported.usual_budget(problem)
            given = own_budgets.get(label) or budgets.get(label)
            with self._at(()):
                written = [entry.budget, self.config.budget]
                budget = usual or evaluations_for(problem, given, written, spec.label)
                by_origin = self._by_origin(spec, problem, budget)
            yield Cell(
                algorithm=spec.label,
                problem=label,
                budget=budget,
                fingerprint="",
                origin=spec.origin,
                own_problem=None if problem is listed else problem,
                not_comparable=comparison.difference(problem, label, budget) if comparison else "",
                doubt=comparison.convention.doubt(problem) if comparison else 0.0,
                **by_origin,
            )

    def _by_origin(self, spec: AlgorithmSpec, problem: ProblemSpec, budget: int) -> dict[str, Any]:
        """Return the fields of a cell that depend on where its trials come from."""
        if spec.origin == "quoted":
            return {"trials": 0}
        if spec.origin == "imported":
            from evobench.planning.resolve_imported import REVISION, content_of

            outcomes = self.imports[spec.label].outcomes(problem, budget)
            self.imported[spec.label, problem.label] = outcomes
            return {"trials": len(outcomes), "content": content_of(outcomes), "importer": REVISION}
        spec = spec.with_objectives(problem.objectives)
        first = 0
        if not spec.user:
            settings = algorithms.get(spec.name).parameters(**spec.params)
            first = settings.sized_for(problem.objectives).first_population(problem.dimension)
        return {"traced_for": problem.optimum, "first_population": first}

    def _in_place_of(self, usual: ProblemSpec, entry: ProblemEntry) -> ProblemSpec:
        own = self._problems_of(entry)
        if [other.objectives for other in own] != [usual.objectives]:
            raise KeyFault("name", "must be one problem, with as many objectives")
        return own[0].model_copy(update={"label": usual.label, "short_label": usual.short_label})
