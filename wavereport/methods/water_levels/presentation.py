"""The extreme high and low waters, beside a direct fit and the record's own counts."""

import numpy as np
import scipy

from ...analysis import fits
from ...analysis.conclusion import Description, conclude
from ...analysis.estimate import Estimate, rejections, return_values
from ...analysis.job import Job
from ...analysis.model_choice import law_name
from ...analysis.storm_sample import stored_sample
from ...analysis.truncation import show_both_ways
from ...core.datums import datum_text
from ...core.units import HOURS_PER_YEAR, period_text
from ...results.exhibits import Column, Table
from ...results.model import Analysis, Interval, ReturnValue
from ...stats.positions import exceedance
from .computation import Extremes, LevelsFit
from .options import WaterLevels
from .surge_exhibits import describe_surges
from .tide_exhibits import describe_mean, describe_tide, record_figure

_EXPECTED = (20, 5)  # events in the record, at whose levels the model is checked against it


def present(found: LevelsFit, options: WaterLevels, job: Job) -> Analysis:
    sea, high = found.sea, found.high
    describe_mean(job, options, sea.mean, 1970 + sea.residual.hours[-1] / HOURS_PER_YEAR)
    job.show(_levels_table(job, options, found))
    describe_tide(job, options, found)
    job.show_diagnostic(record_figure(job, sea))
    describe_surges(job, options, found)
    show_both_ways(job, high.truncation, "skew surge")
    _check_counts(job, high, "high")
    _check_counts(job, found.low, "low")
    _check_lowest(job, found)
    _check_direct(job, high)
    events, storms = high.events, high.sample.storms
    description = Description(
        title="Tide and skew surge",
        sample=stored_sample(storms),
        sample_size=len(storms),
        sample_unit="surges",
        parameters={"rate": len(storms) / storms.years},
        character="it combines every surge with every tide of its season, whereas a direct fit sees only"
        " the combinations that occurred",
        goodness=high.law.goodness,
        observed=(np.sort(events.values), exceedance(len(events)) * len(events) / events.years),
        remedy="Check the largest surges for gauge faults with `wavereport check`.",
        knows_more=True,
    )
    return conclude(job, high.estimate, description)


def _reflected(found: ReturnValue, mean: float) -> ReturnValue:
    def low(level: float | None) -> float | None:
        return None if level is None else 2 * mean - level

    limits = [Interval(level=each.level, lower=low(each.upper), upper=low(each.lower)) for each in found.intervals]
    if found.withheld:
        return found.model_copy(update={"note": f"The {period_text(found.period)} low water is not credible."})
    return ReturnValue(period=found.period, value=low(found.value), intervals=limits, note=found.note)


def _values(job: Job, estimate: Estimate, reference: bool = False) -> list[ReturnValue]:
    context = job.at_reference() if reference else job
    if rejections(job, estimate):
        return [
            ReturnValue(period=each, value=None, note="The fit is not credible.") for each in context.settings.periods
        ]
    return return_values(context, estimate.model, estimate.limits)


def _levels_table(job: Job, options: WaterLevels, found: LevelsFit) -> Table:
    mean = found.sea.mean.level
    high, direct = _values(job, found.high.estimate), _values(job, found.high.direct)
    low, direct_low = (
        [_reflected(each, mean) for each in _values(job, estimate)]
        for estimate in (found.low.estimate, found.low.direct)
    )
    job.details["low"] = [each.model_dump() for each in low]
    job.details["low_reference"] = _reflected(_values(job, found.low.estimate, True)[0], mean).model_dump()
    job.details["direct"] = {
        "high": [each.model_dump() for each in direct],
        "low": [each.model_dump() for each in direct_low],
    }
    columns = {
        "High water": [each.span() for each in high],
        "High, direct fit": [each.span() for each in direct],
        "Low water": [each.span() for each in low],
        "Low, direct fit": [each.span() for each in direct_low],
    }
    if rise := options.sea_level_rise:
        columns[f"High water after a rise of {job.text(rise.height, 2)}"] = [
            each.span().raised(rise.height) for each in high
        ]
    fit = found.high.direct_fit
    note = (
        f"Values with {job.settings.level_text} confidence intervals. The direct fit is a check, made on the"
        f" {len(fit.sample)} highest waters ({law_name(fit)}, {fits.ESTIMATORS[fit.recipe.estimator]}) and the lowest,"
        " with the trend removed. It does not account for surges coinciding with other tides, or for a second storm"
        " population."
    )
    return Table(
        key="levels",
        caption=f"Extreme still-water levels above {datum_text(job.datum)}, by skew surge and by a direct fit.",
        columns=[Column(label="Return period"), *(Column(label=label, unit="m") for label in columns)],
        rows=list(zip(map(period_text, job.settings.periods), *columns.values(), strict=True)),
        note=note,
        stacked=True,
    )


def _check_counts(job: Job, side: Extremes, name: str) -> None:
    """Whether the record passed the model's levels as often as the model says."""
    events, counts = side.events, []
    for expected in _EXPECTED:
        level = float(side.estimate.model.level(expected / events.years))
        if level >= events.values.min():
            counts.append(
                {
                    "period": events.years / expected,
                    "expected": expected,
                    "observed": int((events.values > level).sum()),
                }
            )
    job.details.setdefault("counts", {})[name] = counts
    for each in counts:
        if (
            chance := float(scipy.special.pdtrc(each["observed"] - 1, each["expected"])) if each["observed"] else 1.0
        ) < 0.01:
            text = (
                f"The record exceeds the {each['period']:.1f}-year {name} water {each['observed']} times, where"
                f" {each['expected']} are expected, so the {name} waters are not extreme enough."
            )
            job.warn("poor-fit", "serious" if name == "high" else "warning", text, chance)
            return


def _check_direct(job: Job, high: Extremes) -> None:
    ours, direct = (_values(job, estimate, True)[0].span() for estimate in (high.estimate, high.direct))
    if ours.upper is not None and direct.lower is not None and direct.lower > ours.upper:
        text = (
            f"The {job.reference_text} by skew surge is {job.text(ours.value)}. A direct fit to the highest waters"
            f" gives {job.text(direct.value)}, and their confidence intervals do not overlap."
        )
        job.warn("low-estimate", "serious", text, direct.value)


def _check_lowest(job: Job, found: LevelsFit) -> None:
    estimate, twice = found.low.estimate, 2 * found.sea.mean.level
    if (value := job.reference_value(estimate.model)) < estimate.largest and estimate.years < job.settings.reference:
        text = (
            f"The {period_text(job.settings.reference)} low water, {job.text(twice - value, 2)}, is above the"
            f" {job.text(twice - estimate.largest, 2)} already observed."
        )
        job.warn("below-observed", "note", text, twice - estimate.largest)
