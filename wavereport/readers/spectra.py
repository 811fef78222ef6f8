"""Frequency spectra: NDBC's files, any table with a column for each frequency, and CF netCDF."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ..core.errors import InputError, listing
from ..core.text import decode
from ..stats.laws import Array
from .files import Blob
from .formats import cf_values, datasets, detect, netcdf
from .interpretation import names, numbers
from .interpretation.table import ExpectedColumns, Table, interpret
from .options import FileOptions
from .positions import Target
from .sheet import Cells, Heading, Sheet

if TYPE_CHECKING:
    from xarray import Dataset, Variable

_DENSITY_NAMES = ("seasurfacewavevariancespectraldensity", "seasurfacewavedirectionalvariancespectraldensity",
                  "efth", "ef", "waveenergydensity", "spectralwavedensity", "vspec1d", "spec", "spectrum")  # fmt: skip
_FROM_MOMENTS = ("hs", "tp", "tz", "tm")
_NDBC_MISSING = 999.0
_BAND = re.compile(r"(?:(?:[a-zA-Z]+_?)?(\d*[.,]\d+(?:[eE][-+]\d+)?)|(\d+(?:[eE][-+]\d+)?)) ?(?:\(?Hz\)?)?")


@dataclass(frozen=True)
class SpectraTable:
    """`table` has the times. `density`, in m²/Hz, has a row for each, and NaN where a band is missing."""

    table: Table
    frequencies: Array
    density: Array


def read(blob: Blob, options: FileOptions, target: Target) -> list[SpectraTable]:
    if detect.is_netcdf(blob):
        return [_from_netcdf(blob, options, target)]
    if b"Sep_Freq" in blob.content[:400].replace(b"\0", b""):
        return _realtime(blob, options)
    return [from_sheet(sheet, options) for sheet in detect.sheets(blob, options)]


def _checked(table: Table, frequencies: Array, density: Array) -> SpectraTable:
    order = np.argsort(frequencies)
    if (
        len(np.unique(frequencies)) < max(len(frequencies), 5)
        or frequencies.min() < 0
        or not 0.1 < frequencies.max() < 20
    ):
        raise InputError(
            f"{table.name}: needs five or more different frequencies in Hz, such as 0.03 to 0.4, as its bands. Check"
            " that it holds spectra."
        )
    density = np.where((density < 0) | (density == _NDBC_MISSING) | (density > 9000), np.nan, density)
    return SpectraTable(table, frequencies[order], density[:, order].astype(np.float32))


def from_sheet(sheet: Sheet, options: FileOptions) -> SpectraTable:
    heads = [numbers.cell_text(heading.name) for heading in sheet.headings] if sheet.named else []
    matches = [_BAND.fullmatch(head) for head in heads]
    bands = {at: float((match[1] or match[2]).replace(",", ".")) for at, match in enumerate(matches) if match}
    for at, head in enumerate(heads):
        is_blank = head.lower() != "mm" and head.lower() in (*numbers.MISSING_WORDS, "inf", "infinity")
        is_lost = at and is_blank and any(map(numbers.cell_text, sheet.sample(at)))
        if bands and at not in bands and (is_lost or re.search(r"\d[.,]\d", head)):
            raise InputError(
                f"{sheet.name}: the heading '{head}' of column {at + 1} is not a frequency. Write it like 0.05 Hz."
            )
    if not bands:
        raise InputError(
            f"{sheet.name}: has no column headed by a frequency, such as 0.05. If it is a series of Hs, remove `kind:"
            " spectra`."
        )
    is_ndbc = [heading.name.upper() for heading in sheet.headings[1:4]] == ["MM", "DD", "HH"]
    if is_ndbc:
        sheet = replace(sheet, format="NDBC spectral density", absolute_times=True)
    table = interpret(sheet, options, ExpectedColumns(None))
    cells = sheet.load(list(bands))
    cells = cells.where(np.isin(cells.lines, table.frame["line"]))
    stacked = np.column_stack([cells.columns[at] for at in bands]).ravel()
    parsed = numbers.parse(
        stacked, lambda at: sheet.place(int(cells.lines[at // len(bands)])), options.missing, options.decimal
    )
    return _checked(table, np.array(list(bands.values())), parsed.values.reshape(-1, len(bands)))


def _realtime(blob: Blob, options: FileOptions) -> list[SpectraTable]:
    """NDBC's .data_spec: the time, a separation frequency, then pairs of a density and its frequency in brackets."""
    grids: dict[tuple[float, ...], list[tuple[int, np.datetime64, list[float]]]] = {}
    for number, line in enumerate(decode(blob.whole(), blob.name, options.encoding)[0].split("\n"), 1):
        if not line.strip() or line.lstrip().startswith("#"):
            continue
        pairs = re.findall(r"(\S+)\s*\(([\d.]+)\)", line)
        try:
            time = np.datetime64("{}-{}-{}T{}:{}".format(*line.split()[:5]))
            row = [np.nan if value == "MM" else float(value) for value, _ in pairs]
            grids.setdefault(tuple(float(frequency) for _, frequency in pairs), []).append((number, time, row))
        except (ValueError, IndexError):
            raise InputError(
                f"{blob.name}, line {number}: is not a time followed by densities. Correct or remove it."
            ) from None
    tables = []
    for frequencies, rows in grids.items():
        lines, times, density = zip(*rows, strict=True)
        table = Table(
            blob.name,
            "NDBC realtime spectral density",
            pd.DataFrame({"line": lines, "time": np.array(times, "datetime64[ms]")}),
        )
        if len(frequencies) < max(map(len, grids)) / 2:
            raise InputError(f"{table.place(0)}: is cut short. Correct or remove it.")
        tables.append(_checked(table, np.array(frequencies), np.array(density)))
    if not tables:
        raise InputError(f"{blob.name}: has a header and no spectra. Download it again.")
    return tables


