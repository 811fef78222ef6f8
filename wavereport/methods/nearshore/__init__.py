"""The design sea states carried to points near the shore (Goda 2010; Battjes and Groenendijk 2000)."""

from ...analysis.method import Method, on_first_use
from .options import Nearshore

METHOD = Method(
    Nearshore,
    *on_first_use(__name__),
    "Waves at the structure",
    "The design sea states at points near the shore, after refraction, shoaling and breaking.",
    "supporting",
    source_unless="depth slope points",
)
