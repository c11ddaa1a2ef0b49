"""The commands that store trials: run, audit and merge; and bundle, which packs them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from evobench.cli import console, reports
from evobench.cli.ending import Ending
from evobench.inputs.errors import InputError

if TYPE_CHECKING:
    from evobench.analysis.study import Study
    from evobench.planning.plan import Plan


def _running_options(command: Callable[..., Any]) -> Callable[..., Any]:
    options = (
        console.jobs_option,
        click.option("--trials", metavar="N", help="In place of the config's."),
        click.option("--seed", metavar="N", help="In place of the config's."),
        click.option(
            "--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler's workers."
        ),
    )
    for option in reversed(options):
        command = option(command)
    return command


def _compute(plan: Plan, output: Path, **options: Any) -> tuple[Study, int]:
    from evobench.running.runner import run_plan

    folder, failed = run_plan(plan, output, progress=console.progress, **options)
    (study,) = reports.studies_in((folder,))
    if failed:
        console.say(f"{failed:,} trials failed. The same command tries them again.")
    return study, failed


def _draw(study: Study) -> None:
    """Write the figures that the config names."""
    if layouts := study.layout.figures:
        from evobench.report.figures import save_all

        folder = study.experiment.folder / "figures"
        if save_all(study, layouts, folder):
            console.say(f"Figures are in {folder}")


@click.command()
@click.argument("configs", metavar="CONFIG...", nargs=-1, required=True)
@click.option(
    "-o",
    "--output",
    type=reports.FOLDER,
    metavar="DIR",
    default="results",
    show_default=True,
    help="Trials go to DIR/<name>/.",
)
@click.option("--part", metavar="K/N", help="Run the K-th of N shares, for `evobench merge`.")
@click.option("--force", is_flag=True, help="Compute stored trials again; the old ones are kept.")
@_running_options
def run(
    configs: tuple[str, ...],
    output: Path,
    part: str | None,
    force: bool,
    jobs: int | None,
    trials: str | None,
    seed: str | None,
    scheduler: str | None,
) -> int:
    """Run the trials that are missing, and print the table.

    CONFIG is a YAML file, or a name from `evobench list experiments`.
    """
    from evobench.planning.parts import part_from
    from evobench.planning.plan import load_plan

    share = None if part is None else part_from(part)
    plans = [load_plan(config, trials=trials, seed=seed) for config in dict.fromkeys(configs)]
    name, uses = Counter(plan.manifest.name.casefold() for plan in plans).most_common(1)[0]
    if uses > 1:
        raise InputError(f"two configs are named '{name}', and would share a folder; set `name`")
    failures = 0
    for number, plan in enumerate(plans):
        study, failed = _compute(
            plan, output, jobs=jobs, scheduler=scheduler, part=share, force=force
        )
        failures += failed
        if share is None:
            _draw(study)
        if number:
            click.echo()
        reports.show([study], "text", None, tests=False)
    # Python's shutdown would only take the compiler apart, unless other code has left files open.
    if all(job.compiled for plan in plans for job in plan.jobs.values()):
        click.get_current_context().ensure_object(Ending).at_once = True
    return int(failures > 0)


@click.command()
@click.argument("algorithm")
@click.option(
    "--format", "format_name", type=reports.FORMAT, help="Default: by the extension of -o, or text."
)
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    help="A file for the report; or, without an extension, the folder for the trials (results).",
)
@click.option("--param", "params", metavar="KEY=VALUE", multiple=True, help="A parameter of it.")
@click.option("--budget", metavar="N", help="Evaluations for a trial, in place of 50,000.")
@_running_options
def audit(
    algorithm: str,
    format_name: str | None,
    output: Path | None,
    params: tuple[str, ...],
    budget: str | None,
    jobs: int | None,
    trials: str | None,
    seed: str | None,
    scheduler: str | None,
) -> int:
    """Test whether an algorithm depends on where the optimum lies.

    ALGORITHM is a built-in name, a library's such as mealpy/GWO, or file.py:name.
    """
    from evobench.planning.audit import audit_plan

    is_file = output is not None and bool(output.suffix) and not output.is_dir()
    file = output if is_file else None
    folder = output if output and not is_file else Path("results")
    name = reports.chosen_format(format_name, file)
    plan = audit_plan(algorithm, params, budget, trials=trials, seed=seed)
    study, failed = _compute(plan, folder, jobs=jobs, scheduler=scheduler)
    _draw(study)
    reports.show([study], name, file)
    return int(failed > 0)


@click.command()
@reports.folders_argument
@click.option(
    "-o", "--output", type=reports.FOLDER, metavar="DIR", required=True, help="The joined folder."
)
def merge(folders: tuple[Path, ...], output: Path) -> None:
    """Join folders of one experiment, such as those of `run --part`.

    The folders are only read. Afterwards -o is the experiment's folder, to report or to resume.
    """
    from evobench.store.merge import merge as merge_folders
    from evobench.store.reader import find_experiments

    result = merge_folders([each.folder for each in find_experiments(folders)], output)
    others = {"failed": result.failed, "missing": result.missing, "duplicates": result.duplicates}
    counts = "".join(f"; {word}: {count:,}" for word, count in others.items() if count)
    console.say(f"{output} has {result.finished:,} finished trials{counts}.")


@click.command()
@click.argument("folder", metavar="DIR", type=reports.FOLDER)
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    metavar="FILE.zip",
    required=True,
    help="The supplement.",
)
@click.option("--config", type=reports.FILE, help="The config, if it has moved since the run.")
@click.option("--no-check", is_flag=True, help="Do not rerun a trial of each of your functions.")
def bundle(folder: Path, output: Path, config: Path | None, no_check: bool) -> None:
    """Pack the trials, the config, your code and the libraries' versions as a supplement.

    Unpacked anywhere, it passes `evobench verify`.
    """
    from evobench.running.bundle import write_bundle

    files = write_bundle(folder, output, config, check=not no_check)
    console.say(f"Wrote {output}, with {files:,} files.")
