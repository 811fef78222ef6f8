"""Whether the columns of a series, as they were read, agree with one another as those of a real sea do."""

from dataclasses import dataclass

import numpy as np

from ..physics import GRAVITY
from ..physics.steepness import steepness
from ..readers.texts import row_runs
from ..stats.laws import Array
from .series import Series

STRONG_WIND = 10.0  # m/s
FEWEST_PAIRS = 10
_FEWEST_IN_A_YEAR = 50
_FLATTEST_WIND_SEA = {"tp": 0.013, "tz": 0.025, "tm": 0.02}
_STEEPEST = {"tz": 1 / 9, "tp": 1 / 12, "tm": 1 / 9}


@dataclass(frozen=True)
class Alignment:
    """Of the sea states that a strong wind could have raised, the shares by the angle between waves and wind."""

    pairs: int
    along: float  # within 60°
    opposed: float  # within 60° of opposite
    along_if_cartesian: float  # with the waves' angles read as towards, anticlockwise from east
    opposed_years: list[int]  # in which most are opposed


def alignment(series: Series) -> Alignment | None:
    """None where too few records have a strong wind and both directions."""
    if not all(map(series.has, ("hs", "direction", "wind_speed", "wind_direction"))):
        return None
    speed = _column(series, "wind_speed")
    strong = np.flatnonzero(speed >= STRONG_WIND)
    heights, waves, wind = (_column(series, name)[strong] for name in ("hs", "direction", "wind_direction"))
    # Swell is left out: a sea well above the fully developed 0.24 U²/g, or of under half its steepness.
    is_swell = heights > 0.3 * speed[strong] ** 2 / GRAVITY
    for period in filter(series.has, _FLATTEST_WIND_SEA):
        is_swell |= steepness(heights, _column(series, period)[strong]) < _FLATTEST_WIND_SEA[period]
    rows = ~np.isnan(heights) & ~is_swell & np.isfinite(waves + wind)
    if rows.sum() < FEWEST_PAIRS:
        return None
    angle = _angle_between(waves[rows], wind[rows])
    years = _column(series, "time")[strong[rows]].astype("datetime64[Y]").astype(int) + 1970
    opposed_years = [
        int(year)
        for year, count in zip(*np.unique(years, return_counts=True), strict=True)
        if count >= _FEWEST_IN_A_YEAR and np.mean(angle[years == year] > 120) > 0.7
    ]
    cartesian = _angle_between(270 - waves[rows], wind[rows])
    along, opposed, if_cartesian = (float(np.mean(each)) for each in (angle < 60, angle > 120, cartesian < 60))
    return Alignment(int(rows.sum()), along, opposed, if_cartesian, opposed_years)


def _angle_between(first: Array, second: Array) -> Array:
    return np.abs((first - second + 180) % 360 - 180)


def _column(series: Series, name: str) -> Array:
    return np.asarray(series.frame[name])


def too_steep_shares(series: Series) -> dict[str, float]:
    """By period, the share of sea states that are steeper than any sea can be, as when feet are read as metres."""
    shares = {}
    for period in filter(series.has, _STEEPEST):
        heights, periods, known, steep = _column(series, "hs"), _column(series, period), 0, 0
        for rows in row_runs(len(heights)):
            found = steepness(heights[rows], periods[rows])
            found = found[np.isfinite(found)]
            known, steep = known + len(found), steep + int((found > _STEEPEST[period]).sum())
        if known >= 20:
            shares[period] = steep / known
    return shares


def share_below(series: Series, larger: str, smaller: str) -> float:
    """The share of records in which the variable that should be the larger is not, by over 5%."""
    if not (series.has(larger) and series.has(smaller)):
        return 0.0
    ratio = (series.frame[larger] / series.frame[smaller]).to_numpy()
    known = np.count_nonzero(~np.isnan(ratio))
    return float(np.count_nonzero(ratio < 0.95) / known) if known >= 20 else 0.0


def looks_like_radians(series: Series, variable: str) -> bool:
    if not series.has(variable):
        return False
    values = _column(series, variable)
    least, most = np.nanmin(values), np.nanmax(values)
    is_narrow = most - least <= 2 * np.pi and least % 180 <= 2 * np.pi
    return bool(is_narrow) and series.frame[variable].nunique() >= 20