def _from_netcdf(blob: Blob, options: FileOptions, target: Target) -> SpectraTable:
    with datasets.opened(blob, decode_times=False) as dataset:
        name = _density_variable(dataset)
        dims = [str(dim) for dim in dataset.variables[name].dims] if name else []
        band = next((dim for dim in dims if re.search("freq|omega|^f$", _described(dataset, dim))), None)
        if not name or not band:
            raise InputError(
                f"{blob.name}: has no spectral density along a frequency axis. It has: {listing(dataset.data_vars)}. "
                "Give that variable the standard name sea_surface_wave_variance_spectral_density."
            )
        turning = [dim for dim in dims if dim != band and re.search("dir|theta", _described(dataset, dim))][:1]
        place = netcdf.locate(dataset, name, [band, *turning], blob.name, options, target)
        sheet = netcdf.sheet_at(blob, dataset, place, options, name)
        dataset = netcdf.narrowed(dataset, place)
        spectra = netcdf.from_first_layer(netcdf.at_point(dataset, name, place, blob.name), place.layers)
        spectra = spectra.set_dims([place.along, band, *turning])
        density = np.where(cf_values.outside_valid_range(spectra), np.nan, spectra.to_numpy())
        notes = [f"Spectra were read from '{name}'.", *sheet.notes]
        sheet = replace(sheet, notes=notes, passed_over=[each for each in sheet.passed_over if each.name != name])
        axis = _frequency_axis(dataset, band)
        frequencies = axis.to_numpy().astype(float)
        chosen = {role: ["none"] for role in _FROM_MOMENTS}
        if turning:
            if turning[0] in dataset.variables and not _has_direction(sheet, options):
                sheet = _with_mean_direction(sheet, frequencies, density, turning[0], dataset.variables[turning[0]])
                chosen["direction"] = [str(len(sheet.headings))]
            density = _over_directions(density, netcdf.heading_of(name, spectra), blob.name)
    if "rad" in str(axis.attrs.get("units", "")).lower():
        frequencies, density = frequencies / (2 * np.pi), density * 2 * np.pi
    table = interpret(sheet, options.model_copy(update={"columns": options.columns | chosen}), ExpectedColumns(None))
    return _checked(table, frequencies, density[table.frame["line"].to_numpy() - 1])


def _described(dataset: "Dataset", dim: str) -> str:
    """A dimension's standard name, or else its own."""
    attributes = dataset.variables[dim].attrs if dim in dataset.variables else {}
    stated = str(attributes.get("standard_name", ""))
    return stated if re.search("frequency|direction", stated) else dim.lower()


def _frequency_axis(dataset: "Dataset", band: str) -> "Variable":
    along = (each for each in dataset.variables.values() if each.dims == (band,) and "freq" in str(each.attrs).lower())
    return dataset.variables[band] if band in dataset.variables else next(along, dataset[band].variable)


def _over_directions(density: Array, heading: Heading, file: str) -> Array:
    unit = heading.unit.lower()
    if not re.search("deg|rad", unit):
        raise InputError(
            f"{file}: the unit of '{heading.name}' does not say whether it is per degree or per radian. Add it to the"
            " file."
        )
    return density.sum(axis=-1) * (360 if "deg" in unit else 2 * np.pi) / density.shape[-1]


def _has_direction(sheet: Sheet, options: FileOptions) -> bool:
    meanings = (names.meaning(heading) for heading in sheet.headings)
    return "direction" in options.columns or any(found and found.role == "direction" for found in meanings)


def _with_mean_direction(sheet: Sheet, frequencies: Array, density: Array, name: str, axis: "Variable") -> Sheet:
    """Adds the direction of the first circular moment (Kuik et al. 1988), in the convention of the file's axis."""
    heading = netcdf.heading_of(name, axis)
    angles = axis.to_numpy() if "rad" in heading.unit.lower() else np.radians(axis.to_numpy())
    moment = np.einsum("tfd,f->td", density, np.abs(np.gradient(frequencies))) @ np.exp(1j * angles)
    mean = np.where(np.abs(moment) > 0, np.degrees(np.angle(moment)).round(1) % 360, np.nan)
    last = len(sheet.headings)

    def load(wanted: Sequence[int], most: int | None = None) -> Cells:
        cells = sheet.load([index for index in wanted if index != last], most)
        return replace(cells, columns=cells.columns | {last: mean})

    note = "The wave direction is the mean of the directional spectrum."
    return replace(
        sheet, headings=[*sheet.headings, replace(heading, unit="degree")], load=load, notes=[*sheet.notes, note]
    )


def _density_variable(dataset: "Dataset") -> str | None:
    ranked = [
        (_DENSITY_NAMES.index(key), str(name))
        for name, variable in dataset.data_vars.items()
        for key in (names.key(str(variable.attrs.get("standard_name", ""))), names.key(str(name)))
        if key in _DENSITY_NAMES
    ]
    return min(ranked)[1] if ranked else None
