"""A row for each run, under a header."""

import math
import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise

from evobench.imports import doubts, statuses, unused
from evobench.imports.base import STATISTIC, USE_QUOTED, Found, Options, Run, problems_named
from evobench.imports.headings import columns_named, places_of, stages_of, value_column
from evobench.imports.holds import Holds
from evobench.imports.sheets import Sheet
from evobench.inputs.errors import InputError
from evobench.inputs.listing import listed
from evobench.inputs.schema import KeyFault
from evobench.published.labels import algorithm_among
from evobench.store.specs import ProblemSpec

_OF_SEVERAL_RUNS = re.compile(r"(?<![a-z])(mean|av[eg]|average|std|sd|median|worst)", re.I)
_SURE_STEPS = 4
_MOST_STEPS_BACK = 0.2  # a log may begin a new run
_LABELS = (Holds.ALGORITHM, Holds.PROBLEM, Holds.DIMENSION)
# A second column of these says more of the same run, and makes no groups.
_FIGURES = (Holds.VALUE, Holds.ERROR, Holds.EVALUATIONS, Holds.SECONDS, Holds.ITERATION, Holds.SEED)

Row = dict[Holds, str]


def read(
    sheet: Sheet, start: int, problems: Sequence[ProblemSpec], options: Options
) -> dict[str, Found]:
    """Return the runs by the algorithm's name in the file, which is '' if it has no such column."""
    return _Reader(sheet, start, problems, options).read()


