"""Delimited text, in whatever dialect. NDBC's standard meteorological files are one of them."""

import re
from dataclasses import replace

from ...core.errors import InputError
from ..files import Blob
from ..options import FileOptions
from ..sheet import Heading, Sheet
from . import gauges, groups, ndbc
from .body import Body
from .fixed_width import Fields
from .layout import COMMENT_MARKS, FORMATS, HEAD_ROWS, Layout, Merit, is_record, locate
from .splitting import ALIGNED, SPACES, STAMPED, WORDS, rejoined, splitter, with_clock_parts
from .text import Text

_MARKS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars"}
_SPACED = [SPACES, STAMPED, ALIGNED, " "]


def read(blob: Blob, options: FileOptions) -> Sheet:
    text = Text.of(blob, options.encoding)
    if re.match(r"\s*(<(!doctype|html|\?xml)|[\[{]\s*[\"{\[])", text.top[:200], re.IGNORECASE):
        raise InputError(f"{blob.name}: is a web page, XML or JSON, not a table. Download the data as CSV or text.")
    head = _top(text)
    if gesla := _gesla(text, head, blob.name):
        return gesla
    delimiter, layout = _dialect(head, options, blob.name)
    is_ndbc = ndbc.recognises(layout.headings)
    fields = _fields(head, delimiter, layout)
    layout = replace(layout, headings=_titled(head, delimiter, layout, fields))
    start = sum(len(line) + 1 for line in head[: layout.first])
    described = "spaces" if delimiter in _SPACED else _MARKS.get(delimiter, f"'{delimiter}'")
    return Sheet(
        blob.name,
        ndbc.FORMAT if is_ndbc else f"text separated by {described}",
        ndbc.with_units(layout.headings) if is_ndbc else layout.headings,
        Body(text, start, blob.name, delimiter, layout, is_ndbc, fields).load,
        preamble="\n".join(head[: layout.first if layout.header is None else layout.header]),
        notes=[f"The text is not Unicode and was read as {text.code_page}."] if text.code_page else [],
        named=layout.header is not None,
    )


def _gesla(text: Text, head: list[str], name: str) -> Sheet | None:
    """Its columns are fixed, and no line names them."""
    first = next((at for at, line in enumerate(head) if line.lstrip()[:1].isdigit()), 0)
    comments = "\n".join(head[:first])
    headings = gauges.gesla_headings(comments)
    if not headings or len(head[first].split()) != len(headings):
        return None
    layout = Layout(headings, None, first, Merit(0, 0, True, 1.0, True, 0, len(headings)))
    body = Body(text, len(comments) + 1, name, SPACES, layout, False, None)
    stated = "\n".join(line for line in head[:first] if re.search("LATITUDE|LONGITUDE|NULL VALUE", line))
    return Sheet(name, "GESLA", headings, body.load, preamble=stated, datum=gauges.gesla_datum(comments))


def _top(text: Text) -> list[str]:
    """The lines down to where records have plainly begun."""
    head = next(text.blocks(), "").split("\n", HEAD_ROWS)[:HEAD_ROWS]
    run = 0
    for index, line in enumerate(head):
        numeric = 2 * sum(map(str.isdigit, line)) > sum(map(str.isalpha, line))
        if numeric and not line.startswith(COMMENT_MARKS):
            run += 1
        elif line.strip():
            run = 0
        if run == 50:
            return head[: index + 1]
    return head


def _dialect(head: list[str], options: FileOptions, name: str) -> tuple[str, Layout]:
    declared = re.fullmatch(r'"?sep=(.)"?', head[0].strip(" ")) if head else None
    if given := options.delimiter or (declared[1] if declared else None):
        delimiters = {"tab": ["\t"], "space": _SPACED, " ": _SPACED}.get(given, [given])
    else:
        delimiters = [mark for mark in _MARKS if any(mark in line for line in head)] + _SPACED
    found = []
    for delimiter in delimiters:
        if layout := _layout(head, delimiter, options):
            if layout.is_certain or _fits_format_line(head, layout):
                return delimiter, _by_position(head, delimiter, options) or layout
            found.append((delimiter, layout))
    # Of two that do equally well, the one that keeps a name of several words whole is right.
    ways = [way for way in (ALIGNED, SPACES, STAMPED) if way in delimiters]
    if placed := [(way, layout) for way in ways if (layout := _by_position(head, way, options))]:
        return max(placed, key=lambda pair: pair[1].merit.score)
    if not found:
        raise InputError(f"{name}: has no rows of numbers. Check that the export finished and is the right file.")
    # Of two readings that do equally well, the plainer wins, however many more cells the other finds.
    return max(found, key=lambda pair: pair[1].merit[:-1])


def _layout(head: list[str], delimiter: str, options: FileOptions) -> Layout | None:
    rows = list(map(splitter(delimiter), head))
    is_ragged = delimiter in _MARKS and len({len(row) for row in rows if len(row) > 1}) > 1
    if is_ragged and (records := [at for at, row in enumerate(rows) if is_record(row)]):
        size = max(len(rows[at]) for at in records)
        rows[: records[-1]] = [
            rejoined(row, delimiter, size) if len(row) > size else row for row in rows[: records[-1]]
        ]
    return locate(with_clock_parts(rows), options)


def _by_position(head: list[str], delimiter: str, options: FileOptions) -> Layout | None:
    """Where every record stands under a line of names, and it or the units row leaves some of them blank."""
    if delimiter not in WORDS:
        return None
    rows = list(map(splitter(delimiter), head))
    if len({len(row) for row in rows if row}) < 2 or with_clock_parts(rows) != rows:
        return None
    records = [at for at, row in enumerate(rows) if is_record(row)]
    last = records[-20:]
    for header in [at for at in range(last[0] if last else 0) if at not in records and len(rows[at]) > 2][-5:]:
        if all(len(row) in (0, len(rows[header])) for row in rows[header : last[-1] + 1]):
            continue
        fields = Fields.of(head[header], WORDS[delimiter])
        if len(fields.spans) != len(rows[header]):
            continue
        if not all(len(rows[at]) == len(fields.spans) or fields.split(head[at]) for at in last):
            continue
        placed = rows[: header + 1]
        for at, row in enumerate(rows[header + 1 :], header + 1):
            is_short = 0 < len(row) < len(fields.spans)
            placed.append(row if not is_short else fields.split(head[at]) or fields.labels(head[at]))
        layout = locate(placed, options)
        if layout and layout.header == header and layout.is_certain:
            return layout
    return None


def _fits_format_line(head: list[str], layout: Layout) -> bool:
    """A line of MATLAB's or C's formats, in place of names, says how many columns there are."""
    return any(len(FORMATS.findall(line)) == len(layout.headings) > 1 for line in head[: layout.first])


def _fields(head: list[str], delimiter: str, layout: Layout) -> Fields | None:
    if delimiter not in WORDS or layout.header is None:
        return None
    fields = Fields.of(head[layout.header], WORDS[delimiter])
    return fields if len(fields.spans) == len(layout.headings) else None


def _titled(head: list[str], delimiter: str, layout: Layout, fields: Fields | None) -> list[Heading]:
    lines = [head[at] for at in layout.beside_header]
    if fields:
        titles = [[(title.span(), title[0]) for title in WORDS[ALIGNED].finditer(line)] for line in lines]
        return groups.titled(layout.headings, fields.spans, titles)
    return groups.titled_by_cells(layout.headings, list(map(splitter(delimiter), lines)))
