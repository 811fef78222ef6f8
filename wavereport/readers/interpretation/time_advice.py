"""What to tell the user of a time that cannot be read. A pattern is offered only after it has been tried."""

import itertools

import numpy as np
import pandas as pd

from ...stats.laws import Array
from ..texts import Column

ALL_COLUMNS = (
    "If the time is spread over several columns, list them all from the year down, such as `columns: {time: [1, 2, 3,"
    " 4]}`, with no `time_format` (for `wavereport init`: --column time=1 --column time=2 and so on)."
)
_ONE_LINE = "Other rows' times were read, so correct or remove this line; a `time_format` must fit every row."
_DATES = ("%Y%m%d", "%y%m%d", "%d%m%Y", "%m%d%Y", "%d%m%y", "%m%d%y", "%Y%j", "%Y-%j", "%Y/%j", "%Y %j", "%d%b%Y",
          "%d%b%y", "%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d-%m-%Y")  # fmt: skip
_CLOCKS = ("%H", "%H%M", "%H%M%S", "%H:%M", "%H:%M:%S", "%H.%M", "%H.%M.%S", "%Hh", "%HZ")
_PATTERNS = (*_DATES, *map("".join, itertools.product(_DATES, ("", " ", "T", ":", "_", "."), _CLOCKS)))


def for_texts(texts: Column, seconds: Array) -> str:
    """`seconds` has NaN for each text that was not read."""
    if np.isfinite(seconds).mean() >= 0.5:
        return _ONE_LINE
    if patterns := _fitting(texts):
        keys = " or ".join(f"`time_format: '{pattern}'`" for pattern in patterns[:3])
        return f"Set {keys} in the spec (for `wavereport init`: --time-format)."
    if all(len(text) < 6 or (":" in text and len(text) < 12) for text in texts[:60]):
        return ALL_COLUMNS
    return (
        "Describe it with `time_format` in the spec, such as '%d/%m/%Y %H:%M' (for `wavereport init`: --time-format). "
        + ALL_COLUMNS
    )


def for_pattern(texts: Column, seconds: Array) -> str:
    """Where the spec's own pattern does not fit."""
    if patterns := _fitting(texts):
        return f"Set {' or '.join(f'`time_format: {pattern!r}`' for pattern in patterns[:3])}, which fits."
    return _ONE_LINE if np.isfinite(seconds).mean() >= 0.5 else "Correct the pattern, or leave the key out."


def _fitting(texts: Column) -> list[str]:
    """The patterns that fit every time to the letter, with that of the shortest record first."""
    texts = np.array([text for text in texts if any(map(str.isdigit, text))], dtype=object)
    spans = {}
    for pattern in _PATTERNS:
        if not len(texts) or len(pd.Timestamp(2000, 1, 1).strftime(pattern)) != len(texts[0]):
            continue
        if pd.isna(pd.to_datetime(texts[0], format=pattern, errors="coerce")):
            continue
        times = pd.to_datetime(texts, format=pattern, errors="coerce")
        if times.notna().all() and times.year.min() >= 1800 and times.year.max() <= 2200:
            spans[pattern] = times.max() - times.min()
    return sorted(spans, key=lambda pattern: spans[pattern])
