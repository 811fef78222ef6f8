"""The table and the caveats of the velocities at the bed."""

from dataclasses import asdict

import scipy

from ...analysis.job import Job
from ...analysis.sea_states import describe_basis
from ...core.units import counted, period_text
from ...results.exhibits import Column, Table
from ...results.model import Analysis
from .computation import CHECK_PERIOD, BedVelocities, RecordCheck
from .options import OrbitalVelocity

_CNOIDAL, _STRONGLY_CNOIDAL = 26.0, 100.0  # Ursell numbers
_NEGLIGIBLE = 0.05  # m/s


def present(found: BedVelocities, options: OrbitalVelocity, job: Job) -> Analysis:
    describe_basis(job, "Hs", found.basis)
    gamma = f"JONSWAP, γ = {options.gamma:g}" if options.gamma else "JONSWAP, γ from 1 to 5"
    job.choose("Spectrum", gamma, "Chosen from the steepness of each sea state.", "gamma")
    job.details["velocities"] = [
        asdict(case) | {"significant": case.significant.span().model_dump(include={"value", "lower", "upper"})}
        for case in found.cases
    ]
    job.show(_table(job, found))
    if assumption := found.site.periods.assumption:
        job.warn("bed-velocity", "warning", f"{assumption} The velocity at the bed depends strongly on the period.")
    if found.reference and (ursell := found.reference.ursell) > _CNOIDAL:
        text = (
            f"The {period_text(found.reference.period)} Hmax has an Ursell number of {ursell:.0f}, beyond linear"
            " theory. The velocity under its crest can be higher than that given, and under its trough lower."
        )
        job.warn("bed-velocity", "serious" if ursell > _STRONGLY_CNOIDAL else "warning", text, ursell)
    if found.record:
        _check_record(job, found.record)
    return job.result("Orbital velocity at the bed", role="supporting")


def _check_record(job: Job, record: RecordCheck) -> None:
    job.details["record"] = asdict(record)
    if record.largest < _NEGLIGIBLE:
        return
    text = (
        "The record's own sea states, each with its own Tp, give a significant velocity of up to"
        f" {job.settings.display.text(record.largest, 'm/s', 2)}. That of the {period_text(CHECK_PERIOD)} sea state"
        f" was exceeded in {counted(record.storms_above, 'storm')}, where {record.expected:.1f} would be expected."
    )
    job.remark(text)
    is_too_often = record.storms_above > 0 and scipy.special.pdtrc(record.storms_above - 1, record.expected) < 0.02
    if is_too_often:
        job.warn("bed-velocity", "serious", f"{text} Longer, lower seas govern at this depth.", record.storms_above)


def _table(job: Job, found: BedVelocities) -> Table:
    heads = [("Hs", "m", 1), ("Tp", "s", 1), ("Us", "m/s", 2), ("Tu", "s", 1), ("Us at long Tp", "m/s", 2)]
    heads += [("Hmax", "m", 1), ("THmax", "s", 1), ("Umax", "m/s", 2)]
    depth = job.settings.display.text(job.settings.depth or 0.0)
    return Table(
        key="orbital",
        caption=f"Orbital velocity at the bed in {depth} of water, under each design sea state and wave.",
        columns=[Column(label="Return period"), *(Column(label=a, unit=b, digits=c) for a, b, c in heads)],
        rows=[
            [period_text(each.period), each.hs, each.tp, each.significant.span(), each.velocity_period,
             each.at_long_tp, each.hmax, each.tmax, each.greatest]
            for each in found.cases
        ],
        note=f"Us is the significant amplitude, with the {job.settings.level_text} limits of Hs, and Tu its"
        " zero-crossing period. The long Tp is the upper end of the range of periods at that Hs. Umax is the amplitude"
        " under Hmax. No current is included.",
        stacked=True,
    )  # fmt: skip
