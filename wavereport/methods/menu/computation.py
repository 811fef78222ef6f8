"""Return levels from the up-crossings of a seasonal log-normal process, and how well it describes the record."""

from dataclasses import dataclass

import numpy as np
import scipy

from ...analysis.context import Context, NotApplicable
from ...analysis.estimate import Estimate, observed_storms
from ...analysis.years import FEWEST_YEARS_TO_RESAMPLE, resampled_years, year_uncertainty
from ...records.blocks import month_hours
from ...records.series import TimeHistory, weighted_quantile
from ...stats.laws import Array
from ...stats.recurrence import TabulatedModel
from .lognormal import PHASES, PairedSeries, SeasonalLaw, SeasonalLogNormal, SeasonalRegression
from .options import Form, Menu

_FORMS: tuple[Form, ...] = ("gaussian", "plackett")
_FIRM_COUNT = 20  # storms of six hours, above the level at which the model is judged
_OFFSETS = (0, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.55, 0.75, 1, 1.5, 2.5, 5)  # as shares of the median


@dataclass(frozen=True)
class TailCheck:
    """The fitted and the observed level, exceeded for a share of the time that the record still measures well."""

    share_of_time: float
    predicted: float
    observed: float

    @property
    def error(self) -> float:
        return self.predicted / self.observed - 1


@dataclass(frozen=True)
class Upcrossings:
    """Their number in the record, at each level."""

    levels: Array
    counted: Array
    predicted: dict[Form, Array]


@dataclass(frozen=True)
class MenuFit:
    estimate: Estimate
    history: TimeHistory
    process: SeasonalLogNormal
    models: dict[Form, TabulatedModel]
    upcrossings: Upcrossings
    tail: TailCheck
    monthly_quantiles: Array  # observed: a row for each month, at -1, 0 and 1 normal deviations
    normal_plot: tuple[Array, Array]  # normal variates, and the standardised logarithms' quantiles there
    storms: tuple[Array, Array]  # the record's peaks, and how often a year it exceeded them


def compute(options: Menu, context: Context) -> MenuFit:
    history = context.history()
    series = _paired_series(history)
    resamples = options.resamples if history.years >= FEWEST_YEARS_TO_RESAMPLE - 0.25 else 0
    draws = np.vstack([np.ones(series.year_count), resampled_years(context, series.year_count, resamples)])
    regression = SeasonalRegression.of(options, series)
    batch, standardised = regression.process(_offset(options, regression), draws)
    process, resampled = batch[:1], batch[1:]

    levels = np.geomspace(float(history.quantile(0.9)) + 1e-3, 8 * history.values.max(), 70)
    elapsed = series.elapsed[-1] if options.trend == "end" else 0.0
    models = {form: TabulatedModel(levels, process.upcrossings_a_year(form, levels, elapsed)[0]) for form in _FORMS}
    uncertainty = None
    if resamples:
        rates = resampled.upcrossings_a_year(options.form, levels, elapsed)
        uncertainty = year_uncertainty(TabulatedModel(levels, rates), series.year_count)
    tail, faults = _tail_check(history, process), []
    if abs(tail.error) > 0.2:
        faults.append(
            f"The log-normal distribution misses the highest sea states of the record by {abs(tail.error):.0%}."
        )
    largest = float(history.values.max())
    return MenuFit(
        Estimate(models[options.form], history.years, largest, uncertainty, tuple(faults), counts="sea states"),
        history,
        process,
        models,
        _upcrossings(series, process),
        tail,
        np.array([_month_quantiles(history, month) for month in range(12)]),
        _normal_plot(standardised, history.weights),
        observed_storms(history),
    )


def _month_quantiles(history: TimeHistory, month: int) -> Array:
    """NaN for a month that was always under ice."""
    rows = history.month_rows[month]
    return history.quantile(scipy.special.ndtr([-1, 0, 1]), rows) if rows.size else np.full(3, np.nan)


def _paired_series(history: TimeHistory) -> PairedSeries:
    if (month_hours(history) == 0).any():
        raise NotApplicable("Some calendar months were never observed, so the seasonal cycle cannot be fitted.")
    series = PairedSeries.of(history)
    if len(series.first) < 200:
        raise NotApplicable("Too few records are one time step apart to estimate the rate of change of the sea state.")
    return series


def _offset(options: Menu, regression: SeasonalRegression) -> float:
    """The paper allows ln(h + c). A plain logarithm is kept unless its tail is too heavy, or a value is zero."""
    history = regression.series.history
    if options.offset is not None:
        if history.values.min() + options.offset <= 0:
            raise NotApplicable("Some values are zero and have no logarithm. Give a positive `offset`.")
        return float(options.offset)
    shares = _OFFSETS if history.values.min() > 0 else _OFFSETS[1:]
    for offset in np.multiply(shares, history.quantile(0.5)):
        law, _ = regression.law(offset, np.ones((1, regression.series.year_count)))
        tail = _tail_check(history, law)
        if tail.predicted <= tail.observed * (1.01 if offset else 1.05):
            break
    return float(offset)


def _tail_check(history: TimeHistory, law: SeasonalLaw) -> TailCheck:
    share = min(_FIRM_COUNT * max(6, history.step) / history.weights.sum(), 0.02)
    mean, deviation = law.mean_and_deviation(PHASES)
    levels = np.geomspace(float(history.quantile(0.5)) + 1e-3, 8 * history.values.max(), 400)
    by_phase = scipy.special.ndtr((mean - np.log(levels + law.offset)[:, None]) / deviation)
    shares = np.average(by_phase, axis=1, weights=law.open_water)
    predicted = float(np.interp(-np.log(share), -np.log(shares), levels))
    return TailCheck(share, predicted, float(history.quantile(1 - share)))


def _upcrossings(series: PairedSeries, process: SeasonalLogNormal) -> Upcrossings:
    history = series.history
    before, after = history.values[series.first], history.values[series.second]
    levels = np.linspace(float(history.quantile(0.75)), history.values.max(), 16)[:-1]
    counted = np.array([((before <= level) & (after > level)).sum() for level in levels])
    thinned = series.first[:: max(len(before) // 4000, 1)]
    phase, elapsed = series.phase[thinned], series.elapsed[thinned]
    predicted = {form: process.upcrossing_chance(form, levels, phase, elapsed)[0] * len(before) for form in _FORMS}
    return Upcrossings(levels, counted, predicted)


def _normal_plot(standardised: Array, weights: Array) -> tuple[Array, Array]:
    variates = np.linspace(-2.5, -scipy.special.ndtri(1 / len(standardised)), 30)
    return variates, weighted_quantile(standardised, weights, scipy.special.ndtr(variates))
