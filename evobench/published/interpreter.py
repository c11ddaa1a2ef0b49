"""Give one table its meaning, whatever its format and its layout.

1. `labelling` gives each cell the words of its row and its column, by the `lexicon`.
2. `roles` says which of the names are problems, and which are algorithms.
3. `kinds` says whether the figures are results, p-values, ranks or counts.
4. `numbers` reads each cell's numbers. Here, each must then have a key of its own.
"""

from collections import Counter
from contextlib import suppress
from dataclasses import replace

from evobench.published import kinds, labelling, roles
from evobench.published.figures import Figure
from evobench.published.labelling import NoResults, Notes
from evobench.published.labels import listed
from evobench.published.lexicon import captions
from evobench.published.lexicon.headings import CHIEF, dimension_in
from evobench.published.numbers import numbers_of
from evobench.published.options import Options
from evobench.published.records import RESULT_STATISTICS, Kind, PaperTable, Record
from evobench.tabular.model import Doubt, Table
from evobench.tabular.spelling import looks_numeric

# Cells that cannot be read, for each that can. Where OCR fails often, it errs unseen too.
_MOST_FAULTS, _MOST_FAULTS_OF_OCR = 3, 0.02
_MOST_TWICE = 0.2  # the share of figures that may be left out because their labels come twice


def interpreted(table: Table, options: Options, figures: list[Figure] | None = None) -> PaperTable:
    """`figures` are those of a table whose columns say what each label is."""
    paper, notes = PaperTable("", Kind.OTHER, table), Notes(list(table.remarks))
    try:
        if table.is_picture:
            paper.kind = Kind.PICTURE
        elif table.doubt:
            raise table.doubt
        elif figures is None and not options.statistics and kinds.holds_designs(table):
            _read_beside_designs(paper, options, notes)
        else:
            _read(
                paper,
                _labelled(table, options, notes) if figures is None else figures,
                options,
                notes,
            )
    except NoResults as doubt:
        paper.no_results = doubt
    except Doubt as doubt:
        paper.kind = kinds.apparent_kind(table)
        is_wanted = paper.kind is not Kind.OTHER or not table.is_drawn or bool(options.tables)
        paper.refusal, paper.no_results = (doubt, None) if is_wanted else (None, doubt)
    if paper.records:
        paper.remarks = list(dict.fromkeys(notes.remarks))
    paper.roles = notes.roles
    return paper


def _read_beside_designs(paper: PaperTable, options: Options, notes: Notes) -> None:
    """`designs/` reads the designs. A mean and a std of the objective may stand beside them."""
    with suppress(Doubt):
        figures = _labelled(paper.printed, options, notes)
        figures = [f for f in figures if f.problem == roles.UNNAMED and f.tags.statistics]
        if {("mean",), ("std",)} <= {figure.tags.statistics for figure in figures}:
            _read(paper, figures, options, notes)
    paper.kind = Kind.DESIGNS


def _labelled(table: Table, options: Options, notes: Notes) -> list[Figure]:
    if not table.panels:
        raise NoResults("it has no rows of numbers")
    if not options.statistics:
        kinds.refuse_definitions(table)
    figures: list[Figure] = []
    evidence, objections = [], []
    for index, panel in enumerate(table.panels):
        try:
            own = labelling.figures_of(panel, table.caption, options, notes)
        except NoResults as objection:
            objections.append(objection)
            continue
        if own:
            evidence.append(roles.assign(own, table.caption, options, notes))
            figures += [replace(figure, part=index) for figure in own]
    if not figures:
        raise objections[0] if objections else NoResults("it has a header but no numbers")
    notes.remarks += [f"Left out, a part of it: {objection}." for objection in objections]
    if not options.statistics:
        best = roles.Evidence(
            max(own.problem for own in evidence), max(own.algorithm for own in evidence)
        )
        kinds.settle(figures, table, best)
        if any(set(figure.tags.statistics) <= set(CHIEF) for figure in figures):
            labels = dict.fromkeys(text for f in figures for text in (f.problem, f.algorithm))
            headings = [text for panel in table.panels for path in panel.headings for text in path]
            captions.refuse_rescaled([table.caption, *labels, *headings])
    roles.name_panels(figures, notes)
    return figures + _row_counts(figures)


def _row_counts(figures: list[Figure]) -> list[Figure]:
    """A row's runs and objectives are figures of each of its algorithms."""
    counts = {}
    for figure in figures:
        if looks_numeric(figure.cell.text) and not figure.is_total:
            for name, text in figure.counts.items():
                tags = figure.tags._replace(statistics=(name,))
                key = figure.table, figure.problem, figure.algorithm, figure.panel, tags
                counts[key] = replace(
                    figure, cell=figure.cell._replace(text=text, bold=False), tags=tags
                )
    return list(counts.values())


