"""Quality control. Every row read is either kept or counted under one reason."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from ..core.errors import InputError, listing
from ..core.fields import time_span
from ..core.variables import LEVEL_PREFIX, VARIABLES, Variable
from ..core.wind_reference import height_columns
from ..readers.interpretation.table import Table
from ..readers.texts import row_runs
from ..stats.laws import Array
from .averaging import averaged
from .options import Exclusion, Timed
from .series import Series, TimeHistory
from .winds import with_hourly_winds

REASONS = {
    "no-time": "No time given",
    "outside-range": "Outside the specified date range",
    "missing": "Missing value",
    "flagged": "Marked as bad by the agency",
    "excluded": "In a period excluded by the analyst",
    "not-positive": "Zero or negative",
    "impossible": "Physically impossible",
    "duplicate": "Equal duplicate",
    "conflict": "Conflicting duplicate (the larger is kept)",
    "overlap": "Covered by a source of higher priority",
}


@dataclass(frozen=True)
class Removal:
    count: int
    largest: float  # NaN where the rows had no value
    time: np.datetime64 | None = None


@dataclass
class Audit:
    rows: int = 0
    removed: dict[str, Removal] = field(default_factory=dict)
    exclusions: list[Removal] = field(default_factory=list)  # one for each period of the spec
    corrected: list[int] = field(default_factory=list)  # the records of each of the spec's datum corrections
    doubtful: int = 0
    others_removed: dict[str, int] = field(default_factory=dict)  # impossible values of the other variables
    stray_directions: int = 0


def removal(values: Array, times: Array, rows: Array) -> Removal:
    """How many `rows` the mask holds, and the largest of their values with its time."""
    valued = np.flatnonzero(rows & np.isfinite(values))
    if not valued.size:
        return Removal(int(rows.sum()), np.nan)
    top = valued[values[valued].argmax()]
    return Removal(int(rows.sum()), float(values[top]), times[top])


@dataclass(frozen=True)
class UnitFault:
    row: int  # the first that shows it
    finding: str  # as a sentence without its capital
    fix: str

    @property
    def text(self) -> str:
        return f"{self.finding} {self.fix}"


def check_unit(table: Table, variable: str) -> None:
    if variable in table.frame:
        flagged, values = table.frame["flagged"].to_numpy(), table.frame[variable].to_numpy()
        values = np.where(flagged, np.nan, values) if flagged.any() else values
        if fault := unit_fault(values, variable, table):
            raise InputError(f"{table.place(fault.row)}: {fault.text}")


def unit_fault(values: Array, variable: str, table: Table) -> UnitFault | None:
    """Many values beyond the possible are not faults of the instrument but a wrong unit, or an unknown code."""
    known = VARIABLES[variable]
    live = np.isfinite(values) if known.has_datum else values > 0
    beyond = live & (impossible_levels(values, live, known) if known.has_datum else values > known.highest)
    if len(np.unique(values[beyond])) <= 2 or beyond.sum() <= 0.2 * live.sum():
        return None
    likely = "cm" if known.unit == "m" else "cm/s" if known.subject == "current" else "knots"
    how = "lie further from their median than" if known.has_datum else "exceed"
    unit = next((column.unit for column in table.columns if column.variable == variable), known.unit)
    return UnitFault(
        int(beyond.argmax()),
        f"read in {unit}, {beyond.sum() / live.sum():.0%} of the {known.label} values {how} {known.highest:g}"
        f" {known.unit}, which is impossible.",
        f"Give the unit, such as `units: {{{variable}: {likely}}}` in the spec (for `wavereport init`: --units)."
        + (" If its zero changes, give `datum_corrections`." if known.has_datum else ""),
    )


def impossible_levels(values: Array, valid: Array, known: Variable) -> Array:
    """The mask of the levels that are too far from the median of the `valid` ones, wherever the zero is."""
    departures = values - (np.median(values[valid]) if valid.any() else 0.0)
    return (departures < known.lowest) | (departures > known.highest)


@dataclass
class _Screening:
    """The rows read, and which of them are still valid. A row is counted under the first reason that removes it."""

    times: Array
    values: Array
    valid: Array
    audit: Audit

    def remove(self, reason: str, rows: Array) -> None:
        if (rows := rows & self.valid).any():
            self.audit.removed[reason] = removal(self.values, self.times, rows)
            self.valid[rows] = False


def clean(frame: pd.DataFrame, source: Timed, name: str, audit: Audit) -> Series:
    """The series that passes quality control. `frame` has a row for each record read, in any order."""
    main = source.variable
    times = _to_the_second(frame["time"].to_numpy())
    rows = _Screening(times, frame[main].to_numpy(float), ~_marks(frame, "beside"), audit)
    audit.rows += int(rows.valid.sum())
    in_range = _remove_outside_range(rows, source)
    rows.remove("missing", np.isnan(rows.values))
    rows.remove("flagged", _marks(frame, "flagged"))
    excluded = _remove_excluded(rows, source.exclude)
    (_screen_levels if VARIABLES[main].has_datum else _screen_magnitudes)(rows, source)
    kept = _remove_duplicates(rows, in_range & ~excluded)
    if not rows.valid.any():
        counts = listing(f"{REASONS[reason].lower()} ({found.count:,})" for reason, found in audit.removed.items())
        raise InputError(
            f"{name}: none of its {len(frame):,} rows has a valid {VARIABLES[main].label}: {counts}. "
            "Check the files, and `columns`, `units`, `start` and `end` in the spec."
        )
    audit.doubtful = int((_marks(frame, "doubtful") & rows.valid).sum())
    series = Series(_kept_frame(frame, rows, kept, source), source.max_gap, ice=tuple(dict.fromkeys(source.ice)))
    series = with_hourly_winds(series, source)
    return averaged(series, source.average_over) if source.average_over else series


def _to_the_second(times: Array) -> Array:
    rounded = np.empty(len(times), "datetime64[s]")
    for rows in row_runs(len(times)):
        rounded[rows] = times[rows] + np.timedelta64(500, "ms")
    return rounded


def _screen_magnitudes(rows: _Screening, source: Timed) -> None:
    if source.calibration:
        calibrated = rows.values * source.calibration.factor + source.calibration.offset
        rows.values = np.where(rows.values > 0, calibrated, rows.values)
    rows.remove("not-positive", VARIABLES[source.variable].is_too_low(rows.values))
    rows.remove("impossible", rows.values > VARIABLES[source.variable].highest)


def _screen_levels(rows: _Screening, source: Timed) -> None:
    """A calibration's factor stretches levels about their median."""
    for period in source.datum_corrections:
        inside = (rows.times >= np.datetime64(period.span[0])) & (rows.times <= np.datetime64(period.span[1]))
        rows.values = np.where(inside, (rows.values + period.add).round(9), rows.values)
        rows.audit.corrected.append(int((inside & rows.valid).sum()))
    rows.remove("impossible", impossible_levels(rows.values, rows.valid, VARIABLES[source.variable]))
    if source.calibration and rows.valid.any():
        stretch = (source.calibration.factor - 1) * (rows.values - np.median(rows.values[rows.valid]))
        rows.values = rows.values + stretch + source.calibration.offset


