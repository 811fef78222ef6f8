"""The tests that every estimate must pass, and the caveats that every estimate may raise."""

import numpy as np
import scipy

from ..core.units import period_text
from ..core.wind_reference import STANDARD_HEIGHT
from ..results.model import SEVERITIES, ReturnValue, Severity
from ..stats.laws import Array
from ..stats.recurrence import Model
from .context import Context
from .job import Job

_SOUND_EXTRAPOLATION = 4.5  # record lengths
GREATEST_LEAP = 2.0  # of the 100-year value over the largest observed
# Where the value is also beyond two thirds of the ceiling: 20 m of Hs, about the most that has ever been measured.
GREATEST_LEAP_BEYOND_EXPERIENCE = 1.5


def ceiling(context: Context) -> tuple[float, str]:
    """The level beyond which a value is not physically possible, and what sets it."""
    depth = context.settings.depth
    limit = context.quantity.ceiling(depth)
    if depth and limit < context.quantity.highest:
        return limit, f"the breaking limit in {context.text(depth)} of water"
    return context.origin + limit, "the physically credible maximum"


def faults(context: Context, model: Model, largest: float | None) -> list[str]:
    """Grounds for rejection, from the value at the reference period."""
    value, subject = context.reference_value(model), f"The {period_text(context.settings.reference)} value"
    if np.isnan(value) or np.isposinf(value):
        return ["The fit did not converge."]
    if beyond := above_ceiling(context, subject, value):
        return [beyond]
    return _beyond_record(context, subject, value, largest)


def only_depth_rejects(context: Context, model: Model, largest: float | None) -> bool:
    """Whether the value at the reference period would be credible in deep water, but not at the site's depth."""
    value = context.reference_value(model)
    highest = context.origin + context.quantity.highest
    return ceiling(context)[0] < value <= highest and not _beyond_record(context, "", value, largest)


def _beyond_record(context: Context, subject: str, value: float, largest: float | None) -> list[str]:
    if largest is None or largest <= context.origin:
        return []
    unheard_of = value - context.origin > 2 / 3 * context.quantity.highest
    if value > context.scaled(largest, GREATEST_LEAP_BEYOND_EXPERIENCE if unheard_of else GREATEST_LEAP):
        record = "and higher than any value measured worldwide, " if unheard_of else ""
        times = f"times as far above {context.text(context.origin)} as" if context.quantity.has_datum else "times"
        return [
            f"{subject}, {context.text(value)}, is {context.ratio(value, largest):.1f} {times} the largest observed,"
            f" {record}which the record cannot support."
        ]
    return []


def above_ceiling(context: Context, subject: str, value: float) -> str | None:
    """A sentence that says so, if it is."""
    limit, what = ceiling(context)
    return f"{subject}, {context.text(value)}, is above {context.text(limit)}, {what}." if value > limit else None


def graded(figure: float, **thresholds: float) -> Severity | None:
    """The gravest severity whose threshold the figure exceeds."""
    return next((name for name in SEVERITIES if figure > thresholds.get(name, np.inf)), None)


def check_record(job: Job, years: float) -> None:
    if severity := graded(-years, serious=-4.95, warning=-9.95, note=-14.95):
        job.warn(
            "short-record",
            severity,
            f"The sample covers {_years(years)}. Extreme value analysis needs at least 5 years, and 10 to 15 for a"
            " usefully narrow interval.",
            years,
        )
    longest = max(job.settings.periods)
    if longest > _SOUND_EXTRAPOLATION * years:
        text = (
            f"The {period_text(longest)} return period is {longest / years:,.0f} times the record length."
            " Extrapolation is justified to 3 or 4 times."
        )
        job.warn(
            "extrapolation", "serious" if job.settings.reference > 10.5 * years else "warning", text, longest / years
        )


def _years(years: float) -> str:
    return "1 year" if round(years, 1) == 1 else f"{round(years, 1):g} years"


