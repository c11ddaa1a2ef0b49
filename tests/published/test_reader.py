import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from evobench import InputError
from evobench.published.options import Options
from evobench.published.papers import DATA
from evobench.published.results import read_tables

EXPECTED = {("F1", "NA", "mean"): 1.2e-5, ("F1", "NA", "std"): 3e-6, ("F2", "NA", "mean"): -12569.5}


def read_entries(path):
    return read_tables(path, Options()).entries


def figures(path):
    return {(e.problem, e.algorithm, e.statistic): float(e.value) for e in read_entries(path)}


@pytest.mark.parametrize(
    "text",
    [
        "problem,algorithm,mean,std\nF1,NA,1.2e-5,3e-6\nF2,NA,-12569.5,\n",
        "Table 2: results\n\nFunction,Method,Mean,SD\nF1,NA,1.2×10^-5,3E−06\nF2,NA,−12 569.5,NA",
        "sep=;\nproblem;algorithm;mean;std\r\nF1;NA;1,2e-5;3e-6\r\nF2;NA;-12.569,5;/\r\n;;;\r\n",
        'problem,algorithm,mean,std\nF1,NA,"1,2e-5",3e-6\nF2,NA,"-12569,5",–\n',
        "problem\talgorithm\tmean\nF1\tNA\t1.2e-5 (3e-6)\nF2\tNA\t-12,569.5*\n* is significant",
        "```\n| problem | NA |\n|---|---|\n| F1 | 1.2e-5 ± 3e-6 |\n| F2 | **-12569.5** |\n```",
        "table,problem,algorithm,statistic,at,value,note\n1,F1,NA,mean,,1.2e-5,\n1,,NA,Std,,3e-6\n"
        "1,F2,NA,mean,,-12569.5,a note\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_tables_as_people_save_them(write, text, encoding):
    assert figures(write("t.csv", text, encoding)) == EXPECTED


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("F1,A,1,2e-5,3", "line 2: 5 cells"),
        ("F1,A,1", "line 2: 3 cells"),
        ("F1,A,1.2.3,", "line 2: mean: '1.2.3' is not a number"),
        ('F1,A,"1,234",1', "could mark decimals or thousands"),
        ("F1,A,1,1\nf1,a,2,1", "line 3: .*twice, first on line 2"),
        ("F1,,1,1", "missing"),
        ("", "no numbers"),
    ],
)
def test_a_table_that_could_be_misread_is_refused(write, rows, message):
    with pytest.raises(InputError, match=message):
        read_entries(write("t.csv", f"problem,algorithm,mean,std\n{rows}\n"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("problem,algorithm,maen,std\nF1,A,1,1", "did you mean 'mean'"),
        ("a,b\n1,2", "found no header"),
        ("PK\x03\x04", "workbook"),
    ],
)
def test_a_wrong_header_is_named(write, text, message):
    with pytest.raises(InputError, match=message):
        read_entries(write("t.csv", text))


def test_a_guessed_encoding_is_named_and_spellings_of_a_table_number_agree(write, caplog):
    text = (
        "table,problem,algorithm,mean\n1.0,F1,算法,1\n１,F2,算法,1\n,F3,算法,1\nTable 1,F4,算法,1"
    )
    entries = read_entries(write("t.csv", text, "gbk"))
    assert {(entry.table, entry.algorithm) for entry in entries} == {("1", "算法")}
    assert "is read as GBK" in caplog.text


@pytest.mark.parametrize("path", sorted(DATA.glob("*.csv")), ids=lambda path: path.stem)
def test_every_line_of_a_bundled_table_is_read(path):
    figures = [entry for entry in read_entries(path) if entry.statistic != "objectives"]
    assert len(figures) == len(path.read_text().splitlines()) - 1


@given(st.floats(-1e30, 1e30), st.sampled_from([",.", ";,", "\t.", "\t,"]), st.integers(4, 9))
def test_a_printed_number_stands_for_an_interval_that_holds_it(write, value, marks, digits):
    row = ["F1", "A", f"{value:.{digits}e}".replace(".", marks[1])]
    text = "\n".join(map(marks[0].join, (["problem", "algorithm", "mean"], row)))
    low, high = read_entries(write("t.csv", text))[0].interval()
    assert low <= value <= high
    assert high - low <= abs(value) * 1.01 * 10**-digits or abs(value) < 1e-300


@given(st.text('01.,;e-×^()±" \n/F', max_size=30))
def test_any_text_gives_numbers_or_an_input_error(write, text):
    with contextlib.suppress(InputError):
        assert figures(write("t.csv", f"problem,algorithm,mean\nF1,A,{text}"))
