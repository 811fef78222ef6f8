"""Where the cells of an HTML table lie, and how wide its columns should be."""

import re
from dataclasses import dataclass

from ..column_widths import ems, shared
from .inline import is_hidden, pieces, starts_line
from .markup import Html, classes
from .styles import CELL_MARGIN

INDENT = 160  # of a minor row's label, and of text that would otherwise run into the number on its left
_LONGEST_WORD = 34  # in ems; longer ones, such as hashes and paths, may break
_FACTS_LABEL = 0.22  # of the width, so that the tables of facts line up with each other


@dataclass(frozen=True)
class Slot:
    cell: Html | None  # None pads a short row
    column: int
    across: int = 1
    down: int = 1
    continues: bool = False  # a cell of the row above


def slots_of(rows: list[Html]) -> list[list[Slot]]:
    """Each row's, from its first column to the table's last."""
    starts: list[dict[int, Slot]] = [{} for _ in rows]
    for at, row in enumerate(rows):
        column = 0
        for cell in (each for each in row.xpath("th | td") if not is_hidden(each)):
            while column in starts[at]:
                column += starts[at][column].across
            across, down = _span(cell, "colspan"), _span(cell, "rowspan")
            for below, taken in enumerate(starts[at : at + down]):
                taken[column] = Slot(cell, column, across, down, continues=below > 0)
    count = max((slot.column + slot.across for row in starts for slot in row.values()), default=0)
    return [_padded(row, count) for row in starts]


def _span(cell: Html, name: str) -> int:
    text = cell.get(name, "")
    return min(max(int(text), 1), 63) if text.isdecimal() else 1


def _padded(starts: dict[int, Slot], count: int) -> list[Slot]:
    row, column = [], 0
    while column < count:
        row.append(starts.get(column, Slot(None, column)))
        column += row[-1].across
    return row


def follows_number(cell: Html) -> bool:
    left = cell.getprevious()
    return left is not None and "n" in classes(left) - classes(cell)


def column_widths(table: Html, grid: list[list[Slot]], points: float, room: int) -> list[int]:
    least, most = _ranges(grid, points)
    count = len(least)
    if "facts" in classes(table) and count > 1:
        labels = [_FACTS_LABEL * room] * (2 if count == 3 else 1)
        widths = labels + shared(least[len(labels) :], most[len(labels) :], room - sum(labels))
    elif "caveats" in classes(table) and count > 1:
        labels = [width + 2 * CELL_MARGIN for width in most[:-1]]
        widths = [*labels, room - sum(labels)] if sum(labels) < room / 2 else shared(least, most, room)
    else:
        widths = shared(least, most, room)
    return [round(width) for width in widths]


def fits(grid: list[list[Slot]], points: float, room: int) -> bool:
    """Without breaking a word or a number."""
    return sum(_ranges(grid, points)[0]) <= room


def _ranges(grid: list[list[Slot]], points: float) -> tuple[list[float], list[float]]:
    """The least and the most that each column could use."""
    count = sum(slot.across for slot in grid[0])
    least, most = [1.0] * count, [1.0] * count
    for slot in (slot for row in grid for slot in row if slot.cell is not None and slot.across == 1):
        indent = INDENT / 20 / points if "minor" in classes(slot.cell) or follows_number(slot.cell) else 0
        needed, wanted = (each + indent for each in _extent(slot.cell))
        least[slot.column], most[slot.column] = max(least[slot.column], needed), max(most[slot.column], wanted)
    least, most = ([20 * points * width + 2 * CELL_MARGIN for width in each] for each in (least, most))
    return least, most


def _extent(cell: Html) -> tuple[float, float]:
    """Its width in ems, wrapped as far as it may be and not at all."""
    lines = [" ".join(line.split()) for line in _text(cell).replace("\xa0", "_").split("\n")]
    wanted = max(map(ems, lines))
    if cell.tag == "td" and classes(cell) & {"n", "short", "id"} and wanted < 14:
        return wanted, wanted
    return min(max(ems(word) for line in lines for word in line.split(" ")), _LONGEST_WORD), wanted


def _text(element: Html) -> str:
    start = "\n" if element.tag == "br" or starts_line(element) else "■" if "swatch" in classes(element) else ""
    inner = "".join(re.sub("[\r\n]", " ", each) if isinstance(each, str) else _text(each) for each in pieces(element))
    return start + ("0" * round(1.05 * len(inner)) if element.tag == "code" and " " not in inner else inner)
