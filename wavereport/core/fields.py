"""The base of every model that a spec fills in, and the field types that accept what people type."""

import datetime as dt
import re
from dataclasses import dataclass
from typing import Annotated

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    WithJsonSchema,
    model_validator,
)

from .units import FOOT, HOURS_PER_YEAR, MONTHS, NAUTICAL_MILE, unit_named

_NUMBER_AND_UNIT = re.compile(r"\s*([-+]?[\d.]+(?:[eE][-+]?\d+)?)\s*([^\d\s].*?)?\s*")
_HOURS = {
    **dict.fromkeys(("s", "sec", "second", "seconds"), 1 / 3600),
    **dict.fromkeys(("min", "mins", "minute", "minutes"), 1 / 60),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), 1.0),
    **dict.fromkeys(("d", "day", "days"), 24.0),
    **dict.fromkeys(("y", "yr", "year", "years"), HOURS_PER_YEAR),
}


@dataclass(frozen=True)
class UnknownKey:
    """Stands in for the value of a key that a model does not have, to carry the keys it has into the error."""

    known: tuple[str, ...]


class Section(BaseModel):
    # The string under each key is its meaning. spec/reference.py reads those when asked; pydantic would at every start.
    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        allow_inf_nan=False,
        coerce_numbers_to_str=True,
        defer_build=True,
    )

    @model_validator(mode="before")
    @classmethod
    def _mark_unknown_keys(cls, data: object) -> object:
        if not isinstance(data, dict):
            return data
        known = tuple(cls.model_fields)
        return {key: value if key in known else UnknownKey(known) for key, value in data.items()}


def _split(value: object, example: str) -> tuple[float, str]:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value), ""
    match = _NUMBER_AND_UNIT.fullmatch(value) if isinstance(value, str) else None
    if not match or not re.search(r"\d", match[1]) or match[1].count(".") > 1 or (match[2] or "").startswith(","):
        raise ValueError(f"{value!r} is not understood. Write it like {example}.")
    return float(match[1]), match[2] or ""


def _fraction(value: object) -> float:
    number, unit = _split(value, "0.90 or 90%")
    if unit not in ("", "%"):
        raise ValueError(f"{value!r} is not a fraction. Write it like 0.90 or 90%.")
    if not unit and 1 < number <= 100:
        raise ValueError(f"{number:g} is more than 1. Write {number / 100:g} or {number:g}%.")
    return round(number / 100, 12) if unit else number


def _hours(value: object) -> float:
    if isinstance(value, dt.timedelta):
        return value.total_seconds() / 3600
    number, unit = _split(value, "48h, 30min or 2d")
    if unit.lower() not in _HOURS:
        raise ValueError(f"{value!r} needs a unit of time. Write it like {number:g}h, {number:g}min or {number:g}d.")
    return number * _HOURS[unit.lower()]


def _years(value: object) -> float:
    number, unit = _split(value, "100")
    if unit and _HOURS.get(unit.lower()) != HOURS_PER_YEAR:
        raise ValueError(f"{value!r} is not a number of years. Write it like 100.")
    return number


def _kilometres(value: object) -> float:
    number, unit = _split(value, "400, '400 km' or '200 nmi'")
    if unit.lower() in ("nmi", "nm", "nautical miles"):
        return number * NAUTICAL_MILE / 1000
    if unit.lower() not in ("", "km", "kilometres", "kilometers"):
        raise ValueError(f"'{unit}' is not a unit of distance. Use km or nmi.")
    return number


def in_si(value: object) -> float:
    """A height or speed: a bare number is already SI, and text such as '20 ft' is converted."""
    number, text = _split(value, f"4.5, '4.5 m' or '{4.5 / FOOT:.0f} ft'")
    unit = unit_named(text or "m")
    if unit is None or unit.si not in ("m", "m/s"):
        raise ValueError(f"'{text}' is not a unit of height or speed. Use m, cm, mm, ft, m/s or knots.")
    return number * unit.factor


