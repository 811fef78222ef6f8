"""The tables of sea states and misalignment by wind, and what was chosen for them."""

from dataclasses import asdict

import numpy as np

from ...analysis.job import Job
from ...analysis.sea_states import describe_basis
from ...core.units import duration_text
from ...core.variables import VARIABLES
from ...physics.periods import design_wave_periods
from ...records.associated import Periods
from ...results.exhibits import Cell, Column, Span, Table
from ...results.model import Analysis
from . import caveats
from .computation import ALIGNED, OPPOSED, SeaStatesByWind
from .figures import fit_figure, misalignment_figure
from .options import TITLE, WindSeaStates
from .scatter import scatter_tables


def present(found: SeaStatesByWind, options: WindSeaStates, job: Job) -> Analysis:
    record = found.record
    _describe(job, found, options)
    caveats.check(job, found)
    job.show(_normal_table(job, found), _severe_table(job, found, options), fit_figure(job, found))
    if found.misalignment:
        job.show(_misalignment_table(job, found), misalignment_figure(job, found))
    else:
        job.remark(
            "No record from cut-in to cut-out has the direction of both wind and waves, so no misalignment is given."
        )
    tables = scatter_tables(record, found.bins, options.sectors, record.hub.reference.text)
    job.remark(
        "The scatter tables are not printed. They are supplied in the workbook tables.xlsx. Write it with `--format"
        " xlsx`, or one file each with `--format csv`. "
        + " ".join(f"({number}) {table.caption}" for number, table in enumerate(tables, 1))
    )
    job.details.update(
        hub_height=record.hub.reference.height,
        hours=record.waves.weights.sum(),
        cap=found.severe.cap.hs.value,
        bins=[_bin_details(found, at) for at in range(len(found.normal))],
    )
    size = len(record.wind)
    return job.result(TITLE, sample_size=size, sample_unit="sea states with concurrent wind", data_tables=tables)


def _bin_details(found: SeaStatesByWind, at: int) -> dict[str, object]:
    severe = found.severe
    return {
        "wind": [found.bins.lower[at], found.bins.upper[at]],
        "normal": asdict(found.normal[at]),
        "severe": {name: getattr(severe, name)[at] for name in ("hs", "lower", "upper", "fitted")},
        "misalignment": asdict(found.misalignment[at]) if found.misalignment else None,
    }


def _describe(job: Job, found: SeaStatesByWind, options: WindSeaStates) -> None:
    record, cap, display = found.record, found.severe.cap, job.settings.display
    timing = "" if record.wind_source == job.source else ", interpolated to the times of the waves"
    job.choose(
        "Hub wind",
        record.hub.reference.text,
        f"From {job.names.source(record.wind_source).phrase}, {record.hub.how}{timing}.",
    )
    reason = f"The part of the {job.history().years:.1f} years of waves that has concurrent wind."
    job.choose("Concurrent period", f"{record.waves.years:.1f} years", reason)
    for name, key in (("Cut-in", "cut_in"), ("Cut-out", "cut_out"), ("Bin width", "bin_width")):
        job.choose(name, display.text(getattr(options, key), "m/s"), "A commonly used value.", key)
    reason = "The standard duration, whatever the sampling interval. It sets the number of sea states in 50 years."
    job.choose("Duration of a sea state", duration_text(options.sea_state), reason, "sea_state")
    job.choose("Sectors", str(options.sectors), "A commonly used value.", "sectors")
    if cap.basis:
        job.choose(
            "Cap", job.text(cap.hs.value), "The unconditional 50-year Hs, for the sea-state duration of its own record."
        )
        describe_basis(job, "Cap from", cap.basis)
    else:
        job.choose("Cap", "none", cap.absence)


def _table(job: Job, found: SeaStatesByWind, key: str, caption: str, cells: list[tuple[Column, list[Cell]]]) -> Table:
    """With a row for each operating bin."""
    display = job.settings.display
    names = [
        f"{display.number(lower, 'm/s')} to {display.number(upper, 'm/s')}"
        for lower, upper in zip(found.bins.lower, found.bins.upper, strict=True)
    ]
    return Table(
        key=key,
        caption=f"{caption} by hub wind ({found.record.hub.reference.text}).",
        columns=[Column(label="Hub wind", unit="m/s"), *(column for column, _ in cells)],
        rows=list(zip(names, *(values for _, values in cells), strict=True)),
    )


def _noted(table: Table, note: str) -> Table:
    return table.model_copy(update={"note": note})


