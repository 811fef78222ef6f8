"""Caveats about what the columns were taken to mean, from checking them against the sea."""

from collections.abc import Iterator

from ..core.errors import listing
from ..core.variables import VARIABLES
from ..readers.interpretation.directions import KEYS, WORDING, DirectionRead
from ..readers.interpretation.times import UNKNOWN_ZONE
from ..records import plausibility
from ..records.load import Loaded
from ..records.plausibility import Alignment
from ..records.series import Series
from ..results.caveats import caveat
from ..results.model import Caveat

_MOST_TOO_STEEP = 0.05
_HIGHEST_MEDIANS = {"hs": 4.5, "wind_speed": 14.0, "current_speed": 2.5}  # above the Southern Ocean and a tidal race


def reading_caveats(loaded: Loaded, series: Series) -> Iterator[Caveat]:
    yield from _directions(loaded, plausibility.alignment(series))
    yield from _units_and_periods(loaded, series)
    if any(UNKNOWN_ZONE in table.notes for table in loaded.tables):
        yield caveat("unknown-zone", "warning", f"{UNKNOWN_ZONE} They were taken as UTC.")
    for fault in dict.fromkeys(fault for table in loaded.tables for fault in table.signed_speeds):
        yield caveat("doubtful-column", "serious", fault)
    for larger, smaller in (("hmax", "hs"), ("tp", "tz")):
        if (share := plausibility.share_below(series, larger, smaller)) > 0.5:
            text = (
                f"{_named(loaded, larger)} is below {_named(loaded, smaller)} in {share:.0%} of the records, which is"
                f" not physically plausible. Check `columns: {{{larger}: ..., {smaller}: ...}}`."
            )
            yield caveat("doubtful-column", "serious", text, share)
    for name in KEYS:
        if _unit_is_assumed(loaded, name) and plausibility.looks_like_radians(series, name):
            text = f"{_named(loaded, name)} spans under 2π. If it is in radians, set `units: {{{name}: rad}}`."
            yield caveat("doubtful-column", "serious", text)


def _named(loaded: Loaded, variable: str) -> str:
    headings = [column.heading for table in loaded.tables for column in table.columns if column.variable == variable]
    return VARIABLES[variable].label + (f" ('{headings[0]}')" if headings else "")


def _unit_is_assumed(loaded: Loaded, variable: str) -> bool:
    columns = (column for table in loaded.tables for column in table.columns)
    return any(column.variable == variable and column.unit_from == "assumed" for column in columns)


def _directions(loaded: Loaded, found: Alignment | None) -> Iterator[Caveat]:
    reads = [read for table in loaded.tables for read in table.directions if read.variable == "direction"]
    if found and (text := _disagreement(found, reads[0] if reads else None)):
        yield caveat("doubtful-direction", "serious", text, found.opposed)
    elif not (found and found.along > 0.6):
        for read in dict.fromkeys(read for read in reads if read.origin == "disputed"):
            text = (
                f"'{read.heading}' was taken as {WORDING[read.convention]}. The file does not state its convention,"
                " data providers differ, and no strong winds in the record confirm it."
            )
            yield caveat("assumed-direction", "warning", text)


def _disagreement(found: Alignment, read: DirectionRead | None) -> str | None:
    seas = f"{found.pairs:,} sea states with a wind of {plausibility.STRONG_WIND:g} m/s or more"
    convention = read.convention if read else "from"
    taken = f" '{read.heading}' was taken as {WORDING[convention]}." if read else ""
    if found.opposed > 0.6:
        other = "towards" if convention == "from" else "from"
        return (
            f"The waves run against the wind in {found.opposed:.0%} of {seas}.{taken} If the wind is right, set"
            f" `directions: {other}`."
        )
    if found.opposed_years:
        return (
            f"The waves run against strong winds in {listing(map(str, found.opposed_years))}, and not in the other"
            " years. Give those years a source with its own `directions`, and `join` the two."
        )
    if convention == "from" and found.along < 0.4 and found.along_if_cartesian > 0.7:
        return (
            f"The waves follow the wind in only {found.along:.0%} of {seas}.{taken} Read as Cartesian angles,"
            f" {found.along_if_cartesian:.0%} would. If that is their convention, set `directions: cartesian`."
        )
    return None


def _units_and_periods(loaded: Loaded, series: Series) -> Iterator[Caveat]:
    main = loaded.source.variable
    shares = plausibility.too_steep_shares(series) if series.has("hs") else {}
    steep = {period: share for period, share in shares.items() if share > _MOST_TOO_STEEP}
    blames_height = main == "hs" and bool(steep) and len(steep) == len(shares)
    if blames_height:
        period, share = next(iter(steep.items()))
        text = (
            f"{share:.0%} of the sea states are too steep for their periods: either Hs is in another unit, or the"
            f" wrong column was read for {_named(loaded, period)}. Check `units` and `columns: {{{period}: ...}}`."
        )
        yield caveat("doubtful-unit", "serious", text, share)
        return
    for period, share in steep.items():
        text = (
            f"{share:.0%} of the sea states are too steep for {_named(loaded, period)}. Check"
            f" `columns: {{{period}: ...}}` and `units`."
        )
        yield caveat("doubtful-column", "serious", text, share)
    for name, highest in _HIGHEST_MEDIANS.items():
        if not (_unit_is_assumed(loaded, name) and series.has(name) and series.frame[name].max() > highest):
            continue
        history = series.history(name)
        if history.years <= 0.25 or history.weights[history.values > highest].sum() < 0.49 * history.weights.sum():
            continue  # without sorting the record
        if (median := float(history.quantile(0.5))) <= highest:
            continue
        text = f"No unit is stated, and a median of {median:.1f} {VARIABLES[name].unit} is above that of any known sea."
        if name == "hs":
            yield caveat("doubtful-unit", "serious", text, median)
        else:
            yield caveat("doubtful-column", "serious", f"{text} Check `units: {{{name}: ...}}`.", median)
