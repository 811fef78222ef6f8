"""Columns of degrees to directions in their variable's convention, with who says which way they point."""

import re
from dataclasses import dataclass

import numpy as np

from ...core.variables import VARIABLES
from ...stats.laws import Array
from ..options import FileOptions
from ..sheet import Sheet
from . import comments, names
from .phrases import Convention

# The spec's, by variable.
KEYS = {"direction": "directions", "wind_direction": "wind_directions", "current_direction": "current_directions"}
WORDING = {
    "from": "the direction of origin",
    "towards": "the direction travelled towards",
    "cartesian": "the direction travelled towards, anticlockwise from east",
}
# Short names that producers use both ways, each with its commoner use. WAM and Oceanweather write directions towards.
_DISPUTED: dict[str, Convention] = {
    **dict.fromkeys(("thq", "vmd", "dmdir"), "towards"),
    **dict.fromkeys(("pdir", "pkdir", "th0", "thetap", "thetam", "wdir", "wd"), "from"),
}
_DEFINED_AS_FROM = {"vmdr", "vped", "vdir", "sswmd", "wpdi", "wavedp"}  # by Copernicus Marine, AODN and CDIP


@dataclass(frozen=True)
class DirectionRead:
    variable: str
    heading: str
    convention: Convention
    origin: str  # "file", "spec", "assumed", or "disputed" where it is assumed and producers differ


def convention_of(variable: str, sheet: Sheet, index: int, options: FileOptions) -> DirectionRead:
    """The spec comes first, then what the file says, and last what the column's name usually means."""
    heading = sheet.headings[index]
    first = names.first_word(heading.name)
    name = first if first in _DISPUTED else names.bare_key(heading.name)
    if given := getattr(options, KEYS[variable]):
        return DirectionRead(variable, heading.name, given, "spec")
    if stated := names.stated_convention(heading) or comments.general_convention(sheet, variable):
        return DirectionRead(variable, heading.name, stated, "file")
    if VARIABLES[variable].convention == "towards":
        return DirectionRead(variable, heading.name, "towards", "file" if name == "hcdt" else "assumed")
    if name in _DEFINED_AS_FROM or sheet.format.startswith("NDBC"):
        return DirectionRead(variable, heading.name, "from", "file")
    if variable != "direction":
        return DirectionRead(variable, heading.name, "from", "assumed")
    is_wam = name == "pdir" and (
        "NORA3" in sheet.preamble or any(names.bare_key(other.name) == "thq" for other in sheet.headings)
    )
    disputed = name in _DISPUTED or re.search(r"\bSWAN\b", sheet.preamble)  # SWAN's convention is a setting of the run
    usual = "towards" if is_wam else _DISPUTED.get(name, "from")
    return DirectionRead(variable, heading.name, usual, "disputed" if disputed else "assumed")


def come_from(degrees: Array, convention: Convention) -> Array:
    """Degrees clockwise from north, with NaN for what is no direction."""
    signed = (degrees < -1).any() and not ((degrees > 180) & (degrees <= 360)).any()
    turned = 270.0 - degrees if convention == "cartesian" else degrees + (180.0 if convention == "towards" else 0.0)
    turned[~((degrees >= (-180 if signed else 0)) & (degrees <= 360))] = np.nan
    turned[(turned < 0) | (turned >= 360)] %= 360
    return turned


def as_reported(from_degrees: Array, variable: str) -> Array:
    """Directions come from, in the convention in which this variable is held and printed."""
    return (from_degrees + 180) % 360 if VARIABLES[variable].convention == "towards" else from_degrees


def zero_is_a_code(degrees: Array) -> bool:
    """Whether exactly 0 is far commoner than the directions on either side of north."""
    zeros = int((degrees == 0).sum())
    if zeros < 10 or zeros <= np.count_nonzero((degrees > 0) & (degrees < 4.99)):
        return False
    others = degrees[(degrees != 0) & np.isfinite(degrees)]
    distinct = np.unique(others)
    if 0 < len(distinct) < 12:
        return False
    step = float(np.median(np.diff(distinct))) if len(distinct) else 1.0
    near = int((np.abs((others + 180) % 360 - 180) <= max(5, 1.01 * step)).sum())
    return zeros > (near if step <= 2 else 5 * near)  # one coarse class can hold a whole prevailing sea


def calms(variable: str, data: dict[str, Array]) -> Array | bool:
    """The rows in which the height or speed that goes with this direction is too low to have one."""
    for name, known in VARIABLES.items():
        if known.direction == variable and name in data:
            return (data[name] < known.calm) | known.is_too_low(data[name])
    return False


def turned(degrees: Array, read: DirectionRead, calm: Array | bool, notes: list[str]) -> Array:
    """A column's directions as reported, without those of calms and without a 0 that stands for no value."""
    degrees = np.where(calm, np.nan, degrees) if np.any(calm) else degrees
    if zero_is_a_code(degrees):
        degrees = np.where(degrees == 0, np.nan, degrees)
        notes.append(f"Under '{read.heading}', 0 is far commoner than its neighbours, and was taken as no value.")
    is_assumed = read.origin in ("assumed", "disputed")
    reported = VARIABLES[read.variable].convention
    if is_assumed and read.variable != "wind_direction" and np.isfinite(degrees).any():
        notes.append(f"'{read.heading}' was taken as {WORDING[read.convention]}; the file does not say.")
    elif read.convention != reported:
        target = WORDING[reported].replace("the direction", "that")
        notes.append(f"'{read.heading}' is {WORDING[read.convention]}; it was turned to {target}.")
    return as_reported(come_from(degrees, read.convention), read.variable)
