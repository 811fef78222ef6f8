"""How often a level is exceeded. Every method ends in one of these models.

A model relates a level to its yearly rate of exceedance; a year passes without one with probability exp(-rate). With
a batch of laws inside, it stands for a batch of plausible models, and its answers have one row for each.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, Protocol

import numpy as np

from .laws import Array, Law, Values, quiet
from .search import root_of_decreasing

Basis = Literal["recurrence", "annual"]
_UNDER_ANY_DATUM = -1e4  # metres; a search for a negative level starts here


@quiet
def rate_of(period: Values, basis: Basis) -> Array:
    """The yearly rate of exceedance that a return period stands for."""
    inverse = 1 / np.asarray(period, float)
    return inverse if basis == "recurrence" else -np.log1p(-inverse)


@quiet
def period_of(rate: Values, basis: Basis) -> Array:
    """The return period, in years, of a level exceeded `rate` times a year."""
    return 1 / (np.asarray(rate, float) if basis == "recurrence" else chance_within(rate, 1))


def chance_within(rate: Values, years: Values) -> Array:
    """The encounter probability: at least one exceedance in so many years."""
    return -np.expm1(-np.multiply(rate, years))


class Model(Protocol):
    def rate(self, level: Values) -> Array: ...

    def level(self, rate: Values) -> Array:
        """Minus infinity where the level lies below the range that the model describes."""


@dataclass(frozen=True)
class MaximaModel:
    """`law` is that of the largest value in a year."""

    law: Law

    @quiet
    def rate(self, level: Values) -> Array:
        return -np.log1p(-self.law.sf(level))

    def level(self, rate: Values) -> Array:
        return self.law.isf(chance_within(rate, 1))


@dataclass(frozen=True)
class EventModel:
    """`law` is that of events, such as storm peaks above `floor`, which come `per_year` times a year."""

    law: Law
    per_year: Values
    floor: float = -np.inf

    def rate(self, level: Values) -> Array:
        return self.per_year * self.law.sf(level)

    @quiet
    def level(self, rate: Values) -> Array:
        share = np.asarray(rate, float) / self.per_year
        return np.where(share <= 1, np.maximum(self.law.isf(np.minimum(share, 1)), self.floor), -np.inf)


@dataclass(frozen=True)
class SumModel:
    """Independent populations: their rates add, so their annual laws multiply (Goda 1988, eq. 26)."""

    parts: Sequence[Model]

    def rate(self, level: Values) -> Array:
        return sum((part.rate(level) for part in self.parts), np.zeros(()))

    @quiet
    def level(self, rate: Values) -> Array:
        rate = np.asarray(rate, float)
        # No part alone may exceed the rate, and none needs to fall below an equal share of it.
        low = np.max(np.broadcast_arrays(*(part.level(rate) for part in self.parts)), axis=0)
        high = np.max(np.broadcast_arrays(*(part.level(rate / len(self.parts)) for part in self.parts)), axis=0)
        # Where no part alone is so frequent, the search starts as high as it can: the rate is flat below the floors.
        floor = min(part.floor if isinstance(part, EventModel) else -np.inf for part in self.parts)
        for start in sorted({max(floor, _UNDER_ANY_DATUM), 0.0, _UNDER_ANY_DATUM}, reverse=True):
            if not (is_known := np.isfinite(low)).all():
                low = np.where(~is_known & (self.rate(np.full_like(low, start)) >= rate), start, low)
        found = root_of_decreasing(lambda level: np.log(self.rate(level) / rate), low, np.maximum(high, low))
        return np.where(np.isfinite(low), found, -np.inf)


@dataclass(frozen=True)
class TabulatedModel:
    """Rates at ascending levels, one row for each model of a batch. Between levels, the log rate is straight."""

    levels: Array
    rates: Array

    @cached_property
    @quiet
    def _depths(self) -> Array:
        """Minus the log rates, made to rise strictly."""
        logs = np.maximum(np.atleast_2d(self.rates), 1e-300, order="C")  # one array will do, and a batch is large
        np.minimum.accumulate(np.log(logs, out=logs), axis=-1, out=logs)
        return np.subtract(1e-9 * np.arange(logs.shape[-1]), logs, out=logs)

    def __reduce__(self) -> tuple[type, tuple[Array, Array]]:
        return TabulatedModel, (self.levels, self.rates)  # without the depths, which would double its size

    def rate(self, level: Values) -> Array:
        place = np.interp(level, self.levels, np.arange(len(self.levels)))
        below = np.nan_to_num(place).astype(int).clip(max=len(self.levels) - 2)
        depths = self._depths[:, below] + (place - below) * (self._depths[:, below + 1] - self._depths[:, below])
        found = np.where(np.asarray(level) > self.levels[-1], 0.0, np.exp(-depths))
        return found if self.rates.ndim > 1 else found[0]

    def level(self, rate: Values) -> Array:
        depth = -np.log(rate)
        found = np.array([np.interp(depth, row, self.levels, left=-np.inf) for row in self._depths])
        return found if self.rates.ndim > 1 else found[0]