def _normal_table(job: Job, found: SeaStatesByWind) -> Table:
    states, weights = found.normal, found.record.waves.weights
    cells: list[tuple[Column, list[Cell]]] = [
        (Column(label="Share of time", unit="%"), [each.hours / weights.sum() for each in states]),
        (Column(label="Observed", unit="h", digits=0), [each.hours for each in states]),
        (job.column("Mean Hs"), [each.hs for each in states]),
        (job.column("Standard deviation"), [each.deviation for each in states]),
    ]
    for at, name in enumerate(found.record.periods):
        means: list[Cell] = [
            each.periods[name] if at else Span(value=each.periods[name], lower=low, upper=high)
            for each in states
            for low, high in [each.period_range]
        ]
        cells.append((Column(label=f"Mean {VARIABLES[name].label}", unit="s", digits=1), means))
    below = np.average(found.bins.index < found.bins.operating.start, weights=weights)
    above = np.average(found.bins.index >= found.bins.operating.stop, weights=weights)
    note = f"The wind is below cut-in for {below:.2%} of the time, and at or above cut-out for {above:.2%}."
    if found.record.periods:
        note += " The range of periods covers 90% of the bin’s time."
    return _noted(_table(job, found, "normal-sea-states", "Normal sea states", cells), note)


def _severe_table(job: Job, found: SeaStatesByWind, options: WindSeaStates) -> Table:
    severe, periods = found.severe, Periods.of(job.data)
    marks = np.select([severe.is_raised, severe.hs < severe.fitted], ["†", "*"], "").tolist()
    heights: list[Cell] = [
        Span(value=value, lower=lower, upper=upper, mark=mark)
        for value, lower, upper, mark in zip(severe.hs, severe.lower, severe.upper, marks, strict=True)
    ]
    shortest, longest = design_wave_periods(severe.hs)
    cells: list[tuple[Column, list[Cell]]] = [
        (job.column("Severe Hs", 1), heights),
        (job.column("Largest observed", 1), [each.largest for each in found.normal]),
        (job.column("Contour", 1), severe.fitted.tolist()),
        (Column(label="Tp", unit="s", digits=1), periods.tp(severe.hs)[0].tolist()),
        (Column(label="Wave period from", unit="s", digits=1), shortest.tolist()),
        (Column(label="Wave period to", unit="s", digits=1), longest.tolist()),
    ]
    notes = [
        f"The contour is the 50-year contour for {duration_text(options.sea_state)} sea states, at the bin’s centre."
    ]
    if "*" in marks:
        notes.append(f"* Capped at the unconditional 50-year Hs, {job.text(severe.cap.hs.value)}.")
    if "†" in marks:
        notes.append("† Raised to the largest observed.")
    if np.isfinite(severe.lower).all():
        notes.append(
            f"The limits are a {job.interval_noun(None)}, from a block bootstrap by years, under the same bounds (with"
            " the cap’s own limits). They exclude the error of the assumed tail."
        )
    notes.append(
        "The wave periods, 11.1 to 14.3 √(Hs/g), are the range in which to seek the worst load from a single design"
        " wave; they are not a range of Tp."
    )
    own = "Tp is the median for that Hs in any wind, from the record’s highest seas; swell can be longer."
    notes.append(own if periods.tp_law else str(periods.assumption))
    return _noted(_table(job, found, "severe-sea-states", "Severe sea states", cells), " ".join(notes))


def _misalignment_table(job: Job, found: SeaStatesByWind) -> Table:
    record, each_bin = found.record, found.misalignment
    cells: list[tuple[Column, list[Cell]]] = [
        (Column(label="Circular mean", unit="°", digits=0), [each.mean for each in each_bin]),
        (Column(label="Median magnitude", unit="°", digits=0), [each.median_size for each in each_bin]),
        (Column(label=f"Within ±{ALIGNED:g}°", unit="%", digits=1), [each.aligned for each in each_bin]),
        (Column(label=f"Beyond ±{OPPOSED:g}°", unit="%", digits=1), [each.opposed for each in each_bin]),
    ]
    calm, missing = record.is_calm, np.isnan(record.misalignment) & ~record.is_calm
    calms, lacking = (
        f"{rows.sum():,} ({np.average(rows, weights=record.waves.weights):.1%} of the time)" for rows in (calm, missing)
    )
    note = (
        "Misalignment is the wave direction minus the wind direction (both ‘coming from’), from −180° to 180°:"
        " positive where the waves come from clockwise of the wind. The wind direction is as recorded, with no veer"
        f" to hub height. Records left out, in all winds: calms, {calms}; lacking a direction, {lacking}."
    )
    return _noted(_table(job, found, "misalignment", "Misalignment of waves and wind", cells), note)
