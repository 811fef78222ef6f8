"""Dates and times written as text, taken apart into their numbers.

Texts are grouped by their shape, with every digit replaced by 9. A shape is worked out once, and the digits of all
its texts are then read by position, so a file may mix formats and still be read at array speed.
"""

import functools
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from ...stats.laws import Array, Values
from ..options import fixed_offset
from ..texts import DIGITS_TO_NINES, POOL, Column, Texts, as_list, buffers, row_runs, translated
from .names import key

_MONTH_NAMES = (
    "january januar janvier janv enero ene gennaio gen janeiro januari janner",
    "february februar fevrier fevr fev febrero febbraio fevereiro februari",
    "march marz maerz mrz mars marzo marco maart mrt marts",
    "april avril avr abril abr aprile",
    "may mai mayo maggio mag maio mei maj",
    "june juni juin junio giugno giu junho",
    "july juli juillet juil julio luglio lug julho",
    "august aout agosto ago augustus augusti",
    "september sept septembre septiembre settembre set setembro",
    "october oktober okt octobre octubre ottobre ott outubro out",
    "november novembre noviembre novembro",
    "december dezember dez decembre diciembre dic dicembre dezembro desember des",
)
MONTH_NUMBERS = {name: number for number, names in enumerate(_MONTH_NAMES, 1) for name in (names[:3], *names.split())}
_CLOCK = re.compile(r"(?<!9)(9{1,2})[:h](99)(?::(99)(?:[.,](9+))?)?\s*([ap]\.?m\b\.?)?", re.IGNORECASE)
_HOUR_OF_HALF_DAY = re.compile(r"(?<!9)(9{1,2})()()()\s*([ap]\.?m\b\.?)", re.IGNORECASE)
_OFFSET = re.compile(r"\s*(?:UTC|GMT)?\s*([-+])(99?)(?::?(99))?\s*$")
_FILLERS = {"t", "de", "at", "of", "h", "uhr", "st", "nd", "rd", "th", "mon", "tue", "wed", "thu", "fri", "sat", "sun",
            "monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"}  # fmt: skip
_TO_SHAPE = str.maketrans("012345678\xa0\u202f−", "999999999  -")
_LONGEST = 60  # characters

Span = tuple[int, int]

# What the three numbers of a date are known to be.
UNREADABLE, YEAR_FIRST, YEAR_LAST, ALL_SHORT, NAMED_SHORT = range(5)


@dataclass(frozen=True)
class Stamps:
    """One entry for each text. `fields` are the date's three numbers, and `kind` says how much their order is known."""

    kind: Array
    fields: Array
    seconds: Array  # of the day
    offset: Array  # minutes east of UTC; NaN where none is written


@dataclass
class _Shape:
    kind: int
    date: list[Span | int]  # a month's name is already a number
    clock: list[Span]
    half_day: str = ""
    zone: int | None = None
    offset: tuple[int, Span, Span] | None = None


_Group = tuple[Array | slice, Array, _Shape]  # rows of one shape, and the codes of their characters


def take_apart(texts: Column) -> Stamps:
    """`Texts` must be ASCII."""
    count = len(texts)
    offset = np.full(count, np.nan, np.float32)
    stamps = Stamps(np.zeros(count, np.int8), np.zeros((count, 3), np.int16), np.zeros(count), offset)
    for rows, characters, shape in _byte_groups(texts) if isinstance(texts, Texts) else _string_groups(texts):
        _fill(stamps, rows, characters, shape)
    return stamps


def _string_groups(texts: Array) -> Iterator[_Group]:
    for run in row_runs(len(texts)):
        codes, shapes = pd.factorize(np.array(_shapes(texts[run]), dtype=object))
        for text, rows, shape in _readable(codes, shapes):
            yield (
                run.start + rows,
                texts[run][rows].astype(f"U{len(text)}").view(np.uint32).reshape(len(rows), -1),
                shape,
            )


def _byte_groups(texts: Texts) -> Iterator[_Group]:
    for run, piece in texts.pieces():
        shapes, size = translated(piece, DIGITS_TO_NINES), int(texts.lengths[run.start])
        letters = buffers(shapes)[0].tobytes()
        if (texts.lengths[run] == size).all() and letters == letters[:size] * len(piece):
            if size < _LONGEST and (shape := _analyse(letters[:size].decode())):
                yield run, buffers(piece)[0].reshape(-1, size), shape
            continue
        encoded = pc.dictionary_encode(shapes, memory_pool=POOL)
        for _, rows, shape in _readable(encoded.indices.to_numpy(), as_list(encoded.dictionary)):
            yield run.start + rows, buffers(pc.take(piece, rows, memory_pool=POOL))[0].reshape(len(rows), -1), shape


