"""What a paper's tables say, as typed records. The checks take these, and know of no layout."""

from dataclasses import dataclass, field
from enum import StrEnum

from evobench.published.entries import Entry
from evobench.tabular import model
from evobench.tabular.model import Box, Doubt, Paragraph, Place

RESULT_STATISTICS = ("best", "worst", "median", "mean", "std")  # only a result has one of these
COMPARISON_STATISTICS = (
    *("p_value", "adjusted_p", "a12", "r_plus", "r_minus", "z", "threshold", "mark"),
)
SUMMARY_STATISTICS = (
    *("rank", "mean_rank", "rank_sum", "wins", "ties", "losses", "best_count", "cec_score"),
)
UNNAMED = "unnamed"  # the problem of a table of results that names none


class Kind(StrEnum):
    """What a table is mainly about. A table of results may also hold marks, ranks and totals."""

    RESULTS = "results"
    TESTS = "tests"
    RANKS = "ranks"
    COUNTS = "counts"
    DESIGNS = "designs"
    OTHER = "other"  # settings, definitions, times and the like
    PICTURE = "picture"


class Record(Entry, frozen=True):
    """One printed figure, with its labels and its place. Its `statistic` says what it is.

    - A result has a statistic of `RESULT_STATISTICS`, or another of `entries.STATISTICS`.
    - A comparison has one of `COMPARISON_STATISTICS`. A mark that stands alone in its cell has
      the statistic `mark` and no value. `threshold` is the level that a p-value is held against.
    - A summary has one of `SUMMARY_STATISTICS`. A `rank` is on one problem or, with no problem,
      the final place. `wins`, `ties` and `losses` are the counts printed as +, = and -, or as
      W, T and L, whomever they favour. `best_count` is the number of best results, and
      `cec_score` a competition's score.

    A figure that sums up the problems above it has the problem ''.
    """

    panel: str = ""  # the labels that have no other role, where figures differ only by them
    metric: str = ""
    against: str = ""  # in "A vs B", the algorithm is B, and it is compared against A
    mark: str = ""  # as printed with the figure, such as +, ≈ or †
    bold: bool = False
    printed: str = ""  # the whole text of its cell
    box: Box | None = None

    @property
    def place(self) -> Place:
        return Place(self.line, self.page, self.sheet, self.box)


@dataclass
class PaperTable:
    """A table of a paper, and what was made of it."""

    name: str  # its printed number, or else its sheet or its place in the file; '' if it is alone
    kind: Kind
    printed: model.Table  # as it was cut, with its caption, its notes and its place
    records: list[Record] = field(default_factory=list)
    misprints: list[Record] = field(default_factory=list)  # cells that are no number: no value
    remarks: list[str] = field(default_factory=list)  # on what was left out or assumed
    refusal: Doubt | None = None  # why it has no records, if it should have had some
    no_results: Doubt | None = None  # why it was taken for a table of something else
    errors: bool = False  # its headings or its caption say that it holds errors
    roles: dict[str, str] = field(default_factory=dict)  # what each label was taken for

    @property
    def results(self) -> list[Record]:
        return [record for record in self.records if record.statistic in RESULT_STATISTICS]


@dataclass
class PaperReading:
    tables: list[PaperTable]  # all of them, whether they were read or not
    prose: list[Paragraph]
    remarks: list[str]  # on the whole file
