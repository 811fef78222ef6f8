import os
import signal
import subprocess
import sys
import threading
import time

import pytest

from wavereport.core import pool as pool_module
from wavereport.core.pool import Pool, Tasks


@pytest.fixture(params=["forked", "spawned"])
def pool(request, monkeypatch):
    monkeypatch.setattr(pool_module, "can_fork", lambda: request.param == "forked")
    with Pool(3) as made:
        yield made


def left_to_workers(pool, function, items):
    with pool.start(function, items, 2) as tasks:
        deadline = time.monotonic() + 60
        while tasks.has_waiting and time.monotonic() < deadline:
            time.sleep(0.01)
        return tasks.results()


def test_workers_run_a_closure_and_results_keep_their_order(pool):
    for offset in (100, 200):  # a spawned worker is used again
        found = left_to_workers(pool, lambda item, offset=offset: (os.getpid(), lambda: item + offset), range(20))
        assert [value() for _, value in found] == list(range(offset, offset + 20))
        assert os.getpid() not in {process for process, _ in found}


def test_one_job_is_this_process():
    assert Pool(1).map(lambda _: os.getpid(), range(5)) == [os.getpid()] * 5


@pytest.mark.parametrize("fault", ["raises", "dies", "returns a lock", "prints"])
def test_what_a_worker_fails_to_do_is_done_here(pool, fault):
    here = os.getpid()

    def square(item):
        if item == 3 and os.getpid() != here:
            if fault == "raises":
                raise MemoryError
            if fault == "dies":
                os.kill(os.getpid(), signal.SIGKILL)
            if fault == "returns a lock":
                return threading.Lock()
            os.write(1, b"noise\n")
        return item**2

    for _ in range(2):
        assert left_to_workers(pool, square, range(8)) == [0, 1, 4, 9, 16, 25, 36, 49]


def test_an_error_is_raised_here_as_it_would_be_without_workers(pool):
    with pytest.raises(ZeroDivisionError):
        left_to_workers(pool, lambda item: 1 / item, [2, 1, 0, 4])


def test_a_function_that_cannot_be_sent_is_run_here(monkeypatch):
    monkeypatch.setattr(pool_module, "can_fork", lambda: False)
    lock = threading.Lock()
    with Pool(2) as pool:
        assert pool.map(lambda item: (item, lock.locked()), [1, 2]) == [(1, False), (2, False)]


def test_busy_workers_are_ended_when_the_work_is_given_up(pool, tmp_path):
    def begin_and_sleep(name):
        (tmp_path / name).write_text(str(os.getpid()))
        (tmp_path / name).rename(tmp_path / f"{name}.begun")
        time.sleep(600)

    with pytest.raises(KeyboardInterrupt), pool, pool.start(begin_and_sleep, ["a", "b", "c"], 2):
        while len(begun := list(tmp_path.glob("*.begun"))) < 2:
            time.sleep(0.01)
        raise KeyboardInterrupt
    for path in begun:
        with pytest.raises(ProcessLookupError):
            os.kill(int(path.read_text()), 0)


def test_a_program_with_a_thread_is_never_forked():
    script = (
        "import threading; from wavereport.core.worker_process import can_fork; alone = can_fork();"
        "threading.Thread(target=threading.Event().wait, daemon=True).start(); print(alone, can_fork())"
    )
    printed = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert printed.split() == [str(sys.platform == "linux"), "False"]


def test_ctrl_c_is_not_lost_in_an_early_import(tmp_path, monkeypatch):
    (tmp_path / "interrupted.py").write_text("raise ImportError('initialization failed') from KeyboardInterrupt()")
    monkeypatch.syspath_prepend(tmp_path)
    (pool := Pool(2)).will_need("not_installed", "interrupted")
    with pytest.raises(KeyboardInterrupt):
        pool.import_during(Tasks(abs, [1]))
