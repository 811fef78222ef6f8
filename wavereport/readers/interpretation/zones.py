"""The time zone that a file states of itself: in a heading, in a column, or in the text above its table."""

import itertools
import re

import numpy as np

from ...core.errors import InputError
from ...stats.laws import Array
from ..options import fixed_offset, zone_named
from ..sheet import Heading
from ..texts import Column
from . import names, numbers

_LABEL = (
    r"time[ _-]?zone(?:[ _](?:name|code|offset))?|tz(?=\W+(?:UTC|GMT|[A-Z]\w+/))|zeitzone|fuseau(?: horaire)?"
    r"|zona horaria|huso horario|fuso (?:orario|hor[aá]rio)|tijdzone|tidssone|tidszone?|aikavy[oö]hyke"
    r"|time[ _](?:reference|standard|basis|base|system|datum)|reference time"
)
_TIMES = r"times?|dates?|timestamps?|zeit(?:en|angaben?)?|uhrzeit(?:en)?|heures?|horas?|fechas?|orari|tijd(?:en)?|tider"
_LINKS = (
    r"are|is|in|as|and|all|given|shown|expressed|reported|recorded|stated|refers?|referenced|to|use|stamps?|local"
    r"|standard|times?|sind|en|sont|zijn|er|i"
)
# The time of export says nothing of the records' zone.
_EXPORTED = re.compile(r"\b(?:dates?|times?)\W+(?:of\W+)?(?:generat|creat|download|export|issue|print)", re.IGNORECASE)
_DECLARATIONS = (
    re.compile(rf"\b(?:{_LABEL})(?![^\W_])(.*)", re.IGNORECASE),
    re.compile(rf"\b(?:{_TIMES})\b((?:[\s:=(,;]+(?:{_LINKS})\b)*[\s:=(,;]+(?:[^\W\d]|[-+]\d).*)", re.IGNORECASE),
)
_LEAD = re.compile(rf"(?:[^\w+−-]+|-\s|(?:{_LINKS})\b)*", re.IGNORECASE)
_OFFSET = r"(?:UTC|GMT) ?[-+−] ?\d\d?(?:\.\d+|:?\d\d)?(?!\d)"
_OFFSET_LABEL = re.compile(
    r"(?:(?:utc|gmt|tz|time[ _]?zone)[ _]?offset|offset[ _](?:from|to)[ _](?:utc|gmt))"
    r"[\s_(\[]*(s|m|h)?[a-z]*[)\]]?[\s:=,;\"']*([-+−]?\d+(?:[.:]\d+)?)\s*(s|m|h)?",
    re.IGNORECASE,
)
_SPELLED = {
    "australian eastern standard time": "AEST", "australian central standard time": "ACST",
    "australian western standard time": "AWST", "new zealand standard time": "NZST", "japan standard time": "JST",
    "central european summer time": "CEST", "central european time": "CET", "pacific standard time": "PST",
    "hawaii standard time": "HST", "british summer time": "UTC+1", "greenwich mean time": "UTC",
    "coordinated universal time": "UTC",
}  # fmt: skip
# A winter and a summer time named together are a clock that changes.
_SEASONAL = {
    "PST/PDT": "America/Los_Angeles", "CST/CDT": "America/Chicago", "EST/EDT": "America/New_York",
    "GMT/BST": "Europe/London", "CET/CEST": "Europe/Berlin", "MEZ/MESZ": "Europe/Berlin",
    "AEST/AEDT": "Australia/Sydney", "NZST/NZDT": "Pacific/Auckland",
}  # fmt: skip
_AMBIGUOUS = {"cst", "cdt", "ist", "bst", "ast", "mst"}  # each is the name of several zones
_COLUMNS = {"timezone", "tzcd", "tzone", "zeitzone", "aikavyohyke", "tijdzone", "tidszon", "tidssone", "utcoffset"}


def stated(headings: list[Heading], preamble: str) -> str | None:
    """A zone written in the time columns' headings, or declared above the header."""
    for heading in headings:
        for text in (*names.remarks(heading), *heading.name.replace("_", " ").split()[-1:]):
            if zone := _zone_in(text):
                return zone
    lines = [line for line in preamble.split("\n") if not _EXPORTED.search(line)]
    lines = [*_labelled_values(lines), *lines]
    # Where a file gives both, its offset holds all year and the zone's name only says where that came from.
    found = [_offset_in(line[:500]) for line in lines]
    for declaration in _DECLARATIONS:
        found += [_zone_in(match[1]) for line in lines if (match := declaration.search(line[:500]))]
    return next(filter(None, found), None)


