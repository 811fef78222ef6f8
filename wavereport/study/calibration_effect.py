"""What a fitted calibration does to the return values, and whether an adopted hindcast was checked at all."""

from collections.abc import Iterator

from ..analysis.estimate import Estimate, bounded_interval
from ..core.units import period_text
from ..results.caveats import caveat
from ..results.exhibits import Cell, Column, Remark, Table, plain
from ..results.model import Analysis, Caveat, ReturnValue
from .inputs import Inputs
from .loading import without_calibration
from .runner import Runner


def with_effects(inputs: Inputs, runner: Runner, analyses: dict[str, Analysis]) -> dict[str, Analysis]:
    """The adopted analysis, or else each calibrated source's first, with its values had nothing been calibrated."""
    resting = {
        name: each
        for name, each in analyses.items()
        if each.status == "ok" and each.role != "supporting" and _rests_on_calibration(runner, name, each)
    }
    if not resting:
        return analyses
    first = {each.source: name for name, each in reversed(resting.items())}
    names = [name for name in runner.spec.design.adopted if name in resting] or list(first.values())
    plain_runner = Runner(runner.spec, without_calibration(inputs, runner.loaded), runner.settings, runner.progress)
    return analyses | {name: _with_effect(name, analyses[name], plain_runner.analysis(name), runner) for name in names}


def _rests_on_calibration(runner: Runner, name: str, analysis: Analysis) -> bool:
    """A source's other variables are left as they were, and so is what follows from them."""
    if analysis.source is None or not runner.loaded[analysis.source].doubt:
        return False
    if analysis.role == "indirect":
        return runner.variable_of(analysis.source) == "wind_speed" or "rests_on_calibration" in analysis.details
    return runner.job(name).doubt is not None


def _with_effect(name: str, analysis: Analysis, before: Analysis, runner: Runner) -> Analysis:
    job = runner.job(name)
    absent = [ReturnValue(period=each.period, value=None) for each in analysis.return_values]
    uncalibrated = before.return_values if before.status == "ok" else absent
    exact = _taken_as_exact(runner, name, analysis, runner.outcome(name).estimate)
    rows: list[list[Cell]] = [
        [period_text(new.period), new.span(), sure.span(), old.span(), _change(old.value, new.value, job.origin)]
        for new, sure, old in zip(analysis.return_values, exact, uncalibrated, strict=True)
    ]
    labels = ("Calibrated", "Calibration taken as exact", "Not calibrated")
    table = Table(
        key="calibration-effect",
        caption=f"Return values with and without the calibration, with their {job.settings.level_text} limits.",
        columns=[Column(label="Return period"), *map(job.column, labels), Column(label="Change", unit="%", digits=1)],
        rows=rows,
        note="The second set of limits leaves out the calibration's uncertainty, and is not for design."
        + ("" if before.status == "ok" else " Without the calibration, the analysis gives no credible values."),
    )
    details = {
        "uncalibrated": [each.model_dump() for each in uncalibrated],
        "calibration_taken_as_exact": [each.model_dump() for each in exact],
    }
    return analysis.model_copy(
        update={"exhibits": [table, *analysis.exhibits], "details": analysis.details | plain(details)}
    )


def _change(old: float | None, new: float | None, origin: float) -> float | None:
    return None if old is None or new is None or old == origin else (new - origin) / (old - origin) - 1


def _taken_as_exact(runner: Runner, name: str, analysis: Analysis, estimate: Estimate | None) -> list[ReturnValue]:
    """With no limits for waves from a calibrated wind, whose own limits hold its error already."""
    job, values = runner.job(name), []
    for each, rate in zip(analysis.return_values, runner.settings.rates, strict=True):
        intervals = [
            bounded_interval(job, level, each.value, *(float(end[0]) for end in estimate.limits(rate[None], level)))
            for level in runner.settings.levels
            if job.doubt and estimate and estimate.limits and each.value and each.intervals
        ]
        values.append(each.model_copy(update={"intervals": intervals}))
    return values


def effect_remark(runner: Runner, name: str, analysis: Analysis) -> list[Remark]:
    """For the page of design criteria."""
    if "uncalibrated" not in analysis.details:
        return []
    job = runner.job(name)
    values = [
        f"{job.text(each['value'])} ({period_text(each['period'])})"
        for each in analysis.details["uncalibrated"]
        if each["value"]
    ]
    without = f" Without the calibration, the analysis gives {', '.join(values)}." if values else ""
    return [
        Remark(
            text="The model was calibrated against measurements, and the limits include the uncertainty of the"
            f" calibration.{without}"
        )
    ]


def unvalidated_caveats(runner: Runner, name: str, analyses: dict[str, Analysis]) -> Iterator[Caveat]:
    """For the adopted analysis."""
    if (source := analyses[name].source) is None:
        return
    checked = {each.source for each in analyses.values() if each.status == "ok" and "against" in each.details}
    if source in checked or runner.loaded[source].calibrated:
        return
    if transferred := runner.loaded[source].transferred:
        offshore = analyses[name].model_copy(update={"source": transferred.options.of})
        yield from unvalidated_caveats(runner, name, analyses | {name: offshore})
    for part in getattr(runner.spec.sources[source], "join", None) or [source]:
        loaded = runner.loaded[part]
        if part not in checked and not loaded.calibrated and any(table.is_gridded for table in loaded.tables):
            given = loaded.source.calibration if hasattr(loaded.source, "calibration") else None
            text = (
                f"The adopted values are based on {loaded.name.phrase}, a model grid point that this study has not"
                " validated against measurements."
            )
            yield caveat("unvalidated-hindcast", "note" if given else "warning", text, source=part)
