"""CF netCDF and Zarr: the series at one point of the dataset."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from ...core.errors import InputError, listing
from ...core.units import counted
from ...core.variables import VARIABLES
from ...stats.laws import Array
from ..files import Blob
from ..interpretation import currents, level_datums, level_names, names, partitions
from ..interpretation.numbers import cell_text
from ..options import TIME_PARTS, FileOptions
from ..positions import Target
from ..sheet import Cells, Heading, Sheet
from . import cf_depths, cf_flags, cf_times, cf_values, cf_winds, datasets, netcdf_points
from .netcdf_points import Point

if TYPE_CHECKING:
    from xarray import Dataset, Variable

_WIND_HEIGHT = 10  # metres
_LAYER = "wavereport_layer"  # an attribute of ours: a wind's height, and whether it is a further one
_DATUM_KEYS = ("sea_level_datum", "vertical_datum", "geopotential_datum_name", "reference_datum", "datum")
_PEAK_FREQUENCIES = (
    "sea_surface_wave_frequency_at_variance_spectral_density_maximum",
    "sea_surface_wave_peak_frequency",
    "dominant_wave_frequency",
)


@dataclass(frozen=True)
class Place:
    """Where a series lies in a dataset."""

    time: str
    along: Hashable
    layers: list[Hashable]  # depths, heights or versions, of which each variable takes the first with a value
    point: Point
    rows: Array | None = None  # those of one station, where several share the time axis
    steps: str | None = None  # the variable of a forecast's steps, where `time` is its start


def read(blob: Blob, options: FileOptions, target: Target, main: str) -> Sheet:
    with datasets.opened(blob, decode_times=False) as dataset:
        lead = lead_among(series_headings(dataset), options, main)
        if lead:
            return sheet_at(blob, dataset, locate(dataset, lead, [], blob.name, options, target), options, lead)
        # The file may hold the site's other variables. If not, its names are needed for the message that lists them.
        roles = (*VARIABLES, *(component for each in VARIABLES.values() for component in each.components))
        for other in filter(None, (lead_among(series_headings(dataset), FileOptions(), role) for role in roles)):
            with contextlib.suppress(InputError):
                place = locate(dataset, other, [], blob.name, options, target)
                return sheet_at(blob, dataset, place, options, None, list_all=True)
        time = cf_times.axis_name(dataset, [], blob.name)
        place = Place(time, next(iter(dataset.variables[time].dims), time), [], Point({}, None, []))
        return sheet_at(blob, dataset, place, options, None, list_all=True)


def heading_of(name: str, variable: Variable) -> Heading:
    if is_peak_frequency(name, variable):
        return Heading(name, "s", ("sea_surface_wave_period_at_variance_spectral_density_maximum",))
    stated = [str(variable.attrs.get(key, "")).strip() for key in ("standard_name", "long_name")]
    if stated[1].lower() == f"mean period {name}":  # WAVEWATCH III gives the whole sea's the wind sea's standard name
        stated[0] = stated[0].replace("wind_wave", "wave")
    unit = variable.attrs.get("units", variable.attrs.get("unit", ""))
    depth = variable.attrs.get(cf_depths.DEPTH_KEY)
    aliases = tuple(text for text in stated if text not in ("", "unknown"))
    depth = abs(float(depth)) if isinstance(depth, float | np.number) else None
    height, is_further = variable.attrs.get(_LAYER, (None, False))
    return Heading(name, str(unit), aliases, depth=depth, height=height, is_further_height=is_further)


def is_peak_frequency(name: str, variable: Variable) -> bool:
    """Of the whole sea. It is read as its inverse, the peak period."""
    is_named = name.lower() == "fp" or variable.attrs.get("standard_name") in _PEAK_FREQUENCIES
    return is_named and str(variable.attrs.get("units")).lower() in ("s-1", "s^-1", "s**-1", "1/s", "hz")


def series_headings(dataset: Dataset) -> list[Heading]:
    """Of the variables that could be a series."""
    return [
        heading_of(str(key), variable)
        for key, variable in dataset.variables.items()
        if variable.ndim
        and variable.dtype.kind in "fiu"
        and not cf_flags.is_flag(str(key), variable)
        and variable.dims != (key,)
    ]


def lead_among(headings: list[Heading], options: FileOptions, main: str) -> str | None:
    """The variable whose dimensions and wet cells decide what is read."""
    given = {names.key(name) for name in options.columns.get(main, [])}
    meanings = {heading.name: found for heading in headings if (found := names.meaning(heading))}
    if main == currents.SPEED:
        bare = currents.meanings(headings, [meanings.get(heading.name) for heading in headings])
        meanings |= {headings[at].name: names.Meaning(role, 0) for at, role in bare.items()}
        given = given or {names.key(name) for name in options.columns.get(currents.NORTH, [])}
    roles = (main, *VARIABLES[main].components[1:]) if main in VARIABLES else (main,)
    ranked = sorted((found.role != main, found.rank, name) for name, found in meanings.items() if found.role in roles)
    if main == level_names.ROLE:
        ranked = sorted((False, rank, headings[at].name) for at, rank in level_names.ranks(headings).items())
    if options.partition and main == "hs" and not ranked:
        ranked = [(False, 0, headings[at].name) for at in partitions.heights(headings).values()]
    asked = [heading.name for heading in headings if names.key(heading.name) in given]
    return next(iter(asked if given else [name for *_, name in ranked]), None)


def locate(dataset: Dataset, lead: str, keep: list[Hashable], name: str, options: FileOptions, target: Target) -> Place:
    """Settles every dimension of `lead` but its time and those in `keep`."""
    place = unlocated(dataset, lead, keep, name)
    if ragged := netcdf_points.ragged_station(dataset, place.along, name, options, target):
        return Place(place.time, place.along, place.layers, *ragged)
    timed, places = _timed(dataset, place.time), list(place.point.indexes)
    return replace(place, point=netcdf_points.choose(timed, lead, place.along, places, name, options, target))


def unlocated(dataset: Dataset, lead: str, keep: list[Hashable], name: str) -> Place:
    """What each dimension of `lead` is. The point is the first along those that are neither time nor layers."""
    dims = dataset.variables[lead].dims
    time = cf_times.axis_name(dataset, dims, name)
    along = max(dataset.variables[time].dims, key=dataset.sizes.__getitem__, default=time)
    if along not in dims and dataset.variables[time].size > 1:
        raise InputError(f"{name}: '{lead}' does not run along the time axis '{time}'. Export it with its times.")
    steps = cf_times.forecast_steps(dataset, time, dims)
    others = [dim for dim in dims if dim not in (along, *keep, *step_dims(dataset, steps, along))]
    layers = [dim for dim in others if _is_layer(dataset, dim)]
    places = [dim for dim in others if dim not in layers]
    return Place(time, along, layers, Point(dict.fromkeys(places, 0), None, []), steps=steps)


def step_dims(dataset: Dataset, steps: str | None, along: Hashable) -> list[Hashable]:
    return [dim for dim in dataset.variables[steps].dims if dim != along] if steps else []


def times_at(dataset: Dataset, place: Place, file: str, options: FileOptions) -> cf_times.Times:
    axis = dataset.variables[place.time].isel(place.point.indexes, missing_dims="ignore")
    if axis.ndim > 1:
        raise InputError(f"{file}: its times run along {listing(map(str, axis.dims))}. Export one series from it.")
    times = cf_times.decode(axis, file, options)
    return cf_times.valid_times(times, place.along, dataset.variables[place.steps], file) if place.steps else times


def narrowed(dataset: Dataset, place: Place) -> Dataset:
    """With only the station's rows, and winds at the standard height where there are several."""
    for dim in [dim for dim in dataset.dims if dim in dataset.variables and _is_height(dataset, dim)]:
        dataset = _with_winds_apart(dataset, dim)
        if (standard := np.flatnonzero(dataset.variables[dim].to_numpy() == _WIND_HEIGHT)).size:
            dataset = dataset.isel({dim: standard[:1]})
    return _timed(dataset, place.time) if place.rows is None else dataset.isel({place.along: place.rows})


