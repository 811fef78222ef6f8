"""Curves of pairs of values that storms pass together, at one time, once in the return period.

The model of each variable's storms holds where that variable is the rarer, so a curve is joined from the two. Points
are placed by their Laplace scores less those of the T-year values, so the corner of full dependence is the origin.
"""

from dataclasses import dataclass

import numpy as np

from ...stats.laws import Array
from .storms import CLASSES, Dependence
from .variables import Record

_ACROSS = np.linspace(-18, 18, 145)  # the leading variable's score less the other's
_JOIN = 1.5  # on either side of the diagonal, in which both models count


@dataclass(frozen=True)
class Curve:
    """From the other variable's T-year value to the leading one's. Each end stops at the median of the lower."""

    leading: Array
    other: Array

    def spaced(self, count: int) -> tuple[Array, Array]:
        """Points evenly along its bend, from where it leaves one variable's own value to where it meets the other's."""
        across, down = ((each - each.min()) / max(np.ptp(each), 1e-9) for each in (self.leading, self.other))
        length = across - down
        ends = length[np.flatnonzero(down >= 0.995)[-1]], length[np.flatnonzero(across >= 0.995)[0]]
        wanted = np.linspace(min(ends), max(ends), count)
        return np.interp(wanted, length, self.leading), np.interp(wanted, length, self.other)


@dataclass(frozen=True)
class Side:
    """What the storms of one variable say."""

    pair: Dependence
    levels: Array
    rates: Array

    def along(self, rate: float, across: Array) -> Array:
        """The sum of the two scores on each diagonal; NaN where the leading variable is under its threshold."""
        own, other = self.pair.leading.record.margin, self.pair.other.record.margin
        first = own.start + CLASSES[:-1] - own.score_at(rate)
        reached = np.flatnonzero((self.rates[:, 0] > rate) & (first < 0))
        values = [np.interp(-rate, -self.rates[at], self.levels) for at in reached]
        floor = -other.score_at(rate)
        second = np.r_[np.minimum(other.score(values) + floor, 0), floor]
        first, second = np.r_[first[reached], 0.0], np.minimum.accumulate(second)
        first, second = np.r_[first[:-1], 0.0, 0.0], np.r_[second[:-1], _before_end(second, self.pair, rate), -40.0]
        return np.interp(across, first - second, first + second, left=np.nan)


def _before_end(second: Array, pair: Dependence, rate: float) -> float:
    """The score of the other that nine in ten of the T-year storms pass at their peak: where the curve turns down."""
    own, other = pair.leading.record.margin, pair.other.record.margin
    at_peak = pair.other.dependent.margin.value(pair.model.given(max(float(own.score_at(rate)), own.start)))
    values = at_peak[pair.courses.donors] + pair.courses.others[:, pair.courses.others.shape[1] // 2]
    return float(min(other.score(np.quantile(values, 0.1)) - other.score_at(rate), *second[-2:-1], 0))


@dataclass(frozen=True)
class Curves:
    dependent: tuple[Side, Side]
    independent: tuple[Side, Side]

    @classmethod
    def of(cls, forward: Dependence, backward: Dependence, rng: np.random.Generator) -> "Curves":
        pairs = (forward, backward)
        first, second = (Side(each, *each.exceedances(each.courses, each.simulated(rng))) for each in pairs)
        third, fourth = (Side(each, *each.exceedances(each.unrelated(rng))) for each in pairs)
        return cls((first, second), (third, fourth))

    def at(self, rate: float) -> tuple[Curve, Curve]:
        """As fitted, but never inside the curve of independent variables; and that curve."""
        pair = self.dependent[0].pair
        records = pair.leading.record, pair.other.record
        fitted, independent = _joined(self.dependent, rate), _joined(self.independent, rate)
        return _curve(np.maximum(fitted, independent), *records, rate), _curve(independent, *records, rate)


def _joined(sides: tuple[Side, Side], rate: float) -> Array:
    sums = np.array([sides[0].along(rate, _ACROSS), sides[1].along(rate, -_ACROSS)])
    weights = np.clip((1 + np.outer([1, -1], _ACROSS) / _JOIN) / 2, 0, 1) * np.isfinite(sums)
    known = weights.sum(axis=0) > 0
    joined = (weights * np.nan_to_num(sums)).sum(axis=0)[known] / weights.sum(axis=0)[known]
    return np.interp(_ACROSS, _ACROSS[known], joined)


def _curve(sums: Array, leading: Record, other: Record, rate: float) -> Curve:
    first, second = np.minimum((sums + _ACROSS) / 2, 0), np.minimum((sums - _ACROSS) / 2, 0)
    first = np.maximum.accumulate(first) + leading.margin.score_at(rate)
    second = np.maximum.accumulate(second[::-1])[::-1] + other.margin.score_at(rate)
    kept = slice(max(np.searchsorted(first, 0) - 1, 0), np.searchsorted(-second, 0) + 1)
    ends = (float(each.return_values(np.array([rate]))[0]) for each in (leading, other))
    values = leading.margin.value(first[kept].clip(0)), other.margin.value(second[kept].clip(0))
    return Curve(*(np.minimum(each, end) for each, end in zip(values, ends, strict=True)))
