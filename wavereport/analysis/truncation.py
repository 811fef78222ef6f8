"""Storms that a gap cut off: how they are named, and what a fit gives when their peaks are taken as lower bounds."""

from dataclasses import asdict, dataclass
from typing import Literal

import numpy as np

from ..core.fields import Section
from ..core.units import counted, duration_text
from ..records.memo import kept_with_record
from ..records.series import TimeHistory, time_text
from ..records.truncation import TruncatedStorm, truncated_storms
from ..results.exhibits import Column, Table
from ..stats.censored import LIKELIHOOD_ESTIMATORS, censored_fit
from ..stats.intervals import Fit
from ..stats.laws import Array
from ..stats.recurrence import Model
from .credibility import graded
from .job import Job

SERIOUS_RISE, NOTABLE_RISE = 0.05, 0.02  # of the reference value, when a storm is given its due
_MOST_LISTED = 8


class TruncationOptions(Section):
    truncated_storms: Literal["as_measured", "lower_bounds"] = "as_measured"
    """`lower_bounds` treats a peak next to a data gap as a lower bound on the storm's true peak, by censored
    likelihood."""

    @property
    def censors(self) -> bool:
        return self.truncated_storms == "lower_bounds"


@dataclass(frozen=True)
class LowerBounds:
    """The values of a sample that are only lower bounds."""

    storms: list[TruncatedStorm]  # largest first
    mask: Array

    @classmethod
    def of(cls, history: TimeHistory | None, times: Array | None) -> "LowerBounds | None":
        """Among the peaks at these times. None where there is none, or too few exact values would be left to fit."""
        if history is None or times is None:
            return None
        peaks = np.searchsorted(history.times, times)
        storms = [storm for storm in truncated_storms(history, peaks) if storm.is_lower_bound]
        mask = np.isin(peaks, [storm.peak for storm in storms])
        if not storms or (~mask).sum() < 3:
            return None
        return cls(sorted(storms, key=lambda storm: -storm.value), mask)


@dataclass(frozen=True)
class BothWays:
    """A model with the peaks of truncated storms as they were measured, and with them as lower bounds."""

    storms: list[TruncatedStorm]
    as_measured: Model
    as_lower_bounds: Model
    adds_years: bool = False  # the lower bounds bring in years that are otherwise too thin to be used


def both_ways(fit: Fit, history: TimeHistory | None, times: Array | None) -> BothWays | None:
    """For a fit whose sample peaked at `times`; None where no storm of it was cut off. Both are by likelihood."""
    return _both_ways(history, fit, times)


@kept_with_record
def _both_ways(history: TimeHistory | None, fit: Fit, times: Array | None) -> BothWays | None:
    if not (bounds := LowerBounds.of(history, times)):
        return None
    exact, censored = (censored_fit(fit, mask).model for mask in (np.zeros_like(bounds.mask), bounds.mask))
    return BothWays(bounds.storms, exact, censored)


def censored_mask(options: TruncationOptions, history: TimeHistory | None, times: Array | None) -> Array | None:
    """Which of the peaks at these times the analysis's own fit takes as lower bounds; None for none."""
    bounds = LowerBounds.of(history, times) if options.censors else None
    return bounds.mask if bounds else None


def gap_text(storm: TruncatedStorm) -> str:
    """Where the gap lies, as a clause: before a gap of 49 days."""
    if np.isinf(storm.gap_hours):
        return "at the end of the record" if storm.side == "after" else "at the start of the record"
    length = counted(round(storm.gap_hours / 24), "day") if storm.gap_hours >= 72 else duration_text(storm.gap_hours)
    return f"just {'before' if storm.side == 'after' else 'after'} a gap of {length}"


def storm_facts(storm: TruncatedStorm) -> dict[str, object]:
    """For results.json, in which what is infinite is null."""
    return {key: value for key, value in asdict(storm).items() if key != "peak"} | {"time": time_text(storm.time)}


def show_both_ways(job: Job, found: BothWays | None, noun: str = "peak") -> None:
    """The table and the details, and a caveat where the analysis's own values take the peaks as measured."""
    if found is None:
        return
    has_key = isinstance(job.options, TruncationOptions)
    censors = isinstance(job.options, TruncationOptions) and job.options.censors
    measured, bounded = job.reference_value(found.as_measured), job.reference_value(found.as_lower_bounds)
    job.details["truncated_storms"] = {
        "storms": [storm_facts(storm) for storm in found.storms],
        "period": job.settings.reference,
        "as_measured": measured,
        "as_lower_bounds": bounded,
        "used": "lower_bounds" if censors else "as_measured",
    }
    if has_key:
        reason = "The table of truncated storms gives the result of both treatments."
        job.choose("Truncated storms", "Lower bounds" if censors else "As measured", reason, "truncated_storms")
    job.show(_table(job, found, measured, bounded, censors))
    if not censors and (
        severity := graded(job.ratio(bounded, measured) - 1, serious=SERIOUS_RISE, warning=NOTABLE_RISE)
    ):
        first, others = found.storms[0], len(found.storms) - 1
        subject = f"The {noun} of {job.text(first.value, 2)} on {time_text(first.time)}"
        subject += (
            f" and {counted(others, 'other')} adjoin data gaps. With these treated as lower bounds"
            if others
            else (" adjoins a data gap. With this treated as a lower bound")
        )
        text = f"{subject}, the {job.reference_text} is {job.text(bounded)} instead of {job.text(measured)}"
        text += f"{_estimator_clause(job)}."
        job.warn("truncated-storm", severity, text, bounded)


def _estimator_clause(job: Job) -> str:
    return "" if getattr(job.options, "fit", "mle") in LIKELIHOOD_ESTIMATORS else ", by maximum likelihood"


def _table(job: Job, found: BothWays, measured: float, bounded: float, censors: bool) -> Table:
    storms = found.storms
    thin = (
        " As lower bounds, they are used even where their year is below the minimum coverage."
        if found.adds_years
        else ""
    )
    named = "; ".join(
        f"{job.text(storm.value, 2)} on {time_text(storm.time)}, {gap_text(storm)}" for storm in storms[:_MOST_LISTED]
    )
    more = f"; and {len(storms) - _MOST_LISTED} more" if len(storms) > _MOST_LISTED else ""
    base = f" The change is relative to the height above {job.text(job.origin)}." if job.quantity.has_datum else ""
    return Table(
        key="truncated-storms",
        caption=job.on_datum(f"The effect of storms truncated by data gaps{_estimator_clause(job)}."),
        columns=[
            Column(label="Peaks treated as"),
            job.column(job.reference_text),
            Column(label="Change", unit="%", digits=1),
        ],
        rows=[["Measured", measured, ""], ["Lower bounds", bounded, job.ratio(bounded, measured) - 1]],
        strong_rows=[1 if censors else 0],
        note=f"Truncated storms: {named}{more}.{thin}{base}",
    )
