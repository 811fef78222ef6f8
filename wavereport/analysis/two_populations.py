"""Storm peaks as two populations that no label tells apart: ordinary storms, and rare, much larger ones."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..core.units import HOURS_PER_YEAR, MONTHS
from ..records.series import hours_of, month_of
from ..records.storms import Storms
from ..stats.intervals import median_law
from ..stats.laws import Array, Law
from ..stats.mixture import fit_mixture
from ..stats.recurrence import EventModel, SumModel

STORMS_A_YEAR, STORMS_WANTED, FEWEST_STORMS = 5, 40, 25
DRAWS = 3000
# Beyond these the second kind is not rare, and is better told by its season.
_GREATEST_SHARE, _MOST_A_YEAR = 0.35, 2.0


@dataclass(frozen=True)
class Component:
    draws: EventModel
    years: float

    @classmethod
    def of(cls, laws: Law, per_year: Array, years: float, threshold: float) -> "Component":
        return cls(EventModel(laws, per_year, threshold), years)

    @cached_property
    def model(self) -> EventModel:
        """Of the posterior median."""
        rate = float(np.median(self.draws.per_year))
        return EventModel(median_law(self.draws.law, rate * self.years, fixed_location=True), rate, self.draws.floor)


@dataclass(frozen=True)
class TwoPopulations:
    storms: Storms
    ordinary: Component
    severe: Component
    chances: Array  # that each storm is of the severe kind
    log_bayes_factor: float  # against one population with a tail like those of ordinary seas

    @classmethod
    def of(
        cls,
        storms: Storms,
        threshold: float,
        rng: np.random.Generator,
        draws: int = DRAWS,
        censored: Array | None = None,
    ) -> "TwoPopulations":
        phases = None if storms.times is None else hours_of(storms.times) / HOURS_PER_YEAR
        mixture = fit_mixture(storms.values, threshold, phases, draws, rng, censored)
        per_year = rng.gamma(len(storms) + 0.5, size=(draws, 1)) / storms.years
        return cls(
            storms,
            Component.of(mixture.common, per_year * (1 - mixture.rare_share), storms.years, threshold),
            Component.of(mixture.rare, per_year * mixture.rare_share, storms.years, threshold),
            mixture.rare_chances,
            mixture.log_bayes_factor,
        )

    @property
    def model(self) -> SumModel:
        return SumModel([self.ordinary.model, self.severe.model])

    @property
    def draws(self) -> SumModel:
        return SumModel([self.ordinary.draws, self.severe.draws])

    def is_shown(self, least_log_bayes_factor: float) -> bool:
        most = min(_GREATEST_SHARE * len(self.storms) / self.storms.years, _MOST_A_YEAR)
        return bool(self.log_bayes_factor > least_log_bayes_factor and self.severe.model.per_year < most)

    @property
    def season(self) -> str | None:
        """The fewest months in a row, up to six, that hold four fifths of the severe storms."""
        if self.storms.times is None:
            return None
        shares = np.bincount(month_of(self.storms.times), self.chances, 12) / self.chances.sum()
        for length in range(2, 7):
            held = [shares[(first + np.arange(length)) % 12].sum() for first in range(12)]
            if max(held) >= 0.8:
                first = int(np.argmax(held))
                return f"{MONTHS[first]} to {MONTHS[(first + length - 1) % 12]}"
        return None

    @property
    def finding(self) -> str:
        """As a sentence."""
        season = f", mostly from {self.season}," if self.season else ""
        odds = f"{np.exp(self.log_bayes_factor):,.1f}" if self.log_bayes_factor < np.log(100) else "over 100"
        return (
            f"About {self.severe.model.per_year:.1f} storms a year{season} belong to a separate, much more severe"
            f" population: the storm peaks are {odds} times as likely under two populations as under one."
        )
