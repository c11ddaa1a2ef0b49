"""Papers that are made of records, so that the checks are tested without the reader."""

from evobench.checks.findings import Level
from evobench.checks.review import review
from evobench.planning.catalogue import CATALOGUE
from evobench.published.records import Kind, PaperReading, PaperTable, Record
from evobench.published.settings import Given
from evobench.tabular.model import Cell, Panel, Paragraph, Place, Row, Table


def record(problem, algorithm, statistic, value, **keys):
    return Record(problem=problem, algorithm=algorithm, statistic=statistic, value=value, **keys)


def row(problem, algorithm, **figures):
    return [record(problem, algorithm, name, value) for name, value in figures.items()]


def across(statistic, values, problem="", **keys):
    """One figure for each of the algorithms A, B, C and so on. A star makes it bold."""
    return [
        record(problem, name, statistic, value.strip("*"), bold="*" in value, **keys)
        for name, value in zip("ABCDEFGHIJ", values.split(), strict=False)
    ]


def down(statistic, values, algorithm="A", **keys):
    """One figure for each of the problems F1, F2 and so on."""
    return [
        record(f"F{k}", algorithm, statistic, value, **keys)
        for k, value in enumerate(values.split(), 1)
    ]


def table(name, records, caption="", kind=Kind.RESULTS, **keys):
    records = [each.model_copy(update={"table": name}) for each in records]
    return PaperTable(name, kind, Table(name, caption, Place(page=1)), records, **keys)


def cut_table(name, caption, kind, lines):
    """A table that has cells and no records. Its first line is the header."""
    header, *body = lines
    rows = [Row([Cell(text, Place(k)) for text in line]) for k, line in enumerate(body, 2)]
    panel = Panel([(text,) for text in header], rows, 1)
    return PaperTable(name, kind, Table(name, caption, Place(1), [panel]))


def reviewed(*tables, prose=(), **given):
    reading = PaperReading(list(tables), [Paragraph(text, Place(page=2)) for text in prose], [])
    return review(reading, CATALOGUE, given=Given(**given))


def found(*tables, **keys):
    """The kind and the level of each finding, such as 'row impossible'."""
    return [f"{each.kind} {each.level}" for each in reviewed(*tables, **keys).findings]


def impossible(checked):
    return [each for each in checked.findings if each.level is Level.IMPOSSIBLE]
