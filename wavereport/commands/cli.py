"""The command line, assembled from one module for each command.

Each command imports the numerical libraries only when it runs, so that `--help` starts at once.
"""

import gc
import io
import sys
from typing import Annotated

import typer

from ..core.errors import InputError
from ..core.version import VERSION
from . import atlas, build, check, diff, fetch, init, methods, preview, render, schema, terminal, verify
from .exit_status import BAD_INPUT
from .options import Debug

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)

app.command()(build.build)
app.command()(preview.preview)
app.command()(atlas.atlas)
app.command()(check.check)
app.command()(render.render)
app.command()(verify.verify)
app.command()(diff.diff)
app.command()(init.init)
app.command()(methods.methods)
app.command()(schema.schema)
app.add_typer(fetch.app, name="fetch")


def _show_version(asked: bool) -> None:
    if asked:
        terminal.say(f"wavereport {VERSION}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
    debug: Debug = False,
) -> None:
    """Extreme-wave design criteria, from a YAML site specification to a report."""
    terminal.show_tracebacks(debug)


def main() -> None:
    gc.set_threshold(200_000)  # layout makes millions of short-lived objects, and few cycles
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a console that lacks a character must not fail the build
    try:
        app(prog_name="wavereport")
    except InputError as error:
        terminal.complain("error", error.problems)
        sys.exit(BAD_INPUT)
    finally:
        gc.freeze()  # spares the collections that Python makes as it exits
        gc.enable()
