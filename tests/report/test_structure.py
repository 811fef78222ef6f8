"""What an issued report says, and where: the summary, the map, the body and the appendices."""

import base64
import re
from collections import Counter
from html import unescape

import pytest

import wavereport
from tests.report.test_criteria_page import PEAKS
from tests.support import run, spec_for
from wavereport.report import house_style, html
from wavereport.report.figure_size import wrapped
from wavereport.report.location import Location, frame_for
from wavereport.report.pictures import Page
from wavereport.results.caveats import caveat

pytestmark = pytest.mark.usefixtures("blank_figures")
SOURCE = {"kind": "peaks", "values": PEAKS, "years": 10, "threshold": 4, "synthetic": True}
ANALYSES = {
    "key_one": {"method": "pot", "distribution": "exponential", "title": "First fit"},
    "key_two": {"method": "goda", "distribution": "ft1", "title": "Second fit"},
}


def study(**top):
    return wavereport.run(spec_for(SOURCE, ANALYSES, return_periods=[10, 80, 200], **top))


@pytest.fixture(scope="module")
def results():
    found = study(design={"adopt": "key_one"})
    added = caveat("poor-fit", "serious", "The fit is poor. Lower `threshold`.", analysis="key_one")
    added = added.model_copy(update={"effect": "It may be low.", "answer": "We kept `threshold`. It is sound."})
    return found.model_copy(update={"caveats": [added, *found.caveats]})


def with_report(results, **keys):
    return results.model_copy(update={"spec": results.spec | {"report": results.spec["report"] | keys}})


def words(page):
    return " ".join(unescape(re.sub(r"<[^>]*>", "", page[page.index("<body>") :])).split())


def body_and_appendices(page):
    return words(page).rsplit("Appendix: specification and provenance", 1)


def summary_of(results):
    return words(html.render(results)).split("Summary")[1].split("Contents")[0]


def test_an_issued_report_has_no_key_code_or_advice_before_the_appendix(results):
    page = html.render(results)
    body, appendices = body_and_appendices(page)
    assert "The fit is poor. It may be low." in body
    assert "We kept `threshold`. It is sound." in body
    assert "<code>" not in page[page.index("<main>") : page.index('id="section-A"')]
    assert [key for key in (*ANALYSES, "poor-fit") if key in body or key not in appendices] == []


def test_a_draft_has_the_advice(results):
    text = words(html.render(with_report(results, draft=True)))
    assert "Lower threshold." in text
    assert results.caveats[0].advice.replace("`", "") in text


def test_the_summary_has_the_values_of_the_period_nearest_100_years(results):
    text, span, wave = summary_of(results), results.analyses["key_one"].at(80).span(), results.design.waves[1]
    low, high = sorted(each.at(80).value for each in results.analyses.values())
    expected = [
        "10.0 observed years",
        f"80-year significant wave height is {span.value:.1f} m",
        f"90% sampling spread {span.lower:.1f} m to {span.upper:.1f} m",
        f"Hmax, is {wave.hmax.value:.1f} m and the crest height is {wave.crest.value:.1f} m",
        f"from {low:.1f} m to {high:.1f} m",
        f"is {max(PEAKS)} m",
        f"‘{results.caveats[0].title}’ (C1",
    ]
    assert [each for each in expected if each not in text] == []


def test_the_summary_tells_an_overridden_value_from_the_computed_one(results):
    design = {"adopt": "key_one", "override": {80: 12}, "justification": "A test."}
    text = summary_of(study(design=design | {"climate_allowance": {"share": 0.1, "reason": "A test."}}))
    span = results.analyses["key_one"].at(80).span()
    assert "significant wave height is 13.2 m. " in text
    assert "is set by the engineer and includes a climate allowance of 1.2 m" in text
    assert f"gives {span.value:.1f} m (90% sampling spread {span.lower:.1f} m to {span.upper:.1f} m)" in text


def test_with_nothing_adopted_the_credible_estimates_stay_in_the_body():
    body, _ = body_and_appendices(html.render(study()))
    assert "No design values have been adopted" in body
    assert all(f"Settings and sample of ‘{each['title']}’" in body for each in ANALYSES.values())


