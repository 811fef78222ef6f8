"""The tables and figures that show what a source holds."""

import numpy as np

from ..analysis.cyclones import matching_rule
from ..core.datums import datum_text
from ..core.units import HOURS_PER_YEAR, MONTHS
from ..core.variables import VARIABLES
from ..readers.texts import row_runs
from ..records import quality
from ..records.blocks import blocks
from ..records.lists import Histogram
from ..records.load import Loaded
from ..records.series import Series, TimeHistory, time_text
from ..records.tracks import DEFAULT_WITHIN, Tracks
from ..results.exhibits import Axis, Cell, Column, Exhibit, Figure, Layer, Panel, Table
from ..stats.laws import Array

_BESIDE_STORMS = ("hs", "tp", "tz", "direction", "wind_speed")


def histogram_figure(histogram: Histogram, variable: str) -> Figure:
    known = VARIABLES[variable]
    layer = Layer(
        kind="bars", x=histogram.middles, y=histogram.counts, z=histogram.upper - histogram.lower, tone="muted"
    )
    panel = Panel(x=Axis(label=known.label, unit=known.unit), y=Axis(label="Sea states"), layers=[layer])
    return Figure(key="histogram", caption="Histogram of the sea states.", panels=[panel], columns=1, height=50)


def list_exhibits(values: Array, noun: str, variable: str, datum: str | None) -> list[Exhibit]:
    """A figure of all the listed values, and a table of the ten largest."""
    known = VARIABLES[variable]
    layer = Layer(kind="bars", x=np.arange(len(values)) + 1, y=values, tone="muted")
    if known.has_datum:  # a bar would stand on an arbitrary zero
        layer = Layer(kind="points", x=layer.x, y=values, tone="data")
    panel = Panel(
        x=Axis(label="Position in the list", whole=True),
        y=Axis(label=known.label_on(datum), unit=known.unit),
        layers=[layer],
    )
    top = np.argsort(-values, kind="stable")[:10]
    columns = [Column(label="Rank"), *(Column(label=str(rank + 1), unit=known.unit) for rank in range(len(top)))]
    return [
        Figure(key="values", caption=f"The {noun}.", panels=[panel], columns=1, height=45),
        Table(
            key="largest", caption=f"The largest {noun}.", columns=columns, rows=[[known.label_on(datum), *values[top]]]
        ),
    ]


def removal_tables(loaded: Loaded) -> list[Exhibit]:
    audit, known = loaded.audit, VARIABLES[loaded.source.variable]
    columns = [
        Column(label="Records", digits=0),
        Column(label="Largest", unit=known.unit),
        Column(label="Time of largest (UTC)"),
    ]

    def cells(found: quality.Removal) -> list[Cell]:
        return [found.count, found.largest, None if found.time is None else time_text(found.time)]

    tables: list[Exhibit] = []
    if audit.removed:
        rows = [[quality.REASONS[reason], *cells(found)] for reason, found in audit.removed.items()]
        kept = audit.rows - sum(found.count for found in audit.removed.values())
        rows = [["Rows read", audit.rows, "", ""], *rows, ["Kept", kept, "", ""]]
        caption = "Records removed by quality control."
        tables.append(
            Table(
                key="quality",
                caption=caption,
                columns=[Column(label=""), *columns],
                rows=rows,
                strong_rows=[0, len(rows) - 1],
            )
        )
    if audit.exclusions:
        rows = [
            [period.start + (f" to {period.end}" if period.end else ""), period.reason, *cells(found)[:2]]
            for period, found in zip(loaded.source.exclude, audit.exclusions, strict=True)
        ]
        heads = [Column(label="Period (UTC)"), Column(label="Reason"), *columns[:2]]
        tables.append(Table(key="excluded", caption="Periods excluded by the analyst.", columns=heads, rows=rows))
    return tables


