"""The tide, the mean sea level, and extreme levels by the joint probability of tide and skew surge."""

from ...analysis.method import Method, on_first_use
from .options import WaterLevels

METHOD = Method(
    WaterLevels,
    *on_first_use(__name__),
    "Water levels",
    "Tidal planes, the trend of the mean level, and extreme high and low waters by skew surge.",
)
