"""A table of the results as text cells that fit the page."""

from dataclasses import dataclass
from itertools import groupby

from ..core.units import Display
from ..results.exhibits import Cell, Column, Span, Table
from .column_widths import ems, shared

_PAGE_CHARACTERS = 112  # across the text width, in the small type of a wide table
ABSENT = "–"
# As report.css has them, in ems: the text width of A4, and the padding of a cell.
_ROOM, _PADDING, _DENSE_ROOM, _DENSE_PADDING = 55.7, 1.1, 62.5, 0.8
_INDENT, _MINOR_INDENT, _LIMITS_SIZE = 1.6, 1.0, 0.9


@dataclass(frozen=True)
class TextCell:
    text: str
    limits: str = ""
    numeric: bool = True
    shade: float = 0.0
    minor: bool = False

    @property
    def short(self) -> bool:
        """Whether a text is kept on one line."""
        return not self.minor and len(self.text) < 21


@dataclass(frozen=True)
class Part:
    """As many of a table's columns as fit side by side."""

    heads: list[TextCell]
    rows: list[list[TextCell]]
    dense: bool
    stacked: bool = False
    strong_rows: tuple[int, ...] = ()

    def columns(self) -> list[tuple[int, float]]:
        """For each run of equal columns, their number and their width as a percentage of the table's.

        Stated widths spare WeasyPrint measuring every cell. There are none for a table that may not fit.
        """
        room, padding = (_DENSE_ROOM, _DENSE_PADDING) if self.dense else (_ROOM, _PADDING)
        extents = [self._extents(at) for at in range(len(self.heads))]
        least, most = ([padding + each[end] for each in extents] for end in (0, 1))
        if sum(least) > room or _has_wide_letters(self):
            return []
        shares = (round(100 * width / room, 2) for width in shared(least, most, room))
        return [(len(list(run)), share) for share, run in groupby(shares)]

    def _extents(self, at: int) -> tuple[float, float]:
        """Of a column's text in ems, wrapped as far as it may be and not at all."""
        head = self.heads[at]
        bold = [(max(map(ems, [*head.text.split(), head.limits])), ems(f"{head.text} {head.limits}".strip()))]
        bold += [_extent(row[at], self.stacked) for number, row in enumerate(self.rows) if number in self.strong_rows]
        # Without Arial the font is DejaVu Sans, whose bold is a fifth wider. It may take half the padding.
        found = [*bold, *((1.2 * least - 0.5,) * 2 for least, _ in bold)]
        found += [_extent(cell, self.stacked) for cell in {row[at] for row in self.rows}]
        follows_number = at and any(row[at - 1].numeric and not row[at].numeric for row in (self.heads, *self.rows))
        indent = _INDENT if follows_number else 0
        return indent + max(least for least, _ in found), indent + max(most for _, most in found)


def _extent(cell: TextCell, stacked: bool) -> tuple[float, float]:
    whole = ems(cell.text)
    if cell.limits and cell.text == ABSENT:
        whole = ems(cell.limits)
    elif cell.limits and stacked:
        whole = max(whole, _LIMITS_SIZE * ems(cell.limits))
    elif cell.limits:
        whole += _LIMITS_SIZE * ems(f" ({cell.limits})")
    least = whole if cell.numeric or cell.short else max(map(ems, cell.text.split(" ")))
    indent = _MINOR_INDENT if cell.minor else 0
    return indent + least, indent + whole


def _has_wide_letters(part: Part) -> bool:
    """Those of East Asia, and pictures, which `ems` would take for narrower than they are."""
    return any(max(cell.text, default="") > "\u22ff" for row in (part.heads, *part.rows) for cell in row)


def number_text(value: float | None, column: Column, display: Display) -> str:
    if value is None:
        return ABSENT
    if column.unit != "%":
        return display.number(value, column.unit, column.digits)
    text, least = display.number(100 * value, digits=column.digits), 10.0**-column.digits
    if 0 < value < 1 and float(text) in (0, 100):  # neither impossible nor certain
        return f"<{least:g}" if value < 0.5 else f">{100 - least:g}"
    return text


def limits_text(span: Span, column: Column, display: Display) -> str:
    lower, upper = (number_text(end, column, display) for end in (span.lower, span.upper))
    if span.lower is not None and span.upper is not None:
        return f"{lower} to {upper}" if span.lower < 0 else f"{lower}–{upper}"
    if span.lower is None and span.upper is None:
        return "no limits" if span.open_end else ""
    return f"{lower} to no limit" if span.upper is None else f"up to {upper}"


def head_text(column: Column, display: Display) -> tuple[str, str]:
    return column.label, f"({display.symbol(column.unit)})" if column.unit and not column.bare else ""


def _cell(cell: Cell, column: Column, display: Display, numeric: bool, top: float) -> TextCell:
    if isinstance(cell, Span):
        return TextCell(number_text(cell.value, column, display) + cell.mark, limits_text(cell, column, display))
    if isinstance(cell, str):
        return TextCell(cell, numeric=numeric)
    if top and not cell:
        return TextCell("")
    return TextCell(
        number_text(cell, column, display), numeric=numeric, shade=min(cell / top, 1) ** 0.5 if top and cell else 0
    )


def _width(head: TextCell, cells: list[TextCell], stacked: bool) -> int:
    """Of a column, in characters. Its head and its long texts may wrap."""
    texts = [cell.limits if stacked and cell.limits else cell.text + cell.limits for cell in cells]
    return 2 + max([3, *map(len, head.text.split()), *(min(len(text), 22) for text in texts)])


def _transposed(
    table: Table, heads: list[TextCell], rows: list[list[TextCell]]
) -> tuple[list[TextCell], list[list[TextCell]]]:
    labels = [
        TextCell(f"{head.text} {'' if column.minor else head.limits}".strip(), numeric=False, minor=column.minor)
        for head, column in zip(heads, table.columns, strict=True)
    ]
    first, *others = ([label, *cells] for label, *cells in zip(labels, *rows, strict=True))
    return [first[0], *(TextCell(cell.text) for cell in first[1:])], others


def lay_out(table: Table, display: Display, split: bool = True) -> list[Part]:
    """The table as text, in as many parts as its width needs, or in one without `split`."""
    numeric = [any(isinstance(row[at], int | float | Span) for row in table.rows) for at in range(len(table.columns))]
    inner = (
        [cell for row in table.rows[:-1] for cell in row[1:-1] if isinstance(cell, int | float)] if table.shaded else []
    )
    heads = [
        TextCell(*head_text(column, display), numeric=flag) for column, flag in zip(table.columns, numeric, strict=True)
    ]
    rows = [
        [
            _cell(
                cell,
                column,
                display,
                numeric[at],
                max(inner, default=0) if row is not table.rows[-1] and 0 < at < len(row) - 1 else 0,
            )
            for at, (cell, column) in enumerate(zip(row, table.columns, strict=True))
        ]
        for row in table.rows
    ]
    if table.transposed and split:
        heads, rows = _transposed(table, heads, rows)
    widths = [_width(head, [row[at] for row in rows], table.stacked) for at, head in enumerate(heads)]
    count = (-(-sum(widths[1:]) // (_PAGE_CHARACTERS - widths[0])) or 1) if split else 1
    size = -(-(len(widths) - 1) // count) or 1
    groups = [[0, *range(start, min(start + size, len(widths)))] for start in range(1, max(len(widths), 2), size)]
    return [
        Part(
            [heads[at] for at in group],
            [[row[at] for at in group] for row in rows],
            sum(widths[at] for at in group) > 92,
            table.stacked,
            tuple(table.strong_rows),
        )
        for group in groups
    ]
