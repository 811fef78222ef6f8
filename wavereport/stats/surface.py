"""The likelihood of one sample on a grid of shape and scale, for integrating over and for profiling.

The third parameter of the GEV, its intensity at the sample mean, needs no grid: given the other two, its likelihood
is a gamma density. With lower bounds among the largest values it is very nearly one.
"""

from dataclasses import dataclass

import numpy as np
import scipy

from .laws import Array, Law, quiet
from .likelihood import CHUNK, Censoring, ShapeRule, Standardised, concentrated, least_scale

_DROP = 12.0  # cells this far below the best in log-likelihood carry no weight worth keeping
_LOG_MARGINS = (-16.0, 4.0)


@dataclass(frozen=True)
class Surface:
    """Flat arrays with one entry for each cell of the grid."""

    data: Standardised
    shape: Array
    scale: Array
    intensity: Array
    loglik: Array
    log_area: Array  # of the cell, in the measure that is flat in location, log scale and shape

    def draws(self, log_prior: Array, count: int, rng: np.random.Generator) -> Law:
        """Laws drawn in proportion to likelihood times prior, by systematic sampling of the cells."""
        share = np.cumsum(scipy.special.softmax(self.loglik + self.log_area + log_prior))
        cells = rng.permutation(np.searchsorted(share, (np.arange(count) + 0.5) / count))[:, None]
        size = self.data.count
        intensity = self.intensity[cells] * rng.gamma(size, 1 / size, (count, 1))
        return self.data.law(self.scale[cells], self.shape[cells], intensity)

    def region(self, drop: float, splits: int) -> tuple[Law, Array]:
        """Laws within `drop` of the greatest log-likelihood, and how much of the drop each has left.

        The intensity of a GEV takes `splits` values in each cell, from its least to its greatest.
        """
        slack = self.loglik - self.loglik.max() + drop
        cells = np.flatnonzero(slack >= 0)
        roots = np.sin(np.linspace(-np.pi / 2, np.pi / 2, splits)) if self.data.maxima else np.zeros(1)
        cell, root = np.repeat(cells, len(roots))[:, None], np.tile(roots, len(cells))[:, None]
        intensity = self.intensity[cell] * count_ratio(slack[cell] * root**2, self.data.count, root > 0)
        return self.data.law(self.scale[cell], self.shape[cell], intensity), slack[cell] * (1 - root**2)


def count_ratio(drop: Array, count: int, upper: Array | bool) -> Array:
    """The multiple of its estimate at which a Poisson rate's log-likelihood has fallen by `drop`."""
    argument = -np.exp(-1 - np.maximum(drop, 1e-9) / count)
    return -scipy.special.lambertw(argument, np.where(upper, -1, 0)).real


@quiet
def surface(
    sample: Array,
    threshold: float | None,
    rule: ShapeRule,
    cells: int,
    ends: bool = False,
    censoring: Censoring | None = None,
) -> Surface:
    """A grid of `cells` shapes that closes in on the likelihood. With `ends` it includes the shape's limits."""
    data = Standardised.of(sample, threshold, censoring)
    fixed = rule.lower == rule.upper
    span = (rule.lower, rule.upper)
    for _ in range(0 if fixed else 2):
        shapes = np.linspace(*span, 17)
        coarse = _sheet(data, shapes, rule, 12)
        best = coarse.loglik.reshape(len(shapes), -1).max(axis=1)
        inside = np.flatnonzero(best >= best.max() - _DROP)
        span = (shapes[max(inside[0] - 1, 0)], shapes[min(inside[-1] + 1, len(shapes) - 1)])
    if fixed:
        return _sheet(data, np.array([rule.lower]), rule, 600)
    edges = np.linspace(*span, cells + 1)
    return _sheet(data, edges if ends else (edges[1:] + edges[:-1]) / 2, rule, cells // 2)


def _on_grid(data: Standardised, scale: Array, shape: Array) -> tuple[Array, Array]:
    """The concentrated log-likelihood and the intensity, with a row for each shape."""
    step = max(CHUNK // (scale.shape[1] * data.z.size), 1)
    parts = [
        concentrated(data.z, scale[at : at + step, :, None], shape[at : at + step, None], data.maxima, data.censoring)
        for at in range(0, len(shape), step)
    ]
    loglik, intensity = (np.concatenate(part)[..., 0] for part in zip(*parts, strict=True))
    return loglik, intensity


def _sheet(data: Standardised, shapes: Array, rule: ShapeRule, columns: int) -> Surface:
    """Each shape gets its own range of scales, as the logarithm of their margin over the least possible."""
    shape = shapes[:, None]
    least = least_scale(data.z, shape)
    low, high = (np.full_like(shape, end) for end in _LOG_MARGINS)
    for count in (12, 12, 12, columns):
        width = (high - low) / count
        log_margin = low + width * (np.arange(count) + 0.5)
        scale = least + np.exp(log_margin)
        loglik, intensity = _on_grid(data, scale, shape)
        # The flat measure is d(scale) d(ln intensity) for maxima, and d(ln scale) for peaks.
        log_area = log_margin + np.log(width) - (0 if data.maxima else np.log(scale))
        weight = loglik + log_area
        inside = weight >= weight.max(axis=1, keepdims=True) - _DROP
        low = np.where(inside, log_margin, np.inf).min(axis=1, keepdims=True) - width
        high = np.where(inside, log_margin, -np.inf).max(axis=1, keepdims=True) + width
    parts = np.broadcast_arrays(shape, scale, intensity, loglik + rule.log_weight(shape), log_area)
    return Surface(data, *(part.ravel() for part in parts))
