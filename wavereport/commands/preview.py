"""`wavereport preview`: the report in a browser, kept current as its spec, data and templates are edited."""

import contextlib
import time
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..core.threads import limit_threads
from ..spec.text import content_of
from . import terminal
from .options import DataDir, Debug, Jobs

if TYPE_CHECKING:
    from .live.report import Edition

_WORKERS_NEED = ("wavereport.report.html", "wavereport.report.charts", "wavereport.study.run", "scipy.optimize")


def preview(
    context: typer.Context,
    spec: Annotated[Path, typer.Argument(metavar="SPEC", help="The YAML site specification.")],
    data_dir: DataDir = None,
    port: Annotated[
        int | None, typer.Option(min=0, max=65535, metavar="N", help="Default: 8710, or any that is free.")
    ] = None,
    browser: Annotated[bool, typer.Option("--open", help="Open the page in the default browser.")] = False,
    jobs: Jobs = None,
    debug: Debug = False,
) -> None:
    """Show the report in a browser, and update it at every edit. Writes no file."""
    terminal.show_tracebacks(debug or context.find_root().params["debug"])
    limit_threads(jobs)
    content_of(spec)  # a wrong path is not a fault that an edit will mend
    with contextlib.suppress(KeyboardInterrupt):
        import webbrowser

        from ..core.pool import Pool
        from .live.report import LiveReport
        from .live.server import server_for

        with Pool(jobs) as pool, server_for(report := LiveReport(spec, data_dir, pool, _announce), port) as server:
            terminal.say(f"Preview of {spec} at {server.address}", "Ctrl-C stops it.")
            with terminal.progress() as progress:
                report.current(progress)  # before any thread starts, so that workers can be forked
            pool.warm_up(_WORKERS_NEED)
            if browser:
                webbrowser.open(server.address)
            server.serve_forever()


def _announce(edition: "Edition") -> None:
    with contextlib.suppress(OSError):  # the page matters, even if the terminal has gone
        terminal.complain("error", edition.problems)
        if not edition.problems:
            terminal.say(f"{time.strftime('%H:%M:%S')} Built in {edition.seconds:.1f} s.")