def correction_table(loaded: Loaded) -> list[Exhibit]:
    if not loaded.audit.corrected:
        return []
    rows: list[list[Cell]] = [
        [f"{period.start or 'The start'} to {period.end or 'the end'}", period.reason, count, period.add]
        for period, count in zip(loaded.source.datum_corrections, loaded.audit.corrected, strict=True)
    ]
    columns = [Column(label="Period (UTC)"), Column(label="Reason"), Column(label="Records", digits=0)]
    columns.append(Column(label="Added", unit="m", digits=3))
    return [Table(key="datum-corrections", caption="Datum corrections.", columns=columns, rows=rows)]


def spike_table(history: TimeHistory, suspects: Array, variable: str) -> list[Exhibit]:
    if not suspects.size:
        return []
    unit, padded = VARIABLES[variable].unit, np.r_[np.nan, history.values, np.nan]
    columns = [Column(label="Time (UTC)"), *(Column(label=label, unit=unit) for label in ("Before", "Value", "After"))]
    rows = [[time_text(history.times[at]), *padded[at : at + 3]] for at in suspects[:15]]
    note = f"The largest 15 of {len(suspects):,} are listed." if len(suspects) > 15 else ""
    return [Table(key="spikes", caption="Suspected spikes, which are kept.", columns=columns, rows=rows, note=note)]


