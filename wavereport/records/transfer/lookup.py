"""The coefficient of each sea state: linear between the runs, and on the safe side where they do not reach."""

from dataclasses import dataclass
from itertools import product

import numpy as np
import pandas as pd
import scipy

from ...readers.transfer.options import GREATEST_COEFFICIENT
from ...stats.laws import Array
from .grid import Grid

_WIDEST_STEP = 90.0  # degrees between runs, beyond which nothing is interpolated
_USUAL_STEP = 45.0  # up to which everything is


@dataclass(frozen=True)
class Lookup:
    coefficients: Array
    points: Array  # within the grid, where each was taken: a column for each axis


def open_sides(directions: Array) -> Array:
    """Whether the arc from each direction to the next is a side that the table does not cover."""
    steps = np.diff(directions, append=directions[0] + 360)
    beside = np.maximum(np.roll(steps, 1), np.roll(steps, -1))
    return np.asarray((steps > _WIDEST_STEP) | ((steps > _USUAL_STEP) & (steps > 1.5 * beside)))


def covered_directions(directions: Array, wanted: Array) -> Array:
    """NaN on an open side. The run at its edge stands for half a step beyond, as the middle of a sector does."""
    steps, is_open = np.diff(directions, append=directions[0] + 360), open_sides(directions)
    reach = np.minimum(steps, _USUAL_STEP) / 2
    before = (np.searchsorted(directions, wanted % 360, "right") - 1) % len(directions)
    after, past = (before + 1) % len(directions), (wanted - directions[before]) % 360
    return np.select(
        [~is_open[before], past <= reach[before - 1], steps[before] - past <= reach[after]],
        [wanted % 360, directions[before], directions[after]],
        np.nan,
    )


def interpolator(grid: Grid, values: Array) -> "scipy.interpolate.RegularGridInterpolator":
    """Of values on the grid. It goes round through north, and extends the other axes in a straight line."""
    axes = dict(grid.axes)
    if "direction" in axes:
        around = axes["direction"]
        axes["direction"] = np.r_[around[-1] - 360, around, around[0] + 360]
        values = np.concatenate([values[-1:], values, values[:1]])
    return scipy.interpolate.RegularGridInterpolator(tuple(axes.values()), values, bounds_error=False, fill_value=None)


def _within(grid: Grid, points: Array) -> Array:
    ends = np.array([(0, 360) if name == "direction" else nodes[[0, -1]] for name, nodes in grid.axes.items()])
    return np.asarray(np.clip(points, ends[:, 0], ends[:, 1]))


def look_up(grid: Grid, points: Array) -> Lookup:
    """`points` has a column for each axis.

    An unknown value takes the worst of the table's. One beyond the table takes the greater of the coefficient at the
    edge and of its trend there.
    """
    if not grid.axes:
        return Lookup(np.full(len(points), float(grid.coefficients)), points)
    coefficients, taken = np.zeros(len(points)), points.copy()
    states = pd.DataFrame(np.where(np.isnan(points), 2, _within(grid, points) != points))
    for rows in states.groupby(list(states)).indices.values():
        alike = pd.DataFrame(points[rows]).groupby(list(states), dropna=False).ngroup().to_numpy()
        worst = _worst(grid, points[rows[np.unique(alike, return_index=True)[1]]])
        coefficients[rows], taken[rows] = worst.coefficients[alike], worst.points[alike]
    return Lookup(coefficients, taken)


def _worst(grid: Grid, points: Array) -> Lookup:
    """For points that all lack the same values, and lie beyond the same axes."""
    trials = []
    for nodes, own, edge in zip(grid.axes.values(), points.T, _within(grid, points).T, strict=True):
        if np.isnan(own[0]):
            trials.append([np.full(len(own), node) for node in nodes])
        else:
            trials.append([own] if own[0] == edge[0] else [edge, own])
    # A breaking sea's height is nearly level between two runs, where its coefficient is far from straight.
    heights = grid.axes.get("hs")
    between = interpolator(grid, grid.coefficients if heights is None else grid.coefficients * heights)
    best, taken = np.full(len(points), -np.inf), points.copy()
    for columns in product(*trials):
        tried = np.column_stack(columns)
        found = between(tried)
        if heights is not None:
            found /= np.maximum(points[:, -1], tried[:, -1])
            found = np.where(tried[:, -1] < heights[0], np.minimum(found, max(grid.coefficients.max(), 1)), found)
        taken[found > best] = tried[found > best]
        best = np.maximum(best, found)
    return Lookup(np.clip(best, 0, GREATEST_COEFFICIENT), _within(grid, taken))
