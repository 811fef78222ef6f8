"""Coefficients for the runs that a table leaves out, such as seas too steep to exist."""

import numpy as np
import scipy

from ...readers.transfer.options import GREATEST_COEFFICIENT
from ...stats.laws import Array


def filled(coefficients: Array, axes: dict[str, Array]) -> Array:
    """Each NaN takes the greatest that any axis suggests, or with no run in line with it the table's greatest."""
    holes = np.isnan(coefficients)
    if not holes.any():
        return coefficients
    along = [
        np.apply_along_axis(_suggested, at, coefficients, nodes, name == "direction")
        for at, (name, nodes) in enumerate(axes.items())
    ]
    greatest = np.nan_to_num(np.fmax.reduce(along), nan=np.nanmax(coefficients))
    return np.where(holes, np.minimum(greatest, GREATEST_COEFFICIENT), coefficients)


def _suggested(line: Array, nodes: Array, is_circle: bool) -> Array:
    """The greater of the nearest runs on either side; beyond the last run, of that run and its trend."""
    known, values = nodes[np.isfinite(line)], line[np.isfinite(line)]
    if not known.size:
        return line
    after = np.searchsorted(known, nodes)
    nearest = values.take([after - 1, after], mode="wrap" if is_circle else "clip").max(axis=0)
    if is_circle or known.size == 1:
        return np.asarray(nearest)
    return np.asarray(np.maximum(nearest, scipy.interpolate.make_interp_spline(known, values, k=1)(nodes)))
