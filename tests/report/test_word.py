import hashlib
import io
import re
import subprocess
import sys
import zipfile

import docx
import lxml.html
import numpy as np
import pytest
import yaml
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt
from PIL import Image, ImageColor
from scipy import ndimage

import wavereport
from tests.support import command, spec_for
from wavereport.core.units import Display
from wavereport.report import html, word
from wavereport.report.addresses import data_address
from wavereport.report.charts import Artist
from wavereport.report.palette import Palette
from wavereport.report.word.markup import w
from wavereport.results.exhibits import Axis, Figure, Layer, Panel

MAXIMA = {"kind": "maxima", "values": [5.1, 6.4, 5.8, 7.3, 6.1, 5.5, 6.9], "synthetic": True}
MARKDOWN = """Our **own** *words*, `code` and [a link](https://example.org/a).

3. third
   - inner
4. fourth

| left | right |
| --- | ---: |
| a | 1.5 |
"""
REPORT = {"number": "DOC-17", "prepared_by": "XY", "date": "2025-02-03", "draft": True, "colour": "#005f73"}
# From ECMA-376 part 1, annex A: the elements that the report uses, in the order of their types' sequences.
ORDER = {
    "pPr": "pStyle keepNext keepLines pageBreakBefore widowControl numPr pBdr shd tabs spacing ind jc outlineLvl",
    "rPr": "rStyle rFonts b i noProof color sz shd vertAlign lang",
    "tblPr": "tblStyle tblW tblBorders tblLayout tblCellMar tblLook",
    "tcPr": "tcW gridSpan vMerge tcBorders shd vAlign",
    "trPr": "cantSplit tblHeader",
    "tbl": "tblPr tblGrid tr",
    "style": "name basedOn next qFormat pPr rPr tblPr tblStylePr",
    "lvl": "start numFmt pStyle lvlText lvlJc pPr",
    "numbering": "abstractNum num",
    "settings": "updateFields compat",
}


def spec(**report):
    return spec_for(MAXIMA, {"a": {"method": "annual_maxima"}}, design={"adopt": "a"}, report=report)


@pytest.fixture(scope="module")
def results():
    results = wavereport.run(spec(**REPORT, paper="Letter", text={"introduction": MARKDOWN}))
    exhibits = results.analyses["a"].exhibits
    for figure in [each for each in exhibits if each.kind == "figure"][1:]:  # drawing takes most of the time
        exhibits.remove(figure)
    return results


@pytest.fixture(scope="module")
def page(results):
    return html.render(results, pictures="png")


@pytest.fixture(scope="module")
def content(page, results):
    return word.convert(page, results)


@pytest.fixture(scope="module")
def document(content):
    return opened(content)


def opened(content):
    return docx.Document(io.BytesIO(content))


def text_of(element):
    return "".join(each.text or "" for each in element.iter(qn("w:t")))


def heading_numbers(document):
    """Counts as Word does, from the lists that the file defines."""
    lists, counts, shown = document.part.numbering_part.element, {}, {}
    for heading in document.paragraphs:
        numbering = heading._p.get_or_add_pPr().numPr
        if numbering is not None and numbering.numId.val and heading.style.name.startswith("Heading"):
            key, depth = numbering.numId.val, numbering.ilvl.val
            level = f"w:abstractNum[@w:abstractNumId={lists.num_having_numId(key).abstractNumId.val}]/w:lvl[1]"
            start, form = lists.xpath(f"{level}/w:start/@w:val | {level}/w:numFmt/@w:val")
            chapter, section = counts.get(key, (int(start) - 1, 0))
            chapter, section = counts[key] = (chapter, section + 1) if depth else (chapter + 1, 0)
            shown[heading._p] = (chr(64 + chapter) if form == "upperLetter" else str(chapter)) + f".{section}" * depth
    return shown


def assert_same_words(document, page):
    body = lxml.html.fromstring(page).body
    for each in body.xpath("//*[contains(@class, 'running-') or contains(@class, 'screen-only') or @aria-hidden]"):
        each.drop_tree()
    numbers = heading_numbers(document)
    printed = "".join(numbers.get(each, "") + text_of(each) for each in document.element.body.iter(qn("w:p")))
    assert "".join(printed.replace("■", "").split()) == "".join(body.text_content().split())


def test_it_has_the_words_and_heading_numbers_of_the_page_in_order(document, page):
    assert_same_words(document, page)
    assert {"1", "A", "A.1"} <= set(heading_numbers(document).values())
    assert "Our own words, code and a link." in [each.text for each in document.paragraphs]