class _Reader:
    def __init__(
        self, sheet: Sheet, start: int, problems: Sequence[ProblemSpec], options: Options
    ) -> None:
        self.sheet, self.start, self.problems, self.options = sheet, start, problems, options
        self.header = header = sheet.rows[start][1]
        self.ignored = columns_named("ignore", options.ignore, header)
        columns_named("headings", options.headings, header)
        chosen = columns_named("where", options.where, header)
        self.chosen = dict(zip(chosen, options.where.values(), strict=True))
        self.places = places_of(header, options)
        self.value = value_column(header, self.places, options)
        self.read_from: dict[Holds, int] = {
            holds: found[0]
            for holds, found in self.places.items()
            if found[0] != self.value and holds not in (Holds.VALUE, Holds.ERROR, Holds.ITERATION)
        }
        self.is_numbered = bool(self.read_from.keys() & {Holds.RUN, Holds.SEED})
        self.named = cache(lambda printed: problems_named(printed, problems))
        self.groups: dict[tuple[str, str], unused.Group] = {}  # by algorithm and problem
        self.left_out = 0  # by `where`

    def read(self) -> dict[str, Found]:
        if Holds.PROBLEM not in self.read_from and len({p.short_label for p in self.problems}) > 1:
            raise KeyFault(
                "headings",
                f"{self.sheet.name} has no column `problem`, and the config has several. Say "
                f"which of {listed(self.header)} names them, as in headings: {{NAME: problem}}",
            )
        results: dict[str, Found] = {}
        seen: dict[tuple[str, ...], int] = {}
        repeated = ""
        for line, cells in self._body():
            row = self._row(line, cells)
            algorithm, label, dimension = (row.get(holds, "") for holds in _LABELS)
            run = row.get(Holds.RUN, ""), row.get(Holds.SEED, "")
            first = seen.setdefault((algorithm, label, dimension, *run), line) if any(run) else line
            if first != line and not repeated:
                repeated = f"line {line}: the same run as line {first}; a run has one row"
            found = results.setdefault(algorithm, Found())
            if problem := self._problem(line, row):
                group = self.groups.setdefault(
                    (algorithm, problem.label), unused.Group(problem, [])
                )
                group.rows.append(cells)
                found.runs.setdefault(problem.label, []).append(self._run(line, cells, row))
            else:
                found.unmatched.append(f"{label} D{dimension}" if dimension else label)
        if self.left_out and not results:
            raise KeyFault("where", f"no row of {self.sheet.name} has these values")
        samples = [runs for found in results.values() for runs in found.runs.values()]
        self._refuse_summary(samples)
        if not self.is_numbered:
            self._refuse_progress(samples)
        remarks = list(self._remarks())  # a column that tells repeated runs apart is named first
        if repeated:
            raise InputError(f"{self.sheet.name}, {repeated}")
        for name, found in results.items():
            found.values = "errors" if self.value in self.places.get(Holds.ERROR, []) else None
            found.source = f"the column '{self.header[self.value]}'"
            found.remarks = [*remarks, *self._missing_runs(name)]
        return results

    def _body(self) -> Iterator[tuple[int, list[str]]]:
        """Yield the rows that `where` chooses, each as long as the header."""
        for line, cells in self.sheet.rows[self.start + 1 :]:
            if cells == self.header:
                continue
            if len(cells) > len(self.header):
                fault = "it has more cells than the header"
                raise InputError(f"{self.sheet.name}, line {line}: {fault}")
            cells = cells + [""] * (len(self.header) - len(cells))
            if all(self._is_same(cells[place], value) for place, value in self.chosen.items()):
                yield line, cells
            else:
                self.left_out += 1

    def _is_same(self, cell: str, wanted: str) -> bool:
        if cell.casefold() == wanted.casefold():
            return True
        try:
            return self.sheet.number(cell, 0) == float(wanted)
        except (InputError, ValueError):
            return False

    def _row(self, line: int, cells: list[str]) -> Row:
        row = {holds: cells[place] for holds, place in self.read_from.items()}
        for holds in _LABELS:
            if row.get(holds) == "":
                raise InputError(f"{self.sheet.name}, line {line}: its {holds} is blank")
        if not re.search(r"\d", row.get(Holds.RUN, "1")):
            fault = f"'{row[Holds.RUN]}' is not a run's number"
            raise InputError(f"{self.sheet.name}, line {line}: {fault}")
        return row

    def _problem(self, line: int, row: Row) -> ProblemSpec | None:
        candidates = self.named(row[Holds.PROBLEM]) if Holds.PROBLEM in row else self.problems
        if Holds.DIMENSION in row:
            dimension = self.sheet.number(row[Holds.DIMENSION].strip("dD= "), line)
            candidates = [problem for problem in candidates if problem.dimension == dimension]
        if len(candidates) > 1:
            labels = " or ".join(problem.label for problem in candidates)
            raise KeyFault("dimension", f"{self.sheet.name}, line {line}, could be {labels}")
        return candidates[0] if candidates else None

    def _run(self, line: int, cells: list[str], row: Row) -> Run:
        sheet, where = self.sheet, f"{self.sheet.name}, line {line}"
        spent = sheet.number(row.get(Holds.EVALUATIONS, ""), line)
        evaluations = None if math.isnan(spent) else round(spent)
        seconds = sheet.number(row.get(Holds.SECONDS, ""), line)
        for place in self.places.get(Holds.STATUS, []):
            if statuses.has_failed(cells[place], self.options.statuses, where):
                return Run(math.nan, evaluations, seconds, status=cells[place])
        value = sheet.number(cells[self.value], line)
        violation = sheet.number(row.get(Holds.VIOLATION) or "0", line)
        violation = math.inf if math.isnan(violation) else max(violation, 0.0)
        if math.isfinite(value) and not statuses.is_feasible(row.get(Holds.FEASIBLE, "yes"), where):
            violation = violation or math.inf  # by how much is not known
        return Run(value, evaluations, seconds, violation)

    def _remarks(self) -> Iterator[str]:
        """Yield remarks on what was not read. Raise a KeyFault if that could change a number."""
        if self.start:
            lines = listed(line for line, _ in self.sheet.rows[: self.start])
            yield f"Not read, above the header: line {lines}."
        if self.left_out:
            yield f"Left out by `where`: {self.left_out:,} rows."
        if names := list(self._unused_columns()):
            yield f"Columns that are not used: {listed(names)}."

    def _unused_columns(self) -> Iterator[str]:
        used = {self.value, *self.read_from.values(), *self.chosen}
        used |= set(self.places.get(Holds.STATUS, []))
        figures = {place for holds in _FIGURES for place in self.places.get(holds, [])}
        figures |= set(stages_of(self.header))
        groups = self._wanted_groups()
        for place, heading in enumerate(self.header):
            column = unused.Column(self.sheet, heading, place, groups)
            if place not in self.ignored:
                column.refuse_budgets()
            if place in used:
                continue
            is_figure = place in figures and not column.words
            if groups and place not in self.ignored and not is_figure:
                self._refuse_if_it_matters(column)
            yield column.described

    def _refuse_if_it_matters(self, column: unused.Column) -> None:
        if column.place in self.places.get(Holds.ERROR, []):  # it has words, and so messages
            if Holds.STATUS not in self.places:
                column.refuse_messages()
            return
        column.refuse_groups()
        column.refuse_failures()
        column.refuse_other_dimension()
        if not self.read_from.keys() & {Holds.VIOLATION, Holds.FEASIBLE}:
            column.refuse_constraints()
        wanted = self.options.algorithm
        is_found = Holds.ALGORITHM in self.read_from or algorithm_among(wanted or "", self.header)
        if wanted and not is_found:
            column.refuse_other_algorithm(wanted)

    def _wanted_groups(self) -> list[unused.Group]:
        """Return the groups of the wanted algorithm, since others may have been run otherwise."""
        names = {name for name, _ in self.groups}
        wanted = algorithm_among(self.options.algorithm or self.options.label or "", names)
        return [group for (name, _), group in self.groups.items() if wanted in (None, name)]

    def _missing_runs(self, algorithm: str) -> Iterator[str]:
        """Yield a remark on gaps in the runs' numbers, which are often runs that crashed."""
        if Holds.RUN not in self.read_from:
            return
        gaps = []
        for (name, label), group in self.groups.items():
            if name != algorithm:
                continue
            cells = [row[self.read_from[Holds.RUN]] for row in group.rows]
            if all(map(str.isdecimal, cells)):
                numbers = set(map(int, cells))
                span = max(numbers) - min(numbers) + 1
                if len(numbers) < span <= 2 * len(numbers):  # sparser numbers are ids, and no count
                    gaps.append(label)
        if gaps:
            yield f"The runs' numbers have gaps on {listed(gaps)}. A missing run is not counted."

    def _refuse_summary(self, samples: list[list[Run]]) -> None:
        sheet, header = self.sheet, self.header
        are_runs = self.is_numbered or self.options.column is not None
        one_each = bool(samples) and all(len(runs) == 1 for runs in samples)
        statistics = [
            heading
            for place, heading in enumerate(header)
            if _OF_SEVERAL_RUNS.search(heading) and place not in self.ignored
        ]
        if statistics and (one_each or not are_runs):
            raise InputError(
                f"{sheet.name}: the heading '{statistics[0]}' is a statistic; {USE_QUOTED}. If "
                "each row is a run, number them in a column `run`"
            )
        for place in range(len(header)):
            cells = {row[place] for group in self.groups.values() for row in group.rows}
            if len(cells) > 1 and all(map(STATISTIC.match, cells)):
                raise InputError(f"{sheet.name}: its rows are statistics, not runs; {USE_QUOTED}")
        results = self.places.get(Holds.VALUE, []) + self.places.get(Holds.ERROR, [])
        may_be_mean = self.value not in results or self.value in stages_of(header)
        if one_each and not are_runs and (may_be_mean or header[self.value].casefold() == "best"):
            raise InputError(
                f"{sheet.name} has one number for each problem under '{header[self.value]}'. For "
                f"means, {USE_QUOTED}; for single runs, name the column with the key `column`"
            )

    def _refuse_progress(self, samples: list[list[Run]]) -> None:
        """Refuse a log of a run's progress, whose rows would each pass for a run."""
        steps = [
            later.value <= earlier.value and (later.evaluations or 0) > (earlier.evaluations or 0)
            for runs in samples
            for earlier, later in pairwise(runs)
        ]
        if len(steps) >= _SURE_STEPS and sum(steps) > (1 - _MOST_STEPS_BACK) * len(steps):
            place = self.read_from[Holds.EVALUATIONS]
        elif steps and Holds.ITERATION in self.places:
            place = self.places[Holds.ITERATION][0]
        elif not self.options.column and doubts.only_fall(samples):
            place = self.value
        else:
            return
        raise InputError(
            f"{self.sheet.name}: by the column '{self.header[place]}', its rows are steps of a "
            "run. Keep each run's last row, and number them in a column `run`"
        )
