"""The law of one variable given another, far into its upper tail: y = mean(x) + scale(x) z.

The mean, the scale and the law of z are each fitted around every x with Gaussian weights, so nothing rests on bins.
Above its 98th percentile z is exponential. Weights are hours, so nothing rests on the step of the record either.
"""

from dataclasses import dataclass

import numpy as np
import scipy

from .laws import Array, Values

TAIL_SHARE = 0.02
_BODY_HOURS, _TAIL_HOURS = 500.0, 10_000.0  # that a window widens to hold
_NODES, _CLASSES = 160, 400
_LEAST_EXPONENT = -200.0  # as good as no weight, and far from an underflow, which is slow


def conditional_score(share_below: Values, sea_states: float) -> Array:
    """The second normal score on the IFORM circle of one in `sea_states`; 0 where the first lies outside it."""
    return np.sqrt(np.maximum(scipy.special.ndtri(1 / sea_states) ** 2 - scipy.special.ndtri(share_below) ** 2, 0))


def normal_value(mean: Values, deviation: Values, score: Values) -> Array:
    return np.asarray(mean + score * deviation)


def lognormal_value(mean: Values, deviation: Values, score: Values) -> Array:
    variance = np.log1p((deviation / mean) ** 2)
    return mean * np.exp(score * np.sqrt(variance) - variance / 2)


def _windows(at: Array, nodes: Array, hours: Array, narrowest: float, wanted: float) -> Array:
    """Weights of the nodes, with a row for each of `at`, just wide enough to hold the hours wanted."""
    squares = (at[:, None] - nodes) ** 2 / 2
    widths = narrowest * 1.1 ** np.arange(40)
    held = np.transpose([np.exp(np.maximum(-squares / each**2, _LEAST_EXPONENT)) @ hours for each in widths])
    width = np.array([np.interp(min(wanted, hours.sum() / 2), row, widths) for row in held])
    return np.exp(-squares / width[:, None] ** 2)


def _local_line(at: Array, nodes: Array, hours: Array, sums: Array, narrowest: float) -> tuple[Array, Array]:
    """From the weighted sums of a variable at the nodes: a line fitted around each of `at`, and the plain mean."""
    windows = _windows(at, nodes, hours, narrowest, _BODY_HOURS)
    total = windows @ hours
    centre, mean = windows @ (hours * nodes) / total, windows @ sums / total
    offsets = nodes - centre[:, None]
    slope = (windows * offsets) @ sums / np.maximum((windows * offsets**2) @ hours, 1e-9)
    return mean + slope * (at - centre), mean


def _exceeded(classes: Array, hours: Array, shares: Array) -> Array:
    """The value exceeded for each share. `hours` has a row for each share, and the classes along its last axis."""
    above = np.cumsum(hours[..., ::-1], axis=-1)[..., ::-1] / hours.sum(axis=-1, keepdims=True)
    in_tail = -np.diff(np.minimum(above, TAIL_SHARE), append=0)
    within = np.maximum(shares, TAIL_SHARE)[:, None]
    inside = np.maximum(-np.diff(above, append=0), 1e-300)
    width = classes[1] - classes[0]
    start = classes[0] + width * (np.clip((above - within) / inside, 0, 1).sum(axis=-1) - 0.5)
    mean_excess = in_tail @ classes / TAIL_SHARE - start
    return start + mean_excess * np.log(np.maximum(TAIL_SHARE / shares, 1))


@dataclass(frozen=True)
class ConditionalTail:
    nodes: Array  # values of x
    means: Array  # of y at each
    scales: Array
    classes: Array  # values of z
    hours: Array  # by year, node and class
    narrowest: float  # the deviation of the narrowest window, in units of x

    @classmethod
    def fitted(cls, x: Array, y: Array, hours: Array, years: Array, narrowest: float) -> "ConditionalTail":
        """`years` is each record's place among the years."""
        spacing = max(narrowest / 4, x.max() / _NODES)
        node = np.rint(x / spacing).astype(int)
        nodes = spacing * np.arange(2 * node.max() + 2)  # beyond the record too
        held = np.bincount(node, hours, len(nodes))

        def smoothed(values: Array) -> tuple[Array, Array]:
            return _local_line(nodes, nodes, held, np.bincount(node, hours * values, len(nodes)), narrowest)

        means = smoothed(y)[0]
        residuals = y - np.interp(x, nodes, means)
        # The larger of the two, so that a falling line cannot take the scale to nothing beyond the record.
        scales = np.maximum(np.maximum(*smoothed(np.abs(residuals))), 1e-6)
        z = residuals / np.interp(x, nodes, scales)
        classes = np.linspace(z.min(), z.max() + 1e-6, _CLASSES)
        place = np.rint((z - classes[0]) / (classes[1] - classes[0])).astype(int)
        shape = (years.max() + 1, node.max() + 1, _CLASSES)
        table = np.bincount(np.ravel_multi_index((years, node, place), shape), hours, np.prod(shape))
        return cls(nodes, means, scales, classes, table.reshape(shape), narrowest)

    def exceeded(self, at: Array, shares: Array, draws: Array | None = None) -> Array:
        """The y exceeded for a share of the time at each x; with a row for each of `draws`, which count the years."""
        seen = self.nodes[: self.hours.shape[1]]
        windows = _windows(at, seen, self.hours.sum(axis=(0, 2)), self.narrowest, _TAIL_HOURS)
        hours = windows @ self.hours.sum(axis=0) if draws is None else np.tensordot(draws, windows @ self.hours, 1)
        z = _exceeded(self.classes, hours, shares)
        return np.interp(at, self.nodes, self.means) + np.interp(at, self.nodes, self.scales) * z
