"""Draws from a posterior of a few parameters, by sequential Monte Carlo (Del Moral, Doucet and Jasra 2006).

Draws from the prior are led to the posterior by raising the power of the likelihood from 0 to 1. That needs no starting
guess, keeps every mode, and gives the marginal likelihood on the way.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import scipy

from .laws import Array, quiet
from .search import solve_decreasing

_MOVES = 4  # Metropolis steps at each power


@dataclass(frozen=True)
class Posterior:
    draws: Array  # a row for each
    log_evidence: float


@quiet
def sample_posterior(loglik: Callable[[Array], Array], size: int, count: int, rng: np.random.Generator) -> Posterior:
    """For `size` parameters whose prior is standard normal. `loglik` takes a row of them for each draw."""
    points = rng.normal(size=(count, size))
    values, power, log_evidence = loglik(points), 0.0, 0.0
    while power < 1:
        step = _next_step(values, 1 - power)
        log_evidence += float(scipy.special.logsumexp(step * values) - np.log(count))
        chosen = np.searchsorted(
            np.cumsum(scipy.special.softmax(step * values)), (np.arange(count) + rng.random()) / count
        )
        power = 1.0 if step == 1 - power else power + step
        points, values = _moved(loglik, points[chosen], values[chosen], power, rng)
    return Posterior(points, log_evidence)


def _next_step(values: Array, most: float) -> float:
    """The rise in the power that leaves the weighted draws worth half of those that are possible."""
    relative = values - values.max()

    def effective(step: Array | float) -> Array:
        weights = np.exp(step * relative)
        return weights.sum() ** 2 / (weights * weights).sum()

    wanted = np.isfinite(values).sum() / 2
    return most if effective(most) >= wanted else float(solve_decreasing(effective, wanted, 0.0, most))


def _moved(
    loglik: Callable[[Array], Array], points: Array, values: Array, power: float, rng: np.random.Generator
) -> tuple[Array, Array]:
    """Each proposal is a step towards a fresh draw from the normal law that fits the points (Crank-Nicolson)."""
    centre, root = points.mean(axis=0), np.linalg.cholesky(np.cov(points.T) + 1e-9 * np.eye(points.shape[1]))
    standard = np.linalg.solve(root, (points - centre).T).T

    def log_ratio(at: Array, likelihood: Array) -> Array:
        return power * likelihood - 0.5 * ((centre + at @ root.T) ** 2).sum(axis=1) + 0.5 * (at**2).sum(axis=1)

    for _ in range(_MOVES):
        proposed = 0.7 * standard + np.sqrt(1 - 0.7**2) * rng.normal(size=standard.shape)
        found = loglik(centre + proposed @ root.T)
        accepted = np.log(rng.random(len(found))) < log_ratio(proposed, found) - log_ratio(standard, values)
        standard[accepted], values[accepted] = proposed[accepted], found[accepted]
    return centre + standard @ root.T, values
