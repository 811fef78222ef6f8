"""What a computation is given: its data, the settings of the spec, and the rest of the study."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Annotated, Protocol

import numpy as np
from pydantic import Field

from ..core.datums import Datums
from ..core.fields import Count, Section, Text
from ..core.names import Name, Names
from ..core.units import Display
from ..core.variables import VARIABLES, Magnitude, Variable
from ..core.wind_reference import WindReference
from ..records.lists import Histogram, Maxima, Peaks, Scatter
from ..records.load import Data, Loaded
from ..records.series import Series, TimeHistory
from ..records.tracks import Tracks
from ..records.transfer.loading import Point
from ..records.wind_profile import WindAtHeight, wind_at_height
from ..results.model import Analysis, Caveat
from ..stats.doubt import Doubt
from ..stats.intervals import Limits
from ..stats.laws import Array, Values
from ..stats.recurrence import Basis, Model, rate_of
from .still_water import StillWater
from .survey import StormSurvey

if TYPE_CHECKING:
    from .estimate import Estimate
    from .extreme_waves import SiteWaves

# Every choice and every verdict is made at these, whatever the spec lists, so that no listing changes an answer.
REFERENCE_PERIOD = 100.0
REFERENCE_LEVEL = 0.9
_HMAX_PER_HS = 1.9  # only to find the sea state that a wave belongs to

_KIND_NAMES = {
    Series: "a time series",
    Peaks: "a list of storm peaks",
    Maxima: "a list of annual maxima",
    Histogram: "a histogram",
    Scatter: "a scatter table",
}


class NotApplicable(Exception):
    """The data are too few or of the wrong kind. The message is a sentence for the report."""


class Options(Section):
    """The keys that every analysis has."""

    method: str
    source: Text | None = None
    """The name of a source. May be left out if there is only one, not counting tracks."""
    variable: Magnitude | None = None
    """What to analyse. Default: the source's `variable`."""
    title: Text | None = None
    """What the report calls it. Default: from its method and distribution."""
    seed: Annotated[Count, Field(ge=0)] = 1
    """The seed of this analysis's random numbers."""


@dataclass(frozen=True)
class Settings:
    """What the spec asks of every analysis."""

    periods: list[float]
    levels: list[float]
    basis: Basis = "recurrence"
    depth: float | None = None
    life: float = 50.0
    heights: list[float] = field(default_factory=list)
    display: Display = field(default_factory=Display)
    datums: Datums = field(default_factory=Datums)
    charted_depth: float | None = None  # below the datum, where `depth` is at the design water level
    leading: str = "hs"  # the variable that `heights` are of
    hub_height: float | None = None
    names: Names = field(default_factory=Names)
    brief: bool = False  # only the values, the verdict and the caveats are wanted, as for a cell of an atlas

    @property
    def rates(self) -> Array:
        return rate_of(self.periods, self.basis)

    @property
    def reference(self) -> float:
        return REFERENCE_PERIOD

    @property
    def shown(self) -> float:
        """The listed period that stands for the others in a figure. Nothing may be judged at it."""
        return min(self.periods, key=lambda period: abs(np.log(period / REFERENCE_PERIOD)))

    @property
    def shown_index(self) -> int:
        return self.periods.index(self.shown)

    @property
    def reference_rate(self) -> Array:
        return rate_of(self.reference, self.basis)

    @property
    def level_text(self) -> str:
        return f"{100 * self.levels[0]:g}%"


class Study(Protocol):
    """What a method may ask of the rest of the study."""

    def analysis(self, name: str) -> Analysis: ...

    def adopted_heights(self) -> Analysis | None:
        """The adopted analysis with its design values as its return values, if they are credible values of Hs."""

    def adopted_values(self, variable: str) -> tuple[str, Analysis] | None:
        """The same for any variable without a datum, with the analysis's name."""

    def site_waves(self, context: "Context") -> "SiteWaves":
        """Of the context's source and depth, under the laws of the design waves."""

    def still_water(self) -> StillWater:
        """From the adopted analysis of water levels, or else from the levels that the spec states."""

    def run(
        self, context: "Context", variable: str, **options: object
    ) -> tuple[Analysis, list[Caveat], "Estimate | None"]:
        """Another method on the context's source. The report has none of it unless the caller passes it on."""

    def estimate_of(self, source: str | None, variable: str) -> tuple[str, "Estimate"] | None:
        """The adopted analysis if it is of these, or else the spec's first credible one that counts storms."""

    def under(self, settings: Settings) -> "Study":
        """The same study with other settings. Its analyses are run anew, and the report has none of them."""

    def survey(self, source: str | None, variable: str) -> StormSurvey | None: ...

    def variable_of(self, source: str) -> str: ...

    def sources(self) -> Mapping[str, Loaded]: ...

    def tracks(self) -> dict[str, Tracks]:
        """The sources of cyclone tracks, by name."""


