"""A table of runs as a sheet with a row for each, whether it came as that, as a matrix, or in the spec."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...core.errors import InputError, listing
from ...core.variables import VARIABLES
from ...stats.laws import Array
from .. import files
from ..files import Blob, DataFile
from ..formats import books, detect
from ..formats.layout import is_record
from ..interpretation.numbers import cell_text
from ..sheet import Cells, Heading, Loader, Sheet
from .headings import period_in
from .options import TableOptions

_PERIOD_LABEL = re.compile(
    r"(?:t[a-z]*(?:0[12](?=\D))?[\s=_]*)?(\d+(?:[.,]\d+)?(?:e\+\d+)?)\s*(?:s|sec)?", re.IGNORECASE
)


def _loader(rows: Array, lines: Array) -> Loader:
    def load(wanted: Sequence[int], most: int | None = None) -> Cells:
        return Cells({at: rows[:most, at] for at in wanted}, lines[:most])

    return load


def from_spec(options: TableOptions, place: str) -> Sheet:
    head, *rows = options.values or [["Coefficient"], [str(options.coefficient)]]
    if not rows:
        raise InputError(f"{place}.values: has only one row. Give the headings, and below them a row for each run.")
    for number, row in enumerate(rows, 2):
        if len(row) != len(head):
            raise InputError(
                f"{place}.values, row {number}: has {len(row)} values under {len(head)} headings. Give one for each."
            )
    load = _loader(np.array(rows, object), np.arange(len(rows)) + 2)
    return Sheet(f"{place}.values", "rows in the spec", [Heading(each) for each in head], load, row_word="row")


def from_file(file: DataFile, options: TableOptions) -> Sheet:
    blobs = list(files.contents(file))
    if len(blobs) > 1 or detect.is_netcdf(blobs[0]) or detect.is_grib(blobs[0]):
        raise InputError(f"{file.name}: is not one table. Export the runs as one file of text, or as a workbook.")
    if not options.sheet and len(titles := _sheets_with_numbers(blobs[0])) > 1:
        raise InputError(f"{file.name}: several sheets hold numbers ({listing(titles)}). Choose one with `sheet`.")
    return detect.sheets(blobs[0], options.file_options)[0]


def _sheets_with_numbers(blob: Blob) -> list[str]:
    if not (files.is_workbook(blob.content) or blob.content.startswith(books.OLD_EXCEL)):
        return []
    grids = books.open_book(blob).grids
    return [title for title, rows in grids.items() if sum(is_record(list(map(cell_text, row))) for row in rows) > 1]


def _period_labels(row: Sequence[object]) -> dict[int, str]:
    """By column, where every cell after the corner is a period and the corner is no value."""
    texts = {at: text for at, cell in enumerate(row) if at and (text := cell_text(cell))}
    found = {at: match[1] for at, text in texts.items() if (match := _PERIOD_LABEL.fullmatch(text))}
    is_header = len(found) == len(texts) > 1 and not re.fullmatch(r"[-+\d.,°]+|[NESW]{1,3}", cell_text(row[0]))
    return found if is_header else {}


def as_runs(sheet: Sheet) -> Sheet:
    """A matrix of directions down and periods across is unfolded; any other sheet is returned as it is."""
    cells = sheet.load(range(len(sheet.headings)))
    rows, lines = np.column_stack([np.asarray(column).astype(object) for column in cells.columns.values()]), cells.lines
    top = [heading.name for heading in sheet.headings] if sheet.named else []
    titles = " ".join(top)
    if not (labels := _period_labels(top)):
        if (top and all(top)) or len(rows) < 2 or not (labels := _period_labels(rows[0])):
            return sheet
        top, rows, lines = [cell_text(cell) for cell in rows[0]], rows[1:], lines[1:]
    if max(float(label.replace(",", ".")) for label in labels.values()) > VARIABLES["tp"].highest:
        raise InputError(f"{sheet.name}: its first row holds no periods. Put directions down, and periods across.")
    for at in sorted(set(range(1, rows.shape[1])) - labels.keys()):
        if any(map(cell_text, rows[:, at])):
            raise InputError(f"{sheet.name}: column {at + 1} has values, and no period above them. Give its period.")
    titles = f"{titles} {' '.join(top)}"
    if re.search(r"\b(hs|hm0|level|s?wl)\b", top[0], re.IGNORECASE):
        raise InputError(f"{sheet.name}: a matrix has directions down and periods across. Give a row for each run.")
    period = period_in(re.sub(r"(?<=[Tt][pz])(?=\d)", " ", titles)) or period_in(sheet.preamble) or "Period"
    runs = np.array([[row[0], label, row[at]] for row in rows for at, label in labels.items()], object)
    is_percent = "%" in titles or "(%)" in sheet.preamble
    headings = [
        Heading("Direction", top[0]),
        Heading(period.title()),
        Heading("Coefficient", "%" if is_percent else ""),
    ]
    notes = [*sheet.notes, "The table was read as a matrix of coefficients, with directions down and periods across."]
    load = _loader(runs, np.repeat(lines, len(labels)))
    return replace(sheet, headings=headings, load=load, notes=notes, named=True)
