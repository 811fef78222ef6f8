"""The sea states of a series or a histogram, counted in classes of height."""

from dataclasses import dataclass, field

import numpy as np

from ...analysis.context import Context, NotApplicable
from ...core.units import HOURS_PER_YEAR, round_step
from ...records.blocks import year_rows
from ...records.lists import Histogram
from ...records.series import TimeHistory
from ...stats.laws import Array
from .options import InitialDistribution

_FINE_CLASSES = 600


@dataclass(frozen=True)
class Classes:
    """With a row of counts for each year (one row for a histogram)."""

    lower: Array
    upper: Array
    means: Array
    counts: Array
    first_years: Array = field(default_factory=lambda: np.zeros(1))  # the calendar year in which each row starts

    @classmethod
    def of(cls, history: TimeHistory, width: float, step: float) -> "Classes":
        def classes_of(values: Array) -> Array:
            return np.maximum(np.ceil(values / width - 1e-9).astype(int) - 1, 0)

        years, size = year_rows(history), classes_of(history.values.max()) + 1
        counts, sums = np.zeros((len(years), size)), np.zeros(size)
        for at, rows in enumerate(years):
            index, weights = classes_of(history.values[rows]), history.weights[rows] / step
            counts[at] = np.bincount(index, weights, size)
            sums += np.bincount(index, weights * history.values[rows], size)
        present = np.flatnonzero(counts.any(axis=0))
        counts = counts.take(present, axis=1)
        means = sums[present] / counts.sum(axis=0)
        held = np.flatnonzero(counts.any(axis=1))
        return cls(present * width, (present + 1) * width, means, counts[held], held + history.times[0].item().year)

    @property
    def total(self) -> Array:
        return self.counts.sum(axis=0)


@dataclass(frozen=True)
class SeaStates:
    classes: Classes
    fine_classes: Classes  # for moments and likelihood, each at the mean of its own values
    step: float  # the hours that one sea state lasts
    history: TimeHistory | None = None  # None for a histogram, like the width
    class_width: float | None = None

    @property
    def per_year(self) -> float:
        return HOURS_PER_YEAR / self.step * (self.history.open_share if self.history else 1.0)

    @property
    def years(self) -> float:
        return self.classes.total.sum() / self.per_year

    @property
    def largest(self) -> float:
        return float(self.history.values.max() if self.history else self.classes.means[-1])


def classify(options: InitialDistribution, context: Context) -> SeaStates:
    if isinstance(context.data, Histogram):
        return _from_histogram(context.data, options.sea_state or context.data.step)
    history = context.history("a time series or a histogram")
    step, largest = options.sea_state or history.step, history.values.max()
    width = options.class_width or round_step(largest / 20)
    if largest / width > 2000:
        raise NotApplicable(
            f"A class width of {context.text(width, 4)} gives over 2,000 classes. Increase `class_width`."
        )
    fine_classes = Classes.of(history, largest / _FINE_CLASSES, step)
    return SeaStates(Classes.of(history, width, step), fine_classes, step, history, width)


def _from_histogram(histogram: Histogram, step: float) -> SeaStates:
    if histogram.years < 0.5:
        raise NotApplicable(
            f"The counts add up to {histogram.years * 365.25:,.0f} days, and a year is needed. If they are"
            " frequencies, give the source's `years`."
        )
    held = histogram.counts > 0
    counts = histogram.counts[held][None] * histogram.step / step
    classes = Classes(histogram.lower[held], histogram.upper[held], histogram.middles[held], counts)
    return SeaStates(classes, classes, step)
