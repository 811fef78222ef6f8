"""DHI's time series (.dfs0), as MIKE writes them."""

import re
import tempfile
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ...core.errors import InputError, install_extra
from ...stats.laws import Array
from ..files import Blob
from ..interpretation import names
from ..options import FileOptions
from ..sheet import Cells, Heading, Sheet

MAGIC = b"DHI_DFS_"
# MIKE 21 SW's names for its results, after any "Point 1: ". They end in ", W" for wind sea and ", S" for swell.
_NAMES = {
    "sign. wave height": "Hm0", "max. wave height": "Hmax", "peak wave period": "Tp", "wave period, t01": "Tm01",
    "wave period, t02": "Tm02", "mean wave direction": "Mean wave direction",
    "peak wave direction": "Peak wave direction",
}  # fmt: skip
_PARTS = {"W": "wind sea", "S": "swell"}
_TYPES = ("Significant wave height", "Maximum wave height", "Mean wave direction", "Wind speed", "Wind direction")
_UNITS = {"meter per sec": "m/s", "feet per sec": "ft/s", "feet US": "ft", "kilometer per hour": "km/h",
          "miles per hour": "mph", "undefined": ""}  # fmt: skip


def read(blob: Blob, options: FileOptions, main: str) -> Sheet:
    with tempfile.TemporaryDirectory() as folder:  # DHI's library reads only from a path
        path = Path(folder) / "series.dfs0"
        path.write_bytes(blob.content)
        headings, columns = _items(path, blob.name)
    elsewhere = _of_other_points(headings, options, main)
    columns = [column for heading, column in zip(headings, columns, strict=True) if heading not in elsewhere]
    headings = [heading for heading in headings if heading not in elsewhere]

    def load(wanted: Sequence[int], most: int | None = None) -> Cells:
        return Cells({index: columns[index] for index in wanted}, np.arange(1, len(columns[0]) + 1))

    return Sheet(blob.name, "DHI dfs0", headings, load, row_word="time step", passed_over=elsewhere)


def _of_other_points(headings: list[Heading], options: FileOptions, main: str) -> list[Heading]:
    """Once the spec names "Point 2: Sign. Wave Height", no period or direction is to come from "Point 1: "."""
    asked = {names.key(name) for wanted in options.columns.values() for name in wanted}
    chosen = {names.key(name) for name in options.columns.get(main, [])}
    points = {heading: heading.name.rpartition(":")[0] for heading in headings}
    point = next((point for heading, point in points.items() if names.key(heading.name) in chosen), "")
    if not point or any(name.isdigit() for name in asked):  # positions must keep their meaning
        return []
    others = [heading for heading in headings if points[heading] not in ("", point)]
    return [heading for heading in others if names.key(heading.name) not in asked]


def _items(path: Path, name: str) -> tuple[list[Heading], list[Array]]:
    try:
        from mikecore.DfsFileFactory import DfsFileFactory
        from mikecore.eum import eumWrapper
    except Exception:  # on a system that it does not support, mikecore raises a bare Exception
        raise InputError(
            f"{name}: is a DHI dfs file, which needs `wavereport[dfs]`, on Windows or Linux. {install_extra('dfs')}"
            " Or export it from MIKE as text."
        ) from None
    damaged = InputError(f"{name}: the dfs file is cut short or damaged. Copy or export it again.")
    try:
        file = DfsFileFactory.DfsGenericOpen(str(path))
    except Exception:
        raise damaged from None
    try:
        axis, items = file.FileInfo.TimeAxis, file.ItemInfo
        if any(item.ElementCount != 1 for item in items):
            raise InputError(f"{name}: is a DHI grid or mesh. Extract the site's point from it as a dfs0 file.")
        if not axis.IsCalendar():
            raise InputError(f"{name}: its time axis has no dates. Save it with a calendar axis.")
        if (table := file.ReadDfs0DataDouble()) is None or not len(table):
            raise damaged
        blanks = [float(np.float32(file.FileInfo.DeleteValueFloat)), file.FileInfo.DeleteValueDouble]
    finally:
        file.Close()
    # The library gives seconds, but adds the first step's offset in the axis's own unit.
    seconds = np.round(table[:, 0] - table[0, 0] + axis.ToSeconds(axis.StartTimeOffset)).astype("timedelta64[s]")
    values = np.where(np.isin(table[:, 1:], blanks), np.nan, table[:, 1:]).astype(np.float32)
    type_of, unit_of = eumWrapper.eumGetItemTypeKey, eumWrapper.eumGetUnitKey
    headings = [_heading(item.Name, type_of(item.Quantity.Item), unit_of(item.Quantity.Unit)) for item in items]
    return [Heading("time"), *headings], [np.datetime64(axis.StartDateTime, "s") + seconds, *values.T]


def _heading(name: str, item_type: str | None, unit: str) -> Heading:
    """An item's type, such as significant wave height, says what it is where its name does not."""
    unit = _UNITS.get(unit, unit)
    if part := re.search(r", ?([WS])$", name):
        return Heading(name, unit, (_PARTS[part[1]],))
    if alias := _NAMES.get(name.rpartition(":")[2].strip().lower()):
        return Heading(name, unit, (alias,))
    return Heading(name, unit, tuple(known for known in _TYPES if known.lower() == (item_type or "").lower()))
