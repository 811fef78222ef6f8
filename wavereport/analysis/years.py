"""Years as blocks: where they start, which are complete enough, and resampling them whole."""

from dataclasses import dataclass
from itertools import compress

import numpy as np
import scipy

from ..core.fields import Fraction, Month, Section
from ..core.units import MONTHS
from ..records.blocks import Blocks, blocks, whole_years
from ..records.series import TimeHistory
from ..stats.intervals import equal_tails
from ..stats.laws import Array
from ..stats.recurrence import Model
from ..stats.tally import distinct_and_places
from .context import Context
from .job import Job
from .uncertainty import Uncertainty

FEWEST_YEARS_TO_RESAMPLE = 3


class YearOptions(Section):
    year_start: Month | None = None
    """The month in which each year starts. Default: the calmest, so that no storm season is split."""
    min_coverage: Fraction = 0.7
    """The minimum coverage: the fraction of a year that must have been observed for the year to be used."""


@dataclass(frozen=True)
class CalendarYears:
    blocks: Blocks
    first_month: int
    used: Array  # which are covered well enough

    @classmethod
    def of(cls, history: TimeHistory, options: YearOptions) -> "CalendarYears":
        month = options.year_start or history.calmest_month
        years = blocks(history, 12, month)
        return cls(years, month, (years.peak >= 0) & (years.coverage >= options.min_coverage - 1e-9))

    @property
    def labels(self) -> list[str]:
        """Of those that are used."""
        return list(compress(self.blocks.labels, self.used))


def describe_years(job: Job, options: YearOptions, years: CalendarYears) -> None:
    reason = "The calmest month (the lowest 99th percentile), so that no storm season is split."
    job.choose("Year starts in", MONTHS[years.first_month - 1], reason, "year_start")
    reason = "A year with less coverage may have missed its largest storm."
    job.choose("Minimum coverage", f"{options.min_coverage:.0%}", reason, "min_coverage")


def year_index(history: TimeHistory) -> Array:
    """Each record's place among the years that have records."""
    return distinct_and_places(whole_years(history))[1]


def by_year_and_class(history: TimeHistory, classes: Array, weights: Array) -> tuple[Array, Array]:
    """The mean value of each class that occurs, and the sum of `weights` in it, with a row for each year."""
    index, years = distinct_and_places(classes)[1], year_index(history)
    means = np.bincount(index, history.values) / np.bincount(index)
    sums = np.bincount(years * len(means) + index, weights, (years[-1] + 1) * len(means))
    return means, sums.reshape(-1, len(means))


def resampled_years(context: Context, count: int, resamples: int) -> Array:
    """How many times each of `count` years is drawn, in each resample."""
    return context.rng("years").multinomial(count, np.full(count, 1 / count), resamples)


def widened(level: float, count: float) -> float:
    """The percentile range to take from resamples of `count` years, widened as Student's t widens the normal."""
    reach = np.sqrt(count / (count - 1)) * scipy.special.stdtrit(count - 1, (1 + level) / 2)
    return float(2 * scipy.special.ndtr(reach) - 1)


def year_uncertainty(draws: Model, count: float) -> Uncertainty:
    """From models fitted to resamples of `count` whole years."""
    return Uncertainty(
        "whole years resampled", lambda rates, level: equal_tails(draws.level(rates), widened(level, count))
    )
