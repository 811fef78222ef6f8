"""What is particular to the tide gauge files of NOAA CO-OPS, the University of Hawaii Sea Level Center and GESLA."""

import json
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...core.errors import InputError
from ..files import Blob
from ..interpretation import level_datums, names, numbers
from ..interpretation.level_values import COOPS, UHSLC
from ..options import FileOptions
from ..sheet import Cells, Heading, Sheet

_COOPS_FLAGS = ("i", "f", "r", "l", "t")  # inferred; flat, too fast, beyond the expected limits
_COOPS_ANSWER = re.compile(rb'(?:\xef\xbb\xbf)?\s*\{\s*"(?:metadata|data|predictions)"\s*:')


def recognised(sheet: Sheet, options: FileOptions) -> Sheet:
    """The sheet with what its agency leaves unsaid; any other sheet as it is."""
    keys = [names.bare_key(heading.name) for heading in sheet.headings]
    if {"datetime", "waterlevel", "sigma"} <= set(keys) or sorted(keys) == ["datetime", "prediction"]:
        return _coops(sheet, keys)
    if {"preliminary", "verified"} <= set(keys) and "water_level" not in options.columns:
        return _with_preliminary(sheet, keys.index("verified"), keys.index("preliminary"))
    if "uhslcid" in keys and "quality" in keys:  # it tells research quality from fast delivery, and marks no fault
        return _with_headings(sheet, {keys.index("quality"): Heading("quality", flags_of="none")})
    return _uhslc(sheet) if not sheet.named and len(keys) in (4, 5) and not options.columns else sheet


def _with_headings(sheet: Sheet, changed: dict[int, Heading]) -> Sheet:
    return replace(sheet, headings=[changed.get(index, heading) for index, heading in enumerate(sheet.headings)])


def _coops(sheet: Sheet, keys: list[str]) -> Sheet:
    """Its flags are tolerances that a hurricane exceeds too, so they mark a level as doubtful and not as bad."""
    level = sheet.headings[keys.index("waterlevel" if "waterlevel" in keys else "prediction")].name
    flags = {
        index: Heading(heading.name, flags_of=level, bad_flags=(), doubtful_flags=("1", "p"))
        for index, heading in enumerate(sheet.headings)
        if keys[index] in (*_COOPS_FLAGS, "quality")
    }
    return replace(_with_headings(sheet, flags), format=COOPS)


def _with_preliminary(sheet: Sheet, verified: int, preliminary: int) -> Sheet:
    def blanks(cells: Cells, index: int) -> np.ndarray:
        return np.isnan(numbers.parse(numbers.with_leading_signs(cells.columns[index]), str, strict=False).values)

    def load(wanted: Sequence[int], most: int | None = None) -> Cells:
        cells = sheet.load(sorted({*wanted, verified, preliminary}), most)
        cells.columns[verified] = np.where(blanks(cells, verified), cells.columns[preliminary], cells.columns[verified])
        return cells

    both = sheet.load([verified, preliminary])
    if not (filled := int((blanks(both, verified) & ~blanks(both, preliminary)).sum())):
        return sheet
    note = f"Preliminary levels stand in for {filled:,} that are not yet verified."
    return replace(sheet, load=load, notes=[*sheet.notes, note])


def _uhslc(sheet: Sheet) -> Sheet:
    """Year, month, day, the hour unless the file is daily, and whole millimetres, with no header."""
    *parts, level = (numbers.parse(sheet.sample(at), str, strict=False).values for at in range(len(sheet.headings)))
    bounds = {"year": (1800, 2200), "month": (1, 12), "day": (1, 31), "hour": (0, 24)}
    if not all(
        ((low <= part) & (part <= high)).all() for part, (low, high) in zip(parts, bounds.values(), strict=False)
    ):
        return sheet
    headings = [*map(Heading, list(bounds)[: len(parts)]), Heading("level")]
    return replace(sheet, headings=headings, format=sheet.format if (level % 1 > 0).any() else UHSLC)


def gesla_headings(comments: str) -> list[Heading] | None:
    """Of a file of the Global Extreme Sea Level Analysis, versions 2 to 4. None under any other comments."""
    zone = re.search(r"^\W*TIME ZONE HOURS[ \t]+([-+]?\d+(?:\.\d+)?)", comments, re.MULTILINE)
    if not zone or "NULL VALUE" not in comments:
        return None
    offset = f"UTC{float(zone[1]):+.2f}" if float(zone[1]) else "UTC"
    return [
        Heading("Date", offset),
        Heading("Time", offset),
        Heading("Sea level", "m"),
        Heading("QC flag", flags_of="Sea level", bad_flags=(4, 5), doubtful_flags=("3",)),
        Heading("Use flag", flags_of="Sea level", bad_flags=(0,)),
    ]


def gesla_datum(comments: str) -> str | None:
    """A gauge's own zero is named after it, so that those of two gauges do not pass for one."""
    name, site = level_datums.stated(Heading(""), comments), re.search(r"SITE NAME[ \t]+(.*\S)", comments)
    is_own = name and re.search("station|stnd|gauge|zero|local", name, re.IGNORECASE)
    return f"{name} at {site[1].replace('_', ' ')}" if is_own and site else name


def is_coops_json(blob: Blob) -> bool:
    return _COOPS_ANSWER.match(blob.content) is not None


def coops_json_as_text(blob: Blob) -> Blob:
    """The answer of the CO-OPS API, as the CSV that it gives otherwise."""
    try:
        answer = json.loads(blob.whole())
        place = answer.get("metadata", {})
        lines = [f"# Latitude: {place['lat']} Longitude: {place['lon']}"] if "lat" in place else []
        if "predictions" in answer:
            lines += ["Date Time,Prediction", *(f"{row['t']},{row['v']}" for row in answer["predictions"])]
        else:
            lines.append("Date Time,Water Level,Sigma,F,Quality")
            for row in answer["data"]:
                flags = row.get("f", "").split(",")[row.get("q") == "p" :]  # the first is then a count of outliers
                lines.append(f"{row['t']},{row['v']},{row.get('s', '')},{int('1' in flags)},{row.get('q', '')}")
    except (ValueError, KeyError, TypeError, AttributeError):
        raise InputError(
            f"{blob.name}: is JSON, but not a whole answer of NOAA CO-OPS with water levels. Download the data as CSV."
        ) from None
    return Blob(blob.name, "\n".join(lines).encode())
