"""Which rows of a sheet are read: those of one station, that pass the filters and are no totals."""

import numpy as np
import pandas as pd

from ...core.errors import InputError, listing, suggestion
from ...stats.laws import Array
from ..options import FileOptions
from ..sheet import Cells, Sheet
from ..texts import Column, Texts
from . import names, numbers
from .columns import Roles


def without_summaries(cells: Cells) -> Cells:
    """A list has no times by which to tell a row of means from a storm."""
    codes, texts = numbers.distinct(cells.columns[0])
    summary = np.array([names.is_summary(text) for text in texts], bool)[codes]
    cells.skipped.update({"rows of totals and statistics": int(summary.sum())} if summary.any() else {})
    return cells.where(~summary)


def select(sheet: Sheet, cells: Cells, roles: Roles, filters: dict[int, list[str]], options: FileOptions) -> Cells:
    """The rows that `filter` and `station` keep. `filters` has the wanted values by column index."""
    keep = np.ones(len(cells.lines), bool)
    for index, wanted in filters.items():
        rows, texts = _matching(cells.columns[index], wanted)
        if not rows.any():
            name = sheet.headings[index].name
            raise InputError(
                f"{sheet.name}: no row has '{wanted[0]}' under '{name}', as `filter` asks."
                f" {suggestion(wanted[0], texts)}"
            )
        keep &= rows
    if options.station and not sheet.one_station:
        keep &= _of_station(sheet, cells, roles, options.station)
    if not keep.all():
        cells.skipped["rows that `station` or `filter` leaves out"] += int((~keep).sum())
        cells = cells.where(keep)
    is_chosen = options.station or filters.keys() & set(roles.stations)
    if roles.stations and roles.time and not is_chosen:
        _check_one_station(sheet, cells, roles)
    return cells


def _matching(column: Column, wanted: list[str]) -> tuple[Array, list[str]]:
    """The mask of the rows with a wanted value, and the column's distinct values."""
    codes, texts = numbers.distinct(column)
    same = {_comparable(text) for text in wanted}
    return np.array([_comparable(text) in same for text in texts], bool)[codes], texts


def _comparable(text: str) -> str | float:
    try:
        return float(text)
    except ValueError:
        return " ".join(text.casefold().split())


def _of_station(sheet: Sheet, cells: Cells, roles: Roles, station: str) -> Array:
    found = [_matching(cells.columns[index], [station]) for index in roles.stations]
    for rows, _ in found:
        if rows.any():
            return rows
    hint = suggestion(station, found[0][1]) if found else "It has no station column; use `filter`."
    raise InputError(f"{sheet.name}: has no station '{station}'. {hint}")


def _check_one_station(sheet: Sheet, cells: Cells, roles: Roles) -> None:
    index, stamps = roles.stations[0], cells.columns[roles.time[0]]
    # A row of totals has no time.
    dated = stamps.lengths > 0 if isinstance(stamps, Texts) else pd.notna(stamps) & (stamps.astype(object) != "")
    stations = sorted({text for text in numbers.distinct(cells.columns[index][dated])[1] if text})
    if len({_comparable(text) for text in stations}) > 1:
        raise InputError(
            f"{sheet.name}: holds {len(stations)} stations under '{sheet.headings[index].name}':"
            f" {listing(stations)}. Choose one with `station: {stations[0]}` in the spec (for `wavereport init`:"
            " --station)."
        )


def check_one_place(sheet: Sheet, cells: Cells, roles: Roles, moments: Array) -> None:
    """A grid saved as rows has many places at each time. A moored buoy drifts, but is in one place at a time."""
    if not {"latitude", "longitude"} <= roles.single.keys() or (moments[1:] > moments[:-1]).all():
        return
    north, east = (
        numbers.parse(cells.columns[roles.single[role]], str, strict=False).values for role in ("latitude", "longitude")
    )
    frame = pd.DataFrame({"time": moments, "north": north.round(2), "east": east.round(2)})
    frame = frame[(np.abs(north) <= 90) & (np.abs(east) <= 360)].drop_duplicates()
    repeated = frame.duplicated("time")
    if repeated.mean() > 0.1:
        first, second = (sheet.headings[roles.single[role]].name for role in ("latitude", "longitude"))
        row = frame.index[repeated.argmax()]
        raise InputError(
            f"{sheet.place(int(cells.lines[row]))}: repeats a time at another position, so the file holds several "
            f"places. Choose one with `filter: {{{first}: {north[row]:g}, {second}: {east[row]:g}}}` in the spec."
        )
