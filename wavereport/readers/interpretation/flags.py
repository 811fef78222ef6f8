"""Agencies' quality flags: which records, or which variables of them, are marked as bad."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from ...core.errors import listing
from ...core.variables import VARIABLES
from ...stats.laws import Array
from ..sheet import Heading, Sheet
from ..texts import Column
from . import names, numbers

_WAVES = ("hs", "hmax", "tp", "tz", "tm", "direction")
_BAD_WORDS = {"bad", "fail", "failed", "erroneous", "invalid", "reject", "rejected", "missing"}
_GOOD_WORDS = {"", "good", "ok", "pass", "passed", "valid"}
# Words of a flag's name that say what kind of flag it is, and not what it is about.
_GENERAL_WORDS = {
    *names.FLAG_WORDS,
    *("qualitat", "kwaliteit", "kvalitet"),
    *"""q code data record control primary overall global final agg aggregate rollup summary status level indicator
    error value test spike gross range flat line rate of change wave waves param parameters""".split(),  # noqa: SIM905
}
_OTHER_SUBJECTS = re.compile(r"time|pos|lat|lon|gps|dep[ht]|temp|sst|pres|sal|batt")
# The Channel Coastal Observatory's flag names the first variable to fail.
_COASTAL_OBSERVATORY = {"1": _WAVES, "2": ("tp", "direction"), "3": ("direction",), "9": _WAVES}


@dataclass(frozen=True)
class Marks:
    bad: dict[str, Array]  # by variable
    doubtful: Array | None = None  # of the main variable; these are kept
    note: str = ""
    unexplained: Array | None = None  # the rows that a flag which was not applied sets apart


def concerns(sheet: Sheet, index: int, single: dict[str, int]) -> tuple[str, ...] | None:
    """The variables that a flag column is about: none if it is another column's, and None if that cannot be told."""
    heading = sheet.headings[index]
    read = {role: sheet.headings[at].name for role, at in single.items() if names.is_measurement(role)}
    if heading.flags_of:
        return _variables(role for role, name in read.items() if name in (heading.flags_of, *heading.flags_of.split()))
    if _only_explains(sheet, heading):
        return ()
    kept = " ".join(word for word in names.words(heading.name) if word not in names.FLAG_WORDS)
    if kept and names.key(kept) in {names.bare_key(other.name) for other in sheet.headings if not _is_flag(other)}:
        return _variables(role for role, name in read.items() if names.bare_key(name) == names.key(kept))
    subject = _subject(heading.name)
    if not subject:
        general = [other for other in sheet.headings if other.name.split(".")[0] == heading.name.split(".")[0]]
        if len(general) > 1:  # a flag of one name after each column
            return _variables(role for role in read if single[role] == index - 1)
        return _variables(role for role in read if role in _WAVES) or _variables(read)
    if own := _variables(role for role, name in read.items() if subject == _subject(name)):
        return own
    if any(_subject(other.name) == subject for other in sheet.headings if not _is_flag(other)):
        return ()
    if (about := names.meaning(Heading(kept)) or names.meaning(Heading(subject))) and about.role != "flag":
        roles = ("wind_speed", "wind_direction") if subject == "wind" else (about.role,)
        return _variables(role for role in roles if role in read)
    return () if _OTHER_SUBJECTS.match(subject) or names.is_partial(subject) else None


def _only_explains(sheet: Sheet, heading: Heading) -> bool:
    """QARTOD's secondary flag, or its string of tests, gives the reasons for the verdict in another column."""
    name, keys = names.bare_key(heading.name), {names.bare_key(other.name) for other in sheet.headings}
    pairs = (("secondary", "primary"), ("tests", "agg"))
    return any(reasons in name and name.replace(reasons, verdict) in keys for reasons, verdict in pairs)


def _subject(name: str) -> str:
    parts = names.words(name.split("(")[0].split("[")[0])
    subject = "".join(word for word in parts if word not in _GENERAL_WORDS)
    return "" if subject.isdigit() else subject


def _is_flag(heading: Heading) -> bool:
    return (found := names.meaning(heading)) is not None and found.role == "flag"


def _variables(roles: Iterable[str]) -> tuple[str, ...]:
    """A component stands for the variable that is computed from it."""
    given = set(roles)
    return tuple(name for name, known in VARIABLES.items() if given & {name, *known.components})


