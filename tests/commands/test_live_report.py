"""What the preview shows is what a fresh build writes, and it repeats no more than an edit calls for."""

import time
from dataclasses import replace

import pytest

import wavereport
from tests.edits import EDITS, FAULTS, TEXT, Site
from wavereport.commands.live.report import LiveReport
from wavereport.core.pool import Pool
from wavereport.methods import METHODS
from wavereport.report.charts import Artist
from wavereport.study import loading


def fresh_build(site):
    try:
        wavereport.build(site.path, site.folder / "out", formats="html")
    except wavereport.InputError as error:
        return "", error.problems
    return (site.folder / "out" / "report.html").read_text("utf-8"), ()


def shown(live):
    edition = live.current()
    return edition.page, edition.problems


@pytest.mark.parametrize(
    ("seed", "jobs", "rounds"),
    [(0, 1, 1), *(pytest.param(seed, 1 + seed % 2, 3, marks=pytest.mark.long) for seed in range(1, 5))],
)
def test_it_equals_a_fresh_build_after_every_edit(tmp_path, seed, jobs, rounds):
    site, edits = Site(tmp_path, seed), EDITS | FAULTS
    with Pool(jobs) as pool:
        live = LiveReport(site.path, None, pool)
        before = shown(live)
        for name in site.rng.permutation(list(edits) * rounds):
            edits[name](site)
            after = shown(live)
            is_same = after == fresh_build(site)  # pytest would take minutes to list the differences
            assert is_same, name
            assert bool(after[1]) == (name in FAULTS), (name, after[1])
            is_new = after != before
            assert is_new or name in FAULTS, name
            before = after
            if name in FAULTS:
                site.save()


class Counted:
    """A live report that lists the sources read, the analyses run and the figures drawn for each edit."""

    def __init__(self, folder, monkeypatch):
        self.site, self.read, self.drawn = Site(folder), [], []
        self.live = LiveReport(self.site.path, None, Pool())
        self.live.current()
        load, svg = loading.load, Artist.svg
        monkeypatch.setattr(loading, "load", lambda source, at: self.read.append(at.name) or load(source, at))
        monkeypatch.setattr(Artist, "svg", lambda it, figure, of: self.drawn.append(of) or svg(it, figure, of))

    def after(self, edit):
        steps, self.read[:], self.drawn[:] = [], [], []
        edit(self.site)
        assert not self.live.current(steps.append).problems
        return self.read, {step.removeprefix("Running ") for step in steps if step.startswith("Running")}, self.drawn


def test_only_what_an_edit_touches_is_done_again(tmp_path, monkeypatch):
    counted = Counted(tmp_path, monkeypatch)
    for name, edit in TEXT.items():
        assert counted.after(edit) == ([], set(), []), name
    read, run, drawn = counted.after(EDITS["threshold"])
    assert (read, run) == ([], {"storms", "spectrum", "bed"})
    assert "storms" in drawn and not {"gumbel", "listed"} & set(drawn)
    assert counted.after(EDITS["listed values"])[:2] == (["annual"], {"listed"})
    assert counted.after(EDITS["data value"])[:2] == (["buoy"], {"storms", "spectrum", "bed", "gumbel"})
    assert counted.after(EDITS["source title"])[0] == []
    FAULTS["not YAML"](counted.site)
    assert counted.live.current().problems
    assert counted.after(Site.save) == ([], set(), [])


def test_an_analysis_that_broke_down_is_tried_again(tmp_path, monkeypatch, breakdowns):
    site = Site(tmp_path)
    live = LiveReport(site.path, None, Pool())
    with monkeypatch.context() as patch:
        patch.setitem(METHODS, "pot", replace(METHODS["pot"], compute=lambda *_: 1 / 0))
        assert "ZeroDivisionError" in live.current().page
    breakdowns.clear()
    EDITS["paragraph"](site)
    is_same = shown(live) == fresh_build(site)
    assert is_same


def test_a_faulty_data_file_or_template_is_shown_until_it_is_mended(tmp_path):
    site = Site(tmp_path)
    live = LiveReport(site.path, None, Pool())
    page = live.current().page
    for name, text in (("waves/more.csv", ""), ("house/sections/caveats.html", "{% if %}")):
        (tmp_path / name).write_text(text)
        assert name.rpartition("/")[2] in live.current().problems[0]
        (tmp_path / name).unlink()
        is_back = live.current().page == page
        assert is_back


@pytest.mark.parametrize("pattern", ["w*/*.csv", "*/*.csv"], ids=["all of them", "some"])
def test_files_that_were_away_while_they_were_read_are_read_again(tmp_path, monkeypatch, pattern):
    site, load = Site(tmp_path), loading.load
    (tmp_path / "more").mkdir()
    (tmp_path / "waves" / "early.csv").rename(tmp_path / "more" / "early.csv")
    site.set("sources/buoy/path", pattern)
    live = LiveReport(site.path, None, Pool())

    def while_away(source, context):
        (tmp_path / "waves").rename(tmp_path / ".away")
        try:
            return load(source, context)
        finally:
            (tmp_path / ".away").rename(tmp_path / "waves")

    with monkeypatch.context() as patch:
        patch.setattr(loading, "load", while_away)
        faulty = live.current()
        assert "late.csv: cannot be read" in faulty.problems[0]
        assert live.current().name == faulty.name
    monkeypatch.setattr("time.monotonic", lambda now=time.monotonic: now() + 600)
    assert live.is_past(faulty.name)
    is_same = shown(live) == fresh_build(site)
    assert is_same
