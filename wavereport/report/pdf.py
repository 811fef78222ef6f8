"""The HTML report set as a PDF/A-3b file, with its inputs and results attached."""

import contextlib
import datetime as dt
import gc
import io
import zlib
from collections.abc import Iterator
from types import ModuleType
from typing import Any

from ..results.model import Results
from . import attachments
from .pdf_pictures import Frames, Underway, no_figure_lost

_INSTALL = (
    "The PDF was not made, because WeasyPrint cannot load the Pango libraries; the HTML report has the same content. "
    "Install them with `sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0` (Debian, Ubuntu), "
    "`sudo dnf install pango` (Fedora), `brew install pango` (macOS) or, in MSYS2 on Windows, "
    "`pacman -S mingw-w64-ucrt-x86_64-pango`."
)


class MissingLibraries(Exception):
    """The message says what to install."""


def _weasyprint() -> ModuleType:
    try:
        with contextlib.redirect_stdout(io.StringIO()):  # it prints a banner of its own on failure
            import weasyprint
    except (OSError, ImportError):
        raise MissingLibraries(_INSTALL) from None
    return weasyprint


def render(page: str | Underway, results: Results) -> bytes:
    return typeset(page, results.provenance, attachments.of(results))


def typeset(page: str | Underway, provenance: dict[str, Any], files: dict[str, tuple[bytes, str]]) -> bytes:
    """`files` has the content and the description of each attachment."""
    weasyprint, frames = _weasyprint(), Frames(page)
    date = dt.datetime.fromisoformat(f"{provenance.get('date') or '1970-01-01'}T00:00:00+00:00")
    attached = [
        weasyprint.Attachment(
            file_obj=io.BytesIO(content),
            name=name,
            description=description,
            created=date,
            modified=date,
            relationship="Source" if name == "site.yaml" else "Data",
        )
        for name, (content, description) in files.items()
    ]
    document = weasyprint.HTML(string=frames.page, url_fetcher=_only_embedded(frames))
    with no_figure_lost(), _without_collections():
        return document.write_pdf(pdf_variant="pdf/a-3b", attachments=attached, finisher=_finish)


@contextlib.contextmanager
def _without_collections() -> Iterator[None]:
    """Layout makes millions of objects that live until it ends, and each collection would go through them in vain."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _only_embedded(frames: Frames) -> object:
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    class Fetcher(URLFetcher):
        def fetch(self, url: str, headers: object = None) -> object:
            if (svg := frames.svg_at(url)) is None:
                return super().fetch(url, headers)
            return URLFetcherResponse(url, svg, {"Content-Type": "image/svg+xml"})

    return Fetcher(allowed_protocols=["data"])


def _finish(_: object, pdf: Any) -> None:
    # WeasyPrint names each attachment twice among the catalogue's associated files.
    pdf.catalog["AF"][:] = dict.fromkeys(pdf.catalog["AF"])
    for stream in pdf.objects:
        if getattr(stream, "compress", False):  # at zlib's highest level, which takes three times as long to save 3%
            stream.compress = False
            content = stream.data.partition(b"\nstream\n")[2].removesuffix(b"\nendstream")
            stream.stream, stream.extra["Filter"] = [zlib.compress(content, 5)], "/FlateDecode"
