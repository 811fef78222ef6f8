"""The tables, details and caveats of joint extremes."""

from dataclasses import replace

import numpy as np

from ...analysis.credibility import check_wind_height
from ...analysis.job import Job
from ...analysis.sea_states import describe_basis
from ...analysis.thresholds import choose_separation
from ...core.units import counted, duration_text, period_text
from ...records.sea_level import times_of
from ...records.series import time_text
from ...results.exhibits import Cell, Column, Span, Table
from ...results.model import Analysis, Interval, ReturnValue
from ...stats.intervals import equal_tails
from ...stats.trends import kendall_tau
from .associated import RANGE, Associated
from .computation import Companion, JointFit
from .figures import column_of, label_of, pair_figure
from .options import Joint
from .storms import Dependence, highest_near

_LARGEST, _WANTED = 10, 40
_CURVE_ROWS = 7


def present(found: JointFit, options: Joint, job: Job) -> Analysis:
    leading = found.leading
    choose_separation(job, options.separation)
    rate = leading.record.margin.start_rate
    job.choose("Threshold", job.text(leading.record.threshold, 2), f"The level exceeded by {rate:.0f} storms a year.")
    job.choose("Window", f"± {duration_text(options.window)}", "Long enough to include one high water.", "window")
    describe_basis(job, f"{job.quantity.label} from", leading.basis, "design.adopt")
    job.details.update(
        {key: {} for key in ("sources", "datums", "associated", "at_peak", "highest", "dependence", "curves")}
    )
    job.details["window"] = options.window
    for reason in found.left_out:
        job.warn("few-common-storms", "warning", reason)
    job.show(_associated_table(job, options, found), _dependence_table(job, found), _storms_table(job, options, found))
    for variable, each in found.companions.items():
        other = each.pair.other
        describe_basis(job, f"{other.context.quantity.label} from", other.basis, "design.adopt")
        job.details["sources"][variable] = other.context.source
        job.details["associated"][variable] = _facts(job, each, each.main)
        job.details["at_peak"]["surge" if other.tidal else variable] = _facts(job, each, each.at_peak)
        job.details["highest"][variable] = _facts(job, each, each.highest)
        if other.context.quantity.has_datum:
            job.details["datums"][variable] = other.context.datum
        if other.context.quantity.subject == "wind" and other.context.source:
            check_wind_height(job, other.context.source)
        _check_sample(job, each.pair)
        _check_largest(job, each.pair)
        _describe_recorded(job, each.pair)
        job.show(pair_figure(job, options, each))
        _describe_curves(job, each)
        if each.crest_levels is not None:
            job.details["crest_levels"] = [
                {"period": period, "above_mean": level}
                for period, level in zip(job.settings.periods, each.crest_levels, strict=False)
            ]
    size = max(len(each.pair.peaks) for each in found.companions.values())
    return job.result(f"Values associated with extreme {job.quantity.title}", sample_size=size, sample_unit="storms")


def _values(job: Job, companion: Companion, found: Associated) -> list[ReturnValue]:
    limits = [equal_tails(found.resampled, level) for level in job.settings.levels]
    values, withheld = [], companion.withheld
    for at, period in enumerate(job.settings.periods):
        median = found.medians[at]
        intervals = [
            Interval(level=level, lower=min(lower[at], median), upper=max(upper[at], median))
            for level, (lower, upper) in zip(job.settings.levels, limits, strict=True)
        ]
        values.append(withheld.get(period) or ReturnValue(period=period, value=median, intervals=intervals))
    return values


def _facts(job: Job, companion: Companion, found: Associated) -> list[dict[str, object]]:
    return [
        each.model_dump()
        | ({"range": None, "own": None} if each.value is None else {"range": found.ranges[:, at], "own": found.own[at]})
        for at, each in enumerate(_values(job, companion, found))
    ]


