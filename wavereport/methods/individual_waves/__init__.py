"""The long-term distribution of single waves (Carter and Challenor 1981, section 6)."""

from ...analysis.method import Method, on_first_use
from .options import IndividualWaves

METHOD = Method(
    IndividualWaves,
    *on_first_use(__name__),
    "Individual waves",
    "The maximum individual wave height, Hmax, by Battjes' method and by convolution over storms.",
    variable="hmax",
    not_for_levels="Individual waves are derived from Hs.",
)
