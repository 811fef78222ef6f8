"""The command as a user runs it: its server, and the page in headless Chromium."""

import contextlib
import http.client
import re
import shutil
import signal
import socket
import subprocess
import sys

import pytest
from playwright import sync_api as playwright

import wavereport
from benchmarks.preview import QUIET
from tests.edits import EDITS, FAULTS, Site
from tests.support import ROOT, command


@contextlib.contextmanager
def previewing(site, port=0):
    arguments = [sys.executable, "-m", "wavereport", "preview", site.path, "--port", str(port), "--jobs", "2"]
    with subprocess.Popen(arguments, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        try:
            process.port = int(re.search(r"http://127\.0\.0\.1:(\d+)/", process.stdout.readline())[1])
            yield process
        finally:
            process.kill()


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return Site(tmp_path_factory.mktemp("previewed"))


@pytest.fixture(scope="module")
def server(site):
    with previewing(site) as process:
        yield process


def get(server, path, method="GET", **headers):
    with contextlib.closing(http.client.HTTPConnection("127.0.0.1", server.port, timeout=120)) as connection:
        connection.request(method, path, headers=headers)
        reply = connection.getresponse()
        return reply.status, reply.read().decode()


def test_it_serves_the_built_report_and_nothing_else(site, server, tmp_path):
    EDITS["threshold"](site)
    held = set(site.folder.rglob("*"))
    status, page = get(server, "/report.html")
    wavereport.build(site.path, tmp_path, formats="html")
    is_same = page == (tmp_path / "report.html").read_text("utf-8")
    assert status == 200 and is_same
    is_within = page.partition("</head>")[2] in get(server, "/")[1]
    assert is_within
    others = ("/site.yaml", "/waves/early.csv", "/waves/", "/../site.yaml", "/results.json", str(site.path))
    assert {get(server, path)[0] for path in others} == {404}
    assert get(server, "/", "POST")[0] == 501
    assert get(server, "/", Host="example.invalid") == (403, "The preview answers only to localhost.")
    assert get(server, "/", "HEAD", Host=f"localhost:{server.port}") == (200, "")
    assert set(site.folder.rglob("*")) == held


def test_a_wrong_path_or_a_busy_port_is_refused(site):
    missing = command("preview", site.folder / "none.yaml")
    assert missing.status == 2 and "none.yaml: cannot be read" in missing.err
    with socket.create_server(("127.0.0.1", 0)) as busy:
        refused = command("preview", site.path, "--port", busy.getsockname()[1])
    assert refused.status == 2 and "another program is using it" in refused.err


@pytest.fixture
def tab():
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("Chromium is not installed")
    with (
        playwright.sync_playwright() as driver,
        driver.chromium.launch(executable_path=chromium, args=QUIET) as browser,
    ):
        page = browser.new_page(viewport={"width": 1280, "height": 800})
        page.set_default_timeout(120_000)
        yield page


def test_the_page_follows_each_edit_and_keeps_the_readers_place(site, server, tab):
    complaints = []
    tab.on("pageerror", complaints.append)
    tab.on("console", lambda message: "Content Security Policy" in message.text and complaints.append(message.text))
    tab.goto(f"http://127.0.0.1:{server.port}/")
    mark = tab.locator("h2", has_text="Caveats")
    mark.evaluate("heading => scrollBy(0, heading.getBoundingClientRect().top - 3)")

    def is_in_place():
        return abs(mark.bounding_box()["y"] - 3) < 2

    assert is_in_place()
    scrolled = tab.evaluate("scrollY")
    site.set("report/text/introduction", "A new opening.\n\n" + "A paragraph.\n\n" * 30)
    tab.get_by_text("A new opening.", exact=True).wait_for()
    assert is_in_place() and tab.evaluate("scrollY") > scrolled + 500

    site.set("analyses/storms/threshold", 3.35)
    tab.get_by_text(re.compile(r"3\.35\sm")).first.wait_for()
    assert is_in_place()

    mark = tab.locator("h3", has_text="Peaks over threshold")
    mark.evaluate("heading => scrollBy(0, heading.getBoundingClientRect().top - 3)")
    site.set("design/adopt", "gumbel")
    playwright.expect(mark).not_to_contain_text("(adopted)", timeout=120_000)
    assert is_in_place()

    FAULTS["unknown key"](site)
    assert "treshold" in (message := tab.get_by_role("alert").inner_text()) and "site.yaml, line" in message
    assert tab.locator("table").count() == 0
    site.save()
    mark.wait_for()
    assert is_in_place()

    site.write_years("last", 2002, 2002)
    tab.get_by_text("last.csv").first.wait_for()
    shutil.copy(ROOT / "templates" / "report.css", style := site.folder / "house" / "report.css")
    style.write_text(f"{style.read_text()} h3 {{ color: rgb(1, 2, 3); }} figure {{ margin: 5em 0; }}")
    playwright.expect(mark).to_have_css("color", "rgb(1, 2, 3)", timeout=120_000)
    assert is_in_place()

    assert tab.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
    afresh = tab.context.browser.new_page()
    afresh.goto(f"http://127.0.0.1:{server.port}/report.html")
    is_same = tab.inner_html("body").strip() == afresh.inner_html("body").strip()
    assert is_same and not complaints


def test_it_starts_on_a_faulty_spec_and_says_when_it_has_stopped(tmp_path, tab):
    site = Site(tmp_path)
    site.path.write_text("site: {name: <b>A</b>}\n<i>: 1\n")
    with previewing(site) as server:
        tab.goto(f"http://127.0.0.1:{server.port}/")
        assert "<i>" in " ".join(tab.get_by_role("alert").all_inner_texts())
        server.send_signal(signal.SIGINT)
        assert server.wait(60) == 0
        assert "site.yaml, line 2" in (said := server.stderr.read()) and "Traceback" not in said
    tab.get_by_text("The preview has stopped").wait_for()
