"""The severe sea state: the Hs that, with each hub wind, lies on the 50-year IFORM contour."""

from dataclasses import dataclass, replace

import numpy as np
import scipy

from ...analysis.context import Context, NotApplicable
from ...analysis.sea_states import DesignBasis, design_heights
from ...analysis.years import FEWEST_YEARS_TO_RESAMPLE, resampled_years, widened, year_index
from ...core.units import HOURS_PER_YEAR
from ...results.exhibits import Span
from ...stats.conditional_tail import TAIL_SHARE, ConditionalTail, conditional_score
from ...stats.intervals import equal_tails
from ...stats.laws import Array
from ...stats.tally import distinct_and_places
from .options import WindSeaStates
from .record import PairedRecord

PERIOD = 50.0
WIND_WINDOW = 1.0  # m/s
_RESAMPLES = 200
# That a log-normal tail is drawn through: the 90th percentile, and the mean of the highest 2%.
_LOGNORMAL_SCORES = -scipy.special.ndtri([0.1, TAIL_SHARE * np.exp(-1)])
_RAREST_HOURS = 100.0  # a wind passed for fewer is taken as no rarer, which is steadier and on the safe side


@dataclass(frozen=True)
class Contour:
    """Hs by hub wind, before any cap."""

    law: ConditionalTail
    winds: Array
    shares_below: Array  # of the time, at each of `winds`
    sea_states: float  # in PERIOD years

    @classmethod
    def of(cls, record: PairedRecord, sea_state: float) -> "Contour":
        waves = record.waves
        law = ConditionalTail.fitted(record.wind, waves.values, waves.weights, year_index(waves), WIND_WINDOW)
        winds, place = distinct_and_places(record.wind)
        hours = np.bincount(place, waves.weights)
        below = (np.cumsum(hours) - hours / 2)[hours > 0] / hours.sum()
        rarest = _RAREST_HOURS / hours.sum()
        below = below.clip(rarest, 1 - rarest)
        return cls(law, winds[hours > 0], below, PERIOD * HOURS_PER_YEAR * waves.open_share / sea_state)

    def score(self, wind: Array) -> Array:
        return conditional_score(np.interp(wind, self.winds, self.shares_below), self.sea_states)

    def heights(self, wind: Array, draws: Array | None = None) -> Array:
        return self.exceeded(wind, self.score(wind), draws)

    def exceeded(self, wind: Array, score: Array, draws: Array | None = None) -> Array:
        """Hs at a normal score, by the higher of the exponential tail and a log-normal one, which can be heavier."""
        low, high = (
            self.law.exceeded(wind, np.full(len(wind), scipy.special.ndtr(-at)), draws) for at in _LOGNORMAL_SCORES
        )
        exponential = self.law.exceeded(wind, scipy.special.ndtr(-score), draws)
        steps = (score - _LOGNORMAL_SCORES[1]) / (_LOGNORMAL_SCORES[1] - _LOGNORMAL_SCORES[0])
        growth = np.divide(high, low, out=np.ones_like(high), where=low > 0)
        return np.where(steps > 0, np.maximum(exponential, high * growth**steps), exponential)


@dataclass(frozen=True)
class Cap:
    """The 50-year Hs in any wind."""

    hs: Span
    basis: DesignBasis | None
    absence: str = ""  # why there is none

    @classmethod
    def of(cls, options: WindSeaStates, context: Context) -> "Cap":
        if PERIOD not in context.settings.periods:
            settings = replace(context.settings, periods=sorted([*context.settings.periods, PERIOD]))
            context = replace(context, settings=settings, study=context.study.under(settings))
        try:
            basis = design_heights(context, options.heights_from)
        except NotApplicable as error:
            if options.heights_from:
                raise
            return cls(Span(), None, str(error))
        found = next((each.span() for each in basis.analysis.return_values if each.period == PERIOD), Span())
        return cls(found, basis) if found.value else cls(Span(), None, f"No 50-year Hs comes from {basis.origin}.")


@dataclass(frozen=True)
class SevereSeaStates:
    """Each array has a value for each operating bin."""

    contour: Contour
    cap: Cap
    fitted: Array  # at the bin's middle
    hs: Array  # capped, and then raised to the largest observed
    lower: Array  # NaN where the years are too few to resample
    upper: Array

    @property
    def capped(self) -> Array:
        return np.minimum(self.fitted, self.cap.hs.value or np.inf)

    @property
    def is_raised(self) -> Array:
        return self.hs > self.capped


def severe_sea_states(
    record: PairedRecord, winds: Array, largest: Array, options: WindSeaStates, context: Context
) -> SevereSeaStates:
    contour, cap = Contour.of(record, options.sea_state), Cap.of(options, context)
    fitted = contour.heights(winds)
    highest = context.quantity.ceiling(context.settings.depth)

    def bounded(heights: Array, limit: float | None) -> Array:
        return np.fmax(np.minimum(heights, limit or np.inf), largest)

    hs = bounded(fitted, cap.hs.value)
    if not cap.basis and fitted.max() > highest:
        raise NotApplicable(
            f"The fit reaches {context.text(fitted.max())}, which is not physically possible at this site, and has no"
            f" cap. {cap.absence}"
        )
    lower = upper = np.full(len(winds), np.nan)
    if (years := len(contour.law.hours)) >= FEWEST_YEARS_TO_RESAMPLE:
        draws = contour.heights(winds, resampled_years(context, years, _RESAMPLES))
        lower, upper = equal_tails(draws, widened(context.settings.levels[0], years))
        lower = np.minimum(bounded(lower, cap.hs.lower or cap.hs.value), hs)
        upper = np.maximum(bounded(upper, cap.hs.upper), hs)
    return SevereSeaStates(contour, cap, fitted, hs, lower, upper)