def _labelled_values(lines: list[str]) -> list[str]:
    """A row of labels over a row of values, as lines of `label: value`."""
    pairs = []
    for above, below in itertools.pairwise(lines):
        for mark in ",;\t":
            labels, values = above.split(mark), below.split(mark)
            if len(labels) == len(values) > 2 and not re.search(r"\d", above):
                pairs += [f"{label}: {value}" for label, value in zip(labels, values, strict=True)]
    return pairs


def _offset_in(line: str) -> str | None:
    if not (match := _OFFSET_LABEL.search(line)):
        return None
    number = match[2].replace("−", "-")
    if ":" in number or (re.fullmatch(r"[-+](0\d|1[0-4])[034][05]", number) and not (match[1] or match[3])):
        return _zone_in(number if number[0] in "+-" else f"+{number}")
    value = float(number)
    unit = (match[1] or match[3] or ("h" if abs(value) <= 14 else "m" if abs(value) <= 840 else "s")).lower()
    return _named(round(value * {"h": 60, "m": 1, "s": 1 / 60}[unit]))


def _named(minutes: int) -> str | None:
    if abs(minutes) > 14 * 60:
        return None
    return f"UTC{'-' if minutes < 0 else '+'}{abs(minutes) // 60:02}:{abs(minutes) % 60:02}" if minutes else "UTC"


def _zone_in(text: str) -> str | None:
    """The zone that a text begins with, or gives as an offset from UTC."""
    if offset := re.search(_OFFSET, text, re.IGNORECASE):
        if "." in offset[0]:
            return _named(round(60 * float(offset[0][3:].replace(" ", "").replace("−", "-"))))
        return offset[0] if fixed_offset(offset[0]) is not None else None
    text = _LEAD.sub("", text, count=1)
    pair = re.match(r"([A-Z]+) ?(?:/|or) ?([A-Z]+)", text)
    if pair and (seasonal := _SEASONAL.get(f"{pair[1]}/{pair[2]}") or _SEASONAL.get(f"{pair[2]}/{pair[1]}")):
        return seasonal
    for words, zone in _SPELLED.items():
        if text.lower().startswith(words):
            return zone
    if place := re.match(r"[A-Z][a-z]+(?:/[A-Za-z_-]+)+", text):
        try:
            zone_named(place[0])
        except ValueError:
            return None
        return place[0]
    word = re.match(r"[-+−]\d\d?(?::?\d\d)?(?![\d.])|[A-Z]+\b|[a-z]+$", text)
    return word[0] if word and fixed_offset(word[0]) is not None else None


def says_local(headings: list[Heading], preamble: str) -> bool:
    words = {word for heading in headings for word in names.words(f"{heading.name} {heading.unit}")}
    declared = re.search(
        r"local (?:standard )?time|times? (?:are|is) (?:in )?local|hora local|heure locale", preamble.lower()
    )
    return bool(words & {"local", "lst", "lt", "locale", "ortszeit", *_AMBIGUOUS} or declared)


def is_column(heading: Heading) -> bool:
    return names.key(heading.name) in _COLUMNS


def of_rows(cells: Column, place: str) -> tuple[Array, str | None]:
    """From a column of zones: minutes east of UTC for each row, or else the one named zone of them all."""
    codes, texts = numbers.distinct(cells)
    zones = [_zone_in(text) or _offset_in(f"UTC offset {text}") for text in texts]
    minutes = [fixed_offset(zone or "") for zone in zones]
    unfixed = [text for text, offset in zip(texts, minutes, strict=True) if text and offset is None]
    if not unfixed:
        return np.array(minutes, float)[codes], None
    if len(set(filter(None, texts))) == 1 and any(zones):
        return np.full(len(cells), np.nan), next(filter(None, zones))
    raise InputError(
        f"{place}: the time zone '{unfixed[0][:40]}' is not known, or means several. Set `timezone` in the spec, such "
        "as UTC-6 or America/Chicago (for `wavereport init`: --timezone)."
    )
