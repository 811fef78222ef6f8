"""A variable as the joint model needs it: its record, its storms and its margin."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import scipy

from ...analysis.context import Context
from ...analysis.estimate import Estimate, withheld_if_impossible
from ...analysis.model_choice import usual_storms
from ...analysis.sea_states import DesignBasis, marginal
from ...analysis.storm_sample import storm_record
from ...analysis.surges import fit_surges
from ...core.units import period_text
from ...physics.tide import LONGEST_STEP, STEP
from ...records.sea_level import SeaLevel, times_of
from ...records.series import Series, TimeHistory
from ...records.storms import StormsByThreshold, storm_bounds
from ...results.model import ReturnValue
from ...stats.conditional import Margin, laplace_exceedance, laplace_score
from ...stats.laws import Array
from ...stats.recurrence import Model

STORMS_A_YEAR, STORMS_WANTED = 8, 60
TAIL_RATES = np.exp(-0.5 * np.arange(36))  # a year, at which a fitted model gives the margin
_LOWEST_SCORE = -7.0


@dataclass(frozen=True)
class Record:
    """Its margin is the record's own up to the level of two storms a year, and a fitted model's from one a year."""

    history: TimeHistory
    peaks: Array  # indexes of the storms
    threshold: float
    margin: Margin
    draws: Array | None  # plausible values at TAIL_RATES, with a row for each
    model: Model

    @classmethod
    def of(cls, history: TimeHistory, separation: float, model: Model, draws: Model | None) -> "Record":
        counts = StormsByThreshold.of(history, separation)
        threshold = counts.threshold_for(max(STORMS_A_YEAR * history.years, STORMS_WANTED))
        peaks = storm_bounds(history, threshold, separation)[1]
        if count := _count_above_calm(history, peaks):
            threshold = counts.threshold_for(count)
            peaks = storm_bounds(history, threshold, separation)[1]
        start = laplace_score(np.average(history.values > threshold, weights=history.weights))
        rate, tail = len(peaks) / history.years, model.level(TAIL_RATES)
        body = np.arange(_LOWEST_SCORE, start, 0.2)
        rates = np.array([each for each in (4.0, 2.0) if 10 / history.years <= each < 0.7 * rate])
        common = [counts.threshold_for(each * history.years) for each in rates]
        scores = np.r_[body, start + np.log(rate / np.r_[rate, rates, TAIL_RATES])]
        values = np.r_[history.quantile(1 - laplace_exceedance(body)), threshold, common, tail]
        margin = Margin(np.maximum.accumulate(scores), _ascending(scores, values), start, rate)
        return cls(history, peaks, threshold, margin, draws.level(TAIL_RATES) if draws else None, model)

    def return_values(self, rates: Array) -> Array:
        """The model's own, which the margin only interpolates; the record's where the model has none."""
        values = self.model.level(rates)
        return np.where(np.isfinite(values), values, self.margin.value(self.margin.score_at(rates)))

    def plausible_margin(self, rng: np.random.Generator) -> Margin:
        if self.draws is None:
            return self.margin
        values = np.r_[self.margin.values[: -len(TAIL_RATES)], rng.choice(self.draws)]
        return replace(self.margin, values=_ascending(self.margin.scores, values))

    def at(self, hours: Array, closely: bool = False) -> Array:
        """Interpolated, and NaN in a gap. With `closely`, a gap is anything over three hours or the record's step."""
        history = replace(self.history, max_gap=max(3.0, 1.01 * self.history.step)) if closely else self.history
        return np.where(history.covers(times_of(hours)), np.interp(hours, history.hours, history.values), np.nan)


