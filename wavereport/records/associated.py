"""The periods that go with a wave height at a site."""

from dataclasses import dataclass

import numpy as np
import scipy

from ..physics.periods import TP_PER_TZ, USUAL_TP_PER_TZ, least_tz, published_tp_range, published_tz
from ..stats.laws import Array, Values
from ..stats.paper import regress
from .lists import Scatter
from .memo import kept_with_record
from .series import Series, weighted_quantile

# A period grows with Hs in high seas, and no faster than at constant steepness.
_EXPONENTS = (0.2, 0.5)
_FEWEST = 10


@dataclass(frozen=True)
class Joint:
    """Sea states with both a height and a period. `counts` is the time of each, in steps of the record."""

    heights: Array
    periods: Array
    counts: Array

    @classmethod
    def of(cls, data: object, period: str) -> "Joint | None":
        if isinstance(data, Scatter) and (period == "tz" or (period == "tp" and data.is_from_tp)):
            rows, columns = np.nonzero(data.cells)
            periods = data.periods * (USUAL_TP_PER_TZ if period == "tp" else 1)
            return cls(data.middles[rows], periods[columns], data.cells[rows, columns])
        if not isinstance(data, Series) or not data.has("hs"):
            return None
        history = data.history("hs")
        periods = data.beside(history, period)
        known = np.isfinite(periods) & (history.weights > 0)
        return (
            cls(history.values[known], periods[known], history.weights[known] / history.step)
            if known.sum() >= 100
            else None
        )

    def classes(self, count: int, above: float = 0.0) -> Array:
        """Rows of the mean height, the mean and deviation of ln T, and the count, for each class with enough."""
        rows = self.heights >= above
        heights, logs, counts = self.heights[rows], np.log(self.periods[rows]), self.counts[rows]
        index = ((heights - heights.min()) / max(np.ptp(heights), 1e-9) * (count - 1e-9)).astype(int)
        total = np.bincount(index, counts)
        height, mean, square = (np.bincount(index, counts * each) / total for each in (heights, logs, logs**2))
        return np.array([height, mean, np.sqrt(np.maximum(square - mean**2, 1e-4)), total])[:, total >= _FEWEST]


@dataclass(frozen=True)
class PowerLaw:
    """T = factor Hs^exponent is the median, and ln T has a constant deviation (Lopatoukhin et al. 2000, eq. 10.4)."""

    factor: float
    exponent: float
    deviation: float

    @classmethod
    def fitted(cls, joint: Joint | None) -> "PowerLaw | None":
        """To classes of the highest tenth of the sea states, each with the same weight."""
        if joint is None:
            return None
        heights, means, deviations, counts = joint.classes(
            12, float(weighted_quantile(joint.heights, joint.counts, 0.9))
        )
        if len(heights) < 3:
            return None
        exponent = float(np.clip(regress(means, np.log(heights)).slope[0], *_EXPONENTS))
        upper = slice(len(heights) // 2, None)
        factor = np.exp((means - exponent * np.log(heights))[upper].mean())
        return cls(
            float(factor),
            exponent,
            float(np.sqrt(np.average(deviations[upper] ** 2, weights=np.minimum(counts[upper], 100)))),
        )

    def at(self, hs: Values, level: float) -> Array:
        reach = scipy.special.ndtri((1 + level) / 2) * self.deviation
        return np.multiply.outer(np.exp([0, -reach, reach]), self.factor * np.asarray(hs) ** self.exponent)


@dataclass(frozen=True)
class Periods:
    """Each method gives the central period, and the lower and upper end of its range."""

    tz_law: PowerLaw | None
    tp_law: PowerLaw | None
    level: float = 0.9

    @staticmethod
    @kept_with_record
    def of(data: object) -> "Periods":
        is_tz_assumed = isinstance(data, Scatter) and data.is_from_tp
        return Periods(
            None if is_tz_assumed else PowerLaw.fitted(Joint.of(data, "tz")), PowerLaw.fitted(Joint.of(data, "tp"))
        )

    def tz(self, hs: Values) -> Array:
        if self.tz_law or self.tp_law:
            return self.tz_law.at(hs, self.level) if self.tz_law else self.tp(hs) / USUAL_TP_PER_TZ
        return np.array([published_tz(hs), least_tz(hs), published_tp_range(hs)[1] / TP_PER_TZ[1]])

    def tp(self, hs: Values) -> Array:
        if self.tz_law or self.tp_law:
            return self.tp_law.at(hs, self.level) if self.tp_law else self.tz(hs) * USUAL_TP_PER_TZ
        return np.array([published_tz(hs) * USUAL_TP_PER_TZ, *published_tp_range(hs)])

    @property
    def assumption(self) -> str | None:
        """A sentence for a caveat, where a period is not the site's own."""
        if self.tz_law and self.tp_law:
            return None
        if not self.tz_law and not self.tp_law:
            return "The record has no usable periods, so they come from published relations."
        known, assumed = ("Tz", "Tp") if self.tz_law else ("Tp", "Tz")
        return (
            f"The record has {known} but no usable {assumed}, so {self._conversion}. Where there is"
            " swell, that ratio can be in error by 20%."
        )

    @property
    def _conversion(self) -> str:
        return f"Tp is taken as {USUAL_TP_PER_TZ:g} Tz" if self.tz_law else f"Tz is taken as Tp / {USUAL_TP_PER_TZ:g}"

    @property
    def origin(self) -> str:
        if not self.tz_law and not self.tp_law:
            return (
                "The record has no usable periods, so they and their ranges come from the relations of Lopatoukhin et"
                " al. (2000, eqs. 10.4 to 10.8)."
            )
        other = (
            ""
            if self.tz_law and self.tp_law
            else f" The record has only {'Tz' if self.tz_law else 'Tp'}; {self._conversion}."
        )
        return (
            f"Periods are extrapolated from the record's highest seas, and their ranges cover {self.level:.0%} of sea"
            f" states.{other}"
        )
