"""The report as a Word document. It is converted from the HTML page, so it has the same words."""

import io
import re
import zipfile

import lxml.html
from docx.document import Document

from ...core.pool import Pool
from ...results.model import Results
from ...spec.report_options import ReportOptions
from .. import html
from . import furniture, template
from .blocks import Body
from .inline import Writer
from .numbering import Numbering
from .pictures import Pictures
from .styles import add_styles

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def render(
    results: Results,
    templates: dict[str, str] | None = None,
    word_template: bytes | None = None,
    pool: Pool | None = None,
) -> bytes:
    """`templates` replace the built-in HTML ones; `word_template` is the content of a .docx or .dotx file."""
    return convert(html.render(results, templates, "png", pool), results, word_template)


def convert(text: str, results: Results, word_template: bytes | None = None) -> bytes:
    """`text` is the HTML page of these results."""
    house = ReportOptions.model_validate(results.spec["report"])
    page = lxml.html.document_fromstring(
        _NOT_IN_XML.sub(" ", text).encode(), lxml.html.HTMLParser(encoding="utf-8", huge_tree=True)
    )
    document = template.blank(house.paper) if word_template is None else template.opened(word_template)
    place = template.place_of_report(document)
    styles = add_styles(document, house.colour)
    numbering = Numbering(document)
    if word_template is None:
        numbering.attach_to(styles)
    writer = Writer(document, page, styles, Pictures(document, place.width, place.height))
    place.fill(Body(writer, numbering, place.width).of(page.body, new_page=place.follows_text))
    furniture.add_margins(document, place, page, styles)
    furniture.set_properties(document, page, house, results.provenance.get("date"))
    return _saved(document)


def _saved(document: Document) -> bytes:
    """Without the time of day or the system's name, which the archive would otherwise hold."""
    dated, plain = io.BytesIO(), io.BytesIO()
    document.save(dated)
    with zipfile.ZipFile(dated) as source, zipfile.ZipFile(plain, "w") as archive:
        for name in source.namelist():
            entry = zipfile.ZipInfo(name)
            entry.create_system = 0
            archive.writestr(entry, source.read(name), zipfile.ZIP_DEFLATED)
    return plain.getvalue()
