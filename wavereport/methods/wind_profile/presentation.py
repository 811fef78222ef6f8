"""The table of winds by height and averaging time, the measured shear, and where the relations leave their range."""

import numpy as np

from ...analysis.credibility import check_wind_height
from ...analysis.job import Job
from ...analysis.sea_states import describe_basis
from ...core.errors import listing
from ...core.units import period_text
from ...core.wind_reference import averaging_text
from ...physics.wind import FROYA_HEIGHT, FROYA_SPEED
from ...results.exhibits import Axis, Column, Figure, Layer, Panel, Table
from ...results.model import Analysis
from ...results.spreads import range_noun
from .computation import Law, WindTable
from .options import TITLE, WindProfile
from .shear import Shear

_DISAGREEMENT = 0.03
_UNVERIFIED = " That bound was not checked against the original paper."
_GUST_HOURS = 3 / 3600
_RETURN_GUST_RATIO = 1.04  # the 3 s gust exceeded once in T years over that of the T-year hour, in simulated storms
_GUSTS = (
    "For averaging times under an hour, the value is the expected maximum within the hour of the return wind, as in"
    " design codes. It is not the gust that is itself exceeded once in the return period, which can occur in another"
    " hour or storm."
)


def present(table: WindTable, options: WindProfile, job: Job) -> Analysis:
    law = table.law
    check_wind_height(job, table.basis.analysis.source)
    describe_basis(job, "Wind", table.basis, "wind_from")
    reason = "The source has several heights." if law.shear else "The usual profile for offshore winds."
    job.choose("Profile", _law_text(law), reason, "exponent" if options.exponent else "profile")
    job.details["profile"] = {"law": law.name, "exponent": law.exponent}
    job.details["winds"] = [
        {"height": at.height, "averaging_hours": at.hours, "return_values": [each.model_dump() for each in values]}
        for at, values in table.values.items()
    ]
    job.details["gust_basis"] = "expected maximum in the return hour"
    job.show(_table(job, table))
    _show_return_gusts(job, table)
    _check_range(job, table)
    if law.shear:
        _show_shear(job, law.shear)
        _check_shear(job, law, law.shear, sorted({at.height for at in table.values if at.height}))
    # Each row has its own height, so the captions do not take the source's.
    return job.result(TITLE, exhibits=job.exhibits, source=table.basis.analysis.source)


def _law_text(law: Law) -> str:
    if law.exponent is not None:
        return f"a power law with the exponent {law.exponent:.3g}"
    return "the source’s own shear in storms" if law.name == "measured" else "the Frøya profile"


def _averaging_label(hours: float) -> str:
    return f"{averaging_text(hours)} in that hour" if hours < 1 else averaging_text(hours)


def _show_return_gusts(job: Job, table: WindTable) -> None:
    """Only at 3 s: the gust factor's own error is as large as the difference at longer times."""
    gusts = {
        at.height: [each.value and _RETURN_GUST_RATIO * each.value for each in values]
        for at, values in table.values.items()
        if at.hours and np.isclose(at.hours, _GUST_HOURS)
    }
    if not gusts:
        return
    job.details["return_gusts"] = [
        {"height": height, "periods": job.settings.periods, "values": speeds} for height, speeds in gusts.items()
    ]
    note = (
        f"An estimate: the gust expected in the return hour, raised by {_RETURN_GUST_RATIO - 1:.0%}, as found in"
        " simulated storms with Frøya turbulence. It is not fitted to this site’s gusts."
    )
    job.show(
        Table(
            key="return-gusts",
            caption="The 3 s gust that is exceeded once in the return period, in any hour.",
            columns=[Column(label="Height"), *job.period_columns(1)],
            rows=[[f"{height:g} m", *speeds] for height, speeds in gusts.items()],
            note=note,
        )
    )


def _table(job: Job, table: WindTable) -> Table:
    analysis, reference, hub = table.basis.analysis, table.reference, job.settings.hub_height
    rows = [
        [f"{at.height:g} m{', hub' if at.height == hub else ''}", _averaging_label(at.hours or 1.0)]
        + [each.span() for each in values]
        for at, values in table.values.items()
    ]
    taken = "" if reference.height and reference.hours else f", taken as a 1 h mean at {table.law.base:g} m"
    notes = [f"From {table.basis.origin} ({reference.text}{taken})."]
    if any(each.intervals for each in analysis.return_values):
        limits = f"{job.settings.level_text} {range_noun(analysis)}"
        notes.append(f"The limits are its {limits}, without the error of the profile or the gust factor.")
    if any(at.hours != 1 for at in table.values):
        notes.append(_GUSTS)
    notes += [each.note for each in analysis.return_values if each.value is None and each.note]
    return Table(
        key="wind-by-height",
        caption=(
            f"Return values of the 1 h mean wind speed, by {_law_text(table.law)}, and the largest shorter means"
            " expected in that hour, by the Frøya gust factor."
        ),
        columns=[Column(label="Height"), Column(label="Averaging"), *job.period_columns(1)],
        rows=rows,
        note=" ".join(dict.fromkeys(notes)),
        strong_rows=[row for row, at in enumerate(table.values) if at.height == hub],
        stacked=len(job.settings.periods) > 4,
    )


