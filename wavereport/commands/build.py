"""`wavereport build`: from specs to reports."""

import gc
from pathlib import Path
from typing import Annotated

import typer

from ..core.threads import limit_threads
from ..spec.text import check_early
from . import terminal
from .exit_status import BAD_INPUT, FAILED
from .options import DataDir, Debug, FormatList, Jobs, Scheduler


def build(
    context: typer.Context,
    specs: Annotated[list[Path], typer.Argument(metavar="SPEC...", help="One or more YAML site specifications.")],
    out: Annotated[
        Path | None,
        typer.Option(
            "--out",
            "-o",
            metavar="DIR",
            help="Default: NAME-report, beside NAME.yaml. With several specs, each gets a folder in DIR.",
        ),
    ] = None,
    formats: FormatList = None,
    data_dir: DataDir = None,
    strict: Annotated[bool, typer.Option("--strict", help="Exit 1 while a serious caveat is unanswered.")] = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    debug: Debug = False,
) -> None:
    """Run the analyses and write the report."""
    debug = debug or context.find_root().params["debug"]
    terminal.show_tracebacks(debug)
    limit_threads(jobs)
    if len(specs) == 1:
        check_early(specs[0])
        gc.disable()  # what a collection could free, above all the pages of the PDF, goes with the process
    with terminal.progress() as progress:
        from . import batch, outcome, summaries

        sites = batch.build_all(specs, out, formats, data_dir, jobs, progress, debug, scheduler)
    statuses = []
    for site in sites:
        terminal.complain("error", site.problems)
        if site.built:
            terminal.say(summaries.headline(site.built.results), "")
            statuses.append(outcome.announce(site.built, strict))
            if len(sites) > 1:
                terminal.say("")
        else:
            statuses.append(FAILED if site.broke_down else BAD_INPUT)
    if len(sites) > 1:
        terminal.say(summaries.sites_text(sites))
    raise typer.Exit(max(statuses))
