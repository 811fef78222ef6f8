"""Environmental contours of Hs and a period."""

from ...analysis.method import Method, on_first_use
from .options import Contour

METHOD = Method(
    Contour,
    *on_first_use(__name__),
    "Environmental contours",
    "IFORM and ISORM contours of Hs with Tz and with Tp.",
    "supporting",
    not_for_levels="Contours apply to Hs and a wave period.",
)
