"""GRIB: the series at one point, gathered message by message, so that no index is written and no grid is kept."""

from __future__ import annotations

import contextlib
import itertools
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ...core.distances import distance_km
from ...core.errors import InputError, install_extra
from ...stats.laws import Array
from ..files import Blob
from ..interpretation import names
from ..options import FileOptions
from ..positions import Target, position_at
from ..sheet import Cells, Heading, Position, Sheet
from . import datasets, netcdf, netcdf_points

if TYPE_CHECKING:
    from cfgrib import Message

_OTHER_GRID_KM = 60.0  # ERA5 has its winds on a finer grid than its waves
_NO_VALUE = 3e38  # ecCodes' own code is 9999, which a variable may reach


@dataclass
class _Parameter:
    heading: Heading
    values: dict[tuple[int, int], float] = field(default_factory=dict)  # by time, and by repetition of that time
    repeats: Counter[int] = field(default_factory=Counter)

    def add(self, time: int, value: float) -> None:
        """Ensemble members and overlapping forecasts repeat a time, which quality control then counts."""
        if not self.repeats[time] or names.meaning(self.heading):
            self.values[time, self.repeats[time]] = value
            self.repeats[time] += 1


def read(blob: Blob, options: FileOptions, target: Target, main: str) -> Sheet:
    try:
        import cfgrib  # noqa: F401
        from eccodes import GribInternalError
    except (ImportError, RuntimeError):
        raise InputError(
            f"{blob.name}: is GRIB, which needs `wavereport[grib]`. {install_extra('grib')}"
            " Or download the data as netCDF."
        ) from None
    try:
        with _on_disk(blob) as path:
            position, is_grid = _position(path, blob.name, options, target, main)
            parameters = _gathered(path, position, blob.name)
    except (GribInternalError, EOFError, KeyError, ValueError, OSError) as error:
        raise InputError(f"{blob.name}: the GRIB file cannot be decoded ({error}). Download it again.") from None
    notes = [netcdf_points.point_note(position, target.site)] if is_grid and position and target.site else []
    high = _winds_too_high([parameter.heading for parameter in parameters], options)
    parameters = [parameter for parameter in parameters if parameter.heading not in high]
    rows = sorted({row for parameter in parameters for row in parameter.values})
    times = pd.to_datetime([str(time) for time, _ in rows], format="%Y%m%d%H%M").to_numpy()
    columns = [times, *(np.array([each.values.get(row, np.nan) for row in rows], np.float32) for each in parameters)]

    def load(wanted: Sequence[int], most: int | None = None) -> Cells:
        return Cells({index: columns[index] for index in wanted}, np.arange(1, len(rows) + 1))

    headings = [Heading("time", "UTC"), *(parameter.heading for parameter in parameters)]
    return Sheet(
        blob.name, "GRIB", headings, load, "record", notes=notes, position=position, is_gridded=True,
        absolute_times=True,
        one_station=True, passed_over=high,
    )  # fmt: skip


@contextlib.contextmanager
def _on_disk(blob: Blob) -> Iterator[Path]:
    """ecCodes reads only files, so one from an archive is written to a temporary folder."""
    if blob.path:
        yield blob.path
        return
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "data.grib"
        path.write_bytes(blob.content)
        yield path


def _messages(path: Path) -> Iterator[tuple[Heading, Message]]:
    import cfgrib

    headings: dict[tuple[int, str, int], Heading] = {}
    for _, message in cfgrib.FileStream(str(path), errors="raise").items():
        key = message["paramId"], message.get("typeOfLevel", ""), message.get("level", 0)
        if key not in headings:
            headings[key] = _heading(message, *key[1:], taken={each.name for each in headings.values()})
        yield headings[key], message


