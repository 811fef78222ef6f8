"""Normal and severe sea states by the wind at a turbine's hub, and the misalignment of wind and waves."""

from ...analysis.method import Method, on_first_use
from .options import TITLE, WindSeaStates

METHOD = Method(
    WindSeaStates,
    *on_first_use(__name__),
    TITLE,
    "Normal and severe sea states by hub wind, misalignment, and scatter tables for the workbook.",
    "supporting",
    not_for_levels="Sea states by wind apply only to Hs.",
)
