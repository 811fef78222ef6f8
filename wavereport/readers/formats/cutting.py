"""Cutting a block of lines into cells all at once. A line that might be cut otherwise by itself is marked as such."""

import functools
import re
from dataclasses import dataclass

import numpy as np
import pyarrow.compute as pc

from ...stats.laws import Array
from ..texts import DIGITS_TO_NINES, POOL, Texts, as_list, strings
from .splitting import SPACES, WORDS

_NEWLINE, _SPACE, _QUOTE, _ZERO = b'\n "0'
_GROUPING = b'"([#%!'  # a line with one of these is not simply cut at each space
_LONGEST_LINE = 20_000  # `splitter` cuts a longer one short


@dataclass(frozen=True)
class Cut:
    """Where the cells of a block lie in its bytes, which end with a line end."""

    data: bytes
    starts: Array
    ends: Array
    bounds: Array  # the index of each line's first cell, and lastly the number of cells
    is_sure: Array  # for each line, whether `splitter` gives the same cells

    @functools.cached_property
    def counts(self) -> Array:
        return np.diff(self.bounds)

    @functools.cached_property
    def width(self) -> int | None:
        """The number of cells in a line, where all have the same."""
        return int(self.counts[0]) if self.counts.min() == self.counts.max() else None

    def column(self, index: int, lines: Array) -> Texts:
        """The cells at this index of these lines, which must have cells. They are blank where a line is too short."""
        if len(lines) == len(self.counts) and index < (self.width or 0):
            return Texts.between(self.data, self.starts[index :: self.width], self.ends[index :: self.width])
        counts = self.counts[lines]
        cells = self.bounds[lines] + np.minimum(index, counts - 1)
        ends = self.ends[cells]
        return Texts.between(self.data, np.where(index < counts, self.starts[cells], ends), ends)

    def starts_with_digit(self) -> Array:
        """For each line, of its first cell."""
        if not len(self.starts):
            return np.zeros(len(self.counts), bool)
        first = np.minimum(self.bounds[:-1], len(self.starts) - 1)
        starts = self.starts[first]
        return (self.counts > 0) & (self.ends[first] > starts) & (_bytes(self.data)[starts] - _ZERO < 10)

    def holds_values(self) -> Array:
        """For each line, whether `is_record` is sure to hold: it has two numbers, and is no comment or row of units."""
        if not len(self.starts):
            return np.zeros(len(self.counts), bool)
        data = _bytes(self.data)
        starts = _past_spaces(data, self.starts, self.ends)
        starts += (data[starts] == _QUOTE) & (starts < self.ends)
        leads = np.where(starts < self.ends, data[starts], np.uint8(0))
        first = np.minimum(self.bounds[:-1], len(starts) - 1)
        letters = [data.take(starts[first] + at, mode="clip") | 32 for at in (0, 1)]
        is_word = (leads[first] > 0) & (letters[0] - ord("a") < 26)
        is_word &= (letters[0] != ord("u")) | (letters[1] != ord("n"))
        return (is_word | (leads[first] - _ZERO < 10)) & (self.sums(leads - _ZERO < 10) >= 2)

    def is_blank_past(self, size: int) -> Array:
        """For each line, whether the cells after the first `size` are all empty."""
        return self.counts <= size if self.counts.max() <= size else self.sums(self.ends > self.starts, size) == 0

    def sums(self, of_cells: Array, skipped: int = 0) -> Array:
        """For each line, over its cells but the first `skipped`."""
        totals = np.zeros(len(of_cells) + 1, np.int32)
        np.cumsum(of_cells, dtype=np.int32, out=totals[1:])
        return np.asarray(totals[self.bounds[1:]] - totals[np.minimum(self.bounds[:-1] + skipped, self.bounds[1:])])


def cut(block: str, delimiter: str) -> Cut:
    is_quoted = '"' in block
    if delimiter == SPACES and not is_quoted:
        return _at_spaces(block if block.isascii() else re.sub(r"[^\S\n]", " ", block))
    if delimiter in WORDS:
        return _by_shape(_encoded(block), delimiter)
    if is_quoted:
        can_be_cut = delimiter.isascii() and delimiter != " "
        return _between_quotes(_encoded(block), ord(delimiter)) if can_be_cut else _uncut(_encoded(block))
    if not delimiter.isascii():  # the text holds no NUL
        block, delimiter = block.replace(delimiter, "\0"), "\0"
    data = _encoded(block)
    return _ending_at(data, np.flatnonzero((_bytes(data) == ord(delimiter)) | (_bytes(data) == _NEWLINE)))


def _encoded(block: str) -> bytes:
    return block.encode(errors="replace") + b"\n"


def _bytes(data: bytes) -> Array:
    return np.frombuffer(data, np.uint8)