def check_observed(job: Job, reference: ReturnValue, years: float, largest: float | None) -> None:
    """A rare storm can fall in any record, so this is serious only where the upper limit falls short too."""
    if largest is None or reference.value is None or reference.value >= largest or reference.period <= years:
        return
    upper = reference.span().upper if reference.intervals else reference.value
    grave = upper is not None and upper < largest and reference.value < job.scaled(largest, 0.95)
    value, observed = job.text(reference.value, 2), job.text(largest, 2)
    text = f"The {job.reference_text}, {value}, is below the {observed} already observed."
    job.warn("below-observed", "serious" if grave and reference.period >= 2 * years else "warning", text, largest)


def check_values(job: Job, values: list[ReturnValue], has_limits: bool) -> None:
    if withheld := [each for each in values if each.withheld]:
        job.warn("withheld-value", "warning", " ".join(each.note or "" for each in withheld), withheld[0].period)
    unbounded = [(found.period, limits) for found in values for limits in found.intervals if limits.upper is None]
    if unbounded:
        period, limits = unbounded[0]
        job.warn(
            "open-interval",
            "warning",
            f"The {100 * limits.level:g}% interval is open-ended from a return period of {period:,g} years."
            f" {limits.note}",
            period,
        )
    if not has_limits:
        job.warn("no-interval", "warning", "This method gives no upper or lower limit for these data.")


def check_depth(job: Job, reference: ReturnValue, values: list[ReturnValue]) -> None:
    """Graded at the reference period. A longer one that comes near the limit alone gives a warning."""
    depth, limit = job.settings.depth, job.quantity.depth_limit
    if not depth or not limit:
        return
    for each in (reference, *values):
        if each.value and limit.warning * depth < each.value <= job.quantity.highest:
            ratio = each.value / depth
            text = (
                f"The {period_text(each.period)} {job.quantity.label} is {ratio:.2f} times the water depth of"
                f" {job.text(depth)}."
            )
            job.warn(
                "depth-limit", "serious" if each is reference and ratio > limit.serious else "warning", text, ratio
            )
            return


def check_against_storms(job: Job, model: Model, peaks: Array, years: float) -> None:
    """For a model that was not fitted to the largest storms: whether they reach its levels as often as it says."""
    expected = 6.0
    level = float(model.level(expected / years))
    observed = int((peaks > level).sum())
    chance = 2 * min(
        scipy.special.pdtr(observed, expected), scipy.special.pdtrc(observed - 1, expected) if observed else 1
    )
    if years >= expected and chance < 0.05:
        text = (
            f"The fitted distribution predicts {expected:.0f} storms above {job.text(level)} in the record, against"
            f" {observed} observed."
        )
        job.warn("poor-fit", "warning", text, chance)


def check_dominance(job: Job, model: Model, without_largest: Model, largest: float) -> None:
    value, without = job.reference_value(model), job.reference_value(without_largest)
    if np.isfinite(without) and abs(change := job.ratio(without, value) - 1) > 0.1:
        job.warn(
            "dominant-storm",
            "warning",
            f"Without the storm of {job.text(largest, 2)}, the {job.reference_text} would be {job.text(without)} "
            f"instead of {job.text(value)}.",
            change,
        )


def check_wind_height(job: Job, source: str | None, needs_ten_metres: bool = False) -> None:
    """For each job that uses a source's wind, whose height and averaging time its captions then give."""
    if source is None:
        return
    wind = job.study.sources()[source].wind
    if wind in job.winds and not needs_ten_metres:
        return
    job.winds.append(wind)
    record = job.names.source(source).phrase
    if wind.height is None:
        text = f"The anemometer height of {record} is not stated, so the wind is assumed to be at 10 m."
        job.warn("wind-height", "warning", text)
    elif needs_ten_metres and wind.height != STANDARD_HEIGHT:
        text = f"The wind in {record} is at {wind.height:g} m, but this method assumes a height of 10 m."
        job.warn("wind-height", "serious", text)
