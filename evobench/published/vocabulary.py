"""The words of this field, for the cutting of tables.

What `tabular` calls a subject is here a problem, a rival is an algorithm, and a size a dimension.
"""

import re

from evobench.published.lexicon.headings import UNUSED, Role, plain_label, role_of, tags_of
from evobench.published.lexicon.names import is_numbered, is_problem, is_total
from evobench.published.options import COLUMN_OPTIONS, Options
from evobench.tabular.vocabulary import Corner, Meaning

_PHRASES = (
    r"\(?(?:d|dim\w*|n) ?= ?\d+\)?",
    r"(?:schwefel\S*|problem|penali[sz]ed|shekel|hartmann?|bohachevsky|alpine) p?\d(?:\.\d\d?)?"
    r"(?=$| [-\da-z])",
    r"(?:std|st|standard)\.? dev\S*",
    r"(?:number|no\.) of",
)
_CORNERS = {
    "problem": Corner.SUBJECT,
    "number": Corner.NUMBER,
    "algorithm": Corner.RIVAL,
    "dimension": Corner.SIZE,
    "objectives": Corner.SETTING,
    "runs": Corner.SETTING,
    "other": Corner.SETTING,
}
_BUDGET = re.compile(r"(?:N|#)?F?FEs|NF?FES?")
_NO_SINGLE_NUMBER = ("range", "bounds", "domain", "source")


class FieldVocabulary:
    """The vocabulary of optimisation.

    A name of several words is one heading if the user gives it among the algorithms.
    """

    column_options = COLUMN_OPTIONS

    def __init__(self, options: Options) -> None:
        self.are_columns_given = bool(options.algorithms or options.statistics)
        self.given_columns = len(options.statistics) * max(len(options.algorithms), 1)
        names = sorted((name for name in options.algorithms if " " in name), key=len, reverse=True)
        phrases = [*map(re.escape, names), *_PHRASES]
        self.phrases = re.compile(rf"(?:{'|'.join(phrases)})(?!\S)", re.I)

    def continues(self, heading: str, word: str, *, eagerly: bool) -> bool:
        """Say whether the word belongs to the heading before it.

        [12], (ours) and ± Std do, as do the Error of Mean Error and the No. of Function No.
        """
        is_open = heading.endswith(("±", "/", "&")) or heading.count("(") > heading.count(")")
        if is_open or heading == "Test" or re.match(r"[(\[±/&]", word):
            return True
        if heading.endswith(" of"):  # Number of
            return self.corner(word) is not None
        if word.endswith(" of"):
            return False
        if eagerly and word.casefold() == "best":  # the mean of each run's best
            return tags_of(heading).statistics == ("mean",)
        if self.meaning(word) == Meaning() and self.corner(word) is None:
            return self.meaning(heading).has_statistic
        is_problem_word = self.corner(heading) is Corner.SUBJECT and len(heading) > 2
        return is_problem_word and self.corner(word) is Corner.NUMBER

    def corner(self, heading: str) -> Corner | None:
        role = role_of(heading)
        if _BUDGET.fullmatch(heading):
            return Corner.SETTING
        if role is None or role is Role.VALUE:
            return None
        if heading.casefold() in _NO_SINGLE_NUMBER:
            return Corner.WORDS
        return _CORNERS.get(role, Corner.WORDS)

    def meaning(self, text: str) -> Meaning:
        tags = tags_of(text)
        return Meaning(
            has_name=bool(tags.name),
            has_statistic=bool(tags.statistics),
            has_size=tags.dimension is not None,
            is_test=tags.statistics[-1:] in ((UNUSED,), ("p_value",), ("mark",)),
            is_rank=tags.statistics[-1:] in (("rank",), ("mean_rank",)),
        )

    def is_subject(self, label: str) -> bool:
        return is_problem(plain_label(label))

    def is_numbered(self, label: str) -> bool:
        return is_numbered(plain_label(label))

    def is_section(self, text: str) -> bool:
        return re.search(r"(?i)functions|problems", text) is not None

    def is_total(self, label: str) -> bool:
        return is_total(plain_label(label))
