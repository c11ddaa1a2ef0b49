"""The part of `check` that tests printed designs against one variant, which the user names."""

import re
from collections import Counter
from pathlib import Path

import click

from evobench.inputs.errors import InputError, unknown
from evobench.planning.resolve_problems import match
from evobench.problems.designs.judge import Judgement, judge
from evobench.problems.suites.engineering import VARIANTS
from evobench.published.designs.facts import SOLVER_TOLERANCE
from evobench.published.designs.printed import Printed
from evobench.published.designs.reader import read_designs
from evobench.published.options import Options
from evobench.published.phrases import designs_in

_Tested = tuple[Printed, str, Judgement]  # with the variant that it was held against


def check_designs(path: Path, problem: str | None, options: Options) -> int:
    """Test the designs, and return the exit status. Without `problem`, rows name their own."""
    asked = _variant(problem) if problem is not None else ""
    variables = VARIANTS[asked].design.variables if asked else ()
    tables, remarks = read_designs(path, variables, options)
    tested: list[_Tested] = []
    readings = []
    for caption, table in tables:
        own, left_out = _tested(table.designs, caption, asked, is_alone=len(tables) == 1)
        tested += own
        remarks += left_out
        if own:
            names = ", ".join(dict.fromkeys(name for _, name, _ in own))
            readings.append(f"Read {len(own)} designs, as {names}: {table.reading}.")
    if not tested:
        raise InputError(f"{path} has no design to test. {' '.join(remarks)}")
    for line in readings + remarks:
        click.echo(line)
    for each in tested:
        _show(*each)
    return _conclude([judgement for _, _, judgement in tested])


def _variant(word: str) -> str:
    name = match(re.sub(r"(?i)^engineering/", "", word), VARIANTS)
    if name is None:
        raise InputError(unknown("design problem", word, VARIANTS))
    return name


def _variant_of(problem: str, asked: str) -> str:
    """Return the variant to test a row against, or '' if the row is another problem's."""
    if not problem:
        return asked
    spoken_of = designs_in(problem)
    own = match(problem, VARIANTS) or ""
    if not own and len(spoken_of) == 1:
        own = spoken_of[0]
    if not (own and asked):
        return own
    return asked if VARIANTS[own].design is VARIANTS[asked].design else ""


def _tested(
    designs: list[Printed], caption: str, asked: str, *, is_alone: bool
) -> tuple[list[_Tested], list[str]]:
    """Return the designs of one table that were tested, and remarks on what was left out."""
    where, spoken_of = designs[0].value.place, designs_in(caption)
    if asked and spoken_of and VARIANTS[asked].design.name not in spoken_of:
        return [], [f"Left out, the table at {where}: its caption speaks of {spoken_of[0]}."]
    tested: list[_Tested] = []
    skipped: Counter[str] = Counter()
    for printed in designs:
        if not (name := _variant_of(printed.value.problem, asked)):
            skipped[printed.value.problem or "no problem named"] += 1
            continue
        count = len(VARIANTS[name].bounds)
        if len(printed.x) != count:
            cause = f"{len(printed.x)} variables, but {name} has {count}"
            raise InputError(f"{printed.value.place}: {cause}")
        tested.append((printed, name, judge(name, *printed.numbers)))
    remarks = []
    if skipped:
        remarks.append(f"Left out, {skipped.total()} rows of other problems: {', '.join(skipped)}.")
    if tested and all(judgement.is_foreign for _, _, judgement in tested):
        cause = "no design lies in the bounds or gives its value"
        hint = " Is it another problem's, or are its columns in another order?" if is_alone else ""
        return [], [*remarks, f"Left out, the table at {where}: {cause}.{hint}"]
    return tested, remarks


def _is_within_tolerance(judgement: Judgement) -> bool:
    faults = judgement.faults
    return bool(faults) and all(fault.share <= SOLVER_TOLERANCE for fault in faults)


def _is_suspect(judgement: Judgement) -> bool:
    return judgement.holds_if_cut or _is_within_tolerance(judgement)


def _show(printed: Printed, name: str, judgement: Judgement) -> None:
    value = printed.value
    table = f"Table {value.table}" if value.table else ""
    who = ", ".join(filter(None, (table, name, value.algorithm)))
    start = f"{printed.x[0].place}: {who}"
    if judgement.doubt:
        click.echo(f"{start}: not tested, as {judgement.doubt}")
    elif not judgement.faults:
        click.echo(f"{start}: no fault within its rounding")
    for fault in judgement.faults:
        click.echo(f"{start}: {fault.message}")
    for hint in judgement.hints:
        click.echo(f"  {hint}")
    if _is_within_tolerance(judgement):
        click.echo(f"  That is within a solver's usual tolerance, {SOLVER_TOLERANCE:g}.")


def _conclude(judgements: list[Judgement]) -> int:
    tested = [judgement for judgement in judgements if not judgement.doubt]
    if not tested:
        raise InputError("no design could be tested; put the variables in the problem's order")
    suspect = sum(map(_is_suspect, tested))
    impossible = sum(bool(judgement.faults) for judgement in tested) - suspect
    if suspect:
        click.echo(f"Only suspect, as cut digits or a tolerance would explain them: {suspect}.")
    click.echo(f"{impossible} of {len(tested)} rows are impossible.")
    return int(impossible > 0)
