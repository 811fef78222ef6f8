"""Refits at other thresholds, and the number of storms in each year."""

from copy import deepcopy
from dataclasses import dataclass, replace

import numpy as np

from ...analysis.context import Context
from ...analysis.storm_sample import thresholds_for
from ...records.blocks import blocks, storm_season_coverage
from ...records.memo import kept_with_record
from ...records.series import TimeHistory
from ...records.storms import StormRecord, Storms
from ...stats.counts import CountLaw, Counts, dispersion_test
from ...stats.fitting import Recipe
from ...stats.intervals import Fit, calibrated_draws, equal_tails, normal_limits
from ...stats.laws import Array
from ...stats.recurrence import EventModel, Model


@dataclass(frozen=True)
class Band:
    values: Array
    lower: Array
    upper: Array


@dataclass(frozen=True)
class ThresholdScan:
    """Above a sound threshold the mean excess is straight, and the scale, the shape and the value are level."""

    thresholds: Array
    storms: Array
    rate: Band
    mean_excess: Band
    scale: Band
    shape: Band
    value: Band  # at the reference period


def is_near(storms: float, chosen: Fit) -> bool:
    """Whether a threshold with so many storms could as well have been chosen."""
    return len(chosen.sample) / 2 <= storms <= 2 * len(chosen.sample)


def refit_thresholds(context: Context, record: StormRecord, chosen: Fit) -> list[Fit]:
    """At ascending thresholds around the chosen one."""
    size, brief = len(chosen.sample), context.settings.brief
    counts = np.geomspace(2.5 * size, max(size / 4, 12), 12).round()
    levels = np.union1d(
        thresholds_for(record, counts[counts <= 2 * size] if brief else counts), chosen.recipe.threshold
    )
    samples = [(at, record.above(at).values) for at in levels]
    refits = [
        Fit.of(replace(chosen.recipe, threshold=at), peaks, record.years)
        for at, peaks in samples
        if len(np.unique(peaks)) >= 5 and (not brief or is_near(len(peaks), chosen))
    ]
    return [fit for fit in refits if np.isfinite(fit.law.scale)]


def scan_thresholds(context: Context, record: StormRecord, scan: list[Fit], chosen: Fit) -> ThresholdScan | None:
    """None where fewer than three thresholds can be fitted."""
    if len(scan) < 3 or context.settings.brief:
        return None
    confidence = context.settings.levels[0]
    levels = np.array([fit.recipe.threshold for fit in scan])
    counts = np.array([len(fit.sample) for fit in scan])
    excess = np.array([fit.sample.mean() for fit in scan]) - levels
    errors = np.array([fit.sample.std(ddof=1) for fit in scan]) / np.sqrt(counts)

    rate = context.settings.reference_rate
    best = np.concatenate([_features(fit.model, chosen.recipe, rate) for fit in scan])
    low, high = _feature_limits(record.history, scan, chosen.recipe, rate, confidence, context.rng("scan"))
    rates = counts / record.years
    return ThresholdScan(
        levels,
        counts,
        Band(rates, *normal_limits(rates, np.sqrt(counts) / record.years, confidence)),
        Band(excess, *normal_limits(excess, errors, confidence)),
        *(Band(best[:, at], low[:, at], high[:, at]) for at in range(3)),
    )


def _features(model: Model, chosen: Recipe, rate: Array) -> Array:
    """Columns of the scale, the shape and the level at this rate."""
    assert isinstance(model, EventModel)
    law = model.law
    # A GPD's scale grows with the threshold; referred back to the chosen one, it should not.
    scale = law.scale + (law.shape * (chosen.threshold - law.location) if chosen.family == "gpd" else 0)
    return np.column_stack([np.ravel(each) for each in np.broadcast_arrays(scale, law.shape, model.level(rate))])


@kept_with_record
def _feature_limits(
    history: TimeHistory | None, scan: list[Fit], chosen: Recipe, rate: Array, level: float, rng: np.random.Generator
) -> Array:
    """Every fit draws from the start of the stream. Kept, since contours run the analysis again at other periods."""
    draws = (calibrated_draws(fit, deepcopy(rng), 1000) for fit in scan)
    return np.stack([equal_tails(_features(each, chosen, rate), level) for each in draws], axis=1)


@dataclass(frozen=True)
class Dispersion:
    index: float  # the variance of the yearly counts over their mean
    p_value: float
    counts: Array


@dataclass(frozen=True)
class YearlyCounts:
    mean: float
    dispersion: Dispersion | None = None  # None without five whole years

    def law(self, name: CountLaw) -> Counts:
        return Counts(name, self.mean, float(np.sqrt((self.dispersion.index if self.dispersion else 1) * self.mean)))


def yearly_counts(storms: Storms, history: TimeHistory | None) -> YearlyCounts:
    mean = len(storms) / storms.years
    if history is None or storms.times is None:
        return YearlyCounts(mean)
    years = blocks(history, 12, history.calmest_month)
    exposure = storm_season_coverage(history, years)
    counts = np.bincount(years.index_of(storms.times), minlength=len(exposure))[exposure >= 0.7]
    if len(counts) < 5 or not counts.any():
        return YearlyCounts(mean)
    return YearlyCounts(mean, Dispersion(*dispersion_test(counts, exposure[exposure >= 0.7]), counts))
