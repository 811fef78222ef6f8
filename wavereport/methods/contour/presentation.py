"""The figure, tables and caveats of environmental contours."""

from dataclasses import replace

import numpy as np

from ...analysis import credibility, plots
from ...analysis.job import Job
from ...analysis.sea_states import DesignBasis, describe_basis
from ...core.errors import listing
from ...core.units import duration_text, period_text
from ...core.variables import VARIABLES
from ...records.associated import Joint
from ...records.memo import kept_with_record
from ...results.exhibits import Axis, Column, Figure, Layer, Panel, Span, Table
from ...results.model import Analysis, Goodness
from ...stats.tally import distinct
from .computation import KINDS, LONGEST_PER_RECORDED, Circle, EnvironmentalContours, JointModel
from .heights import HeightModel
from .options import Contour

_TABULATED = np.radians([-75, -60, -45, -30, -15, 0, 15, 30, 45, 60, 75])
_TOP_ROW = len(_TABULATED) // 2
_BOUND_MARK = "*"
_CLEARLY_OUTSIDE = 0.05  # about the scatter of one measured Hs or period
_MOST_MARKED = 300
_RECORD_CAVEATS = ("short-record", "extrapolation")


def present(contours: EnvironmentalContours, options: Contour, job: Job) -> Analysis:
    kind, heights = options.type.upper(), contours.heights
    job.choose("Contour", kind, "Its highest Hs equals the return value of Hs.", "type")
    job.choose(
        "Sea-state duration",
        duration_text(heights.sea_states.hours),
        "The sampling interval of the record.",
        "sea_state",
    )
    title = f"Environmental contours, {kind}"
    weibull = heights.law.nearest_weibull(float(heights.sea_states.chance(job.settings.reference)))
    parameters = {"location": weibull.location, "scale": weibull.scale, "shape": weibull.shape}
    if contours.rejection:
        job.reject(contours.rejection)
        return job.result(title, status="rejected", reason=contours.rejection, parameters=parameters)

    _describe_heights(job, heights, options)
    for model in contours.models:
        _describe_periods(job, model)
        _check_outside(job, model, contours.reference, heights.yearly)
    _check_withheld(job, contours.withheld)
    _record_details(job, contours)
    if drawn := [each for each in contours.circles if each.kind == options.type]:
        panels = [_panel(job, model, drawn) for model in contours.models]
        caption = f"{kind} contours over the sea states of the record, with the steepness limit."
        job.show(Figure(key="contours", caption=caption, panels=panels, height=88))
        job.show(*(_points_table(job, model, drawn) for model in contours.models))
    if contours.circles:
        job.show(_outside_table(job, contours))
    return job.result(
        title,
        sample_size=heights.sample_size,
        sample_unit="sea states",
        parameters=parameters,
        goodness_of_fit=Goodness(summary=f"r = {heights.correlation:.3f}", correlation=heights.correlation),
    )


def _describe_heights(job: Job, heights: HeightModel, options: Contour) -> None:
    if isinstance(heights.design, DesignBasis):
        job.choose(
            "Distribution of Hs",
            "Empirical, with the design Hs as its tail",
            "The highest Hs of each IFORM contour then equals the design Hs.",
        )
        # The fit was read at periods that the spec does not list, and its caveat on extrapolation speaks of those.
        caveats = tuple(each for each in heights.design.caveats if each.code not in _RECORD_CAVEATS)
        describe_basis(job, "Design Hs from", replace(heights.design, caveats=caveats))
        if caveats != heights.design.caveats:
            credibility.check_record(job, heights.years)
        return
    job.choose("Distribution of Hs", "Empirical, with a Weibull tail", "There is no design Hs.")
    text = (
        "As there is no design Hs, the highest Hs of each contour comes from a Weibull distribution of all sea"
        f" states. {heights.design}"
    )
    job.warn("contour-top", "serious" if options.heights_from else "warning", text)


