"""Storms whose peak borders a gap, so that the true peak may have been higher."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..stats.laws import Array
from .memo import kept_with_record
from .series import TimeHistory, month_of
from .spells import spells
from .storms import largest_storms

LOWER_BOUND_RISE = 0.05  # a gap that could hide less than this does not make a peak a lower bound
_NEAR_PEAK = 0.9  # the reading beside the gap is within the sampling noise of the peak
_TOP_HOURS = 3.0  # so close to the peak, a lower reading does not show that the storm was falling
_STORM_HOURS = 24.0
_TIDE_HOURS = 12.42  # from one high water to the next
_USUAL_WIDTH = 12.0  # hours, where the record has no whole storm to measure

Side = Literal["before", "after"]


@dataclass(frozen=True)
class TruncatedStorm:
    peak: int  # its index in the history
    time: np.datetime64
    value: float
    side: Side  # of the peak, on which the gap lies
    gap_hours: float  # infinite at an end of the record
    possible_rise: float  # as a share of the peak's height above the origin; infinite where the gap sets no limit

    @property
    def is_lower_bound(self) -> bool:
        return self.possible_rise >= LOWER_BOUND_RISE


def leading_storms(history: TimeHistory) -> Array:
    """Indexes of the peaks that decide return values, largest first: one a year, and at least ten."""
    return largest_storms(history, max(round(history.years), 10))


def truncated_storms(history: TimeHistory, peaks: Array) -> list[TruncatedStorm]:
    """Those of the `peaks` (indexes) that border a gap or an end of the record, in the order given."""
    starts = np.r_[0, np.flatnonzero(history.outages) + 1]
    ends = np.r_[starts[1:], len(history.values)] - 1
    stretch = np.searchsorted(starts, peaks, side="right") - 1
    edges: list[tuple[int, int, Side]] = []
    for peak, first, last in zip(peaks, starts[stretch], ends[stretch], strict=True):
        sides: tuple[tuple[int, Side], ...] = ((last, "after"), (first, "before"))
        edges += [(peak, edge, side) for edge, side in sides if _is_cut(history, peak, edge, side)]
    if not edges:
        return []
    width, worst = storm_width(history), dict[int, TruncatedStorm]()
    for peak, edge, side in edges:
        storm = _truncated(history, peak, edge, side, width)
        if peak not in worst or storm.possible_rise > worst[peak].possible_rise:
            worst[peak] = storm
    return list(worst.values())


@kept_with_record
def storm_width(history: TimeHistory) -> float:
    """The median time, in hours, that the ten largest storms spend above 80% of their peak."""
    widths = []
    for peak in largest_storms(history, 10):
        around = history.around(peak, 3 * _STORM_HOURS)
        found = spells(around, history.origin + 0.8 * float(history.values[peak] - history.origin))
        if found.whole[found.above].all():
            durations = found.durations[found.above]
            widths.append(durations.max(initial=0) if history.is_level else durations.sum())  # of one high water
    return float(np.median(widths)) if any(widths) else _USUAL_WIDTH


def _gap_hours(history: TimeHistory, edge: int, side: Side) -> float:
    at = edge if side == "after" else edge - 1
    return float(history.intervals[at]) if 0 <= at < len(history.intervals) else np.inf


def _hides_next_tide(history: TimeHistory, peak: int, edge: int, side: Side) -> bool:
    """A gauge may fail on the ebb while the surge still rises, and so miss a higher high water."""
    hours = abs(history.hours[edge] - history.hours[peak])
    return bool(history.is_level and hours < _TIDE_HOURS < hours + _gap_hours(history, edge, side) - _TOP_HOURS)


def _is_cut(history: TimeHistory, peak: int, edge: int, side: Side) -> bool:
    """Whether the storm was at its top, or rising to it again, at the `edge` of its stretch of records."""
    if _hides_next_tide(history, peak, edge, side):
        return True
    values, outwards = history.values, 1 if side == "after" else -1
    hours = abs(history.hours[edge] - history.hours[peak])
    if hours > _STORM_HOURS or values[edge] - history.origin < _NEAR_PEAK * (values[peak] - history.origin):
        return False
    missed = history.times[edge] + outwards * np.timedelta64(round(3600 * history.step), "s")
    if month_of(np.array([missed]))[0] + 1 in history.ice:
        return False
    return bool(hours <= _TOP_HOURS or values[edge] > values[edge - outwards])


def _truncated(history: TimeHistory, peak: int, edge: int, side: Side, width: float) -> TruncatedStorm:
    gap = _gap_hours(history, edge, side)
    # A parabolic storm that peaks in the middle of the gap is lower by this share at its ends.
    hidden = np.inf if _hides_next_tide(history, peak, edge, side) else 0.2 * (gap / width) ** 2
    at_edge, at_peak = history.values[[edge, peak]] - history.origin
    rise = at_edge / (1 - hidden) / at_peak - 1 if hidden < 0.5 else np.inf
    return TruncatedStorm(
        int(peak), history.times[peak], float(history.values[peak]), side, float(gap), max(float(rise), 0.0)
    )
