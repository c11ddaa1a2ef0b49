"""What a paper says about each table: its caption, the text that cites it, and all the rest."""

import re
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass
from enum import StrEnum
from typing import Generic, NamedTuple, TypeVar

from evobench.inputs.numbers import plain_characters
from evobench.published.records import PaperReading, PaperTable
from evobench.tabular.model import Paragraph, Place

T = TypeVar("T", bound=Hashable)

_SENTENCE_END = re.compile(
    r"(?<!\bFig)(?<!\bFigs)(?<!\bEq)(?<!\bEqs)(?<!\bal)(?<!\bi\.e)(?<!\be\.g)(?<!\bvs)(?<!\bRef)"
    r"(?<!\bTab)(?<!\bTable)(?<!\bSect)(?<!\bNo)\.\s+(?=[A-Z])|。| ?• ?"
)
_NUMBER = r"(?:[A-Z]\.?)?\d{1,2}(?:\.\d{1,2})?\b|[IVX]+\b"
_CITATION = re.compile(
    rf"(?:\b(?i:tables?|tabs?\.)|表)\.? ?((?:{_NUMBER})"
    rf"(?: ?(?:,? and|,|&|-+|~|to|through) ?(?:(?i:table) )?(?:{_NUMBER}))*)"
)
_REFERENCES = re.compile(r"(?:\d+\.? )?(?:References|REFERENCES|R EFERENCES|Bibliography|参考文献)")
_REFERENCE = re.compile(r"\[\d+\] [A-Z]|.*?\bpp?\. ?\d+-+\d+.*?\bpp?\. ?\d+-+\d+")
_APPENDIX = re.compile(r"(?i)appendix")
_OF_ALL = re.compile(
    r"\b(?:all|each|every)(?: of)?(?: the)? (?:[\w-]+ ){0,2}"
    r"(?:algorithm|experiment|optimi[sz]er|method|problem|function|instance|benchmark|run)s?\b",
    re.I,
)
_OF_ONE = re.compile(r"\b(?:this|these) (?:\w+ )?(?:experiment|problem|case)s?\b|\bFig", re.I)
# A longer paragraph is several whose breaks were lost, and may speak of other experiments.
_NEIGHBOURS = 6


class Scope(StrEnum):
    """Where a setting comes from, from the nearest source to the furthest."""

    OPTION = "an option"
    CAPTION = "its caption"
    CITATION = "the text that cites it"
    PAPER = "the paper"


class Sentence(NamedTuple):
    text: str
    place: Place

    @property
    def is_of_all(self) -> bool:
        """Say whether the sentence speaks of all algorithms, problems or experiments."""
        return _OF_ALL.search(self.text) is not None


class Statement(NamedTuple, Generic[T]):
    value: T
    sentence: Sentence | None = None  # None if the user gave it


@dataclass(frozen=True)
class Setting(Generic[T]):
    """One statement for each value that the nearest source gives."""

    statements: tuple[Statement[T], ...] = ()
    scope: Scope = Scope.PAPER

    @property
    def value(self) -> T | None:
        """Return the setting's value, or None if the paper gives none or several."""
        return self.statements[0].value if len(self.statements) == 1 else None

    @property
    def values(self) -> list[T]:
        return [statement.value for statement in self.statements]


