"""NOAA's IBTrACS, version 4: its table, any table with a row for each fix, and its netCDF file."""

import re
from collections import Counter

import numpy as np
import pandas as pd

from ...core.errors import InputError, listing
from ...stats.laws import Array
from ..files import Blob
from ..formats import datasets
from ..interpretation import names, numbers, times, zones
from ..interpretation.table import Table
from ..options import FileOptions
from ..sheet import Cells, Sheet
from ..texts import Column

# By preference, as `names.key` spells them.
HEADINGS = {
    "cyclone": ("sid", "trackid", "stormid"),
    "time": ("isotime", "time", "datetime"),
    "latitude": ("lat", "latitude"),
    "longitude": ("lon", "longitude", "long"),
    "name": ("name", "stormname"),
    "track_type": ("tracktype",),
}
_REQUIRED = ("cyclone", "time", "latitude", "longitude")
_VARIABLES = {"cyclone": "sid", "time": "time", "latitude": "lat", "longitude": "lon"}


def columns_of(sheet: Sheet) -> dict[str, int]:
    """The index of each column that the sheet has."""
    keys = [names.key(re.sub(r"[(\[].*", "", heading.name)) for heading in sheet.headings]
    found = {role: [keys.index(key) for key in known if key in keys] for role, known in HEADINGS.items()}
    return {role: indexes[0] for role, indexes in found.items() if indexes}


def from_sheet(sheet: Sheet, options: FileOptions) -> Table:
    at = columns_of(sheet)
    if absent := [role for role in _REQUIRED if role not in at]:
        raise InputError(
            f"{sheet.name}: is not HURDAT2, and has no column for the {listing(absent)}. A table of tracks needs SID"
            f" (or track_id), ISO_TIME (or time), LAT and LON. It has: {listing((h.name for h in sheet.headings), 12)}."
        )
    cells = _without_units(sheet.load(sorted(at.values())), at)
    place, notes = sheet.row_places(cells), list(sheet.notes)
    frame = pd.DataFrame({"line": cells.lines, "name": "", "track_type": ""})
    for role in at.keys() & {"cyclone", "name", "track_type"}:
        frame[role] = _texts(cells.columns[at[role]])
    for role in ("latitude", "longitude"):
        read = numbers.parse(cells.columns[at[role]], place, [*options.missing, "-999", "-9999"], options.decimal)
        frame[role] = read.values
    if frame.empty:
        raise InputError(f"{sheet.name}: holds no position of a cyclone. Download the file again.")
    heading = sheet.headings[at["time"]]
    seconds, offset = times.from_columns([cells.columns[at["time"]]], [heading], options, place, notes)
    zone = None if sheet.absolute_times else options.timezone or zones.stated([heading], sheet.preamble)
    frame["time"] = times.to_utc(seconds, offset, zone or "UTC", place, notes)
    frame = _without_spurs(frame, cells.skipped)
    return Table(sheet.name, sheet.format, frame, skipped=cells.skipped, notes=notes, row_word=sheet.row_word)


def _without_units(cells: Cells, at: dict[str, int]) -> Cells:
    """The row of units under the header has some numbers in it, and so passes for a record."""
    return cells.where(np.array([not text.startswith("deg") for text in _texts(cells.columns[at["latitude"]])], bool))


def from_netcdf(blob: Blob) -> Table:
    """Each storm's row is as long as the longest track, and is padded with fill values."""
    with datasets.opened(blob) as dataset:
        if absent := [name for name in _VARIABLES.values() if name not in dataset.variables]:
            raise InputError(
                f"{blob.name}: has no variable {listing(absent)}, so it is not IBTrACS version 4. Download that, as"
                " netCDF or CSV."
            )
        time = dataset.variables["time"]
        if time.dtype.kind != "M":
            raise InputError(
                f"{blob.name}: its `time` has no units such as 'days since 1858-11-17'. Download it again."
            )
        filled = ~np.isnat(time.to_numpy())
        frame = pd.DataFrame({"line": np.nonzero(filled)[0] + 1, "name": "", "track_type": ""})
        for role, name in (_VARIABLES | {"name": "name", "track_type": "track_type"}).items():
            if name in dataset.variables:
                values = dataset.variables[name].set_dims(dict(time.sizes)).to_numpy()
                frame[role] = values[filled] if values.dtype.kind in "fM" else _texts(values[filled])
    frame["time"] = frame["time"].dt.round("s")  # they are stored as fractions of a day
    skipped: Counter[str] = Counter()
    return Table(blob.name, "IBTrACS netCDF", _without_spurs(frame, skipped), skipped=skipped, row_word="storm")


def _texts(cells: Column) -> Array:
    codes, texts = numbers.distinct(np.asarray(cells).astype(object))
    return np.array(texts, dtype=object)[codes]


def _without_spurs(frame: pd.DataFrame, skipped: Counter[str]) -> pd.DataFrame:
    """A spur is one agency's other position for a cyclone that has a main track, and is not counted as a storm."""
    spur = frame["track_type"].str.contains("spur", case=False)
    if spur.any():
        skipped["fixes of spur tracks"] += int(spur.sum())
    return frame[~spur].drop(columns="track_type")