def _read(paper: PaperTable, figures: list[Figure], options: Options, notes: Notes) -> None:
    table = paper.printed
    metric = options.metric or captions.metric_in(table.caption)
    dimension = dimension_in(table.caption) or dimension_in(table.place.sheet) or options.dimension
    _name_other_metrics(figures)
    figures = _of_metric(figures, options.metric, notes)
    for figure in figures:
        tags = figure.tags
        figure.tags = tags._replace(
            metric=tags.metric or metric, dimension=tags.dimension or dimension
        )
    figures = _of_dimension(figures, options.dimension)
    numbers = numbers_of(
        figures, table.caption, notes, maximize=options.maximize, is_told=bool(options.statistics)
    )
    most_faults = _MOST_FAULTS_OF_OCR if table.is_from_ocr else _MOST_FAULTS
    if not numbers.records or len(numbers.faults) > most_faults * len(numbers.records):
        raise numbers.faults[0] if numbers.faults else NoResults("it has a header but no numbers")
    if numbers.faults:
        first = numbers.faults[0]
        cells = "1 cell that" if len(numbers.faults) == 1 else f"{len(numbers.faults)} cells that"
        notes.remarks.append(f"Left out, {cells} could not be read. On {first.place}, {first}.")
    records = _with_keys_of_their_own(numbers.records, notes)
    read = {id(figure) for _, figure in numbers.records}
    totals = [
        f.cell for f in figures if f.is_total and id(f) not in read and looks_numeric(f.cell.text)
    ]
    notes.leave_out("the totals", _row_labels(table, {id(cell) for cell in totals}))
    paper.kind = kinds.kind_of(records)
    records = kinds.with_ranks_named(records, paper.kind)
    paper.records = records
    paper.misprints = [] if table.is_from_ocr else numbers.misprints
    paper.errors = any(figure.tags.errors for figure in figures) or captions.says_errors(
        table.caption
    )


def _row_labels(table: Table, cells: set[int]) -> list[str]:
    """Of the rows that hold these cells."""
    rows = [
        (row, panel.label_columns) for panel in table.panels for row in panel.rows if row.is_total
    ]
    return [
        " ".join(dict.fromkeys(cell.text for cell in row.cells[:start] if cell.text))
        or "unlabelled"
        for row, start in rows
        if any(id(cell) in cells for cell in row.cells)
    ]


def _name_other_metrics(figures: list[Figure]) -> None:
    """Beside figures whose labels name a metric, those that name none are of an unknown one."""
    results = [f for f in figures if set(f.tags.statistics) <= set(CHIEF) and not f.is_total]
    if any(figure.tags.metric for figure in results):
        for figure in figures:
            if not figure.tags.metric and figure.names and not figure.is_total:
                figure.tags = figure.tags._replace(metric=" ".join(figure.names.values()))


def _of_metric(figures: list[Figure], asked: str | None, notes: Notes) -> list[Figure]:
    """--metric is the table's where it names none, and else chooses among its own."""
    metrics = {figure.tags.metric for figure in figures} - {""}
    if not asked or asked not in metrics:
        if asked and len(metrics) > 1:
            raise NoResults(f"it holds {listed(sorted(metrics))}, and not {asked}")
        return figures
    notes.leave_out("the other metrics", sorted(metrics - {asked}))
    return [figure for figure in figures if figure.tags.metric in ("", asked)]


def _of_dimension(figures: list[Figure], asked: int | None) -> list[Figure]:
    """--dimension is the table's where it names none, and else chooses among its own."""
    if asked and all(figure.tags.dimension != asked for figure in figures):
        found = sorted({figure.tags.dimension or 0 for figure in figures})
        raise NoResults(f"it is of dimension {', '.join(map(str, found))}, and not {asked}")
    return [figure for figure in figures if asked in (None, figure.tags.dimension)]


def _key(record: Record) -> tuple[object, ...]:
    labels = record.problem.casefold(), record.algorithm.casefold(), record.against
    return record.table, *labels, record.dimension, record.panel, record.metric, record.key


def _with_keys_of_their_own(found: list[tuple[Record, Figure]], notes: Notes) -> list[Record]:
    """Each part may repeat the control's figures. Parts that disagree are panels of their own."""
    by_key: dict[tuple[object, ...], list[tuple[Record, Figure]]] = {}
    for record, figure in found:
        own = by_key.setdefault(_key(record), [])
        if not any(
            other.part != figure.part and earlier.value == record.value for earlier, other in own
        ):
            own.append((record, figure))
    clashes = [own for own in by_key.values() if len(own) > 1]
    if not clashes:
        return [own[0][0] for own in by_key.values()]
    are_of_parts = all(len({figure.part for _, figure in own}) == len(own) for own in clashes)
    if are_of_parts and 2 * len(clashes) > len(by_key):
        notes.remarks.append("Its parts have the same labels, and are told apart by their order.")
        return [
            r.model_copy(update={"panel": f"{r.panel} part {f.part + 1}".strip()}) for r, f in found
        ]
    results = [own for own in clashes if own[0][0].statistic in RESULT_STATISTICS]
    count = Counter(record.statistic in RESULT_STATISTICS for record, _ in found)
    graver, total = (
        (results, _MOST_TWICE * count[True]) if count[True] else (clashes, count[False] - 1)
    )
    if sum(map(len, graver)) > total:
        (first, _), (second, _), *_ = graver[0]
        of = f" of {second.algorithm}" if second.algorithm else ""
        raise Doubt(
            f"the {second.statistic}{of} on {second.problem or 'all'} is given twice, first on {first.place}",
            second.place,
            "--statistics mean,std,... if each problem has a row for each",
        )
    twice = [own[0][0].problem or own[0][0].statistic for own in clashes]
    notes.leave_out("the figures whose labels come twice", twice)
    doubtful = {(own[0][0].problem, own[0][0].dimension) for own in results}
    kept = (own[0][0] for own in by_key.values() if len(own) == 1)
    return [record for record in kept if (record.problem, record.dimension) not in doubtful]
