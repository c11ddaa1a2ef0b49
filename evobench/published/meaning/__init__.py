"""The interpreter: it gives one table its meaning, whatever its format and its layout.

1. `labelling` gives each cell the words of its row and of its column, by the lexicon.
2. `roles` says which of the names are problems, and which are algorithms.
3. `quantities` says whether figures that no label explains are results, p-values or ranks.
4. `numbers` reads each cell's numbers, and `keys` sees that each has labels of its own.
"""

from contextlib import suppress
from dataclasses import replace

from evobench.inputs.listing import listed
from evobench.published.lexicon import captions
from evobench.published.lexicon.headings import dimension_in
from evobench.published.meaning import keys, kinds, labelling, quantities, roles
from evobench.published.meaning.figures import Figure, NoResults, Notes
from evobench.published.meaning.numbers import Numbers, numbers_of
from evobench.published.options import Options
from evobench.published.records import UNNAMED, Kind, PaperTable
from evobench.tabular.model import Doubt, Table
from evobench.tabular.spelling import looks_numeric

# The most cells that cannot be read, for each figure that can.
_MOST_FAULTS = 3
_MOST_FAULTS_OF_OCR = 0.02  # where OCR fails often, it also errs unseen


def interpreted(table: Table, options: Options, figures: list[Figure] | None = None) -> PaperTable:
    """Return the table with its kind and its records, or with the reason why it has none.

    `figures` are given for a table whose columns say what each label is.
    """
    paper, notes = PaperTable("", Kind.OTHER, table), Notes(list(table.remarks))
    try:
        if table.is_picture:
            paper.kind = Kind.PICTURE
        elif table.doubt:
            raise table.doubt
        elif figures is not None:
            keys.name_objectives(figures)
            _read(paper, figures + _runs_and_objectives(figures), options, notes)
        elif not options.statistics and kinds.holds_designs(table):
            _read_beside_designs(paper, options, notes)
        else:
            _read(paper, _figures(table, options, notes), options, notes)
    except NoResults as doubt:
        paper.no_results = doubt
    except Doubt as doubt:
        paper.kind = kinds.apparent_kind(table)
        if paper.kind is Kind.OTHER and table.is_drawn and not options.tables:
            paper.no_results = doubt  # a paper's definitions and listings are no failures
        else:
            paper.refusal = doubt
    if paper.records:
        paper.remarks = list(dict.fromkeys(notes.remarks))
    paper.roles = notes.roles
    return paper


def _read_beside_designs(paper: PaperTable, options: Options, notes: Notes) -> None:
    """Read the mean and std that may stand beside designs. `designs/` reads the designs."""
    with suppress(Doubt):
        figures = _figures(paper.printed, options, notes)
        figures = [f for f in figures if f.problem == UNNAMED and f.tags.statistics]
        if {("mean",), ("std",)} <= {figure.tags.statistics for figure in figures}:
            _read(paper, figures, options, notes)
    paper.kind = Kind.DESIGNS


def _figures(table: Table, options: Options, notes: Notes) -> list[Figure]:
    """Return the figures of all its panels, each with its problem, its algorithm and its panel."""
    if not table.panels:
        raise NoResults("it has no rows of numbers")
    if not options.statistics:
        kinds.refuse_definitions(table)
    figures: list[Figure] = []
    evidence, objections = roles.Evidence(0, 0), []
    for index, panel in enumerate(table.panels):
        try:
            own = labelling.figures_of(panel, table.caption, options, notes)
        except NoResults as objection:
            objections.append(objection)
            continue
        if own:
            found = roles.assign(own, table.caption, options, notes)
            evidence = roles.Evidence(*map(max, evidence, found))
            figures += [replace(figure, part=index) for figure in own]
    if not figures:
        raise objections[0] if objections else NoResults("it has a header but no numbers")
    notes.remarks += [f"Left out, a part of it: {objection}." for objection in objections]
    if not options.statistics:
        quantities.settle(figures, table, evidence, notes)
    keys.name_panels(figures, notes)
    return figures + _runs_and_objectives(figures)


def _runs_and_objectives(figures: list[Figure]) -> list[Figure]:
    """Return the runs and objectives that a row states, as figures of each of its algorithms."""
    counts = {}
    for figure in figures:
        if looks_numeric(figure.cell.text) and not figure.is_total:
            for name, text in figure.counts.items():
                cell = figure.cell._replace(text=text, bold=False)
                tags = figure.tags._replace(statistics=(name,))
                key = figure.table, figure.problem, figure.algorithm, figure.panel, tags
                counts[key] = replace(figure, cell=cell, tags=tags)
    return list(counts.values())


