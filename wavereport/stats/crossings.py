"""Up-crossings of a sampled process with a standard normal marginal (Lopatoukhin et al. 2000, chapter 4).

Both functions give the chance that one value is below a level and the next above it.
"""

from dataclasses import dataclass
from itertools import accumulate, pairwise

import numpy as np
import scipy

from .laws import Array, Values, quiet


def gaussian_upcrossing(level: Values, correlation: Values) -> Array:
    """Exact for a bivariate normal pair. As the step shrinks it becomes Rice's formula, which eq. 4.10 garbles."""
    return 2 * scipy.special.owens_t(level, np.sqrt((1 - correlation) / (1 + correlation)))


def plackett_upcrossing(level: Values, odds: Values) -> Array:
    """q - C(q, q) for Plackett's law, with q the chance of exceeding; arranged so that a tiny q keeps its digits."""
    q = scipy.special.ndtr(-np.abs(level))
    total = 1 + 2 * (odds - 1) * q
    return q - 2 * odds * q**2 / (total + np.sqrt(total**2 - 4 * odds * (odds - 1) * q**2))


@quiet
def plackett_odds(rank_correlation: Values) -> Array:
    """Inverts eq. 4.8, whose denominator is (psi - 1) squared."""
    odds = np.exp(np.linspace(-8, 16, 2000))
    return np.exp(np.interp(rank_correlation, (odds**2 - 1 - 2 * odds * np.log(odds)) / (odds - 1) ** 2, np.log(odds)))


def harmonics(phase: Array, order: int) -> Array:
    """A column of ones, then a cosine and a sine for each harmonic of a phase in years."""
    turns = list(accumulate([np.exp(2j * np.pi * np.asarray(phase))] * order, np.multiply))
    return np.array([np.ones(len(phase)), *(each.real for each in turns), *(each.imag for each in turns)]).T


@dataclass(frozen=True)
class GroupedRegression:
    """Weighted least squares on rows that fall into successive groups, each of which may count any number of times."""

    design: Array
    weights: Array
    groups: list[slice]
    squares: Array  # the normal matrix of each group

    @classmethod
    def of(cls, design: Array, weights: Array, groups: Array) -> "GroupedRegression":
        rows = [slice(*ends) for ends in pairwise([0, *np.flatnonzero(np.diff(groups)) + 1, len(groups)])]
        return cls(design, weights, rows, np.array([design[at].T * weights[at] @ design[at] for at in rows]))

    def coefficients(self, values: Array, draws: Array) -> Array:
        """For each row of `draws`, which says how many times each group counts."""
        products = np.array([(self.weights[at] * values[at]) @ self.design[at] for at in self.groups])
        return (np.linalg.pinv(np.tensordot(draws, self.squares, 1)) @ (draws @ products)[..., None])[..., 0]
