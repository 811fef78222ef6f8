"""A source of the spec to its data, with an account of how they were read."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..core.datums import Datums
from ..core.errors import InputError
from ..core.names import Name, Names
from ..core.partitions import part_title
from ..core.pool import Pool
from ..core.variables import VARIABLES
from ..core.wind_reference import WindReference
from ..physics.spectra import parameters, rebinned
from ..readers import files
from ..readers.files import DataFile
from ..readers.interpretation.level_names import LevelKind
from ..readers.interpretation.table import Table
from ..readers.sheet import Position
from ..readers.spectra import SpectraTable
from ..stats.doubt import Doubt, greatest
from . import lists, merging, quality, selections, surface
from .calibrated import Calibrated, calibrated
from .joining import joined
from .level_zeros import Zero, calibrated_zero, check_alike, joined_zero, raised
from .lists import Histogram, Maxima, Peaks
from .options import (
    ChartSource,
    ElevationSource,
    HistogramSource,
    MaximaSource,
    PeaksSource,
    ScatterSource,
    SeriesSource,
    Source,
    SpectraSource,
    Timed,
    TracksSource,
)
from .pairing import NoComparison
from .pins import check_pins
from .quality import Audit
from .reading import Inputs, read_spectra, read_tables, read_tracks
from .series import Series, Spectra
from .tracks import Tracks
from .transfer import loading as transfers
from .transfer.levels import levels_at
from .transfer.loading import Point
from .transfer.options import Transfer
from .transfer.series import Transferred, transferred
from .winds import common_reference, is_converted, reference_of, with_own_level

Data = Series | Peaks | Maxima | Histogram


@dataclass(frozen=True)
class Loaded:
    source: Any
    data: Data | Tracks
    audit: Audit
    files: list[DataFile] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)  # their notes and columns; the rows have been let go
    records: pd.DataFrame | None = None  # the statistics of each elevation or chart record
    site: Position | None = None
    calibrated: Calibrated | None = None  # where `data` were fitted to measurements
    doubt: Doubt | None = None  # of that calibration, or of one of the sources that it joins
    transferred: Transferred | None = None
    offshore: "Loaded | None" = None  # that it was transferred from
    point: Point | None = None  # where it, or a source that it joins, was transferred to
    zero: Zero = field(default_factory=Zero)
    inherited_wind: WindReference | None = None  # from the sources that it joins, or that it was calibrated against
    partition: str | None = None  # the part of the sea that its waves are, where not the whole
    key: str = ""  # in the spec
    names: Names = field(default_factory=Names)  # of every source

    @property
    def name(self) -> Name:
        return self.names.source(self.key)

    @property
    def has_wind(self) -> bool:
        return self.data.has("wind_speed") if isinstance(self.data, Series) else self.source.variable == "wind_speed"

    @property
    def wind(self) -> WindReference:
        """The height and the averaging time of its wind speeds, after any conversion."""
        if self.offshore:
            return self.offshore.wind
        return self.inherited_wind or reference_of(self.source, self.tables)

    @property
    def position(self) -> Position | None:
        """Where its files say that the data are from."""
        return next((table.position for table in self.tables if table.position), None)

    @property
    def datum(self) -> str | None:
        """The name of the zero of its water levels: the spec's, or else the one that its files state."""
        if self.zero.is_settled:
            return self.zero.datum
        stated: str | None = self.source.datum
        return stated or next((table.datum for table in self.tables if table.datum), None)

    @property
    def current_depth(self) -> float | None:
        """In metres below the surface: the spec's, or else the one that all its files of currents state."""
        given: float | None = self.source.current_depth
        stated = {
            table.current_depth for table in self.tables if any("current" in read.variable for read in table.columns)
        }
        return stated.pop() if given is None and len(stated) == 1 else given

    @property
    def level_kind(self) -> LevelKind:
        return next((table.level_kind for table in self.tables if table.level_kind != "observed"), "observed")


@dataclass(frozen=True)
class SourceContext:
    """What a source needs from outside its own keys."""

    place: str  # the source's line in the spec, to begin a message with
    folder: Path
    site: Position | None = None
    frame: pd.DataFrame | None = None  # a DataFrame given from Python
    loaded: Mapping[str, Loaded] = field(default_factory=dict)
    files: list[DataFile] | None = None  # in place of those that `path` names
    name: str = ""
    datums: Datums = field(default_factory=Datums)
    names: Names = field(default_factory=Names)
    pool: Pool = field(default_factory=Pool)


def tracks_among(loaded: Mapping[str, Loaded]) -> dict[str, Tracks]:
    return {name: each.data for name, each in loaded.items() if isinstance(each.data, Tracks)}


