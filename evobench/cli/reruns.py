"""The options of `check` that go beyond a paper's own figures: --rerun and --runs."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, fields
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from evobench.cli import console, reports
from evobench.cli.tables import Command, whole_paper
from evobench.conventions.metrics import CONVENTIONS
from evobench.inputs import limits
from evobench.inputs.errors import InputError
from evobench.published.options import Options

if TYPE_CHECKING:
    from evobench.checks.paper import Subject
    from evobench.planning.rerun.paper import Reruns, Wishes
    from evobench.published.phrases import Evaluations
    from evobench.published.records import PaperReading
    from evobench.report.addenda import Addendum

_COMPILING_SECONDS = 5  # for each algorithm, the first time that it runs


def _budget(
    _context: click.Context, _option: click.Parameter, given: str | None
) -> Evaluations | None:
    if given is None:
        return None
    from evobench.published.phrases import Evaluations

    found = re.fullmatch(r"([1-9][\d,]{0,14}) ?(\* ?[dD])?", given)
    if found is None:
        raise click.BadParameter(f"'{given}' is no number of evaluations, such as 15000 or 10000*D")
    return Evaluations(int(found[1].replace(",", "")), bool(found[2]))


def _matches(
    _context: click.Context, _option: click.Parameter, given: tuple[str, ...]
) -> tuple[tuple[str, str], ...]:
    pairs = [text.rpartition("=") for text in given]
    if not all(column for column, _, _ in pairs):
        raise click.BadParameter("give a column and a built-in algorithm, such as PSO=pso-w")
    return tuple((column.strip(), name.strip()) for column, _, name in pairs)


_COUNT = click.IntRange(1, limits.BUDGET)
_OPTIONS = (
    click.option("--rerun", is_flag=True, help="Also rerun the columns that evobench has."),
    click.option(
        "--folder",
        type=reports.FOLDER,
        metavar="DIR",
        help="For the trials of --rerun. Default: results/<file>-rerun.",
    ),
    console.jobs_option,
    click.option("--slow", is_flag=True, help="Rerun the tables and columns that take long, too."),
    click.option(
        "--population", type=_COUNT, metavar="N", help="Of a rerun, in place of the paper's."
    ),
    click.option(
        "--iterations", type=_COUNT, metavar="N", help="Of a rerun, in place of the paper's."
    ),
    click.option(
        "--budget", callback=_budget, metavar="N", help="Its evaluations: 15000, or 10000*D."
    ),
    click.option(
        "--match",
        "matches",
        metavar="COLUMN=NAME",
        multiple=True,
        callback=_matches,
        help="Rerun a column as this built-in algorithm. With no name, it stays quoted.",
    ),
    click.option(
        "--metrics",
        "convention",
        type=click.Choice(list(CONVENTIONS), case_sensitive=False),
        help="Of a rerun: whose convention the paper's IGD and hypervolume follow.",
    ),
    click.option("--proposed", metavar="COLUMN", help="The paper's own algorithm."),
    click.option(
        "--runs", metavar="PATH", help="Also recompute the tables from their authors' raw runs."
    ),
    click.option(
        "--runs-in",
        type=click.Choice(["rows", "columns"], case_sensitive=False),
        help="Which way a matrix of --runs has its runs.",
    ),
)


def rerun_options(command: Command) -> Command:
    """Add these options to a command, which gets the fields of `Request` as keywords."""
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


@dataclass(frozen=True)
class Request:
    """The values of these options."""

    rerun: bool = False
    folder: Path | None = None
    jobs: int | None = None
    slow: bool = False
    population: int | None = None
    iterations: int | None = None
    budget: Evaluations | None = None
    matches: tuple[tuple[str, str], ...] = ()
    convention: str | None = None
    proposed: str | None = None
    runs: str | None = None
    runs_in: str | None = None

    @property
    def adds_anything(self) -> bool:
        return self.rerun or self.runs is not None


def request_in(keys: dict[str, Any]) -> Request:
    """Take these options out of a command's keywords."""
    request = Request(**{field.name: keys.pop(field.name) for field in fields(Request)})
    without_rerun = Request(runs=request.runs, runs_in=request.runs_in, proposed=request.proposed)
    if not request.rerun and request != without_rerun:
        named = (
            "--folder, --jobs, --slow, --population, --iterations, --budget, --metrics and --match"
        )
        raise InputError(f"{named} go with --rerun")
    if request.proposed and not request.adds_anything:
        raise InputError("--proposed goes with --rerun or --runs")
    if request.runs_in and request.runs is None:
        raise InputError("--runs-in goes with --runs")
    if request.runs is not None and not (request.runs.strip() and request.runs.isprintable()):
        raise InputError("--runs needs the path of a file")
    if request.budget and request.iterations:
        raise InputError("give --budget or --iterations, not both")
    return request