def test_headings_captions_and_contents_are_words_own(document, page):
    body = document.element.body
    assert {"Title", "Heading 1", "Heading 2", "Caption"} <= {each.style.name for each in document.paragraphs}
    assert set(body.xpath(".//w:pStyle/@w:val | .//w:rStyle/@w:val")) <= {each.style_id for each in document.styles}
    codes = [each.split() for each in body.xpath(".//w:instrText/text()")]
    assert [code[0] for code in codes].count("TOC") == 1
    assert sum(code[:2] == ["SEQ", "Figure"] for code in codes) == page.count("<figcaption") > 0
    marks = body.xpath(".//w:fldChar/@w:fldCharType")
    assert marks.count("begin") == marks.count("separate") == marks.count("end") == len(codes)
    assert len(body.xpath("w:sdt//w:hyperlink")) == len(heading_numbers(document))


def test_links_lead_to_their_caveats(document):
    body = document.element.body
    targets = {each.get(qn("w:name")): text_of(each.getparent()) for each in body.iter(qn("w:bookmarkStart"))}
    links = [(text_of(each), targets[each.get(qn("w:anchor"))]) for each in body.xpath(".//w:hyperlink[@w:anchor]")]
    caveats = [(text, target) for text, target in links if re.fullmatch(r"C\d+", text)]
    assert caveats and all(text == target for text, target in caveats)
    assert [link.url for each in document.paragraphs for link in each.hyperlinks if link.address] == [
        "https://example.org/a"
    ]


def test_figures_are_sharp_and_described(document, page):
    assert len(document.inline_shapes) == page.count("<img")
    for shape in document.inline_shapes:
        image = document.part.related_parts[shape._inline.xpath(".//a:blip/@r:embed")[0]].image
        assert image.px_width / shape.width.inches > 249
        assert shape._inline.docPr.get("descr")


def test_a_bitmap_shows_every_point_of_a_scatter():
    x, y = (each.ravel().tolist() for each in np.mgrid[:8, :5])
    panel = Panel(x=Axis(label="x"), y=Axis(label="y"), layers=[Layer(kind="points", x=x, y=y, tone="analysis:a")])
    palette = Palette(("a",))
    png = Artist(palette, Display("m")).png(Figure(key="grid", caption="Points.", panels=[panel]), "a")
    pixels = np.array(Image.open(io.BytesIO(png)).convert("RGB"))
    assert ndimage.label((pixels == ImageColor.getrgb(palette.of("a").colour)).all(axis=2))[1] == 40


def test_the_page_its_margins_and_properties(document):
    section, properties = document.sections[0], document.core_properties
    assert (section.page_width.inches, section.page_height.inches) == (8.5, 11)
    assert "SYNTHETIC DATA" in section.header.paragraphs[0].text
    assert "DOC-17" in section.footer.paragraphs[0].text
    assert section.footer._element.xpath(".//w:instrText/text()") == [" PAGE ", " NUMPAGES "]
    assert all('string="DRAFT"' in each._element.xml for each in (section.header, section.first_page_header))
    assert (properties.author, properties.language, str(properties.created.date())) == ("XY", "en-GB", "2025-02-03")
    assert str(document.styles["Heading 1"].font.color.rgb) == "005F73"


