"""The highest wave of each storm, held to the breaking height that the design waves use."""

from dataclasses import dataclass, replace

import numpy as np

from ...analysis.estimate import Estimate
from ...analysis.extreme_waves import SiteWaves
from ...analysis.uncertainty import Uncertainty
from ...stats.laws import Array, Values
from ...stats.level_curve import RATES, LevelCurve
from ...stats.recurrence import Model


@dataclass(frozen=True)
class Capped:
    unbroken: Model
    breaking: LevelCurve  # at the period of the sea state that is as rare

    @classmethod
    def of(cls, unbroken: Model, storms: LevelCurve, site: SiteWaves) -> "Capped":
        return cls(unbroken, storms.mapped(site.breaking_height))

    def level(self, rate: Values) -> Array:
        return np.minimum(self.unbroken.level(rate), self.breaking.level(rate))

    def rate(self, level: Values) -> Array:
        return np.minimum(self.unbroken.rate(level), self.breaking.rate(level))

    def breaking_ratio(self, rate: Values) -> Array:
        return self.unbroken.level(rate) / self.breaking.level(rate)


def convolved(storms: LevelCurve, site: SiteWaves) -> Capped:
    return Capped.of(site.long_term_model(storms, site.height_law), storms, site)


def carried_through(heights: Estimate, site: SiteWaves) -> Uncertainty | None:
    """The convolution of each limit of Hs. Where Hs has no possible upper limit, neither has the wave."""
    if (limits := heights.limits) is None:
        return None

    known: dict[float, list[tuple[LevelCurve, Capped] | None]] = {}  # a cached function could not be pickled

    def curves(level: float) -> list[tuple[LevelCurve, Capped] | None]:
        if level not in known:
            ends = [LevelCurve.through(RATES, end) for end in limits(RATES, level)]
            known[level] = [(curve, convolved(curve, site)) if curve else None for curve in ends]
        return known[level]

    def carried(rates: Array, level: float) -> tuple[Array, Array]:
        lower, upper = (
            np.where(end[0].level(rates) > site.greatest_hs, np.inf, end[1].level(rates))
            if end
            else np.full(len(rates), np.nan)
            for end in curves(level)
        )
        return lower, upper

    return Uncertainty("the limits of the storms' Hs, carried through", carried, calibrated=heights.is_calibrated)


def held(uncertainty: Uncertainty | None, breaking: LevelCurve) -> Uncertainty | None:
    if uncertainty is None:
        return None

    def limits(rates: Array, level: float) -> tuple[Array, Array]:
        ends = np.array(uncertainty.limits(rates, level))
        lower, upper = np.where(np.isfinite(ends), np.minimum(ends, breaking.level(rates)), ends)
        return lower, upper

    return replace(uncertainty, limits=limits)