def in_unit(value: object, si: str) -> float:
    """A bare number is already in the unit `si`, and text must be in a unit of the same kind."""
    number, text = _split(value, f"2 or '2 {si}'")
    unit = unit_named(text or si)
    if unit is None or unit.si != si:
        raise ValueError(f"{value!r} cannot be converted to {si}. Write it like '{number:g} {si}'.")
    return round(number * unit.factor, 9)


def _month(value: object) -> object:
    names = [number for number, name in enumerate(MONTHS, 1) if str(value).lower() in (name.lower(), name[:3].lower())]
    return names[0] if names else value


def _whole(value: object) -> object:
    return float(value) if isinstance(value, str) and re.fullmatch(r"[\d.]+[eE]\+?\d{1,2}", value) else value


def _listed(value: object) -> object:
    if hasattr(value, "tolist"):
        value = value.tolist()
    return value if isinstance(value, list | tuple) else [value]


def _plain_text(text: str) -> str:
    if match := re.search("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff]", text):
        raise ValueError(f"it holds the control character {match[0]!r}. Put the text in single quotes, not double.")
    return text


def time_span(text: str) -> tuple[dt.datetime, dt.datetime]:
    """The first and last UTC instant of a year, a month, a day or a moment."""
    try:
        if match := re.fullmatch(r"(\d{4})(?:[-/](\d\d?)(?:[-/](\d\d?))?)?", text):
            year, month, day = (int(part or 1) for part in match.groups())
            first = dt.datetime(year, month, day)
            if match[3]:
                after = first + dt.timedelta(days=1)
            else:
                after = dt.datetime(year + month // 12, month % 12 + 1, 1) if match[2] else dt.datetime(year + 1, 1, 1)
            return first, after - dt.timedelta(microseconds=1)
        moment = dt.datetime.fromisoformat(text)
    except (ValueError, OverflowError):
        raise ValueError(f"'{text}' is not a date. Write it like 2005, 2005-08-29 or 2005-08-29 11:00.") from None
    moment = moment.astimezone(dt.UTC).replace(tzinfo=None) if moment.tzinfo else moment
    return moment, moment


def _date(value: object) -> str:
    text = str(value).strip()
    time_span(text)
    return text


def _or_text(pattern: str, kind: str = "number") -> WithJsonSchema:
    return WithJsonSchema({"anyOf": [{"type": kind}, {"type": "string", "pattern": pattern}]})


OneOrMore = BeforeValidator(_listed)
Text = Annotated[str, Field(min_length=1), AfterValidator(_plain_text)]
Fraction = Annotated[float, Field(ge=0, le=1), BeforeValidator(_fraction), _or_text("%$")]
Probability = Annotated[float, Field(gt=0, lt=1), BeforeValidator(_fraction), _or_text("%$")]
Hours = Annotated[
    float,
    Field(gt=0, le=1e5),
    BeforeValidator(_hours),
    PlainSerializer(lambda hours: f"{hours:.12g}h" if hours >= 1 else f"{60 * hours:.12g}min"),
    WithJsonSchema({"type": "string"}),
]
Years = Annotated[float, Field(gt=0, le=1e7), BeforeValidator(_years), _or_text(r"^\d")]
Level = Annotated[float, BeforeValidator(in_si), _or_text(r"^[-+\d.]")]
Height = Annotated[float, Field(gt=0), BeforeValidator(in_si), _or_text(r"^[\d.]")]
Kilometres = Annotated[float, Field(gt=0, le=20_000), BeforeValidator(_kilometres), _or_text(r"^[\d.]")]
Bearing = Annotated[float, Field(ge=0, le=360)]
Count = Annotated[int, BeforeValidator(_whole)]
Month = Annotated[int, Field(ge=1, le=12), BeforeValidator(_month), _or_text("^[A-Za-z]+$", "integer")]
Date = Annotated[str, BeforeValidator(_date), _or_text(r"^\d{4}", "integer")]
