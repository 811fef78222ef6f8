"""The product beside release 0.1.0 and beside pyextremes, in one run.

Usage: python -m benchmarks.speed [DATA_FOLDER]   (prints the tables of docs/speed.md; needs Linux and Chromium)
"""

import os
import statistics
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import yaml

from benchmarks import peer
from benchmarks.coverage import print_table
from benchmarks.preview import edit_seconds
from benchmarks.timing import (
    BASELINE,
    ROOT,
    ROUNDS,
    Command,
    baseline_python,
    median_seconds,
    ours,
    peak_megabytes,
    theirs,
)
from wavereport.stats import intervals
from wavereport.stats.fitting import Recipe

RATES = 1 / np.array(peer.PERIODS)
THREE = ["gumbel", "gev", "storms"]
NINE = [*THREE, "goda", "initial", "sectors", "months", "climate", "contours"]
LONG_ROWS = 2_500_000


def seconds(action: Callable[[], Any], repeats: int = ROUNDS) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        action()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def interval_row(series: pd.Series, name: str, family: Any) -> list[str]:
    """Both sides resample the very same values."""
    sample = peer.fitted(series, name).extremes.to_numpy()
    models = [peer.fitted(series, name) for _ in range(ROUNDS)]  # a model keeps its resamples, so each is used once
    resampled = seconds(lambda: models.pop().get_summary(peer.PERIODS, alpha=0.9, n_samples=1000))

    def interval(kind: str) -> None:
        fit, rng = (
            intervals.Fit.of(Recipe(family, threshold=4.5), sample, 24.81 if family == "gpd" else None),
            np.random.default_rng(1),
        )
        draws = (
            intervals.bootstrap_draws(fit, 1000, rng) if kind == "bootstrap" else intervals.calibrated_draws(fit, rng)
        )
        intervals.limits_from(draws)(RATES, 0.9)

    bootstrap, default = (seconds(lambda kind=kind: interval(kind), 7) for kind in ("bootstrap", "calibrated"))
    return [
        f"{family}, {len(sample)} values",
        f"{resampled:.2f}",
        f"{bootstrap:.3f}",
        f"{resampled / bootstrap:.0f}",
        f"{default:.3f}",
    ]


def station_spec(project: Path, names: list[str] | None, path: Path) -> Path:
    """The example spec of 44014 in that project's folder, with the analyses named, or with all."""
    spec = yaml.safe_load((project / "configs" / "virginia-beach.yaml").read_text())
    spec["analyses"] = {name: spec["analyses"][name] for name in names or spec["analyses"]}
    path.write_text(yaml.safe_dump(spec, sort_keys=False))
    return path


def long_spec(scratch: Path) -> Path:
    """A synthetic CSV with a timestamp and three variables, over 28.5 years."""
    rng = np.random.default_rng(1)
    times = pd.date_range("1990-01-01", periods=LONG_ROWS, freq=pd.Timedelta(hours=250_000 / LONG_ROWS))
    slow = np.interp(np.arange(LONG_ROWS), np.linspace(0, LONG_ROWS, 6000), rng.normal(size=6000))
    heights = 1.5 * np.exp(0.45 * slow + 0.03 * rng.normal(size=LONG_ROWS))
    columns = {"time": times, "Hs": heights, "Tp": 5 * heights**0.5, "Dir": rng.uniform(0, 360, LONG_ROWS)}
    pd.DataFrame(columns).to_csv(scratch / "long.csv", index=False, float_format="%.3f")
    analyses = {name: {"method": name} for name in ("annual_maxima", "pot", "goda", "initial_distribution")}
    (scratch / "long.yaml").write_text(
        yaml.safe_dump({"site": {"name": "Synthetic"}, "sources": {"s": {"path": "long.csv"}}, "analyses": analyses})
    )
    return scratch / "long.yaml"


def command_row(job: str, other: Command, own: Command) -> list[str]:
    memories = [peak_megabytes(command) for command in (other, own)]  # these also compile the code and read the files
    before, now, alone = median_seconds(other, own, [*own, "--jobs", "1"])
    return [
        job,
        *(f"{each:.1f}" for each in (before, now, alone)),
        f"{before / now:.2f}",
        "{:,.0f} / {:,.0f}".format(*memories),
    ]


def command_rows(data: Path, scratch: Path) -> list[list[str]]:
    def both(spec: Path, *more: object) -> tuple[Command, Command]:
        arguments = ("build", spec, "-o", tempfile.mkdtemp(dir=scratch), *more)
        return theirs(*arguments), ours(*arguments)

    baseline_python()
    source, station = BASELINE / "source", ("--data-dir", data)
    then = both(station_spec(source, None, scratch / "twenty.yaml"), *station)
    today = both(station_spec(ROOT, None, scratch / "every.yaml"), *station)
    three = both(station_spec(source, THREE, scratch / "three.yaml"), *station, "--format", "json")
    small = source / "configs" / "goda-typhoons.yaml"
    jobs = {
        "0.1.0: nine analyses, to PDF": both(station_spec(source, NINE, scratch / "nine.yaml"), *station),
        "0.1.0: its 20 methods, to PDF": then,
        "0.1.0: its 20 methods, against our 24": (then[0], today[1]),
        "0.1.0: 2.5 million rows, to results.json": both(long_spec(scratch), "--format", "json"),
        "0.1.0: a list of 21 storms, to PDF": both(small),
        "0.1.0: the same, to results.json": both(small, "--format", "json"),
        "pyextremes: three intervals": ([sys.executable, str(ROOT / "benchmarks" / "peer.py"), str(data)], three[1]),
    }
    return [command_row(job, *commands) for job, commands in jobs.items()]


def preview_row(job: str, names: list[str] | None, data: Path, scratch: Path) -> list[str]:
    spec = station_spec(ROOT, names, scratch / "previewed.yaml")
    (build,) = median_seconds(ours("build", spec, "--data-dir", data, "-o", tempfile.mkdtemp(dir=scratch)))
    return [job, f"{build:.1f}", *(f"{edit:.2f} (1/{build / edit:.1f})" for edit in edit_seconds(spec, data))]


def main() -> None:
    warnings.simplefilter("ignore")
    shared = Path(os.environ.get("WAVEREPORT_DATA", ROOT.parent / "shared" / "data"))
    data = Path(sys.argv[1]).resolve() if len(sys.argv) > 1 else shared / "ndbc-44014"
    if not list(data.glob("44014h*.txt.gz")):
        sys.exit(f"{data} has no 44014 files. Get them with `wavereport fetch ndbc 44014 --years 1990-2018`.")
    with tempfile.TemporaryDirectory() as folder:
        heads = [
            "against",
            "theirs (s)",
            "ours (s)",
            "with `--jobs 1` (s)",
            "times as fast",
            "memory: theirs / ours (MB)",
        ]
        print_table(heads, command_rows(data, Path(folder)))
        jobs = {"nine analyses": NINE, "24 methods": None}
        print_table(
            ["spec", "full build (s)", "edit of text (s)", "changed threshold (s)"],
            [preview_row(job, names, data, Path(folder)) for job, names in jobs.items()],
        )
    series = peer.read(data)
    laws = (("gumbel_r", "gumbel"), ("genextreme", "gev"), ("genpareto", "gpd"))
    heads = [
        "distribution",
        "pyextremes bootstrap (s)",
        "our bootstrap (s)",
        "times as fast",
        "our default interval (s)",
    ]
    print_table(heads, [interval_row(series, *law) for law in laws])


if __name__ == "__main__":
    main()