def addenda_of(
    request: Request,
    reading: PaperReading,
    path: Path,
    options: Options,
    trials: int | None,
    suite: str | None,
) -> list[Addendum]:
    """Do what the request asks, and return the sections that it adds to the report."""
    if not request.adds_anything:
        return []
    from evobench.planning.rerun.paper import Wishes
    from evobench.planning.rerun.suites import subjects_of
    from evobench.planning.suite_facts import suite_named
    from evobench.published.settings import Given

    chosen = tuple(table.name for table in reading.tables) if options.tables else ()
    reading = whole_paper(reading, path, options)
    given = Given(
        runs=trials,
        population=request.population,
        iterations=request.iterations,
        evaluations=request.budget,
        dimension=options.dimension,
        suite=suite_named(suite) if suite else None,
    )
    subjects = subjects_of(reading, options, given)
    matches = dict(request.matches)
    wishes = Wishes(
        given.suite, chosen, matches, request.proposed, request.slow, request.convention
    )
    addenda = []
    if request.runs:
        addenda.append(_recount(request.runs, request.runs_in, reading, subjects, wishes))
    if request.rerun:
        addenda.append(_rerun(request, reading, subjects, path, wishes))
    return addenda


def _recount(
    path: str, runs_in: str | None, reading: PaperReading, subjects: list[Subject], wishes: Wishes
) -> Addendum:
    from evobench.planning.rerun.raw_runs import RunsFile, recounts_of
    from evobench.report.recount import addendum_of

    found = recounts_of(reading, subjects, RunsFile(path, runs_in), wishes)
    return addendum_of(found.columns, found.refused, Path(path).name)


def _rerun(
    request: Request, reading: PaperReading, subjects: list[Subject], path: Path, wishes: Wishes
) -> Addendum:
    from evobench.analysis.reruns import Outcome
    from evobench.planning.rerun.paper import reruns_of
    from evobench.report.reruns import addendum_of
    from evobench.running.runner import run_plan

    name = "standard-input" if str(path) == "-" else path.stem
    folder = request.folder or Path("results", f"{name}-rerun")
    reruns = reruns_of(reading, subjects, name, wishes)
    if reruns.planned:
        _announce(reruns, folder, request.jobs)
    outcomes = []
    for rerun in reruns.planned:
        stored, failed = run_plan(rerun.plan, folder, jobs=request.jobs, progress=console.progress)
        if failed:
            console.say(f"{failed:,} trials failed. The same command tries them again.")
        (study,) = reports.studies_in((stored,))
        outcomes.append(Outcome(rerun.setup, study))
    return addendum_of(outcomes, reruns.refused, folder)


def _announce(reruns: Reruns, folder: Path, jobs: int | None) -> None:
    from evobench.checks.summary import counted, tables_named
    from evobench.running.cores import cores

    names = set()
    for rerun in reruns.planned:
        manifest = rerun.plan.manifest
        names |= {spec.name for spec in manifest.algorithms}
        labels = ", ".join(spec.label for spec in manifest.algorithms)
        suites = " and ".join(dict.fromkeys(problem.suite for problem in manifest.problems))
        budgets = sorted({cell.budget for cell in manifest.cells})
        budget = f"{budgets[0]:,}" if len(budgets) == 1 else f"up to {budgets[-1]:,}"
        console.say(
            f"To rerun, of {tables_named([rerun.setup.table])}: {labels} on "
            f"{counted(len(manifest.problems), 'problem')} of {suites}, "
            f"{counted(manifest.trials, 'run')} of {budget} evaluations each."
        )
    if reruns.refused:
        console.say(f"Not rerun: {tables_named(list(reruns.refused))}. The report says why.")
    workers = min(jobs or cores(), cores())
    seconds = sum(rerun.seconds for rerun in reruns.planned) + _COMPILING_SECONDS * len(names)
    minutes = math.ceil(seconds / workers / 60)
    duration = "under a minute" if minutes == 1 else f"about {minutes:,} minutes"
    console.say(
        f"From the start, that takes {duration} on {counted(workers, 'core')}. The trials go to "
        f"{folder}. If you stop it, the same command goes on from there."
    )
