"""The joint law of Hs and each period, its contours, and the sea states that lie outside them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...analysis import credibility
from ...analysis.context import Context, NotApplicable
from ...core.variables import VARIABLES
from ...physics.steepness import STEEPNESS_LIMITS, SteepnessLimit
from ...records.associated import Joint
from ...records.memo import kept_with_record
from ...records.series import Series
from ...stats import contours
from ...stats.contours import ConditionalPeriod, ContourKind, Outline
from ...stats.laws import Array, Values
from ...stats.period_mixture import PeriodMixture, fit_periods
from ...stats.spliced import SplicedLaw
from ...stats.tally import distinct_and_places
from .heights import HeightModel, fit_heights
from .options import Contour

KINDS: tuple[ContourKind, ...] = ("iform", "isorm")
LONGEST_PER_RECORDED = 1.2
_ANGLES = np.linspace(np.pi, 0, 91)  # one side of a contour, from its foot to its top


@dataclass(frozen=True)
class Circle:
    """A contour in standard normal space, with the law that turns it into heights."""

    kind: ContourKind
    period: float
    radius: float
    heights: SplicedLaw

    @property
    def top(self) -> float:
        return float(self.heights.height(self.radius))


@dataclass(frozen=True)
class JointModel:
    """Of Hs and one period variable."""

    period_variable: str
    records: Joint  # each counted once
    periods: PeriodMixture
    single_law: ConditionalPeriod  # the nearest one log-normal
    steepest: SteepnessLimit

    @property
    def longest(self) -> float:
        """The bound on the period, in seconds, up to the highest sea that was recorded."""
        return LONGEST_PER_RECORDED * float(self.records.periods.max())

    @property
    def is_steeper_than_published(self) -> bool:
        return self.steepest != STEEPNESS_LIMITS[self.period_variable]

    def bounds(self, hs: Values) -> tuple[Array, Array]:
        """The shortest and the longest period that a contour may have at this height, in seconds."""
        shortest = self.steepest.shortest_period(hs)
        growth = np.sqrt(np.maximum(hs / self.periods.highest, 1))
        return shortest, np.maximum(self.longest * growth, shortest)

    def points(self, circle: Circle, angles: Array) -> tuple[Array, Array, Array]:
        """Heights, periods, and whether a bound set the period. The angle 0 is the top; positive is long periods."""
        hs = circle.heights.height(circle.radius * np.cos(angles))
        free = self.periods.period(hs, circle.radius * np.sin(angles))
        bounded = np.clip(free, *self.bounds(hs))
        return hs, bounded, bounded != free

    @kept_with_record
    def outline(self, circle: Circle) -> Outline:
        hs, (short, long), _ = self.points(circle, np.array([-_ANGLES, _ANGLES]))
        return Outline(hs[0], short, long)

    @cached_property
    def _distinct_heights(self) -> tuple[Array, Array]:
        return distinct_and_places(self.records.heights)

    def outside(self, circle: Circle, margin: float = 0.0) -> Joint:
        """The records outside the outline, widened by the share `margin` in height and period."""
        records, (heights, places) = self.records, self._distinct_heights
        shortest, longest = self.outline(circle).widened(margin).periods_at(heights)
        rows = np.flatnonzero(~((shortest[places] <= records.periods) & (records.periods <= longest[places])))
        return Joint(records.heights[rows], records.periods[rows], records.counts[rows])

    def expected_outside(self, circle: Circle) -> float:
        return float(self.records.counts.sum() * contours.chance_outside(circle.radius))


@dataclass(frozen=True)
class EnvironmentalContours:
    heights: HeightModel
    models: list[JointModel]
    circles: list[Circle]  # the possible ones of the listed periods: IFORM, then ISORM
    withheld: list[Circle]
    reference: Circle  # of the chosen kind, by which the analysis is judged
    rejection: str | None


def compute(options: Contour, context: Context) -> EnvironmentalContours:
    if context.variable != "hs":
        raise NotApplicable("Contours apply only to Hs. Set `variable: hs`.")
    if isinstance(context.data, Series):
        context.history()
    models = _joint_models(options, context)
    heights = fit_heights(options, context)
    ceiling, reference = credibility.ceiling(context)[0], context.settings.reference

    def is_possible(circle: Circle) -> bool:
        design = heights.design_value(circle.period)
        return circle.top <= ceiling and not (design and design.withheld)

    circles = [_circle(heights, kind, period) for kind in KINDS for period in context.settings.periods]
    too_high = credibility.above_ceiling(
        context, "The highest Hs of the 100-year contour", _circle(heights, "iform", reference).top
    )
    return EnvironmentalContours(
        heights=heights,
        models=models,
        circles=[each for each in circles if is_possible(each)],
        withheld=[each for each in circles if not is_possible(each)],
        reference=_circle(heights, options.type, reference),
        rejection=too_high or heights.fault,
    )


def _circle(heights: HeightModel, kind: ContourKind, period: float) -> Circle:
    radius = float(contours.radius(kind, heights.sea_states.chance(period)))
    return Circle(kind, period, radius, heights.law_for(period))


def _joint_models(options: Contour, context: Context) -> list[JointModel]:
    names: list[str] = [options.period] if options.period else ["tz", "tp"]
    models = [model for name in names if (model := _joint_model(context.data, name))]
    if not models:
        wanted = " or ".join(VARIABLES[name].label for name in names)
        raise NotApplicable(f"{context.record.opening} has no {wanted} concurrent with its Hs.")
    return models


@kept_with_record
def _joint_model(data: object, name: str) -> JointModel | None:
    if (sample := Joint.of(data, name)) is None:
        return None
    classes = sample.classes(20)
    if classes.shape[1] < 4:
        raise NotApplicable("Fewer than four classes of Hs have enough wave periods for a fit.")
    return JointModel(
        period_variable=name,
        records=_every_record(data, name) if isinstance(data, Series) else sample,
        periods=fit_periods(sample.heights, sample.periods, sample.counts),
        single_law=ConditionalPeriod.fitted(*classes),
        steepest=STEEPNESS_LIMITS[name].admitting(sample.heights, sample.periods),
    )


def _every_record(series: Series, name: str) -> Joint:
    """The fit weighs a record by its time, but one that stands alone between gaps can still lie outside."""
    history = series.history("hs")
    periods = series.beside(history, name)
    known = np.isfinite(periods)
    return Joint(history.values[known], periods[known], np.ones(known.sum()))
