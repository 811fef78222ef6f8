"""The parts of an environmental contour: a log-normal period given the height, the radius, and the outline."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np
import scipy

from .laws import Array, Values

ContourKind = Literal["iform", "isorm"]


@dataclass(frozen=True)
class ConditionalPeriod:
    """ln T has the mean a0 + a1 h^a2 and the deviation b0 + b1 exp(b2 h)."""

    a: tuple[float, ...]
    b: tuple[float, ...]

    def mean(self, height: Values) -> Array:
        return self.a[0] + self.a[1] * height ** self.a[2]

    def deviation(self, height: Values) -> Array:
        return self.b[0] + self.b[1] * np.exp(self.b[2] * height)

    @classmethod
    def fitted(cls, heights: Array, means: Array, deviations: Array, counts: Array) -> "ConditionalPeriod":
        """To classes of height. Given its exponent each function is linear, so the exponents are scanned.

        The deviation is kept from falling below half its least observed value, however far it is extrapolated.
        """
        weights = heights * np.sqrt(np.minimum(counts, 30))  # the high seas decide how the functions go on

        def best(
            values: Array, exponents: Array, term: Callable[[float], Array], lowest: list[float]
        ) -> tuple[float, ...]:
            fits = [
                scipy.optimize.lsq_linear(
                    np.column_stack([weights, weights * term(each)]), weights * values, (lowest, np.inf)
                )
                for each in exponents
            ]
            at = int(np.argmin([fit.cost for fit in fits]))
            return (*map(float, fits[at].x), float(exponents[at]))

        return cls(
            best(means, np.linspace(0.05, 0.6, 23), lambda power: heights**power, [-np.inf, 0]),
            best(
                deviations,
                np.linspace(-12, 1, 53) / heights.max(),
                lambda rate: np.exp(rate * heights),
                [deviations.min() / 2, 0],
            ),
        )


def radius(kind: ContourKind, chance: Values) -> Array:
    """In standard normal space, for the `chance` that one sea state is the return period's."""
    return -scipy.special.ndtri(chance) if kind == "iform" else np.sqrt(-2 * np.log(chance))


def chance_outside(reach: Values) -> Array:
    """The probability outside a circle of radius `reach` in the standard normal plane."""
    return np.exp(-0.5 * reach**2)


@dataclass(frozen=True)
class Outline:
    """A polygon, as its shortest and its longest period at each of some ascending heights."""

    heights: Array
    shortest: Array
    longest: Array

    def closed(self) -> tuple[Array, Array]:
        """Heights and periods of its corners: up the side of short periods, and down the other to the first."""
        periods = np.concatenate([self.shortest, self.longest[-2:0:-1], self.shortest[:1]])
        return np.concatenate([self.heights, self.heights[-2::-1]]), periods

    def widened(self, share: float) -> "Outline":
        return Outline(self.heights * (1 + share), self.shortest / (1 + share), self.longest * (1 + share))

    def periods_at(self, heights: Array) -> tuple[Array, Array]:
        """The shortest and the longest inside it. The shortest is infinite at a height that it does not reach."""
        shortest = np.interp(heights, self.heights, self.shortest, left=np.inf, right=np.inf)
        return shortest, np.interp(heights, self.heights, self.longest)
