"""The heights of single waves on a shallow foreshore (Battjes and Groenendijk 2000)."""

from dataclasses import dataclass

import numpy as np
import scipy

from ..stats.laws import Array, Values
from ..stats.search import solve_decreasing
from .heights import height_law

FITTED_SLOPES = (1 / 250, 1 / 20)
_LOWER_SHAPE, _UPPER_SHAPE = 2.0, 3.6


def _upper_gamma(order: float, x: Values) -> Array:
    return scipy.special.gamma(order) * scipy.special.gammaincc(order, x)


@dataclass(frozen=True)
class CompositeWeibull:
    """Rayleigh's law up to the height `transition`, and a steeper Weibull law above it."""

    transition: Values
    exponent: Values  # -ln of the share of waves above the transition

    @classmethod
    def with_rms(cls, rms: Values, transition: Values) -> "CompositeWeibull":
        log_exponent = solve_decreasing(lambda at: cls(transition, np.exp(at)).moment(2), rms**2, -60.0, 30.0)
        return cls(transition, np.exp(log_exponent))

    @classmethod
    def on_foreshore(cls, hm0: Values, depth: Values, slope: float) -> "CompositeWeibull":
        return cls.with_rms((0.6725 + 0.2025 * hm0 / depth) * hm0, (0.35 + 5.8 * slope) * depth)

    @property
    def scales(self) -> tuple[Array, Array]:
        """H1 and H2."""
        return (
            self.transition * self.exponent ** (-1 / _LOWER_SHAPE),
            self.transition * self.exponent ** (-1 / _UPPER_SHAPE),
        )

    def moment(self, order: int, share: float = 1.0) -> Array:
        """The mean of H to this power, over the highest `share` of the waves."""
        start, (lower, upper) = -np.log(share), self.scales
        join, below = np.maximum(self.exponent, start), 1 + order / _LOWER_SHAPE
        rayleigh = scipy.special.gamma(below) * (
            scipy.special.gammainc(below, join) - scipy.special.gammainc(below, start)
        )
        return (lower**order * rayleigh + upper**order * _upper_gamma(1 + order / _UPPER_SHAPE, join)) / share

    def exceeded_by(self, share: float) -> Array:
        """The height that this share of the waves exceeds."""
        exponent, (lower, upper) = -np.log(share), self.scales
        return np.minimum(lower * exponent ** (1 / _LOWER_SHAPE), upper * exponent ** (1 / _UPPER_SHAPE))


def foreshore_height(share: float, hm0: Values, depth: Values, slope: float) -> Array:
    """The height in metres that this share of the waves exceeds, and no more than by Rayleigh's law."""
    rayleigh = hm0 * height_law("rayleigh", 1.0).isf(share)
    return np.minimum(CompositeWeibull.on_foreshore(hm0, depth, slope).exceeded_by(share), rayleigh)


def foreshore_mean(share: float, hm0: Values, depth: Values, slope: float) -> Array:
    """The mean height in metres of this highest share of the waves, and no more than by Rayleigh's law."""
    rayleigh = hm0 / np.sqrt(2) * _upper_gamma(1 + 1 / _LOWER_SHAPE, -np.log(share)) / share
    return np.minimum(CompositeWeibull.on_foreshore(hm0, depth, slope).moment(1, share), rayleigh)
