"""Running a spec's analyses on several cores, ahead of the runner that will ask for them in order."""

import contextlib
from collections.abc import Iterator

from ..core.pool import Pool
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
    rows = sum(len(each.data.frame) for each in runner.loaded.values() if isinstance(each.data, Series))
    workers = min(pool.jobs, len(names), _MOST_ROWS // max(rows, 1)) - 1
    if workers < 1:
        yield
        return
    apart = runner.apart()
    adopted = [name for name in names if name in runner.spec.design.adopted]
    others = [name for name in names if name not in adopted]
    with pool.start(apart.outcome, others, workers) as tasks:
        yield
        runner.progress(f"Running {len(names)} analyses")
        outcomes = [apart.outcome(name) for name in adopted]
        pool.import_during(tasks)
        outcomes += tasks.results()
    for name, outcome in zip(adopted + others, outcomes, strict=True):
        runner.accept(name, outcome)
