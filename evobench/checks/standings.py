"""The ranks that a table's printed means allow. Means that look equal may have had any order."""

from collections.abc import Iterator
from dataclasses import dataclass

from evobench.checks.figures import algorithm_key, grouped, is_below, lenient
from evobench.checks.paper import Subject, case_of
from evobench.published.records import Record

_FEWEST_PROBLEMS = 4


@dataclass(frozen=True)
class Standings:
    table: str
    dimension: int | None
    problems: list[dict[str, tuple[int, int]]]  # each algorithm's first and last possible rank

    @property
    def algorithms(self) -> set[str]:
        return set(self.problems[0])

    def could_give(self, mean_ranks: list[Record]) -> bool:
        """Say whether the mean ranks are of the same algorithms, and not of another dimension."""
        names = {algorithm_key(record.algorithm) for record in mean_ranks}
        dimensions = {self.dimension, mean_ranks[0].dimension} - {None}
        return names == self.algorithms and len(dimensions) < 2

    def mean_rank_range(self, algorithm: str) -> tuple[float, float]:
        firsts, lasts = zip(
            *(ranks[algorithm_key(algorithm)] for ranks in self.problems), strict=True
        )
        return sum(firsts) / len(firsts), sum(lasts) / len(lasts)

    def allows(self, mean_rank: Record) -> bool:
        low, high = self.mean_rank_range(mean_rank.algorithm)
        return float(lenient(mean_rank)[0]) <= high and low <= float(lenient(mean_rank)[1])

    def gives(self, mean_rank: Record) -> bool:
        """Say whether the means give just this mean rank, with ties at their mean or first rank."""
        low, high = self.mean_rank_range(mean_rank.algorithm)
        least, most = map(float, lenient(mean_rank))
        return least <= (low + high) / 2 <= most or least <= low <= most

    def least_sum(self) -> float:
        """Return the sum of the mean ranks if ties share a rank, and the next rank follows on."""
        total = 0
        for ranks in self.problems:
            firsts = sorted({first for first, _ in ranks.values()})
            total += sum(firsts.index(first) + 1 for first, _ in ranks.values())
        return total / len(self.problems)

    def spelled(self, algorithm: str) -> str:
        own = [ranks[algorithm_key(algorithm)] for ranks in self.problems]
        return ", ".join(str(first) if first == last else f"{first}-{last}" for first, last in own)


def standings_in(subject: Subject) -> Iterator[Standings]:
    """Yield the standings of each dimension, panel and metric whose means are complete."""
    for means in grouped(subject.having("mean"), lambda record: case_of(record)[1:]).values():
        problems = [
            _ranks(rivals, is_higher_better=subject.may_be_maximised(case))
            for case, rivals in grouped(means, case_of).items()
        ]
        is_complete = all(ranks.keys() == problems[0].keys() for ranks in problems)
        if is_complete and len(problems) >= _FEWEST_PROBLEMS:
            yield Standings(subject.name, means[0].dimension, problems)


def _ranks(means: list[Record], *, is_higher_better: bool) -> dict[str, tuple[int, int]]:
    ranks = {}
    for mean in means:
        lower = sum(is_below(other, mean) for other in means)
        higher = sum(is_below(mean, other) for other in means)
        ahead, behind = (higher, lower) if is_higher_better else (lower, higher)
        ranks[algorithm_key(mean.algorithm)] = ahead + 1, len(means) - behind
    return ranks
