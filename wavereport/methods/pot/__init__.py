"""Peaks over a threshold, with a Poisson number of storms (Lopatoukhin et al. 2000, chapter 5)."""

from ...analysis.method import Method, on_first_use
from .options import Pot

METHOD = Method(
    Pot,
    *on_first_use(__name__),
    "Peaks over threshold",
    "A GPD or another distribution fitted to independent storm peaks over a threshold.",
    atlas_needs="storms",
)
