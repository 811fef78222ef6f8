"""Quality flags written as a letter at the end of a value, as in the British Oceanographic Data Centre's 3.117T."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...core.errors import listing
from ...core.variables import VARIABLES
from ...stats.laws import Array
from ..options import FileOptions
from ..sheet import Cells, Sheet
from ..texts import Texts, as_list, buffers
from . import names

_BAD = {"M": "improbable", "N": "null", "T": "interpolated"}
_ENDS_IN_LETTER = re.compile(r"[A-Z] *\n")
_FLAGGED = re.compile(r"\s*([-+]?[\d.,]*\d[.,]?) ?([A-Z])\s*")
_BARE = re.compile(r"^ *[-+]?[\d.,]*\d[.,]? *$", re.MULTILINE)


@dataclass(frozen=True)
class JoinedFlags:
    bad: Array  # a mask of rows; they are removed only if the scheme is understood
    note: str
    understood: bool


def taken_off(sheet: Sheet, cells: Cells, single: dict[str, int], options: FileOptions) -> dict[str, JoinedFlags]:
    """The flags by variable. `single` has each role's column."""
    read = {role: index for role, index in single.items() if role in VARIABLES}
    return {role: flags for role, index in read.items() if (flags := _take_off(sheet, cells, index, options))}


def apply(
    found: dict[str, JoinedFlags], main: str | None, data: dict[str, Array], notes: list[str], unread: list[str]
) -> float:
    """Returns the largest value of the main variable that has a flag which is not understood."""
    largest = -np.inf
    for name, flags in found.items():
        (notes if flags.understood else unread).append(flags.note)
        if name == main and flags.understood:
            data["flagged"] |= flags.bad
        elif name == main:
            largest = float(np.nanmax(data[name][flags.bad], initial=largest))
        elif flags.understood and name in data:
            data[name] = np.where(flags.bad, np.nan, data[name])
    return largest


def _with_capitals(cells: Texts) -> set[str]:
    found: set[str] = set()
    for _, piece in cells.pieces() if cells.data.max(initial=0) >= ord("A") else ():
        data, offsets = buffers(piece)
        rows = np.searchsorted(offsets, np.flatnonzero(data - ord("A") < 26), "right") - 1
        found.update(as_list(piece.take(rows).unique()))
    return found


def _take_off(sheet: Sheet, cells: Cells, index: int, options: FileOptions) -> JoinedFlags | None:
    """The flags of one column, whose cells are left as bare numbers. A letter on every value is a unit instead."""
    column = cells.columns[index]
    if column.dtype != object:
        return None
    if isinstance(column, Texts) and not any(map(_FLAGGED.fullmatch, _with_capitals(column))):
        return None
    column = np.asarray(column)
    uniques = pd.unique(column)
    texts = [cell for cell in uniques if isinstance(cell, str)]
    joined = "\n".join([*texts, ""])
    if not _ENDS_IN_LETTER.search(joined):
        return None
    found = {
        text: match for text in texts if text.strip() not in options.missing and (match := _FLAGGED.fullmatch(text))
    }
    has_bare = _BARE.search(joined) or any(isinstance(cell, int | float) and cell == cell for cell in uniques)
    if not found or not has_bare:
        return None
    letters = np.array([found[cell][2] if cell in found else "" for cell in column])
    cells.columns[index] = np.array([found[cell][1] if cell in found else cell for cell in column], dtype=object)
    name, present = sheet.headings[index].name, sorted({match[2] for match in found.values()})
    if options.flags and names.key(options.flags.column) in (names.key(name), str(index + 1)):
        bad = [letter.upper() for letter in options.flags.bad]
        note = f"Values of '{name}' that end in {' or '.join(bad)} were taken as bad, as the spec says."
        return JoinedFlags(np.isin(letters, bad), note, True)
    if set(present) <= _BAD.keys():
        meanings = listing(f"{letter} ({_BAD[letter]})" for letter in present)
        note = f"Letters joined to values of '{name}' were read as BODC's flags, and mark as bad: {meanings}."
        return JoinedFlags(letters != "", note, True)
    counts = listing(f"{letter} ({(letters == letter).sum():,})" for letter in present)
    note = f"Values of '{name}' end in flags whose scheme is not known, so none was removed: {counts}."
    return JoinedFlags(letters != "", note, False)
