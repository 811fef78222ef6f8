"""The design current over the depth: as it was measured, or by the power law of DNV-RP-C205."""

from ...analysis.method import Method, on_first_use
from .options import CurrentProfile

METHOD = Method(
    CurrentProfile,
    *on_first_use(__name__),
    "Current profile",
    "The design current at standard depths and near the bed, from a measured profile or the 1/7 power law.",
    "supporting",
    not_for_levels="The profile applies only to currents.",
)
