"""The mean of a record with its limits, and the few other figures that an atlas maps."""

from dataclasses import dataclass

import numpy as np
import scipy

from ...records.blocks import blocks
from ...records.series import TimeHistory
from ...stats.laws import Array

_FEWEST_YEARS = 3


@dataclass(frozen=True)
class Means:
    mean: float
    limits: list[tuple[float, float]]  # at each confidence level; none for a short record
    monthly: Array
    p99: float
    maximum: float


def means(history: TimeHistory, levels: list[float]) -> Means:
    """Over the observed time. The limits are Student's, from each year's departure from the usual for its months."""
    weighted = history.weights * history.values
    hours = history.open_hours.sum()
    mean = float(weighted.sum() / hours)
    monthly = np.bincount(history.months, weighted, 12) / history.open_hours
    starts = np.unique(np.searchsorted(history.times, blocks(history, 12, history.calmest_month).edges[:-1]))
    departures = np.add.reduceat(weighted - history.weights * np.nan_to_num(monthly)[history.months], starts)
    years = hours**2 / (np.add.reduceat(history.weights, starts) ** 2).sum()  # fewer, where they are unequal
    limits = []
    if years > _FEWEST_YEARS - 0.5:
        error = np.sqrt((departures**2).sum() * years / (years - 1)) / hours
        reaches = error * scipy.special.stdtrit(years - 1, (1 + np.array(levels)) / 2)
        limits = [(mean - reach, mean + reach) for reach in reaches]
    return Means(mean, limits, monthly, float(history.quantile(0.99)), float(history.values.max()))