def _time_axis(history: TimeHistory) -> tuple[Axis, Array]:
    """An axis for the whole record, and each record's place on it."""
    if history.span_years >= 3:
        return Axis(label="Year", whole=True), 1970 + history.hours / HOURS_PER_YEAR
    unit = "M" if history.span_years > 0.4 else "D"
    starts = np.arange(*(history.times[[0, -1]].astype(f"datetime64[{unit}]") + np.array([0, 2])))
    starts = starts[:: -(-len(starts) // 7)]
    ticks = (starts - history.times[0]) / np.timedelta64(1, "D")
    return Axis(ticks=ticks, tick_labels=list(np.datetime_as_string(starts))), (history.hours - history.hours[0]) / 24


def series_figure(history: TimeHistory, storms: Array, variable: str, datum: str | None) -> Figure:
    """Each column of the plot shows the range of the records that fall in it, so no peak is lost by thinning."""
    axis, x = _time_axis(history)
    count = int(np.clip(history.span_years * HOURS_PER_YEAR / max(2 * history.step, 1e-9), 1, 700))
    span = x[-1] - x[0]
    low, high = np.full((2, count), np.nan)
    for rows in row_runs(len(x)):
        column = np.minimum((x[rows] - x[0]) / max(span, 1e-9) * count, count - 1).astype(int)
        firsts = np.flatnonzero(np.diff(column, prepend=-1))  # the records are in order of time
        met, values = column[firsts], history.values[rows]
        low[met] = np.fmin(low[met], np.fmin.reduceat(values, firsts))
        high[met] = np.fmax(high[met], np.fmax.reduceat(values, firsts))
    centres = x[0] + (np.arange(count) + 0.5) * span / count
    known = VARIABLES[variable]
    origin = np.floor(x[0])  # keeps the digits that rounding would take from a year
    layers = [
        Layer(kind="band", x=centres - origin, y=low, y2=high, label="Range of the records", tone="muted", solid=True),
        Layer(
            kind="points",
            x=x[storms[10:]] - origin,
            y=history.values[storms[10:]],
            label="High waters" if known.has_datum else "Storm peaks",
            tone="data",
            hollow=True,
        ),
        Layer(
            kind="points",
            x=x[storms[:10]] - origin,
            y=history.values[storms[:10]],
            label="Highest waters" if known.has_datum else "Largest storms",
            tone="alert",
        ),
    ]
    panel = Panel(
        x=axis.model_copy(update={"origin": origin}),
        y=Axis(label=known.label, unit=known.unit, limits=[None if known.has_datum else 0, None]),
        layers=[layer for layer in layers if layer.x],
        legend="below",
    )
    caption = "The record, with its largest storms marked."
    if known.has_datum:
        caption = f"The record above {datum_text(datum)}, with its highest waters marked."
    return Figure(key="series", caption=caption, panels=[panel], columns=1, height=58)


def mean_level_figure(history: TimeHistory, datum: str | None) -> list[Exhibit]:
    """With the tide averaged out, a jump in the datum can be seen."""
    if history.span_years < 1:
        return []
    axis, x = _time_axis(history)
    months = history.times.astype("datetime64[M]").astype(int)
    hours, places, sums = (
        np.bincount(months - months[0], history.weights * each) for each in (1.0, x - np.floor(x[0]), history.values)
    )
    hours = np.where(hours >= 15 * 24, hours, np.nan)
    if np.isnan(hours).all():
        return []
    layer = Layer(kind="line", x=places / hours, y=sums / hours, tone="data")
    panel = Panel(
        x=axis.model_copy(update={"origin": np.floor(x[0])}), y=Axis(label="Mean level", unit="m"), layers=[layer]
    )
    caption = f"The mean level above {datum_text(datum)} in each month with 15 observed days or more."
    return [Figure(key="mean-level", caption=caption, panels=[panel], columns=1, height=42)]


def coverage_figure(history: TimeHistory) -> list[Exhibit]:
    if history.span_years < 0.25:
        return []
    years = blocks(history)
    months = np.arange(*(years.edges[[0, -1]].astype("datetime64[M]") + np.array([0, 1])))
    coverage = history.coverage_between(months).reshape(-1, 12)
    layer = Layer(
        kind="grid",
        x=list(map(int, years.labels)),
        y=range(1, 13),
        z=100 * coverage.T,
        label="Coverage (%)",
        y2=[0, 100],
    )
    month_axis = Axis(ticks=range(1, 13), tick_labels=[name[:3] for name in MONTHS], limits=[12.5, 0.5])
    panel = Panel(x=Axis(label="Year", whole=True), y=month_axis, layers=[layer])
    return [Figure(key="coverage", caption="Data coverage of each month.", panels=[panel], columns=1, height=52)]


def with_cyclones(table: Table, peaks: Array, tracks: list[Tracks]) -> Table:
    """A table with a row for each of the `peaks`, with the nearest cyclone of each added."""
    by_source = [each.passages(peaks) for each in tracks if each.site]
    if not by_source:
        return table
    rows = []
    for row, *passages in zip(table.rows, *by_source, strict=True):
        nearest = min(filter(None, passages), key=lambda each: each.distance, default=None)
        rows.append([*row, nearest.cyclone.name, nearest.distance] if nearest else [*row, None, None])
    return Table(
        key=table.key,
        caption=table.caption,
        columns=[*table.columns, Column(label="Cyclone"), Column(label="Closest approach", unit="km", digits=0)],
        rows=rows,
        note=f"{table.note} {matching_rule(DEFAULT_WITHIN)}".strip(),
    )


def storm_table(series: Series, history: TimeHistory, storms: Array, variable: str, datum: str | None) -> Table:
    names = [variable, *(name for name in _BESIDE_STORMS if name != variable and series.has(name))]
    own = VARIABLES[variable].direction
    if own not in names and series.has(own):
        names.insert(1, own)
    digits = {"m": 2, "°": 0}
    columns = [
        Column(label=known.label, unit=known.unit, digits=known.digits(digits.get(known.unit, 1)))
        for known in map(VARIABLES.__getitem__, names)
    ]
    beside = [series.beside(history, name)[storms] for name in names]
    rows = [[time_text(history.times[at]), *cells] for at, *cells in zip(storms, *beside, strict=True)]
    note = "Directions are those that waves come from, clockwise from north." if "direction" in names else ""
    return Table(
        key="largest",
        caption=f"The highest waters, above {datum_text(datum)}."
        if VARIABLES[variable].has_datum
        else "The largest storms.",
        columns=[Column(label="Peak (UTC)"), *columns],
        rows=rows,
        note=note,
    )
