"""What a table of IGD or hypervolume was measured on: its convention, and each row's problem."""

import re
from typing import NamedTuple

from evobench.checks.figures import grouped
from evobench.checks.paper import Case, Subject
from evobench.conventions.metrics import CONVENTIONS, HYPERVOLUME, PLATEMO, metric_of
from evobench.inputs.listing import listed
from evobench.inputs.schema import KeyFault
from evobench.planning.config import ProblemEntry
from evobench.planning.rerun.problems import LeftOut, Problems
from evobench.planning.rerun.stated import Unsettled
from evobench.planning.resolve_problems import match, problems_of
from evobench.planning.resolve_scoring import Scoring
from evobench.problems.function import MultiFunction
from evobench.problems.suites import PROBLEMS, SUITES
from evobench.published.passages import Scope
from evobench.store.specs import ProblemSpec

NAMES_PLATEMO = re.compile(r"plat ?emo", re.I)
_NORMALISED = re.compile(
    r"(?=.*\bnormali[sz](?:e|ed|ing)\b)(?=.*\b(?:IGD|metrics|indicators)\b).*\bobjective", re.I
)
_OBJECTIVES = re.compile(r"\b(\d{1,2})[ -]objectives?\b|\b(?-i:[Mm]) ?= ?(\d{1,2})\b", re.I)
_LISTED_OBJECTIVES = re.compile(r"\d-?(?:,|,? and|,? or| to) \d+[ -]objective|[Mm] ?= ?\d+, ?\d")
_FORMS_OF_WFG = ("wfg", "wfg-platemo")
_OLD_ZDT = ("zdt1", "zdt2", "zdt3", "zdt6")


class Scored(NamedTuple):
    """How a table's figures were taken."""

    measure: str
    convention: str
    reason: str  # what shows the convention


def scoring_of(subject: Subject, given: str | None) -> Scored:
    """Return the table's metric and its convention. Raise Unsettled if either is not known.

    `given` is the convention that the user names.
    """
    metrics = list(dict.fromkeys(case.metric for case in subject.cases))
    if len(metrics) > 1:
        raise Unsettled(f"it holds {listed(filter(None, metrics))}; --metric NAME takes one")
    (measure,) = metrics
    if not metric_of(measure).has_conventions:
        raise Unsettled(f"it holds {measure}, which evobench does not take as papers do")
    if given:
        scored = Scored(measure, given, "--metrics gives it")
    elif sentence := subject.sentence_with(NAMES_PLATEMO):
        scored = Scored(measure, PLATEMO.name, f"the paper names PlatEMO ({sentence.place})")
    else:
        raise Unsettled(
            f"it holds {measure}, which depends on the paper's own reference; if that is "
            "PlatEMO's, --metrics platemo says so"
        )
    if measure not in CONVENTIONS[scored.convention].forms:
        raise Unsettled(f"{CONVENTIONS[scored.convention].title} has no {measure}")
    volumes = subject.having("mean", "median") if measure == HYPERVOLUME.name else []
    if scored.convention == PLATEMO.name and any(float(each.value) > 1 for each in volumes):
        raise Unsettled("it has hypervolumes above 1, which PlatEMO gives only before version 2")
    return scored


def front_problems(subject: Subject, scored: Scored) -> Problems:
    """Return the problems of the rows that name one. Raise Unsettled if no row does."""
    specs, reasons = {}, {}
    for case in subject.cases:
        try:
            specs[case] = _spec(subject, case, scored.convention)
        except LeftOut as reason:
            reasons[case] = str(reason)
    by_reason = grouped(reasons, reasons.__getitem__)
    left_out = [f"{listed(c.problem for c in own)}: {why}" for why, own in by_reason.items()]
    if not specs:
        raise Unsettled(f"none of its rows can be run ({'; '.join(left_out)})")
    shapes = {(spec.member, spec.objectives, spec.dimension) for spec in specs.values()}
    if len(shapes) < len(specs):
        raise Unsettled("two of its rows name the same problem")
    return Problems(specs, "raw", left_out)


def _spec(subject: Subject, case: Case, convention: str) -> ProblemSpec:
    name = re.sub(r" M\d+$", "", case.problem)
    given = subject.settings.suite.value if subject.settings.suite.scope is Scope.OPTION else None
    wfg = given if given in _FORMS_OF_WFG else "wfg"
    if match(name, ["WFG1"]) and convention == PLATEMO.name and given not in _FORMS_OF_WFG:
        raise LeftOut(
            "the versions of PlatEMO have different forms of it; --suite wfg-platemo runs the "
            "easier one of version 3 and later, and --suite wfg the original"
        )
    suite = next((each for each in ("zdt", "dtlz", wfg, "uf") if match(name, SUITES[each])), None)
    if suite is None:
        raise LeftOut("not in ZDT, DTLZ, WFG or UF")
    function = PROBLEMS[SUITES[suite][match(name, SUITES[suite]) or ""]["name"]]
    is_scalable = isinstance(function, MultiFunction) and function.scalable
    objectives = _objectives(subject, case, from_caption=is_scalable)
    if objectives is None and is_scalable:
        raise LeftOut("neither its row nor the caption gives one number of objectives")
    # A sentence on the dimension seldom holds for all of these problems.
    stated = subject.settings.dimension
    by_option = stated.value if stated.scope is Scope.OPTION else None
    dimension = case.dimension or by_option
    keys = {"name": f"{suite}/{name}", "objectives": objectives, "dimension": dimension}
    try:
        entry = ProblemEntry.model_validate({key: value for key, value in keys.items() if value})
        return problems_of(entry, scoring=Scoring(convention))[0]
    except KeyFault as fault:
        raise LeftOut(str(fault)) from None
    except ValueError:
        raise LeftOut("its size is beyond the limits") from None


def _objectives(subject: Subject, case: Case, *, from_caption: bool) -> int | None:
    for row in subject.cases[case]:
        if (record := row.get(("objectives", None))) and record.value:
            return int(float(record.value))
    caption = " ".join(sentence.text for sentence in subject.passages.caption)
    counts = {int("".join(found)) for found in _OBJECTIVES.findall(caption)}
    if from_caption and len(counts) == 1 and not _LISTED_OBJECTIVES.search(caption):
        return counts.pop()
    return None


def remarks_on(subject: Subject, scored: Scored, problems: Problems) -> list[str]:
    """Return what was assumed of the problems and the scores."""
    remarks = []
    is_given = subject.settings.dimension.scope is Scope.OPTION
    if not is_given and not all(case.dimension for case in problems.specs):
        remarks.append(
            "The table gives no numbers of variables, so the problems have PlatEMO's usual ones. "
            "Compare them with the paper's."
        )
    names = {spec.name for spec in problems.specs.values()}
    if any(name.startswith("wfg") for name in names):
        remarks.append("WFG has M - 1 position variables.")
    if scored.convention == PLATEMO.name and names.intersection(_OLD_ZDT):
        remarks.append("Up to version 2.3, PlatEMO had harder forms of ZDT1, 2, 3 and 6.")
    if scored.measure != HYPERVOLUME.name and (sentence := subject.sentence_with(_NORMALISED)):
        remarks.append(
            f"The paper speaks of normalising the objectives ({sentence.place}). The rerun's "
            f"{scored.measure} is in raw objectives, so its verdicts hold only if the table's is."
        )
    return remarks
