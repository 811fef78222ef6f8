"""The classes of Hs that the winds give by Hogben's relations, and a Weibull law through them."""

from dataclasses import dataclass, replace

import numpy as np
import scipy

from ...analysis.context import Context, NotApplicable
from ...analysis.estimate import Estimate
from ...analysis.years import FEWEST_YEARS_TO_RESAMPLE, by_year_and_class, resampled_years, year_uncertainty
from ...core.units import HOURS_PER_YEAR, KNOT
from ...physics.wind import HOGBEN, Hogben
from ...records.lists import Histogram
from ...records.series import Series
from ...stats import grouped
from ...stats.doubt import Doubt
from ...stats.laws import Array, Law
from ...stats.paper import regress
from ...stats.recurrence import EventModel
from .options import HogbenOptions

_EDGES = np.arange(0, 60.1, 0.5)  # of the classes of Hs, in metres
_FEWEST_RECORDS = 20  # in a class of wind, for its mean and deviation of Hs
_RESAMPLES = 400


@dataclass(frozen=True)
class WindClasses:
    speeds: Array
    counts: Array  # a row for each year (one row for a histogram)
    step: float  # hours

    @property
    def total(self) -> Array:
        """The counts of all years, as one row."""
        return self.counts.sum(axis=0, keepdims=True)

    @property
    def per_year(self) -> float:
        return HOURS_PER_YEAR / self.step


@dataclass(frozen=True)
class MeasuredWaves:
    """The mean wind, and the mean and deviation of Hs, in each class of wind."""

    speeds: Array
    means: Array
    deviations: Array


@dataclass(frozen=True)
class HogbenFit:
    estimate: Estimate
    winds: WindClasses
    measured: MeasuredWaves | None
    coefficients: dict[str, Hogben]
    models: dict[str, EventModel]  # by the same names
    chosen: str
    heights: Array  # the upper edges of the classes that were fitted
    exceedance: Array  # of those, from the wind
    measured_heights: Array | None  # with the same exceedance
    correlation: float  # of the probability plot

    @property
    def law(self) -> Law:
        return self.models[self.chosen].law


def compute(options: HogbenOptions, context: Context) -> HogbenFit:
    winds = _wind_classes(replace(context, variable="wind_speed"))
    waves = context.data if isinstance(context.data, Series) and context.data.has("hs") else None
    measured = _measured_waves(waves) if waves else None
    chosen = options.coefficients or ("fitted" if measured else "ocean")
    coefficients = HOGBEN | ({"fitted": _fit_coefficients(measured)} if measured else {})
    if chosen not in coefficients:
        raise NotApplicable(
            "Fitted coefficients need concurrent measurements of wind and waves. Set `coefficients` to `ocean` or"
            " `sheltered`."
        )
    models = {
        name: EventModel(_weibull_laws(each, winds, winds.total).single(), winds.per_year)
        for name, each in coefficients.items()
    }
    relations, model = coefficients[chosen], models[chosen]
    filled = _filled_classes(relations, winds)
    if filled.sum() < 4:
        raise NotApplicable("The winds give fewer than four classes of wave height to fit.")
    uncertainty = None
    if (year_count := len(winds.counts)) >= FEWEST_YEARS_TO_RESAMPLE:
        laws = _weibull_laws(relations, winds, resampled_years(context, year_count, _RESAMPLES) @ winds.counts)
        uncertainty = year_uncertainty(EventModel(laws, winds.per_year), year_count)
        if doubt := replace(context, variable="wind_speed").doubt:  # in storms, Hs goes as the wind to the power n
            carried = Doubt(relations.mean(doubt.levels), relations.n * doubt.deviations)
            uncertainty = replace(uncertainty, limits=carried.widened(model, uncertainty.limits))
    heights = _EDGES[1:][filled]
    exceedance = grouped.class_exceedance(_wave_counts(relations, winds.speeds, winds.total))[0][filled]
    years = winds.total.sum() / winds.per_year
    return HogbenFit(
        estimate=Estimate(model, years, float(heights[-1]), uncertainty, counts="sea states", is_observed=False),
        winds=winds,
        measured=measured,
        coefficients=coefficients,
        models=models,
        chosen=chosen,
        heights=heights,
        exceedance=exceedance,
        measured_heights=waves.history("hs").quantile(1 - exceedance) if waves else None,
        correlation=float(regress(heights, model.law.reduced(exceedance)).correlation[0]),
    )


def _wind_classes(context: Context) -> WindClasses:
    if not context.has("wind_speed"):
        raise NotApplicable("This method needs a time series or a histogram of wind speed, but the data have none.")
    if isinstance(context.data, Histogram):
        context.require_counted_time(context.data)
        return WindClasses(context.data.middles, context.data.counts[None], context.data.step)
    history = context.history("a time series or a histogram of wind speed")
    speeds, counts = by_year_and_class(history, history.values // 0.5, history.weights / history.step)
    return WindClasses(speeds, counts, history.step)


def _measured_waves(series: Series) -> MeasuredWaves | None:
    both = series.frame[["wind_speed", "hs"]].dropna()
    classes = both.groupby(both["wind_speed"] // 1).agg(
        wind=("wind_speed", "mean"), mean=("hs", "mean"), sd=("hs", "std"), count=("hs", "size")
    )
    classes = classes[(classes["count"] >= _FEWEST_RECORDS) & (classes["sd"] > 0)]
    if len(classes) < 6:
        return None
    return MeasuredWaves(classes["wind"].to_numpy(), classes["mean"].to_numpy(), classes["sd"].to_numpy())


def _fit_coefficients(measured: MeasuredWaves) -> Hogben:
    start, speeds = HOGBEN["sheltered"], measured.speeds
    swell, a, n = scipy.optimize.least_squares(
        lambda trial: replace(start, swell=trial[0], a=trial[1], n=trial[2]).mean(speeds) - measured.means,
        [measured.means[0], start.a, start.n],
        bounds=([0.01, 0, 0.5], [10, 2, 2.5]),
        x_scale=[1, 0.01, 1],
    ).x
    design = np.column_stack([np.ones(len(speeds)), speeds / KNOT])
    b, c = scipy.optimize.lsq_linear(design, measured.deviations / swell, ([0.01, 0], np.inf)).x
    return Hogben(swell, a, b, c, n)


def _wave_counts(relations: Hogben, speeds: Array, wind_counts: Array) -> Array:
    return wind_counts @ -np.diff(relations.exceedance(_EDGES, speeds))


def _filled_classes(relations: Hogben, winds: WindClasses) -> Array:
    """The classes of Hs that a record of this length would have filled."""
    return (winds.total @ relations.exceedance(_EDGES[1:], winds.speeds))[0] >= 1


def _weibull_laws(relations: Hogben, winds: WindClasses, wind_counts: Array) -> Law:
    """A law of Hs for each row of `wind_counts`."""
    counts = _wave_counts(relations, winds.speeds, wind_counts)
    return grouped.by_least_squares("weibull3", _EDGES[1:], counts, _filled_classes(relations, winds))