def _companion_rows(job: Job, options: Joint, found: Companion) -> list[tuple[Column, list[Cell]]]:
    other, withheld = found.pair.other, found.withheld
    near = f"highest within {duration_text(options.window)}".replace(" h", "\N{NO-BREAK SPACE}h")
    names = (near, "surge at the peak" if other.tidal else "at the peak")
    name, second_name = names if found.main is found.highest else names[::-1]
    second = found.at_peak if found.main is found.highest else found.highest
    minor: dict[str, list[Cell]] = {
        f"range of {RANGE[1] - RANGE[0]:.0%} of such storms": [
            None if period in withheld else Span(lower=lower, upper=upper)
            for period, lower, upper in zip(job.settings.periods, *found.main.ranges, strict=False)
        ],
        second_name: [each.span() for each in _values(job, found, second)],
        "marginal return value": [each.value for each in other.return_values()],
    }
    return [
        (column_of(other, f"{label_of(other)}, {name}"), [each.span() for each in _values(job, found, found.main)]),
        *((column_of(other, label).model_copy(update={"minor": True}), cells) for label, cells in minor.items()),
    ]


def _associated_table(job: Job, options: Joint, found: JointFit) -> Table:
    rows: list[tuple[Column, list[Cell]]] = [
        (column_of(found.leading), [each.value for each in found.leading.return_values()])
    ]
    rows += [row for each in found.companions.values() for row in _companion_rows(job, options, each)]
    note = (
        f"Medians, with their {job.interval_noun(None)} from a bootstrap of the storms and marginal distributions."
        " Half of such storms bring a higher value. No value is taken above the variable's marginal return value."
    )
    if any(each.pair.other.tidal for each in found.companions.values()):
        note += " Levels are at the record's mean sea level, with no allowance for its rise."
    reasons = (value.note or "" for each in found.companions.values() for value in each.withheld.values())
    note = " ".join([note, *dict.fromkeys(reasons)])
    return Table(
        key="associated",
        caption=f"Values associated with the {job.quantity.title} of each return period.",
        columns=[Column(label="Return period"), *(head for head, _ in rows)],
        rows=list(zip(map(period_text, job.settings.periods), *(cells for _, cells in rows), strict=True)),
        strong_rows=[at for at, (head, _) in enumerate(rows) if not head.minor],
        note=note,
        transposed=True,
    )


def _dependence_table(job: Job, found: JointFit) -> Table:
    rows = []
    for variable, each in found.companions.items():
        pair, model = each.pair, each.pair.model
        facts = {
            "storms": len(pair.peaks),
            "kendall_tau": kendall_tau(pair.peaks, pair.at_peaks),
            "chi": float((pair.at_peaks > pair.other.dependent.threshold).mean()),
            "a": model.a,
            "b": model.b,
            "residual_mean": model.residuals.mean(),
            "residual_sd": model.residuals.std(),
        }
        job.details["dependence"][variable] = facts
        rows.append(["Surge" if pair.other.tidal else pair.other.context.quantity.label, *facts.values()])
    heads = [("Storms", "", 0), ("Kendall's τ", "", 2), ("χ", "%", 0), ("a", "", 2), ("b", "", 2)]
    heads += [("Mean of Z", "", 2), ("Standard deviation of Z", "", 2)]
    return Table(
        key="dependence",
        caption=f"The dependence of each variable on {job.quantity.title}, at the storms' peaks.",
        columns=[
            Column(label="Variable"),
            *(Column(label=label, unit=unit, digits=digits) for label, unit, digits in heads),
        ],
        rows=rows,
        note="τ is the rank correlation with the peak. χ is the share of the storms in which the variable exceeds its"
        " own storm threshold, which it does for a few per cent of all time. With a = 1 the extremes occur"
        " together; with a = b = 0 the variable is independent of the size of the storm.",
    )


def _storms_table(job: Job, options: Joint, found: JointFit) -> Table:
    record = found.leading.record
    peaks = record.peaks[np.argsort(-record.history.values[record.peaks], kind="stable")[:_LARGEST]]
    hours = record.history.hours[peaks]
    columns = [Column(label="Peak (UTC)"), column_of(found.leading)]
    cells = [list(map(time_text, times_of(hours))), record.history.values[peaks]]
    for each in found.companions.values():
        other = each.pair.other
        name = other.context.quantity.label
        columns += [
            column_of(other, "Surge" if other.tidal else name),
            column_of(other, f"Highest {label_of(other, lower=True)}"),
        ]
        cells += [other.dependent.at(hours, closely=True), highest_near(other.record, hours, options.window)]
    return Table(
        key="joint-storms",
        caption=f"The largest storms, with the other variables at the peak, and their highest within"
        f" {duration_text(options.window)} of it.",
        columns=columns,
        rows=list(zip(*cells, strict=True)),
    )


