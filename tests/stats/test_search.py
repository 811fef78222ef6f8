import numpy as np
import pytest

from wavereport.stats.laws import Gpd
from wavereport.stats.recurrence import EventModel, SumModel
from wavereport.stats.search import root_of_decreasing

ROOTS = np.array([0.001, 0.7, 3.0, 9.99])


@pytest.mark.parametrize(
    "function",
    [
        lambda beyond: -np.expm1(beyond),
        lambda beyond: np.minimum(-beyond, 1e-4),
        lambda beyond: np.where(beyond < 0, 1.0, -2.0),
        lambda beyond: np.log(np.maximum(1 - 50 * beyond, 0)),
    ],
    ids=["curved", "flat", "jump", "infinite"],
)
def test_each_root_is_found_as_if_it_were_alone(function):
    def roots(wanted):
        return root_of_decreasing(lambda at: function(at - wanted), np.zeros(len(wanted)), np.full(len(wanted), 10.0))

    assert roots(ROOTS) == pytest.approx(ROOTS, abs=2e-10)
    assert roots(ROOTS).tolist() == [roots(ROOTS[[at]])[0] for at in range(len(ROOTS))]


@pytest.mark.parametrize("threshold", [4.0, -3.0])
def test_populations_of_one_law_add_up_to_that_law(threshold):
    law, rates = Gpd(threshold, 0.8, np.array([[-0.3], [0.0], [0.4]])), np.array([6, 4.999, 3.5, 1, 1e-2, 1e-6])
    parts = [EventModel(law, per_year, threshold) for per_year in (2.0, 3.0)]
    assert SumModel(parts).level(rates) == pytest.approx(EventModel(law, 5.0, threshold).level(rates), rel=1e-9)
