"""The everyday wave climate: by month, period and direction (Lopatoukhin et al. 2000, chapters 3 and 8)."""

from ...analysis.method import Method, on_first_use
from .options import Climate

METHOD = Method(
    Climate,
    *on_first_use(__name__),
    "Wave climate",
    "Monthly statistics, exceedance, scatter diagram and wave rose.",
    "supporting",
    not_for_levels="The classes and tables of this method are designed for waves and wind.",
    atlas_needs="storms",
)
