"""Text that was pasted from a PDF, and so has lost its columns."""

import pandas as pd
import pytest

from evobench import InputError
from tests.published.support import USUAL, figures, pairs, remarks

ROWS = "F1 1.5E-03 2.0E-04 4.5 0.25\nF2 −7.5 0.5 120 11"
HEADER = "F GWO PSO\nAve Std Ave Std\n"
PROSE = (
    "The results of 30 runs are in the table, and Table 2\nshows that GWO is best on 1 of the 2.\n"
)
SAME = {
    "two header rows": f"{PROSE}Table 3\nResults on two functions.\n{HEADER}{ROWS}\n{PROSE}",
    "a line for each heading": f"Func.\nGWO\nMean\nStd\nPSO\nMean\nStd\n{ROWS}",
    "marks": "F\nGWO\nMean (Std Dev)\nPSO\nMean (Std Dev)\nF1 1.5e-3 (2e-4) − 4.5 (0.25) +\n"
    "F2 -7.5 (0.5) − 120 (11)≈\n+ 0 1\n− 2 0\n+/−/≈ 0/2/0 1/0/1",
    "spaced powers and signs": f"{HEADER}F1 1.5 × 10−3 2.0E − 04 4.5 0.25\n"
    "F2 − 7.5 0.5 1.2 × 102 11",
    "plus-minus": "Function GWO PSO\nF1 1.5e-3 ± 2e-4 4.5 ± 0.25\nF2 -7.5 ± 0.5 120 ± 11",
    "the label first": "F Index GWO PSO\nF1 Mean 1.5e-3 4.5\nStd 2e-4 0.25\nF2 Mean -7.5 120\n"
    "Std 0.5 11",
    "the label between": "F GWO PSO\nMean 1.5e-3 4.5\nF1\nStd 2e-4 0.25\nMean -7.5 120\nF2\n"
    "Std 0.5 11",
    "the label above": "F GWO PSO\nF1\nMean 1.5e-3 4.5\nStd. 2e-4 0.25\nF2\nMean -7.5 120\n"
    "Std. 0.5 11\n"
    "Ave\nRank\n1.0 2.0",
    "the std below": "F GWO PSO\nF1 1.5e-3 4.5\n(2e-4) (0.25)\nF2 -7.5 120\n(0.5) (11)",
    "algorithms as rows": "Function Algorithm Mean Std\nF1 GWO 1.5e-3 2e-4\nPSO 4.5 0.25\n"
    "F2 GWO -7.5 0.5\nPSO 120 11",
    "transposed": "Algorithm F1 F2\nGWO 1.5e-3 (2e-4) -7.5 (0.5)\nPSO 4.5 (0.25) 120 (11)",
    "halves side by side": "F GWO PSO F GWO PSO\n"
    "F1 1.5e-3 (2e-4) 4.5 (0.25) F2 -7.5 (0.5) 120 (11)",
    "halves side by side, with statistics as rows": "F GWO PSO F GWO PSO\n"
    "F1 Mean 1.5e-3 4.5 F2 Mean -7.5 120\nStd 2e-4 0.25 Std 0.5 11",
    "a line for each cell": (HEADER + ROWS).replace(" ", "\n"),
    "a line for each cell, with statistics as rows": "F GWO PSO F1 Mean 1.5e-3 4.5 Std 2e-4 0.25 "
    "F2 Mean -7.5 120 Std 0.5 11".replace(" ", "\n"),
    "generations and a test": "TABLE II\nRESULTS OF BOTH\nFunction Number of GWO PSO GWO−PSO\n"
    "Generations Mean Best Std Dev Mean Best Std Dev t-test\n"
    "F1 1500 1.5e-3 2e-4 4.5 0.25 4.06†\nF2 2000 −7.5 0.5 120 11 −0.52",
    "generations and a test, heading by heading": "Function Number of\nGenerations\nGWO\n"
    "Mean Best Std Dev\nPSO\nMean Best Std Dev\nGWO−PSO\nt-test\n"
    "F1 1500 1.5e-3 2e-4 4.5 0.25 4.06†\nF2 2000 −7.5 0.5 120 11 −0.52",
    "over a page": f"Table 1: Results\n{HEADER}{ROWS[:27]}\n12\nJournal of Tests 12 (2020) 1-20\n"
    f"Table 1 (continued)\n{HEADER}{ROWS[28:]}",
    "a minus that the font does not name": HEADER
    + ROWS.replace("-", "(cid:4)").replace("−", "(cid:4)"),
    "fixed widths": "      --- GWO ----   --- PSO ---\nF       mean    std   mean   std\n"
    "--  --------  -----  -----  ----\n"
    "F1    1.5e-3   2e-4    4.5  0.25\nF2      -7.5    0.5    120    11",
    "copied from a browser": "Table 2. Results\nF\tGWO\tPSO\nF1\tMean\t1.5e-3\t4.5\n"
    "Std\t2e-4\t0.25\nF2\tMean\t-7.5\t120\nStd\t0.5\t11",
    "decimal commas": HEADER + ROWS.replace(".", ","),
}