@dataclass(frozen=True)
class _FlagColumn:
    name: str
    variables: tuple[str, ...]
    texts: list[str]  # its distinct values
    codes: Array  # each row's index into `texts`

    @property
    def present(self) -> set[str]:
        return set(self.texts) - {""}

    @property
    def usual(self) -> str:
        return self.texts[int(np.bincount(self.codes).argmax())] if len(self.codes) else ""

    def having(self, values: set[str]) -> Array:
        return np.array([text in values for text in self.texts], bool)[self.codes]

    def marks(self, bad: set[str], scheme: str, doubtful: set[str] | None = None) -> Marks:
        note = f"'{self.name}' was read as {scheme}: a bad value is marked by {' or '.join(sorted(bad)) or 'nothing'}."
        return Marks(dict.fromkeys(self.variables, self.having(bad)), self.having(doubtful) if doubtful else None, note)


def read(sheet: Sheet, index: int, cells: Column, variables: tuple[str, ...], stated: list[str] | None) -> Marks:
    """The rows that a flag column marks, by the first scheme that fits. `stated` are the spec's bad values."""
    heading = sheet.headings[index]
    codes, texts = numbers.distinct(cells)
    column = _FlagColumn(heading.name, variables, [_plain(text) for text in texts], codes)
    if stated is not None:
        return column.marks({_plain(text) for text in stated}, "the spec says")
    if heading.bad_flags is not None:
        bad = {f"{value:g}" for value in heading.bad_flags}
        marks = column.marks(bad, "the file describes it", set(heading.doubtful_flags))
        return replace(marks, note="") if heading.doubtful_flags and not bad else marks
    keys = {names.key(other.name.split("(")[0]) for other in sheet.headings}
    if names.key(heading.name) == "flag" and {"dirp", "spread"} <= keys:
        return _coastal_observatory_marks(column)
    if column.present & _BAD_WORDS:
        return column.marks(column.present & _BAD_WORDS, "words", column.present - _BAD_WORDS - _GOOD_WORDS)
    if _is_ioc_scale(column):
        return column.marks({"4", "9"}, "the IOC flag scale", {"3"})
    if _marks_nothing(column):
        return Marks({})
    counts = sorted(zip(column.texts, np.bincount(codes), strict=True))
    seen = listing(f"{text or 'blank'} ({count:,})" for text, count in counts)
    note = f"The scheme of the flag '{heading.name}' is not known, so no record was removed by it."
    usual = column.present & _GOOD_WORDS or {column.usual}
    return Marks({}, note=f"{note} Its values are {seen}.", unexplained=~column.having(usual))


def unapplied(sheet: Sheet, index: int, cells: Column) -> Marks:
    """The rows that a flag marks, where it is not known what the flag is about."""
    marks = read(sheet, index, cells, ("any",), None)
    if "any" not in marks.bad:
        return marks
    note = f"The flag '{sheet.headings[index].name}' does not say which column it is about, so it removed no record."
    return Marks({}, note=note, unexplained=marks.bad["any"])


def _coastal_observatory_marks(column: _FlagColumn) -> Marks:
    bad = {
        name: column.having({flag for flag, of in _COASTAL_OBSERVATORY.items() if name in of})
        for name in column.variables
    }
    note = (
        "The Channel Coastal Observatory's flags were applied: 1 and 9 mark a bad record, 2 and 3 bad periods or"
        " directions."
    )
    return Marks(bad, column.having({"7"}), note)


def _is_ioc_scale(column: _FlagColumn) -> bool:
    present, usual = column.present, column.usual
    return present <= set("0123456789") and (
        names.key(column.name) == "qflag"
        or (usual in ("1", "2") and "0" not in present)
        or (usual == "1" and bool(present & {"3", "4", "9"}))
    )


def _marks_nothing(column: _FlagColumn) -> bool:
    """Whether every value is good, or all rows have the same one."""
    present = column.present
    if not present - _GOOD_WORDS:
        return True
    blanks_mean_nothing = "" not in column.texts or (present in ({"0"}, {"1"}) and column.usual != "")
    return len(present) == 1 and blanks_mean_nothing


def _plain(text: str) -> str:
    try:
        return f"{float(text.replace(',', '.')):g}"
    except ValueError:
        return text.lower()
