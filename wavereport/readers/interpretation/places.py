"""Where a table says that it is from: in columns of positions, or in the text above its header."""

import re
from itertools import pairwise

import numpy as np

from ...stats.laws import Array
from ..positions import position_at
from ..sheet import Cells, Position, Sheet
from . import names, numbers

_LABELS = {"latitude": r"lat(?:itude?)?|breite", "longitude": r"lon(?:g|gitude?)?"}
_DECIMAL = r"\d{1,3}(?:[.,]\d+)?"
# Degrees, then minutes and seconds if there are any: -74.8, 74°48.5' or 74 48 30.
_ANGLE = (
    rf"(?P<degrees>[-+−]?{_DECIMAL})(?![\d.])[ \t]*(?:°|º|deg(?:rees?)?)?"
    rf"(?:[ \t]*(?P<minutes>{_DECIMAL})[ \t]*['′]?(?:[ \t]*(?P<seconds>{_DECIMAL})[ \t]*(?:\"|″|'')?)?"
    r"(?:(?<=['′\"″])|(?=[ \t]*[NSEW]\b)))?"
)
_SIDE = r"[ \t_]*(?P<side>(?:north|south|east|west|[NSEW])\b)?"


def stated_position(sheet: Sheet, lines: Array, held: Cells | None = None) -> Position | None:
    """`lines` are those of the rows that were read. Any of their cells that are `held` are not read again."""
    found = (
        _in_columns(sheet, lines, held)
        or _under_labels(sheet.preamble)
        or _as_pair(sheet.preamble)
        or _in_prose(sheet.preamble)
    )
    return position_at(*found) if found and any(found) else None  # 0, 0 is written for no position


def _is_negative(text: str) -> bool:
    return bool({"w", "west", "s", "south", "degw", "degs"} & set(names.words(text)))


def _in_columns(sheet: Sheet, lines: Array, held: Cells | None) -> Position | None:
    roles = [found.role if (found := names.meaning(heading)) else None for heading in sheet.headings]
    if not set(_LABELS) <= set(roles):
        return None
    indexes = [roles.index(role) for role in _LABELS]
    cells = held
    if cells is None or not cells.columns.keys() >= set(indexes):
        cells = sheet.load(indexes)
        cells = cells.where(np.isin(cells.lines, lines))
    north, east = (numbers.parse(cells.columns[at], str, strict=False).values for at in indexes)
    known = (np.abs(north) <= 90) & (np.abs(east) <= 360) & ((north != 0) | (east != 0))
    if not known.any():
        return None
    middles = (float(np.quantile(values[known], 0.5, method="nearest")) for values in (north, east))
    first, second = (
        -abs(middle) if _is_negative(f"{sheet.headings[at].name} {sheet.headings[at].unit}") else middle
        for middle, at in zip(middles, indexes, strict=True)
    )
    return first, second


def _under_labels(text: str) -> Position | None:
    """A row of labels above a row of values, as Open-Meteo writes."""
    rows = [[cell.strip().lower() for cell in re.split(r"[,;\t]", line)] for line in text.splitlines()]
    for labels, values in pairwise(rows):
        if set(_LABELS) <= set(labels) and len(labels) == len(values):
            try:
                return float(values[labels.index("latitude")]), float(values[labels.index("longitude")])
            except ValueError:
                return None
    return None


def _in_prose(text: str) -> Position | None:
    """Such as 'Latitude: 36.6, Longitude: -74.8' or '36°36'N 74°48'W'."""
    labelled = [
        re.search(rf"(?<![a-z])(?:{label})(?P<remark>[ \t]*[(\[][^)\]\n]*[)\]])?[ \t.:=,;]+{_ANGLE}{_SIDE}", text, re.I)
        for label in _LABELS.values()
    ]
    bare = [re.search(rf"(?<![\w.]){_ANGLE}[ \t]*(?P<side>[{sides}])\b", text) for sides in ("NS", "EW")]
    if bare[0] and bare[1] and not 0 <= bare[1].start() - bare[0].end() <= 5:
        bare = [None, None]
    for north, east in (labelled, bare):
        if north and east and not re.match(r"long [\d ]+$", east[0], re.I):  # "a long 20 year record"
            return _degrees(north), _degrees(east)
    return None


def _as_pair(text: str) -> Position | None:
    """Such as 'Lat/Lon: 36.6, -74.8', in either order."""
    label, number = "|".join(_LABELS.values()), r"[-+]?\d{1,3}\.\d+"
    match = re.search(
        rf"\b({label})\W{{1,3}}(?:{label})[ \t:=()]+({number})[ \t,;/]+({number})(?! ?°? ?[NSEW]\b)(?!\d)", text, re.I
    )
    if not match:
        return None
    first, second = float(match[2]), float(match[3])
    return (second, first) if match[1].lower().startswith("lon") else (first, second)


def _degrees(match: re.Match[str]) -> float:
    degrees, minutes, seconds = (
        (match[part] or "0").replace(",", ".").replace("−", "-") for part in ("degrees", "minutes", "seconds")
    )
    size = abs(float(degrees)) + float(minutes) / 60 + float(seconds) / 3600
    remark = match.groupdict().get("remark") or ""
    is_negative = degrees.startswith("-") or _is_negative(
        match["side"] or "" if "neg" in remark else f"{match['side']} {remark}"
    )
    return -size if is_negative else size
