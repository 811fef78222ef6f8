"""A model's series against measurements, over their common times."""

from ...analysis.method import Method, on_first_use
from .options import Validation

METHOD = Method(
    Validation,
    *on_first_use(__name__),
    "Validation",
    "How well a hindcast agrees with measurements, especially in storms.",
    "supporting",
)
