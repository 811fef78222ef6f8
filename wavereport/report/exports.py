"""Every table and figure of a report as files, for use in other documents."""

import re
from collections.abc import Iterator, Sequence

from ..core.pool import Pool
from ..core.units import Display, period_text
from ..core.variables import VARIABLES
from ..results.exhibits import Cell, Column, Exhibit, Figure, Span, Table
from ..results.model import Analysis, Comparison, Results, SourceSummary
from ..results.spreads import has_range, is_spread, range_noun
from .palette import Palette
from .spreadsheets import Sheet, csv_bytes, workbook_bytes
from .view import View


def _text_table(key: str, caption: str, heads: list[str], rows: Sequence[Sequence[Cell]]) -> Table:
    return Table(key=key, caption=caption, columns=[Column(label=head) for head in heads], rows=rows)


def _exhibits(results: Results, view: View) -> Iterator[tuple[str, str | None, Exhibit | None]]:
    """In the report's order, each with the part that it belongs to and the analysis whose colour it takes."""
    design = results.design
    for exhibit in (view.criteria_table(), *design.summary, *design.wave_exhibits, *design.exhibits):
        yield "design", design.adopted, exhibit
    for exhibit in results.changes.exhibits if results.changes else []:
        yield "changes", None, exhibit
    for name, source in results.sources.items():
        yield name, None, _source_table(source)
        yield from ((name, None, exhibit) for exhibit in source.exhibits)
    for comparison in results.comparisons:
        yield "comparison", None, _comparison_table(comparison, view)
        yield from (("comparison", None, exhibit) for exhibit in comparison.exhibits)
    for name, analysis in results.analyses.items():
        yield name, name, _settings_table(analysis, view)
        if analysis.status == "ok" and analysis.return_values:
            yield name, name, view.return_value_table(analysis)
        yield from ((name, name, exhibit) for exhibit in (*analysis.exhibits, *analysis.data_tables))
    yield "report", None, _caveat_table(results)
    yield "report", None, _input_table(results)
    yield "report", None, view.key_table()


def _source_table(source: SourceSummary) -> Table:
    items = source.model_dump(
        include={"kind", "variable", "records", "observed_years", "largest", "start", "end", "step_hours"}
    )
    if source.wind:
        items["wind"] = source.wind.text
    rows = [*items.items(), *(("note", note) for note in source.notes)]
    return _text_table("source", "The source, in SI units.", ["Item", "Value"], rows)


def _comparison_table(comparison: Comparison, view: View) -> Table:
    known, members = VARIABLES[comparison.variable], view.members(comparison)
    columns = [
        *(Column(label=label) for label in ("Analysis", "Method", "Status", "Sample", "Fit")),
        *(Column(label=period_text(each.period), unit=known.unit) for each in comparison.ranges),
    ]
    rows = [
        [
            name,
            each.title,
            each.status,
            each.sample_size,
            each.goodness_of_fit and each.goodness_of_fit.summary,
            *(each.at(spread.period).span() if each.status == "ok" else None for spread in comparison.ranges),
        ]
        for name, each in members.items()
    ]
    if any(map(is_spread, members.values())):  # a CSV file has no caption to say so
        columns.append(Column(label="Limits"))
        rows = [[*row, _limits_name(each)] for row, each in zip(rows, members.values(), strict=True)]
    ranges = "limits" if any(map(is_spread, members.values())) else "intervals"
    label = view.of_part(known.label_on(comparison.datum, known.noun, comparison.wind_text), comparison)
    caption = f"Return values of {label} by each method, with {view.levels[0]} {ranges}."
    note = " ".join(view.withheld_notes(members))
    return Table(key=comparison.variable, caption=caption, columns=columns, rows=rows, note=note)


def _limits_name(analysis: Analysis) -> str | None:
    return range_noun(analysis) if has_range(analysis) else None


def _settings_table(analysis: Analysis, view: View) -> Table:
    rows: list[Sequence[Cell]] = [
        ["Status", analysis.status, analysis.reason],
        *((each.name, each.value, each.reason) for each in analysis.choices),
        ["Parameters", view.parameters(analysis), None],
    ]
    return _text_table("settings", f"Settings: {analysis.title}.", ["Setting", "Value", "Reason"], rows)


def _caveat_table(results: Results) -> Table:
    rows = [
        [each.code, each.severity, each.analysis or each.source, each.text, each.advice, each.answer, each.effect]
        for each in results.caveats
    ]
    return _text_table("caveats", "Caveats.", ["Code", "Severity", "Of", "Text", "Advice", "Answer", "Effect"], rows)


def _input_table(results: Results) -> Table:
    rows = [
        [results.provenance["spec"][key] for key in ("name", "sha256")],
        *([file.name, file.sha256] for each in results.sources.values() for file in each.files),
    ]
    return _text_table("inputs", "The SHA-256 of each input.", ["File", "SHA-256"], rows)


def _rows(table: Table, display: Display) -> list[list[Cell]]:
    """Numbers in the report's units and unrounded, with a column for each limit."""
    columns = []
    for at, column in enumerate(table.columns):
        cells = [row[at] for row in table.rows]
        unit = f" ({display.symbol(column.unit)})" if column.unit else ""
        factor = 100 if column.unit == "%" else display.factor(column.unit)
        parts = {"": [cell.value if isinstance(cell, Span) else cell for cell in cells]}
        if any(isinstance(cell, Span) for cell in cells):
            parts |= {
                f", {end}": [getattr(cell, end, None) if isinstance(cell, Span) else None for cell in cells]
                for end in ("lower", "upper")
            }
            parts |= {", note": [getattr(cell, "mark", "") or None for cell in cells]}
            parts = {
                suffix: values for suffix, values in parts.items() if any(value is not None for value in values)
            } or {"": parts[""]}
        for suffix, values in parts.items():
            scaled = [
                float(f"{value * factor:.7g}") if isinstance(value, int | float) and factor != 1 else value
                for value in values
            ]
            columns.append([f"{column.label}{suffix}{unit}", *scaled])
    return [list(row) for row in zip(*columns, strict=True)]


def files(results: Results, formats: list[str], pool: Pool | None = None) -> dict[str, bytes]:
    """By path within the report's folder."""
    display = Display(results.spec["report"]["units"])
    tables: dict[str, Sheet] = {}
    figures: dict[str, tuple[Figure, str | None]] = {}
    for part, owner, exhibit in _exhibits(results, View(results, display)):
        if isinstance(exhibit, Table | Figure):
            number = len(tables if isinstance(exhibit, Table) else figures) + 1
            name = re.sub(r"[^\w-]+", "-", f"{number:02d}-{part[:30]}-{exhibit.key[:30]}")
            if isinstance(exhibit, Table):
                tables[name] = Sheet(f"{part}: {exhibit.caption}", _rows(exhibit, display), exhibit.note)
            else:
                figures[name] = (exhibit, owner)
    made = {}
    if "xlsx" in formats:
        made["tables.xlsx"] = workbook_bytes({name[:31]: table for name, table in tables.items()})
    if "csv" in formats:
        made |= {f"tables/{name}.csv": csv_bytes(sheet.rows) for name, sheet in tables.items()}
    if "svg" in formats:
        from .charts import Artist

        artist = Artist(Palette(tuple(results.analyses)), display)
        drawn = (pool or Pool()).map(lambda name: artist.svg(*figures[name]), list(figures))
        made |= {f"figures/{name}.svg": svg.encode() for name, svg in zip(figures, drawn, strict=True)}
    return made
