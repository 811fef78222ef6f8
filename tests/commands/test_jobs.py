"""The number of workers, and the way in which they start, change no byte."""

import hashlib
import os
import subprocess
import sys
import time

import pytest

import wavereport
from tests.edits import Site
from tests.support import ROOT, command, lognormal_record, refusal, spec_for
from wavereport.core import pool
from wavereport.study import runner


def digests(folder):
    return {path.name: hashlib.sha256(path.read_bytes()).hexdigest() for path in folder.rglob("*.*")}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    made = Site(tmp_path_factory.mktemp("jobs"))
    made.set("site", made.spec["site"] | {"latitude": 53, "longitude": 2})
    assert command("build", made.path, "-o", made.folder / "one", "--jobs", 1).status == 0
    return made


@pytest.fixture
def eager_workers(monkeypatch):
    """This process leaves every task to the workers, which it would outrun on so small a study. Lists the tasks."""
    done, help_them, call = [], pool.Tasks.help, pool.Worker.call

    def after_the_workers(tasks, leaving=0):
        deadline = time.monotonic() + 60
        while tasks._is_shared and tasks.has_waiting and time.monotonic() < deadline:
            time.sleep(0.01)
        help_them(tasks)

    def listed(worker, item):
        done.append(result := call(worker, item))
        return result

    monkeypatch.setattr(pool.Tasks, "help", after_the_workers)
    monkeypatch.setattr(pool.Worker, "call", listed)
    return done


@pytest.mark.parametrize(("forked", "jobs"), [(True, 4), (False, 2)])
def test_a_build_gives_the_same_bytes_with_workers(site, tmp_path, monkeypatch, eager_workers, forked, jobs):
    monkeypatch.setattr(pool, "can_fork", lambda: forked)
    assert command("build", site.path, "-o", tmp_path, "--jobs", jobs).status == 0
    assert digests(tmp_path) == digests(site.folder / "one")
    assert sum(isinstance(each, runner.Outcome) for each in eager_workers) == 4
    assert any(str(each).startswith("data:image/svg") for each in eager_workers)


def test_one_job_starts_no_process(site, tmp_path, monkeypatch):
    monkeypatch.setattr(pool, "Worker", None)
    monkeypatch.setattr("wavereport.commands.batch.ProcessPoolExecutor", None)
    (other := site.folder / "other.yaml").write_bytes(site.path.read_bytes())
    assert command("build", site.path, other, "-o", tmp_path, "--jobs", 1, "--format", "json").status == 0


@pytest.mark.parametrize("order", [("a", "b", "c"), ("b", "c", "a")])
def test_analyses_that_depend_on_each_other_are_reported_alike(order, monkeypatch, eager_workers):
    analyses = {
        "a": {"method": "spectra", "heights_from": "b"},
        "b": {"method": "wind_growth", "wind_from": "a", "fetch": 100},
        "c": {"method": "annual_maxima"},
    }
    monkeypatch.setattr(pool, "can_fork", lambda: True)
    spec, data = spec_for({}, {name: analyses[name] for name in order}), {"s": lognormal_record(12, step=12)}
    alone, shared = (wavereport.run(spec, data=data, jobs=jobs) for jobs in (1, 3))
    assert ["each other" in alone.analyses[name].reason for name in order if name != "c"] == [False, True]
    assert shared.to_json() == alone.to_json()


@pytest.mark.parametrize("threads", [0, 1], ids=["a script", "a notebook, which has threads"])
def test_a_script_with_no_main_guard_runs_once(site, tmp_path, threads):
    (script := tmp_path / "script.py").write_text(
        "import threading, wavereport\n"
        f"open({str(tmp_path / 'runs')!r}, 'a').write('run')\n"
        "print('begun')\n"
        f"[threading.Thread(target=threading.Event().wait, daemon=True).start() for _ in range({threads})]\n"
        f"wavereport.build({str(site.path)!r}, {str(tmp_path / 'out')!r}, formats='json', jobs=3)\n"
    )
    environment = {**os.environ, "PYTHONPATH": str(ROOT), "PYTHONUNBUFFERED": ""}
    done = subprocess.run([sys.executable, script], env=environment, capture_output=True, text=True, timeout=300)
    assert (done.returncode, done.stdout, done.stderr) == (0, "begun\n", "")
    assert (tmp_path / "runs").read_text() == "run"
    assert digests(tmp_path / "out").items() <= digests(site.folder / "one").items()


@pytest.mark.parametrize("jobs", [0, -1, 1.5, "2"])
def test_a_wrong_number_of_jobs_is_refused(jobs):
    assert "whole number from 1" in refusal(wavereport.run, ROOT / "configs" / "seven-stones.yaml", jobs=jobs)


def test_a_spec_is_checked_before_the_slow_libraries_are_imported():
    """Reading can then begin while they are."""
    script = (
        "import sys, wavereport.commands.cli, wavereport.commands.batch; from wavereport.spec.load import load_spec;"
        "load_spec('configs/virginia-beach.yaml'); print(*sys.modules)"
    )
    loaded = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True).stdout.split()
    assert "wavereport.study.run" in loaded
    assert not {"scipy.special", "scipy.optimize", "matplotlib", "weasyprint", "xarray"} & set(loaded)
