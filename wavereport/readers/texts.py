"""A column of text held as its bytes, since a Python string for each cell takes ten times the memory."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..stats.laws import Array

PIECE_ROWS = 2**15  # so few that the steps of a calculation stay in the processor's cache
SPACES = " \t\n\v\f\r\x1c\x1d\x1e\x1f"  # all that `str.strip` takes from ASCII
DIGITS_TO_NINES = bytes.maketrans(b"012345678", b"999999999")  # gives the shape of a text
POOL = pa.system_memory_pool()  # Arrow's own pool would keep what it frees from NumPy


@dataclass(frozen=True, eq=False)
class Texts:
    """Indexed like an array of strings. A mask or an array of rows gives `Texts`, and a slice gives strings."""

    data: Array  # the cells end to end, in UTF-8
    lengths: Array  # in bytes

    dtype = np.dtype(object)

    @classmethod
    def of(cls, pieces: Iterable[pa.StringArray]) -> "Texts":
        builder = TextsBuilder()
        for piece in pieces:
            data, offsets = buffers(piece)
            builder.add(cls(data, offsets[1:] - offsets[:-1]))
        return builder.texts()

    @classmethod
    def between(cls, data: bytes, starts: Array, ends: Array) -> "Texts":
        """The cells at these places in `data`, which must not overlap or go back."""
        lengths = ends - starts
        if not (longest := int(lengths.max(initial=0))):
            return cls(np.zeros(0, np.uint8), lengths)
        if lengths.min() == longest:
            at_each_byte = np.ndarray(len(data) - longest + 1, f"V{longest}", data, strides=(1,))
            return cls(at_each_byte[starts].view(np.uint8), lengths)
        offsets = np.empty(2 * len(starts), np.int32)
        offsets[::2], offsets[1::2] = starts, ends
        cells = pc.take(strings(data, offsets), np.arange(0, len(offsets), 2), boundscheck=False, memory_pool=POOL)
        return cls(buffers(cells)[0], lengths)

    def pieces(self) -> Iterator[tuple[slice, pa.StringArray]]:
        """Runs of rows, each with its cells."""
        start = 0
        for rows in row_runs(len(self)):
            offsets = _offsets(self.lengths[rows])
            yield rows, strings(self.data[start : start + offsets[-1]], offsets)
            start += int(offsets[-1])

    def extended(self, cells: list[str]) -> "Texts":
        more = [cell.encode(errors="replace") for cell in cells]
        data = np.frombuffer(b"".join([self.data.data, *more]), np.uint8)
        return Texts(data, np.concatenate((self.lengths, list(map(len, more)))))

    def factorized(self) -> tuple[Array, list[str]]:
        """Codes and the different cells that they index, in the order in which these first appear."""
        encoded = pc.dictionary_encode(self._whole(), memory_pool=POOL)
        return encoded.indices.to_numpy(), as_list(encoded.dictionary)

    def holds(self, characters: str) -> bool:
        """Whether any cell has one of these ASCII characters."""
        parts = (self.data[start : start + 2**18].tobytes() for start in range(0, len(self.data), 2**18))
        return any(byte in part for part in parts for byte in characters.encode())

    def is_padded(self) -> bool:
        """Whether any cell starts or ends with a space or a control character."""
        parts = (buffers(piece) for _, piece in self.pieces())
        return any(len(data) and data.take([at, at - 1], mode="clip").min() <= ord(" ") for data, at in parts)

    def isascii(self) -> bool:
        return bool(self.data.max(initial=0) < 128)

    def __len__(self) -> int:
        return len(self.lengths)

    def __iter__(self) -> Iterator[str]:
        return (cell for _, piece in self.pieces() for cell in as_list(piece))

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        codes, cells = self.factorized()
        return np.array(cells, dtype or object)[codes]  # equal cells share one string

    def _whole(self) -> pa.StringArray:
        return strings(self.data, _offsets(self.lengths))

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, int | np.integer):
            return self[index : index + 1 or None][0]
        if isinstance(index, slice):
            assert index.step is None
            skipped = int(self.lengths[: index.start or 0].sum())
            return np.array(list(Texts(self.data[skipped:], self.lengths[index])), object)
        if index.dtype != bool:
            return Texts.of([pc.take(self._whole(), index, memory_pool=POOL)])
        if index.all():
            return self
        return Texts.of(pc.filter(piece, index[rows], memory_pool=POOL) for rows, piece in self.pieces())


Column: TypeAlias = Array | Texts


class TextsBuilder:
    """Grows a column in place, so that it is never held twice."""

    def __init__(self) -> None:
        self._data = bytearray()
        self._lengths: list[Array] = [np.zeros(0, np.uint8)]

    def add(self, cells: Texts) -> None:
        self._data += cells.data.data
        self._lengths.append(cells.lengths.astype(np.uint8 if cells.lengths.max(initial=0) < 256 else np.int32))

    def texts(self) -> Texts:
        return Texts(np.frombuffer(self._data, np.uint8), np.concatenate(self._lengths))


def row_runs(count: int) -> Iterator[slice]:
    return (slice(start, start + PIECE_ROWS) for start in range(0, count, PIECE_ROWS))


def strings(data: Array | bytes, offsets: Array) -> pa.StringArray:
    """The texts between successive `offsets`, with no copy."""
    return pa.StringArray.from_buffers(len(offsets) - 1, pa.py_buffer(offsets), pa.py_buffer(data))


def buffers(cells: pa.StringArray) -> tuple[Array, Array]:
    """Their bytes, and the offsets in those at which they start and end."""
    if not len(cells):
        return np.zeros(0, np.uint8), np.zeros(1, np.int32)
    _, offsets, data = cells.buffers()
    offsets = np.frombuffer(offsets, np.int32, len(cells) + 1, 4 * cells.offset)
    return np.frombuffer(data or b"", np.uint8)[offsets[0] : offsets[-1]], offsets - offsets[0]


def translated(cells: pa.StringArray, table: bytes) -> pa.StringArray:
    data, offsets = buffers(cells)
    return strings(data.tobytes().translate(table), offsets)


def as_list(cells: pa.StringArray) -> list[str]:
    """Far faster than Arrow's `to_pylist`."""
    found: list[str] = cells.to_numpy(zero_copy_only=False).tolist()
    return found


def _offsets(lengths: Array) -> Array:
    offsets = np.zeros(len(lengths) + 1, np.int32)
    np.cumsum(lengths, dtype=np.int32, out=offsets[1:])
    return offsets
