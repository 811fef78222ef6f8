import numpy as np
import pytest

from wavereport.stats.tally import distinct, distinct_and_places, highest_of_runs


@pytest.mark.parametrize("size", [0, 50, 20_000])
@pytest.mark.parametrize("digits", [1, 12])
def test_distinct_values_are_those_of_a_sort(size, digits):
    values = np.random.default_rng(0).normal(size=size).round(digits)
    values[7::400] = np.nan
    levels, places = np.unique(values, return_inverse=True)
    np.testing.assert_array_equal(distinct(values), levels)
    for ours, theirs in zip(distinct_and_places(values), (levels, places), strict=True):
        np.testing.assert_array_equal(ours, theirs)


def test_the_highest_of_a_run_is_the_first_of_equals():
    values = np.array([1.0, 3, 3, 2, 5, 4, 5, 0])
    assert highest_of_runs(values, np.array([0, 3, 4, 7])).tolist() == [1, 3, 4, 7]
