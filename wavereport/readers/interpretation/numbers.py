"""Cells to numbers."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from ...core.errors import InputError
from ...core.units import Unit, unit_named
from ...stats.laws import Array
from ..texts import POOL, SPACES, Column, Texts, buffers, translated

MISSING_WORDS = frozenset(
    ("", "na", "n/a", "nan", "-nan", "null", "none", "mm", "-", "--", "---", "–", "—", "?", ".", "*", "nd", "n.a.",
     "missing", "#n/a", "#na", "#nv", "#value!", "#div/0!", "#num!", "#ref!", "<na>", "nat", "\\n")
)  # fmt: skip
_NUMBER = re.compile(r"([-+]?(?:\d[\d.,]*|[.,]\d+)(?:[eEdD][-+]?\d+)?)([^\d]*)")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_PLAIN = r"^-?[0-9]+(\.[0-9]*)?([eE][-+]?[0-9]+)?$"
# By the decimal mark. A number with the other mark, or with two, is then no plain one.
_TO_POINTS = {None: bytes.maketrans(b",", b"."), ".": bytes.maketrans(b"", b""), ",": bytes.maketrans(b",.", b".,")}
_CACHED_VALUES = 2**13  # so few that the steps of a sum stay in the processor's cache
_COMPASS = ("n", "nne", "ne", "ene", "e", "ese", "se", "sse", "s", "ssw", "sw", "wsw", "w", "wnw", "nw", "nnw")


@dataclass(frozen=True)
class Numbers:
    values: Array  # NaN where the cell is empty or holds a word
    unit: Unit | None = None  # written in the cells themselves
    unread: int = 0  # cells that hold digits but no number


def distinct(cells: Column) -> tuple[Array, list[str]]:
    """Codes and the stripped texts that they index, so that each different cell is looked at once."""
    codes, uniques = cells.factorized() if isinstance(cells, Texts) else pd.factorize(cells, use_na_sentinel=False)
    return codes, [cell_text(cell) for cell in uniques]


def cell_text(cell: object) -> str:
    if isinstance(cell, str):
        cell = cell if cell.isascii() else unicodedata.normalize("NFKC", cell)
        return cell.strip().lstrip("=").strip("'\"").strip()
    if isinstance(cell, bytes):
        return cell.decode(errors="replace").strip()
    if cell is None or cell is pd.NA or cell != cell:
        return ""
    return f"{cell:.15g}" if isinstance(cell, float | np.floating) else str(cell)


def cell_texts(cells: Texts) -> Texts:
    """`cell_text` of each, for ASCII."""

    def text(piece: pa.StringArray) -> pa.StringArray:
        piece = pc.ascii_ltrim(pc.ascii_trim(piece, SPACES, memory_pool=POOL), "=", memory_pool=POOL)
        return pc.ascii_trim(pc.ascii_trim(piece, "'\"", memory_pool=POOL), SPACES, memory_pool=POOL)

    is_wrapped = cells.holds("='\"") or cells.is_padded()
    return Texts.of(text(piece) for _, piece in cells.pieces()) if is_wrapped else cells


def parse(
    cells: Column,
    place: Callable[[int], str],
    missing: Sequence[str] = (),
    decimal: str | None = None,
    thousands_likely: bool = False,
    strict: bool = True,
    compass: bool = False,
) -> Numbers:
    """A cell without a digit is missing. One with digits that is no number stops a `strict` read.

    `thousands_likely` is for units so small that 1.234 may mean 1234.
    """
    codes_missing = [number for text in missing if (number := _number(text, None)) is not None]
    if not isinstance(cells, Texts) and cells.dtype.kind in "fiub":
        found = Numbers(widened(cells))
    elif not isinstance(cells, Texts) or (thousands_likely and decimal is None):
        found = _one_by_one(cells, place, missing, decimal, thousands_likely, strict, compass)
    else:
        found = Numbers(_plain_numbers(cells, decimal))
        if (is_other := ~np.isfinite(found.values)).any():
            rows = np.flatnonzero(is_other)
            others = _one_by_one(
                cells[is_other], lambda at: place(int(rows[at])), missing, decimal, False, strict, compass
            )
            found.values[rows] = others.values
            found = Numbers(found.values, others.unit, others.unread)
    for code in codes_missing:
        found.values[found.values == code] = np.nan
    return found


def _plain_numbers(cells: Texts, decimal: str | None) -> Array:
    """At array speed, and NaN for every cell that is not just a number."""
    values = np.full(len(cells), np.nan)
    for rows, piece in cells.pieces():
        data = buffers(piece)[0].tobytes()
        piece = translated(piece, _TO_POINTS[decimal]) if b"," in data or decimal == "," else piece
        piece = pc.ascii_trim(piece, " ", memory_pool=POOL) if b" " in data else piece
        codes, offsets = buffers(piece)
        if not len(codes):
            continue
        ends_in_digit = (offsets[1:] > offsets[:-1]) & (codes.take(offsets[1:] - 1) - ord("0") < 10)
        try:
            _cast_into(values[rows], piece, ends_in_digit)
        except pa.ArrowInvalid:
            _cast_into(values[rows], piece, np.asarray(pc.match_substring_regex(piece, _PLAIN, memory_pool=POOL)))
    return values


def _cast_into(values: Array, cells: pa.StringArray, chosen: Array) -> None:
    cells = cells if chosen.all() else pc.filter(cells, chosen, memory_pool=POOL)
    values[chosen] = pc.cast(cells, pa.float64(), memory_pool=POOL).to_numpy()


def _one_by_one(
    cells: Column, place: Callable[[int], str], missing: Sequence[str], decimal: str | None, thousands_likely: bool,
    strict: bool, compass: bool,
) -> Numbers:  # fmt: skip
    codes, texts = distinct(cells)
    if thousands_likely and decimal is None:
        decimal = _decimal_mark(texts, lambda index: place(int(np.argmax(codes == index))))
    numbers = np.full(len(texts), np.nan)
    units: dict[Unit, int] = {}
    unread: list[int] = []
    for index, text in enumerate(texts):
        if text in missing:
            continue
        if compass and text.lower() in _COMPASS:
            numbers[index] = 22.5 * _COMPASS.index(text.lower())
        elif (number := _number(text, decimal)) is not None:
            numbers[index] = number
        elif (match := _NUMBER.fullmatch(_tight(text))) and (unit := unit_named(match[2])):
            number = _number(match[1], decimal)
            numbers[index] = np.nan if number is None else number
            units.setdefault(unit, index)
        elif text.lower() not in MISSING_WORDS and re.search(r"\d", text):
            unread.append(index)
        if unread and strict:
            raise InputError(
                f"{place(int(np.argmax(codes == index)))}: '{text[:40]}' is not a number. "
                f"Correct it, or list it under `missing` in the spec if it means that there is no value."
            )
    if len(units) > 1:
        first, second = list(units)[:2]
        raise InputError(
            f"{place(int(np.argmax(codes == units[second])))}: the unit changes from {first.symbol} to "
            f"{second.symbol}. Convert the column to one unit."
        )
    return Numbers(numbers[codes], next(iter(units), None), int(np.isin(codes, unread).sum()) if unread else 0)


def with_leading_signs(cells: Column) -> Column:
    """Negatives as spreadsheets may write them, (9.5) or 9.5-, turned to -9.5."""
    if cells.dtype.kind != "O" or (isinstance(cells, Texts) and cells.isascii() and not _has_other_signs(cells)):
        return cells
    codes, texts = distinct(cells)
    signed = [re.sub(r"^\(([\d.,]+)\)$|^([\d.,]+) ?[-−]$", r"-\1\2", text) for text in texts]
    return np.array(signed, dtype=object)[codes]


def _has_other_signs(cells: Texts) -> bool:
    trimmed = (pc.ascii_rtrim(piece, SPACES, memory_pool=POOL) for _, piece in cells.pieces())
    return cells.holds("(='\"") or any(pc.ends_with(piece, "-", memory_pool=POOL).true_count for piece in trimmed)


def widened(cells: Array) -> Array:
    """A copy as float64. A float32 takes its shortest decimal value, so that 4.22 does not become 4.2199998."""
    if cells.dtype != np.float32:
        return cells.astype(float)
    flat, values = cells.ravel(), np.empty(cells.size)
    with np.errstate(invalid="ignore"):
        for start in range(0, flat.size, _CACHED_VALUES):
            values[start : start + _CACHED_VALUES] = _shortest_decimals(flat[start : start + _CACHED_VALUES])
    return values.reshape(cells.shape)


def _shortest_decimals(cells: Array) -> Array:
    """What printing and parsing would give, which is far slower.

    At most one decimal of the coarser length rounds to a given float32. If none does, the nearest with one more digit
    is the shortest.
    """
    scale = _DECIMAL_SCALES.take((cells.view(np.uint32) >> 23).astype(np.intp))
    scaled = cells * scale
    short = np.rint(scaled)
    is_longer = (short / scale).astype(np.float32) != cells
    short *= 10
    values = (short + is_longer * (np.rint(10 * scaled) - short)) / (10 * scale)
    if (rest := np.flatnonzero(np.isnan(values) & ~np.isnan(cells))).size:
        codes, uniques = pd.factorize(cells[rest].view(np.uint32))
        values[rest] = uniques.view(np.float32).astype(str).astype(float)[codes]
    return values


def _decimal_scale(exponent: int) -> float:
    """The greatest power of ten whose inverse exceeds the spacing of float32 at this stored exponent.

    NaN where the product of the two would not be exact.
    """
    digits = len(str(2 ** (150 - exponent))) - 1 if exponent < 150 else -1
    return 10.0**digits if 0 <= digits <= 11 else np.nan


_DECIMAL_SCALES = np.array([_decimal_scale(exponent) for exponent in range(256)] * 2)  # for either sign


def _tight(text: str) -> str:
    return re.sub(r"(?<=\d)[\s'’](?=\d{3}(?!\d))|(?<=\d)\s+(?=[^\d\s])", "", text).replace("−", "-").replace("–", "-")


def _number(text: str, decimal: str | None) -> float | None:
    if decimal != "," and "_" not in text:
        try:
            return float(text)
        except ValueError:
            pass
    match = _NUMBER.fullmatch(_tight(text))
    if not match or match[2]:
        return None
    digits = match[1].lower().replace("d", "e")
    if decimal is None:
        last = "," if digits.rfind(",") > digits.rfind(".") else "."
        decimal = last if digits.count(last) == 1 else {",": ".", ".": ","}[last]
    group = "," if decimal == "." else "."
    if group in digits and not re.fullmatch(rf"[-+]?\d{{1,3}}(\{group}\d{{3}})+(\{decimal}\d*)?", digits):
        return None
    try:
        return float(digits.replace(group, "").replace(decimal, "."))
    except ValueError:
        return None


def _decimal_mark(texts: list[str], place: Callable[[int], str]) -> str | None:
    """The mark that some cell proves to be decimal. Without one, 1.234 in millimetres is ambiguous."""
    marked = [index for index, text in enumerate(texts) if re.search(r"\d[.,]\d", text)]
    for index in marked:
        if not _GROUPED.fullmatch(texts[index]) and float(_number(texts[index], None) or 0) > 0:
            return "," if texts[index].rfind(",") > texts[index].rfind(".") else "."
    grouped = [index for index in marked if _GROUPED.fullmatch(texts[index])]
    if grouped:
        raise InputError(
            f"{place(grouped[0])}: '{texts[grouped[0]]}' may have a decimal mark or a thousands separator. "
            "Set `decimal: '.'` or `decimal: ','` in the spec."
        )
    return None