def _describe_periods(job: Job, model: JointModel) -> None:
    label, limit = VARIABLES[model.period_variable].label, model.steepest
    if len(model.periods.parts) == 2:
        job.choose(
            f"Distribution of {label}",
            "Mixture of two log-normals, for wind sea and swell",
            "The mixture fits clearly better than a single log-normal.",
        )
    else:
        job.choose(f"Distribution of {label}", "Log-normal", "A mixture for wind sea and swell fits no better.")
    eased = ", relaxed at long periods to the steepest recorded sea" if model.is_steeper_than_published else ""
    job.choose(
        f"Steepness limit for {label}",
        f"1/{1 / limit.short:.3g} to {limit.periods[0]:g} s, 1/{1 / limit.long:.3g} from {limit.periods[1]:g} s",
        f"DNV (2010, section 3.5.4){eased}.",
    )
    job.choose(
        f"Longest {label}",
        f"{model.longest:.1f} s",
        f"{LONGEST_PER_RECORDED:g} times the longest recorded; more for seas higher than any recorded.",
    )


def _check_withheld(job: Job, withheld: list[Circle]) -> None:
    if withheld:
        limit, what = credibility.ceiling(job)
        names = listing([f"{period_text(each.period)} {each.kind.upper()}" for each in withheld])
        noun = "contour" if len(withheld) == 1 else "contours"
        job.warn("withheld-value", "warning", f"The {names} {noun} would exceed {job.text(limit)}, {what}.")


def _check_outside(job: Job, model: JointModel, circle: Circle, yearly: float) -> None:
    """A sea is large from the Hs that comes once a year."""
    outside, expected = model.outside(circle), model.expected_outside(circle)
    observed, large = outside.counts.sum(), outside.counts[outside.heights >= yearly].sum()
    too_many = observed > 3 * expected + 10
    if not large and not too_many:
        return
    label, highest = VARIABLES[model.period_variable].label, outside.heights.argmax()
    text = (
        f"The {period_text(circle.period)} Hs-{label} contour excludes {observed:,.0f} of"
        f" {model.records.counts.sum():,.0f} sea states, against {expected:.1f} expected. The highest is"
        f" {job.text(outside.heights[highest])} at {outside.periods[highest]:.1f} s"
    )
    text += f". Of these, {large:,.0f} reach the 1-year Hs of {job.text(yearly)}." if large else "."
    if (model.outside(circle, _CLEARLY_OUTSIDE).heights >= yearly).any():
        job.warn("outside-contour", "serious", text, observed)
    else:
        job.warn("outside-contour", "warning" if too_many or large > 2 else "note", text, observed)


def _record_details(job: Job, contours: EnvironmentalContours) -> None:
    law = contours.heights.law
    job.details.update(heights={"scores": law.scores, "hs": law.heights}, contours={}, outside={})
    for model in contours.models:
        mixture, limit = model.periods, model.steepest
        observed = [model.outside(each).counts.sum() for each in contours.circles]
        expected = [model.expected_outside(each) for each in contours.circles]
        outlines: dict[str, list[object]] = {kind: [] for kind in KINDS}
        for circle, count, mean in zip(contours.circles, observed, expected, strict=True):
            hs, t = model.outline(circle).closed()
            outlines[circle.kind].append(
                {"period": circle.period, "hs": hs, "t": t, "outside": count, "expected": mean}
            )
        job.details["contours"][model.period_variable] = {
            "mean": model.single_law.a,
            "deviation": model.single_law.b,
            "parts": [{"mean": part.a, "deviation": part.b} for part in mixture.parts],
            "share": mixture.c,
            "highest": mixture.highest,
            "steepness": {"periods": limit.periods, "limits": [limit.short, limit.long]},
            "longest": model.longest,
            **outlines,
        }
        records = model.records.counts.sum()
        job.details["outside"][model.period_variable] = {"observed": observed, "expected": expected, "records": records}


