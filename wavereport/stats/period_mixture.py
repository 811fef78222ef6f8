"""The law of a period given the height: one log-normal, or two where there are both sea and swell."""

from dataclasses import dataclass

import numpy as np
import scipy
from threadpoolctl import threadpool_limits

from .contours import ConditionalPeriod
from .laws import Array, Values
from .search import solve_decreasing
from .tally import distinct_and_places

_HEIGHT_CLASSES = 30
_LOG_PERIOD_CELL = 0.02
_LEAST_DEVIATION = 0.05  # the highest seas come from a few storms, and so scatter less than the next storm will
_LEAST_GAIN = 0.005  # in the mean log-likelihood, for which a second part is worth having
_PARTS_APART = 0.15  # the prior deviation of the gap between their mean ln T, in the highest sea
_PART_SIZE = 6


@dataclass(frozen=True)
class PeriodMixture:
    """With two parts, the second has the share expit(c0 + c1 ln h + c2 h).

    Above `highest` nothing was seen, so the law is that at `highest`, scaled at constant steepness.
    """

    parts: tuple[ConditionalPeriod, ...]
    c: tuple[float, ...]
    highest: float

    def period(self, height: Values, score: Values) -> Array:
        """The period that has this standard normal score among the seas of this height."""
        seen = np.minimum(height, self.highest)
        shares, side = _shares(self.c, seen), np.where(score > 0, 1.0, -1.0)
        moments = [(part.mean(seen), part.deviation(seen)) for part in self.parts]

        def beyond(log_period: Array) -> Array:
            """Taken from the nearer tail, where it is exact, and signed so as to decrease."""
            tails = [scipy.special.ndtr(side * (mean - log_period) / deviation) for mean, deviation in moments]
            return side * np.sum(np.multiply(shares, tails), axis=0)

        alone = [mean + deviation * score for mean, deviation in moments]
        found = solve_decreasing(beyond, side * scipy.special.ndtr(-side * score), np.min(alone, 0), np.max(alone, 0))
        return np.exp(found) * np.sqrt(height / seen)


def _shares(c: tuple[float, ...], height: Array) -> list[Array]:
    if not c:
        return [np.ones_like(height)]
    second = scipy.special.expit(c[0] + c[1] * np.log(height) + c[2] * height)
    return [1 - second, second]


@dataclass(frozen=True)
class _Cells:
    """Sea states gathered by height and period. A class of height weighs as the root of its count."""

    heights: Array
    log_periods: Array
    weights: Array

    @classmethod
    def of(cls, heights: Array, periods: Array, counts: Array) -> "_Cells":
        logs = np.log(periods)
        rows = (np.sqrt(heights / heights.max()) * (_HEIGHT_CLASSES - 1e-9)).astype(int)
        columns = ((logs - logs.min()) / _LOG_PERIOD_CELL).astype(int)
        cells, index = distinct_and_places(columns * _HEIGHT_CLASSES + rows)
        total = np.bincount(index, counts)
        weights = total / np.sqrt(np.bincount(rows, counts)[cells % _HEIGHT_CLASSES])
        return cls(np.bincount(index, counts * heights) / total, np.bincount(index, counts * logs) / total, weights)


def band_width(periods: Array, counts: Array) -> float:
    """The mean step in ln T from a reported period to the farther of its two neighbours."""
    distinct, index = distinct_and_places(np.log(periods))
    if len(distinct) < 2:
        return 0.0
    gaps = np.diff(distinct)
    wider = np.maximum(np.append(gaps, 0), np.append(0, gaps))
    return float(np.average(wider, weights=np.bincount(index, counts)))


def fit_periods(heights: Array, periods: Array, counts: Array) -> PeriodMixture:
    """By weighted likelihood. No part may be narrower than half a band, or it could settle on a single one."""
    cells, highest = _Cells.of(heights, periods, counts), float(heights.max())
    floor = max(_LEAST_DEVIATION, band_width(periods, counts) / 2)
    slope, level = np.polyfit(np.sqrt(cells.heights / highest), cells.log_periods, 1, w=np.sqrt(cells.weights))
    slope = max(slope, 0.0)
    residuals = cells.log_periods - level - slope * np.sqrt(cells.heights / highest)
    spread = float(np.sqrt(np.average(residuals**2, weights=cells.weights)))

    def start(shift: float, width: float) -> list[float]:
        return [level + slope + shift * spread, slope / 2, 0.5, width * spread / 2, width * spread / 2, -1.0]

    one, one_loss = _maximised(cells, start(0, 1), floor, highest)
    two, two_loss = _maximised(cells, [*start(-0.7, 0.5), *start(0.7, 0.8), 0, 0, 0], floor, highest)
    return two if one_loss - two_loss > _LEAST_GAIN + _PART_SIZE / cells.weights.sum() else one