def _with_winds_apart(dataset: Dataset, dim: Hashable) -> Dataset:
    """Each wind speed or component keeps its name at 10 m, or else at its first height. The others get their own."""
    axis = dataset.variables[dim]
    if axis.dtype.kind not in "fiu" or not str(axis.attrs.get("units", "m")).lower().startswith("m"):
        return dataset
    heights = axis.to_numpy().astype(float).round(2).tolist()
    own = heights.index(_WIND_HEIGHT) if _WIND_HEIGHT in heights else 0
    layers = {}
    for key, variable in dataset.variables.items():
        found = names.meaning(heading_of(str(key), variable)) if dim in variable.dims else None
        if found and found.role in ("wind_speed", *VARIABLES["wind_speed"].components):
            for at, height in enumerate(heights):
                layer = variable.isel({dim: at}).copy(deep=False)
                layer.attrs = layer.attrs | {_LAYER: (height, at != own)}
                layers[key if at == own else f"{key} at {height:g} m"] = layer
    return dataset.assign(layers)


def _timed(dataset: Dataset, time: str) -> Dataset:
    """A file of one moment need not have time as a dimension."""
    dims = dataset.variables[time].dims
    if not dims:
        return dataset.set_coords(time).expand_dims(time)
    return dataset


def _is_height(dataset: Dataset, dim: Hashable) -> bool:
    return str(dim).lower().startswith("height") or dataset.variables[dim].attrs.get("standard_name") == "height"


