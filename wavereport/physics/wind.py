"""Wind over the sea, and the waves that it raises (Carter and Challenor 1981, section 5)."""

from dataclasses import dataclass

import numpy as np
import scipy

from ..core.units import KNOT
from ..stats.laws import Array, Values, quiet
from ..stats.search import solve_decreasing
from . import GRAVITY

# Table 5.2: the return wind averaged over so many hours, where the hourly mean is 42 m/s.
DURATIONS = np.array([1.0, 3, 6, 9, 12, 18, 24, 30, 36, 42, 48, 54, 60])
_LONG_MEANS = np.array([42.0, 40.3, 39.1, 37.7, 36.5, 35.0, 33.6, 32.3, 31.2, 30.1, 29.1, 28.3, 27.4])
FROYA_HEIGHT, FROYA_SPEED = 100.0, 26.0  # about the most that the relations were fitted to, in m and m/s
LIMITS = ("duration", "fetch", "full development")


def duration_factor(hours: Values) -> Array:
    """The ratio of the mean wind over `hours` to the hourly mean."""
    return np.interp(hours, DURATIONS, _LONG_MEANS / _LONG_MEANS[0])


def wind_at(hourly: Values, height: float, hours: float) -> Array:
    """The wind at another height and averaging time, from the hourly mean at 10 m, by the Frøya relations."""
    profile = 1 + 0.0573 * np.sqrt(1 + 0.15 * hourly) * np.log(height / 10)
    return hourly * profile * (gust_factor(hourly, height, hours) if hours < 1 else duration_factor(hours))


def gust_factor(hourly: Values, height: float, hours: float) -> Array:
    """Frøya's ratio of an hour's largest mean over `hours` to its mean, where that at 10 m is `hourly` in m/s."""
    turbulence = 0.06 * (1 + 0.043 * hourly) * (height / 10) ** -0.22
    return 1 - 0.41 * turbulence * np.log(hours)


def hourly_at_ten_metres(speed: Values, height: float, hours: float) -> Array:
    """The hourly mean at 10 m, in m/s, of a wind measured at `height` metres as a mean over `hours`."""
    hourly = np.linspace(0, 120, 2401)
    return np.asarray(np.interp(speed, np.maximum.accumulate(wind_at(hourly, height, hours)), hourly, left=-1))


def froya_ratio(speed: Values, height: float, other: float) -> Array:
    """The hourly mean at `other` metres over that at `height` metres, where the latter is `speed` in m/s."""
    hourly = hourly_at_ten_metres(np.maximum(speed, 0.01), height, 1.0)
    return wind_at(hourly, other, 1.0) / wind_at(hourly, height, 1.0)


def shear_exponent(ratio: float, height: float, other: float) -> float:
    """Of the power law by which the wind at `other` metres is `ratio` times that at `height` metres."""
    return float(np.log(ratio) / np.log(other / height))


def jonswap_growth(speed: Values, hours: Values, fetch_km: float) -> tuple[Array, Array]:
    """Hs, and an index into LIMITS."""
    heights = np.broadcast_arrays(
        0.0146 * hours ** (5 / 7) * speed ** (9 / 7), 0.0163 * np.sqrt(fetch_km) * speed, 0.0240 * speed**2
    )
    return np.min(heights, axis=0), np.argmin(heights, axis=0)


def bretschneider_growth(speed: Values, hours: Values, fetch_km: float) -> tuple[Array, Array]:
    """Hs in metres for a wind in m/s, and what limits it: 0 duration, 1 fetch, 2 full development."""

    def log_duration(log_fetch: Array) -> Array:
        return np.log(6.5882) + np.sqrt(0.0161 * log_fetch**2 - 0.3692 * log_fetch + 2.2024) + 0.8798 * log_fetch

    reached = np.exp(
        solve_decreasing(lambda at: -log_duration(at), -np.log(GRAVITY * 3600 * hours / speed), -5.0, 25.0)
    )
    available = GRAVITY * 1000 * fetch_km / speed**2
    grown = np.tanh(0.0125 * np.minimum(reached, available) ** 0.42)
    return 0.283 * speed**2 / GRAVITY * grown, np.where(grown > 0.95, 2, available < reached)


@dataclass(frozen=True)
class Hogben:
    """Eqs. 5.1 and 5.2. The coefficients take wind in knots; the methods take it in m/s."""

    swell: float
    a: float
    b: float
    c: float
    n: float

    def mean(self, speed: Values) -> Array:
        return np.hypot(self.swell, self.a * (speed / KNOT) ** self.n)

    def deviation(self, speed: Values) -> Array:
        return self.swell * (self.b + self.c * speed / KNOT)

    @quiet
    def exceedance(self, heights: Array, speeds: Array) -> Array:
        """Of the gamma law of Hs, with a row for each wind speed."""
        mean, variance = self.mean(speeds)[:, None], self.deviation(speeds)[:, None] ** 2
        return scipy.special.gammaincc(mean**2 / variance, heights * mean / variance)


HOGBEN = {
    "ocean": Hogben(2.0, 0.033, 0.5, 0.0125, 1.46),
    "sheltered": Hogben(1.0, 0.023, 0.75, 0.01875, 1.38),
}  # Table 5.3
