"""Which columns of numbers count, where a table has others too."""

from dataclasses import replace

from evobench.published.lexicon.comparisons import versus
from evobench.published.lexicon.headings import UNUSED, Tags
from evobench.published.lexicon.names import algorithm_share, problem_share
from evobench.published.meaning.across import Column, refuse_near_misses
from evobench.published.meaning.figures import Notes
from evobench.published.options import COLUMN_OPTIONS, Options
from evobench.tabular.model import Doubt

_SURE_ALGORITHMS = 3  # so many named columns show that one more, headed Average, is no algorithm's


def of_one_sort(
    columns: list[Column], *, named_down: bool, has_statistic_rows: bool
) -> list[Column]:
    """Return the columns that hold results, where some have names and others only statistics.

    Beside Mean and Std, a column with a name holds something else. Beside columns with names, so
    does a lone Average. `named_down` says that the rows name the algorithms.
    """
    if named_down:
        refuse_near_misses(columns)
    unnamed = [own for own in columns if not own.names and own.is_chief]
    named = [own for own in columns if own.names]
    are_problems = problem_share(own.name for own in named) > 0.5
    is_one_among_names = len(unnamed) == 1 and len(named) > 1
    is_lone = False
    if is_one_among_names and not named_down and not are_problems:
        is_lone = _sums_up_names(unnamed[0], columns, has_statistic_rows=has_statistic_rows)
    are_named_too = len(named) > len(unnamed) and any(own.is_chief for own in named)
    if unnamed and not (is_lone or are_named_too or (are_problems and len(named) > 1)):
        columns = [own for own in columns if not own.names]
    elif named and not are_problems:
        columns = [own for own in columns if own.names or not own.is_chief]
    columns = [own for own in columns if set(own.tags.statistics) != {UNUSED}]
    has_p_values = any(own.names and own.tags.statistics == ("p_value",) for own in columns)
    if has_p_values or all(versus(own.name) for own in named):
        return columns
    return [own for own in columns if not versus(own.name)]  # 'A vs B', of no known statistic


def _sums_up_names(lone: Column, columns: list[Column], *, has_statistic_rows: bool) -> bool:
    """Say whether the one column with a statistic and no name is an average of the named ones."""
    names = [own.name for own in columns if own.names]
    are_algorithms = algorithm_share(names) > 0
    if has_statistic_rows or (are_algorithms and len(names) >= _SURE_ALGORITHMS):
        return True
    if columns[-1] is lone or are_algorithms:
        raise Doubt(
            f"cannot tell if '{names[0]}' is an algorithm, beside a column of statistics",
            options=f"{COLUMN_OPTIONS} (the statistic skip leaves a column out)",
        )
    return False


def of_one_quantity(columns: list[Column], options: Options, notes: Notes) -> list[Column]:
    """Choose between errors and raw values: those asked for, or else those with more columns."""
    chief = [own for own in columns if not own.tags.statistics or own.is_chief]
    kinds = [own.tags.errors for own in chief]
    if len(set(kinds)) < 2:
        return columns
    is_repeated = len({(own.name, own.tags._replace(errors=False)) for own in chief}) < len(chief)
    if not is_repeated and any(o.tags.errors and o.tags.statistics == ("mean",) for o in chief):
        # Beside 'Mean error', a bare 'Std' is of the errors too.
        return [replace(own, tags=own.tags._replace(errors=True)) for own in columns]
    if options.values:
        errors = options.values == "errors"
    else:
        errors = max(kinds, key=kinds.count)
        notes.remarks.append("It has both errors and raw values; --values chooses between them.")
    return [own for own in columns if own not in chief or own.tags.errors == errors]


def refuse_unlabelled(columns: list[Column], *, has_header: bool) -> None:
    used = [own for own in columns if own.has_numbers]
    if len(used) > 1 and any(not own.names and own.tags == Tags() for own in used):
        lacking = "too few headings" if has_header else "no header"
        cause = f"found {lacking} over its {len(used)} columns of numbers"
        raise Doubt(cause, options=COLUMN_OPTIONS)
    keys = [(own.name, own.tags) for own in used if own.is_chief or not own.tags.statistics]
    if twice := next((key for key in keys if keys.count(key) > 1), None):
        heading = " ".join([twice[0], *twice[1].statistics]).strip()
        raise Doubt(f"the column '{heading}' is given twice", options=COLUMN_OPTIONS)
