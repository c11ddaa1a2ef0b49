"""Tell the names of problems from those of algorithms, and both from a table's totals."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache

from evobench.published.lexicon.comparisons import comparison_of

_NUMBERED = re.compile(
    r"(?:cec\W?\d*[-_ ]?)?(?:f|fn|fun|func|function|tf|bf|g|c|cf|uf|rw|rc|cec|zdt|i?dtlz|wfg|maf|mw"
    r"|(?:[a-z]{1,4}-?c?)?mop|mmf|glt|d?c\d-dtlz|[sc]dtlz|bt|tp|test problem"
    r"|lz|problem|bbob[-_ ]?f|c\d+-f|#)[-_ ]?\d+(?![^\W_])",
    re.I,
)
_FUNCTIONS = re.compile(
    r"sphere|rastrigin|ackley|griewan[kg]|rosenbrock|schwefel|quartic|penali[sz]ed|\bstep\b|kowalik"
    r"|shekel|foxholes|goldstein|branin|hartman|camel|zakharov|michalewicz|schaffer|cigar|discus"
    r"|ellip(?:tic|soid)|weierstrass|salomon|alpine|dixon|easom|beale|booth|matyas|bohachevsky"
    r"|styblinski|kursawe|^levy|welded|vessel|spring|truss|reducer|cantilever|gear.train"
    r"|de jong|egg ?holder|sum ?squares|powell|trid\b|drop.?wave|katsuura|happy ?cat|hgbat|shubert",
    re.I,
)
_ALGORITHMS = re.compile(
    r"PSO|MFO|MVO|ACO|AOA|SMA\b|MPA\b|BBO|RVEA|IBEA|GWO|WOA|SHADE|JADE|CMA|NSGA|MOEA|SPEA|ABC|HHO|SCA\b|SSA|GSA|jSO|TLBO|DE\b|GA\b|ES\b"
    r"|^(?i:de|ga|pso|gwo|woa|ours|proposed)\b"
)
_ACRONYM = re.compile(r"(?:\S+ )?\S*[A-Z]\S?[A-Z]")
_DESIGN = re.compile(
    r"design|beam|vessel|spring|truss|reducer|gear|bearing|clutch|pulley|tubular|crash|impact", re.I
)
_VARIABLE = re.compile(
    r"[^\W\d](?:[a-z]|(?<=[a-z])[A-Z]|\d{1,2}| \d)?'?(?: ?[(\[].*[)\]]| ?= ?\w+)?"
)
_TOTAL_WORD = re.compile(
    r"means?|average|avg?|ave|rank(?:ing)?s?|totals?|sum|overall|final|friedman(?:'s)?|wilcoxon"
    r"|test|[wtlbsep]|wins?|ties?|loss(?:es)?|los[et]|draw|better|worse|similar|equal|same|best"
    r"|worst|counts?|number|no|nb|of|the|values?|score|summary|results?|first|vs|all|std|median"
    r"|significant(?:ly)?|than|is|statistic|aver|arv|rating|order|place|p|rank.?sum|gm"
)


@lru_cache(maxsize=2**14)
def is_numbered(label: str) -> bool:
    return _NUMBERED.match(label) is not None


def is_problem(label: str) -> bool:
    return is_numbered(label) or _FUNCTIONS.search(label) is not None


def problem_share(labels: Iterable[str]) -> float:
    names = set(labels) - {""}
    return sum(map(is_problem, names)) / len(names) if names else 0.0


def algorithm_share(labels: Iterable[str]) -> float:
    names = set(labels) - {""}
    return sum(bool(_ALGORITHMS.search(name)) for name in names) / len(names) if names else 0.0


def acronym_share(labels: Iterable[str]) -> float:
    """Return the share of names that are acronyms, such as HBA or mGWO, as most algorithms' are."""
    names = set(labels) - {""}
    return sum(bool(_ACRONYM.match(name)) for name in names) / len(names) if names else 0.0


def is_series(labels: Iterable[str]) -> bool:
    """Say whether most labels are one word with different numbers, as a suite's members are."""
    names = set(labels)
    stems = Counter(found[1] for name in names if (found := re.match(r"(\D+)\d+\b", name)))
    in_series = sum(count for count in stems.values() if count > 1)
    return len(names) > 2 and 2 * in_series > len(names)


def is_design(caption: str) -> bool:
    return _DESIGN.search(caption) is not None


def is_variable(label: str) -> bool:
    """Say whether the label could be a variable of a design, as x1, Ts and 'h (x1)' are."""
    return _VARIABLE.fullmatch(label) is not None and not re.match(r"[fF]|\w+ ?= ?\d+$", label)


@lru_cache(maxsize=2**14)
def is_total(label: str) -> bool:
    """Say whether a row with this label sums up the rows above: +/=/-, Mean rank, w/t/l."""
    if not label or is_problem(label) or re.fullmatch(r"[a-zA-Z]", label):
        return False
    names_counts = {"wins", "ties", "losses"} & set(comparison_of(label))
    if names_counts or re.match(r"[(\[]?[-+=≈~∼†‡§] ?[/|,] ?[-+=≈~∼†‡§]|[-+=≈~∼] ?\(", label):
        return True
    return all(map(_TOTAL_WORD.fullmatch, re.findall(r"[^\W_]+(?:'s)?", label.casefold())))
