"""One record of the sea surface: its waves, and the Tucker-Draper estimate (Tann 1976, section 5)."""

from dataclasses import dataclass
from functools import cache

import numpy as np
import scipy

from ..stats.laws import Array, Values
from .heights import Highest, height_law


@dataclass(frozen=True)
class Waves:
    """Zero-up-crossing waves. The troughs are depths, so both they and the crests are positive."""

    crests: Array
    troughs: Array
    periods: Array
    flagged: Array  # whether each holds a flagged sample, or has a crossing that one placed

    @property
    def heights(self) -> Array:
        return self.crests + self.troughs

    @property
    def highest_third(self) -> float:
        return float(np.sort(self.heights)[-max(len(self.heights) // 3, 1) :].mean())


def zero_up_crossing_waves(elevation: Array, step: float, flags: Array | None = None) -> Waves:
    """`elevation` is about its mean. A wave that holds a NaN is left out."""
    before = np.flatnonzero((elevation[:-1] < 0) & (elevation[1:] >= 0))
    if len(before) < 2:
        return Waves(np.zeros(0), np.zeros(0), np.zeros(0), np.zeros(0, bool))
    times = (before + elevation[before] / (elevation[before] - elevation[before + 1])) * step
    crests, troughs = (np.maximum.reduceat(side * elevation, before + 1)[:-1] for side in (1, -1))
    whole = np.isfinite(crests)
    passed = np.r_[0, np.cumsum(np.zeros(len(elevation)) if flags is None else flags)]
    flagged = passed[before[1:] + 2] > passed[before[:-1]]
    return Waves(crests[whole], troughs[whole], np.diff(times)[whole], flagged[whole])


def tucker_draper(first: Values, second: Values, wave_count: Values) -> tuple[Array, Array]:
    """Eqs. 5.4-6 and 5.4-7: two estimates of the r.m.s. elevation, from A + C and from B + D."""
    theta = np.log(wave_count)
    a1, a2 = 0.5772, 1.9781
    return (
        first / (2 * np.sqrt(2 * theta)) / (1 + a1 / (2 * theta) - a2 / (8 * theta**2)),
        second / (2 * np.sqrt(2 * theta)) / (1 - (1 - a1) / (2 * theta) + (2 * a1 - a2) / (8 * theta**2)),
    )


def tucker_draper_hs(first: Values, second: Values, wave_count: Values) -> Array:
    """Eq. 5.5-4, on the mean of the two estimates."""
    return 2 * np.add(*tucker_draper(first, second, wave_count))


@cache
def tucker_draper_errors(wave_count: int) -> tuple[float, float, float]:
    """Relative standard errors of Hs from A alone, from B alone, and from all four readings.

    Carter and Challenor (1981), eq. 3.6, by quadrature over the two highest of so many Rayleigh crests.
    """
    nodes, weights = scipy.special.roots_sh_legendre(120)
    runner_up = -np.log(scipy.special.betaincinv(2, wave_count - 1, nodes))[:, None]
    first, second = np.broadcast_arrays(np.sqrt(runner_up - np.log(nodes)), np.sqrt(runner_up))
    joint = np.outer(weights, weights)
    a, b = (each / (joint * each).sum() - 1 for each in (first, second))
    from_a, from_b, from_both = (float(np.sqrt((joint * each**2).sum())) for each in (a, b, (a + b) / 2))
    return from_a, from_b, from_both / np.sqrt(2)  # troughs are a second, independent sample


def three_hour_maximum(hs: Values, tz: Values) -> Array:
    """Hmax(3 h) of section 6.1."""
    return Highest(height_law("rayleigh", hs), 10_800 / tz).mode
