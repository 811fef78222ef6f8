"""One or several columns of time, in any of the usual forms, to UTC."""

import datetime as dt
import re
from collections.abc import Callable

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from ...core.errors import InputError
from ...stats.laws import Array
from ..options import TIME_PARTS, FileOptions, fixed_offset, zone_named
from ..sheet import Cells, Heading, Sheet
from ..texts import POOL, SPACES, Column, Texts, row_runs
from . import dates, names, numbers, stamps, time_advice, time_columns, time_parts, zones

Place = Callable[[int], str]

UNKNOWN_ZONE = "The file says that its times are local, but not clearly in which zone."

_DAY = 86_400.0
_EXCEL_1970, _MATLAB_1970, _JULIAN_1970 = 25_569.0, 719_529.0, 2_440_587.5
_EXCEL_1904 = 1462  # days from the first of Excel's date systems to the second
_SINCE = re.compile(r"(second|minute|hour|day)s?\s+since\s+(\d{4}-\d\d?-\d\d?(?:[T ][\d:]+)?)", re.IGNORECASE)
_SECONDS = {"second": 1.0, "minute": 60.0, "hour": 3600.0, "day": _DAY}
_SUMMARY_WORDS = re.compile(r"[^\d]*")


def read(sheet: Sheet, cells: Cells, indexes: list[int], options: FileOptions, notes: list[str]) -> Array:
    """The times in these columns, as datetime64 in UTC. One of the columns may hold the zone."""
    place = sheet.row_places(cells)
    zoned = [index for index in indexes[1:] if zones.is_column(sheet.headings[index])]
    indexes = [index for index in indexes if index not in zoned]
    is_halved = (
        len(indexes) > 1 and "%" not in str(options.time_format) and time_columns.is_half_of_day(sheet, indexes[-1])
    )
    halves = cells.columns[indexes.pop()] if is_halved else None
    headings = [sheet.headings[index] for index in indexes]
    try:
        seconds, offset = from_columns([cells.columns[index] for index in indexes], headings, options, place, notes)
    except InputError as error:
        raise InputError(str(error) + time_columns.other_choice(sheet, indexes, options)) from None
    if halves is not None:
        codes, texts = numbers.distinct(halves)
        afternoon = np.array([names.key(text) == "pm" for text in texts])[codes]
        seconds = seconds - seconds % _DAY + seconds % (_DAY / 2) + np.where(afternoon, _DAY / 2, 0)
    zone = "UTC" if sheet.absolute_times else options.timezone
    if zoned and not zone:
        of_rows, zone = zones.of_rows(cells.columns[zoned[0]], sheet.name)
        offset = np.where(np.isnan(offset), of_rows, offset)
        if np.nan_to_num(of_rows).any():
            notes.append(f"Times were converted to UTC by the column '{sheet.headings[zoned[0]].name}'.")
    zone = zone or zones.stated(headings, sheet.preamble)
    if zone is None and np.isnan(offset).any() and zones.says_local(headings, sheet.preamble):
        notes.append(UNKNOWN_ZONE)
    return to_utc(seconds, offset, zone, place, notes)


def from_columns(
    columns: list[Column], headings: list[Heading], options: FileOptions, place: Place, notes: list[str]
) -> tuple[Array, Array]:
    """Seconds since 1970 on the file's clock, and the offsets written beside them. NaN marks a row with no time."""
    if options.time_format and "%" in options.time_format and columns[0].dtype.kind != "M":
        return _by_pattern(_joined(columns), options.time_format, place)
    if options.time_format not in (None, "excel", "epoch", *dates.ORDERS) and "%" not in str(options.time_format):
        raise InputError(
            f"{place(0)}: `time_format: {options.time_format}` is not understood. Use day-first, month-first, "
            "year-first, excel, epoch, or a pattern such as '%d/%m/%Y %H:%M'."
        )
    if parts := _parts(columns, headings, place):
        return from_parts(parts, place), _offsets(len(columns[0]))
    if len(columns) > 1 and any(map(_clock_as_text, columns[1:])):
        seconds, offset = _one_column(_joined(columns), headings[0], options, place, notes, quiet=True)
        if not np.isnan(seconds).all():
            return seconds, offset
    seconds, offset = _one_column(columns[0], headings[0], options, place, notes)
    if len(columns) > 1:
        clock = dict(zip(TIME_PARTS[3:], columns[1:], strict=False))
        seconds /= _DAY
        np.floor(seconds, out=seconds)
        seconds *= _DAY
        seconds += _clock(clock, place, time_parts.packed(headings[1]))
    return seconds, offset


def _offsets(count: int, minutes: float = np.nan) -> Array:
    """The same for every row, and so taking no memory."""
    return np.broadcast_to(minutes, count)


