"""A law for each population of storms, and their sum."""

from dataclasses import dataclass

import numpy as np

from ...analysis import fits
from ...analysis.context import Context, NotApplicable
from ...analysis.estimate import Estimate
from ...analysis.goodness_of_fit import anderson_darling
from ...analysis.model_choice import automatic_fit, mixture_estimate, mixture_of, storms_for_populations
from ...analysis.storm_sample import StormSample
from ...analysis.truncation import BothWays, LowerBounds
from ...analysis.two_populations import FEWEST_STORMS, TwoPopulations
from ...analysis.uncertainty import Uncertainty
from ...core.units import counted
from ...records.storms import Storms
from ...results.model import Goodness
from ...stats.censored import censored_fit
from ...stats.fitting import Recipe
from ...stats.intervals import Fit, calibrated_draws
from ...stats.recurrence import Model, SumModel
from .membership import Membership, are_told_apart, assign
from .options import PeakLaw, Populations

_FEWEST = {"auto": 3, "exponential": 3, "gpd": 10, "weibull": 8}


@dataclass(frozen=True)
class PopulationFit:
    fit: Fit
    draws: Model
    goodness: Goodness | None  # None for under five storms

    @property
    def rate(self) -> float:
        return len(self.fit.sample) / (self.fit.years or 1)


@dataclass(frozen=True)
class MixedFit:
    estimate: Estimate
    sample: StormSample
    membership: Membership
    populations: dict[str, PopulationFit]
    without_largest: Model
    truncation: BothWays | None


@dataclass(frozen=True)
class UnlabelledFit:
    estimate: Estimate
    sample: StormSample
    mixture: TwoPopulations
    without_largest: Model
    truncation: BothWays | None


def compute(options: Populations, context: Context) -> MixedFit | UnlabelledFit:
    sample = storms_for_populations(context, options)
    is_open = not options.populations and options.distribution == "auto"
    if is_open and not are_told_apart(sample.storms, context.study.tracks()) and (mixture := _mixture(context, sample)):
        return _unlabelled(options, context, sample, mixture)
    return _labelled(options, context, sample)


def _mixture(context: Context, sample: StormSample) -> TwoPopulations | None:
    """On less evidence than a caveat needs, since the spec asks for populations."""
    if len(sample.storms) < FEWEST_STORMS:
        return None
    mixture = mixture_of(context, sample.storms, sample.level)
    survey = context.study.survey(context.source, context.variable)
    return mixture if mixture.is_shown(1.0) or (survey and survey.mixture) else None


def _unlabelled(options: Populations, context: Context, sample: StormSample, mixture: TwoPopulations) -> UnlabelledFit:
    storms = sample.storms
    smaller = storms.where(np.arange(len(storms)) != storms.values.argmax())
    without = mixture_of(context, smaller, sample.level, 1000)
    truncation = None
    if bounds := LowerBounds.of(sample.record.history, storms.times):
        censored = mixture_of(context, storms, sample.level, censored=bounds.mask)
        truncation = BothWays(bounds.storms, mixture.model, censored.model)
        mixture = censored if options.censors else mixture
    return UnlabelledFit(mixture_estimate(mixture), sample, mixture, without.model, truncation)


def _labelled(options: Populations, context: Context, sample: StormSample) -> MixedFit:
    storms, membership = sample.storms, assign(sample, options.populations, context.study.tracks())
    bounds = LowerBounds.of(sample.record.history, storms.times)
    populations, measured, bounded = {}, [], []
    for at, (name, rows) in enumerate(membership.members.items()):
        own = membership.defined[name].distribution if name in membership.defined else None
        fit = _fit(context, name, storms.where(rows), sample.level, own or options.distribution)
        goodness = anderson_darling(context, fit) if len(fit.sample) >= 5 else None
        censored = censored_fit(fit, bounds.mask[rows]) if bounds and (~bounds.mask[rows]).sum() >= 2 else fit
        measured.append(fit.model)
        bounded.append(censored.model)
        fit = censored if options.censors else fit
        populations[name] = PopulationFit(fit, calibrated_draws(fit, context.rng(f"population {at}"), 4000), goodness)
    draws = SumModel([each.draws for each in populations.values()])
    estimate = Estimate(
        SumModel([each.fit.model for each in populations.values()]),
        storms.years,
        float(storms.values.max()),
        Uncertainty.of_draws(
            "each population's calibrated limits, combined", draws, calibrated=_laws_are_open(options)
        ),
        tuple(f"‘{name}’: {fault}" for name, each in populations.items() for fault in fits.shape_faults(each.fit)),
        parts_populations=not all(each.months for each in membership.defined.values()),
    )
    without = _without_largest([each.fit for each in populations.values()])
    truncation = BothWays(bounds.storms, SumModel(measured), SumModel(bounded)) if bounds else None
    return MixedFit(estimate, sample, membership, populations, without, truncation)


def _laws_are_open(options: Populations) -> bool:
    return options.distribution == "auto" and not any(each.distribution for each in options.populations.values())


def _without_largest(found: list[Fit]) -> Model:
    top = max(found, key=lambda fit: fit.sample.max())
    without = Fit.of(top.recipe, np.sort(top.sample)[:-1], top.years)
    return SumModel([(without if fit is top else fit).model for fit in found])


def _fit(context: Context, name: str, storms: Storms, level: float, law: PeakLaw) -> Fit:
    if len(storms) < _FEWEST[law] or np.ptp(storms.values) == 0:
        raise NotApplicable(
            f"The population ‘{name}’ has only {counted(len(storms), 'storm')} over {context.text(level, 2)}, and"
            f" needs {_FEWEST[law]} with different peaks. Lower `threshold`, or merge it with another of the"
            " `populations`."
        )
    if law == "auto":
        return automatic_fit(context, storms, level)
    return Fit.of(Recipe(law, threshold=level), storms.values, storms.years)
