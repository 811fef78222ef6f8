"""The share of the time by height, month, period and direction."""

from dataclasses import dataclass

import numpy as np

from ...analysis.context import Context, NotApplicable
from ...core.units import MONTHS, round_step
from ...records.blocks import blocks
from ...records.series import TimeHistory, weighted_quantile
from ...stats.circular import Circular, circular, equal_sectors, sector_of
from ...stats.laws import Array
from ...stats.moments import sample_moments
from .means import Means, means
from .options import Climate
from .weibull import WeibullFit, weibull_fits

SHORT_MONTHS = [name[:3] for name in MONTHS]
ROSE_SECTORS = 16


@dataclass(frozen=True)
class HeightClasses:
    width: float
    edges: Array
    index: Array  # of each record's class

    @property
    def count(self) -> int:
        return len(self.edges) - 1


@dataclass(frozen=True)
class MonthStatistics:
    days: float
    mean: float
    deviation: float
    p50: float
    p90: float
    p99: float
    maximum: float


@dataclass(frozen=True)
class SeasonalCycle:
    """The log-normal parameters of each month, with rows for their 10%, 50% and 90% points over the years."""

    months: Array  # from 1
    median: Array
    log_deviation: Array


@dataclass(frozen=True)
class MonthOfMaximum:
    """The share of the years in which each month holds the maximum."""

    years: int
    largest_value: Array
    largest_monthly_mean: Array


@dataclass(frozen=True)
class JointShares:
    shares: Array  # of the time in which the second variable is known, with a row for each height class
    unknown: float  # the share of the time in which it is not


@dataclass(frozen=True)
class ScatterDiagram:
    period_edges: Array  # the first and last classes are open
    joint: JointShares


@dataclass(frozen=True)
class Rose:
    height_edges: Array  # the last class is open
    shares: Array  # with a row for each class and a column for each of ROSE_SECTORS


@dataclass(frozen=True)
class DirectionalClimate:
    sectors: list[str]
    joint: JointShares
    mean_height: Array  # in each sector
    height_deviation: Array
    by_height: dict[int, Circular]  # for the height classes with 10 records or more
    rose: Rose
    calm: float  # the share of the time that is calm; with it, the shares of `joint` and of `rose` add up to 1


@dataclass(frozen=True)
class ClimateStatistics:
    sea_states: int
    means: Means
    classes: HeightClasses
    months: dict[str, MonthStatistics]  # those observed, then "All"
    exceedance: Array  # with a row for each inner class edge and a column for each of `months`
    cycle: SeasonalCycle | None
    month_of_maximum: MonthOfMaximum | None
    period: str | None  # the period variable that the record has
    scatter: ScatterDiagram | None
    directions: DirectionalClimate | None
    class_shares: Array  # of the time
    weibull: dict[str, WeibullFit]  # of winds, by sector and for all


def compute(options: Climate, context: Context) -> ClimateStatistics | Means:
    history, series = context.described_history(), context.series()
    if context.settings.brief:
        return means(history, context.settings.levels)
    factor = context.settings.display.factor(context.quantity.unit)
    width = options.class_width or round_step(factor * history.values.max() / 10) / factor
    if history.values.max() / width > 60 or not 4 <= options.sectors <= 16:
        raise NotApplicable(
            "The specified classes or sectors cannot be tabulated legibly. Choose a `class_width` that gives at most"
            " 60 classes, and 4 to 16 `sectors`."
        )
    classes, months = _height_classes(history.values, width), _records_by_month(history)
    period = next((name for name in context.quantity.periods if series.has(name)), None)
    directions = series.beside(history, context.quantity.direction)
    is_wind = context.quantity.subject == "wind"
    return ClimateStatistics(
        sea_states=len(history.values),
        means=means(history, context.settings.levels),
        classes=classes,
        months={name: _month_statistics(history, rows) for name, rows in months.items()},
        exceedance=_exceedance(history, classes.edges[1:-1], list(months.values())),
        cycle=_seasonal_cycle(history),
        month_of_maximum=_month_of_maximum(history),
        period=period,
        scatter=_scatter_diagram(history, classes, series.beside(history, period)) if period else None,
        directions=_directional_climate(history, classes, directions, options.sectors, context.quantity.calm),
        class_shares=np.bincount(classes.index, history.weights) / history.weights.sum(),
        weibull=weibull_fits(history, directions, options.sectors, context.quantity.calm) if is_wind else {},
    )


def _height_classes(values: Array, width: float) -> HeightClasses:
    index = np.floor(values / width + 1e-9).astype(int)
    return HeightClasses(width, width * np.arange(index.max() + 2.0), index)


def _records_by_month(history: TimeHistory) -> dict[str, Array]:
    months = {name: history.months == at for at, name in enumerate(SHORT_MONTHS)}
    observed = {name: rows for name, rows in months.items() if history.weights[rows].any()}
    return observed | {"All": np.ones(len(history.values), bool)}


def _mean_and_deviation(history: TimeHistory, rows: Array) -> tuple[float, float]:
    if not rows.any():
        return np.nan, np.nan
    mean, deviation = sample_moments(history.values[rows], history.weights[rows])[:2]
    return float(mean[0]), float(deviation[0])


