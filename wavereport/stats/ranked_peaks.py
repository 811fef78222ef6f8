"""A law for peaks that may be few: the GPD above a threshold, and the ranked peaks themselves below it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .laws import Array, Law, Values
from .likelihood import ShapeRule
from .recurrence import EventModel
from .surface import surface

# One sector or month has too few storms to fix a shape, so it is drawn towards that of ordinary storm seas.
ORDINARY_SHAPE = ShapeRule(-0.5, 0.5, mean=-0.05, sd=0.15)


@dataclass(frozen=True)
class RankedPeaks:
    """A batch of plausible models. The largest `fitted` of the `peaks`, which descend, lie above `threshold`."""

    peaks: Array
    fitted: int
    threshold: float
    laws: Law
    per_year: Array  # above the threshold

    @classmethod
    def of(
        cls, peaks: Array, years: float, wanted: int, count: int, rng: np.random.Generator, origin: float = 0.0
    ) -> "RankedPeaks":
        """`count` models of the `wanted` largest peaks, with any that are equal to the last of them."""
        least = peaks[min(wanted, len(peaks)) - 1]
        fitted = int((peaks >= least).sum())
        # Half way to the next, so that rounded heights keep their mean excess.
        threshold = (least + peaks[fitted]) / 2 if fitted < len(peaks) else least - _usual_step(peaks - origin)
        grid = surface(peaks[:fitted], threshold, ORDINARY_SHAPE, 40)
        laws = grid.draws(np.zeros(np.shape(grid.shape)), count, rng)
        return cls(peaks, fitted, float(threshold), laws, rng.gamma(fitted + 0.5, size=(count, 1)) / years)

    @cached_property
    def _below_threshold(self) -> tuple[Array, Array]:
        """Ranks, and their levels."""
        ranks = np.r_[self.fitted, np.arange(self.fitted, len(self.peaks)) + 0.5]
        return ranks, np.r_[self.threshold, self.peaks[self.fitted :]]

    def level(self, rate: Values) -> Array:
        ranks = self.fitted * np.asarray(rate, float) / self.per_year
        counted = np.interp(ranks, *self._below_threshold, right=-np.inf)
        return np.where(ranks > self.fitted, counted, EventModel(self.laws, self.per_year).level(rate))


def _usual_step(peaks: Array) -> float:
    """From the least peak down to where the next would be expected: the mean excess over their number."""
    return float(max(peaks.mean() - peaks[-1], 0.1 * abs(peaks[-1]), 1e-3) / len(peaks))
