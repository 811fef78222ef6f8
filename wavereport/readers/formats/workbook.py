"""The table of waves in a workbook."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...core.errors import InputError, listing, suggestion
from ...core.variables import VARIABLES
from ..files import Blob
from ..interpretation import names
from ..interpretation.numbers import cell_text
from ..options import FileOptions
from ..sheet import Cells, Sheet
from . import groups
from .books import Book, open_book
from .layout import HEAD_ROWS, NOT_RECORDS, Layout, is_comment, is_record, locate, width


def read(blob: Blob, options: FileOptions) -> list[Sheet]:
    """The sheet that the spec names, or else each one that holds a table of waves."""
    book = open_book(blob)
    grids = book.grids
    if options.sheet:
        by_position = {str(number): title for number, title in enumerate(grids, 1)}
        title = options.sheet if options.sheet in grids else by_position.get(options.sheet)
        if title is None:
            raise InputError(f"{blob.name}: has no sheet '{options.sheet}'. {suggestion(options.sheet, grids)}")
        grids = {title: grids[title]}
    layouts = {
        title: layout
        for title, rows in grids.items()
        if (layout := locate([[cell_text(cell) for cell in row] for row in rows[:HEAD_ROWS]], options))
    }
    if not layouts:
        raise InputError(f"{blob.name}: no sheet has rows of numbers. Check that it was saved with its values.")
    best = max(layouts, key=lambda title: (_has_waves(layouts[title], options), layouts[title].merit))
    chosen = [title for title, layout in layouts.items() if title == best or _has_waves(layout, options) == 2]
    if len(chosen) > 1 and not all(title.strip().isdigit() for title in chosen):  # a sheet a year is one record
        raise InputError(
            f"{blob.name}: several sheets hold wave data ({listing(chosen)}). Choose one with `sheet` in the spec, "
            "or with --sheet for `wavereport init`; to use several, make each a source and `join` them."
        )
    sheets = [_sheet(f"{blob.name}, sheet '{title}'", title, book, layouts[title]) for title in chosen]
    if others := [f"'{title}'" for title in layouts if title not in chosen]:
        sheets[0].notes.append(f"Other sheets hold numbers, and were not read: {listing(others)}.")
    return sheets


def _has_waves(layout: Layout, options: FileOptions) -> int:
    """1 for a column of values, 2 if there are times as well."""
    roles = {found.role for heading in layout.headings if (found := names.meaning(heading))}
    present = {names.key(heading.name) for heading in layout.headings}
    roles |= {role for role, given in options.columns.items() if present & set(map(names.key, given))}
    if not roles & VARIABLES.keys():
        return 0
    return 2 if roles & {"time", "date", "day"} else 1


def _sheet(name: str, title: str, book: Book, layout: Layout) -> Sheet:
    rows = book.grids[title]

    def load(wanted: Sequence[int], most: int | None = None) -> Cells:
        kept = []
        skipped: Counter[str] = Counter()
        for index in range(layout.first, len(rows))[:most]:
            texts = [cell_text(cell) for cell in rows[index]]
            if is_record(texts):
                kept.append(index)
            elif width(texts):
                if not is_comment(texts) and any(map(str.isdigit, texts[0])):
                    kept.append(index)
                else:
                    skipped[NOT_RECORDS] += 1
        columns = {
            column: np.array([rows[at][column] if column < len(rows[at]) else None for at in kept], dtype=object)
            for column in wanted
        }
        return Cells(dict(columns), np.array(kept) + 1, skipped)

    top = [[cell_text(cell) for cell in row] for row in rows[: layout.first]]
    headings = groups.titled_by_cells(layout.headings, [top[at] for at in layout.beside_header])
    return Sheet(
        name,
        book.format,
        [replace(heading, from_1904=book.from_1904) for heading in headings],
        load,
        row_word="row",
        preamble="\n".join(map("\t".join, top[: layout.header or 0])),
        notes=[f"Sheet '{title}' was read."],
        named=layout.header is not None,
    )
