import numpy as np
import pytest
from scipy import stats

from wavereport.stats.trends import kendall_tau, rank_trend


@pytest.mark.parametrize("count", [3, 8, 33, 34, 70])
@pytest.mark.parametrize(("slope", "digits"), [(0, 9), (0.02, 0), (-0.05, 1), (0.05, 9), (30, 9)])
def test_sens_slope_and_the_mann_kendall_test_equal_scipys(count, slope, digits):
    rng = np.random.default_rng(count)
    years = 1950.0 + np.sort(rng.permutation(2 * count)[:count])
    values = (slope * years + rng.normal(size=count)).round(digits)
    for level in (0.3, 0.9, 0.99):
        ours, line = rank_trend(years, values, level), stats.theilslopes(values, years, level, "joint")
        assert (ours.slope, ours.intercept, ours.lower, ours.upper) == pytest.approx(tuple(line), rel=1e-12)
    assert ours.p_value == pytest.approx(stats.kendalltau(years, values).pvalue, rel=1e-10, abs=0)


def test_values_that_never_change_have_no_trend():
    found = rank_trend(np.arange(12.0), np.ones(12), 0.9)
    assert (found.slope, found.lower, found.upper, found.p_value) == (0, 0, 0, 1)


def test_kendalls_tau_with_ties_equals_scipys():
    x, noise = np.random.default_rng(0).normal(size=(2, 300)).round(1)
    assert kendall_tau(x, x + noise) == pytest.approx(stats.kendalltau(x, x + noise).statistic, rel=1e-12)
