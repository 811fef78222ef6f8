"""The report as one HTML file that loads nothing."""

import html
import operator
import re
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import jinja2
from markupsafe import escape

from ..core import units
from ..core.errors import InputError
from ..core.pool import Pool
from ..core.units import Display
from ..core.variables import VARIABLES, label_of
from ..results import spreads
from ..results.advice import finding, sentences
from ..results.exhibits import Column, Figure, Span
from ..results.model import Results
from ..spec.report_options import SECTIONS, ReportOptions
from . import bibliography, house_style, tables
from .addresses import Pictures
from .caveat_groups import caveat_groups, criteria_caveats
from .compiled import Compiled
from .details import Details, alternatives
from .filters import issued_prose, prose, spec_text, unbroken
from .location import Location
from .outline import Outline
from .palette import Palette
from .pictures import Page, Picture, figure_picture
from .summary import Summary
from .view import View

_CITED = "\x00references\x00"  # no text of a spec can hold it
_IF_NO_TEMPLATE = "If results.json was edited, build it again; if not, please report this."


def render(
    results: Results, templates: dict[str, str] | None = None, pictures: Pictures = "svg", pool: Pool | None = None
) -> str:
    """`templates` replace built-in ones of the same names."""
    page = lay_out(results, templates or {}, pictures)
    return page.with_pictures(all_drawn(page.pictures, pool or Pool()))


def lay_out(
    results: Results, templates: dict[str, str], pictures: Pictures = "svg", compiled: Compiled | None = None
) -> Page:
    """The report without its pictures."""
    with laying_out(templates, _IF_NO_TEMPLATE):
        page = _render(results, templates, pictures, compiled)
    if templates:
        check_caveats_shown(page.text, {caveat.text: caveat.code for caveat in results.caveats})
    return page


def all_drawn(pictures: list[Picture], pool: Pool) -> list[str]:
    return pool.map(lambda number: drawn(pictures[number]), range(len(pictures)))


def drawn(picture: Picture) -> str:
    with laying_out({}, _IF_NO_TEMPLATE):
        return picture.draw()


@contextmanager
def laying_out(templates: dict[str, str], otherwise: str) -> Iterator[None]:
    """Turns a failure into an InputError. `otherwise` is the fix where none of the user's templates is at fault."""
    try:
        yield
    except (
        jinja2.TemplateError,
        ArithmeticError,
        AttributeError,
        LookupError,
        RecursionError,
        TypeError,
        ValueError,
    ) as error:
        frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename in templates]
        place = f"the template {frames[-1].filename}, line {frames[-1].lineno}" if frames else "the report"
        fix = "Correct the template, or remove it." if frames else otherwise
        raise InputError(f"{place}: cannot be laid out ({type(error).__name__}: {error}). {fix}") from error


def check_caveats_shown(page: str, codes: dict[str, str]) -> None:
    """`codes` has the code of each text whose finding must be on the page. Its advice may be left out."""
    text = _bare(html.unescape(re.sub(r"<[^>]*>", "", page)))
    for wording, code in codes.items():
        if any(_bare(sentence) not in text for sentence in sentences(finding(wording))):
            raise InputError(
                f"the templates leave out the caveat '{code}'. Caveats can be answered but not hidden; print"
                " each one's text."
            )


def _bare(text: str) -> str:
    """Without what `prose` turns into markup."""
    return re.sub("[`^]", "", text).replace("\xa0", " ")


def _render(results: Results, templates: dict[str, str], pictures: Pictures, compiled: Compiled | None) -> Page:
    house = ReportOptions.model_validate(results.spec["report"])  # stored results may come from anyone
    display = Display(house.units)
    if house.title == ReportOptions().title:
        house = house.model_copy(update={"title": _default_title(results)})
    environment, page = environment_for(templates, house, results.spec), Page()
    environment.globals |= _template_names(results, display, pictures, page)
    if compiled:
        environment.bytecode_cache = compiled.for_style(house)
    sections: list[str] = list(house.sections or SECTIONS)
    if "appendix" in sections and house.details == "appendix":
        at = sections.index("appendix")
        # A contents page of the user's may have the terms itself.
        environment.globals["details"] = Details(sections[:at], holds_terms="sections/contents.html" not in templates)
        sections.insert(at + 1, "details")
    page.text = assembled(environment, "report.html", [f"sections/{name}.html" for name in sections])
    return page


def _default_title(results: Results) -> str:
    kinds = [VARIABLES[each.variable] for each in results.analyses.values()]
    subjects = {"water level" if known.has_datum else known.subject for known in kinds}
    if "wave" in subjects or not subjects:
        return ReportOptions().title
    return f"Extreme {subjects.pop()} design criteria" if len(subjects) == 1 else "Metocean design criteria"


def assembled(environment: jinja2.Environment, page: str, sections: list[str]) -> str:
    # Whatever place the references have, they list what the whole report cites.
    body = "".join(environment.get_template(name).render(references=[_CITED]) for name in sections)
    cited = "</p><p>".join(map(escape, bibliography.cited_in(body))) or "None."
    return environment.get_template(page).render(body=body.replace(_CITED, cited))


def environment_for(templates: dict[str, str], house: ReportOptions, spec: dict[str, Any]) -> jinja2.Environment:
    """With the filters and names that every kind of report has."""
    display = Display(house.units)
    environment = _environment(templates, display)
    environment.filters["prose"] = prose if house.draft else issued_prose
    environment.globals |= {
        "spec": spec,
        "house": house,
        "own_text": lambda name: house_style.markdown(house.text.get(name)),
        "all_sections": SECTIONS,
        "label_of": label_of,
        "outline": Outline(),
        "details": Details(),
        "display": display,
        "variables": VARIABLES,
        "cite": bibliography.cite,
        "lay_out": lambda table: tables.lay_out(table, display),
    }
    return environment


def _environment(templates: dict[str, str], display: Display) -> jinja2.Environment:
    def own_template(name: str) -> tuple[str, str, None] | None:
        return (templates[name], name, None) if name in templates else None

    environment = house_style.Sandbox(
        loader=jinja2.ChoiceLoader([jinja2.FunctionLoader(own_template), house_style.BUILT_IN]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.tests["contains"] = operator.contains
    environment.filters |= {
        "period": units.period_text,
        "darkened": house_style.darkened,
        "readable_on": house_style.readable_on,
        "duration": units.duration_text,
        "counted": units.counted,
        "quantity": display.text,
        "number": lambda value, digits=0: display.number(value, digits=digits),
        "unbroken": unbroken,
        "yaml": spec_text,
    }
    return environment


def _template_names(results: Results, display: Display, pictures: Pictures, page: Page) -> dict[str, object]:
    """The values and functions that a site report's templates can use besides."""
    palette, view = Palette(tuple(results.analyses)), View(results, display)

    def picture(figure: Figure, owner: str | None) -> str:
        return page.mark(figure_picture(figure, owner, palette, display, pictures))

    def span_texts(span: Span, unit: str, digits: int = 1) -> tuple[str, str]:
        column = Column(label="", unit=unit, digits=digits)
        return tables.number_text(span.value, column, display), tables.limits_text(span, column, display)

    return {
        "results": results,
        "view": view,
        "summary": Summary(view),
        "location": Location(results, page, pictures),
        "alternatives": alternatives(results),
        "names": results.readable_names,
        "caveat_groups": caveat_groups(results),
        "criteria_caveats": criteria_caveats(results),
        "range_noun": spreads.range_noun,
        "spread_marks": spreads.marks,
        "colour": lambda name: palette.of(name).colour,
        "picture": picture,
        "span_texts": span_texts,
    }
