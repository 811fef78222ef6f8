"""The agreement of a model with measurements: overall, by group, and in storms."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import TypeVar

import numpy as np

from ...analysis.context import Context, NotApplicable
from ...analysis.survey import USUAL_SHAPES
from ...core.variables import VARIABLES
from ...readers.sheet import Position
from ...records.calibrated import measurements
from ...records.calibration import directions_in
from ...records.common_storms import MatchedStorms, own_peaks
from ...records.level_zeros import raised
from ...records.load import Loaded
from ...records.pairing import FEWEST_PAIRS, Lag, NoComparison, Pairs, lag_of, paired
from ...records.series import Series, TimeHistory
from ...stats.agreement import Agreement, agreement, circular_agreement
from ...stats.circular import equal_sectors, sector_of
from ...stats.fitting import Recipe
from ...stats.intervals import Fit
from ...stats.laws import Array
from ...stats.recurrence import Model
from .options import Validation

Key = TypeVar("Key")

_SEASONS = ("Dec to Feb", "Mar to May", "Jun to Aug", "Sep to Nov")
_FEWEST_IN_GROUP = 20
_STORMS_A_YEAR, _FEWEST_STORMS = 5, 15


@dataclass(frozen=True)
class ReturnLevels:
    """Of one side, over the common times alone."""

    peaks: Array  # ascending
    model: Model | None


@dataclass(frozen=True)
class Comparison:
    against: str
    pairs: Pairs
    after: Pairs | None  # with the source's fitted calibration
    places: tuple[Position | None, Position | None]
    lag: Lag
    variables: dict[str, Agreement]
    seasons: dict[str, Agreement]
    sectors: dict[str, Agreement]
    classes: dict[tuple[float, float], Agreement]
    storms: MatchedStorms
    levels: list[ReturnLevels]  # of the model, as measured, and of the calibrated model if there is one
    shift: float | None = 0.0  # added to measured levels to put them on the model's datum; None where it is not known

    @property
    def ratios(self) -> Array:
        """The model over the measurement at each storm's peak. Levels are taken above each side's own median."""
        model, measured = self.pairs.histories
        return (self.storms.model - model.origin) / (self.storms.measured - measured.origin)

    @property
    def peak_ratio(self) -> float:
        """The mean of the model over the measurement, in the two largest storms of each year."""
        return float(np.mean(self.ratios[: max(round(2 * self.pairs.years), 3)]))


def compute(options: Validation, context: Context) -> Comparison:
    series, source, sources = context.series(), str(context.source), context.study.sources()
    against, calibrated = options.against or _default_against(context, sources), sources[source].calibrated
    names = context.record.phrase, context.names.source(against).phrase
    if context.quantity.subject == "wave" and sources[against].partition != context.partition:
        raise NotApplicable(
            f"{context.record.opening} and {names[1]} describe different partitions of the sea. See the source's"
            " `partition`."
        )
    shift: float | None = 0.0
    if context.quantity.has_datum:
        shift = context.settings.datums.shift(sources[against].datum, sources[source].datum)
        shift = None if calibrated and sources[source].zero.unrelated else shift  # the model before it is on its own
    try:
        measured = raised(measurements(sources[against].data, context.variable, names[1]), context.variable, shift or 0)
        pairs = paired(calibrated.before if calibrated else series, measured, context.variable, names)
        is_corrected = calibrated and calibrated.fit.pairs.variable == context.variable
        after = paired(series, measured, context.variable, names) if is_corrected else None
    except NoComparison as reason:
        raise NotApplicable(str(reason)) from None
    count = max(round(_STORMS_A_YEAR * pairs.years), _FEWEST_STORMS)
    histories = [*pairs.histories, *(after.histories[:1] if after else [])]
    return Comparison(
        against=against,
        pairs=pairs,
        after=after,
        places=(sources[source].position, sources[against].position),
        lag=lag_of(pairs),
        variables=agreements(pairs),
        seasons=dict(_by_group(pairs, _SEASONS, (pairs.histories[0].months + 1) % 12 // 3)),
        sectors=_by_sector(pairs),
        classes=_by_class(pairs),
        storms=MatchedStorms.of(pairs, count),
        levels=[_return_levels(each, count, pairs.years) for each in histories],
        shift=shift,
    )


def _default_against(context: Context, sources: Mapping[str, Loaded]) -> str:
    if calibrated := sources[str(context.source)].calibrated:
        return calibrated.against
    others = [
        name
        for name, each in sources.items()
        if name != context.source and isinstance(each.data, Series) and each.data.has(context.variable)
    ]
    if len(others) != 1:
        raise NotApplicable("Validation needs a second source that holds measurements. Name one with `against`.")
    return others[0]


def agreements(pairs: Pairs) -> dict[str, Agreement]:
    """Of the main variable, and then of each other that both have."""
    found = {}
    for name in dict.fromkeys([pairs.variable, *VARIABLES]):
        if len((values := pairs.values(name))[0]) >= FEWEST_PAIRS:
            is_direction = any(name == each.direction for each in VARIABLES.values())
            found[name] = circular_agreement(*values) if is_direction else agreement(*values, VARIABLES[name].has_datum)
    return found


def _by_group(pairs: Pairs, names: Sequence[Key], groups: Array) -> Iterator[tuple[Key, Agreement]]:
    model, measured = pairs.values()
    for at, name in enumerate(names):
        if (rows := groups == at).sum() >= _FEWEST_IN_GROUP:
            yield name, agreement(model[rows], measured[rows], pairs.has_datum)


def _by_sector(pairs: Pairs) -> dict[str, Agreement]:
    """By the model's direction, or by the measured one where it has none."""
    sectors, directions = equal_sectors(8), directions_in(pairs)
    if directions is None or np.isnan(directions).all():
        directions = directions_in(replace(pairs, model=pairs.measured))
    return {} if directions is None else dict(_by_group(pairs, list(sectors), sector_of(directions, sectors)))


def _by_class(pairs: Pairs) -> dict[tuple[float, float], Agreement]:
    """By the mean of the two values. Classes of either alone would show its random errors as a bias."""
    middle = np.mean(pairs.values(), axis=0)
    if pairs.has_datum:
        edges = np.r_[np.quantile(middle, [0, 0.1, 0.5, 0.9, 0.99]), np.inf]
        return dict(_by_group(pairs, list(pairwise(edges.tolist())), np.digitize(np.asarray(middle), edges) - 1))
    width = next((each for each in (0.1, 0.2, 0.5, 1.0, 2.0) if middle.max() / each <= 9), 5.0)
    top = int(np.sort(middle)[-_FEWEST_IN_GROUP] // width)
    bounds = [(at * width, (at + 1) * width if at < top else np.inf) for at in range(top + 1)]
    return dict(_by_group(pairs, bounds, np.minimum(middle // width, top)))


def _return_levels(history: TimeHistory, count: int, years: float) -> ReturnLevels:
    peaks = history.values[own_peaks(history)][: count + 1][::-1]
    above = peaks[peaks > peaks[0]]
    if len(np.unique(above)) < 10 or years < 0.5:
        return ReturnLevels(above, None)
    return ReturnLevels(above, Fit.of(Recipe("gpd", threshold=peaks[0], shape=USUAL_SHAPES), above, years).model)
