"""From storms of known peak Hs to their highest waves and crests, in metres, under one breaking limit."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..core.variables import VARIABLES
from ..physics import crests
from ..physics.crests import CrestLaw
from ..physics.heights import HeightLaw, Highest, Statistic, height_law
from ..physics.limits import breaking_height
from ..physics.long_term import StormShapes, storm_convolution
from ..physics.regular_waves import regular_crest
from ..records.associated import Periods
from ..records.memo import kept_with_record
from ..records.series import Series, TimeHistory
from ..records.storms import DEFAULT_SEPARATION, largest_storms
from ..stats.laws import Array, Law, Values, Weibull
from ..stats.level_curve import LevelCurve
from ..stats.recurrence import Model

TMAX_PER_TP = 0.9  # present-day practice for the period of the highest wave
USUAL_DURATION = 18.0  # hours above 80% of the peak: some 3,000 waves at the peak's height, the ln N of 8 that is usual
_FEWEST_STORMS, _LONGEST_STEP = 10, 6.0


@dataclass(frozen=True)
class ExtremeWave:
    """A wave height and a crest of the same rarity, before and after breaking is allowed for."""

    unbroken_height: float
    breaking_height: float
    random_crest: float  # by the law of random crests, which knows nothing of breaking
    regular_crest: float  # of a regular wave of `height`
    regular_share: float

    @property
    def breaking_ratio(self) -> float:
        return self.unbroken_height / self.breaking_height

    @property
    def is_capped(self) -> bool:
        return self.breaking_ratio > 1

    @property
    def height(self) -> float:
        return min(self.unbroken_height, self.breaking_height)

    @property
    def crest(self) -> float:
        return self.random_crest + self.regular_share * (self.regular_crest - self.random_crest)


@dataclass(frozen=True)
class SiteWaves:
    """What a site's highest waves depend on, besides Hs."""

    periods: Periods
    shapes: StormShapes
    shapes_are_observed: bool
    depth: float | None
    heights: HeightLaw
    crests: CrestLaw = "forristall"

    @classmethod
    def of(
        cls,
        data: object,
        depth: float | None,
        heights: HeightLaw,
        crests: CrestLaw = "forristall",
        duration: float | None = None,
    ) -> "SiteWaves":
        """With the shapes of the record's largest storms, unless a `duration` in hours is given or it has none."""
        observed = None
        if duration is None and isinstance(data, Series) and data.has("hs"):
            observed = _observed_shapes(data.history("hs"))
        shapes = observed or StormShapes.parabolic(duration or USUAL_DURATION)
        return cls(Periods.of(data), shapes, observed is not None, depth, heights, crests)

    def tz(self, hs: Values) -> Array:
        return self.periods.tz(hs)[0]

    def breaking_height(self, hs: Values) -> Array:
        """At the period of the highest wave of a sea state."""
        return breaking_height(TMAX_PER_TP * self.periods.tp(hs)[0], self.depth)

    def height_law(self, hs: Values) -> Weibull:
        return height_law(self.heights, hs, self.depth)

    def crest_law(self, hs: Values) -> Weibull:
        return crests.crest_law(self.crests, hs, self.tz(hs), self.depth)

    @property
    def greatest_hs(self) -> float:
        return VARIABLES["hs"].ceiling(self.depth)

    def long_term_model(self, storms: LevelCurve, law: Callable[[Array], Law], near: float | None = None) -> Model:
        """Of the highest wave or crest of each storm, before breaking; everywhere, or only `near` one yearly rate."""
        peaks, rates = storms.classes
        return storm_convolution(np.minimum(peaks, self.greatest_hs), rates, self.shapes, self.tz, law, near)

    def long_term(self, storms: LevelCurve, rate: float) -> ExtremeWave:
        """Exceeded at a yearly rate, by a wave of any storm."""
        laws = (self.height_law, self.crest_law)
        height, crest = (self.long_term_model(storms, law, near=rate).level(rate) for law in laws)
        return self._limited(float(storms.level(rate)), float(height), float(crest))

    def wave_count(self, hs: float, hours: float) -> float:
        return max(3600 * hours / float(self.tz(hs)), 2)

    def in_sea_state(self, hs: float, hours: float, statistic: Statistic) -> ExtremeWave:
        count, law = self.wave_count(hs, hours), self.crest_law(hs)
        crest = Highest(Weibull(0.0, law.scale, law.shape), count).statistic(statistic)
        if isinstance(law, crests.HaringHeideman):
            crest = law.from_linear(crest)
        return self._limited(hs, float(Highest(self.height_law(hs), count).statistic(statistic)), float(crest))

    def _limited(self, hs: float, height: float, crest: float) -> ExtremeWave:
        breaking, period = float(self.breaking_height(hs)), TMAX_PER_TP * float(self.periods.tp(hs)[0])
        share = crests.regular_share(self.crests, hs, float(self.tz(hs)), self.depth, crest, height / breaking)
        return ExtremeWave(height, breaking, crest, regular_crest(min(height, breaking), period, self.depth), share)


@kept_with_record
def _observed_shapes(history: TimeHistory) -> StormShapes | None:
    """Of about one storm a year, with the hours on either side of each. One that a gap cuts short is passed over."""
    if history.step > _LONGEST_STEP:
        return None
    storms = []
    for peak in largest_storms(history, max(round(history.years), 2 * _FEWEST_STORMS)):
        rows = slice(*np.searchsorted(history.hours, history.hours[peak] + np.array([-1, 1]) * DEFAULT_SEPARATION))
        hs, hours = history.values[rows], history.weights[rows]
        near = np.abs(history.hours[rows] - history.hours[peak]) <= 12
        if hours[near].sum() >= 18 and hs.max() == history.values[peak]:
            storms.append((hs, hours))
    return StormShapes.of(storms) if len(storms) >= _FEWEST_STORMS else None
