"""A quality-controlled series, and the time that it observed. Gaps are not calm seas."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd
import scipy

from ..core.units import HOURS_PER_YEAR
from ..core.variables import VARIABLES
from ..stats.laws import Array, Values
from ..stats.tally import distinct, distinct_and_places
from .memo import kept_with_record

DEFAULT_GAP_HOURS = 12.0
_SHORTEST_OUTAGE = 2.9  # hours between records; no storm's peak can hide in less
_OF_TIMES_ALONE = (
    "hours", "intervals", "usual_steps", "outages", "observed", "weights", "months", "month_rows", "open_hours", "iced",
    "step", "years", "span_years", "_measured",
)  # fmt: skip
_NEIGHBOURS = 49  # intervals whose median is the usual step at one place in the record


def hours_of(times: Values) -> Array:
    """Hours since 1970."""
    return (np.asarray(times, "datetime64[s]") - np.datetime64(0, "s")) / np.timedelta64(1, "h")


def month_of(times: Array) -> Array:
    """Calendar months, 0 for January."""
    return times.astype("datetime64[M]").astype(np.int64) % 12


def time_text(time: np.datetime64) -> str:
    return str(np.datetime_as_string(time, "m")).replace("T", " ")


def times_text(times: Array) -> list[str]:
    return [text.replace("T", " ") for text in np.datetime_as_string(times, "m").tolist()]


def weighted_quantile(values: Array, weights: Array, shares: Values) -> Array:
    weights = weights if weights.any() else np.ones(len(values))
    if len(values) > 1000 and (least := np.min(shares)) >= 0.8:  # the lower values need not be sorted
        rank = min(int(len(values) * (2 * least - 1)), len(values) - 1)
        top = np.flatnonzero(values >= np.partition(values, rank)[rank])
        total = weights.sum()
        if (rest := max(total - weights[top].sum(), 0)) < (least - 1e-9) * total:
            values, weights = np.append(values[top], -np.inf), np.append(weights[top], rest)
    levels, places = distinct_and_places(values)
    return np.quantile(levels, shares, weights=np.bincount(places, weights), method="inverted_cdf")


class BelowFloor(Exception):
    """An answer depends on values that a thinned record has not kept."""


@dataclass(frozen=True)
class TimeHistory:
    """The valid values of one variable, in time order. `rows` are their places in the series."""

    times: Array
    values: Array
    rows: Array
    max_gap: float | None = None
    ice: tuple[int, ...] = ()  # the months, from 1, whose gaps are ice
    is_level: bool = False  # on a datum, and perhaps tidal
    origin: float = 0.0  # from which ratios are taken: for a level, the median of the whole record

    def part(self, keep: Array | slice) -> "TimeHistory":
        return replace(self, times=self.times[keep], values=self.values[keep], rows=self.rows[keep])

    @cached_property
    def floor(self) -> float:
        """From which up every value is as it was read. Only a thinned record has one."""
        return -np.inf

    def require_kept(self, level: float) -> None:
        if level < self.floor:
            raise BelowFloor

    def on_times_of(self, other: "TimeHistory") -> "TimeHistory":
        """Takes over what another history has worked out from its times, if they are the same."""
        if (self.max_gap, self.ice) == (other.max_gap, other.ice) and np.array_equal(self.times, other.times):
            vars(self).update({name: found for name, found in vars(other).items() if name in _OF_TIMES_ALONE})
        return self

    def around(self, index: int, hours: float) -> "TimeHistory":
        """The records within so many hours of one."""
        return self.part(slice(*np.searchsorted(self.hours, self.hours[index] + np.array([-1, 1]) * (hours + 1e-6))))

    @cached_property
    def hours(self) -> Array:
        return hours_of(self.times)

    @cached_property
    def intervals(self) -> Array:
        return np.diff(self.times) / np.timedelta64(1, "h")

    @cached_property
    def usual_steps(self) -> Array:
        """For each interval, the median of those around it."""
        size = min(_NEIGHBOURS, len(self.intervals))
        if size <= 2 or not np.ptp(self.intervals):
            return self.intervals
        return scipy.ndimage.median_filter(self.intervals, size, mode="mirror")

    @cached_property
    def outages(self) -> Array:
        """Whether records are missing from each interval, though it may be short enough to count as observed."""
        return (self.intervals > 1.5 * self.usual_steps) & (self.intervals >= _SHORTEST_OUTAGE)

    @cached_property
    def observed(self) -> Array:
        """The length of each interval between records, or 0 where it is a gap.

        The usual step is taken locally, so a daily stretch of an otherwise hourly record keeps its weight.
        """
        limit: Values = self.max_gap or DEFAULT_GAP_HOURS
        if self.max_gap is None and len(self.intervals) > 2 and (self.intervals > limit).any():
            limit = np.maximum(limit, 2 * self.usual_steps)
        is_observed = self.intervals <= limit
        return self.intervals if is_observed.all() else np.where(is_observed, self.intervals, 0.0)

    @cached_property
    def weights(self) -> Array:
        """The hours that each record stands for: half of the observed interval on either side."""
        return (np.r_[0.0, self.observed] + np.r_[self.observed, 0.0])[: len(self.values)] / 2

    @cached_property
    def months(self) -> Array:
        if not len(self.times):
            return month_of(self.times)
        first, last = self.times[[0, -1]].astype("datetime64[M]")
        starts = np.arange(first, last + 2).astype(self.times.dtype)
        return np.repeat(month_of(starts[:-1]).astype(np.int8), np.diff(np.searchsorted(self.times, starts)))

    @cached_property
    def month_rows(self) -> list[Array]:
        """Indexes of the records of each calendar month."""
        return [np.flatnonzero(self.months == month) for month in range(12)]

    @cached_property
    def open_hours(self) -> Array:
        """The hours that the records stand for in each of the twelve calendar months."""
        return np.bincount(self.months, self.weights, 12)

    @property
    def logs(self) -> Array:
        """With a floor, since a calm wind has no logarithm."""
        return np.log(np.maximum(self.values, self.values.max() / 1000))

    @property
    def one_per_step(self) -> Array:
        """Indexes of one record for each usual step, so that a stretch sampled more often does not count more."""
        return np.flatnonzero(np.diff((self.hours - self.hours[0] + self.step / 2) // self.step, prepend=-1))

    @cached_property
    def iced(self) -> tuple[Array, Array]:
        """The edges of the record's calendar months, and the hours in each that count as observed under ice.

        A gap in an ice month counts only as far as the open months around it were observed. Otherwise a lost year
        would add its calm season and none of its storms, and lower every rate.
        """
        first, last = self.times[[0, -1]].astype("datetime64[M]")
        edges = np.clip(np.arange(first, last + 2).astype("datetime64[s]"), self.times[0], self.times[-1])
        lengths, measured = np.diff(hours_of(edges)), self._measured_between(edges)
        is_ice = np.isin(month_of(edges[:-1]) + 1, self.ice)
        year = np.r_[0.5, np.ones(11), 0.5]
        seen, whole = (
            scipy.ndimage.convolve1d(np.where(is_ice, 0.0, hours), year, mode="constant")
            for hours in (measured, lengths)
        )
        return edges, np.where(is_ice, (lengths - measured) * seen / np.maximum(whole, 1e-9), 0.0)

    @property
    def ice_years(self) -> float:
        return float(self.iced[1].sum() / HOURS_PER_YEAR) if self.ice else 0.0

    @cached_property
    def years(self) -> float:
        """The observed time, with that under ice."""
        return float(self.observed.sum() / HOURS_PER_YEAR) + self.ice_years

    @property
    def open_share(self) -> float:
        """The share of the observed time that was free of ice, which is all that the records describe."""
        return 1 - self.ice_years / self.years if self.ice_years else 1.0

    @cached_property
    def span_years(self) -> float:
        return float(self.intervals.sum() / HOURS_PER_YEAR)

    @cached_property
    def step(self) -> float:
        """The interval, in hours, at which most of the observed time was sampled."""
        return float(weighted_quantile(self.intervals, self.observed, 0.5)) if len(self.intervals) else 0.0

    @cached_property
    def _measured(self) -> Array:
        return np.r_[0.0, np.cumsum(self.observed)]

    def _measured_between(self, edges: Array) -> Array:
        return np.diff(np.interp(hours_of(edges), self.hours, self._measured))

    def observed_between(self, edges: Array) -> Array:
        """Observed hours between successive times, with those under ice."""
        if not self.ice:
            return self._measured_between(edges)
        months, hours = self.iced
        iced = np.interp(hours_of(edges), hours_of(months), np.r_[0.0, np.cumsum(hours)])
        return self._measured_between(edges) + np.diff(iced)

    def coverage_between(self, edges: Array) -> Array:
        return self.observed_between(edges) / np.diff(hours_of(edges))

    @property
    def kept_values(self) -> Array:
        """Those from the floor up."""
        return self.values

    @kept_with_record
    def highest(self, count: int) -> Array:
        """So many of the highest values from the floor up, or all that there are; ascending."""
        values = self.kept_values
        return np.sort(np.partition(values, -count)[-count:] if count < len(values) else values)

    @cached_property
    def levels(self) -> Array:
        """The distinct values, ascending."""
        return distinct(self.kept_values)

    def quantile(self, shares: Values, where: Values = None) -> Array:
        """The values that are not exceeded for these shares of the observed time, of all records or of some."""
        if where is None:
            return self._quantile_of_all(shares).copy()
        return weighted_quantile(self.values[where], self.weights[where], shares)

    @kept_with_record
    def _quantile_of_all(self, shares: Values) -> Array:
        return weighted_quantile(self.values, self.weights, shares)

    def is_in_upper_half(self, values: Array) -> Array:
        return values >= self.quantile(0.5)

    @cached_property
    def calmest_month(self) -> int:
        """The month, from 1, with the lowest 99th percentile. The mean would pick the middle of a hurricane season."""
        if (thin := self.open_hours < 0.1 * self.open_hours.max()).any():
            return int(thin.argmax()) + 1  # a month that is hardly observed has no storm to split
        return 1 + int(np.argmin([self.quantile(0.99, rows) for rows in self.month_rows]))

    def covers(self, times: Array) -> Array:
        """Whether each time falls on a record or inside an observed interval."""
        before = np.searchsorted(self.times, times, side="right") - 1
        return (before >= 0) & ((np.r_[self.observed, 0][before] > 0) | (self.times[before] == times))


@dataclass(frozen=True)
class Spectra:
    """Spectral densities, a row for each record as it was read."""

    frequencies: Array
    density: Array


@dataclass(frozen=True)
class Series:
    """Unique times in order, and a column for each variable with NaN where it has no valid value."""

    frame: pd.DataFrame
    max_gap: float | None = None
    spectra: Spectra | None = None  # the frame's `record` column gives each time's row
    ice: tuple[int, ...] = ()  # the months, from 1, whose gaps in the waves are ice
    unaveraged: "Series | None" = None  # the records themselves, where these are running means
    mean_hours: float = 0.0  # the length of those means
    _histories: dict[str, TimeHistory] = field(default_factory=dict, compare=False)

    @property
    def measured(self) -> "Series":
        return self.unaveraged or self

    def has(self, variable: str) -> bool:
        if variable in self._histories:
            return bool(self._histories[variable].rows.size)
        return variable in self.frame and bool(self.frame[variable].notna().any())

    def history(self, variable: str) -> TimeHistory:
        if variable not in self._histories:
            values = self.frame[variable].to_numpy()
            times = self.frame["time"].to_numpy().astype("datetime64[s]", copy=False)
            rows = np.flatnonzero(~missing) if (missing := np.isnan(values)).any() else self._every_row
            if len(rows) < len(values):  # a whole column needs no copy
                times, values = times[rows], values[rows]
            ice = self.ice if VARIABLES[variable].subject == "wave" else ()  # the wind blows over ice too
            history = TimeHistory(np.ascontiguousarray(times), np.ascontiguousarray(values), rows, self.max_gap, ice)
            if VARIABLES[variable].has_datum and rows.size:
                history = replace(history, is_level=True, origin=float(history.quantile(0.5)))
            self._histories[variable] = history
        return self._histories[variable]

    @cached_property
    def _every_row(self) -> Array:
        return np.arange(len(self.frame))

    def beside(self, history: TimeHistory, variable: str) -> Array:
        """Another variable at the times of `history`; NaN where it was not measured."""
        return (
            self.frame[variable].to_numpy()[history.rows]
            if variable in self.frame
            else np.full(len(history.rows), np.nan)
        )