def test_elements_are_in_the_order_of_the_schema(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = [parse_xml(archive.read(name)) for name in archive.namelist() if re.fullmatch(r"word/\w+.xml", name)]
    for tag, order in ORDER.items():
        found = [each for part in parts for each in part.iter(qn(f"w:{tag}"))]
        assert found
        for element in found:
            places = [order.split().index(child.tag.partition("}")[2]) for child in element]
            assert places == sorted(places), tag


def test_tables_merge_shade_align_and_repeat_their_heads(results):
    page = """<table><thead><tr><th>a</th><th colspan="2">b</th></tr></thead>
    <tr><td rowspan="2">c</td><td class="n" style="background: rgba(0, 0, 255, 0.20)">1</td><td>d</td></tr>
    <tr><td>e</td></tr></table><aside class="screen-only">Hidden</aside><p>x<sub>1</sub>\x0b<sup>2</sup></p>"""
    document = opened(word.convert(page, results))
    table = document.tables[0]
    assert [[cell.text for cell in row.cells] for row in table.rows] == [[*"abb"], [*"c1d"], [*"ce", ""]]
    assert [len(row._tr.xpath("w:trPr/w:tblHeader")) for row in table.rows] == [1, 0, 0]
    assert len(table._tbl.xpath(".//w:cantSplit")) == 3
    assert table.cell(1, 1)._tc.xpath(".//w:shd/@w:fill | .//w:jc/@w:val") == ["CCCCFF", "right"]
    assert sum(column.width.inches for column in table.columns) == pytest.approx(8.5 - 38 / 25.4, abs=0.01)
    assert [each.text for each in document.paragraphs] == ["x1 2"]
    assert document.element.xpath("//w:vertAlign/@w:val") == ["subscript", "superscript"]


def test_an_svg_logo_keeps_its_proportions(results):
    svg = b'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 600 100"/>'
    page = f'<img class="logo" alt="Logo" src="{data_address(svg.decode())}">'
    document = opened(word.convert(page, results))
    (logo,) = document.inline_shapes
    assert (logo.width.mm, logo.height.mm) == pytest.approx((60, 10))
    assert document.part.related_parts[logo._inline.xpath(".//*[local-name()='svgBlip']/@r:embed")[0]].blob == svg


def company_template(*paragraphs):
    """A .dotx from a German Word, whose first heading numbers itself and which lacks a caption style."""
    document = docx.Document()
    document.sections[0].left_margin = Mm(50)
    document.sections[0].header.paragraphs[0].text = "Company header"
    heading = document.styles["Heading 1"]
    heading.style_id, heading.font.size = "berschrift1", Pt(23)
    heading.element.pPr.get_or_add_numPr().append(w("numId", val=5))
    document.styles["Caption"].delete()
    for runs in paragraphs:
        document.element.body.add_p().extend(parse_xml(f"<w:r {nsdecls('w')}><w:t>{each}</w:t></w:r>") for each in runs)
    document.save(saved := io.BytesIO())
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(template := io.BytesIO(), "w") as archive:
        for name in source.namelist():
            archive.writestr(name, source.read(name).replace(b"document.main+xml", b"template.main+xml"))
    return template.getvalue()


def test_a_template_keeps_its_look_and_numbers_no_heading_twice(page, results):
    document = opened(word.convert(page, results, company_template()))
    assert_same_words(document, page)
    section = document.sections[0]
    assert [each.text for each in section.header.paragraphs] == ["Company header", "SYNTHETIC DATA"]
    assert 'string="DRAFT"' in section.header._element.xml
    assert document.styles["Heading 1"].font.size == Pt(23)
    assert {"Heading 1", "Caption"} <= {each.style.name for each in document.paragraphs}
    assert "5" not in document.element.xpath("//w:numId/@w:val")
    room = section.page_width - Mm(50) - section.right_margin
    assert max(shape.width for shape in document.inline_shapes) == pytest.approx(room, rel=1e-3)


@pytest.mark.parametrize(
    ("paragraphs", "expected"),
    [
        ([["Before"], ["{{", "report}}"], ["After"]], ["Before", "Report", "After"]),
        ([["Before"]], ["Before", "Report"]),
    ],
)
def test_the_report_goes_at_the_marker_or_after_the_text(results, paragraphs, expected):
    document = opened(word.convert("<p>Report</p>", results, company_template(*paragraphs)))
    assert [each.text for each in document.paragraphs] == expected


@pytest.mark.parametrize(
    ("template", "message"),
    [(None, "cannot be read"), (b"old .doc", "not a whole Word"), (company_template(["See {{report}}"]), "its own")],
    ids=["missing", "damaged", "marker"],
)
def test_a_bad_template_is_refused_before_the_analyses(tmp_path, monkeypatch, template, message):
    monkeypatch.delattr("wavereport.commands.publish.run_study")
    if template:
        (tmp_path / "house.dotx").write_bytes(template)
    (tmp_path / "site.yaml").write_text(yaml.safe_dump(spec(word_template="house.dotx")))
    with pytest.raises(wavereport.InputError, match=rf"word_template.*house\.dotx.*{message}"):
        wavereport.build(tmp_path / "site.yaml", tmp_path / "out", formats="docx")


def test_render_takes_a_template_only_from_its_caller(tmp_path):
    template, out = tmp_path / "house.dotx", tmp_path / "out"
    template.write_bytes(company_template(["Company text"]))
    (tmp_path / "logo.svg").write_text("<svg/>")
    report = {"word_template": str(template), "logo": "logo.svg", "sections": ["caveats"]}
    (tmp_path / "site.yaml").write_text(yaml.safe_dump(spec(**report)))
    with pytest.warns(UserWarning, match="logo is an SVG"):
        wavereport.build(tmp_path / "site.yaml", out, formats="docx,json")
    built = (out / "report.docx").read_bytes()
    assert opened(built).paragraphs[0].text == "Company text"
    assert tmp_path.name not in (out / "results.json").read_text("utf-8")
    digest = hashlib.sha256(template.read_bytes()).hexdigest()
    assert digest in (out / "results.json").read_text("utf-8")
    assert "--word-template" in command("render", out, "--format", "docx").err
    assert "Company text" not in text_of(docx.Document(out / "report.docx").element)
    command("render", out, "--format", "docx", "--word-template", template)
    assert (out / "report.docx").read_bytes() == built
    assert "Rename" in command("render", out, "--format", "docx", "--word-template", out / "report.docx").err


def test_another_process_without_weasyprint_writes_the_same_bytes(tmp_path, results, content):
    (tmp_path / "results.json").write_text(results.to_json(), "utf-8")
    script = "import runpy, sys; sys.modules['weasyprint'] = None; runpy.run_module('wavereport', run_name='__main__')"
    subprocess.run([sys.executable, "-c", script, "render", tmp_path, "--format", "docx"], check=True)
    assert (tmp_path / "report.docx").read_bytes() == content
