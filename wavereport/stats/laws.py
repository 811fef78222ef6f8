"""Probability laws. Shape is the textbook xi for the GEV and the GPD: positive means a heavy tail."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self, TypeAlias

import numpy as np
import scipy
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Values: TypeAlias = Any  # a float, or an array that broadcasts

quiet = np.errstate(all="ignore")  # values outside a law's support are infinite by design


@quiet
def shape_log(z: Values, shape: Values) -> Array:
    """ln(1 + shape z) / shape: z where shape is 0, and infinite outside the support."""
    return _over_shape(lambda product: np.log1p(np.maximum(product, -1, out=product), out=product), z, shape)


@quiet
def shape_exp(y: Values, shape: Values) -> Array:
    """The inverse of `shape_log`."""
    return _over_shape(lambda product: np.expm1(product, out=product), y, shape)


def _over_shape(function: Callable[[Array], Array], x: Values, shape: Values) -> Array:
    """function(shape x) / shape, and x where shape is 0. It works in one array: fits spend their time here."""
    result = np.asarray(shape * x, float)
    shaped = np.count_nonzero(shape)
    if shaped:
        np.divide(function(result), shape, out=result)
    if shaped < np.size(shape):
        np.copyto(result, x, where=shape == 0)
    return result


@dataclass(frozen=True)
class Law(ABC):
    location: Values
    scale: Values
    shape: Values = 0.0

    @abstractmethod
    def sf(self, x: Values) -> Array:
        """Probability of exceeding x."""

    @abstractmethod
    def reduced(self, p: Values) -> Array:
        """The reduced variate exceeded with probability p: the law's own probability paper."""

    @abstractmethod
    def logpdf(self, x: Values) -> Array: ...

    def isf(self, p: Values) -> Array:
        """The value exceeded with probability p."""
        return self.location + self.scale * self.reduced(p)

    def standard(self, x: Values) -> Array:
        return (np.asarray(x, float) - self.location) / self.scale

    def single(self) -> Self:
        """The first law of a batch, with plain floats as parameters."""
        return type(self)(*(float(np.ravel(value)[0]) for value in (self.location, self.scale, self.shape)))

    def rescaled(self, offset: Values, factor: Values) -> Self:
        """The law of offset + factor x."""
        return replace(self, location=offset + factor * self.location, scale=factor * self.scale)


def concatenated(laws: Sequence[Law]) -> Law:
    """Batches of one family as one batch."""
    parts = [np.broadcast_arrays(law.location, law.scale, law.shape) for law in laws]
    return type(laws[0])(*(np.concatenate(column) for column in zip(*parts, strict=True)))


class Gev(Law):
    """Generalised extreme value: Gumbel (FT-I) at shape 0, FT-II above it, FT-III below."""

    @quiet
    def intensity(self, x: Values) -> Array:
        """Minus the logarithm of the distribution function."""
        return np.exp(-shape_log(self.standard(x), self.shape))

    def sf(self, x: Values) -> Array:
        return -np.expm1(-self.intensity(x))

    @quiet
    def reduced(self, p: Values) -> Array:
        return shape_exp(-np.log(-np.log1p(-p)), self.shape)

    @quiet
    def logpdf(self, x: Values) -> Array:
        y = shape_log(self.standard(x), self.shape)
        return np.where(np.isfinite(y), -np.log(self.scale) - (1 + self.shape) * y - np.exp(-y), -np.inf)


class Gpd(Law):
    """Generalised Pareto above `location`: exponential at shape 0."""

    def sf(self, x: Values) -> Array:
        return np.exp(-shape_log(np.maximum(self.standard(x), 0), self.shape))

    @quiet
    def reduced(self, p: Values) -> Array:
        return shape_exp(-np.log(p), self.shape)

    @quiet
    def logpdf(self, x: Values) -> Array:
        y = shape_log(self.standard(x), self.shape)
        return np.where(np.isfinite(y) & (y >= 0), -np.log(self.scale) - (1 + self.shape) * y, -np.inf)

    @quiet
    def pdf(self, excesses: Array) -> Array:
        """At so much above the location, for a batch with no shape of 0. In one array, as a sampler lives here."""
        work = (self.shape / self.scale) * excesses
        np.log1p(work, out=work)
        work *= -1 - 1 / self.shape
        np.exp(work, out=work)
        work /= self.scale
        return np.fmax(work, 0, out=work)


class Weibull(Law):
    """1 - exp(-((x - location) / scale)^shape)."""

    @quiet
    def sf(self, x: Values) -> Array:
        return np.exp(-(np.maximum(self.standard(x), 0) ** self.shape))

    @quiet
    def reduced(self, p: Values) -> Array:
        return np.abs(np.log(p)) ** (1 / self.shape)

    @quiet
    def logpdf(self, x: Values) -> Array:
        z = self.standard(x)
        logs = np.log(z)
        density = np.log(self.shape / self.scale) + (self.shape - 1) * logs - np.exp(self.shape * logs)
        return np.where(z > 0, density, -np.inf)

    @quiet
    def pdf(self, excesses: Array) -> Array:
        """At so much above the location."""
        logs = np.log(excesses) - np.log(self.scale)
        logs *= self.shape
        logs -= np.exp(logs)
        density = np.exp(logs, out=logs)
        density *= self.shape / excesses
        return np.fmax(density, 0, out=density)


class LogNormal(Law):
    """`scale` is the median above `location`, and `shape` the standard deviation of the logarithm."""

    @quiet
    def sf(self, x: Values) -> Array:
        return scipy.special.ndtr(-np.log(np.maximum(self.standard(x), 0)) / self.shape)

    def reduced(self, p: Values) -> Array:
        return np.exp(-self.shape * scipy.special.ndtri(p))

    @quiet
    def logpdf(self, x: Values) -> Array:
        z = self.standard(x)
        density = -0.5 * (np.log(z) / self.shape) ** 2 - np.log(z * self.scale * self.shape * np.sqrt(2 * np.pi))
        return np.where(z > 0, density, -np.inf)


GUMBEL = Gev(0.0, 1.0)
EXPONENTIAL = Gpd(0.0, 1.0)


def weibull_from_gumbel(law: Law, location: float) -> Weibull:
    """The Weibull law of x, where `law` is the Gumbel law of -ln(x - location)."""
    return Weibull(location, np.exp(-law.location), 1 / law.scale)


def gumbel_from_weibull(law: Law) -> Gev:
    return Gev(-np.log(law.scale), 1 / law.shape)
