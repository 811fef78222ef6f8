"""The largest value of each year, fitted by a Fisher-Tippett law (Carter and Challenor 1981, section 7)."""

from ...analysis.method import Method, on_first_use
from .options import AnnualMaxima

METHOD = Method(
    AnnualMaxima,
    *on_first_use(__name__),
    "Annual maxima",
    "A Gumbel or GEV distribution fitted to the maximum of each year.",
    atlas_needs="storms",
)
