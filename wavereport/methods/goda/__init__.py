"""Goda's (1988) method: five candidate laws fitted by least squares, and the straightest chosen."""

from ...analysis.method import Method, on_first_use
from .options import Goda

METHOD = Method(
    Goda,
    *on_first_use(__name__),
    "Goda's method",
    "Five distributions fitted by least squares, with Goda's bias correction and standard errors.",
    atlas_needs="storms",
)
