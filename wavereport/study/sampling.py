"""What duration a source's Hs stands for, and what another duration or step would do to its largest storms."""

from collections.abc import Iterator

import numpy as np

from ..analysis.credibility import graded
from ..core.units import duration_text
from ..records.averaging import COARSE_STEP, USUAL_DURATION, averaging_effect, coarse_part, thinning_effect
from ..records.load import Loaded
from ..records.options import Timed
from ..records.series import Series, TimeHistory
from ..results.caveats import caveat
from ..results.exhibits import Cell, Column, Exhibit, Table
from ..results.model import Caveat, Sampling, SamplingEffect

_NDBC_RECORD = 1 / 3  # hours
_DURATIONS = (1.0, 3.0, 6.0, 12.0)
_LARGE_PART = 0.2  # of the record


def sampling(loaded: Loaded) -> Sampling | None:
    """None for a source that is not a series of Hs."""
    source, series = loaded.source, loaded.data
    if not isinstance(series, Series) or source.variable != "hs" or not (history := series.measured.history("hs")).step:
        return None
    if loaded.offshore and (inherited := sampling(loaded.offshore)):
        statement = f"{inherited.statement}, transferred from {loaded.names.source(source.transfer.of).phrase}"
        update = {"statement": statement, "largest_measured": float(history.values.max()), "effects": []}
        return inherited.model_copy(update=update)
    length, origin = _record_length(loaded, history.step)
    is_averaged = series.measured is not series and not np.allclose(series.history("hs").values, history.values)
    longer = sorted(hours for hours in {*_DURATIONS, source.average_over or 1.0} if hours >= 1.1 * history.step)
    return Sampling(
        duration_hours=source.average_over if is_averaged else length,
        record_hours=length,
        record_hours_from=origin,
        averaged=is_averaged,
        statement=_statement(source, length, origin, history.step, is_averaged),
        largest_measured=history.values.max(),
        effects=[
            SamplingEffect(
                hours=hours, averaging=averaging_effect(history, hours), thinning=thinning_effect(history, hours)
            )
            for hours in (longer if history.years >= 0.5 else [])
        ],
    )


def _record_length(loaded: Loaded, step: float) -> tuple[float, str]:
    """In hours, and whether it is from the `spec`, the `format` or `assumed`."""
    source = loaded.source
    if source.record_length:
        return source.record_length, "spec" if "record_length" in source.model_fields_set else "assumed"
    if loaded.tables and all(table.format.startswith("NDBC") for table in loaded.tables):
        return _NDBC_RECORD, "format"
    return min(step, USUAL_DURATION), "assumed"


def _statement(source: Timed, length: float, origin: str, step: float, is_averaged: bool) -> str:
    basis = {"spec": "", "format": " (as is usual for NDBC)", "assumed": " (assumed)"}[origin]
    records = f"of {duration_text(length)}{basis}, mostly every {duration_text(step)}"
    if origin == "assumed" and getattr(source, "join", None):
        records = f"of one of the joined sources, as described under each, mostly every {duration_text(step)}"
    if is_averaged and source.average_over:
        partly = ", where they are close enough to average" if source.average_over < 1.1 * step else ""
        return f"a {duration_text(source.average_over)} running mean of records {records}{partly}"
    unchanged = f", too sparse to average over {duration_text(source.average_over)}" if source.average_over else ""
    return f"a record {records}{unchanged}"


def sampling_table(found: Sampling | None) -> list[Exhibit]:
    if found is None or not found.effects:
        return []
    columns = [
        Column(label=""),
        *(Column(label=duration_text(each.hours), unit="%", digits=1) for each in found.effects),
    ]
    rows: list[list[Cell]] = [
        ["Averaged over", *(each.averaging for each in found.effects)],
        ["Thinned to one record in", *(each.thinning for each in found.effects)],
    ]
    note = (
        "Short samples scatter about the true sea state, which raises storm peaks; long averages and sparse sampling"
        " lower them."
    )
    caption = "The change in the mean peak of the ten largest storms, had the records been averaged or thinned."
    return [Table(key="sampling", caption=caption, columns=columns, rows=rows, note=note)]


def sampling_caveats(source: Timed, measured: TimeHistory) -> Iterator[Caveat]:
    usual = duration_text(USUAL_DURATION)
    if (part := coarse_part(measured)) and part.share >= _LARGE_PART:
        subject = "The record" if part.share > 0.98 else f"{part.share:.0%} of the record"
        text = (
            f"{subject} has one value every {duration_text(part.step)}. Its storm peaks are likely to be about"
            f" {part.loss:.0%} below those of records every {usual}."
        )
        yield _coarse(text, part.share * part.loss)
    if source.average_over and source.average_over >= max(COARSE_STEP, 1.1 * measured.step):
        loss = 1 - (1 + averaging_effect(measured, source.average_over)) / (
            1 + averaging_effect(measured, USUAL_DURATION)
        )
        text = (
            f"The means over {duration_text(source.average_over)} put the largest storms {loss:.0%} below those of sea"
            f" states of {usual}."
        )
        yield _coarse(text, loss)


def _coarse(text: str, loss: float) -> Caveat:
    return caveat("coarse-sampling", graded(loss, serious=0.05, warning=0.01) or "note", text, loss)
