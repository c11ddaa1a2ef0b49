"""The compiled CMA-ES against the runs of pycma that other_cma.py made.

Their bound handling differs, so their runs are not alike in every way: see docs/algorithms.md.
"""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.stats import mannwhitneyu

from tests.reproduction.other_cma import outcomes
from tests.support import library

pytestmark = pytest.mark.reproduction

OTHERS = pd.read_csv(Path(__file__).with_name("other_cma.csv")).groupby(["algorithm", "problem"])


@pytest.mark.parametrize("function", ["F1", "F3", "F4"])
@pytest.mark.parametrize("regime", ["ipop", "bipop"])
def test_it_solves_a_smooth_function_within_a_fifth_of_pycmas_evaluations(regime, function):
    library("minionpy")
    error, spent = np.median(outcomes(f"{regime}-cma-es", function, 100), axis=0)
    theirs = OTHERS.get_group((f"pycma_{regime}", function))
    assert error == theirs.error.median() == 0
    assert spent == pytest.approx(theirs.evaluations.median(), rel=0.2)


@pytest.mark.parametrize("function", ["F5", "F7", "F10"])
def test_on_a_multimodal_function_bipop_cannot_be_told_from_pycmas_or_minionpys(function):
    library("minionpy")
    errors = outcomes("bipop-cma-es", function, 100)[:, 0]
    for other in ("pycma_bipop", "minionpy_bipop"):
        assert mannwhitneyu(errors, OTHERS.get_group((other, function)).error).pvalue > 0.01
