"""What a column's heading says it holds."""

import re
import unicodedata
from dataclasses import dataclass, replace
from functools import lru_cache

from ...core.units import Unit, unit_named
from ...core.variables import VARIABLES
from ..sheet import Heading
from . import phrases
from .phrases import Convention

_OTHER_NAMES = {
    "time": """
        datetime timestamp validtime time timeindex dateandtime datetimeutc timeutc utc gmt isotime obstime
        observationtime epoch unixtime epochseconds epochtime datenum t dateheure datumzeit datumtijd fechahora
        datahora dataora zeitstempel zeitpunkt horodatage zeit temps tijd tid tiempo tempo aika czas
        uhrzeit heure hora ora hhmm hrmn klokkeslett timeofday yyyymmddhh yyyymmddhhmm tidspunkt
    """,
    "date": "date datum fecha data dato yyyymmdd ccyymmdd ymd obsdate",
    "year": "year yyyy yy yr annee an ano aa anno jahr jaar ar aar",
    "month": "month mo mon mm mois mes mese monat maand maned manad",
    "day": "day dd dy jour dia giorno tag dag",
    "hour": "hour hh hr stunde uur timme",
    "minute": "minute minutes min mn mi minuto minuut minutt",
    "second": "second ss sekunde",
    "station": """
        stationname station stationid stnid stn sitename site siteid buoyname buoy buoyid platformcode platformid
        platform deployment location locationid estacion stazione estacao stasjon meetpunt
    """,
    "latitude": "latitude lat latitud breite",
    "longitude": "longitude lon long lng longitud",
    "flag": "qflag qcflag qc flag qualityflag quality flags qccode qualitycode qf qualite qualitat kwaliteit"
    " kvalitet errorcode",
    "label": "label type stormtype population category class",
    "lower": "lower from low lowerbound loweredge binlower binstart",
    "upper": "upper to high upperbound upperedge binupper binend",
    "count": "count counts n number occurrences frequency records numberofoccurrences",
    "elevation": "surfaceelevation seasurfaceelevation elevation eta heave displacement zdisplacement z",
    "seconds": "seconds secs elapsed elapsedtime",
    "eastward_wind": "eastwardwind uwnd 10metreuwindcomponent xwind uwind windu windx xwsp xwindv u10m ugrd wspe",
    "northward_wind": "northwardwind v10 vwnd 10metrevwindcomponent ywind vwind windv windy ywsp ywindv v10m vgrd wspn",
    "eastward_current": "eastwardseawatervelocity uo ewct ucur ucurr uvel wateru ueastward vozocrtx",
    "northward_current": "northwardseawatervelocity vo nsct vcur vcurr vvel waterv vnorthward vomecrty",
}
_ROLES = {
    name: (role, rank)
    for role, names in [
        *((role, text.split()) for role, text in _OTHER_NAMES.items()),
        *((role, variable.names) for role, variable in VARIABLES.items()),
    ]
    for rank, name in enumerate(names)
}
# Words that make a column something other than the total sea state that the rest of its name suggests.
_PARTIAL = re.compile(
    r"swell|windsea|windwave|partition|houle(?:prim|sec)|dunung|deining|mardefondo|mardeviento|merduvent|infragrav"
    r"|gust|rafale|racha|spread|dispersion|etalement|stokes"
    r"|stddev|standarddeviation|error|uncertain|anomal"
)
_WHOLE_SEA = re.compile(r"combined|(?:sea|wind|waves?)(?:and|plus)swell|swell(?:and|plus)(?:wind|sea)")
_PARTITION_SUFFIXES = {
    "sea",
    "sw",
    "sw1",
    "sw2",
    "sw3",
    "ww",
    "ig",
    "lf",
    "hf",
    "s1",
    "s2",
    "s3",
    "s4",
    "v",
    "f1",
    "f2",
}
_PARTIAL_WORDS = {*_PARTITION_SUFFIXES, "wind", "spr", "std", "sd", "var", "err", "min", "bias", "rms"}
FLAG_WORDS = {"qc", "flag", "flags", "flg", "qf", "quality", "qual", "qcflag", "qflag", "qartod", "calidad", "qualite"}
# Long names that say less than a short name such as Hmax, Tz or WDIR does.
_VAGUE = {"waveheight", "direction", "meandirection", "meanperiod", "meanwaveperiod", "averagewaveperiod", "wind"}
_TIME_DOMAIN = re.compile(r"timedomain|zero\w*cross|third|h13")
_COMPONENT_UNITS = {component: known.unit for known in VARIABLES.values() for component in known.components}
_ENERGY_PERIOD = re.compile(r"tm?[-−_ ]+1[,_.]?0(?!\d)|\bte\b|energy", re.IGNORECASE)
_NARROWER = {"tm": ("tz", "tp"), "hs": ("hmax",)}
_NOT_SIGNIFICANT = {"max", "maximum", "mean", "avg"}
# A height "above sea level" is no level, so the name of one counts only where it stands alone.
_LOOSE_ROLES = {*(name for name, known in VARIABLES.items() if not known.has_datum), "time", "date"}
CURRENT_ROLES = ("current_speed", "current_direction", *VARIABLES["current_speed"].components)
_OF_CURRENT = re.compile(r"current|corriente|courant|stromung|seawater")
DEPTH = re.compile(r"(?<![\d.,])(\d+(?:[.,]\d+)?) ?m(?![a-z/]|[ _.]?s\b)")
_ABOVE_BED = re.compile(r"\b(?:above|asb|ab|height|hab)\b")
_BRACKETS = re.compile(r"[(\[{（［]([^)\]}）］]*)[)\]}）］]")
_UNIT_WORD = re.compile(r"(?<![\d\s_])[\s_(\[]+(ft|feet|cm|knots|kts?|mph|kmh|kph)[\s_,]", re.IGNORECASE)
LOOSE = 1000  # added to the rank of a name that was found inside a longer heading


