"""Choosing the law of storm peaks where the spec leaves it open."""

from dataclasses import replace

import numpy as np

from ..records.memo import kept_with_record
from ..records.storms import StormRecord, Storms
from ..stats.fitting import Estimator, Family, Recipe
from ..stats.intervals import Fit
from ..stats.laws import Array
from ..stats.likelihood import FREE, ShapeRule
from . import credibility
from .context import Context
from .estimate import Estimate
from .fits import LAW_NAMES, shape_faults
from .storm_sample import StormSample, given_threshold, rate_threshold, storm_record, storms_above
from .thresholds import StormOptions
from .two_populations import DRAWS, STORMS_A_YEAR, STORMS_WANTED, TwoPopulations
from .uncertainty import Uncertainty

HELD_SHAPES = (ShapeRule(-0.5, 0.35), ShapeRule(-0.5, 0.2))


def automatic_fit(context: Context, storms: Storms, level: float, estimator: Estimator = "mle") -> Fit:
    """The GPD where there are storms enough for its shape and the fit is credible; otherwise the exponential law.

    A tail too heavy to believe is held at a stated shape, since the exponential law would fall far short of it. A few
    storms that are all large, as listed hurricanes are, take the Weibull law where the exponential plainly fails.
    """

    def fitted(family: Family, rule: ShapeRule = FREE) -> Fit:
        return Fit.of(Recipe(family, estimator, level, shape=rule), storms.values, storms.years)

    # The depth may reject the result, but must not swap its law for a lighter one.
    deep = replace(context, settings=replace(context.settings, depth=None))

    def is_credible(fit: Fit) -> bool:
        return not shape_faults(fit) and not credibility.faults(deep, fit.model, storms.values.max())

    exponential = fitted("exponential")
    if len(storms) >= 30:
        fit = fitted("gpd")
        for held in HELD_SHAPES:
            if not is_credible(fit) and fit.law.shape > held.upper:
                fit = fitted("gpd", held)
        return fit if is_credible(fit) else exponential
    weibull = fitted("weibull")
    gain = (weibull.law.logpdf(storms.values) - exponential.law.logpdf(storms.values)).sum()
    is_better = gain > 3.84 / 2 or not is_credible(exponential)
    return weibull if weibull.law.shape > 1 and is_better else exponential


def storms_for_populations(context: Context, options: StormOptions) -> StormSample:
    record = storm_record(context, options.separation)
    threshold = given_threshold(context, options.threshold, record)
    return storms_above(context, record, threshold) if threshold else usual_storms(context, record)


def usual_storms(context: Context, record: StormRecord) -> StormSample:
    threshold = rate_threshold(record, STORMS_A_YEAR, STORMS_WANTED, "so that each population has enough storms to fit")
    return storms_above(context, record, threshold)


def mixture_of(
    context: Context, storms: Storms, level: float, draws: int = DRAWS, censored: Array | None = None
) -> TwoPopulations:
    """Of storms of the context's source. Sectors, seasons and populations often ask for the same."""
    return _mixture_of(context.data, storms, level, context.rng("mixture"), draws, censored)


@kept_with_record
def _mixture_of(
    data: object, storms: Storms, level: float, rng: np.random.Generator, draws: int, censored: Array | None
) -> TwoPopulations:
    return TwoPopulations.of(storms, level, rng, draws, censored)


def mixture_estimate(mixture: TwoPopulations) -> Estimate:
    uncertainty = Uncertainty.of_draws("the posterior of two populations", mixture.draws, calibrated=True)
    storms = mixture.storms
    return Estimate(mixture.model, storms.years, float(storms.values.max()), uncertainty, parts_populations=True)


def law_name(fit: Fit) -> str:
    name = LAW_NAMES[fit.recipe.family]
    return f"{name}, shape fixed at {fit.law.shape:.2f}" if fit.recipe.shape in HELD_SHAPES else name
