"""Which built-in algorithm a paper's column is.

An abbreviation is not enough: SSA is the salp swarm or the sparrow search, and EO is the
equilibrium optimizer or Angeline's evolutionary optimization. So the paper must spell it out.
"""

import re
from collections.abc import Iterable, Mapping
from importlib.util import find_spec
from typing import NamedTuple

from evobench import algorithms
from evobench.inputs.errors import InputError, unknown
from evobench.planning.resolve_problems import match
from evobench.published.abbreviations import expansions_of
from evobench.published.labels import algorithm_among, bare
from evobench.published.records import PaperReading

# Names that stand for one algorithm wherever they are used.
_PROPER_NAMES = (
    *("lshade", "jade", "jso", "cma-es", "scipy-de", "random", "cpso-s", "cpso-h", "sps-sos"),
    *("ecpm-moma", "nsga2", "spea2", "pesa2", "moead-de", "nsga3", "rvea", "moead", "ibea"),
    *("shade", "ipop-cma-es", "bipop-cma-es", "salp", "equilibrium"),
)
_ALSO_CALLED = {"G-CMA-ES": "ipop-cma-es", "IPOP": "ipop-cma-es", "BIPOP": "bipop-cma-es"}
_OTHER_CASE = {"jso": "JSO"}  # in capitals, it is the jellyfish search optimizer


class _Abbreviation(NamedTuple):
    name: str
    words: str  # a pattern for its expansion
    is_usual: bool = False  # most papers mean this by it
    is_universal: bool = False  # all papers mean this by it, unless they say otherwise
    other_words: str = ""  # a pattern for other algorithms that have these letters


_ABBREVIATIONS = {
    "DE": _Abbreviation("de", r"differential evolution", True, True),
    "PSO": _Abbreviation("pso-w", r"particle swarm", True, True),
    "GWO": _Abbreviation("gwo", r"gr[ae]y wol(?:f|ves)", True),
    "WOA": _Abbreviation("woa", r"whale optimi", True),
    "HHO": _Abbreviation("hho", r"harris\W{0,2}s? ?hawk", True),
    "SCA": _Abbreviation("sca", r"sine\W(?:and )?cosine", True),
    "SOS": _Abbreviation("sos", r"symbiotic organisms? search", True),
    "MFO": _Abbreviation("mfo", r"moth\W{0,3}flame", True, other_words=r"multi\W?factorial"),
    "GSA": _Abbreviation(
        "gsa", r"gravit\w+ search", True, other_words=r"golden sine|generali[sz]ed simulated"
    ),
    "MVO": _Abbreviation("mvo", r"multi\W{0,2}verse", True),
    "SSA": _Abbreviation(
        "salp", r"salps? swarm", other_words=r"(?:sparrow|squirrel|spring) search|social spider"
    ),
    "EO": _Abbreviation(
        "equilibrium", r"equilibrium optimi", other_words=r"extremal optimi|angeline"
    ),
    "MECA": _Abbreviation("meca", r"m\W?elite co-?evolution"),
    "OEA": _Abbreviation("oea", r"organi[sz]ational evolution"),
    "CCGA": _Abbreviation("ccga", r"cooperative co-?evolution(?:ary)? genetic"),
    "FES": _Abbreviation("fes", r"fast evolution strateg"),
}


class Match(NamedTuple):
    name: str = ""  # of the built-in algorithm; '' if the column stays quoted
    doubt: str = ""  # why it stays quoted, although a built-in algorithm has such a name
    candidate: str = ""  # the built-in algorithm that it may be


def matches_of(
    reading: PaperReading,
    labels: Iterable[str],
    given: Mapping[str, str] | None = None,
    *,
    trusts_usual: bool = False,
) -> dict[str, Match]:
    """Return the match of each label. `given` has the names that the user gives to some.

    With `trusts_usual`, an abbreviation that is not spelled out is taken in its usual sense.
    """
    labels = list(dict.fromkeys(labels))
    expansions = expansions_of(reading, labels)
    prose = " ".join(paragraph.text for paragraph in reading.prose)
    matches = {}
    for label in labels:
        spelled = [words for words in expansions[label].values if bare(words) != bare(label)]
        matches[label] = _match(label, spelled, prose, trusts_usual)
    for word, name in (given or {}).items():
        if (column := algorithm_among(word, labels)) is None:
            raise InputError(f"--match: {unknown('column', word, labels)}")
        matches[column] = Match(_built_in(name))
    return {label: _if_installed(own) for label, own in matches.items()}


def _built_in(word: str) -> str:
    if word and match(word, algorithms.REGISTRY) is None:
        raise InputError(f"--match: {unknown('algorithm', word, algorithms.REGISTRY)}")
    return match(word, algorithms.REGISTRY) or ""


def _match(label: str, expansions: list[str], prose: str, trusts_usual: bool) -> Match:
    for letters, known in _ABBREVIATIONS.items():
        if not algorithm_among(letters, [label]):
            continue
        others = [words for words in expansions if not re.match(known.words, words)]
        if others:
            return Match(doubt=f'the paper spells it out as "{others[0]}"')
        if not expansions and known.other_words and re.search(known.other_words, prose, re.I):
            return _unsure(known.name)
        is_spelled = expansions or re.search(known.words, prose, re.I)
        if is_spelled or known.is_universal or (known.is_usual and trusts_usual):
            return Match(known.name)
        return _unsure(known.name)

    for other_name, name in _ALSO_CALLED.items():
        if algorithm_among(other_name, [label]):
            return Match(name)
    for name in algorithms.REGISTRY:
        own = algorithms.get(name)
        if own.sourcing == "stand-in":
            continue
        if algorithm_among(name, [label]) or algorithm_among(own.title, [label]):
            if name in _PROPER_NAMES and _OTHER_CASE.get(name) != label:
                return Match(name)
            if expansions:
                return Match(doubt=f'the paper spells it out as "{expansions[0]}"')
            return _unsure(name)
    return Match()


def _unsure(name: str) -> Match:
    cited = algorithms.get(name).citation
    doubt = f"the paper does not spell it out, and evobench's {name} is that of {cited}"
    return Match(doubt=doubt, candidate=name)


def _if_installed(found: Match) -> Match:
    own = algorithms.get(found.name) if found.name else None
    if own and own.library and not find_spec(own.library):
        return Match(doubt=f"{found.name} needs the package {own.library}, which is not installed")
    return found
