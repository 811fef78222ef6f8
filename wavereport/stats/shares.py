"""The share of the large storms that each sector or season meets (after Lopatoukhin et al. 2000, eq. 3.12).

The law of all storms says how often a storm of each height comes. The observed storms of about that height say what
fraction of its peak it reaches in each group. One storm may pass through several, so the shares add up to over one.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .laws import Array
from .recurrence import Model, TabulatedModel

_CELLS = 240
_LEAST_FRACTION = 0.2  # of its peak; a storm that reaches less in a group is one of that group's everyday seas
# A height is represented by the nearest 12 storms, but not by those of another size altogether while 4 are left.
_NEIGHBOURS = (4, 12)
_LOG_REACH = 0.5


@dataclass(frozen=True)
class Passages:
    """Storms as they passed through the groups. One that might have passed otherwise has several rows."""

    peaks: Array
    reached: Array  # the largest value in each group, a column for each; minus infinity where it did not pass
    weights: Array  # the rows of one storm add up to 1


@dataclass(frozen=True)
class Shares:
    """Heights are cut into cells of equal ratio above `origin`, so that a fraction of a peak is a shift of cells."""

    passages: Passages
    origin: float
    edges: Array
    likeness: Array  # how well each row stands for a storm in each cell

    @classmethod
    def of(cls, passages: Passages, peaks: Array, threshold: float, top: float, zero: float = 0.0) -> "Shares":
        """For storms from `threshold` to `top`, measured from `zero`. `peaks` has each storm of the `passages` once."""
        origin = min(zero, threshold - 0.1 * (peaks.max() - threshold))
        edges = origin + np.geomspace(threshold - origin, top - origin, _CELLS)
        places = np.log(np.minimum(edges, peaks.max()) - origin)
        distances = np.sort(np.abs(np.log(peaks - origin)[:, None] - places), axis=0)
        near, far = (distances[min(count, len(peaks) - 1)] for count in _NEIGHBOURS)
        reach = np.maximum(np.minimum(far, _LOG_REACH), near) * 1.01 + 1e-3
        apart = np.abs(np.log(passages.peaks - origin)[:, None] - places) / reach
        return cls(passages, origin, edges, np.maximum(1 - apart**3, 0) ** 3)

    @cached_property
    def _fractions(self) -> Array:
        fractions = (self.passages.reached - self.origin) / (self.passages.peaks[:, None] - self.origin)
        return np.where(fractions >= _LEAST_FRACTION, fractions, 0.0)

    def _per_likeness(self, whole: Model, weights: Array) -> Array:
        """Each cell's yearly rate of storms, over the weight of the rows that stand for them."""
        rates = np.atleast_2d(whole.rate(self.edges))[: len(weights)]
        return np.maximum(-np.diff(rates, append=0.0), 0) / np.maximum(weights @ self.likeness, 1e-300)

    def divide(self, whole: Model, weights: Array) -> list[TabulatedModel]:
        """A batch of models for each group: one for each row of `weights`, with the same row of the batch `whole`."""
        step = np.log((self.edges[1] - self.origin) / (self.edges[0] - self.origin))
        below = min(int(np.ceil(-np.log(_LEAST_FRACTION) / step)), 2 * _CELLS)
        per_likeness = self._per_likeness(whole, weights).T.copy()
        met = np.zeros((self._fractions.shape[1], below + _CELLS, len(weights)))
        for row, likeness in enumerate(self.likeness):
            if not (cells := np.flatnonzero(likeness)).size:
                continue
            first, end = cells[0], cells[-1] + 1
            rates = likeness[first:end, None] * per_likeness[first:end] * weights[:, row]
            for group in np.flatnonzero(self._fractions[row]):
                if (shift := below + round(np.log(self._fractions[row, group]) / step)) >= 0:
                    met[group, shift + first : shift + end] += rates
        levels = self.origin + (self.edges[0] - self.origin) * np.exp(step * np.arange(-below, _CELLS))
        for cell in reversed(range(len(levels) - 1)):  # a cumulative sum from the top, without a second large array
            met[:, cell] += met[:, cell + 1]
        return [TabulatedModel(levels, each.T) for each in met]

    def exceeding(self, whole: Model, levels: Array) -> tuple[Array, float]:
        """Storms a year over each group's level, and over that of any group, with each storm counted once."""
        weights = self.passages.weights
        rates = self.likeness * self._per_likeness(whole, weights[None]) * weights[:, None]
        needed = np.full(self._fractions.shape, np.inf)
        np.divide(levels - self.origin, self._fractions, out=needed, where=self._fractions > 0)
        places = np.interp(self.origin + needed, self.edges, np.arange(_CELLS), right=_CELLS)
        # From each cell up, with two empty ones above the last.
        from_cell = np.cumsum(np.pad(rates, ((0, 0), (0, 2)))[:, ::-1], axis=1)[:, ::-1]

        def over(at: Array) -> Array:
            cell = at.astype(int)
            lower, upper = (np.take_along_axis(from_cell, cell + step, axis=1) for step in (0, 1))
            return (lower + (at - cell) * (upper - lower)).sum(axis=0)

        return over(places), float(over(places.min(axis=1, keepdims=True))[0])
