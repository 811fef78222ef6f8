"""How a record falls into sectors or seasons, and how each of its storms passes through them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy

from ..records.series import TimeHistory
from ..records.storms import StormsByThreshold, storm_bounds
from ..stats.laws import Array
from ..stats.shares import Passages
from .storm_sample import StormSample

# Between these multiples of the 1-year level, a storm comes to count as one of a rarer kind, such as a hurricane.
_OUTSTANDING = (1.4, 1.8)
_UNSEEN_STORMS = 5.0  # the courses that such storms did not take weigh as much as this many of them
_SHARES = (np.arange(8) + 0.5) / 8  # of a direction's scatter, at which it is displaced


@dataclass(frozen=True)
class Grouping:
    """A place is a bearing or a time. `places` has one for each record of a series, or each storm of a list."""

    noun: str
    names: list[str]
    sample: StormSample
    separation: float
    places: Array
    group_of: Callable[[Array], Array]  # of places; -1 where a place is not known
    scatter: float  # the standard deviation, in the unit of the places, by which a storm might have come otherwise
    exposures: Array  # the time observed in each group, relative to its fair share
    known_share: float = 1.0  # of the storms, whose place is known
    can_shelter: bool = False  # whether a group may be closed to storms that its neighbours meet

    @property
    def history(self) -> TimeHistory | None:
        return self.sample.record.history

    @property
    def values(self) -> Array:
        return self.history.values if self.history else self.sample.record.above(-np.inf).values

    @cached_property
    def index(self) -> Array:
        return self.group_of(self.places)

    @property
    def years(self) -> Array:
        """For how long each group was watched."""
        return self.sample.record.years * self.known_share * self.exposures

    @cached_property
    def largest(self) -> Array:
        """The highest sea in each group; NaN where it has none."""
        highest = np.array([self.values[self.index == at].max(initial=-np.inf) for at in range(len(self.names))])
        return np.where(np.isfinite(highest), highest, np.nan)

    def _highest(self, values: Array, index: Array) -> Array:
        highest = np.full(len(self.names) + 1, -np.inf)
        np.maximum.at(highest, index, values)
        return highest[:-1]

    def peaks(self, group: int) -> Array:
        """Descending: the nth is the highest level that n storms reach, counted from the group's records alone.

        Peaks over one low threshold would be fewer, where seas that stay high for weeks join storms together.
        """
        inside = self.index == group
        if not self.history or not inside.any():
            return np.sort(self.values[inside])[::-1]
        own = self.history.part(inside)
        storms = StormsByThreshold.of(own, self.separation)
        reaching = np.maximum.accumulate(np.r_[np.isneginf(storms.floors).sum(), storms.counts[:-1]][::-1])
        return storms.levels[::-1][np.searchsorted(reaching, np.arange(1, reaching[-1] + 1))]

    def storms_over(self, levels: Array) -> tuple[int, int]:
        """The record's storms over their group's level: counted in every group that they pass it in, and once."""
        rows = np.flatnonzero(self.values > levels.min())
        rows = rows[self.values[rows] > np.append(levels, np.inf)[self.index[rows]]]
        if not self.history:
            return len(rows), len(rows)
        history, groups = self.history, self.index[rows]

        def count(some: Array) -> int:
            return len(storm_bounds(history.part(some), -np.inf, self.separation)[1])

        return sum(count(rows[groups == group]) for group in np.unique(groups)), count(rows)

    def _storm_rows(self) -> list[tuple[int, slice]]:
        """The peak and the records of each storm over the threshold of all storms, with its rise and its fall."""
        if not self.history:
            return [(int(at), slice(at, at + 1)) for at in np.flatnonzero(self.values > self.sample.level)]
        hours, margin = self.history.hours, self.separation / 2
        first, peak, last = storm_bounds(self.history, self.sample.level, self.separation)
        starts, ends = (
            np.searchsorted(hours, hours[first] - margin),
            np.searchsorted(hours, hours[last] + margin, "right"),
        )
        return list(zip(peak, map(slice, starts, ends), strict=True))

    def passages(self, origin: float = 0.0) -> tuple[Array, Passages]:
        """The peaks of the storms whose place at the peak is known, and their passages.

        A record has so few outstanding storms that they miss some groups by chance. Each therefore also stands for
        storms like it that came somewhat earlier or later, or from somewhat to either side.
        """
        values, record = self.values, self.sample.record
        storms = [(peak, rows) for peak, rows in self._storm_rows() if self.index[peak] >= 0]
        peaks = values[[peak for peak, _ in storms]]
        yearly = max(record.by_threshold.threshold_for(record.years) - origin, 1e-9)
        outstanding = np.interp((peaks - origin) / yearly, _OUTSTANDING, (0, 1))
        displaced = outstanding * _UNSEEN_STORMS / (_UNSEEN_STORMS + outstanding.sum())
        openness = np.clip(np.nan_to_num(self.largest) / yearly, 1e-9, 1) if self.can_shelter else 1.0
        found = []
        for (peak, rows), share in zip(storms, displaced, strict=True):
            found.append((values[peak], self._highest(values[rows], self.index[rows]), 1 - share))
            for shift in self.scatter * scipy.special.ndtri(_SHARES) if share else ():
                reached = self._highest(values[rows], self.group_of(self.places[rows] + shift))
                found.append((values[peak], openness * reached, share / len(_SHARES)))
        return peaks, Passages(*map(np.array, zip(*found, strict=True)))
