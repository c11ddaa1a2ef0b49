"""What a heading of a table of designs stands for."""

import re
from collections.abc import Sequence

Variables = Sequence[Sequence[str]]  # for each, the names that it has in print
DesignRole = int | str  # a variable's index, one of the words below, or '' for anything else

VALUE, LIMIT, POINT, PROBLEM, TABLE = "value", "limit", "x", "problem", "table"

_OTHER_FIGURE = re.compile(
    r"mean|std|worst|avg|average|median|max|violat|constraint|variab|param|time|eval|rank|error"
)
_VALUE = re.compile(
    r"cost|weight|value|fitness|objective|volume|mass|"
    r"^(?:best|opti\w+|min\w*)?(?:f(?:x|min|best|opt|obj|val|un)*|obj|result|score|)$"
)
_WORDS = {
    **dict.fromkeys(("x", "point", "solution", "variables"), POINT),
    "problem": PROBLEM,
    "table": TABLE,
}


def _words(heading: str) -> list[str]:
    """Return the words of a heading, such as x1 and Ts for `x_{1} (T_s)`."""
    text = re.sub(r"[_{}^$\\*]", "", re.sub(r"\\?(?:vec|bar|hat)\b", "", heading))
    text = re.sub(r"\b([xXgG]) ?[(\[]? ?(\d+)\b", r"\1\2", text)
    return re.findall(r"[^\W_]+", text)


def _named(word: str, variables: Variables) -> int | None:
    """Return the index of the variable that the word names, or None.

    Letter case counts only where it tells two variables apart, as with d and D.
    """
    for spelled in (str, str.casefold):
        found = [k for k, names in enumerate(variables) if spelled(word) in map(spelled, names)]
        if len(found) == 1:
            return found[0]
    return None


def is_other_figure(heading: str) -> bool:
    """Say whether it heads a statistic, a violation, a time or the like, and so no variable."""
    return _OTHER_FIGURE.search(re.sub(r"variab|param", "", heading.casefold())) is not None


def role_of(heading: str, variables: Variables) -> DesignRole:
    """Return what the heading stands for.

    In `x1 (D)` the name counts, as papers number the variables in different orders.
    """
    words = _words(heading)
    if not words:
        return ""
    if numbered := re.fullmatch(r"[xX](\d{1,3})", words[0]):
        named = _named(words[1], variables) if len(words) > 1 else None
        is_unit = len(words) > 1 and words[1] == "m" and numbered[1] != "2"
        return int(numbered[1]) - 1 if named is None or is_unit else named
    if re.fullmatch(r"[gG]\d+", words[0]):
        return LIMIT
    # These name a variable: `h`, `h (in)`, `h = x1` and `Wire diameter (d)`. An algorithm such as
    # `L-SHADE` does not.
    if len(words) == 1 or re.match(r"[^\s(\[=/,-]+ ?[(\[=/,]", heading):
        named = _named(words[0], variables)
        if named is not None:
            return named
    bare = "".join(words).casefold()
    if bare in _WORDS:
        return _WORDS[bare]
    if _VALUE.search(bare) and not _OTHER_FIGURE.search(bare):
        return VALUE
    if heading.endswith(")") and words[-1] not in ("s", "m"):
        named = _named(words[-1], variables)
        return "" if named is None else named
    return ""
