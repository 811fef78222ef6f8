"""Return values by sector or by season, in which a storm counts wherever it passes.

A group's level is the higher of two: that of its own storms over its own threshold, and that of its share of the large
storms. The first knows a sheltered sector's seas, and the second the tail. Neither may exceed the level of all storms.
"""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from ..results.model import ReturnValue
from ..stats.counts import poisson_limits
from ..stats.intervals import equal_tails
from ..stats.laws import Array, Values
from ..stats.ranked_peaks import RankedPeaks
from ..stats.recurrence import Model
from ..stats.search import solve_decreasing
from ..stats.shares import Shares
from .context import Context
from .estimate import return_values
from .grouping import Grouping
from .overall_fit import OverallFit

Basis = Literal["fitted", "record", "few", "bound", "none"]

FEWEST_TO_FIT = 5
HARDLY_OBSERVED = 0.1  # of a group's fair share of the time
_FITTED_A_YEAR, _FITTED_AT_LEAST = 3.0, 30
_FITTED_SHARE = 0.6  # of the storms of a series at most; the smaller ones are its everyday seas
_SEPARATE_STORMS = 5  # are added to those of the record, each passing the level of one group alone
_DRAWS = 1000
_LOG_RATES = (-25.0, 6.0)


@dataclass(frozen=True)
class _AllStorms:
    model: Model
    draws: Model
    threshold: float
    per_year: float
    # Every group asks at the same rates, and two populations are slow to answer.
    _levels: dict[bytes, Array] = field(default_factory=dict)
    _limits: dict[tuple[bytes, float], tuple[Array, Array]] = field(default_factory=dict)

    def level(self, rate: Values) -> Array:
        """The threshold, where the level lies somewhere below it."""
        rates = np.atleast_1d(rate)
        if (key := rates.tobytes()) not in self._levels:
            self._levels[key] = np.maximum(self.model.level(rates), self.threshold)
        return self._levels[key].reshape(np.shape(rate))

    def limits(self, rates: Array, confidence: float) -> tuple[Array, Array]:
        if (key := (rates.tobytes(), confidence)) not in self._limits:
            lower, upper = equal_tails(self.draws.level(rates), confidence)
            self._limits[key] = np.where(np.isfinite(lower), lower, self.threshold), np.maximum(upper, self.threshold)
        return self._limits[key]


@dataclass(frozen=True)
class GroupModel:
    """One sector or season. Its own law is None where it has no seas, or too little was seen to fit one."""

    name: str
    peaks: Array
    years: float
    own: RankedPeaks | None
    share: Model
    share_draws: Model
    exposure: float
    whole: _AllStorms
    is_complete: bool  # whether its seas are known below the threshold of all storms too
    _estimates: dict[bytes, Array] = field(default_factory=dict)  # a level and its basis are asked at the same rate

    @property
    def storms(self) -> int:
        """Over the threshold of all storms."""
        return int((self.peaks > self.whole.threshold).sum())

    def _estimate(self, rate: Array) -> Array:
        if self.own is None:
            return np.full(np.shape(rate), -np.inf)
        if (key := rate.tobytes()) not in self._estimates:
            drawn = self.own.level(rate)
            middle = (len(drawn) - 1) // 2
            own = np.partition(drawn, middle, axis=0)[middle]
            self._estimates[key] = np.maximum(own, self.share.level(rate * self.exposure)[0])
        return self._estimates[key]

    def _bound(self, rate: Array) -> Array:
        """The law of all storms at the highest rate that the group's count allows."""
        busiest = float(poisson_limits(self.storms, 0.9)[1]) / self.years
        bound = self.whole.level(rate * max(self.whole.per_year / busiest, 1))
        bound = np.maximum(bound, self.share.level(rate * self.exposure)[0])
        return np.where(rate * self.years <= 1, np.maximum(bound, self.peaks.max(initial=-np.inf)), bound)

    def level(self, rate: Values) -> Array:
        rates = np.atleast_1d(rate)
        found = self._estimate(rates)
        if not self.is_complete:
            found = self._bound(rates) if self.own is None else np.maximum(found, self.own.threshold)
        return np.minimum(found, self.whole.level(rates)).reshape(np.shape(rate))

    def rate(self, level: Values) -> Array:
        ends = (np.full(np.shape(level), end) for end in _LOG_RATES)
        return np.exp(solve_decreasing(lambda log_rate: self.level(np.exp(log_rate)), level, *ends))

    def limits(self, rates: Array, confidence: float) -> tuple[Array, Array]:
        assert self.own is not None
        own = equal_tails(self.own.level(rates), confidence)
        shared = equal_tails(self.share_draws.level(rates * self.exposure), confidence)
        lower, upper = np.minimum(np.maximum(own, shared), self.whole.limits(rates, confidence))
        return lower, upper

    def basis(self, rate: float) -> Basis:
        if self.own is None or not np.isfinite(self._estimate(np.array([rate]))[0]):
            return "none" if self.is_complete else "bound"
        if self.own.fitted < FEWEST_TO_FIT:
            return "few"
        return "record" if rate * self.years > self.own.fitted else "fitted"


