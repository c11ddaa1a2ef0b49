"""The commands that test something: check, verify and drift."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from evobench.cli import console, reports, reruns, tables
from evobench.inputs.errors import InputError
from evobench.published.options import Options

if TYPE_CHECKING:
    from evobench.checks.review import Review
    from evobench.report.addenda import Addendum

_CONFIGS = (".yaml", ".yml")


@click.command()
@click.argument("file")
@click.option(
    "--trials", type=click.IntRange(1), metavar="N", help="The runs behind each row of a table."
)
@click.option("--problem", metavar="NAME", help="Test only printed designs, against this variant.")
@tables.table_options
@click.option(
    "--format", "format_name", type=reports.FORMAT, help="Default: by the extension of -o, or text."
)
@click.option("-o", "--output", type=reports.FILE, help="Write the findings to this file.")
@reruns.rerun_options
def check(
    file: str,
    trials: int | None,
    problem: str | None,
    suite: str | None,
    format_name: str | None,
    output: Path | None,
    **keys: Any,
) -> int:
    """Find what is impossible or suspect in a paper's tables, or validate a config.

    FILE is a PDF, LaTeX, xlsx, CSV, Markdown, HTML or pasted text, or - for standard input; a
    bundled paper such as gwo; or a config. A paper needs no option: its settings are taken from
    its own words, and an option overrides them. -o report.html shows each finding on its page.
    """
    from evobench.published.designs.reader import listed_designs
    from evobench.tabular.files import is_table

    request = reruns.request_in(keys)
    path, options = tables.table_path(file), Options(**keys)
    has_review_options = bool(suite or format_name or output or request.adds_anything)
    if (listed := listed_designs(file)) or problem is not None:
        from evobench.cli.designs import check_designs

        chosen = Options(pages=options.pages, sheets=options.sheets, tables=options.tables)
        if trials or has_review_options or options != chosen:
            raise InputError("with designs, only --problem, --page, --sheet and --table apply")
        return check_designs(listed or path, problem, options)
    has_table_options = has_review_options or options != Options(maximize=options.maximize)
    may_be_table = path.is_file() and path.suffix not in _CONFIGS
    if is_table(path) or (has_table_options and may_be_table):
        tables.refuse_overwriting(path, output)
        name = reports.chosen_format(format_name, output)
        reviewed = _review(path, trials, suite, options)
        addenda = reruns.addenda_of(request, reviewed.reading, path, options, trials, suite)
        _show(reviewed, path, name, output, addenda)
        return int(reviewed.impossible_rows > 0)
    if has_table_options:
        raise InputError(f"{file} is taken for a config, which has no use for a table's options")
    return _check_config(file, trials)


def _check_config(file: str, trials: int | None) -> int:
    from evobench.planning.plan import load_plan

    manifest = load_plan(file, trials=trials).manifest
    computed = [cell for cell in manifest.cells if cell.origin == "computed"]
    evaluations = manifest.trials * sum(cell.budget for cell in computed)
    click.echo(
        f"{file} is valid: {len(manifest.algorithms)} algorithms, "
        f"{len(manifest.problems)} problems, "
        f"{manifest.trials:,} trials of each; about {evaluations:,} evaluations at most."
    )
    return 0


def _review(path: Path, trials: int | None, suite: str | None, options: Options) -> Review:
    from evobench.checks.review import review
    from evobench.planning.catalogue import CATALOGUE
    from evobench.published import overview
    from evobench.published.papers import DATA, papers
    from evobench.published.reader import read_paper
    from evobench.published.settings import Given
    from evobench.tabular.files import name_of

    if suite is not None:
        from evobench.planning.suite_facts import suite_named

        suite = suite_named(suite)
    reading = read_paper(path, options)
    bundled = papers()[path.stem].tables if path.parent == DATA else {}
    runs = {name: table.trials for name, table in bundled.items()}
    given = Given(runs=trials, dimension=options.dimension, suite=suite)
    reviewed = review(reading, CATALOGUE, options, given, runs)
    if not any(subject.table.records or subject.designs for subject in reviewed.tables):
        raise overview.refusal(reading, name_of(path))
    return reviewed


def _show(
    reviewed: Review, source: Path, format_name: str, output: Path | None, addenda: list[Addendum]
) -> None:
    from evobench.checks import summary
    from evobench.report.findings import render

    report = render(reviewed, source, format_name, in_full=output is not None, addenda=addenda)
    reports.write(report, output)
    if output:
        for addendum in addenda:
            console.say("\n".join(addendum.conclusions))
        console.say(summary.totals_of(reviewed))
        console.say(summary.conclusion_of(reviewed))


@click.command()
@reports.folders_argument
@click.option(
    "--sample",
    type=click.IntRange(1),
    metavar="N",
    default=20,
    show_default=True,
    help="Trials to rerun in each experiment.",
)
def verify(folders: tuple[Path, ...], sample: int) -> int:
    """Rerun a sample of stored trials, and compare the bits.

    This runs the users' files that the results name, as `run` does.
    """
    from evobench.running.verify import verify as verify_folder
    from evobench.store.reader import find_experiments

    status = 0
    for experiment in find_experiments(folders):
        result = verify_folder(experiment.folder, sample)
        counted = f"{result.rerun:,} of {result.stored:,} trials were rerun"
        if result.imported:
            counted += f" ({result.imported:,} imported ones are skipped)"
        if not result.mismatches:
            click.echo(f"{experiment.folder}: {counted}, and all match to the bit.")
            for change in result.libraries:
                click.echo(f"  A library has changed since they ran: {change}")
            continue
        status = 1
        causes = result.changes or [
            "nothing in code, versions or CPU: were the files edited, or is a "
            "function not repeatable?"
        ]
        click.echo(f"{experiment.folder}: {counted}, and {len(result.mismatches):,} differ.")
        for mismatch in result.mismatches:
            click.echo(f"  {mismatch}")
        click.echo("What has changed since they ran:")
        for cause in causes:
            click.echo(f"  {cause}")
    return status


@click.command()
@reports.folders_argument
@click.option("--against", type=reports.FILE, required=True, help="A file from `evobench summary`.")
def drift(folders: tuple[Path, ...], against: Path) -> int:
    """Test whether runs contradict an earlier summary, on any CPU."""
    from evobench.analysis.drift import drifts

    found, series = drifts(list(reports.studies_in(folders)), against)
    for line in found:
        click.echo(line)
    click.echo(f"{len(found):,} of {series:,} series contradict {against}.")
    return int(bool(found))
