"""The built-in problem behind each row of a table, where the paper shows it to be the same."""

from typing import NamedTuple

from evobench.checks import fit
from evobench.checks.figures import grouped, is_most
from evobench.checks.names import contradicts
from evobench.checks.paper import Case, Optimum, Subject
from evobench.inputs.listing import listed
from evobench.inputs.schema import KeyFault
from evobench.planning.config import ProblemEntry
from evobench.planning.rerun import versions
from evobench.planning.rerun.functions import Described, dimensions_described
from evobench.planning.rerun.stated import Unsettled, unsettled
from evobench.planning.rerun.suites import CLASSIC
from evobench.planning.resolve_problems import problems_of
from evobench.published.labels import number_of
from evobench.published.passages import Scope
from evobench.published.suites import Member, SuiteFacts
from evobench.published.values import Values, infer_values
from evobench.store.specs import ProblemSpec

_SAME_BOX = 0.02  # of its width: papers write 65 for 65.536
_LEEWAY = 1e-3  # by this share, the optima of a function's forms in print may differ


class Problems(NamedTuple):
    specs: dict[Case, ProblemSpec]
    values: Values
    left_out: list[str]  # which rows, and why


class LeftOut(Exception):
    """Says why a row is not taken for the suite's problem."""


def problems_in(
    subject: Subject, facts: SuiteFacts, suite: str, described: list[Described]
) -> Problems:
    """Return the built-in problems of a table's rows. Raise Unsettled if too few rows have one.

    `suite` is the form of the suite that is run.
    """
    described = described if suite.startswith(CLASSIC) else []
    if shifted := [row.table for row in described if row.is_shifted]:
        raise Unsettled(f"Table {shifted[0]} shifts the functions, and {suite} does not")
    if doubt := versions.of_a_rewrite(subject, facts):
        raise Unsettled(doubt)
    specs, reasons = {}, {}
    for case in subject.cases:
        member = facts.member(case.problem, case.dimension)
        try:
            specs[case] = _spec(subject, case, member, suite, described)
        except LeftOut as reason:
            reasons[case] = str(reason)

    values = _values(subject, specs)
    for case, spec in list(specs.items()):
        floor = 0.0 if values == "errors" else spec.optimum
        if floor is not None and _is_another_function(subject, case, floor):
            reasons[case] = f"most results lie below the optimum of that function in {suite}"
            del specs[case]
    by_reason = grouped(reasons, reasons.__getitem__)
    left_out = [f"{listed(c.problem for c in own)}: {why}" for why, own in by_reason.items()]
    if not is_most(len(specs), len(subject.cases)):
        raise Unsettled(f"too few of its rows are problems of {suite} ({'; '.join(left_out)})")
    if len({(spec.member, spec.dimension) for spec in specs.values()}) < len(specs):
        raise Unsettled(f"two of its rows name the same problem of {suite}")
    return Problems(specs, values, left_out)


def dimension_of(subject: Subject, case: Case, described: list[Described]) -> int:
    """Return the dimension of a case. Raise Unsettled if the paper leaves it open.

    The paper's table of functions comes before a dimension that is stated for the paper as a whole.
    """
    stated = subject.settings.dimension
    if case.dimension:
        return case.dimension
    if stated.statements and stated.scope is not Scope.PAPER:
        sizes = set(stated.values)
    else:
        sizes = dimensions_described(described, number_of(case.problem)) or set(stated.values)
    if len(sizes) != 1:
        raise unsettled("dimension", stated, "--dimension D")
    return sizes.pop()


def _spec(
    subject: Subject, case: Case, member: Member | None, suite: str, described: list[Described]
) -> ProblemSpec:
    if member is None or not member.known.member:
        raise LeftOut(f"not in {suite}")
    if contradicts(case.problem, member.description):
        raise LeftOut(f"the name contradicts the number in {suite}")
    keys: dict[str, object] = {"name": f"{suite}/{member.known.member}"}
    if member.scales:
        keys["dimension"] = dimension_of(subject, case, described)
    try:
        spec = problems_of(ProblemEntry.model_validate(keys))[0]
    except (KeyFault, ValueError):
        raise LeftOut(f"not in {suite} in {keys.get('dimension')} dimensions") from None
    if doubt := versions.depends_on_version(subject, spec):
        raise LeftOut(doubt)
    for each in described:
        if each.number == number_of(spec.member) and each.box and not _has_box(spec, each.box):
            low, high = each.box
            raise LeftOut(f"Table {each.table} gives the box [{low:g}, {high:g}], unlike {suite}")
    return spec


def _has_box(spec: ProblemSpec, box: tuple[float, float]) -> bool:
    room = _SAME_BOX * (box[1] - box[0])
    sides = zip((spec.lower, spec.upper), box, strict=True)
    return all(abs(end - printed) <= room for ends, printed in sides for end in ends)


def _values(subject: Subject, specs: dict[Case, ProblemSpec]) -> Values:
    if subject.options.values:
        return "errors" if subject.options.values == "errors" else "raw"
    rows = [(row, own.optimum, False) for case, own in specs.items() for row in subject.cases[case]]
    values = infer_values(rows, "errors").values
    if not subject.table.errors and values != infer_values(rows, "raw").values:
        raise Unsettled("its figures could be errors or raw values; --values says which")
    return values


def _is_another_function(subject: Subject, case: Case, floor: float) -> bool:
    """Say whether most results on a case lie beyond `floor`, the optimum of the suite's function.

    One column beyond the optimum is that column's fault. Most columns beyond it show that the paper
    ran another function.
    """
    beyond, rows = fit.count_beyond(
        subject, {case: Optimum(floor, "", leeway=_LEEWAY * abs(floor))}
    )
    return is_most(beyond, rows)
