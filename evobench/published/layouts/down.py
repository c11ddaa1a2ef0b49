"""What the labels say of each row of results."""

from dataclasses import dataclass, field

from evobench.published.grids import Doubt, Line
from evobench.published.layouts.across import groups_of
from evobench.published.layouts.frame import Frame, label_text
from evobench.published.layouts.headings import CHIEF, UNUSED, Tags, tags_of, without_dimension
from evobench.published.layouts.names import is_problem, is_total, problem_share
from evobench.published.layouts.roles import SPANNING, labels_in, roles_of
from evobench.tabular.spelling import MISSING, is_bracketed, is_marks, is_whole, looks_numeric


@dataclass
class Row:
    line: Line
    cells: list[str]  # one for each column of values
    labels: dict[str, str] = field(default_factory=dict)  # by role
    tags: Tags = field(default_factory=Tags)  # its statistics, and its section's dimension

    def __getitem__(self, role: str) -> str:
        return self.labels.get(role, "")


def rows_of(frame: Frame) -> list[Row]:
    roles = roles_of(frame)
    rows = _without_totals(_with_spreads(_Walk(frame, roles).rows()), frame)
    order = [role for role in dict.fromkeys(roles.values()) if role in SPANNING]
    order = [role for role in ("dimension", "name", "second") if role not in order] + order
    for place in range(len(order))[::-1]:
        _fill(rows, order[place], order[place + 1 :])
    for row in rows:  # only now, since the dimension in F1 D10 is no other problem's
        name, dimension = without_dimension(row["name"])
        if dimension and name:
            row.labels |= {"name": name, "dimension": str(dimension)}
    rows = _of_one_metric(rows, frame)
    unused = [row["statistic"] for row in rows if set(row.tags.statistics) == {UNUSED}]
    frame.leave_out("the rows that are no statistic of the results", unused)
    return [row for row in rows if set(row.tags.statistics) != {UNUSED}]


def _of_one_metric(rows: list[Row], frame: Frame) -> list[Row]:
    """Where a column says of each row whether it is IGD, hypervolume or another."""
    metrics = {row["metric"]: tags_of(row["metric"]).metric for row in rows if row["metric"]}
    if not metrics:
        return rows
    chosen = frame.options.metric if len(metrics) > 1 else min(metrics.values())
    if not chosen or chosen not in metrics.values():
        known = sorted(set(metrics.values()) - {""})
        raise Doubt("it holds several metrics", options="--metric " + " or ".join(known))
    frame.leave_out("the other metrics", [text for text in metrics if metrics[text] != chosen])
    kept = [row for row in rows if metrics.get(row["metric"]) == chosen]
    for row in kept:
        row.tags = row.tags._replace(metric=chosen)
    return kept


class _Walk:
    """Down the body. A line with one text is a label for the next row, or a section's title."""

    def __init__(self, frame: Frame, roles: dict[int, str]) -> None:
        self.frame, self.roles = frame, roles
        self.has_statistics = "statistic" in roles.values()
        named = [text for k in roles if roles[k] == "name" for text in labels_in(frame, k)]
        self.rows_have_names = any(text and not is_total(text) for text in named)
        self.rows_have_problems = any(problem_share(labels_in(frame, k)) for k in roles)
        self.section, self.title = Tags(), ""
        self.waiting: dict[str, str] = {}

    def rows(self) -> list[Row]:
        rows, wordy = [], []
        all_cells = [[line.cell(k) for k in self.frame.values] for line in self.frame.body]
        last = max(
            (k for k, cells in enumerate(all_cells) if any(map(looks_numeric, cells))), default=0
        )
        for place, (line, cells) in enumerate(zip(self.frame.body, all_cells, strict=True)):
            row = _row(line, cells, self.roles)
            if any(map(looks_numeric, cells)):
                rows.append(self._completed(row))
            elif len(line.texts) == 1 and self._is_taken_as_label(line):
                continue
            elif all(MISSING.fullmatch(cell) or is_marks(cell) for cell in cells):
                row.cells = [cell if MISSING.fullmatch(cell) else "" for cell in cells]
                if any(row[role] for role in (*SPANNING, "statistic")):
                    rows.append(self._completed(row))
            elif place > last or _is_aside(line) or row.tags.statistics == (UNUSED,):
                wordy.append(f"{line.texts[0][:30]} ({line.place})")
            else:
                rows.append(self._completed(row))  # its cells will be refused
        self.frame.leave_out("the rows without numbers", wordy)
        return rows

    def _completed(self, row: Row) -> Row:
        if row["name"] and "name" in self.waiting and not self.rows_have_problems:
            self.title = self.waiting["name"]  # the rows are algorithms
        row.labels = self.waiting | row.labels | {"section": self.title}
        statistics = row.tags.statistics or self.section.statistics
        row.tags = row.tags._replace(statistics=statistics, dimension=self.section.dimension)
        self.waiting = {}
        return row

    def _is_taken_as_label(self, line: Line) -> bool:
        """If not, it is a row that has only gaps."""
        text, role = label_text(line.texts[0]), self.roles.get(line.cells.index(line.texts[0]), "")
        tags, spans = tags_of(text), line.cells.count(line.texts[0]) > 1
        two_lines = f"{self.waiting.get('name', '')} {text}".strip()
        is_statistic, grid = tags.statistics and not tags.name, self.frame.part.grid
        if MISSING.fullmatch(text):
            return False
        if role in ("second", "dimension", "objectives") and not spans and not is_problem(text):
            # It stands between rows only if it spans several.
            if not (self.has_statistics or (grid.drawn and role != "second")):
                return False
            self.waiting[role] = text
        elif tags.dimension and not is_problem(tags.name):
            self.section = self.section._replace(dimension=tags.dimension)
        elif "name" in self.waiting and is_total(two_lines):
            self.waiting["name"] = two_lines
        elif is_statistic and role == "statistic" and not grid.ragged:
            return False
        elif is_statistic and not self.has_statistics:
            self.section = self.section._replace(statistics=tags.statistics)
        elif is_problem(text) or is_whole(text) or is_total(text) or not self.rows_have_names:
            self.waiting["name"] = text
        else:
            self.title = text
        return True