def _describe_recorded(job: Job, pair: Dependence) -> None:
    """A check that needs no model."""
    record, known = pair.leading.record, pair.other.context.quantity
    level = float(record.margin.value(record.margin.score_at(1.0)))
    high = record.history.part(record.history.values > level)
    values = pair.other.dependent.at(high.hours, closely=True)
    if np.isfinite(values).any():
        job.details.setdefault("recorded", {})[pair.other.context.variable] = {
            "above": level,
            "mean": np.nanmean(values),
        }
        mean = job.settings.display.text(float(np.nanmean(values)), known.unit, known.digits(1))
        job.remark(
            f"While the recorded {job.quantity.title} was above {job.text(level)}, which one storm a year exceeds, the"
            f" mean {'surge' if pair.other.tidal else known.title} was {mean}."
        )


def _check_sample(job: Job, pair: Dependence) -> None:
    record, title = pair.leading.record, pair.other.context.quantity.title
    largest = np.sort(record.history.values[record.peaks])[-_LARGEST:]
    lacking = int((~np.isin(largest, pair.peaks)).sum())
    if len(pair.peaks) < _WANTED or lacking > _LARGEST / 2:
        text = (
            f"The {title} was recorded in {counted(len(pair.peaks), 'storm')}, of up to {job.text(pair.peaks.max())},"
            f" and in {_LARGEST - lacking} of the {_LARGEST} largest. Its values in larger storms are extrapolated."
        )
        job.warn("few-common-storms", "serious" if lacking == _LARGEST else "warning", text, len(pair.peaks))


def _check_largest(job: Job, pair: Dependence) -> None:
    if not pair.understates_largest:
        return
    known, scores = pair.other.context.quantity, pair.leading.record.margin.score(pair.peaks[pair.checked])
    modelled = np.median(
        pair.other.dependent.margin.value(replace(pair.model, anchor=None).given(scores[:, None])), axis=1
    )
    recorded, expected = (
        job.settings.display.text(float(each.mean()), known.unit, known.digits(1))
        for each in (pair.at_peaks[pair.checked], modelled)
    )
    text = (
        f"In the {len(scores)} largest storms the mean {'surge' if pair.other.tidal else known.title} was {recorded},"
        f" where the fit to all storms gives {expected}. The model is therefore raised to match those storms, and"
        " beyond them the two variables are assumed to become extreme together. This adjustment is based on few"
        " storms."
    )
    job.warn("stronger-dependence", "serious", text, float(pair.at_peaks[pair.checked].mean()))


def _describe_curves(job: Job, found: Companion) -> None:
    leading, other = found.pair.leading, found.pair.other
    title = other.context.quantity.title
    if not found.curves:
        text = f"Too few storms of {title} fall in the record of {job.quantity.title} to draw joint exceedance curves."
        job.warn("few-common-storms", "warning", text)
        return
    withheld = found.withheld
    *listed, reference = (
        {"period": period, "leading": fitted.leading, "other": fitted.other, "independent": vars(independent)}
        for period, (fitted, independent) in zip(
            [*job.settings.periods, job.settings.reference], found.curves, strict=True
        )
    )
    job.details["curves"][other.context.variable] = [each for each in listed if each["period"] not in withheld]
    job.details.setdefault("reference_curves", {})[other.context.variable] = reference
    columns, cells = [], []
    for period, (curve, _) in zip(job.settings.periods, found.curves, strict=False):
        first, second = np.full((2, _CURVE_ROWS), np.nan) if period in withheld else curve.spaced(_CURVE_ROWS)
        columns += [
            column_of(leading, f"{period_text(period)} {leading.context.quantity.label}"),
            column_of(other, other.context.quantity.label),
        ]
        cells += [first, second]
    caption = other.context.quantity.captioned(
        f"Pairs of {job.quantity.title} and {title} that are exceeded together once in the return period.",
        other.context.datum,
    )
    job.show(
        Table(
            key=f"curves-{other.context.variable}",
            caption=job.on_datum(caption),
            columns=[Column(label="Pair", digits=0), *columns],
            rows=list(zip(range(1, _CURVE_ROWS + 1), *cells, strict=True)),
            note="The return period of a curve is not that of a load. A load that grows with both variables is also"
            " exceeded by pairs that lie beyond other points of the curve, so the worst load along the curve is"
            " exceeded more often.",
        )
    )
