"""Samples of the sea surface that no wave can have made, and their repair."""

import numpy as np
import scipy

from ..physics import GRAVITY
from ..stats.laws import Array

_DEVIATIONS = 8.0  # the highest crests on record stand about 6.5 above the mean
_LONGEST_SPIKE = 3.0  # seconds
_LONGEST_REPAIR = 1.5  # seconds; a longer run could hide a crest


def _deviation(values: Array) -> float:
    """The standard deviation of Gaussian values about zero, which a fifth of wild ones hardly moves."""
    sizes = np.abs(values[np.isfinite(values)])
    if not sizes.any():
        return 0.0
    rough = np.quantile(sizes[sizes > 0], 0.5) / scipy.special.ndtri(0.75)
    return float(np.sqrt(np.mean(sizes[sizes <= 5 * rough] ** 2)))


def still_level(samples: Array) -> Array:
    """The mean of those that are not NaN, or their line where the tide tilts it."""
    places, known = np.arange(len(samples)), np.isfinite(samples)
    tide = np.polyval(np.polyfit(places[known], samples[known], 1), places)
    is_tilted = np.ptp(tide) > 0.25 * samples[known].std()  # a smaller slope is only chance
    return tide if is_tilted else np.full(len(samples), samples[known].mean())


def find_spikes(samples: Array, step: float) -> Array:
    """The mask of samples that are out of range, or that the record leaps to and back from. NaN marks lost ones.

    A steep crest is sharp at its top and smooth at its feet. A spike is sharp at both feet, where the water would have
    to be thrown up far harder than anywhere else in the record.
    """
    elevation = samples - np.nanmedian(samples)
    elevation = samples - still_level(
        np.where(np.abs(elevation) > _DEVIATIONS * _deviation(elevation), np.nan, samples)
    )
    spread = _deviation(elevation)
    far = np.abs(elevation) > _DEVIATIONS * spread
    rest = np.where(far, np.nan, elevation)
    limit = max(_DEVIATIONS * _deviation(np.diff(rest, 2)), GRAVITY * step**2 / 2, spread)
    longest = max(round(_LONGEST_SPIKE / step), 1)
    return far | _leaps(rest, limit, longest) | _leaps(rest[::-1], limit, longest)[::-1]


def _leaps(elevation: Array, limit: float, longest: int) -> Array:
    """Runs that start with a leap, and end with a leap back or at a lost sample."""
    rises = np.r_[np.diff(elevation), np.nan]  # from each sample to the next
    bends = np.r_[np.nan, np.diff(rises)]
    found, free = np.zeros(len(elevation), bool), 0
    for foot in np.flatnonzero((np.abs(bends) > limit) & (rises * np.sign(bends) > limit / 2)).tolist():
        if foot < free:
            continue
        side = np.sign(bends[foot])
        for end in range(foot + 2, min(foot + 2 + longest, len(elevation))):
            falls_back = side * rises[end - 1] < -limit / 2 and not side * bends[end] <= limit
            if falls_back or np.isnan(elevation[end]):
                found[foot + 1 : end], free = True, end
                break
    return found


def interpolated(elevation: Array, spikes: Array, step: float) -> Array:
    """With a cubic spline across each short run of spikes, and NaN for a long one or one beside a lost sample."""
    sound = np.isfinite(elevation) & ~spikes
    runs, _ = scipy.ndimage.label(~sound)
    unbounded = np.r_[runs[[0, -1]], runs[np.isnan(elevation)]]
    short = spikes & (np.bincount(runs)[runs] <= max(_LONGEST_REPAIR / step, 1)) & ~np.isin(runs, unbounded)
    repaired = np.where(sound, elevation, np.nan)
    if short.any():
        repaired[short] = scipy.interpolate.CubicSpline(np.flatnonzero(sound), elevation[sound])(np.flatnonzero(short))
    return repaired