def _remove_outside_range(rows: _Screening, source: Timed) -> Array:
    """Returns the mask of every row in the range, valid or not."""
    first = np.datetime64(time_span(source.start or "1000")[0])
    last = np.datetime64(time_span(source.end or "3000")[1])
    rows.remove("no-time", np.isnat(rows.times))
    rows.remove("outside-range", (rows.times < first) | (rows.times > last))
    return (rows.times >= first) & (rows.times <= last)


def _remove_excluded(rows: _Screening, periods: list[Exclusion]) -> Array:
    """Returns the mask of every row in the periods, valid or not."""
    excluded = np.zeros(len(rows.times), bool)
    for period in periods:
        inside = (rows.times >= np.datetime64(period.span[0])) & (rows.times <= np.datetime64(period.span[1]))
        rows.audit.exclusions.append(removal(rows.values, rows.times, inside & rows.valid))
        excluded |= inside
    rows.remove("excluded", excluded)
    return excluded


def _remove_duplicates(rows: _Screening, candidates: Array) -> Array | slice:
    """Returns the index of one of the `candidates` for each time, in time order."""
    times, values = rows.times, rows.values
    if candidates.all() and (times[1:] > times[:-1]).all():
        return slice(None)
    order = np.flatnonzero(candidates)
    order = order[np.argsort(times[order], kind="stable")]
    ordered = times[order]
    leads = np.r_[True, ordered[1:] > ordered[:-1]][: len(order)]
    shared = np.flatnonzero(~leads | np.r_[~leads[1:], False][: len(order)])
    # With the largest valid value first, the first row of each time is the one to keep.
    group = order[shared]
    order[shared] = group = group[np.lexsort((np.where(rows.valid[group], -values[group], np.inf), times[group]))]
    repeats, equal = np.zeros((2, len(times)), bool)
    repeats[order[~leads]] = True
    equal[group] = values[group] == values[group[leads[shared]]][np.cumsum(leads[shared]) - 1]
    rows.remove("duplicate", repeats & equal)
    rows.remove("conflict", repeats)
    return order[leads]


