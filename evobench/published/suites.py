"""What a check needs to know of a suite, as plain data. The planner fills it in."""

from dataclasses import dataclass, field

from evobench.published.labels import Known, closeness


@dataclass(frozen=True)
class Member:
    known: Known
    dimension: int
    optimum: float | None  # the lowest, where versions of the function differ
    description: str = ""  # the name of its function, or of those that it is made of
    objectives: int = 1
    scales: bool = True  # it has the dimension that was asked for
    is_assumed: bool = False  # its optimum depends on a dimension that the table does not give
    centre: float | None = None  # its value at the centre of the box
    zero_below: float = 0.0
    other_optima: dict[float, str] = field(default_factory=dict)  # each with what it is a sign of
    # If its values are whole: what a mean that they cannot give is a sign of
    if_fractional: str = ""


@dataclass(frozen=True)
class SuiteFacts:
    name: str
    members: dict[int | None, list[Member]]  # for each dimension that the tables have
    remarks: list[str] = field(default_factory=list)
    if_beyond: str = ""  # what results below an optimum may be a sign of

    def member(self, label: str, dimension: int | None) -> Member | None:
        members = self.members[dimension]
        scores = [closeness(label, member.known) for member in members]
        best = max(scores, default=0)
        return members[scores.index(best)] if best and scores.count(best) == 1 else None
