"""Telling the format of a file of tracks, and whether a file holds tracks at all."""

import contextlib

from ...core.errors import InputError
from ...core.text import decode
from ..files import Blob, DataFile, contents
from ..formats import datasets, detect
from ..interpretation import names
from ..interpretation.table import Table
from ..options import FileOptions
from ..sheet import Sheet
from . import hurdat2, ibtracs

_HEAD_BYTES = 2**16


def read(blob: Blob, options: FileOptions) -> list[Table]:
    if detect.is_netcdf(blob):
        return [ibtracs.from_netcdf(blob)]
    if _is_hurdat2(blob):
        return [hurdat2.read(decode(blob.whole(), blob.name, options.encoding)[0], blob.name)]
    return [ibtracs.from_sheet(sheet, options) for sheet in _sheets(blob, options)]


def holds_tracks(file: DataFile) -> bool:
    """False too where the file cannot be read, which is for the reader of its data to report."""
    with contextlib.suppress(InputError, MemoryError):
        blob = next(contents(file))
        if detect.is_grib(blob):
            return False
        if detect.is_netcdf(blob):
            with datasets.opened(blob, decode_times=False) as dataset:
                return {"sid", "lat", "lon"} <= dataset.variables.keys() and "storm" in dataset.dims
        return _is_hurdat2(blob) or any(map(_lists_fixes, _sheets(blob, FileOptions())))
    return False


def _lists_fixes(sheet: Sheet) -> bool:
    """A list of storm peaks may have an identifier and a position too, but it has a wave height."""
    meanings = (names.meaning(heading) for heading in sheet.headings)
    has_waves = any(found and found.role == "hs" for found in meanings)
    columns = ibtracs.columns_of(sheet).keys()
    return {"cyclone", "latitude", "longitude"} <= columns and ("track_type" in columns or not has_waves)


def _is_hurdat2(blob: Blob) -> bool:
    # Its headings are ASCII, which without NULs and byte-order marks reads alike in every encoding.
    return hurdat2.recognises(
        blob.content[:_HEAD_BYTES].replace(b"\0", b"").decode("ascii", "ignore").replace("\r", "\n")
    )


def _sheets(blob: Blob, options: FileOptions) -> list[Sheet]:
    """The header is looked for by the names that tracks have."""
    wanted = {"label": [name for known in ibtracs.HEADINGS.values() for name in known]}
    return detect.sheets(blob, options.model_copy(update={"columns": wanted}))
