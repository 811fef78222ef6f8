"""The spectra of the record and of its storms, and a design spectrum (Lopatoukhin et al. 2000, chapter 11)."""

from ...analysis.method import Method, on_first_use
from .options import SpectraOptions

METHOD = Method(
    SpectraOptions,
    *on_first_use(__name__),
    "Wave spectra",
    "Climatic and storm spectra, and a design spectrum for each return period.",
    "supporting",
    not_for_levels="Spectra apply only to Hs.",
)