def _check_range(job: Job, table: WindTable) -> None:
    law, heights = table.law, sorted({at.height for at in table.values if at.height})
    measured = law.shear.heights[-1] if law.shear and law.name == "measured" else None
    if above := [f"{each:g} m" for each in heights if each > FROYA_HEIGHT]:
        parts = "profile and gust factor are" if law.name == "froya" else "gust factor is"
        text = f"The Frøya {parts} extrapolated to {listing(above)}, from measurements up to {FROYA_HEIGHT:g} m."
        text += _UNVERIFIED
        job.warn("wind-profile-range", "warning" if law.name == "froya" else "note", text, heights[-1])
    if measured and heights[-1] > measured:
        text = f"The source's shear is extrapolated from {measured:g} m to {heights[-1]:g} m."
        job.warn("wind-profile-range", "warning", text, heights[-1])
    judged = table.basis.analysis.reference
    if judged and judged.value and (speed := law.at_ten_metres(judged.value)) > FROYA_SPEED:
        text = (
            f"The {period_text(judged.period)} 1 h mean at 10 m is {job.text(speed)}. The Frøya relations were fitted"
            f" up to about {job.text(FROYA_SPEED, 0)}, and not in tropical cyclones.{_UNVERIFIED}"
        )
        job.warn("wind-profile-range", "note", text, speed)


def _check_shear(job: Job, law: Law, shear: Shear, heights: list[float]) -> None:
    """Against the law that is used, or against Frøya's where the measured shear is."""
    other = Law("froya", law.base, None) if law.name == "measured" else law
    within = [each for each in heights if shear.heights[0] <= each <= shear.heights[-1]]
    errors = {each: other.ratio(shear.storm_speed, each) / shear.storm_ratio(each) - 1 for each in within}
    too_low = {height: error for height, error in errors.items() if other is law and error < -_DISAGREEMENT}
    height, error = max((too_low or errors).items(), key=lambda pair: abs(pair[1]), default=(0.0, 0.0))
    if abs(error) > _DISAGREEMENT:
        text = (
            f"In storms at {height:g} m, {_law_text(other)} gives a speed {abs(error):.0%}"
            f" {'higher' if error > 0 else 'lower'} than recorded. The table follows"
            f" {'that profile' if other is law else 'the source'}."
        )
        job.warn("wind-shear", "serious" if too_low else "warning", text, error)


def _show_shear(job: Job, shear: Shear) -> None:
    heights, froya = shear.heights, [shear.froya(each) for each in shear.heights]
    ratios = {"All winds": shear.all_winds, "Storms": shear.in_storms, "Frøya, in storms": np.array(froya)}
    job.details["shear"] = {
        "base": shear.base,
        "heights": heights,
        "storms": shear.storms,
        "all_winds": {"ratios": shear.all_winds, "exponent": shear.exponent(shear.all_winds)},
        "in_storms": {"ratios": shear.in_storms, "exponent": shear.exponent(shear.in_storms)},
    }
    columns = [Column(label=""), *(Column(label=f"{each:g} m", digits=3) for each in heights)]
    layers = []
    for at, (label, values) in enumerate(ratios.items()):
        is_law = label.startswith("Frøya")
        layers.append(Layer(kind="line", x=values, y=heights, label=label, tone=f"series:{at}", dashed=is_law))
        layers += [] if is_law else [Layer(kind="points", x=values, y=heights, tone=f"series:{at}")]
    ratio = f"Ratio to the wind speed at {shear.base:g} m"
    panel = Panel(x=Axis(label=ratio), y=Axis(label="Height", unit="m", limits=[0, None]), layers=layers)
    job.show(
        Table(
            key="shear",
            caption=f"{ratio}, and the exponent of the power law that fits it.",
            columns=[*columns, Column(label="Exponent", digits=3)],
            rows=[[label, *values, shear.exponent(values)] for label, values in ratios.items()],
            note=f"All winds: the ratio of the means. Storms: that of the {shear.storms} largest peaks at each height.",
        ),
        Figure(key="shear", caption="Wind profile in the source data.", panels=[panel], columns=1, height=55),
    )
