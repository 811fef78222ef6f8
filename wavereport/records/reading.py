"""A source's files, or its DataFrame, read as its kind requires."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Generic, TypeVar

import numpy as np
import pandas as pd

from ..core.distances import km_between
from ..core.errors import InputError
from ..core.pool import Pool
from ..readers import files, spectra
from ..readers.files import Blob, DataFile
from ..readers.formats import detect
from ..readers.formats.frame import read_frame
from ..readers.interpretation import places, scatter
from ..readers.interpretation.table import ExpectedColumns, Table, interpret
from ..readers.positions import SAME_PLACE_KM, NoDataNearby, Target
from ..readers.sheet import Position, Sheet
from ..readers.spectra import SpectraTable
from ..readers.tracks import detect as track_formats
from ..readers.tracks import fixes, ibtracs
from . import merging
from .options import ChartSource, ElevationSource, HistogramSource, ScatterSource, SeriesSource, Source

Part = TypeVar("Part")

_MOST_PROBLEMS = 5


@dataclass(frozen=True)
class Inputs:
    """What there is to read. A `frame` takes the place of the files."""

    files: list[DataFile]
    frame: pd.DataFrame | None
    site: Position | None
    place: str  # the source's line in the spec, to begin a message with
    pool: Pool = field(default_factory=Pool)


def read_tables(source: Source, inputs: Inputs) -> list[Table]:
    if inputs.frame is not None:
        return [_table(source, read_frame(inputs.frame, "the DataFrame"))]
    main = "elevation" if isinstance(source, ElevationSource) else source.variable

    def read(blob: Blob, target: Target) -> list[Table]:
        return [_table(source, sheet) for sheet in detect.sheets(blob, source, target, main)]

    tables = _from_one_cell(inputs, read, lambda table: table.position, lambda table: main in table.frame)
    return merging.with_components_paired(tables)


def read_spectra(source: Source, inputs: Inputs) -> list[SpectraTable]:
    if inputs.frame is not None:
        return [spectra.from_sheet(read_frame(inputs.frame, "the DataFrame"), source)]
    return _from_one_cell(
        inputs,
        lambda blob, target: spectra.read(blob, source, target),
        lambda part: part.table.position,
        lambda _: True,
    )


def read_tracks(source: Source, inputs: Inputs) -> list[Table]:
    if inputs.frame is not None:
        return [fixes.checked(ibtracs.from_sheet(read_frame(inputs.frame, "the DataFrame"), source))]

    def read(blob: Blob, _: Target) -> list[Table]:
        return [fixes.checked(each) for each in track_formats.read(blob, source)]

    return _parts([_read_file(file, read, Target()) for file in inputs.files], inputs.place)


@dataclass
class _FileRead(Generic[Part]):
    parts: list[Part] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    may_be_grid: bool = False
    lacks_data: bool = False  # near the site


def _read_file(file: DataFile, read: Callable[[Blob, Target], list[Part]], target: Target) -> _FileRead[Part]:
    """A fault is kept, not raised, so that one run names all the faulty files."""
    found: _FileRead[Part] = _FileRead()
    try:
        for blob in files.contents(file):
            found.may_be_grid |= detect.is_netcdf(blob) or detect.is_grib(blob)
            try:
                found.parts += read(blob, target)
            except NoDataNearby as error:
                found.problems += error.problems
                found.lacks_data = True
    except InputError as error:
        found.problems += error.problems
    except MemoryError:
        found.problems.append(
            f"{file.name}: there is not enough memory to read it. Close other programs, or cut it down to the site and"
            " the variables needed."
        )
    return found


def _from_one_cell(
    inputs: Inputs,
    read: Callable[[Blob, Target], list[Part]],
    position_of: Callable[[Part], Position | None],
    has_main: Callable[[Part], bool],
) -> list[Part]:
    """Of the cells that have data in any file, the nearest is read in all, so that ice does not move the record.

    Only the main variable decides. The others are read there too, or at the nearest point of their own grid.
    """
    pool = inputs.pool if len(inputs.files) > 1 else Pool()  # one long table would be held twice while it was sent
    found = pool.map(lambda file: _read_file(file, read, Target(inputs.site)), inputs.files)
    cells = [[cell for part in each.parts if each.may_be_grid and (cell := position_of(part))] for each in found]
    grids = [part for each in found if each.may_be_grid for part in each.parts]
    deciding = [cell for part in grids if has_main(part) and (cell := position_of(part))]
    if (site := inputs.site) and deciding:
        nearest = min(deciding, key=lambda cell: (km_between(site, cell), cell))
        for index, file in enumerate(inputs.files):
            if found[index].lacks_data or any(km_between(nearest, cell) > SAME_PLACE_KM for cell in cells[index]):
                found[index] = _read_file(file, read, Target(site, nearest))
    return _parts(found, inputs.place)


def _parts(found: list[_FileRead[Part]], place: str) -> list[Part]:
    problems = [problem for each in found for problem in each.problems]
    if (more := len(problems) - _MOST_PROBLEMS) > 0:
        problems = [*problems[:_MOST_PROBLEMS], f"{place}: {more} more files have faults."]
    if problems:
        raise InputError(*problems)
    return [part for each in found for part in each.parts]


def _table(source: Source, sheet: Sheet) -> Table:
    if isinstance(source, ScatterSource):
        return scatter.read(sheet, source)
    if isinstance(source, SeriesSource):
        table = merging.series_table(source, sheet)
    else:
        table = interpret(sheet, source, _expected_columns(source))
    lines = table.frame["line"].to_numpy()
    table.position = table.position or places.stated_position(sheet, lines)
    for note, rows in sheet.unread_flags.items():
        if source.variable in table.frame and not source.flags:
            marked = table.frame[source.variable][rows[lines - 1] & ~table.frame["flagged"]].dropna()
            if len(marked):
                table.unread_flags.append(note)
                table.largest_flagged = max(table.largest_flagged, float(marked.max()))
    for column in table.columns:
        if column.heading in sheet.invalid:
            invalid = sheet.invalid[column.heading][lines - 1]
            if column.variable == source.variable:
                table.frame["flagged"] |= invalid
            else:
                table.frame[column.variable] = np.where(invalid, np.nan, table.frame[column.variable])
    return table


def _expected_columns(source: Source) -> ExpectedColumns:
    if isinstance(source, HistogramSource):
        bounds = ("lower", "upper")
        return ExpectedColumns(None, timed=False, numbers=(*bounds, "count"), lengths=bounds, measured=source.variable)
    if isinstance(source, ElevationSource):
        return ExpectedColumns(None, timed=False, numbers=("elevation", "seconds"), lengths=("elevation",))
    if isinstance(source, ChartSource):
        readings = ("a", "b", "c", "d")
        return ExpectedColumns(None, numbers=(*readings, "nz"), lengths=readings)
    return ExpectedColumns(source.variable, timed=False, numbers=("year",))