@pytest.mark.parametrize("layout", SAME)
def test_one_table_as_it_is_pasted(write, layout):
    assert figures(write("t.txt", SAME[layout])) == USUAL


def test_a_restored_sign_is_said(write):
    assert "read as a minus" in remarks(write("t.txt", SAME["a minus that the font does not name"]))


def test_gaps_numbered_labels_and_dimensions(write):
    text = "No. Dim DE PSO\n1 30 1.5 -\n2 10 N/A 2.5\n3 30 3.5 4.5"
    assert figures(write("t.txt", text)) == {
        ("1", "DE", "mean", 30): 1.5,
        ("2", "PSO", "mean", 10): 2.5,
        ("3", "DE", "mean", 30): 3.5,
        ("3", "PSO", "mean", 30): 4.5,
    }
    text = "Function Mean Std\nSchwefel 2.22 1.5 0.5\nBent Cigar 2.5 1.0"
    expected = pairs({"Schwefel 2.22": (1.5, 0.5), "Bent Cigar": (2.5, 1)}, [""])
    assert figures(write("t.txt", text)) == expected


def test_columns_of_fixed_width_may_have_gaps(write):
    text = (
        "Function   Plain DE   Hybrid PSO\nF1              1.5\n"
        "F2                           2.5\nF3              1.0          2.0"
    )
    rows = {"F1": (1.5, None), "F2": (None, 2.5), "F3": (1, 2)}
    assert figures(write("t.txt", text)) == pairs(rows, ("Plain DE", "Hybrid PSO"), ["mean"])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"{HEADER}{ROWS}\nF3 1.5 2.5 3.5", "line 5: 3 numbers, where the other rows have 4"),
        ("F GWO\nF1 1.5E(cid:4)03", "does not name.*minus"),
        (f"{HEADER}F1 1.5E03 2.5 3.5 4.5\nF2 1.5 2.5 3.5 4.5", "lost its sign"),
        (f"{HEADER}F1 1.5E 03 2.5 3.5 4.5\nF2 1.5 2.5 3.5 4.5", "lost its sign"),
        (f"{HEADER}F1 1.5 2.5 fail 4.5\nF2 1.5 2.5 3.5 4.5", "'fail' stands among"),
        ("F A B F C D\nF1 1.5 2.5 F1 3.5 4.5\nF2 1.5 2.5", "two tables share its lines"),
        ("F A B\nF1 1.5 + 2.5\nF2 1.5 − 2.5\nF3 1.5 2.5\nF4 1.5 2.5", "a minus sign or a mark"),
        ("F A B\nF1 −1.5 2.5\nF2 1.5 − 2.5", "a minus sign or a mark"),
        ("Only prose, and no numbers.", "found no table"),
    ],
)
def test_what_does_not_add_up_is_refused(write, text, message):
    with pytest.raises(InputError, match=message):
        figures(write("t.txt", text))


def test_names_of_several_words_need_the_option(write):
    path = write("t.txt", f"F Grey Wolf PSO\nAve Std Ave Std\n{ROWS}")
    with pytest.raises(InputError, match="--algorithms"):
        figures(path)
    assert figures(path, algorithms=("GWO", "PSO")) == USUAL


@pytest.mark.parametrize(
    "shaped",
    [
        lambda frame: frame,
        lambda frame: frame.reset_index(),
        lambda frame: frame.unstack(),
        lambda frame: frame.unstack().swaplevel(axis=1).sort_index(axis=1),
    ],
    ids=["two levels down", "a plain index", "statistics over algorithms", "the other way"],
)
def test_what_pandas_prints(write, shaped):
    frame = pd.Series(USUAL).unstack().rename_axis(["function", "algorithm"])
    assert figures(write("t.txt", shaped(frame).to_string())) == USUAL
