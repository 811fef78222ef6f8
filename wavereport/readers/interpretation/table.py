"""Any sheet to a table with canonical names, SI units and UTC."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from ...core.errors import InputError, listing
from ...core.variables import VARIABLES, level_column
from ...core.wind_reference import WindReference, height_column
from ...stats.laws import Array
from ..options import TIME_PARTS, FileOptions
from ..sheet import Cells, Position, Sheet
from . import (
    columns,
    comments,
    currents,
    directions,
    flags,
    joined_flags,
    level_datums,
    level_names,
    long_tables,
    names,
    numbers,
    partitions,
    places,
    quantities,
    rows,
    times,
    wind_levels,
)
from .columns import Roles
from .directions import DirectionRead
from .level_names import LevelKind
from .quantities import ColumnRead
from .unread import UnreadColumn, unread_columns

HOLDS = {
    kind: f"holds {what}, not wave heights. Set `kind: {kind}` on the source."
    for kind, what in (("spectra", "spectra"), ("chart", "chart readings"))
}
_SPECTRAL = re.compile(r"^0?\.0\d+$|Sep_Freq|variance_spectral_density( |$)|^efth\b")
_TIMING = ("time", "date", *TIME_PARTS)
_ONLY_IF_ASKED = ("lower", "upper", "count", "elevation", "seconds")


@dataclass
class Table:
    """Rows in the file's order. `flagged` and `doubtful` are the agency's marks on the main variable."""

    name: str
    format: str
    frame: pd.DataFrame
    columns: list[ColumnRead] = field(default_factory=list)
    skipped: Counter[str] = field(default_factory=Counter)
    notes: list[str] = field(default_factory=list)
    unread_flags: list[str] = field(default_factory=list)
    position: Position | None = None
    is_gridded: bool = False
    row_word: str = "line"
    unread: list[UnreadColumn] = field(default_factory=list)
    largest_flagged: float = -np.inf  # of the main variable, among the rows that `unread_flags` set apart
    directions: list[DirectionRead] = field(default_factory=list)
    signed_speeds: list[str] = field(default_factory=list)  # what is wrong with each speed that was left out
    datum: str | None = None  # that the file names for its water levels
    level_kind: LevelKind = "observed"
    wind: WindReference | None = None  # what the heading of its wind speed states
    current_depth: float | None = None  # in metres below the surface

    def place(self, row: int) -> str:
        return f"{self.name}, {self.row_word} {self.frame['line'].iloc[row]}"


@dataclass(frozen=True)
class ExpectedColumns:
    """What a kind of source needs of a sheet."""

    variable: str | None  # that it must have
    timed: bool = True
    numbers: tuple[str, ...] = ()  # further columns, read if they are there
    lengths: tuple[str, ...] = ()  # those of them that are in the unit of `measured`
    measured: str = "hs"


def interpret(sheet: Sheet, options: FileOptions, expected: ExpectedColumns) -> Table:
    """The sheet's chosen rows under canonical names, in SI units and UTC."""
    main, given = expected.variable, sheet
    sheet = comments.described(long_tables.widened(sheet, options, main))
    roles = columns.assign(sheet, options, main, expected.timed, expected.numbers)
    require(sheet, roles, main, expected.timed, options.partition)
    filters = {columns.find(sheet, [name], "filter"): wanted for name, wanted in options.filter.items()}
    flagged = flag_columns(sheet, roles, options)
    roles.single = {
        role: at for role, at in roles.single.items() if role not in _ONLY_IF_ASKED or role in expected.numbers
    }
    needed = {
        *roles.stations,
        *filters,
        *flagged,
        *(at for role, at in roles.single.items() if role not in _TIMING or role in expected.numbers),
    }
    levels = _speed_columns(roles) if expected.timed else {}
    needed |= {index for level in levels.values() for index in level.values()}
    is_list = bool(main) and not expected.timed
    aloft = _other_heights(sheet, roles) if expected.timed else {}
    needed |= {index for parts in aloft.values() for index in parts.values()}
    rest = rest_of_sea(sheet, roles, options) if expected.timed else set()
    only_times = set(roles.time) - needed - rest
    needed |= {*roles.single.values(), *roles.time}
    cells = sheet.load(sorted(needed | {0} if is_list else needed | rest))
    table = Table(sheet.name, sheet.format, pd.DataFrame(), [], cells.skipped, [*sheet.notes, *roles.notes])
    table.position, table.is_gridded, table.row_word = sheet.position, sheet.is_gridded, sheet.row_word
    cells = rows.select(sheet, rows.without_summaries(cells) if is_list else cells, roles, filters, options)
    data: dict[str, Array] = {"line": cells.lines}
    if roles.time and len(cells.lines):
        data["time"] = times.read(sheet, cells, roles.time, options, table.notes)
    cells = cells.without(only_times)
    letters = joined_flags.taken_off(sheet, cells, roles.single, options)
    data |= _variables(sheet, cells, roles, options, main, table)
    data |= _profile(sheet, cells, levels, options, roles.current_depth, table)
    data |= _winds_by_height(sheet, cells, aloft, options, table)
    if options.partition and expected.timed and {"hs", "time"} <= data.keys():
        _fill_calms(sheet, cells, roles, options, data, table)
    data |= _further_numbers(sheet, cells, roles, options, expected, table)
    if "label" in roles.single:
        codes, texts = numbers.distinct(cells.columns[roles.single["label"]])
        data["label"] = np.array(texts, dtype=object)[codes]
    idle_flags = _apply_flags(sheet, cells, flagged, options, main, data, table)
    lettered = joined_flags.apply(letters, main, data, table.notes, table.unread_flags)
    table.largest_flagged = max(table.largest_flagged, lettered)
    others_flags = [at for at in roles.flags if flags.concerns(sheet, at, roles.single) == ()]
    table.unread = unread_columns(sheet, needed - idle_flags - _passed_over(roles, table), others_flags)
    if "time" in data and not sheet.one_station:
        rows.check_one_place(sheet, cells, roles, data["time"])
    if main and expected.timed:
        table.position = table.position or places.stated_position(given, cells.lines, cells)
    table.frame = pd.DataFrame(data, copy=False)
    return table