@dataclass(frozen=True)
class Context:
    """Read only: a computation leaves nothing here, and returns all that it finds."""

    source: str | None
    data: Data | None
    variable: str
    settings: Settings
    study: Study
    seed: int

    def rng(self, purpose: str) -> np.random.Generator:
        """Each purpose has its own stream, so that asking for one thing never changes the numbers of another."""
        return np.random.default_rng([self.seed, *purpose.encode()])

    @property
    def quantity(self) -> Variable:
        return VARIABLES[self.variable]

    @property
    def names(self) -> Names:
        return self.settings.names

    @property
    def record(self) -> Name:
        """Of the source."""
        return self.names.source(self.source)

    @property
    def origin(self) -> float:
        """The level from which ratios are taken: zero, or for a variable on a datum the middle of its record.

        A list has no middle, so its origin lies as far under its lowest value as its highest lies above.
        """
        if not self.quantity.has_datum:
            return 0.0
        if isinstance(self.data, Peaks | Maxima):
            values = self.data.storms.values if isinstance(self.data, Peaks) else self.data.values
            return float(values.min() - np.ptp(values))
        return self.data.history(self.variable).origin if isinstance(self.data, Series) else 0.0

    @property
    def floor(self) -> float:
        """What every value must exceed: zero, except on a datum."""
        return -np.inf if self.quantity.has_datum else 0.0

    def ratio(self, value: float, base: float) -> float:
        """Of their heights above the origin."""
        return float(np.divide(value - self.origin, base - self.origin))

    def scaled(self, value: float, factor: float) -> float:
        """The level that is `factor` times as high above the origin."""
        return self.origin + factor * (value - self.origin)

    @property
    def datum(self) -> str | None:
        """The name of the zero of the source's levels."""
        return self.study.sources()[self.source].datum if self.source else None

    @property
    def wind(self) -> WindReference:
        """The height and the averaging time of the source's wind speeds."""
        return self.study.sources()[self.source].wind if self.source else WindReference()

    def wind_at(self, height: float) -> WindAtHeight:
        """The series' wind at a height such as `settings.hub_height`, and how it was got."""
        return wind_at_height(replace(self, variable="wind_speed").series(), self.wind, height)

    @property
    def current_depth(self) -> float | None:
        """Of the source's current, in metres below the surface."""
        return self.study.sources()[self.source].current_depth if self.source else None

    @property
    def point(self) -> Point | None:
        """That the source's waves were transferred to."""
        return self.point_of(self.source)

    def point_of(self, source: str | None) -> Point | None:
        return self.study.sources()[source].point if source else None

    @property
    def partition(self) -> str | None:
        """The part of the sea that is analysed, where it is not the whole."""
        return self.study.sources()[self.source].partition if self.source and self.quantity.subject == "wave" else None

    def text(self, value: Values, digits: int = 1) -> str:
        return self.settings.display.text(float(value), self.quantity.unit, self.quantity.digits(digits))

    @property
    def latitude(self) -> float | None:
        """Of the source, or else of the site."""
        loaded = self.study.sources()[self.source or ""]
        position = loaded.position or loaded.site
        return position[0] if position else None

    @property
    def doubt(self) -> Doubt | None:
        """That of the fitted calibration on which this variable of the source rests."""
        if self.source is None or not (doubt := self.study.sources()[self.source].doubt):
            return None
        calibrated = self.study.variable_of(self.source)
        if (calibrated, self.variable) == ("hs", "hmax"):
            return replace(doubt, levels=_HMAX_PER_HS * doubt.levels)
        return doubt if calibrated == self.variable else None

    def widened(self, model: Model, limits: Limits | None) -> Limits | None:
        """The limits with the uncertainty of the source's calibration."""
        return self.doubt.widened(model, limits) if limits and self.doubt else limits

    def at_reference(self) -> "Context":
        """The same, had the spec listed only the reference period and level."""
        return replace(self, settings=replace(self.settings, periods=[REFERENCE_PERIOD], levels=[REFERENCE_LEVEL]))

    def reference_value(self, model: Model) -> float:
        return float(model.level(self.settings.reference_rate))

    def has(self, variable: str) -> bool:
        if isinstance(self.data, Series):
            return self.data.has(variable)
        return self.source is not None and self.study.variable_of(self.source) == variable

    def wrong_kind(self, needed: str) -> NotApplicable:
        has = f"{self.record.phrase} is {_KIND_NAMES[type(self.data)]}" if self.data else "no data source is specified"
        return NotApplicable(f"This method needs {needed}, but {has}.")

    def series(self, needed: str = "a time series") -> Series:
        if not isinstance(self.data, Series):
            raise self.wrong_kind(needed)
        if not self.data.has(self.variable):
            raise NotApplicable(f"{self.record.opening} has no {self.quantity.title}.")
        return self.data

    def history(self, needed: str = "a time series") -> TimeHistory:
        """The series' values, once it is certain that they have seen the seasons and that they vary."""
        history = self.series(needed).history(self.variable)
        if history.span_years < 0.9 or history.years < 0.5:
            raise NotApplicable(
                f"The record spans {history.span_years * 365.25:,.0f} days, of which {history.years * 365.25:,.0f}"
                " were observed. This method needs at least a year, so that every season is sampled."
            )
        self.require_spread(history.levels)
        return history

    def described_history(self) -> TimeHistory:
        """The series' values for a method that describes them, which any stretch of observed time allows."""
        history = self.series().history(self.variable)
        if np.count_nonzero(history.weights) < 20:
            raise NotApplicable("Fewer than 20 records are close enough together to count as observed time.")
        self.require_spread(history.levels)
        return history

    def require_counted_time(self, table: Histogram) -> None:
        if table.years < 0.5:
            raise NotApplicable(
                "The counts add up to less than half a year. If they are frequencies, give the source's `years`."
            )

    def require_spread(self, values: Array) -> None:
        if (different := len(np.unique(values))) < 3:
            stuck = (
                f"Every value is {self.text(values[0], 2)}" if different == 1 else "There are only two different values"
            )
            raise NotApplicable(
                f"{stuck}, so no distribution can be fitted. Check the data and the column that was read, with"
                " `wavereport check`."
            )