@dataclass(frozen=True)
class Group:
    model: GroupModel
    values: list[ReturnValue]
    bases: list[Basis]

    @property
    def name(self) -> str:
        return self.model.name


@dataclass(frozen=True)
class GroupFit:
    grouping: Grouping
    shares: Shares
    models: list[GroupModel]

    @classmethod
    def of(cls, context: Context, overall: OverallFit, grouping: Grouping) -> "GroupFit":
        storms, threshold = overall.storms, overall.sample.level
        whole = _AllStorms(overall.estimate.model, overall.draws, threshold, len(storms) / storms.years)
        peaks, passages = grouping.passages(context.origin)
        highest = context.origin + 3 * context.quantity.highest
        top = np.clip(np.nanquantile(whole.draws.level([1e-6]), 0.98), peaks.max(), highest)
        shares = Shares.of(passages, peaks, threshold, float(top), context.origin)
        # Rubin's (1981) Bayesian bootstrap of the storms.
        weights = context.rng("shares").gamma(passages.weights, size=(_DRAWS, len(passages.weights)))
        central, drawn = shares.divide(whole.model, passages.weights[None]), shares.divide(whole.draws, weights)
        models = []
        for at, name in enumerate(grouping.names):
            own_peaks, exposure = grouping.peaks(at), max(grouping.exposures[at], 0.01)
            years = max(grouping.years[at], 1e-3)
            is_complete = grouping.history is not None and exposure >= HARDLY_OBSERVED
            own = _own_law(own_peaks, years, is_complete, context.rng(f"group {at}"), context.origin)
            if own is None and grouping.history is None:
                own_peaks = own_peaks[own_peaks > threshold]
            models.append(GroupModel(name, own_peaks, years, own, central[at], drawn[at], exposure, whole, is_complete))
        return cls(grouping, shares, models)

    def groups(self, context: Context, rates: Array) -> list[Group]:
        """The levels exceeded at `rates`, under the names of the spec's periods."""
        return [_group(context, model, rates) for model in self.models]

    def composite_rate(self, rate: float) -> float:
        """Storms a year that exceed the level of any group, where each group's own is exceeded at `rate`.

        The large storms are counted once through their passages. What remains of the rates belongs to smaller storms,
        of which the record tells how many pass in two groups; the less it tells, the fewer are taken to.
        """
        levels = np.array([model.level(rate) for model in self.models])
        levels[~np.isfinite(levels)] = np.inf
        each, once = self.shares.exceeding(self.models[0].whole.model, levels)
        estimated = np.array([model.basis(rate) not in ("none", "bound") for model in self.models])
        in_each, distinct = self.grouping.storms_over(levels)
        overlap = (distinct + _SEPARATE_STORMS) / (in_each + _SEPARATE_STORMS)
        return once + float(np.maximum(rate - each, 0)[estimated].sum()) * overlap

    def rate_for_composite(self, target: float) -> float:
        """The rate for each group at which all together are exceeded at the `target` rate."""
        log_rate = solve_decreasing(lambda at: np.array(-self.composite_rate(float(np.exp(at)))), -target, *_LOG_RATES)
        return min(float(np.exp(log_rate)), target)


def _own_law(
    peaks: Array, years: float, is_complete: bool, rng: np.random.Generator, origin: float
) -> RankedPeaks | None:
    if len(peaks) < (1 if is_complete else FEWEST_TO_FIT) or (years < 0.5 and not is_complete):
        return None
    wanted = max(_FITTED_A_YEAR * years, _FITTED_AT_LEAST)
    if is_complete:
        wanted = min(wanted, max(_FITTED_SHARE * len(peaks), 2 * FEWEST_TO_FIT))
    return RankedPeaks.of(peaks, years, round(wanted), 2 * _DRAWS, rng, origin)


def events_noun(context: Context) -> str:
    return "high waters" if context.quantity.has_datum else "sea states"


def _group(context: Context, model: GroupModel, rates: Array) -> Group:
    values = return_values(context, model, model.limits if model.own else None, rates)
    bases = [model.basis(rate) for rate in rates]
    noun = events_noun(context)
    absent = (
        f"{noun.capitalize()} occur here less than once in this return period."
        if len(model.peaks)
        else f"The record has no {noun} here."
    )
    for at, basis in enumerate(bases):
        if basis == "none":
            values[at] = ReturnValue(period=values[at].period, value=None, note=absent)
        elif basis == "bound":
            values[at] = values[at].model_copy(update={"intervals": []})
    return Group(model, values, bases)
