"""Whether the climate of the record is steady (Lopatoukhin et al. 2000, chapter 12)."""

from ...analysis.method import Method, on_first_use
from .options import Trend

METHOD = Method(
    Trend,
    *on_first_use(__name__),
    "Trends",
    "Trends and step changes in the record, and the return value in moving windows.",
    "supporting",
)
