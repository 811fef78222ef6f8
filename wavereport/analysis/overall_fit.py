"""One law for all storms together, on which sectors, seasons and single waves build."""

from dataclasses import dataclass
from typing import Literal

from ..records.storms import Storms
from ..results.model import Analysis, Goodness, Sample
from ..stats.fitting import Recipe
from ..stats.intervals import Fit, calibrated_draws, limits_from
from ..stats.recurrence import Model
from . import fits
from .conclusion import Description, conclude
from .context import Context, Options
from .direct_levels import checked_on_levels
from .estimate import Estimate
from .goodness_of_fit import check_goodness
from .job import Job
from .model_choice import HELD_SHAPES, automatic_fit, law_name, mixture_estimate, mixture_of, storms_for_populations
from .storm_sample import StormSample, describe_storms, storms_for_law
from .thresholds import StormOptions
from .truncation import BothWays, LowerBounds, both_ways, show_both_ways
from .two_populations import FEWEST_STORMS, TwoPopulations
from .uncertainty import Uncertainty


class GroupOptions(StormOptions, Options):
    distribution: Literal["auto", "gpd", "exponential", "weibull"] = "auto"
    """The distribution of all storms together. `auto` is the GPD, or two populations where the storm peaks indicate
    them."""
    fit: Literal["mle", "posterior_median"] = "mle"
    """The estimator for that distribution. Use the same one as in the accompanying `pot` analysis."""


@dataclass(frozen=True)
class OverallFit:
    sample: StormSample
    fit: Fit  # one law, which gives way to the mixture where there is one
    draws: Model
    mixture: TwoPopulations | None = None

    @classmethod
    def of(cls, context: Context, options: GroupOptions) -> "OverallFit":
        """Fitted as `pot` would fit them, or as `populations` would where there are two kinds of storm."""
        if options.distribution != "auto":
            sample = storms_for_law(context, options, Recipe(options.distribution))
            fit = Fit.of(
                Recipe(options.distribution, options.fit, sample.level), sample.storms.values, sample.storms.years
            )
            return cls(sample, fit, calibrated_draws(fit, context.rng("calibration"), 4000))
        survey = context.study.survey(context.source, context.variable)
        is_mixed = bool(survey and survey.mixture)
        sample = (
            storms_for_populations(context, options) if is_mixed else storms_for_law(context, options, Recipe("gpd"))
        )
        fit = automatic_fit(context, sample.storms, sample.level, options.fit)
        if (is_mixed or fit.recipe.shape in HELD_SHAPES) and len(sample.storms) >= FEWEST_STORMS:
            mixture = mixture_of(context, sample.storms, sample.level)
            return cls(sample, fit, mixture.draws, mixture)
        return cls(sample, fit, calibrated_draws(fit, context.rng("calibration"), 4000))

    def truncation(self, context: Context) -> BothWays | None:
        """None where no storm was cut off by a gap."""
        history, storms = self.sample.record.history, self.storms
        if not self.mixture:
            return both_ways(self.fit, history, storms.times)
        if not (bounds := LowerBounds.of(history, storms.times)):
            return None
        censored = mixture_of(context, storms, self.sample.level, censored=bounds.mask)
        return BothWays(bounds.storms, self.mixture.model, censored.model)

    @property
    def storms(self) -> Storms:
        return self.sample.storms

    @property
    def estimate(self) -> Estimate:
        if self.mixture:
            return mixture_estimate(self.mixture)
        uncertainty = Uncertainty(
            fits.calibrated_name(self.fit.recipe), limits_from(self.draws), calibrated=fits.holds_its_level(self.fit)
        )
        faults = tuple(fits.shape_faults(self.fit))
        return Estimate(self.fit.model, self.storms.years, float(self.storms.values.max()), uncertainty, faults)


def describe_overall(job: Job, options: GroupOptions, overall: OverallFit) -> None:
    describe_storms(job, options, overall.sample)
    if overall.mixture:
        job.choose("Distribution of all storms", "two populations", overall.mixture.finding)
        return
    reason = "The GPD is used where its fit is credible, and otherwise a more constrained distribution."
    job.choose("Distribution of all storms", law_name(overall.fit), reason, "distribution")
    job.choose("Estimator", fits.ESTIMATORS[options.fit], "The standard estimator for peaks over threshold.", "fit")


def conclude_groups(job: Job, overall: OverallFit, goodness: Goodness, title: str) -> Analysis:
    """The analysis's own return values are those of all storms. Its figure is left to `pot`."""
    fit, size = overall.fit, len(overall.storms)
    if not overall.mixture:
        check_goodness(job, goodness)
    show_both_ways(job, overall.truncation(job))
    rate = size / overall.storms.years
    description = Description(
        title=title,
        sample=Sample(values=overall.storms.values),
        sample_size=size,
        sample_unit="storm peaks",
        parameters={"threshold": overall.sample.level, "rate": rate} if overall.mixture else fits.parameters(fit),
        character="",
        goodness=None if overall.mixture else goodness,
        remedy="Check the largest storms and the depth, and leave `distribution` at `auto`.",
        role="supporting",
    )
    analysis = conclude(job, checked_on_levels(job, overall.estimate), description)
    if analysis.status != "ok":
        return analysis.model_copy(update={"exhibits": [], "details": {}})
    return analysis.model_copy(update={"exhibits": analysis.exhibits[1:]})
