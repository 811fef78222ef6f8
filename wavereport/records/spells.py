"""Spells above and below a threshold (Lopatoukhin et al. 2000, chapter 6). A gap neither makes nor ends one."""

from dataclasses import dataclass

import numpy as np

from ..stats.laws import Array
from ..stats.tally import highest_of_runs
from .series import TimeHistory


@dataclass(frozen=True)
class Spells:
    """In time order. A spell `began` or `ended` where the crossing was observed; otherwise a gap cuts it short."""

    first: Array  # indexes of its records
    last: Array
    extreme: Array  # the highest record of a storm, or the lowest of a window
    above: Array
    start: Array  # hours
    end: Array
    began: Array
    ended: Array

    @property
    def durations(self) -> Array:
        return self.end - self.start

    @property
    def whole(self) -> Array:
        return self.began & self.ended


def spells(history: TimeHistory, threshold: float, values: Array | None = None) -> Spells:
    """Crossings are placed between records by linear interpolation."""
    history.require_kept(threshold)
    values = history.values if values is None else values
    above, joined = values > threshold, history.observed > 0
    first = np.flatnonzero(np.r_[True, (above[1:] != above[:-1]) | ~joined])
    last = np.r_[first[1:], len(values)] - 1
    began = np.r_[False, joined][first]
    start = history.hours[first].copy()
    before = first[began] - 1
    start[began] -= history.intervals[before] * (values[before + 1] - threshold) / (values[before + 1] - values[before])
    ended = np.r_[began[1:], False]
    end = np.where(ended, np.r_[start[1:], 0], history.hours[last])
    extreme = highest_of_runs(np.where(above, values, -values), first)
    return Spells(first, last, extreme, above[first], start, end, began, ended)


def apex_shares(history: TimeHistory, found: Spells) -> Array:
    """How far through each spell its extreme falls: the asymmetry of eq. I.7, one half for a symmetric spell."""
    return (history.hours[found.extreme] - found.start) / np.maximum(found.durations, 1e-9)


def waits(history: TimeHistory, found: Spells, length: float, starts: Array) -> tuple[Array, Array, Array]:
    """For start times in hours: which can be judged, the wait for a window of `length`, and whether it was seen to end.

    A start counts only if the next `length` hours were observed, whatever they held, so gaps bias nothing.
    """
    breaks = np.flatnonzero(history.observed == 0)
    opens, closes = history.hours[np.r_[0, breaks + 1]], history.hours[np.r_[breaks, -1]]
    calm = ~found.above
    return waits_between((opens, closes), (found.start[calm], found.end[calm]), length, starts)


def waits_between(
    observed: tuple[Array, Array], calms: tuple[Array, Array], length: float, starts: Array
) -> tuple[Array, Array, Array]:
    """As `waits`, from the starts and ends of the observed stretches and of the calms within them."""
    opens, closes = observed
    horizon = closes[np.searchsorted(opens, starts, side="right") - 1] - length
    usable = calms[1] - calms[0] >= length
    earliest, latest = np.r_[calms[0][usable], np.inf], np.r_[calms[1][usable] - length, np.inf]
    begins = np.maximum(earliest[np.searchsorted(latest, starts)], starts)
    return starts <= horizon, np.minimum(begins, horizon) - starts, begins <= horizon
