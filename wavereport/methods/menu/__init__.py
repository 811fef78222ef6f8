"""MENU: the level whose mean number of up-crossings is one in the return period (Lopatoukhin et al. 2000, ch. 4)."""

from ...analysis.method import Method, on_first_use
from .options import Menu

METHOD = Method(
    Menu,
    *on_first_use(__name__),
    "MENU",
    "The mean number of up-crossings of a seasonal log-normal process.",
    not_for_levels="This method takes logarithms, which need a true zero, and a water level has none.",
)
