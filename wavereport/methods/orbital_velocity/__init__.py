"""The velocity at the bed under the design sea states, by linear theory."""

from ...analysis.method import Method, on_first_use
from .options import OrbitalVelocity

METHOD = Method(
    OrbitalVelocity,
    *on_first_use(__name__),
    "Orbital velocity at the bed",
    "The significant velocity at the bed in each design sea state, its period, and that under the highest wave.",
    "supporting",
    not_for_levels="Orbital velocities are derived from Hs.",
)
