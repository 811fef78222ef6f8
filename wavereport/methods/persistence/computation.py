"""The spells above and below each threshold, the shapes of storms, and the waits for a weather window."""

from dataclasses import dataclass

import numpy as np

from ...analysis.context import Context
from ...core.units import round_step
from ...records.series import TimeHistory, month_of
from ...records.spells import Spells, apex_shares, spells, waits
from ...stats.laws import Array
from ...stats.survival import Survival
from .options import Persistence
from .workability import Workability, workability

SHAPES = ("I, single peak", "II, flat top", "III, slow rise", "IV, fast rise", "V, several peaks")
_FEWEST = 10
_THROUGH_STORM = np.linspace(0, 1, 41)
_MOST_STARTS = 100_000


@dataclass(frozen=True)
class SpellStatistics:
    """Table 6.2. Durations are in hours; the extreme is a storm's peak or a window's lowest value."""

    count: int  # of whole spells
    cut_short: int
    mean_duration: float
    duration_deviation: float
    mean_extreme: float
    extreme_deviation: float
    asymmetry: float


@dataclass(frozen=True)
class Correlations:
    """Table 6.3: among a storm's peak and duration, and the lowest value and length of the window after it."""

    peak_duration: float
    lowest_window: float
    peak_lowest: float
    peak_window: float
    lowest_duration: float
    duration_window: float


@dataclass(frozen=True)
class DurationCurve:
    durations: Array  # over their mean
    shares: Array  # that last longer
    variation: float  # the deviation over the mean, which is 1 for the exponential law


@dataclass(frozen=True)
class ThresholdSpells:
    threshold: float
    storms: SpellStatistics
    windows: SpellStatistics
    correlations: Correlations
    storm_durations: DurationCurve | None  # None where there are too few
    window_durations: DurationCurve | None


@dataclass(frozen=True)
class StormShapes:
    """Each array has an entry for each of SHAPES."""

    threshold: float
    counts: Array
    mean_peaks: Array
    mean_durations: Array
    transitions: Array  # the chance of each shape coming next


@dataclass(frozen=True)
class WeatherWindow:
    """The lists have an entry for each month observed, and a last one for the whole year."""

    threshold: float
    hours: float
    chances: list[float]  # that it is open from a moment chosen at random
    mean_waits: list[float]  # in hours


@dataclass(frozen=True)
class PersistenceStatistics:
    sea_states: int
    thresholds: list[ThresholdSpells]
    shapes: StormShapes | None
    months: Array  # those observed, from 0
    windows: list[WeatherWindow]
    jobs: dict[str, Workability]


def compute(options: Persistence, context: Context) -> PersistenceStatistics:
    history = context.described_history()
    thresholds = sorted(set(options.thresholds or _default_thresholds(context, history)))
    by_threshold = {threshold: spells(history, threshold) for threshold in thresholds}
    months = np.flatnonzero(np.bincount(history.months))
    return PersistenceStatistics(
        sea_states=len(history.values),
        thresholds=[_threshold_spells(history, threshold, each) for threshold, each in by_threshold.items()],
        shapes=_shapes_at_highest_threshold(history, by_threshold),
        months=months,
        windows=_weather_windows(history, by_threshold, options.windows, months),
        jobs={name: workability(each, options.other_sources, context) for name, each in options.operations.items()},
    )


def _default_thresholds(context: Context, history: TimeHistory) -> Array:
    """Round in the unit that the report shows."""
    factor = context.settings.display.factor(context.quantity.unit)
    quantiles = factor * history.quantile([0.5, 0.75, 0.9])
    step = round_step(quantiles[2] / 5)
    return np.maximum(np.round(quantiles / step), 1) * step / factor


def _threshold_spells(history: TimeHistory, threshold: float, spells: Spells) -> ThresholdSpells:
    return ThresholdSpells(
        threshold,
        storms=_spell_statistics(history, spells, spells.above),
        windows=_spell_statistics(history, spells, ~spells.above),
        correlations=_correlations(history, spells),
        storm_durations=_duration_curve(_survival(spells, spells.above)),
        window_durations=_duration_curve(_survival(spells, ~spells.above)),
    )


def _survival(spells: Spells, side: Array) -> Survival:
    rows = side & spells.began
    return Survival.of(spells.durations[rows], spells.ended[rows])


def _spell_statistics(history: TimeHistory, spells: Spells, side: Array) -> SpellStatistics:
    whole, ends = side & spells.whole, int((side & spells.ended).sum())
    extremes = history.values[spells.extreme[whole]]
    return SpellStatistics(
        count=len(extremes),
        cut_short=int((side & ~spells.whole).sum()),
        # Time spent over the ends seen: unlike the mean of whole spells, it is not biased by gaps.
        mean_duration=spells.durations[side].sum() / ends if ends else np.nan,
        duration_deviation=_survival(spells, side).moments()[1],
        mean_extreme=extremes.mean() if whole.any() else np.nan,
        extreme_deviation=extremes.std(ddof=1) if len(extremes) > 1 else np.nan,
        asymmetry=apex_shares(history, spells)[whole].mean() if whole.any() else np.nan,
    )