def _parts(columns: list[Column], headings: list[Heading], place: Place) -> dict[str, Column] | None:
    """The cells of each part of the time; None where the first column holds a whole date."""
    held = time_parts.of_columns(headings)
    first = _texts(columns[0][:60])
    digits = time_parts.packed(headings[0])
    is_short = digits.get("year") == 2 and all(text.isdecimal() and len(text) <= sum(digits.values()) for text in first)
    if not held or (not is_short and (stamps.take_apart(first).kind > 0).any()):
        return None
    if not digits and (numbers.parse(first, place, strict=False).values > 1e4).any():
        return None
    parts: dict[str, Column] = {}
    for cells, heading, roles in zip(columns, headings, held, strict=True):
        if len(roles) == 1 or any(":" in text for text in _texts(cells[:60])):
            parts[roles[0]] = cells
        else:
            codes, texts = numbers.distinct(cells)
            joined = np.array([re.sub(r"(?<=^\d{4})[-/](?=\d\d$)", "", text) for text in texts], dtype=object)[codes]
            parts |= time_parts.unpacked(numbers.parse(joined, place).values, time_parts.packed(heading))
    return parts


def _texts(cells: Column) -> Column:
    if isinstance(cells, Texts) and cells.isascii():
        return numbers.cell_texts(cells)
    cells = np.asarray(cells)
    if cells.dtype.kind == "M":
        return np.where(np.isnat(cells), "", np.datetime_as_string(cells, "s")).astype(object)
    if pd.api.types.infer_dtype(cells, skipna=False) == "string":
        whole = "".join(cells)
        if whole.isascii() and not any(mark in whole for mark in "='\""):  # nothing to take off but spaces
            return np.array(list(map(str.strip, cells)), dtype=object)
    return np.array([numbers.cell_text(cell) for cell in cells], dtype=object)


def _joined(columns: list[Column]) -> Column:
    columns = list(map(_texts, columns))
    runs = [column.pieces() for column in columns if isinstance(column, Texts)]
    if len(runs) < len(columns):
        return np.array([" ".join(parts).strip() for parts in zip(*columns, strict=True)], dtype=object)
    if len(columns) == 1:
        return columns[0]
    pieces = ([piece for _, piece in run] for run in zip(*runs, strict=True))
    joined = (pc.binary_join_element_wise(*parts, " ", memory_pool=POOL) for parts in pieces)
    return Texts.of(pc.ascii_trim(piece, SPACES, memory_pool=POOL) for piece in joined)


def _clock_as_text(cells: Column) -> bool:
    return any(isinstance(cell, str) and re.search(r"[a-zA-Z+]|\d-", cell) for cell in cells[:20])


def _by_pattern(texts: Column, pattern: str, place: Place) -> tuple[Array, Array]:
    if not re.search("%[YyGcxFDs]", pattern):
        raise InputError(f"{place(0)}: `time_format: {pattern}` has no year. {time_advice.ALL_COLUMNS}")
    moments = np.empty(len(texts), "datetime64[ms]")
    try:
        for rows in row_runs(len(texts)):
            moments[rows] = (
                pd.to_datetime(texts[rows], format=pattern, errors="coerce", utc=True).tz_convert(None).to_numpy()
            )
    except (ValueError, re.error) as error:
        raise InputError(f"{place(0)}: `time_format: {pattern}` is not a pattern ({error}). Correct it.") from None
    if "%y" in pattern:
        parsed = pd.DatetimeIndex(moments)
        year = dates.with_century(np.nan_to_num(parsed.year.to_numpy(float), nan=parsed.year.max()) % 100)
        days = dates.calendar_days(year, parsed.month.to_numpy(float), parsed.day.to_numpy(float))
        seconds = days * _DAY + _as_seconds(moments) % _DAY
    else:
        seconds = _as_seconds(moments)
    if (row := _first_unread(seconds, texts)) is not None:
        advice = time_advice.for_pattern(texts, seconds)
        raise InputError(f"{place(row)}: '{texts[row][:60]}' does not fit `time_format: {pattern}`. {advice}")
    return seconds, _offsets(len(texts), 0.0 if "%z" in pattern.lower() else np.nan)


def _as_seconds(moments: Array) -> Array:
    return (moments.astype("datetime64[ms]") - np.datetime64(0, "ms")) / np.timedelta64(1, "s")


