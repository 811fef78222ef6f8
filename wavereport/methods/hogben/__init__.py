"""The distribution of Hs from that of the wind (Carter and Challenor 1981, 5.3)."""

from ...analysis.method import Method, on_first_use
from .options import HogbenOptions

METHOD = Method(
    HogbenOptions,
    *on_first_use(__name__),
    "Hogben's method",
    "The distribution of Hs from that of the wind (indirect).",
    "indirect",
    variable="hs",
)
