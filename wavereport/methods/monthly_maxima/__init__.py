"""A Gumbel law for each month or season, multiplied into the year's (Carter and Challenor 1981, 7.4)."""

from ...analysis.method import Method, on_first_use
from .options import MonthlyMaxima

METHOD = Method(
    MonthlyMaxima,
    *on_first_use(__name__),
    "Monthly maxima",
    "A Gumbel distribution for each month or season, combined as a product.",
    atlas_needs="series",
)