def _is_layer(dataset: Dataset, dim: Hashable) -> bool:
    attributes = dataset.variables[dim].attrs if dim in dataset.variables else {}
    is_vertical = str(attributes.get("axis")) == "Z" or "positive" in attributes
    return is_vertical or bool(re.match("expver|depth|deph|z$|height|level|s_rho", str(dim).lower()))


def sheet_at(
    blob: Blob, dataset: Dataset, place: Place, options: FileOptions, lead: str | None, list_all: bool = False
) -> Sheet:
    """Variables that are known or asked for are read at once; any other only if it comes to be wanted."""
    dataset = _with_current_levels(narrowed(dataset, place), place, options)
    times = times_at(dataset, place, blob.name, options)
    asked = asked_for(options)
    series, wider = along_time(dataset, place, asked)
    listed = [name for name in wider if list_all and dataset.variables[name].dtype.kind in "fiu"]
    headings = {name: heading_of(name, dataset.variables[name]) for name in (*series, *listed)}
    flags = [name for name in series if cf_flags.is_flag(name, dataset.variables[name])]
    needed = [name for name in series if name in flags or names.key(name) in asked or names.meaning(headings[name])]
    notes = [*place.point.notes, *times.notes]
    if "expver" in place.layers and dataset.sizes["expver"] > 1:
        notes.append("Final and preliminary ERA5 values (expver) were merged; final ones were preferred.")
    columns, invalid = _columns(dataset, place, needed, lead, blob.name, notes)
    unread_flags: dict[str, Array] = {}
    for name in flags:
        headings[name] = flag_heading(dataset, headings[name], columns[name], place, lead, unread_flags)
    order = list(headings)
    passed_over = [heading_of(name, dataset.variables[name]) for name in wider if name not in listed]

    def load(wanted: Sequence[int], most: int | None = None) -> Cells:
        absent = [order[index - 1] for index in wanted if index and order[index - 1] not in columns]
        if wide := [name for name in absent if name in wider and names.meaning(headings[name])]:
            raise InputError(f"{blob.name}: '{wide[0]}' is not one series. Give the site's `latitude` and `longitude`.")
        columns.update({name: np.full(len(times.values), np.nan) for name in absent if name in wider})
        if absent := [name for name in absent if name not in wider]:
            with datasets.opened(blob, decode_times=False) as again:
                parted = _with_current_levels(narrowed(again, place), place, options)
                columns.update(_columns(parted, place, absent, None, blob.name, notes)[0])
        cells = {index: columns[order[index - 1]] if index else times.values for index in wanted}
        return Cells(dict(cells), np.arange(1, len(times.values) + 1))

    return Sheet(
        blob.name, datasets.format_of(blob), [Heading("time", "UTC" if times.is_utc else ""), *headings.values()],
        load, "record", notes=notes, position=place.point.position, absolute_times=times.is_utc, one_station=True,
        invalid=invalid, unread_flags=unread_flags, passed_over=passed_over, is_gridded=place.point.is_gridded,
        datum=datum_of(dataset, lead) if lead else None,
    )  # fmt: skip


def _with_current_levels(dataset: Dataset, place: Place, options: FileOptions) -> Dataset:
    given = {names.key(name) for role in names.CURRENT_ROLES for name in options.columns.get(role, [])}
    found = []
    for heading in series_headings(dataset):
        meaning = names.meaning(heading)
        is_current = (meaning and meaning.role in names.CURRENT_ROLES) or currents.bare_role(heading)
        settled = {place.along, *place.layers, *place.point.indexes}
        if (is_current or names.key(heading.name) in given) and set(dataset.variables[heading.name].dims) <= settled:
            found.append(heading.name)
    return cf_depths.by_level(
        dataset, found, [dim for dim in place.layers if dim != "expver"], place.point.indexes, options.current_depth
    )


def datum_of(dataset: Dataset, name: str) -> str | None:
    """From the variable's attributes, then the file's, and last from a standard name such as ..._above_geoid."""
    own = dataset.variables[name].attrs
    stated = [str(attributes[key]) for attributes in (own, dataset.attrs) for key in _DATUM_KEYS if key in attributes]
    surface = re.search("above_(geoid|mean_sea_level|reference_ellipsoid)$", str(own.get("standard_name")))
    return next(filter(None, map(level_datums.named, stated)), surface[1].replace("_", " ") if surface else None)


def asked_for(options: FileOptions) -> set[str]:
    flags = [options.flags.column] if options.flags else []
    return {names.key(name) for wanted in (*options.columns.values(), options.filter, flags) for name in wanted}


