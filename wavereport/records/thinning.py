"""A record that keeps its storms exactly and only the mean of its calmer seas, so that it compresses well.

Values from a floor up stay as they are, with the two records on either side, each month's largest, and whatever
borders a gap. The others are replaced by their monthly mean. Any question that those could answer differently raises
`BelowFloor`, so a result is either that of the whole record or is not given.
"""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

import numpy as np

from ..stats.laws import Array, Values
from .series import BelowFloor, TimeHistory
from .storms import StormsByThreshold

_REACH = 2  # records on either side of a high one, which the test for spikes reads
_HIGH_SHARE = 0.9  # the tests of a record read its 95th percentile, and each month's 99th


@dataclass(frozen=True)
class ThinnedHistory(TimeHistory):
    floors: Array = field(default_factory=lambda: np.zeros(12))  # by calendar month

    @classmethod
    def of(cls, history: TimeHistory, floors: Array) -> "ThinnedHistory":
        return cls(history.times, history.values, history.rows, history.max_gap, history.ice, floors=floors)

    @cached_property
    def floor(self) -> float:
        return float(self.floors.max())

    @cached_property
    def kept_values(self) -> Array:
        kept = np.sort(self.values[self.values >= self.floor])
        if len(np.unique(kept[:: max(len(kept) // 100, 1)])) < 3:  # too few to show that the record varies
            raise BelowFloor
        return kept

    def quantile(self, shares: Values, where: Values = None) -> Array:
        found = super().quantile(shares, where)
        if np.min(found) < self.floor:
            months = self.months if where is None else self.months[where]
            if np.min(found) < self.floors[months].max():
                raise BelowFloor
        return found

    def is_in_upper_half(self, values: Array) -> Array:
        is_kept = values >= self.floor
        return is_kept & (values >= super().quantile(0.5)) if is_kept.any() else is_kept


def storm_floor(sample: TimeHistory, separation: float, storms_a_year: float) -> float:
    """A level with so many storms above it in a sample of the record; 0 where none has."""
    by_threshold, wanted = StormsByThreshold.of(sample, separation), storms_a_year * sample.years
    return by_threshold.threshold_for(wanted) if by_threshold.counts.max() >= wanted else 0.0


def monthly_floors(sample: TimeHistory, floor: float) -> Array:
    """No higher than `floor`, and lower in the calm months. A month that the sample lacks is kept whole."""
    floor = min(floor, float(sample.quantile(_HIGH_SHARE - 0.05)))
    return np.array([min(floor, sample.quantile(_HIGH_SHARE, rows)) if rows.size else 0 for rows in sample.month_rows])


def thinned(values: Array, times: Array, weights: Array, floors: Array, valid: tuple[float, float]) -> Array:
    """`values` has a row for each time and a column for each cell, and `floors` a row for each calendar month.

    `weights` are the hours that the rows stand for, and 0 for any that is not in the midst of evenly spaced records.
    Values between the two `valid` bounds pass quality control.
    """
    months = times.astype("datetime64[M]")
    bounds = np.flatnonzero(np.r_[True, months[1:] != months[:-1], True])
    result = values.copy()
    for start, stop in pairwise(bounds):
        month, hours = values[start:stop], weights[start:stop]
        floor = floors[months[start].astype(np.int64) % 12]
        is_valid = (month > valid[0]) & (month <= valid[1])
        is_low = is_valid & (month < floor) & (hours > 0)[:, None]
        dropped = _inner(is_low) & (month < np.where(is_valid, month, -np.inf).max(axis=0))
        with np.errstate(invalid="ignore"):
            means = hours @ np.where(dropped, month, 0) / (hours @ dropped)
        # Rounding must not lift the mean of values under the floor onto it.
        np.copyto(result[start:stop], np.minimum(means, np.where(dropped, month, 0).max(axis=0)), where=dropped)
    return result


def _inner(marks: Array) -> Array:
    """The marks with _REACH more on either side, down each column."""
    inner = marks.copy()
    inner[:_REACH] = inner[-_REACH:] = False
    for shift in range(1, _REACH + 1):
        inner[shift:] &= marks[:-shift]
        inner[:-shift] &= marks[shift:]
    return inner
