"""The law of Hs behind the contours: the record in its body, and the design Hs in its tail."""

from dataclasses import dataclass, replace

import numpy as np
import scipy

from ...analysis import credibility
from ...analysis.context import Context, NotApplicable
from ...analysis.sea_states import DesignBasis, design_heights
from ...core.units import HOURS_PER_YEAR
from ...records.lists import Scatter
from ...results.model import ReturnValue
from ...stats.laws import Array, Values, Weibull
from ...stats.recurrence import Basis, rate_of
from ...stats.spliced import SplicedLaw, normal_scores
from .options import Contour

# The tail is read at these, whatever the spec lists. The last is about as rare as the 10,000-year ISORM top.
_TAIL_PERIODS = (2.0, 5.0, 10.0, 30.0, 100.0, 300.0, 1e3, 3e3, 1e4, 4e4, 2e5)
_FIRST_PERIOD = {"recurrence": 1.0, "annual": 1.58}  # both once a year


@dataclass(frozen=True)
class SeaStates:
    hours: float  # that one lasts
    per_year: float
    basis: Basis

    def chance(self, period: Values) -> Array:
        """That a given sea state is the return period's."""
        return np.minimum(rate_of(period, self.basis) / self.per_year, 0.4)

    def score(self, period: Values) -> Array:
        return -scipy.special.ndtri(self.chance(period))


@dataclass(frozen=True)
class HeightModel:
    sea_states: SeaStates
    law: SplicedLaw
    design: DesignBasis | NotApplicable  # or why there is none
    sample_size: int
    years: float
    correlation: float  # of the law's heights with the record's
    fault: str | None = None

    @property
    def yearly(self) -> float:
        """The Hs that comes once a year, in metres."""
        return float(self.law.height(self.sea_states.score(_FIRST_PERIOD[self.sea_states.basis])))

    def design_value(self, period: float) -> ReturnValue | None:
        return self.design.analysis.at(period) if isinstance(self.design, DesignBasis) else None

    def law_for(self, period: float) -> SplicedLaw:
        """Through the period's own design Hs, which the engineer may have set or rounded."""
        design = self.design_value(period)
        return (
            self.law.through(float(self.sea_states.score(period)), design.value)
            if design and design.value
            else self.law
        )


def fit_heights(options: Contour, context: Context) -> HeightModel:
    if isinstance(data := context.data, Scatter):
        values, weights, step, size = data.middles, data.counts, data.step, data.counts.sum()
        open_share, years = 1.0, data.years
    else:
        history = context.history("a time series or a scatter table")
        values, weights, step, size = history.values, history.weights, history.step, len(history.values)
        open_share, years = history.open_share, history.years
    hours = options.sea_state or step
    sea_states = SeaStates(hours, HOURS_PER_YEAR * open_share / hours, context.settings.basis)
    periods = [_FIRST_PERIOD[context.settings.basis], *_TAIL_PERIODS]
    design: DesignBasis | NotApplicable
    try:
        design = design_heights(_listing(context, periods), options.heights_from)
        (scores, heights), fault = _design_tail(design, periods, sea_states, credibility.ceiling(context)[0]), None
    except NotApplicable as reason:
        design, (weibull, fault) = reason, _all_sea_states(context)
        scores, heights = sea_states.score(periods), weibull.isf(sea_states.chance(periods))
    law = SplicedLaw.joined(values, weights, scores, heights)
    return HeightModel(sea_states, law, design, round(size), years, _correlation(law, values, weights), fault)


def _listing(context: Context, periods: list[float]) -> Context:
    """The same study, had the spec listed these periods too."""
    settings = replace(context.at_reference().settings, periods=sorted({*periods, *context.settings.periods}))
    return replace(context, settings=settings, study=context.study.under(settings))


def _design_tail(
    design: DesignBasis, periods: list[float], sea_states: SeaStates, ceiling: float
) -> tuple[Array, Array]:
    """Normal scores and heights. A design value that is withheld is known only to lie above the ceiling."""
    values = [design.analysis.at(period) for period in periods]
    known = [each for each in values if each.value]
    if len(known) < 2:
        raise NotApplicable(f"Too few values of Hs come from {design.origin}.")
    scores, heights = sea_states.score([each.period for each in known]), np.array([each.value for each in known])
    if withheld := [each.period for each in values if each.withheld]:
        score = sea_states.score(withheld[0])
        beyond = max(float(SplicedLaw(scores, heights).height(score)), 1.001 * ceiling)
        return np.append(scores, score), np.append(heights, beyond)
    return scores, heights


def _all_sea_states(context: Context) -> tuple[Weibull, str | None]:
    """The law of `initial_distribution`, and why it is not credible."""
    fit, _, _ = context.study.run(context, "hs", method="initial_distribution", resamples=50)
    if not fit.parameters:
        raise NotApplicable(fit.reason)
    law = Weibull(*(fit.parameters[key] for key in ("location", "scale", "shape")))
    if fit.status == "ok":
        return law, None
    return law, (
        "There is no design Hs, and the Weibull distribution of all sea states gives no credible 100-year value. Name"
        " a credible analysis of Hs in `heights_from`."
    )


def _correlation(law: SplicedLaw, values: Array, weights: Array) -> float:
    distinct, scores = normal_scores(values, weights)
    levels = np.linspace(distinct[0], distinct[-1], 30)
    return float(np.corrcoef(levels, law.height(np.interp(levels, distinct, scores)))[0, 1])
