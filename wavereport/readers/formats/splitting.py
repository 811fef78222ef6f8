"""Cutting lines of text into cells."""

import csv
import itertools
import re
from collections.abc import Callable

from ...core.units import unit_named

# Ways of splitting at spaces. Any other delimiter is a single character.
SPACES, STAMPED, ALIGNED = "spaces", "spaces, with date and time as one cell", "two or more spaces"

# A bracketed unit belongs to the word before it, and in the STAMPED way a time of day to its date.
_WORD = r'"[^"]*"|\S+?(?: ?[(\[][^)\]]*[)\]])+(?=\s|$)|\S+'
_CLOCK = r"\d\d?:\d\d[\d:.]*(?:Z|[-+]\d\d:?\d\d)?(?: [AaPp][Mm]\b)?(?: (?:UTC|GMT)\b)?"
WORDS = {
    SPACES: re.compile(_WORD),
    STAMPED: re.compile(rf"\d[\w./-]{{5,}} +{_CLOCK}|{_WORD}"),
    ALIGNED: re.compile(r"\S+(?: \S+)*"),
}


def lines_of(block: str) -> list[str]:
    """A quoted cell that runs over a few lines is moved onto the first of them, and leaves the others blank."""
    lines = block.split("\n")
    opened = [at for at, line in enumerate(lines) if line.count('"') % 2] if '"' in block else []
    for first, last in itertools.pairwise(opened):
        # A stray mark, as for inches, opens no cell, and must not swallow the records after it.
        if last - first <= 10 and re.search(r'(^|[,;|\t])"[^"]*$', lines[first]) and lines[first].count('"') % 2:
            lines[first : last + 1] = [" ".join(lines[first : last + 1]), *[""] * (last - first)]
    return lines


def splitter(delimiter: str) -> Callable[[str], list[str]]:
    def at_spaces(line: str) -> list[str]:
        if delimiter == SPACES and not re.search(r'["(\[#%!]', line):
            return line.split()
        return WORDS[delimiter].findall(re.sub(r"^\s*([#%!]+)\s+", r"\1", line[:20_000]))

    def at_mark(line: str) -> list[str]:
        if '"' not in line:
            return line.split(delimiter)
        return next(csv.reader([line[:100_000]], delimiter=delimiter, skipinitialspace=delimiter != " "))

    return at_spaces if delimiter in WORDS else at_mark


def rejoined(row: list[str], delimiter: str, size: int) -> list[str]:
    """A row of names with more than `size` cells, put together again where an unquoted delimiter cut a name."""
    signs: tuple[Callable[[str, str], bool], ...] = (
        lambda before, _: before.count("(") + before.count("[") > before.count(")") + before.count("]"),
        lambda _, cell: unit_named(cell) is not None,
        lambda _, cell: cell.startswith(" "),
    )
    cells = row
    for is_cut in signs:
        joined = cells[:1]
        for cell in cells[1:]:
            if is_cut(joined[-1], cell):
                joined[-1] += delimiter + cell
            else:
                joined.append(cell)
        if len(cells := joined) == size:
            return cells
    return row


def with_clock_parts(rows: list[list[str]]) -> list[list[str]]:
    """WAVEWATCH III writes 'h m s' under one name Time, and then a column for each."""
    for at, (header, units) in enumerate(itertools.pairwise(rows)):
        if header[:2] == ["Date", "Time"] and units and units[0] == "h":
            words = " ".join(units).split()
            if words[:3] == ["h", "m", "s"]:
                named = [["Date", "hour", "minute", "second", *header[2:]], ["", "", "", "", *words[3:]]]
                return [*rows[:at], *named, *rows[at + 2 :]]
    return rows