@dataclass(frozen=True)
class Passages:
    """The sentences that may speak of one table."""

    caption: list[Sentence]  # with the notes at its foot
    citing: list[Sentence]
    around: list[Sentence]  # the neighbours of those that cite it
    paper: list[Sentence]  # those that speak of all algorithms or problems come first
    of_all: list[Sentence]  # only those that speak of all algorithms or problems

    def setting(self, values_in: Callable[[str], Iterable[T]]) -> Setting[T]:
        """Ask each source in turn, and stop at the first that gives a value."""
        return self._first(values_in, self.around, [], self.paper)

    def usual_setting(self, values_in: Callable[[str], Iterable[T]]) -> Setting[T]:
        """Return a setting that papers change in their side experiments, from the nearest source.

        What the paper says of all algorithms comes before the rest of it, and what it says of a
        figure or of "this problem" is left out.
        """
        stated = [sentence for sentence in self.paper if tuple(values_in(sentence.text))]
        rest = [sentence for sentence in stated if not _OF_ONE.search(sentence.text)]
        return self._first(values_in, self.around, self.of_all, rest)

    def named(self, values_in: Callable[[str], Iterable[T]]) -> Setting[T]:
        """Return a name, such as a suite's, from the nearest source that gives one.

        The sentences around a citation are not asked first, as they may give another name for
        contrast.
        """
        return self._first(values_in, [], [], self.paper)

    def _first(
        self,
        values_in: Callable[[str], Iterable[T]],
        around: list[Sentence],
        of_all: list[Sentence],
        paper: list[Sentence],
    ) -> Setting[T]:
        for scope, sentences in (
            (Scope.CAPTION, self.caption),
            (Scope.CITATION, self.citing),
            (Scope.CITATION, around),
            (Scope.PAPER, of_all),
            (Scope.PAPER, paper),
        ):
            found: dict[T, Statement[T]] = {}
            for sentence in sentences:
                for value in values_in(sentence.text):
                    found.setdefault(value, Statement(value, sentence))
            if found:
                return Setting(tuple(found.values()), scope)
        return Setting()


def passages_of(reading: PaperReading) -> list[Passages]:
    """Return the passages of each table, in the order of the tables."""
    paragraphs = [sentences_of(paragraph) for paragraph in _without_references(reading.prose)]
    sentences = [sentence for paragraph in paragraphs for sentence in paragraph]
    of_all = [sentence for sentence in sentences if sentence.is_of_all]
    paper = list(dict.fromkeys([*of_all, *sentences]))
    numbers = [_plain(table.printed.number) for table in reading.tables]
    citing: dict[str, list[Sentence]] = {}
    around: dict[str, list[Sentence]] = {}
    for paragraph in paragraphs:
        for k, sentence in enumerate(paragraph):
            neighbours = paragraph[max(k - _NEIGHBOURS, 0) : k + _NEIGHBOURS + 1]
            for number in set(_cited(sentence.text, numbers)):
                citing.setdefault(number, []).append(sentence)
                around.setdefault(number, []).extend(neighbours)
    return [
        Passages(_caption(table), citing.get(number, []), around.get(number, []), paper, of_all)
        for table, number in zip(reading.tables, numbers, strict=True)
    ]


def sentences_of(paragraph: Paragraph) -> list[Sentence]:
    text = " ".join(plain_characters(paragraph.text).split())
    return [Sentence(part, paragraph.place) for part in _SENTENCE_END.split(text) if part]


def _caption(table: PaperTable) -> list[Sentence]:
    """Return the caption as one sentence, and then the sentences of the table's notes.

    A note may explain several marks, each in a sentence of its own.
    """
    printed = table.printed
    caption = " ".join(plain_characters(printed.caption).split())
    notes = [own for note in printed.notes for own in sentences_of(Paragraph(note, printed.place))]
    return [Sentence(caption, printed.place), *notes] if caption else notes


def _without_references(prose: list[Paragraph]) -> Iterator[Paragraph]:
    """Yield the paragraphs that are not references.

    The titles of other papers name suites and dimensions that are not this paper's.
    """
    is_in_references = False
    for paragraph in prose:
        if _REFERENCES.match(paragraph.text):
            is_in_references = True
        elif _APPENDIX.match(paragraph.text):
            is_in_references = False
        if not (is_in_references or _REFERENCE.match(paragraph.text)):
            yield paragraph


def _plain(number: str) -> str:
    return number.replace(".", "").upper()


def _cited(text: str, numbers: list[str]) -> Iterator[str]:
    """Yield the numbers of the tables that the text cites.

    'Tables 3-5 and 8' cites 3, 4, 5 and 8. `numbers` are those of the paper's tables, in their
    order.
    """
    for citation in _CITATION.findall(text):
        previous = ""
        for link, printed in re.findall(
            rf"(-|~|to|through)? ?(?:(?i:table) )?({_NUMBER})", citation
        ):
            number = _plain(printed)
            if link and previous in numbers and number in numbers:
                yield from numbers[numbers.index(previous) : numbers.index(number)]
            yield number
            previous = number
