"""Storms and weather windows: how long they last, and how long one waits (Lopatoukhin et al. 2000, chapter 6)."""

from ...analysis.method import Method, on_first_use
from .options import PersistenceKeys

METHOD = Method(
    PersistenceKeys,
    *on_first_use(__name__),
    "Storms and weather windows",
    "Durations, shapes, weather windows, and the workability of jobs with several limits.",
    "supporting",
    not_for_levels="In water levels, storms and weather windows would only reflect the rise and fall of the tide.",
)
