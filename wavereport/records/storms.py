"""Independent storms. Values above a threshold are one storm until two in succession are too far apart."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ..core.variables import VARIABLES
from ..stats.laws import Array
from ..stats.tally import highest_of_runs
from .memo import kept_with_record
from .series import BelowFloor, Series, TimeHistory

DEFAULT_SEPARATION = 48.0
_SORTED_AHEAD = 64  # times as many values as are needed yet, which is nearly always enough
_NEAR = np.timedelta64(3, "h")


@dataclass(frozen=True)
class Storms:
    """Storm peaks in `years` of observed time, with what is known of each."""

    values: Array
    years: float
    times: Array | None = None
    directions: Array | None = None
    labels: Array | None = None

    def __len__(self) -> int:
        return len(self.values)

    def where(self, keep: Array) -> "Storms":
        times, directions, labels = (
            None if each is None else each[keep] for each in (self.times, self.directions, self.labels)
        )
        return Storms(self.values[keep], self.years, times, directions, labels)


def nearby(series: Series, variable: str, history: TimeHistory) -> Array:
    """The variable at each time of `history`, or failing that its nearest value within three hours."""
    return _nearest(series.history(variable), history.times)


def _nearest(known: TimeHistory, times: Array) -> Array:
    """Of two records that are equally near, the later."""
    if not len(known.times):
        return np.full(len(times), np.nan)
    after = np.minimum(np.searchsorted(known.times, times), len(known.times) - 1)
    before = np.maximum(after - 1, 0)
    nearest = np.where(times - known.times[before] < known.times[after] - times, before, after)
    return np.where(np.abs(known.times[nearest] - times) <= _NEAR, known.values[nearest], np.nan)


def _starts_storm(hours: Array, separation: float) -> Array:
    """For the times of the values above a threshold: which of them is the first of a storm."""
    starts = np.ones(len(hours), bool)
    starts[1:] = np.rint(3600 * (hours[1:] - hours[:-1])) > round(3600 * separation)
    return starts


def storm_bounds(history: TimeHistory, threshold: float, separation: float) -> tuple[Array, Array, Array]:
    """Indexes of each storm's first, largest and last value above the threshold."""
    history.require_kept(threshold)
    above = np.flatnonzero(history.values > threshold)
    if not above.size:
        return above, above, above
    first = np.flatnonzero(_starts_storm(history.hours[above], separation))
    return above[first], above[highest_of_runs(history.values[above], first)], above[np.r_[first[1:], len(above)] - 1]


@kept_with_record
def largest_storms(history: TimeHistory, count: int, separation: float = DEFAULT_SEPARATION) -> Array:
    """Indexes of the peaks of the largest storms, largest first."""
    threshold = StormsByThreshold.of(history, separation).threshold_for(max(3 * count, round(3 * history.years)))
    peaks = storm_bounds(history, threshold, separation)[1]
    if not peaks.size:
        return np.array([history.values.argmax()])
    return peaks[np.argsort(-history.values[peaks], kind="stable")][:count]