def _one_column(
    cells: Column, heading: Heading, options: FileOptions, place: Place, notes: list[str], quiet: bool = False
) -> tuple[Array, Array]:
    if cells.dtype.kind == "M":
        return _as_seconds(np.asarray(cells)), _offsets(len(cells))
    texts = _texts(cells)
    parts = stamps.take_apart(texts)

    def quote(row: int) -> str:
        return f"{place(row)}: '{texts[row]}'"

    counted = parts.kind == stamps.UNREADABLE
    order = options.time_format if options.time_format in dates.ORDERS else None
    if options.time_format in ("excel", "epoch") or any(map(_SINCE.search, (heading.name, heading.unit))):
        counted |= np.fromiter((text.replace(".", "", 1).isdigit() for text in texts), bool, len(texts))
    seconds = dates.resolve(parts, order, quote, notes)
    seconds *= _DAY
    seconds += parts.seconds
    seconds[counted] = np.nan
    offset = parts.offset
    del parts
    whole_numbers = np.array([bool(re.fullmatch(r"\d{9,}(\.\d*)?", text)) for text in texts[:100]])
    if whole_numbers.any() and np.isnan(seconds).mean() > 0.1:  # ten digits that are not YYYYMMDDHH count seconds
        counted[:] = True
    if counted.any():
        values = numbers.parse(texts[counted], place, strict=False).values
        seconds[counted] = _from_count(values, heading, options.time_format, notes)
    if not (quiet and np.isnan(seconds).all()) and (row := _first_unread(seconds, texts)) is not None:
        advice = time_advice.for_texts(texts, seconds)
        raise InputError(f"{place(row)}: '{texts[row][:60]}' is not a date and time. {advice}")
    offset[counted] = np.nan
    return seconds, offset


def _first_unread(seconds: Array, texts: Column) -> int | None:
    """A row whose time cell has no digit, such as a total at the foot, is no record. Any other must be read."""
    if not (is_unread := np.isnan(seconds)).any():
        return None
    rows = zip(np.flatnonzero(is_unread), texts[is_unread], strict=True)
    return next((int(row) for row, text in rows if not _SUMMARY_WORDS.fullmatch(text)), None)


def _from_count(values: Array, heading: Heading, stated: str | None, notes: list[str]) -> Array:
    """Times written as one number. The conventions' ranges do not overlap for any date that a wave record has."""
    if np.isnan(values).all():
        return values
    if since := _SINCE.search(f"{heading.name} {heading.unit}"):
        return np.round(values * _SECONDS[since[1].lower()] + pd.Timestamp(since[2]).timestamp(), 3)
    typical = np.nanmedian(np.abs(values))
    for kind, low, high, origin, factor in (
        ("Excel serial dates", 1e4, 8e4, _EXCEL_1970, _DAY),
        ("MATLAB serial dates", 6.9e5, 7.8e5, _MATLAB_1970, _DAY),
        ("Julian dates", 2.4e6, 2.5e6, _JULIAN_1970, _DAY),
        ("seconds since 1970", 1e8, 5e9, 0, 1),
        ("milliseconds since 1970", 1e11, 5e12, 0, 1e-3),
    ):
        if {"excel": origin == _EXCEL_1970, "epoch": factor == 1}.get(stated or "", low <= typical < high):
            if origin == _EXCEL_1970 and heading.from_1904:
                kind, origin = f"{kind}, counted from 1904 as the workbook says", origin - _EXCEL_1904
            notes.append(f"Times were read as {kind}.")
            seconds = (values - origin) * factor
            if factor == _DAY:  # a serial date is seldom saved with the digits to fix the second
                minutes = np.round(seconds / 60) * 60
                seconds = minutes if np.nanmax(np.abs(seconds - minutes)) < 5 else np.round(seconds)
            return np.where(np.abs(seconds) < 2e10, seconds, np.nan)
    return np.full(len(values), np.nan)