def _places(data: bytes, byte: int) -> Array:
    return np.flatnonzero(_bytes(data) == byte)


def _uncut(data: bytes) -> Cut:
    count, none = data.count(b"\n"), np.zeros(0, int)
    return Cut(data, none, none, np.zeros(count + 1, int), np.zeros(count, bool))


def _ending_at(data: bytes, ends: Array) -> Cut:
    bounds = np.concatenate(([0], np.flatnonzero(_bytes(data).take(ends) == _NEWLINE) + 1))
    return Cut(data, np.concatenate(([0], ends[:-1] + 1)), ends, bounds, np.ones(len(bounds) - 1, bool))


def _between_quotes(data: bytes, delimiter: int) -> Cut:
    """Sure of the lines whose quotation marks all stand around whole cells."""
    codes = _bytes(data)
    places = np.flatnonzero((codes == delimiter) | (codes == _NEWLINE) | (codes == _QUOTE))
    marks = codes.take(places)
    passed = np.cumsum(marks == _QUOTE, dtype=np.int32)
    quotes = np.diff(passed[marks == _NEWLINE], prepend=0)  # in each line
    if (quotes & 1).any():  # a cell may run over several lines
        return _uncut(data)
    whole = _ending_at(data, places[(marks != _QUOTE) & (passed & 1 == 0)])
    starts = _past_spaces(codes, whole.starts, whole.ends * np.repeat(quotes > 0, whole.counts))
    is_wrapped = (codes.take(starts) == _QUOTE) & (codes.take(whole.ends - 1) == _QUOTE) & (whole.ends - starts > 1)
    is_short = np.diff(whole.ends[whole.bounds[1:] - 1], prepend=0) < _LONGEST_LINE
    is_sure = is_short & (2 * whole.sums(is_wrapped) == quotes)
    return Cut(data, starts + is_wrapped, whole.ends - is_wrapped, whole.bounds, is_sure)


def _past_spaces(codes: Array, starts: Array, limits: Array) -> Array:
    starts = starts.copy()
    moving = np.flatnonzero((codes[starts] == _SPACE) & (starts < limits))
    while len(moving):
        starts[moving] += 1
        moving = moving[(codes[starts[moving]] == _SPACE) & (starts[moving] < limits[moving])]
    return starts


def _at_spaces(block: str) -> Cut:
    data = _encoded(block)
    codes = _bytes(data)
    is_space = np.ones(len(codes) + 1, bool)
    is_space[1:] = (codes - 9 < 5) | (codes - 28 < 5)  # as for `str.split`
    edges = np.flatnonzero(is_space[1:] != is_space[:-1])
    line_ends = _places(data, _NEWLINE)
    is_sure = np.ones(len(line_ends), bool)
    for byte in _GROUPING:
        if byte in data:
            is_sure[np.searchsorted(line_ends, _places(data, byte))] = False
    starts, ends = edges[::2], edges[1::2]
    width, spare = divmod(len(starts), len(line_ends))
    if (
        width
        and not spare
        and (ends[width - 1 :: width] <= line_ends).all()
        and (starts[width::width] > line_ends[:-1]).all()
    ):
        return Cut(data, starts, ends, np.arange(0, len(starts) + 1, width), is_sure)
    return Cut(data, starts, ends, np.concatenate(([0], np.searchsorted(edges, line_ends, "right") // 2)), is_sure)


def _by_shape(data: bytes, way: str) -> Cut:
    """Lines of one shape, with every digit a 9, are cut alike."""
    offsets = np.concatenate(([0], _places(data, _NEWLINE) + 1)).astype(np.int32)
    shapes = pc.dictionary_encode(strings(data.translate(DIGITS_TO_NINES), offsets), memory_pool=POOL)
    lines, codes = as_list(shapes.dictionary), shapes.indices.to_numpy()
    if any(line.count('"') % 2 for line in lines):  # a cell may run over several lines
        return _uncut(data)
    spans = [_word_spans(line, way) for line in lines]
    sizes = np.array(list(map(len, spans)))
    counts = sizes[codes]
    bounds = np.concatenate(([0], np.cumsum(counts)))
    cells = np.arange(bounds[-1]) + np.repeat((np.cumsum(sizes) - sizes)[codes] - bounds[:-1], counts)
    starts, ends = (side[cells] + np.repeat(offsets[:-1], counts) for side in np.concatenate(spans).T)
    return Cut(data, starts, ends, bounds, counts > 0)


@functools.lru_cache(maxsize=4096)
def _word_spans(shape: str, way: str) -> Array:
    is_plain = shape.isascii() and len(shape) < _LONGEST_LINE and not shape.lstrip().startswith(("#", "%", "!"))
    return np.array([word.span() for word in WORDS[way].finditer(shape[:-1]) if is_plain], int).reshape(-1, 2)