def _month_statistics(history: TimeHistory, rows: Array) -> MonthStatistics:
    mean, deviation = _mean_and_deviation(history, rows)
    p50, p90, p99 = history.quantile((0.5, 0.9, 0.99), rows)
    return MonthStatistics(history.weights[rows].sum() / 24, mean, deviation, p50, p90, p99, history.values[rows].max())


def _exceedance(history: TimeHistory, levels: Array, months: list[Array]) -> Array:
    samples = [(history.values[rows], history.weights[rows]) for rows in months]
    return np.array([[np.average(values > level, weights=weights) for values, weights in samples] for level in levels])


def _seasonal_cycle(history: TimeHistory) -> SeasonalCycle | None:
    """Fig. I.3: from the log-normal parameters of each month of each year."""
    months = blocks(history, 1, whole_years_from=1)
    first, second = (months.means(history, history.logs**power) for power in (1, 2))
    mean = np.where(months.coverage >= 0.7, first, np.nan).reshape(-1, 12)
    deviation = np.sqrt(np.maximum(second.reshape(-1, 12) - mean**2, 0))
    seen = np.flatnonzero(np.isfinite(mean).any(axis=0))
    if len(seen) < 6:
        return None
    medians, deviations = (np.nanquantile(each[:, seen], [0.1, 0.5, 0.9], axis=0) for each in (np.exp(mean), deviation))
    return SeasonalCycle(seen + 1, medians, deviations)


def _month_of_maximum(history: TimeHistory) -> MonthOfMaximum | None:
    """Table 8.1."""
    first = history.calmest_month
    years, months = blocks(history, 12, first), blocks(history, 1, whole_years_from=first)
    used = years.coverage >= 0.7
    if (count := int(used.sum())) < 3:
        return None
    means = months.means(history, history.values)
    roughest = (np.where(months.coverage >= 0.5, means, 0).reshape(-1, 12).argmax(axis=1) + first - 1) % 12
    return MonthOfMaximum(
        count,
        np.bincount(history.months[years.peak[used]], minlength=12) / count,
        np.bincount(roughest[used], minlength=12) / count,
    )


def _joint_shares(history: TimeHistory, rows: Array, columns: Array, shape: tuple[int, int]) -> JointShares:
    """From each record's row and column. The column is -1 where the second variable is not known."""
    known = columns >= 0
    hours = np.bincount(rows[known] * shape[1] + columns[known], history.weights[known], shape[0] * shape[1])
    return JointShares(hours.reshape(shape) / hours.sum(), 1 - hours.sum() / history.weights.sum())


def _scatter_diagram(history: TimeHistory, classes: HeightClasses, periods: Array) -> ScatterDiagram | None:
    known = np.isfinite(periods) & (history.weights > 0)
    if not known.any():
        return None
    low, high = weighted_quantile(periods[known], history.weights[known], [0.001, 0.999])
    step = max(np.ceil((high - low + 1e-9) / 11), 1)
    edges = np.arange(np.floor(low / step) + 1, max(np.ceil(high / step), np.floor(low / step) + 2)) * step
    index = np.where(known, np.searchsorted(edges, periods, "right"), -1)
    return ScatterDiagram(edges, _joint_shares(history, classes.index, index, (classes.count, len(edges) + 1)))


def _directional_climate(
    history: TimeHistory, classes: HeightClasses, directions: Array, sector_count: int, calm_below: float
) -> DirectionalClimate | None:
    is_calm = history.values < calm_below
    directions = np.where(is_calm, np.nan, directions)
    known = np.isfinite(directions) & (history.weights > 0)
    if not known.any():
        return None
    sectors = equal_sectors(sector_count)
    index = sector_of(directions, sectors)
    means, deviations = np.transpose(
        [_mean_and_deviation(history, known & (index == at)) for at in range(sector_count)]
    )
    by_height = {
        at: circular(directions[rows], history.weights[rows])
        for at in range(classes.count)
        if (rows := known & (classes.index == at)).sum() >= 10
    }
    joint = _joint_shares(history, classes.index, index, (classes.count, sector_count))
    rose = _rose(history, classes.edges, directions, known)
    calm = float(np.average(is_calm, weights=history.weights))
    joint = JointShares((1 - calm) * joint.shares, max(joint.unknown - calm, 0.0))
    rose = Rose(rose.height_edges, (1 - calm) * rose.shares)
    return DirectionalClimate(list(sectors), joint, means, deviations, by_height, rose, calm)


def _rose(history: TimeHistory, edges: Array, directions: Array, known: Array) -> Rose:
    """Height classes are merged into five at most, and an open one above the 98th percentile."""
    tops = edges[1:][edges[1:] <= max(float(history.quantile(0.98)), edges[1])]
    stride = int(np.ceil(len(tops) / 5))
    tops = tops[stride - 1 :: stride]
    rows = np.searchsorted(tops, history.values + 1e-9)
    columns = np.where(known, sector_of(directions, equal_sectors(ROSE_SECTORS)), -1)
    return Rose(np.r_[0, tops], _joint_shares(history, rows, columns, (len(tops) + 1, ROSE_SECTORS)).shares)
