"""The uncertainty of a calibration, and how it widens the limits of what rests on it."""

from dataclasses import dataclass, replace

import numpy as np
import scipy

from .intervals import Limits
from .laws import Array, Values, quiet
from .recurrence import Model


@dataclass(frozen=True)
class Doubt:
    """The standard deviation of the logarithm of a calibrated value, at each of some calibrated levels."""

    levels: Array
    deviations: Array
    origin: float = 0.0  # the logarithm is of the height above this

    def at(self, level: Values) -> Array:
        return np.asarray(np.interp(level, self.levels, self.deviations))

    def about(self, origin: float, levels: Array) -> Array:
        """The deviations at these levels, were their heights counted from another origin."""
        if origin == self.origin:
            return self.at(levels)
        return np.asarray(self.at(levels) * np.maximum(levels - self.origin, 0) / (levels - origin))

    def raised(self, shift: float) -> "Doubt":
        return Doubt(self.levels + shift, self.deviations, self.origin + shift)

    def times(self, levels: Values, errors: Array) -> Array:
        """The levels with errors of so many standard deviations."""
        return np.asarray(self.origin + (levels - self.origin) * np.exp(errors * self.at(levels)))

    def plus(self, other: "Doubt | None") -> "Doubt":
        """With an independent error."""
        if not other:
            return self
        return replace(self, deviations=np.hypot(self.deviations, other.about(self.origin, self.levels)))

    def widened(self, model: Model, limits: Limits) -> Limits:
        """Each side's reach, in logarithms, is added in squares to that of the calibration at that limit."""

        @quiet
        def wider(rates: Array, level: float) -> tuple[Array, Array]:
            values, normal, ends = model.level(rates), scipy.special.ndtri((1 + level) / 2), []
            for side, end in zip((-1, 1), limits(rates, level), strict=True):
                height, limit = values - self.origin, end - self.origin
                reach = np.hypot(
                    np.maximum(side * np.log(limit / height), 0), normal * self.at(np.maximum(end, values))
                )
                ends.append(np.where((limit > 0) & (height > 0), self.origin + height * np.exp(side * reach), end))
            return ends[0], ends[1]

        return wider


def greatest(doubts: list[Doubt]) -> Doubt | None:
    """At each level, for a record whose parts have different calibrations."""
    if not doubts:
        return None
    levels = np.unique(np.concatenate([each.levels for each in doubts]))
    origin = min(each.origin for each in doubts)
    return Doubt(levels, np.max([each.about(origin, levels) for each in doubts], axis=0), origin)


@dataclass(frozen=True)
class DoubtedDraws:
    """Plausible models, each with an error of calibration of its own."""

    draws: Model
    doubt: Doubt
    errors: Array  # standard normal, one row for each model

    @classmethod
    def of(cls, draws: Model, doubt: Doubt, rng: np.random.Generator) -> "DoubtedDraws":
        return cls(draws, doubt, rng.normal(size=draws.level(np.array([0.01])).shape))

    def level(self, rate: Values) -> Array:
        return self.doubt.times(self.draws.level(rate), self.errors)

    def rate(self, level: Values) -> Array:
        return self.draws.rate(self.doubt.times(level, -self.errors))
