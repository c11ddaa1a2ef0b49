"""What the cutting of tables asks about words, where a file does not show their structure.

A table has subjects, which are what was measured on, and rivals, which are compared on them. A
subject may come in several sizes. Each number is a statistic. The caller knows their words.
"""

import re
from enum import Enum, auto
from typing import NamedTuple, Protocol


class Corner(Enum):
    """What stands under a heading that heads no results."""

    SUBJECT = auto()
    NUMBER = auto()  # the subject's, or the row's
    RIVAL = auto()
    SIZE = auto()
    SETTING = auto()  # any other one number in each row
    WORDS = auto()


class Meaning(NamedTuple):
    """What a heading or a label says. It can say several things, as 'A_mean' does."""

    has_name: bool = False  # of a subject or a rival
    has_statistic: bool = False
    has_size: bool = False
    is_test: bool = False  # its statistic is a test's, or another that is no result
    is_rank: bool = False

    @property
    def is_statistic(self) -> bool:
        """Say whether it names a statistic and nothing else."""
        return self.has_statistic and not (self.has_name or self.has_size)

    @property
    def is_size(self) -> bool:
        """Say whether it names a size and nothing else."""
        return self.has_size and not (self.has_name or self.has_statistic)


class Vocabulary(Protocol):
    @property
    def are_columns_given(self) -> bool:
        """Say whether the user has said what the columns hold, so that the header need not."""

    @property
    def given_columns(self) -> int:
        """Return the count of columns of numbers that the user has named, or 0."""

    @property
    def column_options(self) -> str:
        """Return the options with which the user would say what the columns hold."""

    @property
    def phrases(self) -> re.Pattern[str]:
        """Return a pattern for the names and terms that have a space, such as 'Std. Dev.'."""

    def continues(self, heading: str, word: str, *, eagerly: bool) -> bool:
        """Say whether the word is more of this heading.

        With `eagerly`, a word that could stand alone is taken too.
        """

    def corner(self, heading: str) -> Corner | None:
        """Return what stands under the heading, or None if results could."""

    def meaning(self, text: str) -> Meaning: ...

    def is_subject(self, label: str) -> bool: ...

    def is_numbered(self, label: str) -> bool:
        """Say whether the label names a subject by a number, as F1 does."""

    def is_section(self, text: str) -> bool:
        """Say whether the text could be the title of a group of subjects."""

    def is_total(self, label: str) -> bool:
        """Say whether a row with this label sums up the rows above it."""
