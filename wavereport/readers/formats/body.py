"""The lines below the header of delimited text, as columns of cells."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...core.errors import InputError
from ...stats.laws import Array
from ..options import FileOptions
from ..sheet import Cells
from ..texts import Texts, TextsBuilder
from . import ndbc
from .cutting import Cut, cut
from .fixed_width import Fields, Span, aligned
from .layout import NOT_RECORDS, Layout, is_comment, is_record, locate, width
from .splitting import ALIGNED, STAMPED, WORDS, lines_of, splitter
from .text import BLOCK_CHARACTERS, Text

BlockColumns = Callable[[int], Texts]  # by index


@dataclass
class Body:
    """The lines below the header. NDBC fills every blank with a code, so there a short line only lacks its end."""

    text: Text
    start: int
    name: str
    delimiter: str
    layout: Layout
    is_ndbc: bool
    fields: Fields | None  # where the names stand, in text separated by spaces

    @cached_property
    def _names(self) -> list[str]:
        names = [heading.name for heading in self.layout.headings]
        return names[: width(names)]

    def load(self, wanted: Sequence[int], most: int | None = None) -> Cells:
        skipped: Counter[str] = Counter()
        builders = {index: TextsBuilder() for index in wanted}
        numbers = bytearray()
        first = self.layout.first + 1
        for block in self.text.blocks(self.start, BLOCK_CHARACTERS if most is None else 100 * most):
            cells = cut(block, self.delimiter)
            column, kept = self._columns(block, cells, first, skipped)
            for index, builder in builders.items():
                builder.add(column(index))
            numbers += (first + kept).astype(np.int32).data
            first += len(cells.counts)
            if most:
                break
        return Cells(
            {index: each.texts() for index, each in builders.items()}, np.frombuffer(numbers, np.int32), skipped
        )

    def _columns(self, block: str, cells: Cut, first: int, skipped: Counter[str]) -> tuple[BlockColumns, Array]:
        """The cells of a block, and which of its lines are records. `first` is its line number."""
        is_plain = self._plain_records(block, cells)
        plain, others = np.flatnonzero(is_plain), np.flatnonzero(~is_plain).tolist()
        lines = lines_of(block) if others else []
        rows = {at: row for at in others if (row := self._row(lines[at], first + at, skipped))}
        if not rows:
            return lambda index: cells.column(index, plain), plain
        kept = np.r_[plain, list(rows)]
        order = np.argsort(kept, kind="stable")
        singly = list(rows.values())
        return lambda index: cells.column(index, plain).extended([row[index] for row in singly])[order], kept[order]

    def _plain_records(self, block: str, cells: Cut) -> Array:
        """The mask of the lines that are records as they were cut. `_row` judges the others."""
        size, is_dated = len(self.layout.headings), cells.starts_with_digit()
        is_regular = self.delimiter not in (STAMPED, ALIGNED) and '"' not in block and cells.width == size
        if is_regular and (is_dated.all() or self._may_start_records(cells.column(0, np.flatnonzero(~is_dated)))):
            return np.ones(len(is_dated), bool)
        is_plain = is_dated & ((cells.counts == size) | (cells.counts > 1))
        if not is_plain.all():
            is_plain |= cells.holds_values()
        if not self.is_ndbc:
            is_plain &= cells.is_blank_past(size) & (cells.counts >= len(self._names) * (self.delimiter in WORDS))
        return np.asarray(is_plain & cells.is_sure)

    def _may_start_records(self, cells: Texts) -> bool:
        _, distinct = cells.factorized()
        return all(cell == self._first_cell != "" for cell in distinct if not cell.lstrip()[:1].isdigit())

    @cached_property
    def _first_cell(self) -> str:
        """Of the first record: a station's name, where the time does not come first."""
        return self._split(next(self.text.blocks(self.start, 1)))[0]

    @cached_property
    def _split(self) -> Callable[[str], list[str]]:
        return splitter(self.delimiter)

    def _row(self, line: str, number: int, skipped: Counter[str]) -> list[str] | None:
        """A row of the header's width, or None for a line that is no record."""
        row, size, least = self._split(line), len(self.layout.headings), len(self._names)
        if len(row) == size and row[0][:1].isdigit():
            return row
        place = f"{self.name}, line {number}"
        if not width(row):
            return None
        if not (row[0][:1].isdigit() and len(row) > 1) and not is_record(row):
            self._refuse_other_header(row, place)
            skipped[NOT_RECORDS] += 1
            return None
        if self.delimiter in WORDS and len(row) < least and not self.is_ndbc:
            return self._by_alignment(line, place)
        if width(row) > size and not self.is_ndbc and not is_comment(row[size:]):
            raise InputError(
                f"{place}: has {width(row)} values where the header has {least} names, so they cannot be matched. "
                "Correct the line; if decimal commas are the cause, export with semicolons or tabs, or set `delimiter`."
            )
        return (row + [""] * size)[:size]

    def _refuse_other_header(self, row: list[str], place: str) -> None:
        other = locate([row, ["0"] * len(row)], FileOptions())
        if (
            other is None
            or other.merit.sure_score < 3
            or [each.name for each in other.headings][: width(row)] == self._names
        ):
            return
        if not is_comment(row) or ndbc.recognises(other.headings):
            raise InputError(
                f"{place}: a different header starts here. Save each table as a file of its own, and list them "
                "under `path`."
            )

    @cached_property
    def _spans(self) -> tuple[Span, ...]:
        """Where the cells of the first full line stand."""
        lines = next(self.text.blocks(self.start)).split("\n")
        found = (tuple(word.span() for word in WORDS[self.delimiter].finditer(line)) for line in lines)
        return next((spans for spans in found if len(spans) == len(self.layout.headings)), ())

    def _by_alignment(self, line: str, place: str) -> list[str]:
        """The cells of a space-separated line with blanks in it, placed by where they stand under a full line.

        Without such a line, they are placed under the names.
        """
        cells = aligned(line, self._spans, WORDS[self.delimiter]) or (self.fields and self.fields.split(line))
        if not cells:
            raise InputError(
                f"{place}: has fewer values than the header has names, and spaces do not show which is absent. "
                "Fill the blank with NaN, or export with commas or tabs."
            )
        return cells
