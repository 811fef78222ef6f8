"""One law for all sea states, read far out in its tail (Tann 1976, 6.2; Lopatoukhin et al. 2000, chapter 1)."""

from ...analysis.method import Method, on_first_use
from .options import InitialDistribution

METHOD = Method(
    InitialDistribution,
    *on_first_use(__name__),
    "Initial distribution",
    "One distribution fitted to all sea states, from a time series or a histogram.",
    not_for_levels=(
        "The distributions of this method need a true zero, which a water level does not have, and would mainly"
        " describe the tide."
    ),
    atlas_needs="series",
)
