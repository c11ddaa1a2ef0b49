"""Random tables in random layouts and sources: each is read exactly, or refused."""

import csv
import io
import random
from itertools import product
from pathlib import Path

import openpyxl

from evobench import InputError
from tests.published.support import reading, typeset

ALGORITHMS = [
    "GWO",
    "PSO",
    "L-SHADE",
    "jSO",
    "DE/best/1",
    "CMA-ES",
    "FES",
    "A",
    "Hybrid GA",
    "Ours",
]
PROBLEMS = [
    [f"F{k}" for k in range(1, 7)],
    [f"f{k:02}" for k in range(8, 14)],
    [str(k) for k in (1, 3, 4, 5, 6, 7)],
    ["Sphere", "Schwefel 2.22", "Bent Cigar", "Ackley", "Step", "Sum Squares"],
    ["ZDT1", "ZDT2", "ZDT3", "DTLZ1", "DTLZ2", "WFG1"],
]
HEADINGS = {
    "mean": ["Mean", "Ave", "avg", "Mean Error"],
    "std": ["Std", "SD", "Std. Dev.", "std"],
    "best": ["Best", "Min"],
    "worst": ["Worst", "Max"],
}


class Table:
    def __init__(self, seed):
        self.random = choose = random.Random(seed)
        self.problems = choose.choice(PROBLEMS)[: choose.randint(2, 6)]
        self.algorithms = choose.sample(ALGORITHMS, choose.randint(2, 4))
        self.statistics = choose.choice([["mean", "std"], ["best", "worst", "mean", "std"]])
        self.heading = {name: choose.choice(HEADINGS[name]) for name in self.statistics}
        self.corner = choose.choice(["Function", "F", "No.", "Problem", "fid", ""])
        self.form = choose.choice(["{:.2e}", "{:.3E}", "{:.4f}", "{:.6g}"])
        self.minus = choose.choice("--−")
        self.marks = choose.choice(
            [[""], [""], ["+", "-", "="], [" +", " −", " ≈"], ["(+)", "*", ""]]
        )
        self.values = {}
        for key in product(self.problems, self.algorithms, self.statistics):
            size = choose.choice([0, 1, 1, 1, 1]) * 10 ** choose.uniform(-9, 6)
            sign = choose.choice([1, 1, -1]) if key[2] != "std" and size else 1
            self.values[key] = float(self.form.format(sign * size))
        self.gap = choose.choice(["", "-", "NA"])
        if choose.random() < 0.3:
            lost = choose.choice(self.problems), choose.choice(self.algorithms)
            self.values = {key: value for key, value in self.values.items() if key[:2] != lost}

    def cell(self, *key, marked=True):
        if key not in self.values:
            return self.gap
        mark = self.random.choice(self.marks) if key[2] == "mean" and marked else ""
        return self.form.format(self.values[key]).replace("-", self.minus) + mark

    def pair(self, problem, algorithm, form):
        if (problem, algorithm, "mean") not in self.values:
            return self.gap
        both = (self.cell(problem, algorithm, name, marked=False) for name in ("mean", "std"))
        return form.format(*both) + self.random.choice(self.marks)

    def only_pairs(self):
        self.values = {key: v for key, v in self.values.items() if key[2] in ("mean", "std")}
        return self.random.choice(["{} ({})", "{}({})", "{} ± {}", "{}±{}"])


def two_header_rows(t):
    spans = [a if s == t.statistics[0] else "" for a in t.algorithms for s in t.statistics]
    header = [[t.corner, *spans], ["", *(t.heading[s] for _ in t.algorithms for s in t.statistics)]]
    return header + [
        [p, *(t.cell(p, a, s) for a in t.algorithms for s in t.statistics)] for p in t.problems
    ]


def compound_headings(t):
    joint = t.random.choice("_ ")
    names = [f"{a}{joint}{t.heading[s]}" for a in t.algorithms for s in t.statistics]
    return [[t.corner, *names], *two_header_rows(t)[2:]]


def pairs_in_cells(t):
    form = t.only_pairs()
    rows = [[p, *(t.pair(p, a, form) for a in t.algorithms)] for p in t.problems]
    totals = [
        ["+/-/=", *["2/1/0"] * len(t.algorithms)],
        ["Mean rank", *["1.50"] * len(t.algorithms)],
    ]
    return [[t.corner, *t.algorithms], *rows, *totals[: t.random.randint(0, 2)]]


def statistics_as_rows(t):
    at = t.random.randint(-1, len(t.statistics) - 1)
    rows = [[t.corner, t.random.choice(["", "Metric"]), *t.algorithms]]
    for p in t.problems:
        rows += [[p, "", *[""] * len(t.algorithms)]] * (at < 0)
        for k, s in enumerate(t.statistics):
            rows.append([p * (k == at), t.heading[s], *(t.cell(p, a, s) for a in t.algorithms)])
    return rows


def algorithms_as_rows(t):
    at = t.random.randint(-1, len(t.algorithms) - 1)
    return [[t.corner, "Algorithm", *t.heading.values()]] + [
        [p * (at in (-1, k)), a, *(t.cell(p, a, s) for s in t.statistics)]
        for p in t.problems
        for k, a in enumerate(t.algorithms)
    ]


def transposed(t):
    form = t.only_pairs()
    rows = [[a, *(t.pair(p, a, form) for p in t.problems)] for a in t.algorithms]
    return [["Algorithm", *t.problems], *rows]


