"""Long tables, with a row for each value and its quantity in a column, turned to a column for each quantity."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ...core.errors import InputError, listing
from ...core.units import unit_named
from ...core.variables import VARIABLES
from ...stats.laws import Array
from ..options import FileOptions
from ..sheet import Cells, Heading, Sheet
from ..texts import Column
from . import columns, names, numbers, rows

# In order of preference.
_VALUES = """
    numeriekewaarde value values obsvalue datavalue resultvalue resultmeasurevalue measuredvalue measurementvalue
    observedvalue numericvalue meetwaarde waarde messwert wert valeur valor valore verdi varde vaerdi arvo result
    measurement observation reading val
""".split()  # noqa: SIM905
_QUANTITY_STEMS = (
    "parameter", "param", "variable", "var", "quantity", "grootheid", "element", "observedproperty", "property",
    "phenomenon", "characteristic", "measurement", "measure", "metric", "parametre", "parametro", "variabile",
    "grandeur", "messgrosse", "grosse", "standard", "observation", "sensor", "series", "channel", "item", "data", "",
)  # fmt: skip
_QUANTITIES = [
    stem + ending
    for stem in _QUANTITY_STEMS
    for ending in ("code", "", "name", "id", "type", "omschrijving", "description")
    if stem + ending not in ("", "data", "id")
]
_UNITS = ("unit", "units", "uom", "unitcode", "unitname", "unitofmeasure", "eenheidcode", "eenheid", "einheit",
          "unite", "unidad", "unidade", "unita", "enhet")  # fmt: skip
_MOST_QUANTITIES = 200


@dataclass(frozen=True)
class LongColumns:
    value: int
    quantities: list[int]  # a code and a description, perhaps
    unit: int | None


def columns_of(headings: Sequence[Heading]) -> LongColumns | None:
    """Where these are the headings of a long table."""
    keys = [names.key(heading.name.split("(")[0].split("[")[0]) for heading in headings]
    values = [keys.index(key) for key in _VALUES if key in keys]
    if not values:
        return None
    quantities = [keys.index(key) for key in dict.fromkeys(_QUANTITIES) if key in keys and keys.index(key) != values[0]]
    unit = next((keys.index(key) for key in _UNITS if key in keys), None)
    return LongColumns(values[0], quantities, unit) if quantities else None


def widened(sheet: Sheet, options: FileOptions, main: str | None) -> Sheet:
    """A long table with a further column for each quantity and a row for each time; any other sheet as it is."""
    long = columns_of(sheet.headings)
    if not long or not main or any((found := names.meaning(each)) and found.role == main for each in sheet.headings):
        return _with_unit_columns(sheet)
    roles = columns.assign(sheet, options.model_copy(update={"columns": _of_time(options)}), None)
    if not roles.time:
        return sheet
    filters = {columns.find(sheet, [name], "filter"): wanted for name, wanted in options.filter.items()}
    place = [roles.single[role] for role in ("latitude", "longitude") if role in roles.single]
    keys = [*roles.time, *place]
    needed = {*keys, *roles.stations, *filters, *roles.flags, *long.quantities, long.value, long.unit or 0}
    cells = rows.select(sheet, sheet.load(sorted(needed)), roles, filters, options)
    codes, quantities = _quantities(cells, long, options)
    if not 0 < len(quantities) <= _MOST_QUANTITIES:
        return sheet
    units = [_unit(sheet, cells, long, codes == code, name) for code, name in enumerate(quantities)]
    if role := _role_of_values(sheet, long, options):
        return _of_one_quantity(sheet, long, role, quantities, units)
    added = [Heading(name, unit) for name, unit in zip(quantities, units, strict=True)]
    leading = _main_quantity(added, options, main)
    record, first = _records(cells, keys, codes, leading)
    _check_one_series(sheet, long, cells.where(codes == leading), keys)
    spread = [_spread(cells.columns[long.value], codes == code, record) for code in range(len(added))]
    for flag in roles.flags[:1]:
        for code in (code for code in range(len(quantities)) if code != leading):
            added.append(Heading(f"{quantities[code]} flag"))
            spread.append(_spread(cells.columns[flag], codes == code, record))
        if not options.flags and names.key(sheet.headings[long.value].name) in names.key(sheet.headings[flag].name):
            sheet = _with_heading(sheet, flag, Heading(f"{quantities[leading]} flag"))
    return _wide_sheet(sheet, long, added, spread, cells.where(first))


def _with_heading(sheet: Sheet, index: int, heading: Heading) -> Sheet:
    return replace(sheet, headings=[*sheet.headings[:index], heading, *sheet.headings[index + 1 :]])


def _with_unit_columns(sheet: Sheet) -> Sheet:
    """A column of units that follows a column of values gives its unit."""
    for index, (heading, after) in enumerate(itertools.pairwise(sheet.headings)):
        found = names.meaning(heading) if names.key(after.name) in _UNITS else None
        if found and found.role in VARIABLES and not names.stated_unit(heading):
            cells = sheet.load([index + 1])
            unit = _unit(sheet, cells, LongColumns(index, [], index + 1), np.ones(len(cells.lines), bool), heading.name)
            sheet = _with_heading(sheet, index, replace(heading, unit=unit))
    return sheet


def _check_one_series(sheet: Sheet, long: LongColumns, cells: Cells, keys: list[int]) -> None:
    """Where a quantity's times repeat, a column of stations or sensors may tell its series apart."""
    frame = pd.DataFrame({at: np.asarray(cells.columns[at]) for at in keys})
    if not (repeats := frame.duplicated().sum()) > 0.1 * len(frame):
        return
    others = [at for at in range(len(sheet.headings)) if at not in (*keys, long.value)]
    for index, column in _rows_of(sheet, others, cells.lines).items():
        codes, texts = numbers.distinct(column)
        if len(texts) <= _MOST_QUANTITIES and frame.assign(other=codes).duplicated().sum() < repeats / 2:
            name = sheet.headings[index].name
            raise InputError(
                f"{sheet.name}: holds a series for each '{name}': {listing(texts)}. Choose one with "
                f"`filter: {{'{name}': '{texts[0]}'}}` in the spec."
            )


