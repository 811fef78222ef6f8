"""The columns that were not used, and what any of them looks like."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from functools import lru_cache

from ..sheet import Heading, Sheet
from . import names, phrases

_KINDS = {
    "tp": "period",
    "tz": "period",
    "tm": "period",
    "direction": "direction",
    "wind_speed": "wind",
    "wind_direction": "wind",
    "eastward_wind": "wind",
    "northward_wind": "wind",
    "flag": "flag",
}
_SHORT_NAMES = {
    "flag": re.compile(r"status|valid(?!time)|qual|kwalit|kvalit|flag|^q[a-z]?\d?$"),
    "wind": re.compile(r"wind|wnd|^w(?:s|sp|spd)\d*$|^[uv]\d\d+m?$"),
    "direction": re.compile(r"dir|theta|^th(?!1[13])[a-z\d]{1,2}$"),
    "period": re.compile(r"^t(?:[pzesc]|m|sig|avg|mean|m?[01]\d|h1\d+)\d?$|^per"),
}


@dataclass(frozen=True)
class UnreadColumn:
    heading: str
    resembles: str | None  # "period", "direction", "wind" or "flag"


def unread_columns(sheet: Sheet, used: Collection[int], others_flags: Collection[int]) -> list[UnreadColumn]:
    """`others_flags` are those of columns that were not read, and need no pointing out."""
    settled = {sheet.headings[index].name for index in (*used, *others_flags)}
    unread = [
        UnreadColumn(heading.name, None if heading.name in settled else resemblance(heading))
        for index, heading in enumerate(sheet.headings)
        if index not in used and heading.name
    ]
    return unread + [UnreadColumn(heading.name, resemblance(heading)) for heading in sheet.passed_over]


@lru_cache(maxsize=4096)
def resemblance(heading: Heading) -> str | None:
    """Swell, wind sea, gusts and spreads are known not to be wanted, and resemble nothing."""
    if names.bare_key(heading.name) == "t":
        return "period"
    if found := names.meaning(heading):
        return _KINDS.get(found.role)
    text = names.plain(" ".join((heading.name, *heading.aliases)))
    if names.is_partial(text) or phrases.OTHER_QUANTITY.search(text) or names.has_partition_suffix(heading.name):
        return None
    for kind, pattern in (("wind", phrases.WIND), ("direction", phrases.DIRECTION), ("period", phrases.PERIOD)):
        if pattern.search(text):
            return kind
    unit = names.stated_unit(heading)
    by_name = next(
        (kind for kind, pattern in _SHORT_NAMES.items() if pattern.search(names.bare_key(heading.name))), None
    )
    return by_name or {"s": "period", "°": "direction"}.get(unit.si if unit else "")
