"""Maximum likelihood for the Gumbel, GEV and GPD laws, on a whole batch of samples at once.

With curvature = shape / scale, y = ln(1 + curvature z) / curvature is Gumbel when z is GEV and exponential when z is
GPD. Each fit is therefore a search along one axis, with an easy fit inside it. Samples are standardised first, so the
result does not depend on their unit.
"""

from dataclasses import dataclass

import numpy as np
import scipy

from .laws import Array, Gev, Gpd, Law, Values, quiet, shape_exp, shape_log
from .search import maximise

# The likelihood has no maximum below -1, and a sample that wants more than 3 is of no use.
SHAPE_RANGE = (-0.99, 3.0)
CHUNK = 60_000  # values worked on at a time: enough to hide numpy's overhead, few enough to stay in the cache
_NO_CURVATURE = 2.0**-200  # stands for 0: it changes no digit, and can be divided by
_STRETCHES = np.array([-14, -9, -6, -4.2, -2.8, -1.6, -0.5, 0.6, 2, 4, 7, 12, 20])
_LOG_MARGINS = np.array([-25, -15, -9, -6, -4, -2.5, -1.5, -0.7, 0, 1, 3])


@dataclass(frozen=True)
class ShapeRule:
    """What is assumed of the shape: limits, and a normal penalty that is flat while `sd` is infinite."""

    lower: float = SHAPE_RANGE[0]
    upper: float = SHAPE_RANGE[1]
    mean: float = 0.0
    sd: float = np.inf

    def log_weight(self, shape: Values) -> Array:
        return -0.5 * ((shape - self.mean) / self.sd) ** 2


FREE = ShapeRule()


@dataclass(frozen=True)
class Censoring:
    """Which values of a sample are only bounds: lower ones, or upper ones where the sample has been negated."""

    mask: Array
    negated: bool = False

    @property
    def informative(self) -> int:
        """How many values fix the intensity of a GEV. A high lower bound does so as well as an exact value."""
        return int((~self.mask).sum()) if self.negated else self.mask.size


@quiet
def log_likelihood(law: Law, sample: Array, censored: Array | None = None) -> float:
    """A value that `censored` marks counts by its chance of being exceeded, and any other by its density."""
    if censored is None:
        return float(law.logpdf(sample).sum())
    return float(law.logpdf(sample[~censored]).sum() + np.log(law.sf(sample[censored])).sum())


@dataclass(frozen=True)
class Standardised:
    """Samples as z = (x - origin) / unit. The origin is the mean of maxima, or the threshold of peaks."""

    z: Array
    origin: Values
    unit: Array
    maxima: bool
    censoring: Censoring | None = None

    @classmethod
    @quiet
    def of(cls, samples: Array, threshold: float | None = None, censoring: Censoring | None = None) -> "Standardised":
        origin = samples.mean(axis=-1, keepdims=True) if threshold is None else threshold
        unit = np.sqrt(((samples - origin) ** 2).mean(axis=-1, keepdims=True))
        return cls((samples - origin) / unit, origin, unit, threshold is None, censoring)

    @property
    def count(self) -> int:
        """The shape of the gamma density that is the likelihood of a single sample's intensity."""
        return self.censoring.informative if self.censoring else self.z.size

    def law(self, scale: Array, shape: Values, intensity: Values) -> Law:
        """The law with `scale` at the origin. For maxima, -ln F at the origin is `intensity`."""
        if not self.maxima:
            return Gpd(0.0, scale, shape).rescaled(self.origin, self.unit)
        law = Gev(scale * shape_exp(np.log(intensity), shape), scale * intensity**shape, shape)
        return law.rescaled(self.origin, self.unit)


def least_scale(z: Array, shape: Values) -> Array:
    """The scale at the origin below which a value of the sample would lie outside the support."""
    ends = np.maximum(-shape * z.max(axis=-1, keepdims=True), -shape * z.min(axis=-1, keepdims=True))
    return np.maximum(ends, 0)


@quiet
def concentrated(
    z: Array, scale: Array, shape: Values, maxima: bool, censoring: Censoring | None = None
) -> tuple[Array, Array]:
    """Log-likelihood up to a constant with the intensity at its best value, and that intensity."""
    if censoring:
        return _from_censored_variates(shape_log(z / scale, shape), scale, shape, maxima, censoring)
    return _from_variates(*_variates(z, shape / scale), scale, shape, maxima)


def _variates(z: Array, curvature: Array) -> tuple[Array, Array]:
    """`shape_log(z, curvature)` as values and their divisor, which spares two passes; NaN outside the support."""
    curvature = np.where(curvature == 0, _NO_CURVATURE, curvature)
    product = curvature * z
    return np.log1p(product, out=product), curvature


def _from_variates(y: Array, divisor: Values, scale: Array, shape: Values, maxima: bool) -> tuple[Array, Array]:
    size, unit = y.shape[-1], divisor * scale
    intensity = size / np.exp(y * (-1 / unit)).sum(axis=-1, keepdims=True) if maxima else np.ones(np.shape(scale))
    value = size * np.log(intensity / scale) - (1 + shape) * y.sum(axis=-1, keepdims=True) / unit
    return np.where(np.isfinite(value), value, -np.inf), intensity


