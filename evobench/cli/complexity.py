"""The command that times an algorithm as the CEC competitions ask."""

from pathlib import Path

import click

from evobench.cli import console, reports


@click.command()
@click.argument("algorithm")
@click.option("--suite", metavar="NAME", required=True, help="The CEC suite whose rule applies.")
@click.option(
    "--dimension",
    "dimensions",
    type=click.IntRange(min=1),
    metavar="D",
    multiple=True,
    help="In place of the rule's. Repeat it for several.",
)
@click.option("--param", "params", metavar="KEY=VALUE", multiple=True, help="A parameter of it.")
@click.option(
    "--format", "format_name", type=reports.FORMAT, help="Default: by the extension of -o, or text."
)
@click.option("-o", "--output", type=reports.FILE, help="Write to this file, not standard output.")
@click.option("--standalone", is_flag=True, help="Make LaTeX a whole document.")
def complexity(
    algorithm: str,
    suite: str,
    dimensions: tuple[int, ...],
    params: tuple[str, ...],
    format_name: str | None,
    output: Path | None,
    standalone: bool,
) -> int:
    """Time an algorithm by a competition's rule: T0, T1 and T2.

    ALGORITHM is a built-in name, or file.py:name. Nothing is stored. Use an idle machine.
    """
    from evobench.planning.audit import algorithm_entry
    from evobench.report.complexity import busy_warning, render
    from evobench.running.complexity import RunFailed, measure, rule_of

    name, rule = reports.chosen_format(format_name, output), rule_of(suite)
    title = f"{algorithm} ({', '.join(params)})" if params else algorithm
    try:
        found = measure(algorithm_entry(algorithm, params), title, rule, dimensions)
    except RunFailed as reason:
        console.say(f"Error: {reason}")
        return 1
    reports.write(render(found, name, console.destination(output, standalone=standalone)), output)
    is_in_view = output is None and name != "csv"  # as one of the table's notes
    if not is_in_view and (warning := busy_warning(found)):
        console.say(warning)
    return 0
