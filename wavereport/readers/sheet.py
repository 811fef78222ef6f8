"""What every format's reader returns: named columns whose cells are not yet interpreted."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Protocol

from ..stats.laws import Array
from .texts import Column

Position = tuple[float, float]  # degrees north and east


@dataclass(frozen=True)
class Heading:
    name: str
    unit: str = ""  # from a units row or an attribute; a unit inside the name is found later
    aliases: tuple[str, ...] = ()  # CF's standard_name and long_name
    flags_of: str = ""  # the column that this one is the quality flag of
    bad_flags: tuple[float, ...] | None = None  # where the file itself says what its flags mean
    doubtful_flags: tuple[str, ...] = ()  # beside those, the ones whose values are kept and counted
    from_1904: bool = False  # in a workbook whose serial dates count from 1904
    height: float | None = None  # of a wind, in metres, where the format gives it apart from the name
    is_further_height: bool = False  # another layer of a variable that has a column already
    depth: float | None = None  # of a current, in metres below the surface, where the format gives it


@dataclass(frozen=True)
class Cells:
    columns: dict[int, Column]
    lines: Array  # where each row is in the file, counted from 1
    skipped: Counter[str] = field(default_factory=Counter)  # lines below the header that are not records, by cause

    def where(self, keep: Array) -> "Cells":
        return Cells({index: cells[keep] for index, cells in self.columns.items()}, self.lines[keep], self.skipped)

    def without(self, indexes: set[int]) -> "Cells":
        return Cells({at: cells for at, cells in self.columns.items() if at not in indexes}, self.lines, self.skipped)


class Loader(Protocol):
    def __call__(self, wanted: Sequence[int], most: int | None = None) -> Cells:
        """Only the `wanted` columns are held in memory. With `most`, reading may stop after that many rows."""


@dataclass(frozen=True)
class Sheet:
    name: str
    format: str
    headings: list[Heading]
    load: Loader
    row_word: str = "line"
    preamble: str = ""  # the text above the header
    notes: list[str] = field(default_factory=list)  # how the file was read, for the report
    named: bool = True  # False where there is no header, and the headings are positions
    position: Position | None = None  # where the file gives them
    datum: str | None = None  # of its water levels, where the format names it
    is_gridded: bool = False  # True where the position is a point of a model's grid or mesh
    absolute_times: bool = False  # True where the format has already put times in UTC
    one_station: bool = False  # True where the format has already chosen the station
    invalid: dict[str, Array] = field(default_factory=dict)  # by heading, the rows that the file's own range rules out
    unread_flags: dict[str, Array] = field(default_factory=dict)  # the rows of flags not understood, by a note on each
    passed_over: list[Heading] = field(default_factory=list)  # variables along time that are not one series
    _samples: dict[int, Array] = field(default_factory=dict, init=False, repr=False, compare=False)

    def sample(self, index: int) -> Array:
        if index not in self._samples:
            self._samples[index] = self.load([index], 60).columns[index][:60]
        return self._samples[index]

    def place(self, line: int) -> str:
        return f"{self.name}, {self.row_word} {line}"

    def row_places(self, cells: Cells) -> Callable[[int], str]:
        """From the index of a row of `cells` to its place in the file, for messages."""
        return lambda row: self.place(int(cells.lines[row]))