def load(source: Source, context: SourceContext) -> Loaded:
    """The source's data after quality control and calibration, in SI units and UTC."""
    partition = _partition(source, context)
    loaded = replace(_load(source, context), partition=partition, key=context.name, names=context.names)
    if not (isinstance(source, Timed) and source.calibration and source.calibration.against):
        return loaded
    measured = context.loaded[source.calibration.against]
    if VARIABLES[source.variable].has_datum:
        shift = context.datums.shift(measured.datum, loaded.datum)
        zero = calibrated_zero(loaded.zero, loaded.datum, measured.name.phrase, measured.datum, shift)
        loaded, measured = replace(loaded, zero=zero), _raised(measured, source.variable, shift or 0.0)
    assert isinstance(loaded.data, Series)
    try:
        found = calibrated(loaded.data, measured.data, source.variable, context.name, source.calibration)
    except NoComparison as reason:
        raise InputError(f"{context.place}.calibration: {reason}") from None
    inherited = measured.doubt if measured.doubt and measured.source.variable == source.variable else None
    if source.variable == "wind_speed":
        loaded = replace(loaded, inherited_wind=measured.wind)
    return replace(loaded, data=found.after, calibrated=found, doubt=found.fit.doubt.plus(inherited))


def _partition(source: Source, context: SourceContext) -> str | None:
    """Its own, or that of the waves that it is made from. These and its calibration must all be of one part."""
    bases = {name: context.loaded[name] for name in source.builds_on}
    parts = {name: each.partition for name, each in bases.items() if _is_of_waves(each.source)}
    if not (isinstance(source, SeriesSource) and (source.join or source.transfer)):
        parts[context.name] = source.partition
    if len(set(parts.values())) > 1 and _is_of_waves(source):
        held = " and ".join(f"'{name}' is the {part_title(part)}" for name, part in parts.items())
        raise InputError(f"{context.place}: {held}, so one cannot stand for another. Give them the same `partition`.")
    return next(filter(None, parts.values()), None)


def _is_of_waves(source: Source) -> bool:
    return VARIABLES[source.variable].subject == "wave"


def _raised(loaded: Loaded, variable: str, shift: float) -> Loaded:
    if not shift or not isinstance(loaded.data, Series):
        return loaded
    return replace(loaded, data=raised(loaded.data, variable, shift), doubt=loaded.doubt and loaded.doubt.raised(shift))


def _load_join(source: SeriesSource, context: SourceContext, audit: Audit) -> Loaded:
    parts, zero = {name: context.loaded[name] for name in source.join}, Zero()
    if VARIABLES[source.variable].has_datum:
        zero, shifts = joined_zero(
            source.datum, {name: each.datum for name, each in parts.items()}, context.datums, context.names
        )
        parts |= {name: _raised(parts[name], source.variable, shift) for name, shift in shifts.items()}
    converted = [name for name, each in parts.items() if is_converted(each.source)]
    doubt = greatest([each.doubt for each in parts.values() if each.doubt and each.source.variable == source.variable])
    series = joined(source, {name: each.data for name, each in parts.items()}, converted, context.place, audit)
    point = next((each.point for each in parts.values() if each.point), None)
    wind = common_reference(
        reference_of(source, each.tables) if is_converted(source) and name not in converted else each.wind
        for name, each in parts.items()
        if each.has_wind
    )
    return Loaded(source, series, audit, doubt=doubt, point=point, zero=zero, inherited_wind=wind)


def _load(source: Source, context: SourceContext) -> Loaded:
    audit = Audit()
    if isinstance(source, SeriesSource) and source.join:
        return _load_join(source, context, audit)
    if isinstance(source, SeriesSource) and source.transfer:
        return _load_transfer(source, source.transfer, context, audit)
    inputs = Inputs(_pinned_files(source, context), context.frame, context.site, context.place, context.pool)
    if isinstance(source, Timed):
        return _load_series(source, inputs, audit)
    if isinstance(source, TracksSource):
        return _load_tracks(source, inputs)
    tables = read_tables(source, inputs)
    data = _list_data(source, tables, context.place, audit)
    _let_rows_go(tables)
    return Loaded(source, data, audit, inputs.files, tables, site=inputs.site)


def _load_transfer(source: SeriesSource, options: Transfer, context: SourceContext, audit: Audit) -> Loaded:
    place, parent = f"{context.place}.transfer", context.loaded[options.of]
    if context.frame is not None:
        raise InputError(f"{place}: takes no DataFrame. Give it to '{options.of}', and the table's rows as `values`.")
    found = _pinned_files(source, context)
    runs, grid = transfers.read_table(options, found, place)
    offshore = transfers.series_of(parent.data, "hs", options.of, f"{place}.of")
    gauge, datum = None, None
    if name := options.gauge:
        series = transfers.series_of(context.loaded[name].data, "water_level", name, f"{place}.water_level")
        gauge, datum = series.history("water_level"), context.loaded[name].datum
    levels = levels_at(offshore.history("hs"), options, gauge, datum, context.datums)
    done, frame = transferred(offshore, options, runs, grid, levels)
    return Loaded(
        source,
        transfers.cleaned(frame, offshore, done, source, context.place, audit),
        audit,
        found,
        [transfers.as_read(runs)],
        doubt=done.scaled(parent.doubt) if parent.doubt and parent.source.variable == "hs" else None,
        transferred=done,
        offshore=parent,
        point=transfers.point_of(context.name, done, place, context.names),
    )


