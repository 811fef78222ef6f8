"""How often tide and residual together pass a speed, counted by storms.

The residual is moved on to other tides of the same season, through a nodal cycle, and added as a vector. Ordinary days
are taken as they were observed. Each storm keeps its course and its directions, and is scaled to every peak of a law.
"""

from dataclasses import dataclass

import numpy as np
import scipy

from ...core.units import HOURS_PER_YEAR
from ...physics.tide import NODAL_YEARS
from ...records.flow import SLOT, Flow
from ...records.sea_level import same_season
from ...records.series import TimeHistory
from ...records.storms import storm_bounds
from ...stats.laws import Array
from ...stats.recurrence import Model, TabulatedModel

_MARGIN = 24.0  # hours of a storm before it passes the threshold, and after
_COURSES = 25  # of the largest storms, and as many of the others, that stand for their class
_STRONGEST_SLOTS = 100  # of a long storm, among which its highest total is sought
_ORDINARY_SLOTS = 4e6  # in all moves together, so that a short record still meets every tide
_STORM_MOVES = 6 * NODAL_YEARS
_FARTHEST = 30.0  # m/s; the tables reach beyond any credible current
_LEVELS, _PEAKS = 90, 1200


def _widening(start: float, scale: float, count: int) -> Array:
    return start + scale * np.expm1(np.linspace(0, np.log1p(_FARTHEST / scale), count))


@dataclass(frozen=True)
class Convolution:
    levels: Array
    peaks: Array  # of the residual's speed, at which a law's rates are read
    weights: Array  # a row for each peak, that turns those rates into the rates of the levels
    counts: Array  # of the levels on ordinary days, with a row for each year of the record
    exposure: Array  # the observed part of each of those years

    @classmethod
    def of(cls, flow: Flow, speeds: TimeHistory, threshold: float, separation: float, lowest: float) -> "Convolution":
        """`speeds` are the residual's, and `lowest` is the least total speed that will be asked about."""
        residual, margin = flow.residual_by_slot(), round(min(_MARGIN, separation / 2) / SLOT)
        first, top, last = storm_bounds(speeds, threshold, separation)
        starts, ends = flow.slot_of(speeds.hours[first]) - margin, flow.slot_of(speeds.hours[last]) + margin + 1
        spans = [np.arange(max(start, 0), min(end, len(residual))) for start, end in zip(starts, ends, strict=True)]
        tops = speeds.values[top]
        scale = float((tops - threshold).mean())
        levels, peaks = _widening(lowest, 2 * scale, _LEVELS), _widening(threshold, scale, _PEAKS)
        order = np.argsort(tops)
        small, large = order[:-_COURSES], order[-_COURSES:]
        split = int(np.searchsorted(peaks, tops[large[0]])) if len(small) else 0
        small = small[:: len(small) // _COURSES + 1]
        weights = np.zeros((_PEAKS, _LEVELS))
        for members, least, most in ((small, 0, split), (large, split, _PEAKS - 1)):
            for at in members:
                needed = _least_peaks(flow, spans[at], residual[spans[at]], levels)
                weights += _weights(needed, peaks, least, most) / len(members)
        return cls(levels, peaks, weights, *_ordinary_counts(flow, residual, np.concatenate(spans), levels, separation))

    def model(self, storms: Model) -> TabulatedModel:
        ordinary = self.counts.sum(axis=0) / self.exposure.sum()
        return TabulatedModel(self.levels, storms.rate(self.peaks) @ self.weights + ordinary)

    def draws(self, storms: Model, error: float, rng: np.random.Generator) -> TabulatedModel:
        """For plausible laws of the storms, with the years reweighted and a standard `error` of the tide."""
        rates = storms.rate(self.peaks)
        years = rng.exponential(size=(len(rates), len(self.exposure)))
        ordinary = np.sort(years @ self.counts / (years @ self.exposure)[:, None], axis=0)
        logs = np.log(np.maximum(rates @ self.weights + ordinary[np.argsort(np.argsort(rates[:, 0]))], 1e-300))
        shifted = [np.interp(self.levels + rng.normal(0, error), self.levels, row) for row in logs]
        return TabulatedModel(self.levels, np.exp(shifted))


def _least_peaks(flow: Flow, slots: Array, residual: Array, levels: Array) -> Array:
    """By level and tide, the least peak y at which |tide + y course| reaches the level at some time in the storm."""
    speeds = np.nan_to_num(np.abs(residual))
    kept = np.argsort(-speeds)[: min(_STRONGEST_SLOTS, np.count_nonzero(speeds))]
    slots, course = slots[kept], residual[kept] / speeds.max()
    moved = flow.slot_of(same_season(flow.start + SLOT * slots[:1], flow.start, _STORM_MOVES)[0])
    tides = flow.tide.take(moved[:, None] + slots - slots[0], mode="wrap")
    along, size = (tides * course.conj()).real, np.abs(course) ** 2
    along_squared, tide_squared = along**2, np.abs(tides) ** 2

    def least(level: float) -> Array:
        room = level**2 - tide_squared
        needed = ((np.sqrt(along_squared + size * np.maximum(room, 0)) - along) / size).min(axis=1)
        return np.where(room.min(axis=1) > 0, needed, 0.0)

    return np.array([least(level) for level in levels])


def _weights(needed: Array, peaks: Array, least: int, most: int) -> Array:
    """For the storms whose peaks lie from peaks[least] to peaks[most]."""
    places = np.interp(needed, peaks, np.arange(len(peaks))).round().astype(int).clip(least, most)
    weights = np.array([np.bincount(row, minlength=len(peaks)) for row in places]).T / needed.shape[1]
    weights[most] -= 1
    return weights


def _ordinary_counts(
    flow: Flow, residual: Array, stormy: Array, levels: Array, separation: float
) -> tuple[Array, Array]:
    """By year: the events above each level that begin outside the storms, and the time observed, in years."""
    slots, is_seen = np.arange(len(residual)), np.isfinite(residual)
    year = (slots * SLOT // HOURS_PER_YEAR).astype(int)
    exposure = np.bincount(year, is_seen) * SLOT / HOURS_PER_YEAR
    is_ordinary = is_seen.copy()
    is_ordinary[stormy] = False
    memory = max(round(separation / SLOT), 1)
    moves = NODAL_YEARS * int(np.clip(_ORDINARY_SLOTS / len(slots) / NODAL_YEARS, 1, 6))
    changes = np.zeros((len(exposure), len(levels) + 1))
    for move in flow.slot_of(same_season(np.array([flow.start]), flow.start, moves)[0]):
        speeds = np.where(is_seen, np.abs(flow.tide.take(slots + move, mode="wrap") + residual), 0.0)
        before = np.r_[
            0.0, scipy.ndimage.maximum_filter1d(speeds, memory, origin=(memory - 1) // 2, mode="constant")[:-1]
        ]
        rises = np.flatnonzero(is_ordinary & (speeds > np.maximum(before, levels[0])))
        np.add.at(changes, (year[rises], np.searchsorted(levels, before[rises])), 1)
        np.add.at(changes, (year[rises], np.searchsorted(levels, speeds[rises])), -1)
    return np.cumsum(changes, axis=1)[exposure > 0, :-1] / moves, exposure[exposure > 0]