def rest_of_sea(sheet: Sheet, roles: Roles, options: FileOptions) -> set[int]:
    """The columns of the other heights, which tell a calm partition from a gap."""
    columns = {roles.total_height, *partitions.heights(sheet.headings).values()} if options.partition else set()
    return {at for at in columns if at is not None and at != roles.single.get("hs")}


def _fill_calms(
    sheet: Sheet, cells: Cells, roles: Roles, options: FileOptions, data: dict[str, Array], table: Table
) -> None:
    heights = {
        at: quantities.read_variable("hs", sheet, cells, replace(roles, single={"hs": at}), options, False, [])[0]
        for at in rest_of_sea(sheet, roles, options)
    }
    total = None if roles.total_height is None else heights.pop(roles.total_height, None)
    partitions.fill_calms(data, total, list(heights.values()), table.notes)


def require(sheet: Sheet, roles: Roles, main: str | None, timed: bool, partition: str | None) -> None:
    present = listing(
        f"'{heading.name}'" + (f" ({heading.aliases[-1].lower()})" if heading.aliases else "")
        for heading in sheet.headings
        if heading.name and not heading.flags_of and not heading.name.endswith(("_QC", "_DM"))
    )
    if main and main not in roles.single and not quantities.has_components(VARIABLES[main], roles):
        if partition and main == "hs":
            raise partitions.not_found(partition, sheet, present)
        if any(_SPECTRAL.search(" ".join((heading.name, *heading.aliases))) for heading in sheet.headings):
            raise InputError(f"{sheet.name}: {HOLDS['spectra']}")
        if {"a", "b", "nz"} <= {names.key(heading.name.split("(")[0]) for heading in sheet.headings}:
            raise InputError(f"{sheet.name}: {HOLDS['chart']}")
        surface = ""
        if "elevation" in roles.single or (not sheet.named and len(sheet.headings) == 2):
            surface = " If it is a record of the sea surface, set `kind: elevation` (--kind elevation)."
        if VARIABLES[main].has_datum:
            surface = " A predicted tide or a residual is not taken for it unasked."
        elif level_names.ranks(sheet.headings):
            surface += " If it is from a tide gauge, set `variable: water_level` (--variable water_level)."
        if not sheet.named:
            raise InputError(_no_header(sheet, roles, main) + surface)
        whole = " of the whole sea state" if VARIABLES[main].subject == "wave" else ""
        raise InputError(
            f"{sheet.name}: has no {VARIABLES[main].title} ({VARIABLES[main].label}) under a name that is known. "
            f"It has: {present}. If one of these is the {VARIABLES[main].label}{whole}, name it with "
            f"`columns: {{{main}: ...}}` in the spec (for `wavereport init`: --column {main}=NAME).{surface}"
        )
    if timed and not roles.time:
        raise InputError(
            f"{sheet.name}: has no column of dates. It has: {present}. Name it with `columns: {{time: ...}}` in the "
            "spec, or if it is in several, list them from the year down: `columns: {time: [1, 2, 3, 4]}`. For a list "
            "of storm peaks or annual maxima, set `kind: peaks` or `kind: maxima`."
        )