def delimited(rows, choose):
    text = io.StringIO()
    csv.writer(text, delimiter=choose.choice(",;\t")).writerows(rows)
    return "t.csv", text.getvalue()


def markdown(rows, choose):
    lines = [f"| {' | '.join(row)} |" for row in [rows[0], ["---"] * len(rows[0]), *rows[1:]]]
    return "t.md", "\n".join(lines)


def latex(rows, choose):
    body = (
        " \\\\\n".join(" & ".join(row) for row in rows).replace("_", r"\_").replace("±", r"$\pm$")
    )
    return "t.tex", f"\\begin{{tabular}}{{{'c' * len(rows[0])}}}\n{body}\n\\end{{tabular}}"


def pasted(rows, choose):
    return "t.txt", "\n".join(" ".join(filter(None, row)) for row in rows)


def fixed_widths(rows, choose):
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    align = choose.choice([str.ljust, str.rjust, str.center])
    return "t.txt", "\n".join("  ".join(map(align, row, widths)) for row in rows)


def workbook(rows, choose):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append([cell or None for cell in row])
    book.save(data)
    return "t.xlsx", data.getvalue()


def spans(rows):
    """The cells as (text, columns, rows), with blanks merged as authors merge them."""
    cells = [[[text, 1, 1] for text in row] for row in rows]
    if len(rows[1]) > 2 and not rows[1][0] and "" in rows[0][1:] and all(rows[1][1:]):
        for k in range(len(rows[0]) - 1, 1, -1):
            if not rows[0][k]:
                cells[0][k - 1][1] += cells[0].pop(k)[1]
    return cells


def hypertext(rows, choose):
    cells = spans(rows)
    if cells[1][0][0] and choose.random() < 0.7:  # each label stands in the first row of its group
        for k in range(len(cells) - 1, 1, -1):
            if not rows[k][0]:
                cells[k - 1][0][2] += cells[k].pop(0)[2]
    lines = (
        "".join(f"<td colspan={wide} rowspan={high}>{text}</td>" for text, wide, high in row)
        for row in cells
    )
    return "t.html", "<table><tr>" + "</tr>\n<tr>".join(lines) + "</tr></table>"


def typeset_table(rows, choose):
    """With any rules, alignment and size of type, and with headings centred on their spans."""
    bar = choose.choice(["", "", "|"])
    align = choose.choice("lcr")
    top, middle, bottom = choose.choice(
        [(r"\toprule", r"\midrule", r"\bottomrule"), (r"\hline",) * 3, ("",) * 3]
    )
    between = r"\hline" if bar and top == r"\hline" else ""
    lines = [
        " & ".join(
            rf"\multicolumn{{{wide}}}{{c{bar}}}{{{in_tex(text)}}}" if wide > 1 else in_tex(text)
            for text, wide, _ in row
        )
        + r" \\"
        for row in spans(rows)
    ]
    body = f"{top} {lines[0]} {middle} " + f" {between}\n".join(lines[1:]) + f" {bottom}"
    types = bar + bar.join("l" + align * (len(rows[0]) - 1)) + bar
    size = choose.choice([r"\small", r"\scriptsize", ""])
    padding = choose.choice([3, 4, 6, 9])
    return (
        rf"\begin{{table}}[h]\caption{{Results}}\centering\setlength\tabcolsep{{{padding}pt}}"
        rf"{size}\begin{{tabular}}{{{types}}}{body}\end{{tabular}}\end{{table}}\clearpage"
    )


def in_tex(text):
    for sign, macro in {"_": r"\_", "±": r"$\pm$", "−": "$-$", "≈": r"$\approx$"}.items():
        text = text.replace(sign, macro)
    return "{" + text + "}"


LAYOUTS = (
    two_header_rows,
    compound_headings,
    pairs_in_cells,
    statistics_as_rows,
    algorithms_as_rows,
    transposed,
)
SOURCES = (*[delimited, markdown, latex, pasted, fixed_widths, hypertext] * 3, workbook)


def outcome(seed):
    """The figures that were written, and those that were read or None."""
    table = Table(seed)
    name, content = table.random.choice(SOURCES)(table.random.choice(LAYOUTS)(table), table.random)
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    try:
        entries = reading(name).entries
    except InputError:
        return table.values, None
    return table.values, labelled(entries)


def labelled(entries):
    return {(e.problem, e.algorithm, e.statistic): float(e.value) for e in entries}


def test_each_is_read_exactly_or_refused():
    outcomes = {seed: outcome(seed) for seed in range(400)}
    assert [seed for seed, (written, read) in outcomes.items() if read not in (None, written)] == []
    assert sum(read is not None for _, read in outcomes.values()) > 360


def typeset_outcomes(seeds):
    """As `outcome` gives them, for one paper with a table for each seed."""
    tables = [Table(seed) for seed in seeds]
    pages = [typeset_table(t.random.choice(LAYOUTS)(t), t.random) for t in tables]
    wide = r"\usepackage[paperwidth=50cm,paperheight=20cm,margin=1cm]{geometry}"
    read = {
        table.name: table.entries for table in reading(typeset("".join(pages), "", wide)).tables
    }
    return {
        seed: (table.values, labelled(read[str(k)]) if str(k) in read else None)
        for k, (seed, table) in enumerate(zip(seeds, tables, strict=True), 1)
    }


def test_each_table_of_a_pdf_is_read_exactly_or_refused():
    outcomes = typeset_outcomes(range(150))
    assert [seed for seed, (written, read) in outcomes.items() if read not in (None, written)] == []
    assert sum(read is not None for _, read in outcomes.values()) > 140
