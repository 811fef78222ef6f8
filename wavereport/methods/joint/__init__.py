"""What comes together with an extreme, by the conditional model of Heffernan and Tawn (2004)."""

from ...analysis.method import Method, on_first_use
from .options import JointKeys

METHOD = Method(
    JointKeys,
    *on_first_use(__name__),
    "Joint extremes",
    "The wind, current and level associated with an extreme sea, or the reverse, and curves of joint exceedance.",
    role="supporting",
)
