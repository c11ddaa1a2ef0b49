"""The outcome of `check --runs` in words."""

from evobench.analysis.recount import Figure, Recount
from evobench.checks.figures import is_most
from evobench.checks.summary import counted, tables_named
from evobench.report.addenda import Addendum, Part
from evobench.report.reruns import refusals

_HOW = (
    "A figure agrees if the runs give it by any usual convention: a std by n or by n - 1, either "
    "middle run as a median, an error under 1e-8 as 0 or as 1e-8, errors or raw values, and digits "
    "that were rounded or cut off.",
    "A difference shows that the table was not computed from these runs, and not which of the two "
    "is right. It is not counted as impossible.",
)


def addendum_of(recounts: list[Recount], refused: dict[str, str], path: str) -> Addendum:
    parts = list(map(_part, recounts))
    if refused:
        parts.append(Part("Not recomputed", refusals(refused)))
    parts.append(Part("How to read this", list(_HOW)))
    differing = sum(len(recount.differing) for recount in recounts)
    figures = counted(sum(len(recount.figures) for recount in recounts), "figure")
    conclusion = f"{differing} of {figures} differ from the runs in {path}."
    return Addendum("The authors' runs", parts, [conclusion])


def _part(recount: Recount) -> Part:
    column = f"{recount.column} in " if recount.column else ""
    heading = f"{column}{tables_named([recount.table])}, against the runs of {recount.source}"
    differing, total = len(recount.differing), len(recount.figures)
    statements = [f"{differing} of {counted(total, 'figure')} differ by more than their rounding."]
    if is_most(differing, total):
        statements.append("As most do, make sure that these are the runs of this table.")
    statements += map(_difference, recount.differing)
    if not column:
        heading = heading[0].upper() + heading[1:]
    return Part(heading, statements, notes=recount.remarks)


def _difference(figure: Figure) -> str:
    record = figure.record
    size = f", D = {record.dimension}" if record.dimension else ""
    digits = sum(map(str.isdigit, record.value.lower().partition("e")[0].lstrip("-0.")))
    return (
        f"{record.place}: {record.problem}{size}: the {record.statistic} is printed as "
        f"{record.value}, and the runs give {figure.recomputed:.{max(digits + 1, 4)}g}."
    )
