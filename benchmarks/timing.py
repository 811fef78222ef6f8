"""Timing whole commands, and the install of release 0.1.0 that they are timed against."""

import contextlib
import io
import os
import statistics
import subprocess
import sys
import tarfile
import time
import venv
from pathlib import Path

import psutil

ROOT = Path(__file__).resolve().parent.parent
BASELINE_COMMIT = "2d58d2d"
BASELINE = ROOT / "build" / "baseline"
ROUNDS = 3
# As a user runs it: compiled once, and with the libraries' own numbers of threads.
ENVIRONMENT = {
    key: value for key, value in os.environ.items() if not key.endswith(("_NUM_THREADS", "BYTECODE", "PYTHONPATH"))
}

Command = list[str]


def baseline_python() -> str:
    """Installs the release, with the versions that it pinned, on first use."""
    python = BASELINE / "venv" / "bin" / "python"
    if not (BASELINE / "installed").exists():
        archive = subprocess.run(["git", "archive", BASELINE_COMMIT], cwd=ROOT, check=True, capture_output=True).stdout
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(BASELINE / "source", filter="data")
        venv.create(BASELINE / "venv", with_pip=True)
        install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-c", "constraints.txt", "."]
        subprocess.run([python, *install], cwd=BASELINE / "source", env=ENVIRONMENT, check=True)
        (BASELINE / "installed").touch()
    return str(python)


def ours(*arguments: object) -> Command:
    return [sys.executable, "-m", "wavereport", *map(str, arguments)]


def theirs(*arguments: object) -> Command:
    """-P keeps the working folder, which holds today's code, off the path."""
    return [baseline_python(), "-P", "-m", "wavereport", *map(str, arguments)]


def wall_seconds(command: Command) -> float:
    start = time.perf_counter()
    subprocess.run(command, cwd=ROOT, env=ENVIRONMENT, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def median_seconds(*commands: Command, rounds: int = ROUNDS) -> list[float]:
    """They take turns, so that a slow spell of the machine falls on all."""
    times = [[wall_seconds(command) for command in commands] for _ in range(rounds)]
    return [statistics.median(each) for each in zip(*times, strict=True)]


def peak_megabytes(command: Command) -> float:
    """Of the process and its workers together, counting a shared page once. Sampling takes time, so it runs apart."""
    process, peak = psutil.Popen(command, cwd=ROOT, env=ENVIRONMENT, stdout=subprocess.DEVNULL), 0
    while process.poll() is None:
        with contextlib.suppress(psutil.Error, OSError, StopIteration):
            together = sum(each.memory_full_info().pss for each in (process, *process.children(recursive=True)))
            status = Path(f"/proc/{process.pid}/status").read_text().splitlines()
            highest = 1024 * int(next(line for line in status if line.startswith("VmHWM")).split()[1])
            peak = max(peak, together, highest)  # the kernel's own mark catches a peak between two samples
        time.sleep(0.02)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    return peak / 1e6
