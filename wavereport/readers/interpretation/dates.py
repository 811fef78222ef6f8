"""Which of a date's numbers is the day, the month and the year, decided from the whole file."""

from collections.abc import Callable

import numpy as np

from ...core.errors import InputError
from ...stats.laws import Array
from ..texts import row_runs
from .stamps import ALL_SHORT, NAMED_SHORT, YEAR_FIRST, YEAR_LAST, Stamps

ORDERS = {"day-first": (2, 1, 0), "month-first": (2, 0, 1), "year-first": (0, 1, 2)}
_MONTHS = np.arange("1000-01", "2601-02", dtype="datetime64[M]")
_FIRST_DAYS = _MONTHS.astype("datetime64[D]").astype(np.int64)
Quote = Callable[[int], str]  # a row's place in the file and its text, to begin a message with


def calendar_days(year: Array, month: Array, day: Array) -> Array:
    """Days since 1970 as floats, NaN where there is no such date."""
    days = np.empty(len(year))
    for rows in row_runs(len(year)):
        days[rows] = _calendar_days(*(part[rows].astype(float) for part in (year, month, day)))
    return days


def _calendar_days(year: Array, month: Array, day: Array) -> Array:
    sound = (year >= 1000) & (year <= 2600) & (month >= 1) & (month <= 12) & (day >= 1) & (day <= 31)
    months = np.where(sound, (year - 1970) * 12 + month - 1, 0).astype(np.int64) - _MONTHS[0].astype(np.int64)
    days = _FIRST_DAYS.take(months) + np.where(sound, day - 1, 0).astype(np.int64)
    return np.where(sound & (days < _FIRST_DAYS.take(months + 1)), days, np.nan)


def with_century(years: Array) -> Array:
    """Two-digit years as the shortest run of years that ends before 2045, whatever today's date is."""
    short = np.unique(years[years < 100])
    if not short.size:
        return years
    last = short[np.argmax(np.diff(short, append=short[0] + 100))]
    return np.where(years < 100, last + (2000 if last < 45 else 1900) - (last - years) % 100, years)


def resolve(stamps: Stamps, order: str | None, quote: Quote, notes: list[str]) -> Array:
    """Days since 1970 for each stamp.

    Of a run of one date only two rows are looked at: the order of day and month may change before either.
    """
    is_new = np.ones(len(stamps.kind), bool)
    is_new[1:] = stamps.kind[1:] != stamps.kind[:-1]
    for numbers in stamps.fields.T:
        is_new[1:] |= numbers[1:] != numbers[:-1]
    is_new[1:] |= is_new[:-1].copy()
    rows = np.flatnonzero(is_new)
    few = Stamps(stamps.kind[rows], stamps.fields[rows], stamps.seconds[rows], stamps.offset[rows])
    days = _resolved(few, order, lambda at: quote(int(rows[at])), notes)
    return np.repeat(days, np.diff(rows, append=len(is_new)))


def _resolved(stamps: Stamps, order: str | None, quote: Quote, notes: list[str]) -> Array:
    unsure = np.isin(stamps.kind, (YEAR_LAST, ALL_SHORT, NAMED_SHORT))
    if not unsure.any():
        return _read(stamps, "year-first")
    if order:
        return _read(stamps, order)
    readings = {name: _read(stamps, name) for name in ORDERS}
    readable = unsure & ~np.isnan(list(readings.values())).all(axis=0)
    whole: dict[str, Array] = {}
    for name, days in readings.items():
        if not np.isnan(days[readable]).any() and not any(np.array_equal(days, d, True) for d in whole.values()):
            whole[name] = days
    if not whole:
        return _changing_order(readings, readable, quote, notes)
    name = _only_plausible(whole, readable, quote)
    _check_not_half_swapped(readings, name, readable, quote)
    notes.append(f"Dates were read as {name}, the one order that fits the whole file.")
    return whole[name]