def _count_above_calm(history: TimeHistory, peaks: Array) -> int | None:
    """Where storms are few, the lowest peaks are of ordinary weather and would pass for dependence.

    They lie under a gap that is wider than the mean excess of the peaks above it, and than any rounding.
    """
    ordered = np.sort(history.values[peaks])[::-1]
    counts, gaps = np.arange(1, len(ordered)), -np.diff(ordered)
    excess = np.cumsum(ordered)[:-1] / counts - ordered[:-1]
    rounding = np.diff(history.levels).min(initial=np.inf)
    found = counts[(counts >= max(20, 1.5 * history.years)) & (gaps > np.maximum(excess, 3 * rounding))]
    return int(found[0]) if len(found) else None


def _ascending(scores: Array, values: Array) -> Array:
    """The record's values give way to the model's, and a straight line fills in where the model has none."""
    known = np.isfinite(values)
    kept = np.minimum.accumulate(values[known][::-1])[::-1]
    return np.interp(scores, scores[known], kept) + 1e-9 * np.arange(len(scores))


@dataclass(frozen=True)
class Tidal:
    """Of water levels, only the surge depends on the storm."""

    sea: SeaLevel
    surge: Record
    tide: Array  # the highest within half an hour of each prediction, so that hourly steps do not clip it

    def tide_at(self, hours: Array, instant: bool = False) -> Array:
        """With the mean level: the highest of each hour, or that of the `instant`."""
        places = np.round((hours - self.sea.start) / STEP).astype(int).clip(0, len(self.tide) - 1)
        return self.sea.mean.level + (self.sea.tide if instant else self.tide)[places]


@dataclass(frozen=True)
class Variable:
    context: Context  # of its own source
    basis: DesignBasis
    record: Record
    tidal: Tidal | None = None

    @classmethod
    def of(cls, context: Context, separation: float) -> "Variable":
        history, basis = context.history(), marginal(context)
        assert basis.estimate is not None
        tidal = None
        if context.quantity.has_datum and history.step <= LONGEST_STEP:
            tidal = _tidal(context, history, separation)
            history = _hourly_levels(tidal)
        return cls(context, basis, Record.of(history, separation, basis.estimate.model, _draws(basis.estimate)), tidal)

    def return_values(self) -> list[ReturnValue]:
        """At the spec's periods. One is withheld if it is impossible, or commoner than the storms."""
        settings, values = self.context.settings, []
        for period, rate, value in zip(
            settings.periods, settings.rates, self.record.return_values(settings.rates), strict=True
        ):
            if rate < self.record.margin.start_rate:
                values.append(withheld_if_impossible(self.context, ReturnValue(period=period, value=value)))
            else:
                note = f"The {period_text(period)} return period is shorter than the mean interval between storms."
                values.append(ReturnValue(period=period, value=None, note=note))
        return values

    @property
    def dependent(self) -> Record:
        """The part of it that follows another variable's storms."""
        return self.tidal.surge if self.tidal else self.record


def _draws(estimate: Estimate) -> Model | None:
    return estimate.uncertainty.draws if estimate.uncertainty else None


def _tidal(context: Context, history: TimeHistory, separation: float) -> Tidal:
    sea = SeaLevel.of(history, context.latitude)
    frame = pd.DataFrame({"time": history.times, context.variable: sea.residual.values})
    of_surges = replace(context, data=Series(frame))
    law = fit_surges(of_surges, usual_storms(of_surges, storm_record(of_surges, separation)), [])
    surge = Record.of(replace(sea.residual, origin=0.0), separation, law.model, law.draws)
    return Tidal(sea, surge, scipy.ndimage.maximum_filter1d(sea.tide, round(1 / STEP)))


def _hourly_levels(tidal: Tidal) -> TimeHistory:
    """Without the trend."""
    hours = np.arange(np.ceil(tidal.surge.history.hours[0]), tidal.surge.history.hours[-1])
    levels = tidal.surge.at(hours, closely=True) + tidal.tide_at(hours)
    rows = np.flatnonzero(np.isfinite(levels))
    return TimeHistory(times_of(hours[rows]), levels[rows], rows, origin=tidal.sea.mean.level)
