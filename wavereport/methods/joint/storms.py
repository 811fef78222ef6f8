"""One variable in the storms of another: the fitted dependence, and storms of any size made from those recorded."""

from dataclasses import dataclass, replace

import numpy as np

from ...records.sea_level import same_season
from ...stats.conditional import HeffernanTawn, Margin
from ...stats.laws import Array
from .variables import Record, Variable

FEWEST_STORMS = 15
LAGS = np.arange(-24.0, 25.0)  # hours from a storm's peak, over which its course is followed
CLASSES = 0.2 * np.arange(81)  # edges of the classes of storms, as e-folds of their rate from the threshold's
_CHECKED, _HIGH_RANK = 5, 0.75  # by chance, the mean rank of five residuals is higher one time in forty
_SHORTFALL = 0.5  # in Laplace score; less is of no account
_COURSES = 1200
_LEVELS = 4000
_SHARES = np.linspace(0, 1, 201)  # of the peak of a storm


@dataclass(frozen=True)
class Courses:
    """Storms hour by hour. In storm i, with a peak x, the other variable is its value at the peak plus others[i]."""

    donors: Array  # the recorded storm that each follows
    shares: Array  # of the peak, above the origin
    others: Array
    instants: Array  # the same, with the tide of each instant in place of the hour's highest


@dataclass(frozen=True)
class Dependence:
    """Of `other` in the storms of `leading`."""

    leading: Variable
    other: Variable
    hours: Array  # of the peaks of the storms in which both were recorded
    peaks: Array
    at_peaks: Array  # the other's dependent part
    model: HeffernanTawn
    courses: Courses

    @classmethod
    def of(cls, leading: Variable, other: Variable) -> "Dependence | None":
        """None where they share too few storms."""
        history, peaks = leading.record.history, leading.record.peaks
        at_peaks = other.dependent.at(history.hours[peaks], closely=True)
        peaks, at_peaks = peaks[np.isfinite(at_peaks)], at_peaks[np.isfinite(at_peaks)]
        if len(peaks) < FEWEST_STORMS:
            return None
        hours, values = history.hours[peaks], history.values[peaks]
        model = fit(leading.record.margin, other.dependent.margin, values, at_peaks)
        repeats = -(-_COURSES // len(peaks))
        donors = np.repeat(np.arange(len(peaks)), repeats)
        shares = (leading.record.at(hours[:, None] + LAGS) - history.origin) / (values[:, None] - history.origin)
        others = np.nan_to_num(other.dependent.at(hours[:, None] + LAGS) - at_peaks[:, None])[donors]
        instants = others
        if other.tidal:
            moved = same_season(hours, other.tidal.sea.start + 48, repeats).reshape(-1, 1)
            others, instants = (others + other.tidal.tide_at(moved + LAGS, instant) for instant in (False, True))
        courses = Courses(donors, np.nan_to_num(shares).clip(max=1)[donors], others, instants)
        pair = cls(leading, other, hours, values, at_peaks, model, courses)
        if pair.understates_largest:
            return replace(pair, model=fit(leading.record.margin, other.dependent.margin, values, at_peaks, True))
        return pair

    @property
    def checked(self) -> Array:
        """Indexes of the largest storms, against which the model is checked."""
        return np.argsort(self.peaks, kind="stable")[-_CHECKED:]

    @property
    def understates_largest(self) -> bool:
        """Whether the largest storms bring more than the model gives them, as hurricanes do among winter storms."""
        residuals = self.model.residuals
        largest = residuals[self.checked]
        shortfall = (largest - np.median(residuals)) * self.leading.record.margin.score(
            self.peaks[self.checked]
        ) ** self.model.b
        return bool((residuals < largest[:, None]).mean() > _HIGH_RANK and shortfall.mean() > _SHORTFALL)

    @property
    def class_scores(self) -> Array:
        return self.leading.record.margin.start + (CLASSES[1:] + CLASSES[:-1]) / 2

    @property
    def class_rates(self) -> Array:
        return -np.diff(self.leading.record.margin.start_rate * np.exp(-CLASSES))

    def simulated(self, rng: np.random.Generator) -> Array:
        """The other's value at the peak, for each class of storm and each course."""
        residuals = self.model.smoothed(np.tile(self.courses.donors, (len(self.class_scores), 1)), rng)
        return self.other.dependent.margin.value(self.model.given(self.class_scores[:, None], residuals))

    def unrelated(self, rng: np.random.Generator) -> Courses:
        """The same storms with the other variable of any time, as if the two were independent."""
        record, count = self.other.record, 2 * len(self.courses.donors)
        hours = rng.choice(record.history.hours, count, p=record.history.weights / record.history.weights.sum())
        others = np.nan_to_num(record.at(hours[:, None] + LAGS), nan=record.history.values.min())
        return Courses(np.tile(self.courses.donors, 2), np.tile(self.courses.shares, (2, 1)), others, others)

    def exceedances(self, courses: Courses, at_peaks: Array | None = None) -> tuple[Array, Array]:
        """Levels of the other, and the yearly rates of storms that pass both them and each class's edge at one time."""
        record = self.leading.record
        margin, origin = record.margin, record.history.origin
        peaks, edges = margin.value(self.class_scores) - origin, margin.value(margin.start + CLASSES[:-1]) - origin
        order = np.argsort(-courses.shares, axis=1, kind="stable")
        highest = np.maximum.accumulate(np.take_along_axis(courses.others, order, axis=1), axis=1)
        while_above = highest[np.arange(len(highest)), _hours_above(courses.shares) - 1]  # by share, then by course
        lowest, top = self.other.record.margin.value([0, self.other.record.margin.score_at(1e-6)])

        def places(values: Array) -> Array:
            """Among the levels, from 1; 0 under the lowest."""
            steps = (values - lowest) / (top - lowest) * (_LEVELS - 1)
            return np.floor(steps, out=steps).clip(-1, _LEVELS - 1, out=steps).astype(int) + 1

        alone, weights = places(while_above), np.repeat(self.class_rates / len(highest), len(highest))
        rates = []
        for at, edge in enumerate(edges):
            rows = np.round((len(_SHARES) - 1) * (edge / peaks[at:]).clip(0, 1)).astype(int)
            found = alone[rows] if at_peaks is None else places(at_peaks[at:] + while_above[rows])
            counts = np.bincount(found.ravel(), weights[at * len(highest) :], _LEVELS + 1)
            rates.append(np.cumsum(counts[:0:-1])[::-1])
        return np.linspace(lowest, top, _LEVELS), np.array(rates)


def _hours_above(shares: Array) -> Array:
    """That each course spends at or above each of _SHARES, and at least one; a row for each of those."""
    passed = np.searchsorted(_SHARES - 1e-9, shares, "right")
    counts = np.zeros((len(_SHARES) + 1, len(shares)), int)
    for hour in passed.T:
        counts[hour, np.arange(len(shares))] += 1
    return np.cumsum(counts[:0:-1], axis=0)[::-1].clip(1)


def fit(leading: Margin, other: Margin, peaks: Array, at_peaks: Array, anchored: bool = False) -> HeffernanTawn:
    x, y = np.maximum(leading.score(peaks), max(leading.start, 0.1)), other.score(at_peaks)
    model = HeffernanTawn.fitted(x, y)
    return model.anchored(x, y, _CHECKED) if anchored else model


def highest_near(record: Record, hours: Array, window: float) -> Array:
    """As recorded, within `window` hours of each time; NaN where nothing was."""
    return np.fmax.reduce(record.at(hours[:, None] + np.arange(-window, window + 0.01, 0.5)), axis=1)