def _maximised(cells: _Cells, start: list[float], floor: float, highest: float) -> tuple[PeriodMixture, float]:
    part_bounds = [(0, 4), (0, 1), (0.05, 1), (floor, 1), (0, 1), (-8, 0)]
    bounds = part_bounds if len(start) == _PART_SIZE else [*part_bounds, *part_bounds, (-15, 15), (-5, 5), (-15, 15)]
    # The likelihood is so flat that a search which stopped sooner would end wherever rounding errors had led it.
    options = {"ftol": 1e-14, "maxiter": 3000}
    minimize = scipy.optimize.minimize  # loads SciPy's BLAS, without which it cannot be limited
    with threadpool_limits(1, "blas"):  # threads change the last bits of each step
        inside = np.clip(start, *np.transpose(bounds))
        found = minimize(_loss, inside, (cells, highest), "SLSQP", jac=True, bounds=bounds, options=options)
    return _mixture(found.x, highest), float(found.fun)


def _loss(numbers: Array, cells: _Cells, highest: float) -> tuple[float, Array]:
    """The mean negative log-likelihood with the prior, and its gradient."""
    mixture, relative = _mixture(numbers, highest), cells.heights / highest
    shares, logs = _shares(mixture.c, cells.heights), np.log(relative)
    densities, slopes = [], []  # of each part, and of the whole density along each number
    for at, (share, part) in enumerate(zip(shares, mixture.parts, strict=True)):
        _, slope, power, _, extra, decay = numbers[at * _PART_SIZE :][:_PART_SIZE]
        deviation = part.deviation(cells.heights)
        score = (cells.log_periods - part.mean(cells.heights)) / deviation
        densities.append(density := share * np.exp(-0.5 * score**2) / deviation / np.sqrt(2 * np.pi))
        by_mean, by_deviation = density * score / deviation, density * (score**2 - 1) / deviation
        rise, fading = np.expm1(power * logs) / power, np.exp(decay * relative)
        slopes += [by_mean, by_mean * rise, by_mean * slope * (relative**power * logs - rise) / power]
        slopes += [by_deviation, by_deviation * fading, by_deviation * extra * relative * fading]
    # Swell dies out in high seas, where nothing else would keep its period from running away.
    gap = np.zeros(len(numbers))
    if mixture.c:
        by_odds = shares[0] * densities[1] - shares[1] * densities[0]
        slopes += [by_odds, by_odds * logs, by_odds * relative]
        gap[[0, _PART_SIZE]] = -1 / _PARTS_APART, 1 / _PARTS_APART
    whole = sum(densities) + 1e-6  # a stray period counts for little
    loss = 0.5 * (gap @ numbers) ** 2 - np.sum(cells.weights * np.log(whole))
    gradient = gap * (gap @ numbers) - np.sum(np.multiply(slopes, cells.weights / whole), axis=1)
    return float(loss / cells.weights.sum()), gradient / cells.weights.sum()


def _mixture(numbers: Array, highest: float) -> PeriodMixture:
    """From numbers that are of one size and little correlated: each part's mean and slope are those at `highest`."""
    parts = []
    for at in range(0, len(numbers) - _PART_SIZE + 1, _PART_SIZE):
        level, slope, power, least, extra, decay = map(float, numbers[at : at + _PART_SIZE])
        mean = (level - slope / power, slope / power / highest**power, power)
        parts.append(ConditionalPeriod(mean, (least, extra, decay / highest)))
    if len(parts) == 1:
        return PeriodMixture(tuple(parts), (), highest)
    level, per_log, per_height = map(float, numbers[-3:])
    return PeriodMixture(tuple(parts), (level - per_log * np.log(highest), per_log, per_height / highest), highest)
