from tests.published.support import USUAL, figures, reading

CONVERTED = r"""# A paper

We compare the algorithms on 2 functions, with $|x| < 100$.

Table 4
Mean and std of 25 runs.

| Function | GWO |  | PSO |  |
| :-- | :-- | :-- | :-- | :-- |
|  | Mean | Std | Mean | Std |
| $F_{1}$ | $\mathbf{1 . 5 0 E - 0 3}$ | $2.0 \mathrm{E}-04$ | <b>4.5</b> | *0.25* |
| F2 | &minus;7.5 | `0.5` | 1.2 × 10<sup>2</sup> | $11(+)$ |
"""

BOXED = """
+----+---------------+------------+
| F  | GWO           | PSO        |
+====+===============+============+
| F1 | 1.5e-3 (2e-4) | 4.5 (0.25) |
+----+---------------+------------+
| F2 | -7.5<br>(0.5) | 120 (11)   |
+----+---------------+------------+
"""


def test_a_paper_that_was_converted_to_markdown(write):
    path = write("t.md", CONVERTED)
    assert figures(path) == USUAL
    assert reading(path).tables[0].runs == 25


def test_a_box_drawn_in_text(write):
    assert figures(write("t.txt", BOXED)) == USUAL
