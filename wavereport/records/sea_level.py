"""A record of water levels parted into its mean, trend, tide and residual, and its skew surges."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import scipy

from ..core.units import HOURS_PER_YEAR
from ..physics.tide import NODAL_YEARS, STEP, USUAL_LATITUDE, Tide, cycle_starts
from ..stats.laws import Array
from .memo import kept_with_record
from .series import TimeHistory

TREND_YEARS = 3.0  # in a shorter record, a line would take out weather, and not a trend
_MONTH = 29.53 * 24  # hours of two spring-neap cycles
_LEAST_COVER = 0.75  # of a tidal cycle


def times_of(hours: Array) -> Array:
    return np.round(3600 * np.asarray(hours)).astype("datetime64[s]")


def same_season(hours: Array, start: float, count: int) -> Array:
    """For each time, `count` within 15 days of its date, spread over the nodal cycle that begins at `start`."""
    moves = np.arange(hours.size * count).reshape(-1, count)
    golden = (moves * (np.sqrt(5) - 1) / 2) % 1  # spreads any number of moves evenly
    moved = hours[:, None] + moves % NODAL_YEARS * HOURS_PER_YEAR + (golden - 0.5) * _MONTH
    return start + (moved - start) % (NODAL_YEARS * HOURS_PER_YEAR)


@dataclass(frozen=True)
class MeanLevel:
    level: float  # at the middle of the observed time
    epoch: float  # that middle, as a year
    trend: float | None  # a year; None where the record is too short
    years: Array  # the middle of each calendar year that is half observed
    means: Array  # the mean level of each, without the tide

    @classmethod
    def of(cls, history: TimeHistory, untided: Array) -> "MeanLevel":
        years, weights = 1970 + history.hours / HOURS_PER_YEAR, history.weights
        epoch, level = (float(np.average(each, weights=weights)) for each in (years, untided))
        trend = np.average((years - epoch) * (untided - level), weights=weights) / np.cov(
            years, aweights=weights, ddof=0
        )
        index = (years - np.floor(years[0])).astype(int)
        hours = np.bincount(index, weights)
        kept = hours > HOURS_PER_YEAR / 2
        middles, means = (np.bincount(index, weights * each)[kept] / hours[kept] for each in (years, untided))
        return cls(level, epoch, float(trend) if history.years >= TREND_YEARS else None, middles, means)

    def at(self, years: Array | float) -> Array:
        return self.level + (self.trend or 0.0) * (np.asarray(years) - self.epoch)

    def trend_reach(self, level: float) -> float | None:
        """Half the width of the trend's interval, from the yearly means and their correlation from year to year."""
        if self.trend is None or len(self.years) < 5:
            return None
        errors = self.means - self.at(self.years)
        correlation = np.clip(np.corrcoef(errors[1:], errors[:-1])[0, 1], 0, 0.8)
        freedom = max(len(errors) * (1 - correlation) / (1 + correlation) - 2, 1)
        error = np.sqrt((errors**2).sum() / freedom / ((self.years - self.years.mean()) ** 2).sum())
        return float(scipy.special.stdtrit(freedom, (1 + level) / 2) * error)


@dataclass(frozen=True)
class Cycles:
    """Successive tidal cycles, from low water to low water. Levels are above the mean, without the trend."""

    hours: Array  # of each predicted high water
    tides: Array  # its height
    surges: Array  # the highest level of the cycle less that height; NaN where it was not observed

    @cached_property
    def observed(self) -> Array:
        return np.flatnonzero(np.isfinite(self.surges))


@dataclass(frozen=True)
class SeaLevel:
    mean: MeanLevel
    harmonics: Tide
    start: float  # the hour of the first prediction
    tide: Array  # every STEP, through the record and for a nodal cycle at least
    residual: TimeHistory
    given_share: float = 0.0  # of the nodal cycle, for which the tide is a given prediction

    @classmethod
    def of(cls, history: TimeHistory, latitude: float | None, prediction: TimeHistory | None = None) -> "SeaLevel":
        harmonics = _fitted_tide(prediction or history, latitude or USUAL_LATITUDE)
        start = np.floor(history.hours[0]) - 48
        count = round((max(history.span_years, NODAL_YEARS) * HOURS_PER_YEAR + 240) / STEP)
        hours, tide = start + STEP * np.arange(count), harmonics.predicted(start, count)
        given = prediction.covers(times_of(hours)) if prediction else np.zeros(count, bool)
        if prediction and given.any():
            levels = scipy.interpolate.CubicSpline(prediction.hours, prediction.values)(hours[given])
            tide[given] = levels - (levels - tide[given]).mean()
        untided = history.values - np.interp(history.hours, hours, tide)
        mean = MeanLevel.of(history, untided)
        residual = replace(history, values=untided - mean.at(1970 + history.hours / HOURS_PER_YEAR))
        return cls(mean, harmonics, start, tide, residual, float(given[: _nodal_steps()].mean()))

    @property
    def nodal_tide(self) -> Array:
        return self.tide[: _nodal_steps()]

    @property
    def tide_error(self) -> float:
        """The standard error of the prediction. Most is weather that the mean and six slow constituents took up."""
        residual = self.residual
        week = ((residual.hours - residual.hours[0]) // (7 * 24)).astype(int)
        hours, sums = (np.bincount(week, residual.weights * each) for each in (1, residual.values))
        return float(np.sqrt(13 * (sums**2).sum()) / hours.sum())

    def upside_down(self) -> "SeaLevel":
        """Whose high waters are the low waters of this one."""
        return replace(self, tide=-self.tide, residual=replace(self.residual, values=-self.residual.values))

    @cached_property
    def cycles(self) -> Cycles:
        """Between records, the level is the tide plus the interpolated residual, so that no step misses a high water.

        A cycle that a gap cuts into is kept if its surge is large, since gauges fail in storms.
        """
        hours, residual = self.start + STEP * np.arange(len(self.tide)), self.residual
        starts = cycle_starts(self.tide, self.harmonics.cycle)
        lengths, tides = np.diff(np.r_[starts, len(hours)]), np.maximum.reduceat(self.tide, starts)
        tops = np.maximum.reduceat(np.where(self.tide == np.repeat(tides, lengths), hours, -np.inf), starts)
        closely = replace(residual, max_gap=max(3.0, 1.5 * residual.step))
        seen = closely.covers(times_of(hours))
        levels = np.where(seen, self.tide + np.interp(hours, residual.hours, residual.values), -np.inf)
        highest = np.maximum.reduceat(levels, starts)
        measured = residual.values + np.interp(residual.hours, hours, self.tide)
        np.maximum.at(highest, np.searchsorted(hours[starts], residual.hours, "right") - 1, measured)
        whole = (np.add.reduceat(seen, starts) >= _LEAST_COVER * lengths) & closely.covers(times_of(tops))
        surges = highest - tides
        large = surges > (np.quantile(surges[whole], 0.975) if whole.any() else np.inf)
        return Cycles(tops[1:-1], tides[1:-1], np.where(whole | large, surges, np.nan)[1:-1])


@kept_with_record
def _fitted_tide(history: TimeHistory, latitude: float) -> Tide:
    return Tide.fitted(history.hours, history.values, history.years * HOURS_PER_YEAR, history.step, latitude)


def _nodal_steps() -> int:
    return round(NODAL_YEARS * HOURS_PER_YEAR / STEP)
