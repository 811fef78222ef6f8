"""Calendar blocks of a series, and its seasons."""

import itertools
from dataclasses import dataclass

import numpy as np

from ..core.units import HOURS_PER_YEAR
from ..stats.laws import Array
from .memo import kept_with_record
from .series import TimeHistory, month_of

MONTH_SHARES = np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]) / 365.25
_STORMY_SHARE = 0.02  # of the time; the seas above this mark out the storm season


@dataclass(frozen=True)
class Blocks:
    """Consecutive blocks. `peak` is the index of each one's largest record, and -1 where it has none."""

    edges: Array
    coverage: Array
    peak: Array
    maxima: Array

    @property
    def first_years(self) -> Array:
        return self.edges[:-1].astype("datetime64[Y]").astype(int) + 1970

    @property
    def labels(self) -> list[str]:
        """Years, as 2005 or 2005/06."""
        split = month_of(self.edges[:1])[0] > 0
        return [f"{year}/{(year + 1) % 100:02d}" if split else str(year) for year in self.first_years]

    def index_of(self, times: Array) -> Array:
        return np.searchsorted(self.edges, times, side="right") - 1

    def means(self, history: TimeHistory, values: Array) -> Array:
        """Of one value for each record, weighted by time; NaN for a block that was not observed."""
        index, count = self.index_of(history.times), len(self.coverage)
        return np.bincount(index, history.weights * values, count) / np.bincount(index, history.weights, count)


def blocks(history: TimeHistory, months: int = 12, first_month: int = 1, whole_years_from: int | None = None) -> Blocks:
    """Blocks of so many calendar months that cover the record, one of which starts in `first_month`.

    With `whole_years_from`, they fill whole years that start in that month.
    """
    start, stop = history.times[[0, -1]].astype("datetime64[M]").astype(np.int64)
    if whole_years_from:
        start -= (start - (whole_years_from - 1)) % 12
        stop += 11 - (stop - start) % 12
    start -= (start - (first_month - 1)) % months
    edges = np.arange(start, stop + months + 1, months).astype("datetime64[M]").astype("datetime64[s]")
    bounds = np.searchsorted(history.times, edges)
    peak = np.array(
        [low + history.values[low:high].argmax() if high > low else -1 for low, high in itertools.pairwise(bounds)]
    )
    return Blocks(edges, history.coverage_between(edges), peak, np.where(peak >= 0, history.values[peak], np.nan))


def year_rows(history: TimeHistory) -> list[slice]:
    """The records of each year, counted from the start of the series, so that only the last can lack a season."""
    elapsed = history.hours - history.hours[0]
    starts = np.searchsorted(elapsed, HOURS_PER_YEAR * np.arange(elapsed[-1] // HOURS_PER_YEAR + 1))
    return [slice(*ends) for ends in itertools.pairwise([*starts, len(elapsed)])]


def whole_years(history: TimeHistory) -> Array:
    """Each record's place among those years."""
    counts = [rows.stop - rows.start for rows in year_rows(history)]
    return np.repeat(np.arange(len(counts)), counts)


def month_hours(history: TimeHistory) -> Array:
    """The hours observed in each of the twelve calendar months, with those under ice."""
    if not history.ice:
        return history.open_hours
    edges, iced = history.iced
    return history.open_hours + np.bincount(month_of(edges[:-1]), iced, 12)


def open_shares(history: TimeHistory) -> Array:
    """For each calendar month, the share of its observed time that was free of ice."""
    hours = month_hours(history)
    return np.divide(history.open_hours, hours, out=np.ones(12), where=hours > 0)


def missed_months(history: TimeHistory) -> list[int]:
    """The months, from 1, that are mostly missing in nearly every year, as under ice; none in under three years."""
    months = blocks(history, 1)
    if history.span_years < 2.9:
        return []
    typical, calendar = np.quantile(months.coverage, 0.75), month_of(months.edges[:-1])
    thin = np.bincount(calendar, months.coverage < 0.5 * typical, 12) / np.bincount(calendar, minlength=12)
    return [int(month) + 1 for month in np.flatnonzero(thin >= 0.75)]


@kept_with_record
def storminess(history: TimeHistory) -> Array:
    """For each calendar month, the share of its observed time that is stormy; NaN where it was not observed."""
    stormy = history.values > history.quantile(1 - _STORMY_SHARE)
    hours = month_hours(history)
    return np.bincount(history.months[stormy], history.weights[stormy], 12) / np.where(hours > 0, hours, np.nan)


def seasonal_shortfall(history: TimeHistory) -> float:
    """By what share storms would be more frequent had every month been observed equally."""
    share, hours = storminess(history), month_hours(history)
    seen = hours > 0
    if not seen.any() or not (as_observed := np.average(share[seen], weights=hours[seen])):
        return 0.0
    return float(np.average(share[seen], weights=MONTH_SHARES[seen]) / as_observed - 1)


def storm_season_coverage(history: TimeHistory, years: Blocks) -> Array:
    """Each block's coverage, with its months weighted by how stormy they are."""
    edges = np.arange(*years.edges[[0, -1]].astype("datetime64[M]") + np.array([0, 1]))
    weight = np.nan_to_num(storminess(history))[month_of(edges[:-1])].reshape(len(years.coverage), -1) + 1e-12
    return np.average(history.coverage_between(edges).reshape(weight.shape), axis=1, weights=weight)