def along_time(dataset: Dataset, place: Place, asked: set[str]) -> tuple[list[str], list[str]]:
    """The variables that are one series at the place, and those that are text or have further dimensions there."""
    series: list[str] = []
    others: list[str] = []
    bounds = {str(variable.attrs.get("bounds")) for variable in dataset.variables.values()}
    for key, variable in dataset.variables.items():
        found = names.meaning(heading_of(str(key), variable))
        repeats_time = cf_times.is_time(variable) or (found and found.role in ("time", "date", *TIME_PARTS))
        if place.along not in variable.dims or repeats_time or key in bounds:
            continue
        settled = (place.along, *place.layers, *place.point.indexes, *step_dims(dataset, place.steps, place.along))
        is_series = all(dim in settled or size == 1 for dim, size in variable.sizes.items())
        is_wanted = variable.dtype.kind in "fiub" or names.key(str(key)) in asked or cf_flags.has_flag_name(str(key))
        (series if is_series and is_wanted else others).append(str(key))
    return series, others


def at_point(dataset: Dataset, name: str, place: Place, file: str) -> Variable:
    """A variable of the `narrowed` dataset at the point, in memory. This is what the size limit applies to."""
    variable = dataset.variables[name].isel(place.point.indexes, missing_dims="ignore")
    datasets.check_count(variable.size, file, f"of '{name}' at one place")
    variable = cf_values.in_memory(variable, place.along)
    for dim in step_dims(dataset, place.steps, place.along):
        variable = variable.set_dims({**variable.sizes, dim: dataset.sizes[dim]}).stack(valid=(place.along, dim))
        variable.dims = (*variable.dims[:-1], place.along)
    if "expver" in variable.dims and "expver" in dataset.variables:
        variable = variable.isel(expver=np.argsort(dataset.variables["expver"].to_numpy()))
    return variable.squeeze([dim for dim, size in variable.sizes.items() if size == 1 and dim != place.along])


def from_first_layer(variable: Variable, layers: Iterable[Hashable], guide: Variable | None = None) -> Variable:
    """From the first layer in which `guide` has a value: a sensor's depth, or ERA5's final before its preliminary."""
    guide = variable if guide is None or guide.dims != variable.dims else guide
    for dim in [dim for dim in layers if dim in variable.dims]:
        first = {dim: guide.notnull().argmax(dim)}
        variable, guide = variable.isel(first), guide.isel(first)
    return variable


def _columns(
    dataset: Dataset, place: Place, wanted: list[str], lead: str | None, file: str, notes: list[str]
) -> tuple[dict[str, Array], dict[str, Array]]:
    """The values by name, and the mask of those of `lead` that are out of range; the others' are blanked."""
    layered = {name: at_point(dataset, name, place, file) for name in wanted}
    columns, invalid = {}, {}
    for name, variable in layered.items():
        is_flag = cf_flags.is_flag(name, variable)
        owner = next(iter(cf_flags.owners(dataset, name)), "") if is_flag else ""  # a flag is on its variable's layer
        values = from_first_layer(variable, place.layers, layered.get(owner))
        columns[name] = cells = values.to_numpy()
        if cells.dtype.kind not in "fiu":
            columns[name] = np.array([cell_text(cell) for cell in cells], dtype=object)
        elif not is_flag:
            columns[name] = cells = np.where(np.abs(cells) < 1e30, cells, np.nan)  # a fill value that is not declared
            outside = cf_values.outside_valid_range(values) & np.isfinite(cells)
            if is_peak_frequency(name, variable):
                columns[name] = 1 / np.where(cells > 0, cells, np.nan)
                notes.append(f"'{name}' is the peak frequency; its inverse is the peak period.")
            if not outside.any():
                continue
            notes.append(
                f"'{name}' has {counted(int(outside.sum()), 'value')} outside the valid range that the file states,"
                f" from {cells[outside].min():.4g} to {cells[outside].max():.4g}; these were removed."
            )
            found = names.meaning(heading_of(name, variable))
            if name == lead and found and found.role in VARIABLES:
                invalid[name] = outside
            else:
                columns[name] = np.where(outside, np.nan, columns[name])
    return columns | cf_winds.turned_to_north(dataset, columns, place.point.indexes, file, notes), invalid


def flag_heading(
    dataset: Dataset, heading: Heading, cells: Array, place: Place, lead: str | None, unread: dict[str, Array]
) -> Heading:
    owners = cf_flags.owners(dataset, heading.name)
    if place.time in owners:  # a record at a wrong time is wrong in every variable
        owners = [str(key) for key, variable in dataset.variables.items() if place.along in variable.dims]
    stated = cf_flags.flag_values(dataset.variables[heading.name], cells)
    if stated and stated.unknown and (lead in owners or not owners) and len(np.unique(cells)) > 1:
        note = (
            f"It is not known whether {listing(repr(each) for each in stated.unknown)}, in the flag '{heading.name}',"
            " marks a bad value, so no record was removed for it."
        )
        unread[note] = stated.unexplained
    return replace(heading, flags_of=" ".join(owners), bad_flags=stated.bad if stated else None)
