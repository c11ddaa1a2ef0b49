"""Which problem or algorithm a paper's label names: F1, f01, 1, $f_{1}$, cec2017_f1, Sphere."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from evobench.inputs.numbers import plain_characters

_NUMBERED = re.compile(
    r"(?P<suite>cec\W?(?:20)?\d\d(?!\d*$)|bbob)?[-_ /]*(?:f|fn|fun|func|function|tf|bf|no\.?|#)?"
    r"[-_ .]*(?P<number>\d{1,3})(?:\s*\(x\))?(?:\.|\s*[-:(.\s]\s*(?P<name>[a-z].*))?"
)
_FILLERS = re.compile(r"'s\b|\b(?:the|function|problem|model|generali[sz]ed|no)\b|\bp(?=\d)")
_OTHER_NAMES = {
    "quartic": "noisyquartic",
    "quarticnoise": "noisyquartic",
    "quarticwithnoise": "noisyquartic",
    "penalised1": "penalized1",
    "penalised2": "penalized2",
    "shekelfoxholes": "foxholes",
    "sixhumpcamelback": "sixhumpcamel",
    "hartman3": "hartmann3",
    "hartman6": "hartmann6",
    "kur": "kursawe",
}

SAME_LABEL = 6  # above every `closeness`: the printed label is the config's own, in full


class Known(NamedTuple):
    """What a problem is called here."""

    label: str
    member: str = ""  # its label in a suite
    name: str = ""  # its function's
    suite: str = ""


@lru_cache(maxsize=2**14)
def _plain(label: str) -> str:
    text = re.sub(r"\\[a-z]+|[${}]", "", plain_characters(label).casefold())
    return text.strip()


def bare(label: str) -> str:
    """Return the label without letter case, spaces and the punctuation that writers vary."""
    return re.sub(r"[-_./ ]", "", _plain(label))


def number_of(label: str) -> int | None:
    found = _NUMBERED.fullmatch(_plain(label))
    return int(found["number"]) if found else None


@lru_cache(maxsize=2**14)
def _name(label: str) -> str:
    name = re.sub(r"[\W_]", "", _FILLERS.sub("", _plain(label).replace("_", " ")))
    return _OTHER_NAMES.get(name, name)


def _names_another_suite(label: str, suite: str) -> bool:
    found = _NUMBERED.fullmatch(_plain(label))
    named = re.sub(r"\W|(?<=cec)\W?20(?=\d\d)", "", found["suite"] or "") if found else ""
    return bool(named and suite) and not suite.replace("cec20", "cec").startswith(named)


def closeness(printed: str, known: Known) -> int:
    """Score how surely the printed label names this problem. 0 is not at all; higher is surer."""
    if printed.casefold() == known.label.casefold():
        return 5
    if bare(printed) == bare(known.label):
        return 4
    if known.suite == "cec2019":  # papers call its functions CEC01 to CEC10
        printed = re.sub(r"(?i)^cec[-_ ]?(?=\d\d?$)", "F", printed)
    number = number_of(printed)
    if number is not None and not _names_another_suite(printed, known.suite):
        own = number_of(known.label)
        if number == own:
            return 3
        if own is None and number == number_of(known.member):
            return 2
    names = {_name(name) for name in (known.label, known.member, known.name) if name}
    if number is None and _name(printed) in names:
        return 1
    return 0


def algorithm_among(label: str, printed: Iterable[str]) -> str | None:
    """Return the one printed name that is `label`, or None.

    The two may differ in their punctuation, a citation or a remark such as '(ours)'.
    """
    printed = list(printed)
    for spelling in (str.casefold, bare, _without_remark):
        found = [name for name in printed if spelling(name) == spelling(label)]
        if len(set(map(str.casefold, found))) == 1:
            return found[0]
    return None


def _without_remark(name: str) -> str:
    remark = r"\[[\d, ]+\]|\((?:ours?|proposed|this (?:work|paper)|imported|quoted)\)"
    return bare(re.sub(remark, "", name.casefold()))