def _pinned_files(source: Source, context: SourceContext) -> list[DataFile]:
    if context.frame is not None:
        return context.files or []
    try:
        found = context.files or files.find(source.patterns, context.folder)
    except InputError as error:
        raise InputError(f"{context.place}: {error}") from None
    check_pins(source.sha256, found, context.place)
    return found


def _list_data(source: Source, tables: list[Table], place: str, audit: Audit) -> Data:
    if isinstance(source, PeaksSource):
        return lists.peaks(source, tables, place, audit)
    if isinstance(source, MaximaSource):
        return lists.maxima(source, tables, place, audit)
    if isinstance(source, HistogramSource):
        return lists.histogram(source, tables, place, audit)
    if isinstance(source, ScatterSource):
        return lists.scatter(source, pd.concat(table.frame for table in tables) if tables else None, place, audit)
    raise TypeError(f"{type(source).__name__} is not a kind of list")


def _load_tracks(source: TracksSource, inputs: Inputs) -> Loaded:
    tables = read_tracks(source, inputs)
    if not tables:
        raise InputError(f"{inputs.place}: has no data. Give `path`, or from Python pass a DataFrame in `data`.")
    fixes = pd.concat([table.frame for table in tables], ignore_index=True)
    _let_rows_go(tables)
    return Loaded(source, Tracks.of_fixes(fixes, inputs.site), Audit(rows=len(fixes)), inputs.files, tables)


def _load_series(source: Timed, inputs: Inputs, audit: Audit) -> Loaded:
    spectral = read_spectra(source, inputs) if isinstance(source, SpectraSource) else []
    tables = [part.table for part in spectral] if isinstance(source, SpectraSource) else read_tables(source, inputs)
    if not tables:
        raise InputError(f"{inputs.place}: has no data. Give `path`, or from Python pass a DataFrame in `data`.")
    if VARIABLES[source.variable].has_datum:
        check_alike(tables, source.variable, source.datum is not None, inputs.place)
    frame, spectra = _sea_states(source, tables, spectral)
    _let_rows_go(tables)
    place = inputs.place if len(tables) > 1 else tables[0].name
    series = quality.clean(with_own_level(frame, source, tables), source, place, audit)
    if "kind" not in source.model_fields_set:
        found = selections.selection(series.measured.history(source.variable), VARIABLES[source.variable].has_datum)
        if found in selections.ADVICE:
            raise InputError(f"{place}: {selections.ADVICE[found]}")
    records = frame if "waves" in frame else None
    return Loaded(source, replace(series, spectra=spectra), audit, inputs.files, tables, records, inputs.site)


def _sea_states(
    source: Timed, tables: list[Table], spectral: list[SpectraTable]
) -> tuple[pd.DataFrame, Spectra | None]:
    spectra = None
    if isinstance(source, ChartSource):
        frame = surface.from_charts(source, tables)
    elif isinstance(source, ElevationSource):
        frame, spectra = surface.from_elevations(source, tables)
    elif isinstance(source, SpectraSource):
        frame, spectra = _from_spectra(spectral)
    else:
        for table in [] if source.datum_corrections else tables:
            quality.check_unit(table, source.variable)
        return merging.merged(tables, source.variable), None
    if source.variable not in frame:
        raise InputError(f"`kind: {source.kind}` gives no {source.variable}. Remove `variable` from the source.")
    return frame.assign(record=np.arange(len(frame))), spectra


def _from_spectra(parts: list[SpectraTable]) -> tuple[pd.DataFrame, Spectra]:
    """Moments come from each file's own bands. The spectra are kept in the bands of the finest file."""
    finest = max((part.frequencies for part in parts), key=len)
    frame = pd.concat(
        [part.table.frame.assign(**parameters(part.frequencies, part.density)) for part in parts], ignore_index=True
    )
    density = [rebinned(part.frequencies, part.density, finest).astype(np.float32) for part in parts]
    if len({tuple(part.frequencies) for part in parts}) > 1:
        parts[0].table.notes.append(
            f"The frequency bands change. Spectra are shown in the finest, of {len(finest)} bands."
        )
    return frame, Spectra(finest, np.concatenate(density))


def _let_rows_go(tables: list[Table]) -> None:
    for table in tables:
        table.frame = pd.DataFrame()
