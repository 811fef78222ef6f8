import numpy as np
import pytest
import scipy.optimize
from scipy.stats import norm
from threadpoolctl import threadpool_limits

from wavereport.stats.period_mixture import _Cells, _loss, fit_periods


def sea_and_swell(count, seed=0):
    """Six tenths are of a wind sea of constant steepness, and the others of a swell of 13 s."""
    rng = np.random.default_rng(seed)
    heights = 0.3 + 2 * rng.weibull(1.5, count)
    periods = np.where(rng.random(count) < 0.6, 4 * np.sqrt(heights), 13) * rng.lognormal(0, 0.1, count)
    return heights, periods, np.ones(count)


HEIGHTS, SCORES = np.meshgrid([1.0, 3.0, 5.0], [-3.0, -1.0, 1.0, 3.0])


def test_the_fit_finds_the_true_quantiles():
    logs = np.log(fit_periods(*sea_and_swell(100_000)).period(HEIGHTS, SCORES))
    below = 0.6 * norm.cdf(logs, np.log(4 * np.sqrt(HEIGHTS)), 0.1) + 0.4 * norm.cdf(logs, np.log(13), 0.1)
    assert norm.ppf(below) == pytest.approx(SCORES, abs=0.3)


@pytest.mark.parametrize("seed", range(4))
def test_another_machines_rounding_moves_no_period(seed):
    heights, periods, counts = sea_and_swell(3000, seed)
    here, there = (fit_periods(heights, periods * factor, counts) for factor in (1, 1 + 1e-13))
    assert there.period(HEIGHTS, SCORES) == pytest.approx(here.period(HEIGHTS, SCORES), rel=1e-6)


def test_the_gradient_is_that_of_the_loss():
    heights, periods, counts = sea_and_swell(3000)
    fixed = _Cells.of(heights, periods, counts), heights.max()
    for numbers in (
        [2.3, 0.4, 0.5, 0.1, 0.2, -1],
        [2.3, 0.4, 0.5, 0.1, 0.2, -1, 2.6, 0.1, 0.3, 0.1, 0.1, -2, 0.5, 0.2, -1],
    ):
        differences = scipy.optimize.approx_fprime(numbers, lambda at: _loss(at, *fixed)[0])
        assert _loss(np.array(numbers), *fixed)[1] == pytest.approx(differences, abs=1e-5)


def test_the_fit_is_the_same_for_any_number_of_threads():
    def fitted(threads):
        with threadpool_limits(threads, "blas"):
            return fit_periods(*sea_and_swell(3000))

    assert fitted(1) == fitted(2)