def _panel(job: Job, model: JointModel, circles: list[Circle]) -> Panel:
    records, label = model.records, VARIABLES[model.period_variable].label
    shown = [circles[at] for at in plots.few_of(len(circles))]
    outlines = [model.outline(each).closed() for each in shown]
    layers = [
        Layer(kind="line", x=t, y=hs, tone=f"series:{number}", label=period_text(circle.period))
        for number, (circle, (hs, t)) in enumerate(zip(shown, outlines, strict=True), start=1)
    ]
    top = 1.05 * max(records.heights.max(), *(each.top for each in shown))
    heights = top * np.linspace(0.02, 1, 50) ** 2
    shortest = model.steepest.shortest_period(heights)
    layers.append(Layer(kind="line", x=shortest, y=heights, tone="muted", dashed=True, label="Steepness limit"))
    if (ceiling := credibility.ceiling(job)[0]) < top:
        layers.append(Layer(kind="level", y=[ceiling], tone="alert", dashed=True, label="Limit of Hs"))
    outside = model.outside(shown[-1])
    if (marked := np.argsort(outside.heights, kind="stable")[-_MOST_MARKED:]).size:
        name = f"Outside the {period_text(shown[-1].period)}"
        layers.append(
            Layer(kind="points", x=outside.periods[marked], y=outside.heights[marked], tone="alert", label=name)
        )
    return Panel(
        title=f"Hs and {label}",
        x=Axis(label=label, unit="s", limits=[0, 1.03 * max(records.periods.max(), *(t.max() for _, t in outlines))]),
        y=job.axis(limits=[0, top]),
        layers=[_sea_states_layer(records), *layers],
        legend="below",
    )


@kept_with_record
def _sea_states_layer(sample: Joint) -> Layer:
    # Periods are often reported in a few fixed bands, which cells narrower than those would show as stripes.
    bands = np.diff(distinct(sample.periods[sample.periods <= np.median(sample.periods)].round(2)))
    cell_width = max(np.ptp(sample.periods) / 40, bands[-1] if bands.size else 1.0)
    cell_height = max(sample.heights.max() / 40, np.diff(distinct(sample.heights)).min())
    edges = [
        np.arange(-0.5, values.max() / size + 1) * size + values.min()
        for values, size in ((sample.heights, cell_height), (sample.periods, cell_width))
    ]
    counts, heights, periods = np.histogram2d(sample.heights, sample.periods, edges, weights=sample.counts)
    return Layer(
        kind="grid",
        x=(periods[1:] + periods[:-1]) / 2,
        y=(heights[1:] + heights[:-1]) / 2,
        z=np.where(counts > 0, np.maximum(counts, 1), np.nan),
        label="Sea states",
    )


def _points_table(job: Job, model: JointModel, circles: list[Circle]) -> Table:
    """The upper part of each contour, at the same Hs for every period variable."""
    label = VARIABLES[model.period_variable].label
    columns = [Column(label="Point")]
    rows: list[list[object]] = [["top" if at == _TOP_ROW else str(at + 1)] for at in range(len(_TABULATED))]
    note = ""
    for circle in circles:
        columns.append(job.column(f"{circle.period:,g}\xa0y: Hs", 1))
        columns.append(Column(label=f"{circle.period:,g}\xa0y: {label}", unit="s", digits=1))
        for row, hs, period, is_bounded in zip(rows, *model.points(circle, _TABULATED), strict=True):
            row += [hs, Span(value=period, mark=_BOUND_MARK) if is_bounded else period]
            if is_bounded:
                note = f"{_BOUND_MARK} Moved to the steepness limit, or to the longest {label}. Its Hs is unchanged."
    return Table(
        key=f"points-{model.period_variable}",
        caption=f"Points along the upper part of each Hs-{label} contour.",
        columns=columns,
        rows=rows,
        strong_rows=[_TOP_ROW],
        note=note,
    )


def _outside_table(job: Job, contours: EnvironmentalContours) -> Table:
    columns = [Column(label="Return period"), Column(label="Contour"), job.column("Highest Hs", 1)]
    rows: list[list[object]] = [[period_text(each.period), each.kind.upper(), each.top] for each in contours.circles]
    for model in contours.models:
        label, counts = VARIABLES[model.period_variable].label, job.details["outside"][model.period_variable]
        columns += [Column(label=f"Outside with {label}: observed", digits=0), Column(label="expected", digits=1)]
        rows = [[*row, *pair] for row, *pair in zip(rows, counts["observed"], counts["expected"], strict=True)]
    caption = "The highest Hs of each contour, and the number of sea states outside it."
    note = (
        "All records are counted, including calm seas. The expected number counts each storm as one sea state,"
        " whereas a storm that crosses a contour usually puts several outside it."
    )
    return Table(key="outside", caption=caption, columns=columns, rows=rows, note=note)