def _is_aside(line: Line) -> bool:
    return is_total(line.texts[0]) or UNUSED in tags_of(line.texts[0]).statistics


def _row(line: Line, cells: list[str], roles: dict[int, str]) -> Row:
    row = Row(line, cells)
    for column, role in roles.items():
        text = line.cell(column) if role == "note" else label_text(line.cell(column))
        if role != "extra" and text:
            row.labels[role] = text
    if text := row["statistic"]:
        tags = tags_of(text)
        if not tags.statistics and is_problem(text) and any(map(looks_numeric, cells)):
            raise Doubt(f"the row of {text} names no statistic, though others do", line.place)
        row.tags = tags._replace(name="", statistics=tags.statistics or (UNUSED,))
        if tags.statistics and tags.name and not is_total(text):  # F1 Mean
            row.labels["second" if row["name"] else "name"] = tags.name
        if tags.dimension:
            row.labels["dimension"] = str(tags.dimension)
    return row


def _with_spreads(rows: list[Row]) -> list[Row]:
    """A row of (0.3) or ±0.3 holds the stds of the row above it."""
    kept: list[Row] = []
    for row in rows:
        numbers = list(filter(looks_numeric, row.cells))
        if not (kept and numbers and all(map(is_bracketed, numbers))):
            kept.append(row)
        elif row["statistic"]:
            row.cells = [cell.strip("()±* ") if looks_numeric(cell) else cell for cell in row.cells]
            kept.append(row)
        elif any(kept[-1][role] and row[role] not in ("", kept[-1][role]) for role in SPANNING):
            kept.append(row)
        else:
            above = kept[-1]
            pairs = zip(above.cells, row.cells, strict=True)
            above.cells = [f"{mean} {std}" if looks_numeric(std) else mean for mean, std in pairs]
            above.labels = row.labels | {role: text for role, text in above.labels.items() if text}
    return kept


def _without_totals(rows: list[Row], frame: Frame) -> list[Row]:
    kept: list[Row] = []
    totals: list[str] = []
    in_totals = False
    # The first row sums up nothing, so a problem there may be called 'test' or 'sum'.
    opening = rows[0]["name"] if rows and "problem" in frame.labels.values() else ""
    opening *= opening.isalpha() and not tags_of(opening).statistics
    for row in rows:
        label = row["name"] or row["statistic"] or row["second"] or row.line.texts[0]
        statistics = tags_of(label).statistics
        if row["name"]:
            in_totals = is_total(label) and label != opening
        elif looks_numeric(label):
            in_totals |= "/" in label
        elif not statistics or (statistics == ("rank",) and " " in label):  # Mean rank
            in_totals = is_total(label) or (in_totals and not row["second"])
        elif kept and not kept[0]["name"]:  # where labels stand in the middle, a group begins
            in_totals &= statistics != kept[0].tags.statistics
        if in_totals:
            totals.append("unlabelled" if looks_numeric(label) else label)
        else:
            kept.append(row)
    while _ends_with_ranks(kept):
        totals.append(kept.pop()["statistic"])
    frame.leave_out("the totals", totals)
    return kept


def _ends_with_ranks(rows: list[Row]) -> bool:
    """A closing row of ranks has no label, like the rows of the last problem."""
    if len(rows) < 2 or rows[-1]["name"] or not is_total(rows[-1]["statistic"]):
        return False
    last, statistics = rows[-1].tags.statistics, [row.tags.statistics for row in rows]
    return not set(last) & set(CHIEF) and statistics.count(last) != statistics.count(statistics[0])


def _fill(rows: list[Row], role: str, inner: list[str]) -> None:
    """Give each row the label of its group, be that in its first row or in its middle."""
    if all(row[role] for row in rows) or not any(row[role] for row in rows):
        return
    keys = [tuple(row[own] for own in ("statistic", "at", "variant", *inner)) for row in rows]
    groups = [rows[group.start : group.stop] for group in groups_of(keys)]
    labels = [{row[role] for row in group} - {""} for group in groups]
    if all(len(own) == 1 for own in labels):
        for group, (label,) in zip(groups, labels, strict=True):
            for row in group:
                row.labels[role] = label
        return
    above = ""
    for row in rows:
        if not row[role] and (not above or (role == "second" and len(set(keys)) == 1)):
            if role in ("name", "second"):
                raise Doubt("the problem or the algorithm is missing", row.line.place)
            continue
        above = row.labels[role] = row[role] or above
