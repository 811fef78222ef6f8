"""The tail that each rule chooses, and the limits of the one that is used."""

from dataclasses import dataclass
from typing import get_args

import numpy as np

from ...analysis import fits
from ...analysis.context import Context, NotApplicable
from ...analysis.estimate import Estimate
from ...analysis.storm_sample import storm_record
from ...analysis.uncertainty import Uncertainty
from ...analysis.years import FEWEST_YEARS_TO_RESAMPLE, resampled_years, year_uncertainty
from ...records.blocks import whole_years
from ...records.series import TimeHistory, weighted_quantile
from ...records.storms import Storms
from ...stats import goodness, tails
from ...stats.fitting import Family, Recipe
from ...stats.intervals import Fit, calibrated_draws
from ...stats.laws import Array, Gpd, Law
from ...stats.recurrence import EventModel
from ...stats.tails import TailTest
from ...stats.tally import distinct_and_places
from .options import Tail

_MOST_VALUES = 2000


@dataclass(frozen=True)
class Searched:
    """The values in which a tail is sought, largest first."""

    values: Array
    times: Array | None
    history: TimeHistory | None
    years: float


@dataclass(frozen=True)
class TailFit:
    estimate: Estimate
    searched: Searched
    tails: dict[str, Fit]  # by the rule that chose each
    rule: str
    distance: float  # of Kolmogorov and Smirnov


def compute(options: Tail, context: Context) -> TailFit:
    searched = _searched(options, context)
    found = _tails(searched, options.significance)
    rule = "pickands" if options.fit == "pickands" else options.test
    if rule not in found:
        raise NotApplicable(
            f"Even the largest {tails.SMALLEST_TAIL} values fail the test of an exponential tail. Try `fit: pickands`,"
            " or `pot`."
        )
    fit, of_storms = found[rule], options.sample == "storms"
    uncertainty: Uncertainty | None
    if rule != "pickands" and of_storms:
        uncertainty = Uncertainty.of_draws("pivot", calibrated_draws(fit, context.rng("calibration")))
    else:
        uncertainty = _resampled(context, searched, fit)
    faults = tuple(fits.shape_faults(fit))
    estimate = Estimate(
        fit.model,
        searched.years,
        float(searched.values[0]),
        uncertainty,
        faults,
        "storms" if of_storms else "sea states",
    )
    return TailFit(estimate, searched, found, rule, float(goodness.kolmogorov_smirnov(fit.sample, fit.law)))


def _searched(options: Tail, context: Context) -> Searched:
    history: TimeHistory | None
    if options.sample == "sea_states":
        if context.quantity.has_datum:
            raise NotApplicable("Water levels within one tide or surge are not independent. Remove `sample`.")
        history = context.history()
        events = Storms(history.values, history.years, history.times).where(history.one_per_step)
    else:
        record = storm_record(context, options.separation)
        history, events = record.history, record.above(record.by_threshold.threshold_for(max(20 * record.years, 60)))
    if len(events) < 2 * tails.SMALLEST_TAIL:
        raise NotApplicable(
            f"There are only {len(events)} values to search for a tail, and {2 * tails.SMALLEST_TAIL} are needed."
        )
    context.require_spread(events.values)
    events = events.where(np.argsort(-events.values, kind="stable")[:_MOST_VALUES])
    return Searched(events.values, events.times, history, events.years)


def _tails(searched: Searched, significance: float) -> dict[str, Fit]:
    ranked = tails.untied(searched.values)

    def fit(family: Family, size: int, law: Law) -> Fit:
        return Fit(Recipe(family, threshold=law.location), ranked[:size][::-1], law, searched.years)

    found = {}
    for test in get_args(TailTest):
        if size := tails.grown_tail(ranked, test, significance):
            found[test] = fit("exponential", size, tails.exponential_tail(ranked, size).single())
    if size := tails.pickands_tail(ranked):
        found["pickands"] = fit("gpd", size, tails.pickands_law(*ranked[[size // 4 - 1, size // 2 - 1, size - 1]]))
    return found


def _resampled(context: Context, searched: Searched, fit: Fit) -> Uncertainty | None:
    history, tail, law = searched.history, fit.sample[::-1], fit.law
    if history is None or searched.times is None or searched.years < FEWEST_YEARS_TO_RESAMPLE:
        return None
    years = whole_years(history)
    present, index = distinct_and_places(years)
    draws = resampled_years(context, len(present), 1000)
    weights = draws[:, index[np.searchsorted(history.times, searched.times[: len(tail)])]]
    exposure = draws @ np.bincount(index, history.weights) / history.weights.sum() * history.years
    if fit.recipe.has_tail_shape:
        quartiles = np.array([weighted_quantile(tail, row, [0.75, 0.5]) for row in weights])
        laws = tails.pickands_law(quartiles[:, :1], quartiles[:, 1:], law.location)
    else:
        laws = Gpd(law.location, (weights @ tail / weights.sum(axis=1))[:, None] - law.location)
    model = EventModel(laws, (weights.sum(axis=1) / exposure)[:, None], law.location)
    return year_uncertainty(model, len(present))