@dataclass(frozen=True)
class Meaning:
    role: str
    rank: int  # the lowest is preferred


@lru_cache(maxsize=4096)
def words(text: str) -> tuple[str, ...]:
    """Lower-case words without accents or punctuation."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text).casefold().translate(str.maketrans("øæł", "oal"))
    plain = "".join(char for char in unicodedata.normalize("NFKD", text) if not unicodedata.combining(char))
    return tuple(re.findall(r"[^\W_]+", plain.replace("/3", "3").replace("⁄3", "3")))


@lru_cache(maxsize=4096)
def key(text: str) -> str:
    return "".join(words(text))


@lru_cache(maxsize=4096)
def bare_key(text: str) -> str:
    """The key of a heading without its brackets."""
    return key(re.split(r"[(\[（［]", text)[0])


def first_word(text: str) -> str:
    return "".join(words(text)[:1])


def plain(text: str) -> str:
    return " ".join(words(text))


def is_measurement(role: str) -> bool:
    return role in VARIABLES or role in _COMPONENT_UNITS


def si_unit(role: str) -> str:
    return VARIABLES[role].unit if role in VARIABLES else _COMPONENT_UNITS[role]


@lru_cache(maxsize=4096)
def declared_unit(heading: Heading) -> Unit | None:
    """The unit in a units row, an attribute or brackets."""
    for text in (heading.unit, *_BRACKETS.findall(heading.name)[::-1]):
        bare = re.sub(r"^(?:in|en)\s|[\s,_(]+(?:TN|from|to|towards?|coming|going|clockwise)\b.*", "", text.strip())
        if unit := unit_named(bare):
            return unit
    return None


@lru_cache(maxsize=4096)
def stated_unit(heading: Heading) -> Unit | None:
    """The declared unit, or else one at the end of the name, or a word of it that can only be a unit."""
    spaced = re.sub(r"(?<=[a-z\d])(?=[A-Z][a-z])", " ", heading.name)
    ending = re.search(r"[\s_,/.-]([cm]?m[/_ ]?s(?:-1)?|km[/_]?h|[a-zA-Z]+)\s*$", spaced)
    within = _UNIT_WORD.search(spaced)
    unit = (unit_named(ending[1]) if ending else None) or (unit_named(within[1]) if within else None)
    whole = _lookup("".join(words(heading.name)[-2:]))
    is_subscript = unit and whole and whole.role in VARIABLES and unit.si != VARIABLES[whole.role].unit  # h_s, t_m
    return declared_unit(heading) or (None if is_subscript else unit)


def stated_convention(heading: Heading) -> Convention | None:
    """Which way a direction points, by the first of its standard name, long name, unit and heading to say."""
    texts = (*heading.aliases, *remarks(heading), _BRACKETS.sub(" ", heading.name))
    spaced = (re.sub(r"(?<=[a-z])(?=(?:To|From)\b)", " ", text) for text in texts)
    return next((found for text in spaced if (found := phrases.convention_in(plain(text)))), None)


def is_partial(text: str) -> bool:
    """Whether the text names a part of the sea, a gust, a spread or a current."""
    return bool(_PARTIAL.search(_without_parts_of_whole(key(text))) or _OF_CURRENT.search(key(text)))


def depth_of(heading: Heading) -> float | None:
    """Of a current, in metres below the surface, where the file or the name gives it."""
    if heading.depth is not None or _ABOVE_BED.search(plain(heading.name)):
        return heading.depth
    depths = DEPTH.findall(re.sub(r"(?<=\d)-(?=\d)", "m ", heading.name))
    if len(depths) == 1:
        return float(depths[0].replace(",", "."))
    return 0.0 if "surface" in words(heading.name) else None


def current_meaning(role: str, heading: Heading) -> Meaning:
    """The shallowest comes first, and any mean before a maximum."""
    depth = depth_of(heading)
    rank = 0 if depth is None else 1 + round(100 * depth)
    return Meaning(role, rank + (LOOSE**2 if is_extreme(heading.name) else 0))


def _current_role(heading: Heading) -> str | None:
    """By the standard name, the long name or the short name, unless any of them speaks of wind or of a part."""
    texts = [DEPTH.sub(" ", text) for text in (*heading.aliases, heading.name)]
    phrase = plain(" ".join(texts))
    if any(each.search(phrase) for each in (phrases.WIND, phrases.WAVE, phrases.NOT_THE_CURRENT)):
        return None
    if "vorticity" in phrase:  # ERA5's vo
        return None
    for text in texts:
        bare = plain(_BRACKETS.sub(" ", text))
        if (found := _exact(text) or _exact(bare)) and found.role in CURRENT_ROLES:
            return found.role
        if phrases.CURRENT.search(plain(text)) and (role := phrases.current_role(bare)):
            return role
    return None


def is_whole_sea(text: str) -> bool:
    return bool(_WHOLE_SEA.search(key(text)))


def _without_parts_of_whole(name: str) -> str:
    return re.sub("swell|windsea|windwave", "", name) if _WHOLE_SEA.search(name) else name


def is_extreme(text: str) -> bool:
    return bool({"max", "maximum", "peak"} & set(words(text)))


def has_partition_suffix(text: str) -> bool:
    return bool(_PARTITION_SUFFIXES & set(words(text)[1:]))


def remarks(heading: Heading) -> list[str]:
    """The text beside a name: its brackets and its entry in the units row."""
    return [text.strip() for text in (*_BRACKETS.findall(heading.name), heading.unit) if text.strip()]


@lru_cache(maxsize=4096)
def meaning(heading: Heading) -> Meaning | None:
    """By the standard name, then the long name, and last the short name."""
    texts = (*heading.aliases, heading.name)
    if _is_flag(heading):
        return Meaning("flag", _ROLES.get(key(heading.name), ("", LOOSE))[1])
    if role := _current_role(heading):
        return current_meaning(role, heading)
    if any(is_partial(text) and not _exact(text) for text in texts):
        return None
    short = _exact(heading.name) or _loose(heading.name)
    found = _described(heading, short)
    if found and found.role in CURRENT_ROLES:  # by a name that its other words gainsay
        return None
    if found and found.role == "tm" and _ENERGY_PERIOD.search(heading.name):
        return None
    if found and found.role == "wind_speed" and is_extreme(heading.name):
        return replace(found, rank=found.rank + 2 * LOOSE)  # any mean wind comes first
    if found and found.role == "hs":
        description = key(" ".join(heading.aliases))
        shift = 1 if _TIME_DOMAIN.search(description) else -1 if "spectral" in description else 0
        return replace(found, rank=found.rank + shift * LOOSE // 4)
    return found


def _is_flag(heading: Heading) -> bool:
    if heading.flags_of or heading.bad_flags is not None or FLAG_WORDS & set(words(heading.name)):
        return True
    return any(re.search(r"(?:status|quality|qc|control) flags?\b", plain(text)) for text in heading.aliases[:1])


def _described(heading: Heading, short: Meaning | None) -> Meaning | None:
    """What the standard and long names say, with the rank of the short name where that agrees."""
    is_named = short is not None and short.rank < LOOSE
    aliases = [text for text in heading.aliases if not (is_named and key(text) in _VAGUE)]
    exact = next((found for text in aliases if (found := _exact(text))), None)
    if not exact and short and is_measurement(short.role) and any(map(_is_other_quantity, aliases)):
        return None  # ERA5's tp is the total precipitation
    said = exact or next((found for text in aliases if (found := _loose(text))), None)
    if not said or not short:
        return said or short
    if said.role == short.role:
        return short if is_named or not exact else said
    if exact or not is_named:
        return said
    if not is_measurement(said.role) or not is_measurement(short.role):
        return short
    # Among heights or among periods, a symbol is more exact than words.
    return short if si_unit(said.role) == si_unit(short.role) in ("m", "s") else said


def _is_other_quantity(text: str) -> bool:
    return bool(phrases.OTHER_QUANTITY.search(plain(text))) and not _inside(text)


def _loose(text: str) -> Meaning | None:
    """A known name within the text, or else what its words describe. Words tell the wind from the waves."""
    text = re.sub(r"(?<=\d)[ _-]min\b", "min", text)  # a length of record, and no minimum
    inside = _inside(text)
    phrase = plain(text).replace("sea surface", "")
    is_whole = bool(_WHOLE_SEA.search(key(text)))
    role = phrases.role_in(re.sub(r"\bwind\b", "", phrase) if is_whole else phrase)
    ruled_out = _PARTIAL_WORDS - {"wind"} - ({"v"} if role == "northward_wind" else set())
    if role is None or (ruled_out & set(phrase.split()) and not is_whole):
        return inside
    if "wind" in phrase.split() and "wind" not in role and not is_whole:
        return inside
    words_decide = "wind" in role or role == "direction"  # Dir_Tp is no period, and X-wsp no speed
    if inside and (inside.role == role or (inside.role in VARIABLES and not words_decide)):
        return inside
    return Meaning(role, 2 * LOOSE + phrases.is_peak(phrase))


def is_exact(text: str) -> bool:
    return _exact(text) is not None


def _lookup(name: str, penalty: int = 0) -> Meaning | None:
    return Meaning(_ROLES[name][0], _ROLES[name][1] + penalty) if name in _ROLES else None


def _exact(text: str) -> Meaning | None:
    if found := _lookup(key(text)):
        return found
    notes = _BRACKETS.findall(text)
    if any(_PARTIAL.search(key(note)) or key(note) in _PARTIAL_WORDS - {"min"} for note in notes):
        return None
    if any(_OF_CURRENT.search(key(note)) for note in notes):
        return None
    parts = list(words(_BRACKETS.sub(" ", text)))
    while parts and not _lookup("".join(parts)) and (unit_named(parts[-1]) or parts[-1] in ("in", "en", "0", "utc")):
        parts.pop()
    found = _lookup("".join(parts))
    if found and found.role in VARIABLES:  # 'Hs (H1/3)' and 'Mean period (Tm02)' are what their brackets say
        inner = [other for note in notes if (other := _lookup(key(note))) and other.role in VARIABLES]
        named = (other for other in inner if other.role == found.role or found.role == "tm")
        return next(named, None) or _narrowed(found, text, inner)
    return found


def _narrowed(found: Meaning, text: str, inner: list[Meaning]) -> Meaning:
    """'Average (zero crossing) wave period' is no mean period, and 'Wave height (max)' no Hs."""
    if found.role not in _NARROWER or not _BRACKETS.search(text):
        return found
    roles = (phrases.role_in(plain(text)), *(other.role for other in inner))
    return next((Meaning(role, LOOSE - 1) for role in _NARROWER[found.role] if role in roles), found)


def _inside(text: str) -> Meaning | None:
    """A known name as a run of whole words in a longer heading, such as buoy_hs_m."""
    parts = words(text)[:12]
    matches = [
        (stop - start, start, found)
        for start in range(len(parts))
        for stop in range(start + 1, len(parts) + 1)
        if len(name := "".join(parts[start:stop])) > 1
        and (found := _lookup(name, LOOSE))
        and found.role in _LOOSE_ROLES
        and name not in ("wind", "data")
        and not _PARTIAL_WORDS & {*parts[:start], *parts[stop:]}
        and not (found.role == "hs" and _NOT_SIGNIFICANT & {*parts[:start], *parts[stop:]} and "wave" in name)
        and not (found.role == "tp" and {"th", "theta"} & {*parts[:start]})
    ]
    if not matches:
        return None
    if any(found.role == "tz" for *_, found in matches):  # MeanWavePeriod_Tm02
        matches = [match for match in matches if match[2].role != "tm"]
    return max(matches, key=lambda match: (match[2].role in VARIABLES, match[0], -match[2].rank))[2]


_SUMMARY = re.compile(
    r"(all|any|grand|overall|row|col|column)?(totals?|totale|totaal|sum|summe|suma|gesamt|cum|cumulative|mean|average|avg"
    r"|mittel|mittelwert|moyenne|media|median|max|maximum|min|minimum|std|stdev|stddev|sd|standarddeviation|count)?"
)


def is_summary(label: str) -> bool:
    """Whether a row or a column with this label sums up the others."""
    return bool(key(label)) and _SUMMARY.fullmatch(key(label)) is not None
