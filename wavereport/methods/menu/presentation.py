"""The choices, tables, figures and caveats of MENU."""

from dataclasses import asdict

import numpy as np
import scipy

from ...analysis import credibility, plots
from ...analysis.conclusion import Description, conclude
from ...analysis.job import Job
from ...core.units import duration_text
from ...results.exhibits import Axis, Column, Figure, Layer, Panel, Table
from ...results.model import Analysis, Goodness, Sample
from ...stats.laws import Array
from .computation import MenuFit, TailCheck, Upcrossings
from .lognormal import SeasonalLogNormal
from .options import Form, Menu

_FORM_NAMES = {"gaussian": "Gaussian", "plackett": "Plackett"}


def present(result: MenuFit, options: Menu, job: Job) -> Analysis:
    upcrossings = result.upcrossings
    _describe_choices(job, options, result)
    job.details["crossings"] = {"levels": upcrossings.levels, "counted": upcrossings.counted} | upcrossings.predicted
    job.details["tail_check"] = asdict(result.tail)
    job.show(_forms_table(job, result, options.form), _crossings_figure(job, result, options.form))
    _check_tail(job, result.tail)
    return conclude(job, result.estimate, _description(options, result))


def _description(options: Menu, result: MenuFit) -> Description:
    process = result.process
    return Description(
        title=f"MENU: {_FORM_NAMES[options.form]} up-crossings",
        sample=Sample(values=[]),
        sample_size=len(result.history.values),
        sample_unit="sea states",
        parameters={
            "offset": process.offset,
            "trend": process.mean[0, -1],
            "correlation": process.correlation[0],
            "odds": process.odds[0],
            "mean": process.mean[0, :-1],
            "variance": process.variance[0],
        },
        character=(
            "it takes all sea states as log-normal, a distribution with no upper bound, and counts every up-crossing"
            " in a storm"
        ),
        goodness=Goodness(summary=f"tail {result.tail.error:+.0%}".replace("-", "−")),
        observed=result.storms,
        paper=_probability_panel(*result.normal_plot),
        paper_caption="The standardised logarithms on normal paper; the method needs the upper end to be straight.",
        remedy="Try another `offset`, or a method that fits the storm peaks alone; either may lower the values.",
    )


def _describe_choices(job: Job, options: Menu, result: MenuFit) -> None:
    job.choose("Form", _FORM_NAMES[options.form], "The simplified procedure of the published method.", "form")
    orders = f"{options.mean_harmonics} for the mean, {options.deviation_harmonics} for the standard deviation"
    job.choose("Harmonics", orders, "Low orders, as in the published method, unless specified by the analyst.")
    climate = "the record's mean" if options.trend == "mean" else "at the record's end"
    job.choose("Climate", climate, "A fitted trend is not projected.", "trend")
    reason = "The sampling interval of the record. Only pairs of records this far apart are used, so none spans a gap."
    job.choose("Time step", duration_text(result.history.step), reason)
    if result.process.offset:
        reason = (
            "Without an offset the fit overestimates the highest sea states; this is the smallest offset that avoids"
            " it."
        )
    else:
        reason = "None is needed, as the fit does not overestimate the tail."
    job.choose("Offset", job.text(result.process.offset, 2), reason, "offset")
    interval = f"block bootstrap by years, {options.resamples:,} resamples" if result.estimate.uncertainty else "none"
    job.choose("Interval", interval, "The block bootstrap needs at least three whole years.")


def _forms_table(job: Job, result: MenuFit, used: Form) -> Table:
    return Table(
        key="forms",
        caption="Return values by both forms; the one used is in bold.",
        columns=[Column(label="Form"), *job.period_columns()],
        rows=[[_FORM_NAMES[form], *model.level(job.settings.rates)] for form, model in result.models.items()],
        strong_rows=[list(result.models).index(used)],
    )


def _crossings_figure(job: Job, result: MenuFit, used: Form) -> Figure:
    caption = (
        "(a) The seasonal cycle of the logarithms. (b) Up-crossings counted in the record, and those that each form"
        " predicts for the same times."
    )
    panels = [
        _cycle_panel(job, result.process, result.monthly_quantiles),
        _upcrossings_panel(job, result.upcrossings, used),
    ]
    return Figure(key="crossings", caption=caption, panels=panels, height=60)


def _cycle_panel(job: Job, process: SeasonalLogNormal, observed: Array) -> Panel:
    months = np.linspace(0.5, 12.5, 49)
    (mean,), (deviation,) = process.mean_and_deviation((months - 0.5) / 12)
    low, middle, high = (np.exp(mean + sign * deviation) - process.offset for sign in (-1, 0, 1))
    places = np.repeat(np.arange(1, 13), 3)
    layers = [
        Layer(kind="band", x=months, y=low, y2=high, label="Fitted, ± one standard deviation"),
        Layer(kind="line", x=months, y=middle),
        Layer(kind="points", x=places, y=observed.ravel(), label="Observed 16, 50, 84%", tone="data"),
    ]
    axis = job.axis(limits=[0, 1.35 * np.nanmax(observed)])
    return Panel(title="Seasonal cycle", x=plots.MONTH_AXIS, y=axis, layers=layers)


def _upcrossings_panel(job: Job, upcrossings: Upcrossings, used: Form) -> Panel:
    levels, counted = upcrossings.levels, upcrossings.counted
    layers = [
        Layer(kind="line", x=levels, y=predicted, label=_FORM_NAMES[form], dashed=form != used)
        for form, predicted in upcrossings.predicted.items()
    ]
    layers.append(Layer(kind="points", x=levels[counted > 0], y=counted[counted > 0], label="Counted", tone="data"))
    axis = Axis(label="Number in the record", log=True, limits=[0.5, None])
    return Panel(title="Up-crossings", x=job.axis(), y=axis, layers=layers)


def _probability_panel(variates: Array, quantiles: Array) -> Panel:
    layers = [
        Layer(kind="line", x=variates, y=variates, label="Normal distribution"),
        Layer(kind="points", x=variates, y=quantiles, label="Record", tone="data"),
    ]
    axis = plots.probability_axis(lambda p: -scipy.special.ndtri(p), *plots.padded(variates))
    return Panel(title="Probability plot", x=axis, y=Axis(label="Standardised logarithm"), layers=layers)


def _check_tail(job: Job, tail: TailCheck) -> None:
    """The paper's own condition."""
    if severity := credibility.graded(abs(tail.error), serious=0.15, warning=0.08):
        text = (
            f"The log-normal distribution fits the tail poorly: it gives {job.text(tail.predicted)} where the record"
            f" has {job.text(tail.observed)}, exceeded {100 * tail.share_of_time:.2g}% of the time."
        )
        job.warn("poor-fit", severity, text, tail.error)
