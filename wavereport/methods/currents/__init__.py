"""The tidal and residual parts of a current, and the extremes of their sum."""

from ...analysis.method import Method, on_first_use
from .options import Currents

METHOD = Method(
    Currents,
    *on_first_use(__name__),
    "Tidal and residual current",
    "Tidal ellipses, extremes of the residual current, and those of the total with every storm on every tide.",
    not_for_levels="The method separates a current into tide and residual.",
)
