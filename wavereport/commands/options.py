"""Options that several commands take."""

from pathlib import Path
from typing import Annotated

import typer

FormatList = Annotated[
    str | None,
    typer.Option("--format", metavar="LIST", help="Any of html,pdf,json (the default) and docx,xlsx,csv,svg."),
]
DataDir = Annotated[
    Path | None,
    typer.Option(metavar="DIR", help="The folder that the spec's paths start from. Default: the spec's own."),
]
Jobs = Annotated[
    int | None, typer.Option(min=1, metavar="N", help="The most processes at work. Default: one for each core.")
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Use the workers of this Dask scheduler instead of local ones.")
]
Debug = Annotated[bool, typer.Option("--debug", help="Print the traceback where the program breaks down.")]
