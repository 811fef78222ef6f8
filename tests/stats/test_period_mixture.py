import numpy as np
import scipy.linalg  # noqa: F401  # so that its threads can be set
from threadpoolctl import threadpool_limits

from wavereport.stats.period_mixture import fit_periods


def test_the_fit_is_the_same_for_any_number_of_threads():
    rng = np.random.default_rng(0)
    heights = 0.3 + 2 * rng.weibull(1.5, 3000)
    periods = np.where(rng.random(3000) < 0.6, 4 * np.sqrt(heights), 13) * rng.lognormal(0, 0.1, 3000)

    def fitted(threads):
        with threadpool_limits(threads, "blas"):
            return fit_periods(heights, periods, np.ones(3000))

    assert fitted(1) == fitted(2)
