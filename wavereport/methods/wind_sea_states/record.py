"""Sea states with the hub wind of the same time, and the bins of that wind."""

from dataclasses import dataclass, replace

import numpy as np

from ...analysis.context import Context, NotApplicable
from ...core.variables import VARIABLES
from ...records.series import Series, TimeHistory
from ...records.wind_profile import WindAtHeight
from ...stats.circular import signed_difference
from ...stats.laws import Array
from .options import WindSeaStates

LEAST_YEARS = 0.5
USUAL_HUB_HEIGHT = 100.0  # metres


@dataclass(frozen=True)
class PairedRecord:
    """Each array has a value for each record of `waves`, or NaN."""

    waves: TimeHistory
    wind: Array  # at the hub
    periods: dict[str, Array]  # those that the source has
    wave_direction: Array
    wind_direction: Array  # NaN in a calm
    is_calm: Array
    wind_source: str
    hub: WindAtHeight

    @property
    def misalignment(self) -> Array:
        return signed_difference(self.wave_direction, self.wind_direction)


@dataclass(frozen=True)
class WindBins:
    """From calm to beyond the record's highest wind. A bin includes its lower edge."""

    edges: Array
    operating: slice  # those from cut-in to cut-out
    index: Array  # of each record's bin

    @classmethod
    def of(cls, wind: Array, options: WindSeaStates) -> "WindBins":
        width = options.bin_width
        below = np.arange(options.cut_in - width, 1e-6, -width)[::-1]
        inside = np.arange(options.cut_in, options.cut_out - width / 4, width)
        above = options.cut_out + width * np.arange(max((wind.max() + 1e-6 - options.cut_out) // width + 2, 1))
        edges, first = np.r_[0, below, inside, above], 1 + len(below)
        return cls(edges, slice(first, first + len(inside)), np.searchsorted(edges, wind + 1e-9, "right") - 1)

    @property
    def count(self) -> int:
        return len(self.edges) - 1

    @property
    def lower(self) -> Array:
        """Of the operating bins, as are `upper` and `middles`."""
        return self.edges[:-1][self.operating]

    @property
    def upper(self) -> Array:
        return self.edges[1:][self.operating]

    @property
    def middles(self) -> Array:
        return (self.lower + self.upper) / 2

    def members(self) -> list[Array]:
        """The records in each operating bin."""
        return [np.flatnonzero(self.index == at) for at in range(self.count)[self.operating]]


def paired_record(options: WindSeaStates, context: Context) -> PairedRecord:
    series, waves = context.series(), context.history()
    name, winds = _wind_source(options, context)
    hub = replace(context, source=name, data=winds).wind_at(context.settings.hub_height or USUAL_HUB_HEIGHT)
    history, surface = hub.history, winds.history("wind_speed")
    waves = waves.part(np.isin(waves.rows, history.rows) if winds is series else history.covers(waves.times))
    if len(waves.values) < 100 or waves.span_years < 0.9 or waves.years < LEAST_YEARS:
        raise NotApplicable(
            f"The waves of {context.record.phrase} and the wind of {context.names.source(name).phrase} have"
            f" {waves.observed.sum() / 24:,.0f} days in common. This method needs a year, so that every season is"
            " covered."
        )
    wind = np.interp(waves.hours, history.hours, history.values)
    context.require_spread(waves.values)
    if np.ptp(wind) < 1:
        raise NotApplicable(
            f"The wind of {context.names.source(name).phrase} hardly varies. Check the data and the source's `columns`."
        )
    is_calm = np.interp(waves.hours, surface.hours, surface.values) < VARIABLES["wind_speed"].calm
    direction = series.beside(waves, "wind_direction") if winds is series else _wind_direction(winds, waves)
    periods = {each: series.beside(waves, each) for each in context.quantity.periods}
    return PairedRecord(
        waves=waves,
        wind=wind,
        periods={each: values for each, values in periods.items() if np.isfinite(values).any()},
        wave_direction=series.beside(waves, "direction"),
        wind_direction=np.where(is_calm, np.nan, direction),
        is_calm=is_calm,
        wind_source=name,
        hub=hub,
    )


def _wind_source(options: WindSeaStates, context: Context) -> tuple[str, Series]:
    having = {
        name: each.data
        for name, each in context.study.sources().items()
        if isinstance(each.data, Series) and each.data.has("wind_speed")
    }
    name = options.wind_source or (next(iter(having)) if len(having) == 1 else str(context.source))
    if name not in having:
        raise NotApplicable(
            f"{context.names.source(name).opening} has no time series of wind speed. Name a source that has one with"
            " `wind_source`."
        )
    return name, having[name]


def _wind_direction(winds: Series, waves: TimeHistory) -> Array:
    """At the times of the waves, turning the short way between records."""
    if not winds.has("wind_direction"):
        return np.full(len(waves.values), np.nan)
    history = winds.history("wind_direction")
    turned = np.interp(waves.hours, history.hours, np.unwrap(history.values, period=360))
    return np.where(history.covers(waves.times), turned % 360, np.nan)