def _rows_of(sheet: Sheet, wanted: list[int], lines: Array) -> dict[int, Array]:
    cells = sheet.load(wanted)
    return {index: column[np.searchsorted(cells.lines, lines)] for index, column in cells.columns.items()}


def _of_time(options: FileOptions) -> dict[str, list[str]]:
    return {role: given for role, given in options.columns.items() if role not in VARIABLES}


def _quantities(cells: Cells, long: LongColumns, options: FileOptions) -> tuple[Array, list[str]]:
    """Each row's index into the names of the quantities, from the column that names most of what is wanted."""
    wanted = {names.key(name) for given in options.columns.values() for name in given}

    def merit(texts: list[str]) -> tuple[int, int, bool]:
        texts = texts[:_MOST_QUANTITIES]
        known = {found.role for text in texts if (found := names.meaning(Heading(text)))} & VARIABLES.keys()
        return len(wanted & set(map(names.key, texts))), len(known), any(texts)

    codes, texts = max((numbers.distinct(cells.columns[at]) for at in long.quantities), key=lambda pair: merit(pair[1]))
    same, _ = pd.factorize(np.array([names.key(text) for text in texts], dtype=object))
    return same[codes], [texts[at] for at in np.unique(same, return_index=True)[1]]


def _unit(sheet: Sheet, cells: Cells, long: LongColumns, chosen: Array, quantity: str) -> str:
    if long.unit is None:
        stated = names.stated_unit(sheet.headings[long.value])
        return stated.symbol if stated else ""
    texts = [text for text in numbers.distinct(cells.columns[long.unit][chosen])[1] if text]
    if len({unit_named(text) for text in texts}) > 1:
        raise InputError(
            f"{sheet.name}: '{quantity}' is given in {listing(texts)}. Convert it to one unit, or make a source of "
            f"each with `filter: {{{sheet.headings[long.unit].name}: {texts[0]}}}` and `join` them."
        )
    return texts[0] if texts else ""


def _role_of_values(sheet: Sheet, long: LongColumns, options: FileOptions) -> str | None:
    """The variable that the spec says the whole column of values is."""
    own = {names.key(sheet.headings[long.value].name), str(long.value + 1)}
    return next((role for role, given in options.columns.items() if own & set(map(names.key, given))), None)


def _of_one_quantity(sheet: Sheet, long: LongColumns, role: str, quantities: list[str], units: list[str]) -> Sheet:
    value = sheet.headings[long.value]
    if len(named := [name for name in quantities if name]) > 1:
        raise InputError(
            f"{sheet.name}: '{value.name}' holds several quantities: {listing(named)}. Name the one that is meant in "
            f"its place, such as `columns: {{{role}: {named[0]}}}`."
        )
    return _with_heading(sheet, long.value, replace(value, unit=next(filter(None, units), value.unit)))


def _main_quantity(added: list[Heading], options: FileOptions, main: str) -> int:
    wanted = set(map(names.key, options.columns.get(main, [])))
    ranks = [
        -1 if names.key(each.name) in wanted else found.rank if found and found.role == main else np.inf
        for each, found in zip(added, map(names.meaning, added), strict=True)
    ]
    return int(np.argmin(ranks))


def _records(cells: Cells, keys: list[int], codes: Array, leading: int) -> tuple[Array, Array]:
    """Each row's record, and the row that stands for each record: that of the `leading` quantity if it has one.

    A quantity that comes twice at one time starts a further record, which quality control counts as a duplicate.
    """
    frame = pd.DataFrame({at: numbers.distinct(cells.columns[at])[0] for at in keys})
    by = [frame[at] for at in frame]
    repeat = frame.groupby([*by, codes], sort=False).cumcount()
    record = frame.groupby([*by, repeat], sort=False).ngroup().to_numpy()
    order = np.lexsort((codes != leading, record))
    return record, order[np.r_[True, np.diff(record[order]) > 0]]


def _spread(column: Column, chosen: Array, record: Array) -> Array:
    spread = np.full(record.max() + 1, np.nan if column.dtype.kind == "f" else None, _nullable(column))
    spread[record[chosen]] = column[chosen]
    return spread


def _nullable(column: Column) -> np.dtype:
    return column.dtype if column.dtype.kind == "f" else np.dtype(object)


def _wide_sheet(sheet: Sheet, long: LongColumns, added: list[Heading], spread: list[Array], kept: Cells) -> Sheet:
    """The file's own columns keep their positions, but those that were spread out lose their names."""
    held = kept.columns | dict(enumerate(spread, len(sheet.headings)))

    def load(wanted: Sequence[int], most: int | None = None) -> Cells:
        if absent := [index for index in wanted if index not in held]:
            held.update(_rows_of(sheet, absent, kept.lines))
        return Cells({index: held[index] for index in wanted}, kept.lines, kept.skipped)

    headings = [Heading("") if at == long.value else each for at, each in enumerate(sheet.headings)]
    note = f"In this long table, the values under '{sheet.headings[long.value].name}' were sorted by quantity."
    return replace(sheet, headings=headings + added, load=load, notes=[*sheet.notes, note])
