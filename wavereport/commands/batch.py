"""Building several sites at once. One that fails does not stop the others."""

import logging
import threading
from collections import Counter
from concurrent.futures import ProcessPoolExecutor, as_completed
from dataclasses import dataclass, replace
from multiprocessing import get_context
from pathlib import Path

from ..core.errors import InputError
from ..core.pool import Pool
from ..core.version import VERSION
from ..core.workers import check_worker
from ..spec.load import load_spec
from ..study.inputs import Inputs, Progress, silent
from . import publish, terminal

_ONE_BUILD = threading.Lock()  # matplotlib and netCDF are not safe in threads, which a Dask worker may have


@dataclass(frozen=True)
class Site:
    spec: Path
    built: publish.Built | None = None
    problems: tuple[str, ...] = ()
    broke_down: bool = False


def folders(specs: list[Path], out: Path | None) -> list[Path]:
    """Each site's own. Specs of the same name are told apart by the folders that they are in."""
    if out is None:
        chosen = [spec.with_name(f"{spec.stem}-report") for spec in specs]
    elif len(specs) == 1:
        chosen = [out]
    else:
        stems = Counter(spec.stem for spec in specs)
        chosen = [
            out / (spec.stem if stems[spec.stem] == 1 else f"{spec.resolve().parent.name}-{spec.stem}")
            for spec in specs
        ]
    folder, count = Counter(each.resolve() for each in chosen).most_common(1)[0]
    if count > 1:
        raise InputError(f"{folder}: two of the specs would write their reports there. Rename one, or build it apart.")
    return chosen


def build_site(
    spec: Path, out: Path, formats: publish.Formats, data_dir: Path | None, jobs: int = 1, progress: Progress = silent
) -> Site:
    try:
        with Pool(jobs) as pool:
            return Site(spec, publish.build(Inputs(load_spec(spec), data_dir, pool=pool), out, formats, progress))
    except InputError as error:
        return Site(spec, problems=error.problems)
    except Exception as error:
        return broken_site(spec, error)


def broken_site(spec: Path, error: BaseException) -> Site:
    logging.getLogger("wavereport").error("wavereport broke down on %s.", spec, exc_info=error)
    problem = f"{spec}: wavereport broke down ({error!r}). Report the defect, with the traceback that `--debug` prints."
    return Site(spec, problems=(problem,), broke_down=True)


def build_all(
    specs: list[Path],
    out: Path | None,
    formats: publish.Formats,
    data_dir: Path | None,
    jobs: int | None,
    progress: Progress,
    debug: bool,
    scheduler: str | None = None,
) -> list[Site]:
    publish.chosen_formats(formats)
    specs = list({spec.resolve(): spec for spec in specs}.values())
    places = folders(specs, out)
    if scheduler:
        return _on_cluster(specs, places, formats, data_dir, scheduler, jobs, progress, debug)
    jobs = Pool(jobs).jobs
    if (workers := min(jobs, len(specs))) == 1:
        return [
            build_site(spec, place, formats, data_dir, jobs, progress)
            for spec, place in zip(specs, places, strict=True)
        ]
    sites = {}
    with ProcessPoolExecutor(workers, get_context("spawn"), terminal.show_tracebacks, (debug,)) as pool:
        futures = {
            pool.submit(build_site, spec, place, formats, data_dir, jobs // workers): spec
            for spec, place in zip(specs, places, strict=True)
        }
        progress(f"Building {len(specs)} sites")
        for future in as_completed(futures):
            spec, error = futures[future], future.exception()
            sites[spec] = broken_site(spec, error) if error else future.result()
            progress(f"Built {len(sites)} of {len(specs)} sites")
    return [sites[spec] for spec in specs]


def _on_cluster(
    specs: list[Path], places: list[Path], formats: publish.Formats, data_dir: Path | None, scheduler: str,
    jobs: int | None, progress: Progress, debug: bool,
) -> list[Site]:  # fmt: skip
    from .cluster import ClusterFailure, cluster

    folder = data_dir and data_dir.absolute()
    calls = [
        (VERSION, spec.absolute(), place.absolute(), formats, folder) for spec, place in zip(specs, places, strict=True)
    ]
    sites: dict[int, Site] = {}
    try:
        with cluster(scheduler, jobs, progress, debug) as workers:
            for index, site in workers(_build_on_worker, calls):
                sites[index] = replace(site, spec=specs[index])
                progress(f"Built {len(sites)} of {len(specs)} sites")
    except ClusterFailure as failure:
        for index in set(range(len(specs))) - sites.keys():
            sites[index] = Site(
                specs[index], problems=(f"{specs[index]}: was not built, as {failure}.",), broke_down=True
            )
    return [sites[index] for index in range(len(specs))]


def _build_on_worker(version: str, spec: Path, out: Path, formats: publish.Formats, data_dir: Path | None) -> Site:
    check_worker(version, spec)
    with _ONE_BUILD:
        return build_site(spec, out, formats, data_dir)