def _heading(message: Message, kind: str, level: int, taken: set[str]) -> Heading:
    aliases = tuple(text for text in (message["cfName"], message["name"]) if text != "unknown")
    heading = Heading(message["cfVarName"], message["units"], aliases)
    if heading.name == "perpw" and message["centre"] == "kwbc":  # NCEP writes the peak period under this mean's code
        return replace(heading, aliases=("peak wave period",))
    if _is_wind(heading) and kind.startswith("heightAbove") and level != 10:
        return replace(heading, name=f"{heading.name} at {level} m")
    if _is_wind(heading) and kind.startswith(("isobaric", "hybrid", "sigma", "maxWind", "tropopause", "theta")):
        return replace(heading, name=f"{heading.name} aloft, at {kind} {level}")
    return replace(heading, name=f"{heading.name} at level {level}") if heading.name in taken else heading


def _is_wind(heading: Heading) -> bool:
    return (found := names.meaning(heading)) is not None and "wind" in found.role


def _winds_too_high(headings: list[Heading], options: FileOptions) -> list[Heading]:
    """Those aloft, and those at other heights where there are some at 10 m, unless the spec names them."""
    asked = {names.key(name) for wanted in options.columns.values() for name in wanted}
    winds = [heading for heading in headings if _is_wind(heading)]
    high = [heading for heading in winds if heading.name.endswith(" m") or " aloft" in heading.name]
    high = high if len(high) < len(winds) else [heading for heading in high if " aloft" in heading.name]
    return [heading for heading in high if names.key(heading.name) not in asked]


def _coordinates(message: Message, name: str) -> tuple[Array, Array]:
    datasets.check_count(message["numberOfPoints"], name, "in one field")
    return np.atleast_1d(message["latitudes"]), np.atleast_1d(message["longitudes"])


def _values(message: Message, indexes: Array | int) -> Array:
    message["missingValue"] = _NO_VALUE
    values = np.atleast_1d(message["values"])[indexes]
    return np.where(values < _NO_VALUE, values, np.nan)


def _lead(path: Path, options: FileOptions, main: str) -> Heading | None:
    """The first parameter that can be the main variable."""
    return next((heading for heading, _ in _messages(path) if netcdf.lead_among([heading], options, main)), None)


def _position(path: Path, name: str, options: FileOptions, target: Target, main: str) -> tuple[Position | None, bool]:
    """The nearest point at which the main variable ever has data, and whether there were others to choose from."""
    lead = _lead(path, options, main)
    fields = (message for heading, message in _messages(path) if lead in (heading, None))
    first = next(fields)
    latitude, longitude = _coordinates(first, name)
    if latitude.size == 1:
        return position_at(float(latitude[0]), float(longitude[0])), False
    if not target.site and lead is None:  # the message that lists the parameters is the more useful
        return None, True
    if not target.site:
        raise netcdf_points.needs_site(name, [])
    near, is_settled = netcdf_points.candidates(latitude, longitude, target)
    count, grid = 0 if is_settled else len(near), first["md5GridSection"]
    for message in itertools.chain([first], fields):
        if not count:
            break
        if message["md5GridSection"] == grid and (wet := netcdf_points.has_data(_values(message, near[:count]))).any():
            count = int(wet.argmax())
    if count == len(near):
        raise netcdf_points.nothing_nearby(latitude, longitude, target.site, name)
    return position_at(float(latitude[near[count]]), float(longitude[near[count]])), True


def _gathered(path: Path, position: Position | None, name: str) -> list[_Parameter]:
    """Each parameter from the point of its own grid that is nearest to the position."""
    parameters: dict[Heading, _Parameter] = {}
    points: dict[str, int | None] = {}
    for heading, message in _messages(path):
        grid = message["md5GridSection"]
        if position and grid not in points:
            kilometres = np.asarray(distance_km(position, *_coordinates(message, name)))
            points[grid] = int(kilometres.argmin()) if kilometres.min() <= _OTHER_GRID_KM else None
        point = points.get(grid)
        time = message["validityDate"] * 10_000 + message["validityTime"]
        value = np.nan if point is None else float(_values(message, point))
        parameters.setdefault(heading, _Parameter(heading)).add(time, value)
    return list(parameters.values())
