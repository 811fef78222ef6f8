"""The heights of single waves in a sea state, and the highest of them."""

import math
from dataclasses import dataclass
from functools import cache
from typing import Literal

import numpy as np
import scipy

from ..stats.laws import Array, Values, Weibull
from ..stats.search import solve_decreasing

Statistic = Literal["mode", "median", "mean"] | float  # or the fractile that is not exceeded
HeightLaw = Literal["rayleigh", "longuet_higgins", "forristall", "glukhovsky"]
HEIGHT_LAWS: dict[HeightLaw, str] = {
    "rayleigh": "Rayleigh",
    "longuet_higgins": "Rayleigh × 0.925",
    "forristall": "Forristall",
    "glukhovsky": "Glukhovsky",
}
MEAN_PER_HS = math.sqrt(math.pi / 8)  # of Rayleigh waves


def height_law(name: HeightLaw, hs: Values, depth: float | None = None) -> Weibull:
    """All four are Weibull laws. Glukhovsky's needs the depth, and becomes Rayleigh's in deep water."""
    if name == "forristall":  # Lopatoukhin et al. 2000, after eq. I.1
        return Weibull(0.0, hs / 2.26 ** (1 / 2.126), 2.126)
    if name == "glukhovsky":  # their eq. 10.1
        relative = np.minimum(
            MEAN_PER_HS * hs / (depth or np.inf), 0.5
        )  # a mean height of half the depth is the surf zone
        shape = 2 / (1 - relative)
        return Weibull(0.0, MEAN_PER_HS * hs * (4 / np.pi * (1 + relative / np.sqrt(2 * np.pi))) ** (1 / shape), shape)
    return Weibull(0.0, hs / np.sqrt(2) * (0.925 if name == "longuet_higgins" else 1), 2.0)


def modal_exponent(wave_count: Values, shape: Values = 2.0) -> Array:
    """Psi of Tann (1976), eq. 6.1-1, for any Weibull shape: (height / scale)^shape at the mode of the highest wave."""
    return solve_decreasing(lambda psi: 1 - 1 / shape - psi + (wave_count - 1) * psi / np.expm1(psi), 0.0, 1e-3, 40.0)


@cache
def _quadrature() -> tuple[Array, Array]:
    """Gauss's nodes and weights between 0 and 1."""
    nodes, weights = scipy.special.roots_sh_legendre(400)
    return nodes, weights


@dataclass(frozen=True)
class Highest:
    """The highest of `count` independent waves, or crests, of a Weibull law."""

    law: Weibull
    count: Values

    @property
    def mode(self) -> Array:
        """Tann (1976), eq. 6.1-3."""
        return self.law.scale * modal_exponent(self.count, self.law.shape) ** (1 / self.law.shape)

    def quantile(self, share: Values) -> Array:
        return self.law.isf(-np.expm1(np.log(share) / self.count))

    @property
    def mean(self) -> Array:
        nodes, weights = _quadrature()
        return np.tensordot(weights, [self.quantile(node) for node in nodes], 1)

    def statistic(self, name: Statistic) -> Array:
        if isinstance(name, float) or name == "median":
            return self.quantile(0.5 if isinstance(name, str) else name)
        return self.mode if name == "mode" else self.mean
