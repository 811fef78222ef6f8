"""Return values by direction (Lopatoukhin et al. 2000, chapter 3)."""

from ...analysis.method import Method, on_first_use
from .options import Directional

METHOD = Method(
    Directional,
    *on_first_use(__name__),
    "Directional extremes",
    "Return values by sector, consistent with the omnidirectional values.",
    "supporting",
    not_for_levels="A water level has no direction.",
)