def _kept_frame(frame: pd.DataFrame, rows: _Screening, kept: Array | slice, source: Timed) -> pd.DataFrame:
    """A row whose main value was removed stays, for the sake of its other variables."""
    columns = {"time": rows.times[kept], source.variable: _blanked(rows.values[kept], ~rows.valid[kept])}
    for other in [column for column in frame if column in VARIABLES and column != source.variable]:
        columns[other] = _possible(other, frame[other].to_numpy(float)[kept], rows.audit)
    for name in height_columns(frame).values():
        columns[name] = _possible("wind_speed", frame[name].to_numpy(float)[kept], Audit())
        if source.variable == "wind_speed" and source.calibration:
            read = frame["wind_speed"].to_numpy(float)[kept]
            scale = np.divide(columns["wind_speed"], read, out=np.ones(len(read)), where=read > 0)
            columns[name] = columns[name] * scale
    if "direction" in columns:
        strays = _stray_zeros(columns["time"], columns["direction"])
        columns["direction"] = _blanked(columns["direction"], strays)
        rows.audit.stray_directions = int(strays.sum())
    columns |= {column: frame[column].to_numpy()[kept] for column in ("label", "origin", "record") if column in frame}
    columns |= {column: frame[column].to_numpy(float)[kept] for column in frame if column.startswith(LEVEL_PREFIX)}
    return pd.DataFrame(columns, copy=False)


def _stray_zeros(times: Array, degrees: Array) -> Array:
    """The mask of each lone 0° in a steady sea from the southern half, as at the peak of Katrina at NDBC 42040."""
    known = np.flatnonzero(np.isfinite(degrees))
    zeros = np.searchsorted(known, np.flatnonzero(degrees == 0))
    zeros = zeros[(zeros > 0) & (zeros < len(known) - 1)]
    before, own, after = known[zeros - 1], known[zeros], known[zeros + 1]
    is_southerly = (np.abs(degrees[before] - 180) < 90) & (np.abs(degrees[after] - 180) < 90)
    is_steady = np.abs(degrees[after] - degrees[before]) < 60
    is_close = times[after] - times[before] <= np.timedelta64(12, "h")
    strays = np.zeros(len(degrees), bool)
    strays[own] = is_southerly & is_steady & is_close
    return strays


def _blanked(values: Array, rows: Array) -> Array:
    """With NaN in the rows of the mask. A long column is copied only if that changes it."""
    return np.where(rows, np.nan, values) if (rows & ~np.isnan(values)).any() else values


def _marks(frame: pd.DataFrame, column: str) -> Array:
    return frame[column].to_numpy(bool) if column in frame else np.zeros(len(frame), bool)


def _possible(variable: str, values: Array, audit: Audit) -> Array:
    known = VARIABLES[variable]
    bad = known.is_too_low(values) | (values > known.highest)
    if known.has_datum:
        bad = impossible_levels(values, np.isfinite(values), known)
    if bad.any():
        audit.others_removed[variable] = int(bad.sum())
    return _blanked(values, bad)


def spikes(history: TimeHistory) -> Array:
    """Indexes of suspected spikes: high values over twice the median of the five records around them.

    Seas do not double and halve within hours, so records whose neighbours are further off are not judged.
    """
    values = history.values
    if len(values) < 5:
        return np.array([], int)
    high = np.flatnonzero(values > history.quantile(0.95))
    last = len(values) - 1
    around = np.median(values[last - np.abs(last - np.abs(high[:, None] + np.arange(-2, 3)))], axis=1)  # mirrored
    before = np.where(high > 0, history.intervals.take(high - 1), 0)
    after = np.where(high < last, history.intervals.take(high, mode="clip"), 0)
    close = (before <= 6.5) & (after <= 6.5)
    # A value between two gaps is judged against the whole record instead.
    alone = ((before > 6.5) | (before == 0)) & ((after > 6.5) | (after == 0)) & (history.step <= 6.5)
    beside_gap = ~close & ~alone & (history.step <= 6.5)
    nearer = values[np.where((before > 0) & (before <= 6.5), high - 1, (high + 1) % len(values))]
    own = values[high]
    is_lone_spike = alone & (own > 2 * history.quantile(0.99)) if alone.any() else alone
    return high[(close & (own > 2 * around)) | (beside_gap & (own > 2 * nearer)) | is_lone_spike]
