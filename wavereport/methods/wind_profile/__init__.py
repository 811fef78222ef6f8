"""Return winds by height and averaging time, and the shear of a source with several heights."""

from ...analysis.method import Method, on_first_use
from .options import TITLE, WindProfile

METHOD = Method(
    WindProfile,
    *on_first_use(__name__),
    TITLE,
    "Return winds at other heights and averaging times, and the measured shear.",
    "supporting",
    source_unless="wind_from",
)
