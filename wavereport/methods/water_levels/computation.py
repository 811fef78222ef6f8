"""The tide, the mean level and the extreme high and low waters of a record of levels."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import scipy

from ...analysis.context import Context, NotApplicable
from ...analysis.estimate import Estimate
from ...analysis.model_choice import automatic_fit, storms_for_populations
from ...analysis.storm_sample import StormSample, rate_threshold, storm_record, storms_above
from ...analysis.surges import DRAWS, SurgeLaw, fit_surges
from ...analysis.truncation import BothWays, LowerBounds
from ...analysis.uncertainty import Uncertainty
from ...core.units import duration_text
from ...physics.tide import LONGEST_STEP, planes
from ...records.sea_level import Cycles, SeaLevel, times_of
from ...records.series import Series, TimeHistory
from ...records.storms import Storms, storm_bounds
from ...records.tracks import DEFAULT_WITHIN, Passage
from ...stats.intervals import Fit, calibrated_draws
from ...stats.laws import Array
from .convolution import Convolution, moved
from .options import WaterLevels

_DIRECT_RATE, _TABLE_RATE = 3, 15  # events a year: that the direct fit takes, and at the foot of the tables
INTERVAL = "limits of the surge, convolved with the tide"


@dataclass(frozen=True)
class Independence:
    """The tides that the storms' peak surges met, as shares of the season's tides that are lower."""

    ranks: Array

    @property
    def p_value(self) -> float:
        """Of a mean rank so far from a half, were the ranks uniform."""
        return float(2 * scipy.special.ndtr(-abs(self.ranks.mean() - 0.5) * np.sqrt(12 * len(self.ranks))))


@dataclass(frozen=True)
class Extremes:
    """Of high waters; or of low waters, with every level reflected in the mean so that they are high."""

    estimate: Estimate
    sample: StormSample  # of skew surges
    tides: Array  # the predicted high water of each of its storms, above the mean
    passages: list[Passage | None]
    law: SurgeLaw
    independence: Independence
    events: Storms  # the highest observed levels, without the trend
    direct: Estimate  # fitted to them
    direct_fit: Fit
    truncation: BothWays | None


@dataclass(frozen=True)
class LevelsFit:
    sea: SeaLevel
    planes: dict[str, float]
    high: Extremes
    low: Extremes
    tracks: str | None

    @property
    def estimate(self) -> Estimate:
        return self.high.estimate


def compute(options: WaterLevels, context: Context) -> LevelsFit:
    if not context.quantity.has_datum:
        raise NotApplicable(
            f"{context.record.opening} does not hold water levels. Give that source `variable: water_level`."
        )
    history = context.history()
    if history.step > LONGEST_STEP:
        raise NotApplicable(
            f"The levels are {duration_text(history.step)} apart, too sparse to resolve the tide. Use a record with a"
            " time step of an hour; or, if these are each day's highest, `method: pot`."
        )
    sea = SeaLevel.of(history, context.latitude, _prediction(options, context, history))
    if len(sea.cycles.observed) < 150:
        raise NotApplicable("Fewer than 150 complete tidal cycles were observed.")
    known = context.study.tracks()
    tracks = options.tracks or (next(iter(known)) if len(known) == 1 else None)
    high, low = _extremes(options, context, sea, tracks), _extremes(options, context, sea.upside_down(), None)
    levels = {name: sea.mean.level + height for name, height in planes(sea.harmonics, sea.nodal_tide).items()}
    return LevelsFit(sea, levels, high, low, tracks)


def _prediction(options: WaterLevels, context: Context, history: TimeHistory) -> TimeHistory | None:
    if not options.prediction:
        return None
    data = context.study.sources()[options.prediction].data
    if not isinstance(data, Series) or not data.has(context.variable):
        raise NotApplicable(
            f"{context.names.source(options.prediction).opening} is not a time series of water levels. Give it"
            " `variable: water_level`."
        )
    prediction = data.history(context.variable)
    if prediction.step > 1.01 or prediction.years < 0.9:
        raise NotApplicable(
            f"A prediction must be hourly or finer, and a year long; {context.names.source(options.prediction).phrase}"
            f" has a time step of {duration_text(prediction.step)} and covers {prediction.years:.1f} years. Remove"
            " `prediction` to compute one."
        )
    return replace(prediction, max_gap=1.5)


def _of_cycles(context: Context, cycles: Cycles, values: Array) -> Context:
    """The same context, with one value for each observed cycle as its series."""
    frame = pd.DataFrame({"time": times_of(cycles.hours), context.variable: values})
    steps = np.diff(cycles.hours)  # uneven where the tide is slight or mixed, and yet no gaps
    return replace(context, data=Series(frame, max_gap=float(max(1.6 * steps.mean(), 1.01 * steps.max()))))


def _extremes(options: WaterLevels, context: Context, sea: SeaLevel, tracks: str | None) -> Extremes:
    cycles, mean = sea.cycles, sea.mean.level
    of_surges = _of_cycles(context, cycles, cycles.surges)
    sample = storms_for_populations(of_surges, options)
    history, times = sample.record.history, sample.storms.times
    assert history is not None and times is not None
    first, top, last = (history.rows[each] for each in storm_bounds(history, sample.level, options.separation))
    passages = context.study.tracks()[tracks].passages(times, options.within or DEFAULT_WITHIN) if tracks else []
    levels = storm_record(_of_cycles(context, cycles, mean + cycles.tides + cycles.surges), options.separation)
    lowest = levels.by_threshold.threshold_for(_TABLE_RATE * levels.years) - mean
    spans = [range(start, end + 1) for start, end in zip(first, last, strict=True)]
    convolution = Convolution.of(cycles, spans, sample.level, options.separation, lowest)

    law, truncation = fit_surges(of_surges, sample, passages), None
    if bounds := LowerBounds.of(sea.residual, _residual_peaks(sea.residual, cycles.hours[top])):
        censored = fit_surges(of_surges, sample, passages, bounds.mask)
        storms = [
            replace(storm, value=float(sample.storms.values[np.abs(times - storm.time).argmin()]))
            for storm in bounds.storms
        ]
        truncation = BothWays(storms, convolution.model(law.model, mean), convolution.model(censored.model, mean))
        law = censored if options.censors else law

    observed = storms_above(context, levels, rate_threshold(levels, _DIRECT_RATE, 30, ""))
    events, largest = observed.storms, float(observed.storms.values.max())
    draws = Uncertainty.of_draws(
        INTERVAL, convolution.draws(law.draws, mean, sea.tide_error, context.rng("years")), True
    )
    estimate = Estimate(convolution.model(law.model, mean), events.years, largest, draws, parts_populations=True)
    fit = automatic_fit(context, events, observed.level, "posterior_median")
    spread = Uncertainty.of_draws("", calibrated_draws(fit, context.rng("direct"), DRAWS))
    direct = Estimate(fit.model, events.years, largest, spread)
    ranks = (cycles.tides[moved(cycles, top, 200)] < cycles.tides[top, None]).mean(axis=1)
    return Extremes(
        estimate, sample, cycles.tides[top], passages, law, Independence(ranks), events, direct, fit, truncation
    )


def _residual_peaks(residual: TimeHistory, hours: Array) -> Array:
    """The time of the largest residual within half a day of each of these hours."""
    starts, ends = np.searchsorted(residual.hours, [hours - 12, hours + 12])
    peaks = [
        start + residual.values[start : max(end, start + 1)].argmax()
        for start, end in zip(starts.clip(max=len(residual.hours) - 1), ends, strict=True)
    ]
    return residual.times[peaks]
