"""Scatter tables for the workbook. Each is in hours, sums to the record, and stacks its blocks in one sheet."""

from dataclasses import dataclass

import numpy as np

from ...core.variables import VARIABLES
from ...results.exhibits import Cell, Column, Table
from ...stats.circular import equal_sectors, sector_of
from ...stats.laws import Array
from ...stats.tally import distinct_and_places
from .record import PairedRecord, WindBins

HS_CLASS = 0.5  # m
UNKNOWN = "unknown"


@dataclass(frozen=True)
class Classes:
    """One way to divide the records. `cells` names each class, under `columns`."""

    columns: list[Column]
    cells: list[list[Cell]]
    index: Array  # of each record's class


def _ranges(label: str, unit: str, edges: Array, index: Array) -> Classes:
    columns = [Column(label=f"{label} {end}", unit=unit) for end in ("from", "to")]
    return Classes(columns, np.c_[edges[:-1], edges[1:]].tolist(), index)


def _named(label: str, names: list[str], index: Array) -> Classes:
    """With a last class for the records whose index is -1."""
    return Classes([Column(label=label)], [[name] for name in (*names, UNKNOWN)], index % (len(names) + 1))


def class_middles(count: int) -> Array:
    """Of the classes of misalignment, in degrees, clockwise from 0."""
    middles = 360 / count * np.arange(count)
    return np.where(middles > 180, middles - 360, middles)


def _sectors(label: str, directions: Array, count: int) -> Classes:
    names = [f"{360 * at / count:.4g}°" for at in range(count)]
    return _named(label, names, sector_of(directions, equal_sectors(count)))


def _misalignments(record: PairedRecord, count: int) -> Classes:
    middles, index = class_middles(count), sector_of(record.misalignment, equal_sectors(count))
    names = [f"{middle:.4g}°".replace("-", "−") for middle in np.sort(middles)]
    place = np.where(index < 0, -1, middles.argsort().argsort()[index])
    return _named("Misalignment", [*names, "calm"], np.where(record.is_calm, count, place))


def _periods(record: PairedRecord) -> Classes:
    name, values = next(iter(record.periods.items()), ("tp", np.full(len(record.wind), np.nan)))
    known, label = np.isfinite(values), VARIABLES[name].label
    seconds, place = distinct_and_places(np.floor(values[known] + 1e-9))
    index = np.full(len(values), -1)
    index[known] = place
    return _named(label, [f"{label} {each:g} to {each + 1:g} s" for each in seconds], index)


def _table(key: str, caption: str, down: list[Classes], across: Classes, hours: Array) -> Table:
    shape = tuple(len(each.cells) for each in (*down, across))
    cell = np.ravel_multi_index([each.index for each in (*down, across)], shape)
    sums = np.bincount(cell, hours, np.prod(shape)).reshape(shape).round(3)
    rows = [
        [
            *(name for each, at in zip(down, place, strict=True) for name in each.cells[at]),
            *(int(value) if value.is_integer() else value for value in sums[tuple(place)].tolist()),
        ]
        for place in np.argwhere(sums.any(axis=-1))
    ]
    columns = [column for each in down for column in each.columns]
    columns += [Column(label=str(name), unit="h") for (name,) in across.cells]
    note = (
        f"The cells sum to the {hours.sum():,.0f} h with both waves and wind. A class includes its lower edge, and"
        " empty rows are left out. Directions are those that wind and waves come from, by the middle of the sector."
    )
    return Table(key=key, caption=caption, columns=columns, rows=rows, note=note)


def scatter_tables(record: PairedRecord, bins: WindBins, sectors: int, wind_text: str) -> list[Table]:
    """`wind_text` gives the height and averaging time of the hub wind."""
    place = np.floor(record.waves.values / HS_CLASS + 1e-9).astype(int)
    heights = _ranges("Hs", "m", HS_CLASS * np.arange(place.max() + 2), place)
    winds, periods = _ranges(f"Wind ({wind_text})", "m/s", bins.edges, bins.index), _periods(record)
    waves, period = _sectors("Waves from", record.wave_direction, sectors), periods.columns[0].label
    layouts = [("hs-period", f"Hs by {period}, for each wind bin", [winds, heights], periods)]
    if np.isfinite(record.wave_direction).any():
        by_sector = f"Hs by {period}, for each wave sector and wind bin"
        layouts.append(("by-sector", by_sector, [waves, winds, heights], periods))
    if np.isfinite(record.misalignment).any():
        blowing = _sectors("Wind from", record.wind_direction, sectors)
        by_direction = "Wind direction (rows; unknown in a calm) by wave direction (columns), for each wind bin"
        by_angle = "Misalignment (wave direction minus wind direction; the middle of each class) by wind bin"
        layouts.append(("directions", by_direction, [winds, blowing], waves))
        layouts.append(("misalignment-hours", by_angle, [winds], _misalignments(record, sectors)))
    hours = record.waves.weights
    return [_table(key, f"{what}, in hours.", down, across, hours) for key, what, down, across in layouts]
