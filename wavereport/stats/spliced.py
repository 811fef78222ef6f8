"""A law of all sea states: the record's own in its body, and given levels in its tail."""

from dataclasses import dataclass

import numpy as np
import scipy

from .laws import Array, Values, Weibull
from .tally import distinct_and_places

_LOWEST_SCORE = -3.0
_SCORE_STEP = 0.25
_BODY_TO_TAIL = 100  # the body ends where it is exceeded so many times as often as the tail's first level


@dataclass(frozen=True)
class SplicedLaw:
    """Heights at ascending standard normal scores, joined by straight lines and continued by the last of them.

    Below the first, the density is even down to zero, so that no sea is too calm for the law.
    """

    scores: Array
    heights: Array

    @classmethod
    def joined(cls, values: Array, weights: Array, tail_scores: Array, tail_heights: Array) -> "SplicedLaw":
        """The weighted `values` as far as they stay clear below the tail."""
        distinct, scores = normal_scores(values, weights)
        end = -scipy.special.ndtri(min(_BODY_TO_TAIL * scipy.special.ndtr(-tail_scores[0]), 0.25))
        first = max(_LOWEST_SCORE, scores[0])
        body_scores = np.arange(first, max(min(end, scores[-1]), first + _SCORE_STEP), _SCORE_STEP)
        body = np.interp(body_scores, scores, distinct)
        clear = (body < 0.9 * tail_heights[0]) & (body_scores < tail_scores[0])
        heights = np.maximum.accumulate(np.append(body[clear], tail_heights))
        return cls(np.append(body_scores[clear], tail_scores), heights)

    def height(self, score: Values) -> Array:
        score = np.asarray(score, float)
        calm = self.heights[0] * scipy.special.ndtr(score) / scipy.special.ndtr(self.scores[0])
        slope = (self.heights[-1] - self.heights[-2]) / (self.scores[-1] - self.scores[-2])
        rough = np.interp(score, self.scores, self.heights) + slope * np.maximum(score - self.scores[-1], 0)
        return np.where(score < self.scores[0], calm, rough)

    def isf(self, p: Values) -> Array:
        return self.height(-scipy.special.ndtri(p))

    def through(self, score: float, height: float) -> "SplicedLaw":
        """The same law with one more point, to which its neighbours give way."""
        below, above = self.scores < score - 1e-6, self.scores > score + 1e-6
        return SplicedLaw(
            np.concatenate([self.scores[below], [score], self.scores[above]]),
            np.concatenate(
                [np.minimum(self.heights[below], height), [height], np.maximum(self.heights[above], height)]
            ),
        )

    def nearest_weibull(self, chance: float) -> Weibull:
        """The Weibull law from zero that has the same median, and the same height at the rarer `chance`."""
        median, high = float(self.isf(0.5)), float(self.isf(chance))
        shape = np.log(np.log(chance) / np.log(0.5)) / np.log(max(high / median, 1.001))
        return Weibull(0.0, median / np.log(2) ** (1 / shape), shape)


def normal_scores(values: Array, weights: Array) -> tuple[Array, Array]:
    """The distinct values, and the standard normal score of the middle of each one's share."""
    distinct, index = distinct_and_places(values[weights > 0])
    shares = np.bincount(index, weights[weights > 0]) / weights.sum()
    return distinct, scipy.special.ndtri(np.cumsum(shares) - shares / 2)
