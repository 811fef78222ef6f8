"""Return values by month or season (Lopatoukhin et al. 2000, chapter 8)."""

from ...analysis.method import Method, on_first_use
from .options import Seasonal

METHOD = Method(
    Seasonal,
    *on_first_use(__name__),
    "Seasonal extremes",
    "Return values by month or season, consistent with the all-year values.",
    "supporting",
)
