"""Plotting positions (Carter and Challenor 1981, A2.4)."""

from functools import cache
from typing import Literal

import numpy as np
import scipy

from .laws import GUMBEL, Array

Position = Literal["weibull", "hazen", "blom", "bernard", "gringorten", "exact"]

_OFFSETS = {"weibull": 0.0, "hazen": 0.5, "blom": 0.375, "bernard": 0.3, "gringorten": 0.44}


def rank_probability(rank: Array, total: float, alpha: float, beta: float) -> Array:
    """Probability of exceeding the value of `rank`, counted from the largest (Goda 1988, eq. 6)."""
    return (rank - alpha) / (total + beta)


def exceedance(size: int, position: Position = "gringorten") -> Array:
    """Probability of exceeding each value of a sample sorted in ascending order."""
    if position == "exact":
        return GUMBEL.sf(_expected_gumbel_order_statistics(size))
    offset = _OFFSETS[position]
    return rank_probability(np.arange(size, 0, -1), size, offset, 1 - 2 * offset)


@cache
def _expected_gumbel_order_statistics(size: int) -> Array:
    """Eq. A2 by quadrature: the paper's alternating sum loses every digit beyond some 40 values."""
    y = np.linspace(-4, 30 + np.log(size), 4000)
    rank = np.arange(1, size + 1)[:, None]
    log_density = -(rank - 1) * np.exp(-y) + scipy.special.xlogy(size - rank, GUMBEL.sf(y)) + GUMBEL.logpdf(y)
    return scipy.special.softmax(log_density, axis=1) @ y


def order_band(size: int, level: float) -> tuple[Array, Array]:
    """Exceedance probabilities between which each ascending order statistic lies with probability `level`."""
    rank = np.arange(size, 0, -1)
    tail = (1 - level) / 2
    return scipy.special.betaincinv(rank, size + 1 - rank, 1 - tail), scipy.special.betaincinv(
        rank, size + 1 - rank, tail
    )
