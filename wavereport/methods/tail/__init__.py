"""A law for the tail alone, which starts where a test says (Carter and Challenor 1981, section 8)."""

from ...analysis.method import Method, on_first_use
from .options import Tail

METHOD = Method(
    Tail,
    *on_first_use(__name__),
    "Tail fit",
    "An exponential or Pickands tail above a threshold chosen by a goodness-of-fit test (experimental).",
    "experimental",
    atlas_needs="series",
)
