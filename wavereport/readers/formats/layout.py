"""Finding the header, the units row and the first record among the top rows of a file or a sheet."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...core.variables import VARIABLES
from ..interpretation import long_tables, names, numbers
from ..interpretation.numbers import MISSING_WORDS
from ..options import FileOptions
from ..sheet import Heading

Row = Sequence[str]

HEAD_ROWS = 1000
NOT_RECORDS = "comments, repeated headers and other text"
COMMENT_MARKS = ("#", "%", "!", "//")
_VALUE = re.compile(r"""\s*[='"]*\s*[-+−]?[.,]?\d|\s*(?:[^\W\d]{3,9}[.,]? ){1,2}\d\d?(?:\w\w)?,? (?:\d{4}|\d\d:)""")
_DATE = re.compile(r"\d{1,4}([-/.])\d\d?\1\d{1,4}(?!\d)")
FORMATS = re.compile(r"%(?:\{[^}]*\}D|[\d.]*[dfgsu])(?!\w)")  # MATLAB's or C's, which some files have in place of names
_DHI_ITEM = re.compile(r"\d{3,6} +(\d+) +\d")  # the codes of an item's type, unit and kind of value
_DHI_UNITS = {"1000": "m", "1002": "mm", "1003": "ft", "1007": "cm", "1014": "ft", "1400": "s", "2000": "m/s",
              "2002": "ft/s", "2019": "knots", "2020": "mph", "2021": "km/h", "2400": "rad", "2401": "°"}  # fmt: skip


class Merit(NamedTuple):
    """How good a header is, compared field by field."""

    sure_score: int  # the score, where the records below have the header's width
    score: int  # grows with the number of columns that it names
    mostly_fits: bool
    fit: float  # the share of the records below that have its width
    several_columns: bool
    nearness: int  # to the first record
    width: int


@dataclass(frozen=True)
class Layout:
    headings: list[Heading]
    header: int | None  # index of the header row
    first: int  # index of the first record
    merit: Merit

    @property
    def beside_header(self) -> list[int]:
        """The rows that may hold titles over groups of columns, nearest first."""
        if self.header is None:
            return []
        return [at for at in (self.header - 1, self.header + 1, self.header - 2) if 0 <= at < self.first]

    @property
    def is_certain(self) -> bool:
        """Whether the header names a variable and more, and every record below has its width."""
        return self.merit.sure_score >= 3 and self.merit.fit == 1


def is_comment(row: Row) -> bool:
    return bool(row) and row[0].lstrip().startswith(COMMENT_MARKS) and row[0].strip().lower() not in MISSING_WORDS


def is_record(row: Row) -> bool:
    """Whether a row holds values rather than names."""
    if row and row[0].strip().lower() == "unit":  # MIKE's units are numbers
        return False
    filled = values = 0
    for cell in row:
        if cell.strip().lower() not in MISSING_WORDS:
            filled += 1
            values += bool(_VALUE.match(cell))
            if values == 2:  # enough; every line of some files comes here
                return not is_comment(row)
    return values == 1 and filled <= 2 and not is_comment(row)


def width(row: Row) -> int:
    """The number of cells, not counting empty ones at the end."""
    return next((count for count in range(len(row), 0, -1) if row[count - 1].strip()), 0)


def locate(rows: Sequence[Row], options: FileOptions) -> Layout | None:
    """The header is the row that names most of what is wanted and has records of its own width close below."""
    wanted = {names.key(name) for given in options.columns.values() for name in given if not name.isdigit()}
    filled = [index for index, row in enumerate(rows) if width(row)]
    records = [index for index in filled if is_record(rows[index])]
    if not records:
        return None
    candidates = []
    last = len(rows)
    for index in filled:
        if index >= last:
            break
        cells = _uncommented(rows[index])
        is_bands = _heads_bands(cells)
        if index in records and not is_bands and not any(names.key(cell) in wanted or _named(cell) for cell in cells):
            continue
        if _is_no_header(rows[index], index in records):
            continue
        below = [other for other in records if other > index][:20]
        if not below or (index in records and len([other for other in records if other < index]) > 40):
            continue
        between = [rows[other] for other in filled if index < other < below[0]]
        if is_comment(rows[index]) and any(map(_is_plain_header, between)):
            continue  # a comment that describes a column
        headings = _headings(_with_times_from(rows[index - 1], cells) if index else cells, between)
        roles = {found.role for heading in headings if (found := names.meaning(heading))}
        if index not in records and long_tables.columns_of(headings):
            roles |= {"time", "hs", "quantity"}  # its rows name the variables
        least = _width_without_margin(cells)
        asked = sum(names.key(heading.name) in wanted for heading in headings)
        fitting = sum(width(rows[other]) <= len(cells) and least <= len(rows[other]) for other in below)
        score = 3 * asked + len(roles) + len(roles & VARIABLES.keys())
        score += 2 * is_bands
        if index in records and score < 2:
            continue
        if width(cells) == 1 and not asked and len(names.words(cells[0])) > 2 and not names.is_exact(cells[0]):
            score = 0  # a whole line, left uncut by the wrong delimiter
        fit = fitting / len(below)
        merit = Merit(score if fit > 0.5 else 0, score, fit > 0.5, fit, width(cells) > 1, -len(between), width(cells))
        candidates.append((merit, index, Layout(headings, index, below[0], merit)))
        if merit.sure_score >= 3 and roles & VARIABLES.keys():
            last = min(last, below[0])  # a header below these records must not turn them into a preamble
    if candidates:
        merit, index, layout = max(candidates, key=lambda candidate: candidate[:2])
        if merit.sure_score or (index < records[0] and (merit.mostly_fits or merit.score > 2)):
            return layout
    widths = [width(rows[index]) for index in records]
    usual = max(set(widths), key=lambda size: (widths.count(size), size))
    merit = Merit(0, 0, usual > 1, widths.count(usual) / len(widths), usual > 1, -HEAD_ROWS, usual)
    return Layout([Heading(str(number + 1)) for number in range(max(widths))], None, records[0], merit)


def _with_times_from(above: Row, cells: list[str]) -> list[str]:
    """In a header of two rows, the date and the time may be named in the upper one only."""

    def role(cell: str) -> str | None:
        return found.role if (found := names.meaning(Heading(cell))) else None

    if cells[0] or is_comment(above) or "hs" not in map(role, cells):
        return cells
    upper = {at: cell for at, cell in enumerate(above[: len(cells)]) if not cells[at] and names.is_exact(cell)}
    return [upper[at] if at in upper and role(upper[at]) in ("date", "time") else cell for at, cell in enumerate(cells)]


def _width_without_margin(header: Row) -> int:
    """SMHI writes remarks to the right of its table, past an empty column and under a title with a colon."""
    size = width(header)
    return size - 2 if size > 3 and header[size - 1].endswith(":") and not header[size - 2] else size


def _is_no_header(row: Row, has_values: bool) -> bool:
    """A line of formats, or a dated record that names its own quantity."""
    return len(FORMATS.findall(" ".join(row))) > 1 or (has_values and any(_DATE.match(cell.strip()) for cell in row))


def _is_plain_header(row: Row) -> bool:
    has_units = any(names.stated_unit(Heading("", cell)) for cell in row)
    return not is_comment(row) and not has_units and any(map(_named, row))


def _heads_bands(cells: Row) -> bool:
    """Whether a row is one or two names and then small rising numbers, as the frequencies of spectra are."""
    named = 2 if len(cells) > 1 and not _VALUE.match(cells[1]) else 1
    if _VALUE.match(cells[0]) or width(cells) < named + 5 or not re.search(r"\d", cells[named + 1]):
        return False
    bands = numbers.parse(np.array(cells[named : width(cells)], dtype=object), str, strict=False).values
    return bool((np.diff(bands) > 0).all() and bands[0] < 0.2)


def _named(cell: str) -> bool:
    return not _VALUE.match(cell) and names.meaning(Heading(cell)) is not None


def _uncommented(row: Row) -> list[str]:
    cells = [cell.strip().strip("'\"").strip() for cell in row]
    cells[0] = cells[0].lstrip("".join(COMMENT_MARKS) + " ")
    return cells


def _headings(cells: Row, between: Sequence[Row]) -> list[Heading]:
    """The rows between the header and the first record may hold units."""

    def units_in(row: Row) -> int:
        return sum(names.stated_unit(Heading("", cell)) is not None for cell in _uncommented(row))

    aligned = [row for row in between[:4] if width(row) <= len(cells) and width(cells) <= len(row) + 1]
    units = _uncommented(max(aligned, key=units_in)) if aligned else []
    units = [_DHI_UNITS.get(code[1], "") if (code := _DHI_ITEM.fullmatch(unit)) else unit for unit in units]
    return [Heading(cell, units[index] if index < len(units) else "") for index, cell in enumerate(cells)]
