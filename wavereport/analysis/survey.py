"""One standard look at a source's storms, against which every estimate from that source is checked.

It depends on the data alone: no key of any analysis changes it.
"""

from dataclasses import dataclass

import numpy as np

from ..records.lists import Peaks
from ..records.memo import kept_with_record
from ..records.series import Series
from ..records.storms import DEFAULT_SEPARATION, StormRecord
from ..stats.fitting import Recipe
from ..stats.intervals import Fit, calibrated_draws
from ..stats.likelihood import ShapeRule
from ..stats.recurrence import Model
from .two_populations import FEWEST_STORMS, STORMS_A_YEAR, STORMS_WANTED, TwoPopulations

# Those of ordinary seas. Without them, a short record would make every upper limit look low.
USUAL_SHAPES = ShapeRule(mean=-0.05, sd=0.12)
_DETECTED = 2.0  # the logarithm of a Bayes factor that about one ordinary record in a hundred reaches


@dataclass(frozen=True)
class StormSurvey:
    draws: Model  # of two populations where there are two, and otherwise of one GPD
    mixture: TwoPopulations | None


@kept_with_record
def survey_storms(data: object, variable: str) -> StormSurvey | None:
    """None where the source has no storms, or too few."""
    if isinstance(data, Peaks):
        record = StormRecord.of_list(data.storms, data.threshold)
    elif isinstance(data, Series) and data.has(variable) and data.history(variable).years >= 0.5:
        record = StormRecord.of_series(data, variable, DEFAULT_SEPARATION)
    else:
        return None
    wanted = max(round(STORMS_A_YEAR * record.years), STORMS_WANTED)
    threshold = record.unrounded(record.by_threshold.threshold_for(wanted))
    storms, rng = record.above(threshold), np.random.default_rng(0)
    if len(storms) < FEWEST_STORMS or len(np.unique(storms.values)) < 8:
        return None
    mixture = TwoPopulations.of(storms, threshold, rng, 600)
    if mixture.is_shown(_DETECTED):
        return StormSurvey(mixture.draws, mixture)
    fit = Fit.of(Recipe("gpd", threshold=threshold, shape=USUAL_SHAPES), storms.values, storms.years)
    return StormSurvey(calibrated_draws(fit, rng, 2000), None)
