"""The commands that read stored results: report, export and summary."""

from __future__ import annotations

import os
from collections import Counter
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from evobench.cli import console
from evobench.inputs.errors import InputError
from evobench.report.formats import EXTENSIONS

if TYPE_CHECKING:
    from evobench.analysis.study import Study
    from evobench.store.reader import Experiment

FORMAT = click.Choice(list(EXTENSIONS), case_sensitive=False)
FILE = click.Path(dir_okay=False, path_type=Path)
FOLDER = click.Path(file_okay=False, path_type=Path)
folders_argument = click.argument(
    "folders", metavar="DIR...", nargs=-1, required=True, type=click.Path(path_type=Path)
)


def studies_in(folders: tuple[Path, ...], control: str | None = None, **layout: Any) -> list[Study]:
    """Open the experiments in these folders, with the `layout` options that are not None.

    With several experiments, `control` applies to those that have that algorithm.
    """
    from evobench.analysis.study import Study
    from evobench.store.reader import find_experiments

    experiments = find_experiments(folders)
    with_control = [each for each in experiments if _has_algorithm(each, control or "")]
    controlled = with_control or experiments  # if none has it, the first will say so
    given = {key: value for key, value in layout.items() if value is not None}
    studies = [Study(e, control if e in controlled else None, **given) for e in experiments]
    uses = Counter[str]()
    for study in studies:  # experiments of one name must not overwrite each other's figures
        name = study.file_stem.casefold()
        uses[name] += 1
        if uses[name] > 1:
            study.file_stem += f" ({uses[name]})"
    return studies


def _has_algorithm(experiment: Experiment, label: str) -> bool:
    return any(spec.label.casefold() == label.casefold() for spec in experiment.manifest.algorithms)


def chosen_format(name: str | None, output: Path | None) -> str:
    if name is None and output is not None:
        name = next(
            (n for n, endings in EXTENSIONS.items() if output.suffix.lower() in endings), None
        )
        if name is None:
            known = ", ".join(endings[0] for endings in EXTENSIONS.values())
            raise InputError(
                f"cannot tell the format of {output}; end it in {known}, or give --format"
            )
    if name == "xlsx" and output is None:
        raise InputError("a workbook needs a file: add -o report.xlsx")
    return name or "text"


def _holds_trials(path: Path) -> bool:
    """Whether the path is one of an experiment's own files, or a link to one."""
    from evobench.store.manifest import MANIFEST
    from evobench.store.rows import COLUMNS, TRUE_FRONTS

    return any(
        own.name.casefold() in (*COLUMNS, TRUE_FRONTS, MANIFEST)
        and (own.parent / MANIFEST).exists()
        for own in (path, Path(os.path.realpath(path)))
    )


def write(data: bytes, output: Path | None) -> None:
    from evobench.store.writer import replace_file

    if output is None:
        click.echo(data, nl=False)
        return
    if _holds_trials(output):
        raise InputError(f"{output} holds stored trials; choose another name")
    try:
        output.parent.mkdir(parents=True, exist_ok=True)
        if output.exists() and not output.is_file():  # a device or a pipe cannot be replaced
            output.write_bytes(data)
        else:
            replace_file(output.resolve(), [data])
    except OSError as error:
        raise InputError(f"cannot write {output}: {error.strerror}") from None
    console.say(f"Wrote {output}")


def show(
    studies: list[Study],
    name: str,
    output: Path | None,
    *,
    tests: bool = True,
    standalone: bool = False,
) -> None:
    from evobench.report.assemble import assemble

    writer = import_module(f"evobench.report.formats.{name}")
    destination = console.destination(output, standalone=standalone)
    write(writer.render(assemble(studies, tests=tests), destination), output)


@click.command()
@folders_argument
@click.option(
    "--format", "format_name", type=FORMAT, help="Default: by the extension of -o, or text."
)
@click.option("-o", "--output", type=FILE, help="Write to this file, not standard output.")
@click.option(
    "--control", metavar="LABEL", help="The algorithm that the others are tested against."
)
@click.option(
    "--figures", type=FOLDER, metavar="DIR", help="Also write every figure, as PNG, SVG and PDF."
)
@click.option(
    "--values",
    type=click.Choice(["errors", "raw"], case_sensitive=False),
    help="Subtract the optimum, where it is known, or do not. Default: errors for CEC.",
)
@click.option(
    "--digits",
    type=click.IntRange(1, 17),
    metavar="N",
    help="Significant digits. Default: enough to tell the means apart.",
)
@click.option(
    "--correction",
    type=click.Choice(["holm", "none"], case_sensitive=False),
    help="Of the p-values in tests between algorithms. Default: holm.",
)
@click.option(
    "--untimed", is_flag=True, help="Leave out measured times, which differ from run to run."
)
@click.option("--standalone", is_flag=True, help="Make LaTeX a whole document.")
def report(
    folders: tuple[Path, ...],
    format_name: str | None,
    output: Path | None,
    control: str | None,
    figures: Path | None,
    values: str | None,
    digits: int | None,
    correction: str | None,
    untimed: bool,
    standalone: bool,
) -> None:
    """Show an experiment's folder, or all experiments below DIR."""
    name = chosen_format(format_name, output)
    timed = False if untimed else None
    studies = studies_in(
        folders, control, values=values, digits=digits, timed=timed, correction=correction
    )
    has_optimum = any(study.has_optimum(p) for study in studies for p in study.problems)
    if values == "errors" and not has_optimum:
        raise InputError("errors need an optimum, and no problem here has one; give its `optimum`")
    show(studies, name, output, standalone=standalone)
    if figures:
        from evobench.report.figures import all_layouts, save_all

        count = sum(save_all(study, all_layouts(study), figures) for study in studies)
        console.say(f"Wrote {count} figures to {figures}")


@click.command()
@folders_argument
@click.option("-o", "--output", type=FOLDER, metavar="DIR", required=True, help="Where to write.")
def export(folders: tuple[Path, ...], output: Path) -> None:
    """Write traces as IOHprofiler files."""
    from evobench.report import iohprofiler

    studies = studies_in(folders)
    runs = iohprofiler.export(list(studies), output)
    console.say(f"Wrote {runs:,} runs to {output}")
    stored = sum(sample.stored for study in studies for sample in study.all())
    if left := stored - runs:
        console.say(f"Left out {left:,} trials: failed, without a trace, or stored twice.")


@click.command()
@folders_argument
@click.option("-o", "--output", type=FILE, help="Write to this file, not standard output.")
def summary(folders: tuple[Path, ...], output: Path | None) -> None:
    """Write each cell's quantiles as a small CSV, for `drift`."""
    from evobench.analysis.drift import summary_csv

    write(summary_csv(list(studies_in(folders))).encode(), output)