def _no_header(sheet: Sheet, roles: Roles, main: str) -> str:
    first = sheet.load(range(min(len(sheet.headings), 12)), 1).columns
    row = ", ".join(
        f"{index + 1}: '{numbers.cell_text(cells[0])[:30]}'" for index, cells in first.items() if len(cells)
    )
    position = max(roles.time, default=0) + 2
    time = "time: 1, " if position == 2 else ""
    return (
        f"{sheet.name}: no header was found, so its {len(sheet.headings)} columns cannot be told apart. The first row "
        f"is {row}. Give their positions in the spec, such as `columns: {{{time}{main}: "
        f"{position}}}` (for `wavereport init`: --column {main}={position})."
    )


def _variables(
    sheet: Sheet, cells: Cells, roles: Roles, options: FileOptions, main: str | None, table: Table
) -> dict[str, Array]:
    data: dict[str, Array] = {}
    for name in [name for name in VARIABLES if name in roles.single]:
        values, read = quantities.read_variable(name, sheet, cells, roles, options, name == main, table.notes)
        if name in directions.KEYS:
            table.directions.append(directions.convention_of(name, sheet, roles.single[name], options))
            values = directions.turned(values, table.directions[-1], directions.calms(name, data), table.notes)
        if VARIABLES[name].components and quantities.is_often_negative(values):
            _refuse_speed(sheet, read, name == main, table)
            continue
        if VARIABLES[name].has_datum:
            heading = sheet.headings[roles.single[name]]
            table.datum = sheet.datum or level_datums.stated(heading, sheet.preamble)
            table.level_kind = level_names.kind(heading)
        data[name] = values
        table.columns.append(read)
    for name, variable in VARIABLES.items():
        if quantities.has_components(variable, roles) and not {name, variable.direction} <= data.keys():
            parts = [
                quantities.read_variable(name, sheet, cells, roles, options, name == main, table.notes, component)
                for component in variable.components
            ]
            speed, direction = quantities.from_components(parts[0][0], parts[1][0], variable)
            computed = "The direction was" if name in data else f"{variable.label} and direction were"
            table.notes.append(f"{computed} computed from the {variable.subject}'s components.")
            table.columns += [read for _, read in parts]
            data.setdefault(name, speed)
            known = data.get(variable.direction, direction)
            data[variable.direction] = np.where(directions.calms(variable.direction, data), np.nan, known)
    return data


def _speed_columns(roles: Roles) -> dict[float, dict[str, int]]:
    """Those that give the current's speed at each depth of a profile; none for a single depth."""
    found = {}
    for depth, level in roles.levels.items():
        wanted = [currents.SPEED] if currents.SPEED in level else [currents.EAST, currents.NORTH]
        if set(wanted) <= level.keys():
            found[depth] = {role: level[role] for role in wanted}
    return found if len(found) > 1 else {}


def _profile(
    sheet: Sheet, cells: Cells, levels: dict[float, dict[str, int]], options: FileOptions, own: float | None,
    table: Table,
) -> dict[str, Array]:  # fmt: skip
    data = {}
    for depth, level in levels.items():
        parts = [
            quantities.read_variable(
                currents.SPEED, sheet, cells, Roles(level), options, False, [], None if role == currents.SPEED else role
            )[0]
            for role in level
        ]
        speeds = np.linalg.norm(parts, axis=0)
        if np.isfinite(speeds).any():
            data[level_column(depth)] = np.where(speeds <= VARIABLES[currents.SPEED].highest, speeds, np.nan)
    table.current_depth = own
    if own is not None:
        profile = f" The file has a profile of {len(data)} depths." if len(data) > 1 else ""
        table.notes.append(f"The current is that at {own:g} m below the surface.{profile}")
    return data


def _other_heights(sheet: Sheet, roles: Roles) -> dict[float, dict[str, int]]:
    """The columns of the wind at each height but that of the wind which is read as `wind_speed`."""
    own = [roles.single[role] for role in (wind_levels.SPEED, wind_levels.EAST) if role in roles.single][:1]
    height = wind_levels.stated_height(sheet.headings[own[0]]) if own else None
    return {at: parts for at, parts in wind_levels.columns_by_height(sheet.headings).items() if own and at != height}


