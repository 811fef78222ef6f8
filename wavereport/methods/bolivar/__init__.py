"""BOLIVAR: the largest, second and third storm of each year (Lopatoukhin et al. 2000, chapter 7)."""

from ...analysis.method import Method, on_first_use
from .options import Bolivar

METHOD = Method(
    Bolivar,
    *on_first_use(__name__),
    "BOLIVAR",
    "The three largest storms of each year, with a stochastic model.",
    not_for_levels="Its storm model takes logarithms, which need a true zero, and a water level has none.",
)
