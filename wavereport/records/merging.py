"""One site's variables from separate files, such as one of waves and one of wind, merged on time."""

import contextlib
import re
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from ..core.errors import InputError, listing
from ..core.variables import VARIABLES
from ..core.wind_reference import height_columns
from ..readers.interpretation import columns, directions, long_tables, names, quantities
from ..readers.interpretation.quantities import ColumnRead
from ..readers.interpretation.table import ExpectedColumns, Table, interpret
from ..readers.sheet import Sheet
from ..stats.laws import Array
from .options import SeriesSource

_OF_WAVES = re.compile("wave|mwd|vmdr|vped|dirm|dirp|oleaje|vague|houle|golf|wellen|onda|bolge")
_NEAR = np.timedelta64(3, "h")


@dataclass(kw_only=True)
class PartialTable(Table):
    """A table without the source's variable, or without a column that the spec names."""

    refusal: InputError  # which stands, unless other files have what this one lacks
    lacks: set[str]
    components: dict[str, tuple[Array, ColumnRead]] = field(default_factory=dict)  # whose other one is not here


def series_table(source: SeriesSource, sheet: Sheet) -> Table:
    try:
        return interpret(sheet, source, ExpectedColumns(source.variable))
    except InputError as refusal:
        with contextlib.suppress(InputError):
            if table := _partial_table(source, sheet, refusal):
                return table
        raise


def _partial_table(source: SeriesSource, sheet: Sheet, refusal: InputError) -> PartialTable | None:
    sheet = long_tables.widened(sheet, source, source.variable)
    lacks = {role for role, wanted in source.columns.items() if role in VARIABLES and not _has(sheet, wanted)}
    options = source.model_copy(update={"columns": source.columns | {role: ["none"] for role in lacks}})
    roles = columns.assign(sheet, options, source.variable)
    held = roles.single
    if source.variable not in held:
        lacks.add(source.variable)
        if "direction" in held and "direction" not in source.columns and not _is_of_waves(sheet, held):
            options = options.model_copy(update={"columns": options.columns | {"direction": ["none"]}})
    if not lacks or not sheet.named:
        return None
    if source.variable in lacks and source.flags and not _has(sheet, [source.flags.column]):
        options = options.model_copy(update={"flags": None})
    table = interpret(sheet, options, ExpectedColumns(None if source.variable in lacks else source.variable))
    if source.variable in lacks and source.variable in table.frame:  # from its components, which `refusal` is about
        return None
    partial = PartialTable(**vars(table), refusal=refusal, lacks=lacks)
    for name, variable in VARIABLES.items():
        for component in held.keys() & variable.components if name not in table.frame else ():
            cells = sheet.load([held[component]])
            cells = cells.where(np.isin(cells.lines, table.frame["line"]))
            read = quantities.read_variable(name, sheet, cells, roles, options, False, [], component)
            partial.components[component] = read
    return partial


def with_components_paired(tables: list[Table]) -> list[Table]:
    """Tables of an eastward component gain a speed and a direction from those of the northward, which then go."""
    partial = [table for table in tables if isinstance(table, PartialTable) and "time" in table.frame]
    for name, variable in VARIABLES.items():
        if not variable.components:
            continue
        east, north = variable.components
        easts, norths = ([table for table in partial if each in table.components] for each in (east, north))
        if not easts or not norths:
            continue
        northward = pd.concat([pd.Series(table.components[north][0], table.frame["time"]) for table in norths])
        northward = northward.groupby(level=0).first()
        for table in easts:
            beside = northward.reindex(table.frame["time"]).to_numpy()
            speed, direction = quantities.from_components(table.components[east][0], beside, variable)
            calm = directions.calms(variable.direction, {name: speed})
            table.frame[name], table.frame[variable.direction] = speed, np.where(calm, np.nan, direction)
            table.columns += [table.components[east][1], norths[0].components[north][1]]
            table.notes.append(f"{variable.label} and direction were computed from components in separate files.")
        for table in (*easts, *norths):
            used = {read.heading for _, read in table.components.values()}
            table.unread = [column for column in table.unread if column.heading not in used]
        spent = {id(table) for table in norths if not _variables(table.frame)}
        tables = [table for table in tables if id(table) not in spent]
    return tables


