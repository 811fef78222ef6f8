import gc
import logging
import os

import pytest
from hypothesis import settings

from tests import reuse
from tests.support import CASES, DATA

gc.set_threshold(200_000)  # as the command line does

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")

_LOGGED = []
logging.getLogger("wavereport").addFilter(lambda record: _LOGGED.append(record) or True)


@pytest.fixture(scope="session", autouse=True)
def _reuse(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        reuse.read_real_records_once(patch)
        reuse.simulate_each_sample_once(patch)
        reuse.compile_each_template_once(patch, tmp_path_factory.mktemp("templates"))
        reuse.draw_each_figure_once(patch)
        # The tests share the cores among themselves. Those of workers ask for them by number.
        patch.setattr("wavereport.core.pool.cores", lambda: 1)
        yield


@pytest.fixture(scope="session")
def data():
    if not DATA.is_dir():
        pytest.skip("the real wave data are absent; set WAVEREPORT_DATA to their folder")
    return DATA


@pytest.fixture(scope="session")
def cases():
    if not CASES.is_dir():
        pytest.skip("the sample layouts are absent; they belong in a folder `cases` beside the real wave data")
    return CASES


@pytest.fixture
def blank_figures(monkeypatch):
    """For a test of the words and tables of a whole report, in which drawing takes most of the time."""
    monkeypatch.setattr("wavereport.report.charts.Artist.svg", lambda artist, figure, owner: "<svg/>")
    monkeypatch.setattr("wavereport.report.location.Location.picture", lambda location: "data:,")


@pytest.fixture(autouse=True)
def breakdowns():
    """Fails any test that meets a defect, in itself or in its fixtures. One that expects some clears this list."""
    yield _LOGGED
    met, _LOGGED[:] = list(_LOGGED), []
    assert not met, "\n".join(map(logging.Formatter().format, met))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    report = yield
    if report.skipped and os.environ.get("WAVEREPORT_REQUIRE_ALL"):
        report.outcome, report.longrepr = (
            "failed",
            f"WAVEREPORT_REQUIRE_ALL is set, and this was skipped: {report.longrepr}",
        )
    return report