@pytest.mark.parametrize(
    ("keys", "own", "is_moved"),
    [
        ({}, {}, True),
        ({}, {"sections/appendix.html": "<h2>Appendix: specification and provenance</h2>"}, True),
        ({"details": "body"}, {}, False),
    ],
)
def test_an_estimate_that_is_not_adopted_goes_to_an_appendix(results, keys, own, is_moved):
    body, appendices = body_and_appendices(html.render(with_report(results, **keys), own))
    caption = "Settings and sample of ‘Second fit’"
    assert (body.count(caption), appendices.count(caption)) == (not is_moved, is_moved)
    assert "Settings and sample of ‘First fit’" in body


@pytest.mark.parametrize("sections", [["analyses", "caveats"], ["appendix", "analyses", "caveats"]])
def test_with_no_appendix_after_them_the_analyses_stay_whole(results, sections):
    text = words(html.render(with_report(results, sections=sections)))
    assert (text.count("Settings and sample of"), text.count("Gaps are excluded")) == (2, 1)


def test_own_sections_lose_and_double_nothing(results):
    own = {
        "sections/analyses.html": "{% for key in results.analyses %}<p>Settings and sample of it</p>{% endfor %}",
        "sections/contents.html": house_style.BUILT_IN.get_source(None, "sections/contents.html")[0],
    }
    text = words(html.render(results, own))
    assert (text.count("Settings and sample of"), text.count("Gaps are excluded")) == (2, 1)
    assert max(Counter(re.findall(r' id="([^"]*)"', html.render(results))).values()) == 1


def located(results, site, position):
    sources = {key: each.model_copy(update={"position": position}) for key, each in results.sources.items()}
    return results.model_copy(update={"sources": sources, "spec": results.spec | {"site": {"name": "Test"} | site}})


@pytest.mark.parametrize(
    ("site", "position", "expected", "has_map"),
    [
        ({"latitude": 50, "longitude": 354}, (51, -6), "51° N, 6° W, 111 km from the site", True),  # a degree of arc
        ({}, (51, -6), "it is taken from the data", True),
        ({}, None, "there is no map", False),
    ],
)
def test_the_position_is_the_specs_or_else_that_of_the_data(results, site, position, expected, has_map):
    text = words(html.render(located(results, site, position)))
    assert (expected in text, "Location of the site" in text) == (True, has_map)


def test_a_map_widens_until_it_has_a_coast_and_names_its_markers(results, monkeypatch):
    assert frame_for([(36.6, -74.8)]).width_km < 600 < frame_for([(32.0, -72.0)]).width_km
    monkeypatch.undo()
    Location(located(results, {"latitude": 50, "longitude": -6}, (50.5, -6)), page := Page()).picture()
    address = page.pictures[0].draw()
    drawing = base64.b64decode(address.split(",")[1]).decode()
    assert (">Site</text>" in drawing, ">List of storm peaks</text>" in drawing) == (True, True)


def test_a_long_name_is_wrapped_and_not_cut():
    name = "Peaks over threshold, generalised Pareto distribution, above 4.50 m"
    assert wrapped(name, 34).split() == name.split()
    assert max(map(len, wrapped(name, 34).split("\n"))) <= 34


def test_a_source_can_be_given_a_position_for_the_map(blank_figures):
    source = {"kind": "maxima", "values": [5, 6.1, 5.5, 7, 6.4, 5.2], "position": [56, 3]}
    site = {"name": "Test", "latitude": 55, "longitude": 3}
    page = html.render(run(source, {"a": {"method": "annual_maxima"}}, site=site))
    assert "111 km from the site" in words(page)  # a degree of latitude


def test_the_summary_gives_the_waves_at_the_structure(blank_figures):
    analyses = {"a": {"method": "annual_maxima"}, "toe": {"method": "nearshore", "depth": 5, "slope": 0.02}}
    source = {"kind": "maxima", "values": [5, 6.1, 5.5, 7, 6.4, 5.2]}
    results = run(source, analyses, design={"adopt": "a"}, site={"name": "Test", "depth": 80}, return_periods=[50])
    (toe,) = results.analyses["toe"].details["conditions"]
    assert f"At the structure, Hm0 is {toe['hm0']:.1f} m and Hmax {toe['hmax']:.1f} m in 5.0 m" in summary_of(results)
