"""Kinds of storm fitted apart, and their rates added (Goda 1988, section 9)."""

from ...analysis.method import Method, on_first_use
from .options import Populations

METHOD = Method(
    Populations,
    *on_first_use(__name__),
    "Mixed populations",
    "Storm populations, such as hurricanes, fitted separately and combined.",
    atlas_needs="series",
)
