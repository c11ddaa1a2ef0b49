"""What each column holds, in a file that has a row for each run."""

import re
from collections.abc import Collection

from evobench.imports.base import Options
from evobench.imports.frame import RUN
from evobench.imports.holds import Holds
from evobench.imports.sheets import Sheet
from evobench.inputs.errors import unknown
from evobench.inputs.schema import KeyFault
from evobench.published.labels import algorithm_among
from evobench.published.lexicon.headings import Role, role_of

Places = dict[Holds, list[int]]  # the columns that may hold each

# The labels are headed as in a paper's table, but these words mean other things in a log of runs.
_NO_LABELS = ("f", "fx", "prob", "instance", "instances", "approach")
_LABELS = {
    Holds.PROBLEM: Role.PROBLEM,
    Holds.ALGORITHM: Role.ALGORITHM,
    Holds.DIMENSION: Role.DIMENSION,
}
_WORDS = {
    Holds.PROBLEM: r"objfname",  # EvoloPy's
    Holds.RUN: r"(run|trial|rep|repeat|repetition)(id|no|num|number|index)?",
    Holds.SEED: r"seed",
    Holds.ERROR: r"(final|best)?err(or)?(value)?",
    Holds.VALUE: r"(final|best)?(f|y|fx|fun|fval|value|fitness|objective|cost|score|result)"
    r"|f?best|fmin",
    Holds.EVALUATIONS: r"evaluations|evals|nfev?s?|fes",
    Holds.SECONDS: r"seconds",
    Holds.VIOLATION: r"(constraint)?violation|cv",
    Holds.FEASIBLE: r"(is)?feasible",
    Holds.STATUS: r"(run|trial|job|exit)?(status|state)|exit(code|flag)|returncode",
    Holds.ITERATION: r"iter(ation)?|gen(eration)?|epoch|step",
}
_STAGE = re.compile(r"(iter(ation)?|gen(eration)?|epoch)[\W_]*\d+", re.I)
_TITLE_LINES = 10


def word_of(heading: str) -> str:
    """Return the heading in lower case and without its punctuation, such as functionid."""
    return re.sub(r"[\W_]", "", heading.casefold())


def _label_role(word: str) -> Role | None:
    stem = re.sub(r"(?<=..)(id|no|num|number|name)$", "", word)
    return None if stem in _NO_LABELS else role_of(stem)


def _by_words(header: list[str]) -> Places:
    words = list(map(word_of, header))
    places: Places = {holds: [] for holds in Holds}
    for k, word in enumerate(words):
        for holds in Holds:
            is_label = holds in _LABELS and _label_role(word) is _LABELS[holds]
            if is_label or (holds in _WORDS and re.fullmatch(_WORDS[holds], word)):
                places[holds].append(k)
    for either in ("f", "fun"):  # a problem's label, unless another column has that
        results = places[Holds.VALUE] + places[Holds.ERROR]
        if either in words and len(results) > 1 and len(places[Holds.PROBLEM]) < 2:
            problem = places[Holds.PROBLEM] = places[Holds.PROBLEM] or [words.index(either)]
            places[Holds.VALUE] = [k for k in places[Holds.VALUE] if [k] != problem]
    if len(places[Holds.PROBLEM]) > 1:
        places[Holds.PROBLEM] = [k for k in places[Holds.PROBLEM] if words[k] != "fun"]
    if not (places[Holds.VALUE] or places[Holds.ERROR]):
        places[Holds.VALUE] = stages_of(header)[-1:]
    return places


def stages_of(header: list[str]) -> list[int]:
    """Return the columns Iter1, Iter2, ... of a run's progress, in the order of their numbers."""
    stages = [k for k, heading in enumerate(header) if _STAGE.fullmatch(heading)]
    return sorted(stages, key=lambda k: int(re.sub(r"\D", "", header[k])))


def places_of(header: list[str], options: Options) -> Places:
    """Return the columns that may hold each thing, by their headings and by the config."""
    said = {heading.casefold(): holds for heading, holds in options.headings.items()}
    taken = {*said, *map(str.casefold, options.ignore)}
    places = {
        holds: [k for k in found if header[k].casefold() not in taken]
        for holds, found in _by_words(header).items()
    }
    for k, heading in enumerate(header):
        if holds := said.get(heading.casefold()):
            places[holds].insert(0, k)
    return {holds: found for holds, found in places.items() if found}


def header_of(sheet: Sheet, options: Options) -> int | None:
    """Return the place of the header, or None unless the sheet has a row for each run."""
    named = {name.casefold() for name in (options.column, options.algorithm, options.label) if name}
    for place, (_, cells) in enumerate(sheet.rows[:_TITLE_LINES]):
        if sum(bool(RUN.fullmatch(cell)) for cell in cells) > 1:
            return None
        held = places_of(cells, options).keys()
        has_results = bool(held & {Holds.VALUE, Holds.ERROR})
        if has_results and all(len(row) == 1 for _, row in sheet.rows):
            return place
        has_values = has_results or named & set(map(str.casefold, cells))
        says_which = held & {Holds.PROBLEM, Holds.RUN, Holds.SEED, Holds.STATUS}
        if (has_values and says_which) or held >= {Holds.PROBLEM, Holds.RUN}:
            return place
    return None


def value_column(header: list[str], places: Places, options: Options) -> int:
    if name := algorithm_among(options.column or options.algorithm or options.label or "", header):
        return header.index(name)
    if options.column:
        raise KeyFault("column", unknown("column", options.column, header))
    named = [own for own, holds in options.headings.items() if holds in (Holds.VALUE, Holds.ERROR)]
    said = columns_named("headings", named, header)
    kinds = [Holds.ERROR, Holds.VALUE] if options.values == "errors" else [Holds.VALUE, Holds.ERROR]
    found = said or next((places[kind] for kind in kinds if kind in places), [])
    if len(found) != 1:
        raise KeyFault("column", f"say which has the runs' results: {', '.join(header)}")
    return found[0]


def columns_named(key: str, names: Collection[str], header: list[str]) -> list[int]:
    """Return the place of each column that a key of the config names."""
    folded = [heading.casefold() for heading in header]
    for name in names:
        if name.casefold() not in folded:
            raise KeyFault(key, unknown("column", name, header))
    return [folded.index(name.casefold()) for name in names]