def _correlations(history: TimeHistory, spells: Spells) -> Correlations:
    storms = np.flatnonzero(spells.above[:-1] & spells.whole[:-1] & spells.whole[1:])
    extremes, durations = history.values[spells.extreme], spells.durations
    samples = [extremes[storms], extremes[storms + 1], durations[storms], durations[storms + 1]]
    matrix = np.corrcoef(samples) if len(storms) >= _FEWEST else np.full((4, 4), np.nan)
    peak, lowest, duration, window = range(4)
    return Correlations(
        peak_duration=matrix[peak, duration],
        lowest_window=matrix[lowest, window],
        peak_lowest=matrix[peak, lowest],
        peak_window=matrix[peak, window],
        lowest_duration=matrix[lowest, duration],
        duration_window=matrix[duration, window],
    )


def _duration_curve(survival: Survival) -> DurationCurve | None:
    mean, deviation = survival.moments()
    if len(survival.times) < _FEWEST or not mean > 0:
        return None
    shares = np.geomspace(0.95, max(3 / len(survival.times), 0.002), 25)
    durations = np.array([survival.quantile(1 - share) for share in shares])
    return DurationCurve(durations / mean, shares, deviation / mean)


def storm_shape(times: Array, excess: Array) -> int:
    """An index into SHAPES, for a storm's excess over the threshold at `times` from 0 to 1.

    The paper sorts storms by eye and by discriminant analysis; these rules follow its descriptions in Table 6.6.
    """
    course = np.interp(_THROUGH_STORM, np.concatenate([[0], times, [1]]), np.concatenate([[0], excess, [0]]))
    profile = np.convolve(course, np.ones(3) / 3, "same")
    profile /= profile.max()
    hollow = np.minimum(np.maximum.accumulate(profile), np.maximum.accumulate(profile[::-1])[::-1]) - profile
    if hollow.max() > 0.4:
        return 4
    if (profile > 0.75).mean() > 0.45:
        return 1
    apex = _THROUGH_STORM[profile.argmax()]
    return 2 if apex > 0.65 else 3 if apex < 0.35 else 0


def _shapes_at_highest_threshold(history: TimeHistory, by_threshold: dict[float, Spells]) -> StormShapes | None:
    """Of those that have storms enough."""
    for threshold, each in reversed(by_threshold.items()):
        storms = np.flatnonzero(each.above & each.whole & (each.last - each.first >= 4) & (each.durations >= 6))
        if len(storms) >= 3 * _FEWEST:
            return _storm_shapes(history, threshold, each, storms)
    return None


def _storm_shapes(history: TimeHistory, threshold: float, spells: Spells, storms: Array) -> StormShapes:
    """Tables 6.5 and 6.8."""
    durations, kinds = spells.durations, len(SHAPES)

    def shape_of(storm: int) -> int:
        rows = slice(spells.first[storm], spells.last[storm] + 1)
        times = (history.hours[rows] - spells.start[storm]) / durations[storm]
        return storm_shape(times, history.values[rows] - threshold)

    shapes = np.array([shape_of(storm) for storm in storms])
    counts = np.bincount(shapes, minlength=kinds)
    unbroken = np.diff(np.cumsum(~spells.began)[storms]) == 0
    moves = np.bincount((kinds * shapes[:-1] + shapes[1:])[unbroken], minlength=kinds**2).reshape(kinds, kinds)
    return StormShapes(
        threshold,
        counts,
        mean_peaks=np.bincount(shapes, history.values[spells.extreme[storms]], kinds) / counts,
        mean_durations=np.bincount(shapes, durations[storms], kinds) / counts,
        transitions=moves / moves.sum(axis=1, keepdims=True),
    )


def _weather_windows(
    history: TimeHistory, by_threshold: dict[float, Spells], lengths: list[float], months: Array
) -> list[WeatherWindow]:
    step = max(min(history.step, 3.0), np.ptp(history.hours) / _MOST_STARTS)
    starts = np.arange(history.hours[0] + step / 2, history.hours[-1], step)
    start_months = month_of((starts * 3600).astype("datetime64[s]"))

    def window(threshold: float, hours: float) -> WeatherWindow:
        judged, wait, ended = waits(history, by_threshold[threshold], hours, starts)
        groups = [*(judged & (start_months == month) for month in months), judged]
        chances, mean_waits = zip(*(_chance_and_mean_wait(wait[rows], ended[rows]) for rows in groups), strict=True)
        return WeatherWindow(threshold, hours, list(chances), list(mean_waits))

    return [window(threshold, hours) for threshold in by_threshold for hours in lengths]


def _chance_and_mean_wait(wait: Array, ended: Array) -> tuple[float, float]:
    if len(wait) < _FEWEST:
        return np.nan, np.nan
    return (ended & (wait == 0)).mean(), Survival.of(wait, ended).moments()[0]