def _time_of_day(cells: Column, place: Place) -> Array:
    """Seconds, from 13:30, 1330, 133000, 13, or a spreadsheet's fraction of a day."""
    if cells.dtype.kind == "m":
        return np.asarray(cells) / np.timedelta64(1, "s")
    codes, texts = numbers.distinct(_texts(cells) if cells.dtype.kind == "M" else cells)
    plain = numbers.parse(np.array(texts, dtype=object), place, strict=False).values
    if np.isfinite(plain).any() and not any(":" in text for text in texts):
        top = np.nanmax(plain)
        if top <= 24:
            seconds = np.round(plain * (_DAY if top < 1 else 3600))
        else:
            packed = plain * (100 if top <= 2400 else 1)
            seconds = packed // 10_000 * 3600 + packed // 100 % 100 * 60 + packed % 100
            seconds[(packed // 100 % 100 >= 60) | (seconds > _DAY)] = np.nan
    else:
        clocks = [re.sub(r"^\d{4}-\d\d-\d\d[T ]", "", text) for text in texts]
        parts = stamps.take_apart(np.array([f"2000-01-01 {clock}" for clock in clocks], dtype=object))
        seconds = np.where((parts.kind > 0) & (np.array(clocks) != ""), parts.seconds, np.nan)
    if (code := _first_unread(seconds, np.array(texts, dtype=object))) is not None:
        raise InputError(
            f"{place(int(np.argmax(codes == code)))}: '{texts[code][:60]}' is not a time of day. Correct it, or name "
            "the right columns with `columns: {time: [...]}`."
        )
    return seconds[codes]


def _clock(parts: dict[str, Column], place: Place, digits: dict[str, int] | None = None) -> Array | float:
    """Seconds of the day, from what there is of hour, minute and second. `digits` are those packed in the hour."""
    if digits and "hour" in digits and not any(":" in text for text in _texts(parts["hour"][:60])):
        parts = parts | time_parts.unpacked(numbers.parse(parts["hour"], place).values, digits)
    seconds = _time_of_day(parts["hour"], place) if "hour" in parts else 0.0
    for name, factor in (("minute", 60), ("second", 1)):
        if name in parts:
            values = numbers.parse(parts[name], place).values
            values[(values < 0) | (values > 60)] = np.nan
            values *= factor
            seconds += values
    return seconds


def from_parts(parts: dict[str, Column], place: Place) -> Array:
    """Seconds since 1970, from a column each for the year, the month, the day and what there is of the time."""
    year = dates.with_century(numbers.parse(parts["year"], place).values)
    if time_parts.DAY_OF_YEAR in parts:
        day, one = numbers.parse(parts[time_parts.DAY_OF_YEAR], place).values, np.ones(len(year))
        days = dates.calendar_days(year, one, one) + (np.floor(day) if "hour" in parts else day) - 1
        days[(day < 1) | (days >= dates.calendar_days(year + 1, one, one))] = np.nan
    else:
        days = dates.calendar_days(year, _months(parts["month"], place), numbers.parse(parts["day"], place).values)
    days *= _DAY
    seconds = np.round(days, out=days)
    seconds += _clock(parts, place)
    for row in np.flatnonzero(np.isnan(seconds) & ~np.isnan(year))[:1]:
        text = " ".join(numbers.cell_text(cells[row]) for cells in parts.values())
        raise InputError(
            f"{place(int(row))}: '{text}' is not a date and time ({', '.join(parts)}). "
            "Correct or remove the line, or name the right columns with `columns`."
        )
    return seconds


def _months(cells: Column, place: Place) -> Array:
    codes, texts = numbers.distinct(cells)
    months = np.array([str(stamps.MONTH_NUMBERS.get(names.key(text), text)) for text in texts], dtype=object)
    return numbers.parse(months, lambda code: place(int(np.argmax(codes == code)))).values[codes]


def to_utc(seconds: Array, offset: Array, zone: str | None, place: Place, notes: list[str]) -> Array:
    """Times as datetime64. An offset written beside a time always holds; the others are taken to be in `zone`."""
    bare = np.isnan(offset) & ~np.isnan(seconds)
    seconds = np.subtract(seconds, 60 * offset, out=seconds.copy(), where=~bare)
    tzinfo = zone_named(zone or "UTC")
    if isinstance(tzinfo, dt.timezone):
        np.subtract(seconds, tzinfo.utcoffset(None).total_seconds(), out=seconds, where=bare)
    elif bare.any():
        local = pd.DatetimeIndex(_as_moments(seconds[bare]))
        # Of the two readings of the hour that repeats in autumn, summer time is the earlier.
        newest_first = len(local) > 1 and local[0] > local[-1]
        summer = ~local.duplicated(keep="last" if newest_first else "first")
        moments = local.tz_localize(tzinfo, ambiguous=summer, nonexistent="NaT").tz_convert(None).to_numpy()
        if np.isnat(moments).any():
            row = int(np.flatnonzero(bare)[np.isnat(moments).argmax()])
            raise InputError(
                f"{place(row)}: {local[np.isnat(moments).argmax()]} does not exist in {zone}, whose clocks went "
                "forward then. If the logger ignored summer time, set `timezone` to its offset, such as UTC+1."
            )
        seconds[bare] = _as_seconds(moments)
    if bare.any() and zone is None:
        notes.append("Times carry no zone and were taken as UTC.")
    elif bare.any() and fixed_offset(zone or "") != 0:
        notes.append(f"Times were converted to UTC from {zone}.")
    return _as_moments(seconds)


def _as_moments(seconds: Array) -> Array:
    moments = np.empty(len(seconds), "datetime64[ms]")
    for rows in row_runs(len(seconds)):
        moments[rows] = np.round(1000 * np.nan_to_num(seconds[rows])).astype(np.int64)
    moments[np.isnan(seconds)] = np.datetime64("NaT", "ms")
    return moments
