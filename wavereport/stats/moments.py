"""Fits by moments and by L-moments, on a whole batch of samples at once."""

import numpy as np
import scipy

from .laws import Array, Gev, Gpd, Law, Values, Weibull, quiet, shape_exp
from .likelihood import ShapeRule

# Shapes at which the skewness relations are tabulated. Zero, where they cancel, falls between two points.
_SHAPES = np.arange(-2.9995, 0.9996, 0.001)


def sample_moments(samples: Array, weights: Array | None = None) -> tuple[Array, Array, Array]:
    """Mean, standard deviation and skewness. Unweighted samples get the usual small-sample corrections."""
    mean = np.average(samples, axis=-1, weights=weights, keepdims=True)
    deviations = samples - mean
    squares = deviations**2  # and a product for the cubes, since numpy is slow to raise negative numbers to a power
    second, third = (np.average(each, -1, weights, keepdims=True) for each in (squares, squares * deviations))
    if weights is None:
        n = samples.shape[-1]
        second, third = second * n / (n - 1), third * n**2 / ((n - 1) * (n - 2))
    return mean, np.sqrt(second), third / second**1.5


def sample_lmoments(samples: Array) -> tuple[Array, Array, Array]:
    """Mean, L-scale and L-skewness, from unbiased probability-weighted moments."""
    ordered = np.sort(samples, axis=-1)
    n = ordered.shape[-1]
    below = np.arange(n)
    b0, b1, b2 = (
        (ordered * weight).mean(axis=-1, keepdims=True)
        for weight in (1, below / (n - 1), below * (below - 1) / ((n - 1) * (n - 2)))
    )
    return b0, 2 * b1 - b0, (6 * b2 - 6 * b1 + b0) / (2 * b1 - b0)


@quiet
def gev_moments(shape: Values) -> tuple[Array, Array, Array]:
    """Mean, standard deviation and skewness of the standard GEV."""
    shape = np.asarray(shape, float)
    g1, g2, g3 = (scipy.special.gamma(1 - k * shape) for k in (1, 2, 3))
    gumbel = np.abs(shape) < 1e-5
    mean = np.where(gumbel, np.euler_gamma, (g1 - 1) / shape)
    deviation = np.where(gumbel, np.pi / np.sqrt(6), np.sqrt(g2 - g1**2) / np.abs(shape))
    return mean, deviation, np.sign(shape) * (g3 - 3 * g1 * g2 + 2 * g1**3) / (g2 - g1**2) ** 1.5


def _gev_shape(skewness: Array) -> Array:
    shapes = _SHAPES[_SHAPES < 1 / 3]
    return np.interp(skewness, gev_moments(shapes)[2], shapes)


def gev_by_moments(moments: tuple[Array, Array, Array], rule: ShapeRule) -> Law:
    mean, deviation, skewness = moments
    shape = np.clip(_gev_shape(skewness), rule.lower, rule.upper)
    unit_mean, unit_deviation, _ = gev_moments(shape)
    scale = deviation / unit_deviation
    return Gev(mean - scale * unit_mean, scale, shape)


def weibull3_by_moments(moments: tuple[Array, Array, Array]) -> Law:
    """Minus a Weibull variable is FT-III, with shape -1/k."""
    mean, deviation, skewness = moments
    mirror = gev_by_moments((-mean, deviation, -skewness), ShapeRule(-3, -0.02))
    return Weibull(mirror.scale / mirror.shape - mirror.location, -mirror.scale / mirror.shape, -1 / mirror.shape)


def weibull2_by_moments(moments: tuple[Array, Array, Array]) -> Law:
    mean, deviation, _ = moments
    inverse = np.linspace(0.01, 4, 4000)
    variation = np.sqrt(scipy.special.gamma(1 + 2 * inverse) / scipy.special.gamma(1 + inverse) ** 2 - 1)
    found = np.interp(deviation / mean, variation, inverse)
    return Weibull(0.0, mean / scipy.special.gamma(1 + found), 1 / found)


def gev_by_lmoments(samples: Array, rule: ShapeRule) -> Law:
    mean, spread, skewness = sample_lmoments(samples)
    shape = np.interp(skewness, 2 * (3**_SHAPES - 1) / (2**_SHAPES - 1) - 3, _SHAPES)
    shape = np.clip(shape, rule.lower, rule.upper)
    scale = spread / (shape_exp(np.log(2), shape) * scipy.special.gamma(1 - shape))
    return Gev(mean - scale * gev_moments(shape)[0], scale, shape)


def gpd_by_moments(samples: Array, threshold: float, rule: ShapeRule) -> Law:
    mean, deviation, _ = sample_moments(samples - threshold)
    return _gpd_with_mean(threshold, mean, (1 - (mean / deviation) ** 2) / 2, rule)


def gpd_by_lmoments(samples: Array, threshold: float, rule: ShapeRule) -> Law:
    mean, spread, _ = sample_lmoments(samples - threshold)
    return _gpd_with_mean(threshold, mean, 2 - mean / spread, rule)


def _gpd_with_mean(threshold: float, mean_excess: Array, shape: Array, rule: ShapeRule) -> Law:
    shape = np.clip(shape, rule.lower, rule.upper)
    return Gpd(threshold, mean_excess * (1 - shape), shape)
