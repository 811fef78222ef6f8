"""How long a sea state is remembered."""

import numpy as np

from ..stats.laws import Array
from .memo import kept_with_record
from .series import TimeHistory


def autocorrelation(history: TimeHistory, values: Array, lags: Array) -> Array:
    """Between records that are `lags` hours apart on the clock, to within half a step. No pair is made up in a gap."""
    found = []
    stride = max(len(values) // 100_000, 1)
    first = np.arange(0, len(values), stride)
    hours = history.hours[first]
    for lag in lags:
        second = _first_from(history.hours, hours + lag - history.step / 2, first + round(lag / history.step))
        paired = np.abs(history.hours[second] - hours - lag) <= history.step / 2
        weights = history.weights[first[paired]]
        if np.count_nonzero(weights) < 10:
            found.append(np.nan)
            continue
        covariance = np.cov(values[first[paired]], values[second[paired]], aweights=weights)
        found.append(covariance[0, 1] / np.sqrt(covariance[0, 0] * covariance[1, 1]))
    return np.array(found)


def _first_from(hours: Array, wanted: Array, guesses: Array) -> Array:
    """The index of the first of `hours` from each that is wanted, or the last. Only wrong guesses need a search."""
    found = np.minimum(guesses, len(hours) - 1)
    is_wrong = (hours[found] < wanted) | (hours[found - 1] >= wanted)
    found[is_wrong] = np.minimum(np.searchsorted(hours, wanted[is_wrong]), len(hours) - 1)
    return found


@kept_with_record
def correlation_range(history: TimeHistory, negligible: float = 0.2) -> float:
    """Hours until the deseasonalised logarithms are uncorrelated (Lopatoukhin et al. 2000, eq. 2.15)."""
    logs = history.logs
    means = np.bincount(history.months, logs * history.weights, 12) / np.maximum(history.open_hours, 1e-9)
    logs -= means[history.months]
    lags = history.step * np.unique(np.geomspace(1, max(480 / history.step, 2), 24).round())
    found = np.r_[1.0, autocorrelation(history, logs, lags)]
    lags, found = np.r_[0.0, lags][np.isfinite(found)], found[np.isfinite(found)]
    return float(np.interp(-negligible, -np.minimum.accumulate(found), lags))
