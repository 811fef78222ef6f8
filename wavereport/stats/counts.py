"""The number of storms in a year (Lopatoukhin et al. 2000, eqs. 5.1 to 5.6)."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import scipy

from .laws import Array, Values, quiet
from .recurrence import Model
from .search import solve_decreasing

CountLaw = Literal["poisson", "geometric", "truncated_normal"]


@dataclass(frozen=True)
class Counts:
    law: CountLaw
    mean: float
    deviation: float

    @quiet
    def intensity(self, rate: Values) -> Array:
        """Minus the logarithm of the chance of a year with no exceedance, for a mean `rate` of them."""
        rate = np.asarray(rate, float)
        if self.law != "truncated_normal":
            return rate if self.law == "poisson" else np.log1p(rate)
        # Eq. 5.1 summed over whole numbers of storms; eq. 5.6, its integral, is garbled in print.
        storms = np.arange(np.ceil(self.mean + 6 * self.deviation) + 2)
        chances = scipy.special.softmax(-0.5 * ((storms - self.mean) / max(self.deviation, 0.3)) ** 2)
        share = np.minimum(rate / (chances @ storms), 1 - 1e-12)
        return -np.log1p(np.expm1(np.log1p(-share)[..., None] * storms) @ chances)

    def rate(self, intensity: Values) -> Array:
        return np.exp(
            solve_decreasing(lambda log_rate: -self.intensity(np.exp(log_rate)), -np.asarray(intensity), -25.0, 8.0)
        )


@dataclass(frozen=True)
class CountedModel:
    """A model whose annual maximum follows from another law of storm numbers than Poisson's."""

    storms: Model
    counts: Counts

    def rate(self, level: Values) -> Array:
        return self.counts.intensity(self.storms.rate(level))

    def level(self, rate: Values) -> Array:
        return self.storms.level(self.counts.rate(rate))


def dispersion_test(counts: Array, exposure: Array) -> tuple[float, float]:
    """The ratio of variance to mean, which is 1 for Poisson counts, and the chance of one as large."""
    expected = exposure * counts.sum() / exposure.sum()
    statistic = float(((counts - expected) ** 2 / expected).sum())
    return statistic / (len(counts) - 1), float(scipy.special.chdtrc(len(counts) - 1, statistic))


def poisson_limits(count: Values, level: float) -> tuple[Array, Array]:
    """Exact limits for the mean of a Poisson count."""
    tail = (1 - level) / 2
    return np.where(count > 0, scipy.special.gammaincinv(np.maximum(count, 1), tail), 0.0), scipy.special.gammaincinv(
        count + 1, 1 - tail
    )


def poisson_chances(counts: Array, means: Array) -> Array:
    """Of each count, in a column, at each mean. The logarithms are taken once for the whole table."""
    means = np.clip(means, 1e-300, 1e300)
    return np.exp(counts * np.log(means) - means - scipy.special.gammaln(counts + 1))


def binomial_chances(counts: Array, years: int, rates: Array) -> Array:
    """The same for the number of `years` that have an event, where events come at these yearly rates."""
    rates = np.clip(rates, 1e-300, 1e3)
    ways = (
        scipy.special.gammaln(years + 1) - scipy.special.gammaln(counts + 1) - scipy.special.gammaln(years - counts + 1)
    )
    return np.exp(ways + counts * np.log(-np.expm1(-rates)) - (years - counts) * rates)