def _from_censored_variates(
    y: Array, scale: Array, shape: Values, maxima: bool, censoring: Censoring
) -> tuple[Array, Array]:
    exact, bounds = y[..., ~censoring.mask], y[..., censoring.mask]
    size, intensity = exact.shape[-1], np.ones_like(scale)
    value = -size * np.log(scale) - (1 + shape) * exact.sum(axis=-1, keepdims=True)
    if not maxima:
        value -= bounds.sum(axis=-1, keepdims=True)
    elif censoring.negated:
        intensity = size / np.exp(-y).sum(axis=-1, keepdims=True)
        value += size * np.log(intensity)
    else:
        total, tails = np.exp(-exact).sum(axis=-1, keepdims=True), np.exp(-bounds)
        intensity = size / total
        for _ in range(12):  # the root of the score, by an iteration damped so that it cannot swing
            pull = size + (1 / scipy.special.exprel(intensity * tails)).sum(axis=-1, keepdims=True)
            intensity = intensity**0.25 * (pull / total) ** 0.75
        value += size * np.log(intensity) - intensity * total
        value += np.log(-np.expm1(-intensity * tails)).sum(axis=-1, keepdims=True)
    return np.where(np.isfinite(value), value, -np.inf), intensity


def _best_scale(y: Array, maxima: bool, curvature: Values, rule: ShapeRule, weights: Array | None = None) -> Array:
    """Scale of a Gumbel or exponential sample y, by Newton's method on its logarithm."""
    size = y.shape[-1]
    if maxima:
        y = y - y.min(axis=-1, keepdims=True)
    mean = np.average(y, axis=-1, weights=weights, keepdims=True)
    scale = 0.78 * y.std(axis=-1, keepdims=True) if maxima else mean
    for _ in range(60):
        pull, spread = mean / scale, 0.0
        if maxima:
            tilt = np.exp(y * (-1 / scale)) if weights is None else weights * np.exp(-y / scale)
            total = tilt.sum(axis=-1, keepdims=True)
            tilt *= y
            first = tilt.sum(axis=-1, keepdims=True) / total
            second = np.einsum("...i,...i->...", tilt, y)[..., None] / total
            pull, spread = (mean - first) / scale, (second - first**2) / scale**2
        shape = curvature * scale
        penalty = (shape - rule.mean) * shape / rule.sd**2
        bend = size * (pull + spread) + (shape / rule.sd) ** 2 + np.maximum(penalty, 0)
        step = np.clip((size * (pull - 1) - penalty) / bend, -1, 1)
        scale = scale * np.exp(step)
        if not (np.abs(step) > 1e-7).any():
            break
    return scale


@quiet
def fit_gumbel(samples: Array, weights: Array | None = None) -> Law:
    """Carter and Challenor (1981), 7.3. `weights`, of the samples' shape, makes it a fit to grouped values."""
    data = Standardised.of(samples)
    scale = _best_scale(data.z, True, 0.0, FREE, weights)
    return data.law(scale, 0.0, 1 / np.average(np.exp(-data.z / scale), axis=-1, weights=weights, keepdims=True))


def without_gumbel_bias(law: Law, size: int) -> Law:
    """Removes the first-order bias of maximum likelihood: 0.3698 scale / n in location, -0.7716 scale / n in scale."""
    scale = law.scale / (1 - 0.7716 / size)
    return Gev(law.location - 0.3698 * scale / size, scale)


@quiet
def fit_with_shape(samples: Array, threshold: float | None, rule: ShapeRule = FREE) -> Law:
    """The GEV of each sample, or with a `threshold` the GPD above it."""
    data = Standardised.of(samples, threshold)
    size, top = samples.shape[-1], data.z.max(axis=-1, keepdims=True)
    bottom = np.minimum(data.z.min(axis=-1, keepdims=True), 0)

    def along(stretch: Array, rows: Values) -> tuple[Array, Array, Array]:
        # stretch = ln((1 + curvature top) / (1 + curvature bottom)) maps the feasible curvatures onto the real line.
        growth = np.exp(stretch)[:, None]
        curvature = (growth - 1) / (top[rows] - growth * bottom[rows])
        y, divisor = _variates(data.z[rows], curvature)
        if data.maxima or np.isfinite(rule.sd):
            scale = _best_scale(y / divisor, data.maxima, curvature, rule)
        else:
            y = y.sum(axis=-1, keepdims=True) / size  # all that the likelihood needs
            scale = y / divisor
        shape = curvature * scale
        loglik = _from_variates(y, divisor, scale, shape, data.maxima)[0] * (size / y.shape[-1])
        return loglik + rule.log_weight(shape), scale, shape

    stretch = maximise(lambda points, rows: along(points, rows)[0][:, 0], _STRETCHES, len(samples))
    _, scale, free_shape = along(stretch, slice(None))
    shape = np.clip(free_shape, rule.lower, rule.upper)
    held = (np.abs(shape - free_shape) > 0)[:, 0]
    if held.any():
        scale[held] = _scale_at_shape(data.z[held], shape[held], data.maxima)
    return data.law(scale, shape, concentrated(data.z, scale, shape, data.maxima)[1])


def _scale_at_shape(z: Array, shape: Array, maxima: bool) -> Array:
    least = least_scale(z, shape)

    def score(log_margin: Array, rows: Array) -> Array:
        return concentrated(z[rows], least[rows] + np.exp(log_margin)[:, None], shape[rows], maxima)[0][:, 0]

    return least + np.exp(maximise(score, _LOG_MARGINS, len(z)))[:, None]
