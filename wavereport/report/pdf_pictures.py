"""Handing WeasyPrint each figure only when it comes to paint it, so that pages are laid out while figures are drawn.

Until then an empty frame of the same size stands in its place. A finished page is set in the same way, so that both
give the same bytes.
"""

import base64
import contextlib
import logging
import re
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from .pictures import MARK, Page

_SVG = "data:image/svg+xml;base64,"
_SOURCE = re.compile(f'(?<=<img src=")(?:{MARK.pattern}|{re.escape(_SVG)}[A-Za-z0-9+/=]+)(?=")')
_STATED_SIZE = re.compile(rb'<svg [^>]*?width="([\d.]+)pt" height="([\d.]+)pt"')
_ADDRESS = re.compile(r"picture:(\d+)(/drawing)?")


@dataclass(frozen=True)
class Underway:
    """A page whose pictures are being drawn. `address` waits until one is done."""

    page: Page
    address: Callable[[int], str]


class Frames:
    def __init__(self, page: str | Underway) -> None:
        self._underway = underway = None if isinstance(page, str) else page
        self._sources: list[int | str] = []
        self.page = _SOURCE.sub(self._framed, page if isinstance(page, str) else page.page.text)
        if underway:  # a user's template may show a picture in some other way
            self.page = MARK.sub(lambda mark: underway.address(int(mark[1])), self.page)

    def _framed(self, found: re.Match[str]) -> str:
        self._sources.append(int(found[1]) if found[1] else found[0])
        return f"picture:{len(self._sources) - 1}"

    def svg_at(self, address: str) -> bytes | None:
        """None for an address that is not one of these."""
        if not (found := _ADDRESS.fullmatch(address)):
            return None
        source = self._sources[int(found[1])]
        size = None if found[2] else self._size(source)
        if size is None:
            return self._drawing(source)
        stated = f'width="{size[0]}pt" height="{size[1]}pt"'
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" {stated}><image href="{address}/drawing" {stated}/></svg>'
        ).encode()

    def _drawing(self, source: int | str) -> bytes:
        address = self._underway.address(source) if self._underway and isinstance(source, int) else str(source)
        return base64.b64decode(address.removeprefix(_SVG))

    def _size(self, source: int | str) -> tuple[float, float] | None:
        if self._underway and isinstance(source, int) and (known := self._underway.page.pictures[source].size):
            return known
        stated = _STATED_SIZE.match(self._drawing(source))
        return (float(stated[1]), float(stated[2])) if stated else None


@contextlib.contextmanager
def no_figure_lost() -> Iterator[None]:
    """WeasyPrint logs whatever goes wrong in a picture, even Ctrl-C, and would go on to leave its place blank."""

    def raise_again(record: logging.LogRecord) -> bool:
        if (error := sys.exception()) and re.match(r"Failed to .*image .*picture:\d", record.getMessage()):
            raise error
        return True

    logger = logging.getLogger("weasyprint")
    logger.addFilter(raise_again)
    try:
        yield
    finally:
        logger.removeFilter(raise_again)
