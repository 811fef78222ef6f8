"""Writing to the terminal: progress, aligned columns and complaints."""

import contextlib
import logging
import re
import sys
import time
from collections.abc import Callable, Iterator, Sequence

_LOG_SECONDS = 5


@contextlib.contextmanager
def progress(animated: bool = False) -> Iterator[Callable[[str], None]]:
    """The present step on a terminal, and nothing in a pipe. Animation takes a thread, which bars forking workers."""
    if not sys.stderr.isatty():
        yield lambda step: None
        return
    from rich.console import Console
    from rich.live import Live
    from rich.spinner import Spinner
    from rich.text import Text

    def line(step: str) -> Spinner | Text:
        return Spinner("dots", Text(_printable(step))) if animated else Text(f"{_printable(step)}…")

    with Live(line("Starting"), console=Console(stderr=True), auto_refresh=animated, transient=True) as live:
        yield lambda step: live.update(line(step), refresh=not animated)


@contextlib.contextmanager
def long_progress() -> Iterator[Callable[[str], None]]:
    """For work that may be left to a batch queue: a pipe gets a line for each step, and for its count now and then."""
    if sys.stderr.isatty():
        with progress(animated=True) as spinner:
            yield spinner
        return
    said, when = "", 0.0

    def log(text: str) -> None:
        nonlocal said, when
        step = text.partition(":")[0]
        if step != said or time.monotonic() > when + _LOG_SECONDS:
            print(_printable(text), file=sys.stderr, flush=True)
            said, when = step, time.monotonic()

    yield log


def aligned(rows: list[list[str]]) -> str:
    """A row that is shorter than the first runs on past the columns."""
    full = [row for row in rows if len(row) == len(rows[0])]
    widths = [max(len(row[at]) for row in (full if at else rows)) for at in range(len(rows[0]))]
    return "\n".join(
        "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=False)).rstrip() for row in rows
    )


def _printable(text: str) -> str:
    """Without control characters, since the text of a file must not drive the terminal or reverse a line."""
    return re.sub("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]", "?", text)


def say(*blocks: str) -> None:
    """Each on its own lines. Commands print through this alone."""
    print(_printable("\n".join(blocks)), flush=True)


def complain(kind: str, messages: Sequence[str]) -> None:
    for message in messages:
        print(_printable(f"{kind}: {message}"), file=sys.stderr)


def show_tracebacks(shown: bool) -> None:
    """Of the program's own defects, which the study logs."""
    handler = logging.StreamHandler() if shown else logging.NullHandler()
    handler.setFormatter(_Printable())
    logging.getLogger("wavereport").handlers = [handler]


class _Printable(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return _printable(super().format(record))
