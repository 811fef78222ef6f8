"""Trends and steps in short yearly series."""

from dataclasses import dataclass

import numpy as np
import scipy

from .fitting import Recipe
from .laws import Array, Law, quiet
from .search import maximise

_PERMUTATIONS = 1999


@dataclass(frozen=True)
class Slope:
    slope: float
    intercept: float
    lower: float
    upper: float
    p_value: float


def rank_trend(years: Array, values: Array, level: float) -> Slope:
    """Sen's slope with its interval, and the Mann-Kendall test."""
    from scipy import stats

    line = stats.theilslopes(values, years, alpha=level, method="joint")
    p_value = np.nan_to_num(stats.kendalltau(years, values).pvalue, nan=1.0)
    return Slope(line.slope, line.intercept, line.low_slope, line.high_slope, float(p_value))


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