def _is_of_waves(sheet: Sheet, held: dict[str, int]) -> bool:
    """In a file with no waves, a bare "direction" is that of the wind or the current."""
    heading = sheet.headings[held["direction"]]
    has_waves = bool(held.keys() & {"hs", "hmax", *VARIABLES["hs"].periods})
    return has_waves or bool(_OF_WAVES.search(names.key(" ".join((heading.name, *heading.aliases)))))


def _has(sheet: Sheet, wanted: list[str]) -> bool:
    try:
        return wanted == ["none"] or columns.find(sheet, wanted, "columns") >= 0
    except InputError:
        return False


def merged(tables: list[Table], main: str) -> pd.DataFrame:
    """The rows of the tables that have `main`, with the others' variables beside them.

    A time that only the others have gets a row marked `beside`, which is no record of `main`, present or missing.
    """
    _check_lacking(tables)
    if len(tables) == 1 and main in tables[0].frame:
        return tables[0].frame
    frame = pd.concat([table.frame for table in tables if main in table.frame], ignore_index=True)
    others = [table for table in tables if isinstance(table, PartialTable) and main not in table.frame]
    if not others:
        return frame
    times, own = np.sort(frame["time"].dropna().to_numpy()), set(_variables(frame))
    kinds: dict[tuple[str, ...], list[PartialTable]] = {}
    for table in others:
        kinds.setdefault(tuple(_variables(table.frame)), []).append(table)
    frame["beside"] = False
    for variables, group in kinds.items():
        rows = pd.concat([table.frame for table in group], ignore_index=True).dropna(subset="time")
        _check_concurrent(group, times, np.sort(rows["time"].to_numpy()), bool(variables) and not own & set(variables))
        new = [name for name in variables if name not in frame or frame[name].isna().all()]
        group[0].notes.append(_note(group, new, [name for name in variables if name not in new], rows, times))
        if "wind_speed" in new:
            new += height_columns(rows).values()
        if new:
            frame = _with_columns(frame.drop(columns=new, errors="ignore"), rows.groupby("time")[new].first())
    return frame


def _variables(frame: pd.DataFrame) -> list[str]:
    return [name for name in VARIABLES if name in frame]


def _check_lacking(tables: list[Table]) -> None:
    """What a table lacks must be in a table of other variables, not in another year of the same ones."""
    partial = [table for table in tables if isinstance(table, PartialTable)]
    held = {name for table in tables for name in _variables(table.frame)}
    _refuse([table for table in partial if not table.lacks <= held])


def _check_concurrent(group: list[PartialTable], main: Array, own: Array, all_new: bool) -> None:
    """A file of other years, whose heights have a name that is not known, must not pass for one of other variables."""
    if all_new and max(_share_near(own, main), _share_near(main, own)) >= 0.5:
        return
    _refuse([table for table in group if _share_near(table.frame["time"].dropna().to_numpy(), main) < 0.5])


def _refuse(tables: list[PartialTable]) -> None:
    if tables:
        raise InputError(*(problem for table in tables[:5] for problem in table.refusal.problems))


def _share_near(times: Array, ordered: Array) -> float:
    if not len(times) or not len(ordered):
        return 0.0
    return float((np.searchsorted(ordered, times + _NEAR, "right") > np.searchsorted(ordered, times - _NEAR)).mean())


def _with_columns(frame: pd.DataFrame, by_time: pd.DataFrame) -> pd.DataFrame:
    by_time.index = by_time.index.astype(frame["time"].dtype)
    alone = by_time[~by_time.index.isin(frame["time"])].reset_index()
    frame = frame.join(by_time, on="time")
    if alone.empty:
        return frame
    return pd.concat([frame, alone.assign(flagged=False, doubtful=False, beside=True)], ignore_index=True)


def _note(group: list[PartialTable], new: list[str], doubled: list[str], rows: pd.DataFrame, times: Array) -> str:
    name = group[0].name if len(group) == 1 else f"{group[0].name} and the files like it"
    unused = f" Its {listing(VARIABLES[each].title for each in doubled)} was not used, as another file has it."
    if not new:
        return f"Nothing was taken from {name}." + (unused if doubled else " It contains no recognised variable.")
    shared = int(rows["time"].drop_duplicates().isin(times).sum())
    return (
        f"Merged on time from {name}: {listing(VARIABLES[each].title for each in new)}. {shared:,} of its "
        f"{rows['time'].nunique():,} times are also those of a record." + (unused if doubled else "")
    )
