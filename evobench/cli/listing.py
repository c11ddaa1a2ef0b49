"""The list command: what there is, with parameters, defaults and sources."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Annotated, Any, Literal, get_args, get_origin

import click

from evobench.cli import console
from evobench.inputs.errors import InputError, unknown

if TYPE_CHECKING:
    from pydantic.fields import FieldInfo

    from evobench.algorithms.base import Algorithm

_FEW_MEMBERS = 4  # a suite with more is shown by its first and last
_HEADING_WIDTH = 120
_SIGNS = {"ge": ">=", "gt": ">", "le": "<=", "lt": "<"}


def _table(title: str, headings: tuple[str, ...], rows: list[list[object]]) -> str:
    from evobench.report.formats.text import table_text
    from evobench.report.settings import text_table

    return table_text(text_table(title, headings, rows), console.destination())


def _chosen(kind: str, wanted: str | None, names: list[str]) -> list[str]:
    from evobench.planning.resolve_problems import match

    if wanted is None:
        return names
    if (name := match(wanted, names)) is None:
        raise InputError(unknown(kind, wanted, names))
    return [name]


def _default(field: FieldInfo) -> str:
    return field.default if isinstance(field.default, str) else str(field.default).lower()


def _allowed(kind: Any, rules: Iterable[Any]) -> str:
    """The words or the range that a type takes, beneath any `Annotated` and `| None`."""
    parts = get_args(kind)
    if get_origin(kind) is Literal:
        return ", ".join(parts)
    if get_origin(kind) is Annotated:
        inner = [rule for part in parts[1:] for rule in getattr(part, "metadata", [part])]
        return _allowed(parts[0], [*rules, *inner])
    if type(None) in parts:
        return _allowed(parts[0], rules)
    limits = [
        f"{sign} {getattr(rule, name):g}"
        for rule in rules
        for name, sign in _SIGNS.items()
        if hasattr(rule, name)
    ]
    return "true, false" if kind is bool else ", ".join(limits)


def _aligned(lines: dict[str, str]) -> str:
    """Return a line for each name and its text. The texts are aligned, and never wrapped."""
    width = max(map(len, lines)) + 1
    return "\n".join(f"{name + ':':{width}} {text}" for name, text in lines.items())


def _summary(algorithm: Algorithm) -> str:
    kind = "several objectives" if algorithm.multi_objective else "one objective"
    return f"{algorithm.title} ({algorithm.sourcing}; {kind})"


def _details(name: str) -> str:
    from evobench import algorithms

    algorithm = algorithms.get(name)
    heading = f"{name}: {_summary(algorithm)}. {algorithm.citation}"
    if algorithm.note:
        heading += f". {algorithm.note}"
    rows: list[list[object]] = [
        [key, _default(field), _allowed(field.annotation, field.metadata), field.description]
        for key, field in algorithm.parameters.model_fields.items()
    ]
    table = _table("", ("parameter", "default", "allowed", "meaning"), rows) if rows else ""
    return f"{textwrap.fill(heading, _HEADING_WIDTH)}\n{textwrap.indent(table, '  ')}".rstrip()


def _algorithms(wanted: str | None, details: bool) -> Iterator[str]:
    from evobench import algorithms
    from evobench.algorithms.libraries import LIBRARIES, names_in
    from evobench.planning.resolve_algorithms import algorithm_named

    library = (wanted or "").casefold().removesuffix("/")
    if wanted and library not in LIBRARIES:
        yield _details(algorithm_named(wanted))
        return
    names = names_in(library) if wanted else list(algorithms.REGISTRY)
    if details:
        yield from map(_details, names)
        return
    yield _aligned({name: _summary(algorithms.get(name)) for name in names})
    if not wanted:
        offers = _aligned({name: each.offers for name, each in LIBRARIES.items()})
        yield f"Other libraries, whose names `evobench list algorithms LIBRARY` shows:\n{offers}"
    yield "Name an algorithm to see its source and its parameters."


def _functions(title: str, names: list[str], details: bool) -> str:
    from evobench.planning.config import ProblemEntry
    from evobench.planning.resolve_problems import problems_of
    from evobench.problems.suites import PROBLEMS
    from evobench.report.settings import box_text

    specs = [spec for name in names for spec in problems_of(ProblemEntry(name=name))]
    # Long bounds and definitions would spread each problem with constraints over several lines.
    brief = not details and len(specs) > 1 and any(spec.constrained for spec in specs)
    rows: list[list[object]] = []
    for spec in specs:
        label = f"{spec.label} {spec.name}" if spec.member not in ("", spec.name) else spec.name
        optimum = (
            f"{spec.objectives} objectives" if spec.optimum is None else f"{spec.optimum:.10g}"
        )
        box, formula = box_text(spec).replace(" others", ""), PROBLEMS[spec.name].formula
        if brief:
            rows.append([label, spec.dimension, optimum])
        else:
            rows.append([label, spec.dimension, box, optimum, formula])
    if brief:
        table = _table(title, ("function", "n", "optimum"), rows)
        return f"{table}\n\nFor bounds and limits, name one: evobench list problems {specs[0].name}"
    return _table(title, ("function", "n", "bounds", "optimum", "definition"), rows)


def _problems(wanted: str | None, details: bool) -> Iterator[str]:
    from evobench.inputs.schema import KeyFault
    from evobench.problems import FUNCTIONS
    from evobench.problems.function import MultiFunction
    from evobench.problems.suites import PROBLEMS, SUITES

    several = [name for name, each in PROBLEMS.items() if isinstance(each, MultiFunction)]
    names = list(dict.fromkeys([*FUNCTIONS, *several]))
    if wanted:
        is_member = "/" in wanted
        names = [wanted] if is_member else _chosen("problem or suite", wanted, [*PROBLEMS, *SUITES])
    try:
        yield _functions("", names, details)
    except KeyFault as fault:
        raise InputError(str(fault)) from None


def _members(labels: list[str]) -> str:
    shown = labels if len(labels) <= _FEW_MEMBERS else [*labels[:2], "...", labels[-1]]
    return f"{len(labels)} problems ({', '.join(shown)})"


def _suites(wanted: str | None, details: bool) -> Iterator[str]:
    from evobench.problems.suites import SUITES

    if wanted and "/" in wanted:
        yield from _problems(wanted, details)
    elif wanted or details:
        for name in _chosen("suite", wanted, list(SUITES)):
            try:
                yield _functions(name, [name], details)
            except ValueError as missing_extra:
                yield f"{name}\n{', '.join(SUITES[name])}\n{missing_extra}"
    else:
        yield _aligned({name: _members(list(members)) for name, members in SUITES.items()})
        yield "Name a suite to see its problems."


def _experiments(wanted: str | None, details: bool) -> Iterator[str]:
    from evobench.inputs.yamlfile import read_yaml
    from evobench.planning.bundled import bundled_configs

    configs = bundled_configs()
    names = _chosen("experiment", wanted, list(configs))
    if wanted or details:
        yield from (read_yaml(configs[name]).text.rstrip() for name in names)
    else:
        width = max(map(len, names))
        yield "\n".join(
            f"{name:{width}}  {read_yaml(configs[name]).data['title']}" for name in names
        )


_KINDS = {
    "algorithms": _algorithms,
    "problems": _problems,
    "suites": _suites,
    "experiments": _experiments,
}


@click.command("list")
@click.argument(
    "kind", type=click.Choice(list(_KINDS), case_sensitive=False), default="experiments"
)
@click.argument("name", required=False)
@click.option("--details", is_flag=True, help="Show each in full, as if it were named.")
def list_things(kind: str, name: str | None, details: bool) -> None:
    """List the algorithms, problems, suites or bundled experiments.

    With a NAME, show that one: `list suites sps-sos` is the paper's table of functions, and
    `list experiments meca_table1` prints the config, to start your own from.
    `list algorithms mealpy` has a library's names; so do minionpy and pymoo.
    """
    click.echo("\n\n".join(_KINDS[kind](name, details)))