def _readable(codes: Array, shapes: Iterable[str]) -> Iterator[tuple[str, Array, _Shape]]:
    """Each shape that is a date's, with its rows."""
    order = np.argsort(codes, kind="stable")
    for text, rows in zip(shapes, np.split(order, np.cumsum(np.bincount(codes))[:-1]), strict=True):
        if len(text) < _LONGEST and (shape := _analyse(text)):
            yield text, rows, shape


def _shapes(texts: Array) -> list[str]:
    """Translated all at once, which is much faster, unless a text holds the mark that is put between them."""
    shapes = "\0".join(texts).translate(_TO_SHAPE).split("\0")
    return shapes if len(shapes) == len(texts) else [text.translate(_TO_SHAPE) for text in texts]


def _fill(stamps: Stamps, rows: Array | slice, characters: Array, shape: _Shape) -> None:
    def number(span: Span | int) -> Values:
        if isinstance(span, int):
            return span
        total = np.zeros(len(characters), np.int32)
        for at in range(*span):
            total *= 10
            total += characters[:, at] - ord("0")
        return total

    hour, minute, second, fraction = [*shape.clock, *[(0, 0)] * 4][:4]
    hours, minutes, seconds = number(hour), number(minute), number(second)
    sound = (hours <= (12 if shape.half_day else 24)) & (minutes < 60) & (seconds <= 60)
    if shape.half_day:
        hours = hours % 12 + (12 if shape.half_day == "p" else 0)
    fraction = (fraction[0], min(fraction[1], fraction[0] + 6))
    stamps.kind[rows] = np.where(sound, shape.kind, UNREADABLE)
    for at, span in enumerate(shape.date):
        stamps.fields[rows, at] = number(span)
    stamps.seconds[rows] = 3600 * hours + 60 * minutes + seconds + number(fraction) / 10 ** (fraction[1] - fraction[0])
    if shape.offset:
        stamps.offset[rows] = shape.offset[0] * (60 * number(shape.offset[1]) + number(shape.offset[2]))
    elif shape.zone is not None:
        stamps.offset[rows] = shape.zone


@functools.lru_cache(maxsize=1024)
def _analyse(text: str) -> _Shape | None:
    shape = _Shape(UNREADABLE, [], [])

    def blank(match: re.Match[str]) -> str:
        return text[: match.start()] + " " * len(match[0]) + text[match.end() :]

    def span(match: re.Match[str], group: int) -> Span:
        return match.span(group) if match[group] else (0, 0)

    clock = _CLOCK.search(text) or _HOUR_OF_HALF_DAY.search(text)
    compact = re.match(r"9{8}T9{4,6}", text)
    if (before := clock or compact) and (offset := _OFFSET.match(text, before.end())):
        shape.offset = (1 if offset[1] == "+" else -1, span(offset, 2), span(offset, 3))
        text = blank(offset)
    if clock:
        shape.clock, shape.half_day = (
            [span(clock, group) for group in (1, 2, 3, 4)],
            (clock[5] or " ")[0].lower().strip(),
        )
        text = blank(clock)
    month = None
    for word in re.findall(r"[^\W\d_]+", text):
        if key(word) in MONTH_NUMBERS:
            month = MONTH_NUMBERS[key(word)]
        elif (minutes := fixed_offset(word)) is not None:
            shape.zone = minutes
        elif key(word) not in _FILLERS:
            return None
    runs = [match.span() for match in re.finditer("9+", text)]
    if runs and not month and runs[0][1] - runs[0][0] in (8, 10, 12, 14):
        start, stop = runs[0]
        runs[:1] = [(start, start + 4), *((at, at + 2) for at in range(start + 4, stop, 2))]
    needed = 2 if month else 3
    date, rest = runs[:needed], runs[needed:]
    if len(rest) == 1 and rest[0][1] - rest[0][0] > 2:  # HHMM or HHMMSS, perhaps without its leading zero
        start, stop = rest[0]
        rest = [(max(at - 2, start), at) for at in range(stop, start, -2)][::-1]
    lengths = [stop - start for start, stop in date]
    if len(date) < needed or (rest and clock) or len(rest) > 3 or any(stop - start > 2 for start, stop in rest):
        return None
    if sorted(lengths)[-2] > 2 or max(lengths) not in (1, 2, 4) or (not month and lengths[1] == 4):
        return None
    shape.clock = shape.clock or rest
    if month:
        first, last = date[::-1] if lengths[1] == 4 else date
        shape.kind, shape.date = YEAR_FIRST if 4 in lengths else NAMED_SHORT, [first, month, last]
    else:
        shape.kind, shape.date = YEAR_FIRST if lengths[0] == 4 else YEAR_LAST if lengths[2] == 4 else ALL_SHORT, [*date]
    return shape
