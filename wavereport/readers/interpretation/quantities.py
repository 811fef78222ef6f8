"""Columns of numbers to quantities: SI units, and no codes for missing values."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...core.errors import InputError
from ...core.units import Unit, counted, unit_named
from ...core.variables import VARIABLES, Variable
from ...stats.laws import Array
from ..options import FileOptions
from ..sheet import Cells, Heading, Sheet
from . import comments, level_values, names, numbers
from .columns import Roles

# Codes for "no value" that lie outside the range of every variable that they are used for.
SENTINELS = [
    sign * code for sign in (1, -1) for code in (99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 9999.99, 99999)
]
SENTINELS += [-1, -9, -9.9, -9.99, -9.999, -99, -99.999, 999_999_999, 32767, -32767, -32768, 65535]
_SCALED = re.compile(r"(?:^|[(\[]|\bin |\s\s)\s*(0[.,]0?1|1/100?) ?([a-zA-Z/]+)")


@dataclass(frozen=True)
class ColumnRead:
    variable: str
    heading: str
    unit: str
    unit_from: str  # "file", "spec", "inferred" or "assumed"


def unit_of(
    name: str, sheet: Sheet, index: int, options: FileOptions, in_cells: Unit | None = None
) -> tuple[Unit, str]:
    """A column's unit, and who says so."""
    heading, variable = sheet.headings[index], VARIABLES[name]
    if name in options.units and (unit := unit_named(options.units[name])):
        return unit, "spec"
    unit = in_cells or (level_values.stated_unit if variable.has_datum else names.stated_unit)(heading)
    if unit and unit.si == variable.unit:
        return unit, "file"
    return Unit(variable.unit, variable.unit, 1), "assumed"


def read_variable(
    name: str, sheet: Sheet, cells: Cells, roles: Roles, options: FileOptions, is_main: bool, notes: list[str],
    column: str | None = None,
) -> tuple[Array, ColumnRead]:  # fmt: skip
    """A variable's values in SI units with NaN for none, and how they were read. `column` is one of its components."""
    index, variable = roles.single[column or name], VARIABLES[name]
    heading = sheet.headings[index]
    unit, origin = unit_of(name, sheet, index, options)
    parsed = numbers.parse(
        numbers.with_leading_signs(cells.columns[index]) if column or variable.has_datum else cells.columns[index],
        lambda row: f"{sheet.place(int(cells.lines[row]))}, column '{heading.name}'",
        options.missing,
        options.decimal,
        thousands_likely=unit.symbol == "mm",
        strict=is_main,
        compass=variable.unit == "°",
    )
    unit, origin = unit_of(name, sheet, index, options, parsed.unit)
    if origin != "spec" and (scaled := scaled_unit(heading, variable, parsed.values)):
        unit, origin = scaled, "file"
    ends_in_height = variable.components and re.search(r"\d[ _]m$", heading.name)
    other = names.declared_unit(heading) if ends_in_height else names.stated_unit(heading)
    if origin == "assumed" and is_main and (other or (heading.unit and sheet.format in ("netCDF", "Zarr"))):
        raise InputError(
            f"{sheet.name}: '{heading.name}' is in '{other.symbol if other else heading.unit}', which is not a known "
            f"unit of {variable.title}. Say what it is with `units: {{{name}: {variable.unit}}}` in the spec."
        )
    if parsed.unread:
        notes.append(f"{counted(parsed.unread, 'cell')} under '{heading.name}' held no number, and stayed blank.")
    if origin == "assumed" and variable.unit == "m/s" and re.search(r"[^\W\d]", heading.unit):
        notes.append(f"The unit '{heading.unit}' of '{heading.name}' is not known; {variable.unit} was assumed.")
    if name == "tm" and names.bare_key(heading.name) == "waveperiod" and not heading.aliases:
        notes.append(f"'{heading.name}' does not say which period it is, and was taken as the mean period.")
    stated = [code for code in comments.missing_codes(sheet.preamble) if variable.unit != "°" or not 0 < code <= 360]
    values = np.where(np.isin(parsed.values, stated), np.nan, parsed.values) if stated else parsed.values
    if variable.has_datum:
        return _levels(values, sheet, heading, ColumnRead(name, heading.name, unit.symbol, origin), unit, notes)
    is_signed = column is not None or (variable.unit == "°" and _has_negative_range(values))
    return in_si_units(values, unit, variable, is_signed), ColumnRead(column or name, heading.name, unit.symbol, origin)


