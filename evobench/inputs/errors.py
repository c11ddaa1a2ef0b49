"""The one exception for bad input, and the wording that its messages share."""

import difflib
from collections.abc import Iterable
from importlib.util import find_spec

_LEAST_LIKENESS = 0.75  # one wrong letter of three makes another name: GOA is no slip for WOA


class InputError(ValueError):
    """A config, table, folder or argument that cannot be used. The message names the cause."""


def unknown(kind: str, word: str, choices: Iterable[str]) -> str:
    """Say that `word` is no known `kind`, and offer the nearest right word."""
    known = {choice.casefold(): choice for choice in choices}
    family = [choice for choice in known.values() if _letters(choice) == _letters(word)]
    if len(family) > 1 and _letters(word):  # of F1 to F30, none is what F31 means
        return f"unknown {kind} '{word}'; choose from {', '.join(family)}"
    nearest = difflib.get_close_matches(word.casefold(), known, n=len(known) or 1)
    if likely := [choice for choice in nearest if _resembles(word.casefold(), choice)]:
        return f"unknown {kind} '{word}'; did you mean '{known[likely[0]]}'?"
    if not known:
        return f"unknown {kind} '{word}'; there are none to choose from"
    return f"unknown {kind} '{word}'; choose from {', '.join(known.values())}"


def _letters(word: str) -> str:
    return "".join(filter(str.isalpha, word.casefold()))


def _resembles(word: str, choice: str) -> bool:
    """Say whether `word` is `choice` mistyped, cut short or added to, not just a similar word."""
    if word in choice or choice in word or sorted(word) == sorted(choice):
        return True
    return difflib.SequenceMatcher(None, word, choice).ratio() >= _LEAST_LIKENESS


def require_extra(module: str, extra: str, needed_by: str) -> None:
    """Refuse, with the command that installs it, when an optional package is missing."""
    if find_spec(module) is None:
        raise InputError(
            f"{needed_by} needs the package {module}. "
            f'In your clone of evobench, run: pip install ".[{extra}]"'
        )