def _read(paper: PaperTable, figures: list[Figure], options: Options, notes: Notes) -> None:
    table = paper.printed
    figures = _of_metric(figures, table, options.metric, notes)
    figures = _of_dimension(figures, table, options.dimension)
    is_told = bool(options.statistics)
    numbers = numbers_of(figures, table.caption, notes, maximize=options.maximize, is_told=is_told)
    _name_faults(numbers, table, notes)
    records = keys.with_keys_of_their_own(numbers.records, notes)
    notes.leave_out("the totals", _unread_totals(table, figures, numbers))
    paper.kind = kinds.kind_of(records)
    paper.records = kinds.with_ranks_named(records, paper.kind)
    paper.misprints = [] if table.is_from_ocr else numbers.misprints
    paper.errors = captions.says_errors(table.caption) or any(f.tags.errors for f in figures)


def _of_metric(
    figures: list[Figure], table: Table, asked: str | None, notes: Notes
) -> list[Figure]:
    """Give the figures their metric, and return those of the metric that was asked for.

    If the table names no metric, --metric is its metric. Otherwise --metric chooses among them.
    """
    if any(figure.tags.metric for figure in figures if figure.is_result):
        for figure in figures:  # beside a known metric, another name is an unknown one's
            if not figure.tags.metric and not figure.is_total:
                figure.tags = figure.tags._replace(metric=" ".join(figure.names.values()))
    metrics = {figure.tags.metric for figure in figures} - {""}
    if asked in metrics:
        notes.leave_out("the other metrics", sorted(metrics - {asked}))
        figures = [figure for figure in figures if figure.tags.metric in ("", asked)]
    elif asked and len(metrics) > 1:
        raise NoResults(f"it holds {listed(sorted(metrics))}, and not {asked}")
    usual = asked or captions.metric_in(table.caption) or captions.metric_in(table.place.sheet)
    for figure in figures:
        figure.tags = figure.tags._replace(metric=figure.tags.metric or usual)
    return figures


def _of_dimension(figures: list[Figure], table: Table, asked: int | None) -> list[Figure]:
    """Give the figures their dimension, and return those of the dimension that was asked for.

    If the table names no dimension, --dimension is its dimension. Otherwise --dimension chooses
    among them.
    """
    usual = dimension_in(table.caption) or dimension_in(table.place.sheet) or asked
    for figure in figures:
        figure.tags = figure.tags._replace(dimension=figure.tags.dimension or usual)
    if asked and all(figure.tags.dimension != asked for figure in figures):
        found = sorted({figure.tags.dimension or 0 for figure in figures})
        raise NoResults(f"it is of dimension {', '.join(map(str, found))}, and not {asked}")
    return [figure for figure in figures if asked in (None, figure.tags.dimension)]


def _name_faults(numbers: Numbers, table: Table, notes: Notes) -> None:
    """Remark on the cells that are no number, or refuse a table with too many to be trusted."""
    most = _MOST_FAULTS_OF_OCR if table.is_from_ocr else _MOST_FAULTS
    if len(numbers.faults) > most * len(numbers.records):
        raise numbers.faults[0]
    if not numbers.records:
        raise NoResults("it has a header but no numbers")
    if numbers.faults:
        first = numbers.faults[0]
        cells = "1 cell that" if len(numbers.faults) == 1 else f"{len(numbers.faults)} cells that"
        notes.remarks.append(f"Left out, {cells} could not be read. On {first.place}, {first}.")


def _unread_totals(table: Table, figures: list[Figure], numbers: Numbers) -> list[str]:
    """Return the labels of the rows of totals whose numbers gave no records."""
    read = {id(figure) for _, figure in numbers.records}
    unread = {id(f.cell) for f in figures if id(f) not in read and looks_numeric(f.cell.text)}
    labels = []
    for panel in table.panels:
        for row in panel.rows:
            if row.is_total and any(id(cell) in unread for cell in row.cells):
                texts = (cell.text for cell in row.cells[: panel.label_columns] if cell.text)
                labels.append(" ".join(dict.fromkeys(texts)) or "unlabelled")
    return labels
