"""Running a spec's analyses on several cores, ahead of the runner that will ask for them in order."""

import contextlib
from collections.abc import Iterator

from ..core.pool import Pool
from ..methods import METHODS
from ..records.series import Series
from .runner import Runner

# Each process that analyses a record holds several arrays of its length. Together they hold no more rows than this.
_MOST_ROWS = 4_000_000


@contextlib.contextmanager
def running_ahead(runner: Runner, pool: Pool) -> Iterator[None]:
    """Workers begin at once, and this process joins them after the block.

    One that needs another analysis runs that too, and so never waits.
    """
    names = [name for name in runner.spec.analyses if not runner.recalls(name)]
    here = [name for name in names if _stays_here(runner, name)]
    # This process starts from the end, and has the adopted analyses for those to build on.
    others = sorted((name for name in names if name not in here), key=lambda name: _may_build_on_another(runner, name))
    rows = sum(len(each.data.frame) for each in runner.loaded.values() if isinstance(each.data, Series))
    workers = min(pool.jobs, len(names), _MOST_ROWS // max(rows, 1)) - 1
    if workers < 1 or not others:
        yield
        return
    apart = runner.apart()
    with pool.start(apart.outcome, others, workers) as tasks:
        yield
        runner.progress(f"Running {len(names)} analyses")
        outcomes = [apart.outcome(name) for name in here]
        tasks.help(leaving=3 * workers)  # enough to keep them busy during the imports
        pool.import_during(tasks)
        outcomes += tasks.results()
    for name, outcome in zip(here + others, outcomes, strict=True):
        runner.accept(name, outcome)


def _stays_here(runner: Runner, name: str) -> bool:
    """The design is made here from the adopted analyses.

    In a preview, those that may build on another are run again at each of its edits, and only this process has what
    they kept with the record the time before.
    """
    return name in runner.spec.design.adopted or (runner.memory.lasts and _may_build_on_another(runner, name))


def _may_build_on_another(runner: Runner, name: str) -> bool:
    return METHODS[runner.spec.analyses[name].method].role != "estimate"