def _winds_by_height(
    sheet: Sheet, cells: Cells, aloft: dict[float, dict[str, int]], options: FileOptions, table: Table
) -> dict[str, Array]:
    """The speeds at other heights. The height of the table's own wind is noted on it."""
    own = next((each for each in table.columns if each.variable in (wind_levels.SPEED, wind_levels.EAST)), None)
    if own is None:
        return {}
    table.wind = WindReference(wind_levels.stated_height(next(h for h in sheet.headings if h.name == own.heading)))
    if table.wind.height not in (None, 10):
        table.notes.append(f"'{own.heading}' is {table.wind.height:g} m up. Only `wind_height` brings it to 10 m.")
    data = {}
    for height, parts in aloft.items():
        found = [
            quantities.read_variable(wind_levels.SPEED, sheet, cells, Roles(parts), options, False, [], role)
            for role in parts
        ]
        data[height_column(height)] = found[0][0] if len(found) == 1 else np.hypot(found[0][0], found[1][0])
        table.columns += [replace(read, variable=f"{read.variable} at {height:g} m") for _, read in found]
    return data


def _refuse_speed(sheet: Sheet, read: ColumnRead, is_main: bool, table: Table) -> None:
    variable = VARIABLES[read.variable]
    fault = f"'{read.heading}' is often negative, so it is no {variable.title}"
    if is_main:
        east, north = variable.components
        raise InputError(
            f"{sheet.name}: {fault}. If it is a component, name both with `columns: {{{east}: ..., {north}: ...}}` in "
            f"the spec; or name the speed with `columns: {{{read.variable}: ...}}`."
        )
    names_of_parts = " and ".join(f"`{component}`" for component in variable.components)
    table.signed_speeds.append(f"{fault}, and was left out. Name its components as {names_of_parts}.")


def _passed_over(roles: Roles, table: Table) -> set[int]:
    """Columns that were recognised, and that nothing was then taken from."""
    read = {column.variable for column in table.columns}
    idle = {role for role in roles.single if role in _TIMING or (names.is_measurement(role) and role not in read)}
    return {roles.single[role] for role in idle} - set(roles.time)


def _further_numbers(
    sheet: Sheet, cells: Cells, roles: Roles, options: FileOptions, expected: ExpectedColumns, table: Table
) -> dict[str, Array]:
    data = {}
    for role in [role for role in expected.numbers if role in roles.single]:
        index = roles.single[role]
        # Small negative codes could be the troughs of waves.
        codes = [str(code) for code in quantities.SENTINELS if role in expected.lengths and abs(code) > 90]
        data[role] = numbers.parse(
            cells.columns[index],
            sheet.row_places(cells),
            [*options.missing, *codes],
            options.decimal,
            thousands_likely=role == "count",
            strict=role != "year",
        ).values
        if role in expected.lengths:
            unit, origin = quantities.unit_of(expected.measured, sheet, index, options)
            data[role] = data[role] * unit.factor
            table.columns.append(ColumnRead(role, sheet.headings[index].name, unit.symbol, origin))
    return data


def flag_columns(sheet: Sheet, roles: Roles, options: FileOptions) -> dict[int, tuple[str, ...] | None]:
    """The variables that each flag column is about, by its index; None where that cannot be told."""
    if options.flags:
        index = columns.find(sheet, [options.flags.column], "flags.column")
        every = tuple(name for name, known in VARIABLES.items() if roles.single.keys() & {name, *known.components})
        about = flags.concerns(sheet, index, roles.single) or every
        return {index: about} if about else {}
    concerned = {index: flags.concerns(sheet, index, roles.single) for index in roles.flags}
    return {index: about for index, about in concerned.items() if about != ()}


def _apply_flags(
    sheet: Sheet, cells: Cells, flagged: dict[int, tuple[str, ...] | None], options: FileOptions, main: str | None,
    data: dict[str, Array], table: Table,
) -> set[int]:  # fmt: skip
    """Returns the indexes of the flags that mark something and were not applied."""
    data["flagged"], data["doubtful"] = np.zeros((2, len(cells.lines)), bool)
    unapplied, stated = {}, options.flags.bad if options.flags else None
    for index, variables in flagged.items():
        if variables is None:
            marks = flags.unapplied(sheet, index, cells.columns[index])
        else:
            marks = flags.read(sheet, index, cells.columns[index], variables, stated)
        for name, bad in marks.bad.items():
            if name == main:
                data["flagged"] |= bad
            elif name in data:
                data[name] = np.where(bad, np.nan, data[name])
        if marks.unexplained is not None:
            unapplied[index] = marks
        elif variables and main in variables:
            table.notes += [marks.note] if marks.note else []
            if marks.doubtful is not None:
                data["doubtful"] |= marks.doubtful
    for index, marks in unapplied.items():
        if main and main in data and main in (flagged[index] or (main,)):
            highest = np.inf if VARIABLES[main].has_datum else VARIABLES[main].highest
            marked = data[main][marks.unexplained & ~data["flagged"] & (data[main] <= highest)]
            if marked.size:
                table.unread_flags.append(marks.note)
                table.largest_flagged = max(table.largest_flagged, float(marked.max()))
    return set(unapplied)