def ranked_storms(hours: Array, values: Array, count: int, separation: float) -> Array:
    """The peaks of the `count` largest storms, at the highest threshold that has so many; NaN where none has."""
    order = np.zeros(0, int)
    for size in np.unique(np.geomspace(count, max(len(values) // 2, count), 30).astype(int)):
        if size > len(order):
            order = _highest_first(values, _SORTED_AHEAD * size)
        above = np.sort(order[:size])
        starts = np.flatnonzero(_starts_storm(hours[above], separation))
        if len(starts) >= count:
            return np.sort(np.maximum.reduceat(values[above], starts))[::-1][:count]
    return np.full(count, np.nan)


def _highest_first(values: Array, count: int) -> Array:
    """Indexes of at least so many of the highest values, or of all. Equal ones stay in their order."""
    top = np.flatnonzero(values >= (np.partition(values, -count)[-count] if count < len(values) else -np.inf))
    return top[np.argsort(-values[top], kind="stable")]


@dataclass(frozen=True)
class StormsByThreshold:
    """How many storms there are at every threshold.

    A record starts a storm at every threshold from the largest value in the `separation` before it up to its own.
    """

    floors: Array
    tops: Array
    levels: Array
    kept_from: float = -np.inf  # the floor of a thinned record, under which nothing is counted

    @staticmethod
    @kept_with_record
    def of(history: TimeHistory, separation: float) -> "StormsByThreshold":
        window = pd.Timedelta(seconds=round(separation * 3600))
        before = pd.Series(history.values, history.times, copy=False).rolling(window, closed="left").max().to_numpy()
        rising = ~(before >= history.values) & (history.values >= history.floor)
        floors = np.fmax(before[rising], -np.inf)  # NaN where there is no record in the window
        return StormsByThreshold(np.sort(floors), np.sort(history.values[rising]), history.levels, history.floor)

    @classmethod
    def of_list(cls, peaks: Array, complete_above: float | None) -> "StormsByThreshold":
        levels = np.unique(peaks if complete_above is None else np.r_[complete_above, peaks[peaks > complete_above]])
        return cls(np.full(len(peaks), -np.inf), np.sort(peaks), levels)

    @cached_property
    def counts(self) -> Array:
        return np.searchsorted(self.floors, self.levels, "right") - np.searchsorted(self.tops, self.levels, "right")

    def threshold_for(self, count: float) -> float:
        """The highest threshold that gives so many storms, or failing that the one that gives most."""
        if np.isfinite(self.kept_from) and count > self.counts.max(initial=0):
            raise BelowFloor
        enough = self.counts >= min(count, self.counts.max())
        return float(self.levels[np.flatnonzero(enough)[-1]])


@dataclass(frozen=True)
class StormRecord:
    """A series or a list of peaks, as a supply of storms above any threshold."""

    above: Callable[[float], Storms]
    by_threshold: StormsByThreshold
    years: float
    history: TimeHistory | None = None

    @cached_property
    def resolution(self) -> float:
        """The step to which the high values of a series are rounded; 0 where it is too fine to matter."""
        if self.history is None:
            return 0.0
        count = max(len(self.history.values) // 50, 100)
        if len(high := self.history.highest(count)) < count:
            self.history.require_kept(self.history.values.min())
        distinct = np.unique(high.round(6))
        step = float(np.diff(distinct).min()) if 2 < len(distinct) < len(high) / 3 else 0.0
        finest = 0.0015 if self.history.is_level else 0.015  # surges spread over a tenth of the range of storm seas
        return round(step, 6) if step > max(0.004 * (high[0] - self.history.origin), finest) else 0.0

    def unrounded(self, threshold: float) -> float:
        """The true level that the values above a threshold stand for: half a step under the least of them."""
        levels = self.by_threshold.levels
        above = levels[levels > threshold]
        if not self.resolution or not above.size or above[0] - threshold > 1.001 * self.resolution:
            return threshold
        return round(float(above[0]) - self.resolution / 2, 9)

    @classmethod
    def of_series(cls, series: Series, variable: str, separation: float) -> "StormRecord":
        history = series.history(variable)
        bearing = VARIABLES[variable].direction
        directions = series.history(bearing) if series.has(bearing) else None
        labels = series.beside(history, "label") if "label" in series.frame else None

        def above(threshold: float) -> Storms:
            peaks = storm_bounds(history, threshold, separation)[1]
            return Storms(
                history.values[peaks],
                history.years,
                history.times[peaks],
                None if directions is None else _nearest(directions, history.times[peaks]),
                None if labels is None else labels[peaks],
            )

        return cls(above, StormsByThreshold.of(history, separation), history.years, history)

    @classmethod
    def of_list(cls, storms: Storms, complete_above: float | None) -> "StormRecord":
        by_threshold = StormsByThreshold.of_list(storms.values, complete_above)
        return cls(lambda threshold: storms.where(storms.values > threshold), by_threshold, storms.years)