def _read(stamps: Stamps, order: str) -> Array:
    fields, kind = stamps.fields, stamps.kind
    year, month, day = (fields[:, at].copy() for at in ORDERS[order])
    for rows, fixed in ((kind == YEAR_FIRST, "year-first"), (kind == NAMED_SHORT, order.replace("month", "day"))):
        year[rows], month[rows], day[rows] = (fields[rows, at] for at in ORDERS[fixed])
    short = np.isin(kind, (ALL_SHORT, NAMED_SHORT))
    year[short] = with_century(year[short])
    return np.where(kind > 0, calendar_days(year, month, day), np.nan)


def _only_plausible(whole: dict[str, Array], rows: Array, quote: Quote) -> str:
    """A record fills the days of its span; a two-digit year taken for a day scatters it over decades."""
    spans = {name: np.ptp(days[rows]) + 1 if rows.any() else 1 for name, days in whole.items()}
    best, *others = sorted(spans, key=lambda name: spans[name])
    different = len(np.unique(whole[best][rows]))
    for other in others:
        by_year = "year-first" in (best, other)
        if not by_year or different < 10 or (spans[other] < 1.5 * spans[best] and not _only_sorted(whole, best, other)):
            if by_year and _only_sorted(whole, other, best) and different >= 10:
                return other
            row = int(np.argmax(rows & (whole[best] != whole[other])))
            raise InputError(
                f"{quote(row)} may be {best} or {other}, and no date in the file settles it. Set `time_format: {best}`"
                f" or `time_format: {other}` in the spec (for `wavereport init`: --time-format)."
            )
    return best


def _only_sorted(whole: dict[str, Array], name: str, other: str) -> bool:
    return _is_sorted(whole[name]) and not _is_sorted(whole[other])


def _is_sorted(days: Array) -> bool:
    steps = np.diff(days[~np.isnan(days)])
    return bool((steps >= 0).all() or (steps <= 0).all())


def _check_not_half_swapped(readings: dict[str, Array], name: str, rows: Array, quote: Quote) -> None:
    """A spreadsheet in another locale swaps day and month wherever it can, and leaves the other dates alone."""
    if name == "year-first" or _is_sorted(readings[name]):
        return
    other = readings["month-first" if name == "day-first" else "day-first"]
    swapped = np.where(np.isnan(other), readings[name], other)
    if _is_sorted(swapped):
        row = int(np.argmax(rows & (swapped != readings[name])))
        raise InputError(
            f"{quote(row)} is in order only with its day and month swapped, though other dates are {name}; "
            f"a spreadsheet may have changed it. Export the file again, or set `time_format: {name}` if it is right."
        )


def _changing_order(readings: dict[str, Array], rows: Array, quote: Quote, notes: list[str]) -> Array:
    """Each change between day-first and month-first goes where it keeps the record in order with the least jumps."""
    pair = np.array([readings["day-first"], readings["month-first"]])
    rows = ~np.isnan(pair).all(axis=0)
    at = np.flatnonzero(rows)
    proof = at[np.isnan(pair[:, at]).any(axis=0)]
    state = np.isnan(pair[0, proof]).astype(int)
    changes = np.flatnonzero(np.diff(state))
    chosen = np.full(pair.shape[1], state[0] if state.size else 0)
    first = None
    for change in changes[:50]:
        between = at[(at >= proof[change]) & (at <= proof[change + 1])]
        old, new = pair[state[change], between], pair[state[change + 1], between]
        before = np.r_[0, np.cumsum(np.diff(old[:-1]) ** 2)]
        after = np.r_[np.cumsum((np.diff(new[1:]) ** 2)[::-1])[::-1], 0]
        row = between[1 + np.argmin(before + (new[1:] - old[:-1]) ** 2 + after)]
        chosen[row:] = state[change + 1]
        first = row if first is None else first
    days = pair[chosen, np.arange(len(chosen))]
    if first is None or len(changes) > 50 or not _is_sorted(days):
        row = int(proof[changes[0] + 1]) if len(changes) else 0
        raise InputError(
            f"{quote(row)} has its day and month in a different order from the dates above it, and the rows are not "
            "in time order, so those between cannot be read. Split the file there and give each part its `time_format`."
        )
    notes.append(
        f"{quote(int(first))} is where dates change to {list(ORDERS)[chosen[first]]}; read so, every row is in time"
        " order."
    )
    return days
