"""A seasonal log-normal process fitted to a series, and its up-crossings (Lopatoukhin et al. 2000, eq. 4.5, 4.6)."""

from dataclasses import dataclass, replace

import numpy as np

from ...analysis.years import year_index
from ...core.units import HOURS_PER_YEAR
from ...records.blocks import open_shares
from ...records.series import TimeHistory
from ...stats import crossings
from ...stats.crossings import GroupedRegression, harmonics
from ...stats.laws import Array, Values
from .options import Form, Menu

PHASES = (np.arange(24) + 0.5) / 24  # at which a year is sampled


@dataclass(frozen=True)
class PairedSeries:
    """A series with each record's place in time, and its pairs of successive records."""

    history: TimeHistory
    phase: Array  # in years
    elapsed: Array  # in years from the middle of the record
    year: Array
    first: Array  # the index of each pair's earlier record
    second: Array

    @classmethod
    def of(cls, history: TimeHistory) -> "PairedSeries":
        phase = history.hours / HOURS_PER_YEAR
        elapsed = phase - np.average(phase, weights=history.weights)
        return cls(history, phase, elapsed, year_index(history), *_successive_pairs(history))

    @property
    def year_count(self) -> int:
        return int(self.year[-1]) + 1

    def lag_correlation(self, values: Array, draws: Array) -> Array:
        """Of values with zero mean, one step apart, for each row of `draws`."""
        before, after = values[self.first], values[self.second]
        changes, squares = (
            draws @ np.bincount(self.year[self.first], each, self.year_count)
            for each in ((after - before) ** 2, after**2 + before**2)
        )
        return 1 - changes / squares


@dataclass(frozen=True)
class SeasonalLaw:
    """The law of ln(value + offset). Each array has a row for each fit of a batch."""

    mean: Array  # Fourier coefficients, and last the trend a year
    variance: Array  # Fourier coefficients
    offset: float
    open_water: Array  # the share of the time that is free of ice, at each of PHASES

    def mean_and_deviation(self, phase: Array, elapsed: Values = 0.0) -> tuple[Array, Array]:
        mean = self.mean[:, :-1] @ harmonics(phase, self.mean.shape[1] // 2 - 1).T + self.mean[:, -1:] * elapsed
        variance = self.variance @ harmonics(phase, self.variance.shape[1] // 2).T
        return mean, np.sqrt(np.maximum(variance, 0.1 * self.variance[:, :1]))


@dataclass(frozen=True)
class SeasonalLogNormal(SeasonalLaw):
    """That law, with the dependence of successive values."""

    correlation: Array
    odds: Array  # Plackett's
    step: float  # hours

    def __getitem__(self, rows: slice) -> "SeasonalLogNormal":
        return replace(
            self,
            mean=self.mean[rows],
            variance=self.variance[rows],
            correlation=self.correlation[rows],
            odds=self.odds[rows],
        )

    def upcrossing_chance(self, form: Form, levels: Array, phase: Array, elapsed: Values, share: Values = 1.0) -> Array:
        """In one step, averaged over these times, of which `share` has waves; with a column for each level."""
        mean, deviation = self.mean_and_deviation(phase, elapsed)
        logs = np.log(levels + self.offset)
        return np.column_stack([(share * self._chance(form, (log - mean) / deviation)).mean(axis=1) for log in logs])

    def upcrossings_a_year(self, form: Form, levels: Array, elapsed: float) -> Array:
        return self.upcrossing_chance(form, levels, PHASES, elapsed, self.open_water) * HOURS_PER_YEAR / self.step

    def _chance(self, form: Form, standardised: Array) -> Array:
        if form == "gaussian":
            return crossings.gaussian_upcrossing(standardised, self.correlation[:, None])
        return crossings.plackett_upcrossing(standardised, self.odds[:, None])


@dataclass(frozen=True)
class SeasonalRegression:
    """Of the mean and of the variance on the time of year, ready for any offset."""

    series: PairedSeries
    of_mean: GroupedRegression
    of_variance: GroupedRegression

    @classmethod
    def of(cls, options: Menu, series: PairedSeries) -> "SeasonalRegression":
        history = series.history
        # Within two years, a trend cannot be told from the seasons.
        elapsed = series.elapsed if history.span_years > 2 else np.zeros_like(series.elapsed)
        designs = (
            np.column_stack([harmonics(series.phase, options.mean_harmonics), elapsed]),
            harmonics(series.phase, options.deviation_harmonics),
        )
        return cls(series, *(GroupedRegression.of(design, history.weights, series.year) for design in designs))

    def law(self, offset: float, draws: Array) -> tuple[SeasonalLaw, Array]:
        """A fit for each row of `draws`, which counts each year; and the residuals of the first."""
        history = self.series.history
        logs = np.log(history.values + offset)
        mean = self.of_mean.coefficients(logs, draws)
        residuals = logs - self.of_mean.design @ mean[0]
        variance = self.of_variance.coefficients(residuals**2, draws)
        return SeasonalLaw(mean, variance, offset, open_shares(history)[(12 * PHASES).astype(int)]), residuals

    def process(self, offset: float, draws: Array) -> tuple[SeasonalLogNormal, Array]:
        """As `law`, with the residuals standardised."""
        series, (law, residuals) = self.series, self.law(offset, draws)
        variance = np.maximum(self.of_variance.design @ law.variance[0], 0.1 * law.variance[0, 0])
        standardised, ranks = residuals / np.sqrt(variance), np.empty(len(residuals))
        ranks[np.argsort(standardised)] = np.arange(len(ranks)) / (len(ranks) - 1) - 0.5
        correlation = series.lag_correlation(standardised, draws)
        odds = crossings.plackett_odds(series.lag_correlation(ranks, draws))
        step = series.history.step
        return SeasonalLogNormal(law.mean, law.variance, offset, law.open_water, correlation, odds, step), standardised


def _successive_pairs(history: TimeHistory) -> tuple[Array, Array]:
    """Records one usual step apart with no gap between, at most one pair to a step."""
    hours, step, first = history.hours, history.step, history.one_per_step
    second = np.minimum(np.searchsorted(hours, hours[first] + 0.8 * step), len(hours) - 1)
    gaps = np.r_[0, np.cumsum(history.observed == 0)]
    paired = (np.abs(hours[second] - hours[first] - step) <= 0.2 * step) & (gaps[first] == gaps[second])
    return first[paired], second[paired]
