"""One-dimensional searches, run on every row of a batch at once."""

from collections.abc import Callable

import numpy as np

from .laws import Array, Values, quiet

_WORST = -1e300
_SMALL_BATCH = 13  # rows, for which one call on the whole grid is cheaper than one for each point
_BISECTIONS, _FALSE_POSITIONS = 36, 20
_NEAR_ZERO = 1e-11
_AROUND = 1e-4 * np.c_[-1:2]  # the steps of the central differences


@quiet
def maximise(score: Callable[[Array, Array], Array], grid: Array, count: int) -> Array:
    """Where `score(points, rows)` peaks, for each of `count` rows.

    The grid is scanned first, so no starting guess matters. The best local maximum inside the grid is refined; only a
    row that has none gets an end of the grid. That is the maximum-likelihood convention for laws whose likelihood
    grows without bound at the edge of the parameter space.
    """

    def finite_score(points: Array, rows: Array) -> Array:
        return np.fmin(np.fmax(score(points, rows.astype(int)), _WORST), -_WORST)

    rows = np.arange(count)
    if count < _SMALL_BATCH:
        scan = finite_score(np.tile(grid, count), np.repeat(rows, len(grid))).reshape(count, -1)
    else:
        scan = np.stack([finite_score(np.full(count, point), rows) for point in grid], axis=1)
    inner = scan[:, 1:-1]
    peaks = (inner > scan[:, :-2]) & (inner >= scan[:, 2:])
    best = grid[scan.argmax(axis=1)]
    rows = rows[peaks.any(axis=1)]
    if rows.size:
        at = np.where(peaks, inner, -np.inf).argmax(axis=1)[rows] + 1
        found = _minimum(lambda points, which: -finite_score(points, which), grid[at + np.c_[-1:2]], rows)
        best[rows] = np.where(np.isfinite(found), found, grid[at])
    return best


def _minimum(cost: Callable[[Array, Array], Array], bracket: Array, rows: Array) -> Array:
    """For each row, from three points of which the middle one is the lowest."""
    found = _by_newton(cost, bracket, rows)
    if (left := np.isnan(found)).any():
        from scipy.optimize import elementwise

        tolerances = {"xatol": 1e-7, "xrtol": 0, "frtol": 1e-15}
        found[left] = elementwise.find_minimum(
            cost, tuple(bracket[:, left]), args=(rows[left],), tolerances=tolerances
        ).x
    return found


def _by_newton(cost: Callable[[Array, Array], Array], bracket: Array, rows: Array) -> Array:
    """NaN for a row that does not fall steadily to a smooth minimum. The others take a third of a safe search."""
    low, points, high = bracket.astype(float)
    found, costs, active = np.full(len(rows), np.nan), np.full(len(rows), np.inf), np.arange(len(rows))
    for _ in range(10):
        at = points[active]
        before, middle, after = cost((at + _AROUND).ravel(), np.tile(rows[active], 3)).reshape(3, -1)
        bend = before - 2 * middle + after
        step = _AROUND[-1] * (before - after) / (2 * bend)
        is_sound = (bend > 0) & (middle <= costs[active])
        is_done = is_sound & (np.abs(step) < _AROUND[-1])
        found[active[is_done]] = (at + step)[is_done]
        points[active] = np.clip(at + step, (at + low[active]) / 2, (at + high[active]) / 2)
        costs[active] = middle
        if not (active := active[is_sound & ~is_done]).size:
            break
    return found


def solve_decreasing(function: Callable[[Array], Array], target: Values, low: Values, high: Values) -> Array:
    """Where a decreasing function falls to `target`, by bisection: it may be flat, kinked or infinite in places."""
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        above = function(middle) > target
        if isinstance(above, np.bool_) and isinstance(middle, float):  # a single search is quicker without arrays
            low, high = (np.float64(middle), high) if above else (low, np.float64(middle))
        else:
            low, high = np.where(above, middle, low), np.where(above, high, middle)
    return (low + high) / 2


@quiet
def root_of_decreasing(function: Callable[[Array], Array], low: Array, high: Array) -> Array:
    """Where a function that is nearly straight falls through 0, in a few steps of false position.

    An end that stays has its value scaled down (Anderson and Björck 1973). Where that makes no headway, as at a jump
    or an infinite value, the step is a bisection. A root that is found stays, so none depends on the others.
    """
    kept, last = low, high
    at_kept, at_last = function(low), function(high)
    last, at_last = np.where(at_kept <= 0, low, last), np.where(at_kept <= 0, 0.0, at_last)
    is_open, least_width = ~(at_last >= 0), (high - low) * 2.0**-_BISECTIONS
    for step in range(_FALSE_POSITIONS + _BISECTIONS):
        is_open = is_open & ~(np.abs(at_last) < _NEAR_ZERO) & (np.abs(last - kept) > least_width)
        if not is_open.any():
            break
        share = at_last / (at_last - at_kept) if step < _FALSE_POSITIONS else np.full(last.shape, 0.5)
        point = np.where(is_open, last + np.where((share > 0) & (share < 1), share, 0.5) * (kept - last), last)
        value = function(point)
        crosses, scaling = (value > 0) != (at_last > 0), 1 - value / at_last
        kept = np.where(crosses, last, kept)
        at_kept = np.where(crosses, at_last, at_kept * np.where(scaling > 0, scaling, 0.5))
        last, at_last = point, value
    return last
