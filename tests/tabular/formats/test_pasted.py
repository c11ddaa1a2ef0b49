"""Text that has lost its columns gets them back, or a doubt."""

import pytest

from tests.tabular.formats.support import grid, source, texts

HEADER = "F GWO PSO\nAve Std Ave Std\n"
HEADINGS = ["F|GWO|GWO|PSO|PSO", "F|Ave|Std|Ave|Std"]


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        (f"{HEADER}F1 1.5 2.5 3.5 4.5", [*HEADINGS, "F1|1.5|2.5|3.5|4.5"]),
        (
            "F\nGWO\nAve\nStd\nPSO\nAve\nStd\nF1 1.5 2.5 3.5 4.5",
            ["|GWO|GWO|PSO|PSO", "|Ave|Std|Ave|Std", "F1|1.5|2.5|3.5|4.5"],
        ),
        (
            "F A B\nF1 1.5 (1) − 2.5 (1) +\nF2 3.5 (1) − 4.5 (1)≈\n+ 0 1",
            ["F|A|B", "F1|1.5 (1) -|2.5 (1) +", "F2|3.5 (1) -|4.5 (1)≈", "+|0|1"],
        ),
        (
            "F A B\nMean 1.5 2.5\nF1\nStd 0.1 0.2\nAve\nRank\n1.0 2.0",
            ["F||A|B", "|Mean|1.5|2.5", "F1|Std|0.1|0.2", "Ave Rank||1.0|2.0"],
        ),
        (
            "Function Algorithm Mean\nSchwefel 2.22 GWO 1.5\nPSO 2.5\nF2 GWO 3.5\nPSO 4.5",
            [
                "Function|Algorithm|Mean",
                *["Schwefel 2.22|GWO|1.5", "|PSO|2.5", "F2|GWO|3.5", "|PSO|4.5"],
            ],
        ),
        (
            "Function Number of A B A−B\nGenerations Mean Best Std Dev Mean Best Std Dev t-test\n"
            "F1 1500 1.5 2.5 3.5 4.5 5.5",
            [
                "Function|Generations|A|A|B|B|A-B",
                "Function|Generations|Mean Best|Std Dev|Mean Best|Std Dev|t-test",
                "F1|1500|1.5|2.5|3.5|4.5|5.5",
            ],
        ),
        ("F A B F A B\nF1 1.5 2.5 F2 3.5 4.5", ["F|A|B", "F1|1.5|2.5", "F2|3.5|4.5"]),
        (
            "F     Plain DE   PSO\nF1         1.5\nF2               2.5\nF3         3.5   4.5",
            ["F|Plain DE|PSO", "F1|1.5|", "F2||2.5", "F3|3.5|4.5"],
        ),
        (
            "F\tPlain DE\tPSO\nF1\tMean\t1.5\t2.5\nStd\t3.5\t4.5",
            ["F||Plain DE|PSO", "F1|Mean|1.5|2.5", "|Std|3.5|4.5"],
        ),
    ],
)
def test_headings_stand_over_their_columns(write, text, lines):
    found = grid(write("t.txt", text))
    assert (texts(found), found.doubt) == (lines, None)


@pytest.mark.parametrize("separator", [" ", "     ", ","])
def test_a_soft_hyphen_is_a_minus_unless_it_is_inside_a_word(write, separator):
    text = "Func\xadtion Alpha123 Beta123\nF1234567 6.59E\xad28 \xad7.5001".replace(" ", separator)
    assert texts(grid(write("t.txt", text))) == [
        "Function|Alpha123|Beta123",
        "F1234567|6.59E-28|-7.5001",
    ]


def test_a_name_of_several_words_is_one_heading_if_the_user_gives_it(write):
    path = write("t.txt", "F Grey Wolf PSO\nF1 1.5 2.5")
    assert "--algorithms" in grid(path).doubt.options
    assert texts(grid(path, algorithms=("Grey Wolf", "PSO"))) == ["F|Grey Wolf|PSO", "F1|1.5|2.5"]


def test_a_row_that_is_too_short_is_a_doubt_at_its_line(write):
    found = grid(write("t.txt", f"{HEADER}F1 1.5 2.5 3.5 4.5\nF2 1.5 2.5 3.5 4.5\nF3 1.5 2.5 3.5"))
    assert str(found.doubt).startswith("3 numbers, where the other rows have 4")
    assert found.doubt.place.line == 5


def test_a_total_that_skips_a_column_is_given_to_none(write):
    found = grid(write("t.txt", "F A B C\nF1 1.5 2.5 3.5\nF2 1.5 2.5 3.5\nw/t/l 1/0/1 2/0/0"))
    assert texts(found)[-1] == "F2|1.5|2.5|3.5"
    assert found.remarks == ["Left out, rows whose columns cannot be told: line 4."]


def test_rows_go_on_under_a_running_head_and_the_rest_is_prose(write):
    text = (
        f"We made 30 runs of\neach algorithm.\nTable 3\nMeans of the runs.\n{HEADER}"
        "F1 1.5 2.5 3.5 4.5\nJournal of Tests and of Trials 12 (2020) 1-20\nF2 5.5 6.5 7.5 8.5\n"
        "The first is best."
    )
    found = source(write("t.txt", text))
    (table,) = found.grids
    assert texts(table) == [*HEADINGS, "F1|1.5|2.5|3.5|4.5", "F2|5.5|6.5|7.5|8.5"]
    assert (table.caption, table.place.line) == ("Table 3 Means of the runs.", 3)
    assert [p.text for p in found.prose] == [
        "We made 30 runs of each algorithm.",
        "The first is best.",
    ]


def test_a_header_of_numbers_with_no_rows_is_no_table(write):
    assert source(write("t.txt", "Function 10 30")).grids == []


def test_a_header_among_the_rows_begins_another_grid(write):
    found = source(write("t.txt", "F DE\nF1 1.5\nF2 2.5\nF GA\nF1 3.5\nF2 4.5"))
    assert [texts(own)[:2] for own in found.grids] == [["F|DE", "F1|1.5"], ["F|GA", "F1|3.5"]]