def _levels(
    values: Array, sheet: Sheet, heading: Heading, read: ColumnRead, unit: Unit, notes: list[str]
) -> tuple[Array, ColumnRead]:
    if read.unit_from == "assumed":
        unit, origin, note = level_values.inferred_unit(sheet, heading, values)
        read = replace(read, unit=unit.symbol, unit_from=origin)
        notes += [note] if note else []
    return (level_values.without_codes(values, unit) * unit.factor).round(9), read


def scaled_unit(heading: Heading, variable: Variable, values: Array) -> Unit | None:
    """A unit such as 0.1 m. Over values with decimals, that is only their resolution."""
    match = _SCALED.search("  ".join((heading.name, heading.unit, *heading.aliases)))
    if not match or not (unit := unit_named(match[2])) or unit.si != variable.unit:
        return None
    scale = 0.01 if match[1].endswith(("01", "100")) else 0.1
    is_whole = not (values[np.isfinite(values) & ~np.isin(values, SENTINELS)] % 1).any()
    return Unit(f"{scale} {unit.symbol}", unit.si, scale * unit.factor) if is_whole else unit


def _has_negative_range(values: Array) -> bool:
    return len(set(np.unique(values[values < 0]).tolist()) - set(SENTINELS)) > 2


def is_often_negative(speeds: Array) -> bool:
    """Whether so many different values lie below zero that they are no codes, and the column is no speed."""
    return _has_negative_range(speeds) and bool((speeds < 0).sum() > 0.05 * np.isfinite(speeds).sum())


def in_si_units(values: Array, unit: Unit, variable: Variable, is_signed: bool) -> Array:
    """Of one series, or of one in each column. Codes become NaN."""
    is_code = np.zeros(values.shape, bool)
    for code in codes_among(values, (99, *SENTINELS)):
        # In centimetres 999 is a height that storms reach; it is a code only if nothing comes near it.
        if (code < 0 and not is_signed) or abs(code) * unit.factor > variable.highest:
            is_code |= values == code
        elif variable.unit != "°" and (code > 0 or code < -90):
            is_code |= (values == code) & _stands_apart(values * np.sign(code), abs(code))
    values = np.where(is_code, np.nan, values) if is_code.any() else values
    if unit.factor != 1:
        return (values * unit.factor).round(9)  # so that 450 cm is not above a threshold of 4.5 m
    return values


def codes_among(values: Array, codes: Sequence[float]) -> list[float]:
    """Those that occur. Few lie within the range of the values, and only those are looked for."""
    least, most = (extreme.reduce(values, axis=None, initial=np.nan) for extreme in (np.fmin, np.fmax))
    return [code for code in codes if least <= code <= most and (values == code).any()]


def _stands_apart(values: Array, code: float) -> Array:
    near = ((values > 0.9 * code) & (values < 1.1 * code)).sum(axis=0)
    exact = (values == code).sum(axis=0)
    return (exact >= 3) & (exact > near - exact)


def has_components(variable: Variable, roles: Roles) -> bool:
    return bool(variable.components) and set(variable.components) <= roles.single.keys()


def from_components(east: Array, north: Array, variable: Variable) -> tuple[Array, Array]:
    """The speed, and the direction in degrees in the variable's convention."""
    sign = 1 if variable.convention == "towards" else -1
    return np.hypot(east, north), np.degrees(np.arctan2(sign * east, sign * north)) % 360
