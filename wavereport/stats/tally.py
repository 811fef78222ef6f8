"""Distinct values and runs of a long array, without sorting it."""

import numpy as np
import pandas as pd

from .laws import Array

_SAMPLED = 1000


def _repeats(values: Array) -> bool:
    """Whether a long array has few distinct values, as measurements have. Hashing is then much quicker than sorting."""
    if len(values) < 4 * _SAMPLED:
        return False
    sample = values[:: len(values) // _SAMPLED]
    return len(pd.unique(sample)) < 0.98 * len(sample)


def distinct(values: Array) -> Array:
    """Ascending."""
    return np.unique(pd.unique(values) if _repeats(values) else values)


def distinct_and_places(values: Array) -> tuple[Array, Array]:
    """The distinct values, ascending, and the place of each value among them."""
    if not _repeats(values):
        return np.unique(values, return_inverse=True)
    places, found = pd.factorize(values, size_hint=_SAMPLED, use_na_sentinel=False)
    levels, order = np.unique(found, return_inverse=True)
    return levels, order[places]


def highest_of_runs(values: Array, starts: Array) -> Array:
    """The index of the first highest value in each run. A run lasts from one of the ascending `starts` to the next."""
    tops = np.repeat(np.maximum.reduceat(values, starts), np.diff(starts, append=len(values)))
    at_top = np.flatnonzero(values == tops)
    return at_top[np.searchsorted(at_top, starts)]
