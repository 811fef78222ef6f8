"""`wavereport render`: from stored results to a report."""

from pathlib import Path
from typing import Annotated

import typer

from . import terminal
from .options import FormatList, Jobs


def render(
    results: Annotated[
        Path, typer.Argument(metavar="RESULTS", help="A results.json, a report.pdf or a report's folder.")
    ],
    out: Annotated[
        Path | None, typer.Option("--out", "-o", metavar="DIR", help="Default: the folder of RESULTS.")
    ] = None,
    formats: FormatList = None,
    templates: Annotated[Path | None, typer.Option(metavar="DIR", help="Templates that replace built-in ones.")] = None,
    word_template: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A .docx or .dotx for --format docx.")
    ] = None,
    jobs: Jobs = None,
) -> None:
    """Lay out a report again from its results, without fitting."""
    with terminal.progress() as progress:
        from . import outcome, publish

        built = publish.render(results, out, formats, templates, progress, word_template, jobs)
    raise typer.Exit(outcome.announce(built))
