"""Trends and steps in short yearly series."""

from dataclasses import dataclass

import numpy as np
import scipy

from .fitting import Recipe
from .laws import Array, Law, quiet
from .search import maximise

_PERMUTATIONS = 1999
_MOST_EXACT = 33  # years for which the Mann-Kendall test is exact; beyond, its score is taken as normal


@dataclass(frozen=True)
class Slope:
    slope: float
    intercept: float
    lower: float
    upper: float
    p_value: float


def rank_trend(years: Array, values: Array, level: float) -> Slope:
    """Sen's slope with its interval, and the Mann-Kendall test, for distinct years. scipy.stats is too slow to load."""
    if not np.isfinite(values).all():
        return Slope(np.nan, np.nan, np.nan, np.nan, 1.0)
    later = years[:, None] > years
    slopes = np.sort((values[:, None] - values)[later] / (years[:, None] - years)[later])
    count, ties = len(values), np.unique(values, return_counts=True)[1]
    # Of Kendall's score (Sen 1968, eq. 2.6).
    deviation = np.sqrt((count * (count - 1) * (2 * count + 5) - (ties * (ties - 1) * (2 * ties + 5)).sum()) / 18)
    reach = abs(scipy.special.ndtri(min(level, 1 - level) / 2)) * deviation
    ranks = np.clip([round((len(slopes) - reach) / 2) - 1, round((len(slopes) + reach) / 2)], 0, len(slopes) - 1)
    rises, falls = int((slopes > 0).sum()), int((slopes < 0).sum())
    if len(ties) == count and (count <= _MOST_EXACT or min(rises, falls) <= 1):
        p_value = min(2 * _chance_of_falls(count, min(rises, falls)), 1.0)
    else:
        p_value = float(2 * scipy.special.ndtr(-abs(rises - falls) / deviation)) if deviation else 1.0
    slope, (lower, upper) = np.median(slopes), slopes[ranks]
    return Slope(slope, np.median(values - slope * years), lower, upper, p_value)


def _chance_of_falls(count: int, most: int) -> float:
    """That of `count` values in a random order, at most so many pairs fall. The nth adds from 0 to n - 1 of them."""
    chances = np.ones(1)
    for size in range(2, count + 1):
        chances = np.convolve(chances, np.full(size, 1 / size))[: most + 1]
    return float(chances.sum())


@quiet
def kendall_tau(x: Array, y: Array) -> float:
    """Kendall's tau-b, which allows for ties. NaN where either never changes."""
    x_signs, y_signs = ((each[:, None] > each).astype(np.int8) - (each[:, None] < each) for each in (x, y))
    return float((x_signs * y_signs).sum() / np.sqrt(float(np.count_nonzero(x_signs)) * np.count_nonzero(y_signs)))


def _signs(columns: Array, rng: np.random.Generator) -> tuple[Array, Array]:
    """The sign of every difference, and orders of the years: the true one, then shuffles."""
    count = len(columns)
    orders = np.vstack([np.arange(count), rng.permuted(np.tile(np.arange(count), (_PERMUTATIONS, 1)), axis=1)])
    return np.sign(columns[:, None] - columns[None]).astype(np.int8), orders


def any_trend(columns: Array, rng: np.random.Generator) -> float:
    """The chance that the strongest Mann-Kendall score among several related series is as strong with no trend."""
    signs, orders = _signs(columns, rng)
    later, earlier = np.tril_indices(len(columns), -1)
    scores = np.array([np.abs(signs[order[later], order[earlier]].sum(axis=0)).max() for order in orders])
    return float((scores >= scores[0]).mean())


def step_change(values: Array, rng: np.random.Generator) -> tuple[int, float]:
    """Pettitt's test: the index of the first value after the likeliest step, and the p-value by permutation."""
    signs, orders = _signs(values, rng)
    scores = np.abs(np.cumsum(signs.sum(axis=1)[orders], axis=1))
    return int(scores[0, :-1].argmax()) + 1, float((scores.max(axis=1) >= scores[0].max()).mean())


@quiet
def location_trend(recipe: Recipe, years: Array, maxima: Array, level: float) -> tuple[Slope, Law]:
    """A law whose location is linear in time, and that law at the mean year, by profile likelihood.

    The likelihood ratio is referred to Student's t, as it is exactly for normal errors; chi-squared fires too often.
    """
    centred = years - years.mean()
    unit = maxima.std() / centred.std()

    def loglik(slopes: Array) -> Array:
        samples = maxima - unit * slopes[:, None] * centred
        return recipe.fit_all(samples).logpdf(samples).sum(axis=1)

    grid = np.linspace(-2, 2, 801)
    best = maximise(lambda slopes, rows: loglik(slopes), grid[::40], 1)
    freedom = len(years) - len(recipe.free_parameters) - 1
    t = np.sqrt(np.expm1(2 * np.maximum(loglik(best)[0] - loglik(grid), 0) / len(years)) * freedom)
    inside = np.r_[grid[t <= scipy.special.stdtrit(freedom, (1 + level) / 2)], best] * unit
    law = recipe.fit(maxima - unit * best[0] * centred)
    p_value = 2 * scipy.special.stdtr(freedom, -t[len(grid) // 2])
    return Slope(unit * best[0], law.location, inside.min(), inside.max(), float(p_value)), law
