"""Hs from a return wind speed, by fetch and duration (Carter and Challenor 1981, 5.2)."""

from ...analysis.method import Method, on_first_use
from .options import WindGrowth

METHOD = Method(
    WindGrowth,
    *on_first_use(__name__),
    "Wind growth",
    "Hs from a return wind speed, by fetch and duration (indirect).",
    "indirect",
    variable="hs",
    source_unless="wind wind_from",
)
