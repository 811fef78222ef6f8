"""A report that is built again whenever what it is made from has changed, with whatever still holds kept."""

import secrets
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from ...core.errors import InputError
from ...core.pool import Pool
from ...report import html
from ...report.compiled import Compiled
from ...report.pictures import Picture
from ...spec.load import from_bytes
from ...study.inputs import Inputs, Progress, silent
from ...study.memory import Memory
from ...study.needs import EARLIER
from ...study.state import state_of
from .. import publish
from ..batch import broken_site
from .watching import Watched, spec_state, watched_state

_LOOK_SECONDS = 0.2  # between looks at anything but the spec
_LOOK_SHARE = 0.05  # of the time that those may take, where the files are many or far away
_RETRY_SECONDS = 2.0
_SAVING_SECONDS = 0.1  # in which an editor that has emptied a file fills it again


@dataclass(frozen=True)
class Edition:
    """The report as `build` would write it, or else what `build` would complain of."""

    name: str
    page: str = ""
    problems: tuple[str, ...] = ()
    seconds: float = 0.0


class LiveReport:
    def __init__(
        self, spec: Path, data_dir: Path | None, pool: Pool, announce: Callable[[Edition], None] = lambda _: None
    ) -> None:
        self._path, self._data_dir, self._pool, self._announce = spec, data_dir, pool, announce
        self._memory, self._compiled, self._addresses = Memory(), Compiled(), dict[str, str]()
        self._edition = Edition("")
        self._spec: bytes | tuple[str, ...] | None = None
        self._inputs: Inputs | None = None  # None while the spec is faulty
        self._watched: Watched | None = None
        self._next_look = self._next_try = 0.0
        self._lock = threading.Lock()

    def current(self, progress: Progress = silent) -> Edition:
        with self._lock:
            if self._edition.problems or self._has_changed():
                self._rebuild(progress)
            return self._edition

    def is_past(self, edition: str) -> bool:
        """Cheap enough to ask many times a second."""
        with self._lock:
            if self._edition.problems and time.monotonic() > self._next_try:
                self._rebuild(silent)
            return edition != self._edition.name or self._has_changed(time.monotonic() > self._next_look)

    def _rebuild(self, progress: Progress) -> None:
        """A fault is tried again from time to time, since a file that was out of reach leaves no sign on returning."""
        built = self._built(progress)
        if built.problems and built.problems != self._edition.problems:
            time.sleep(_SAVING_SECONDS)
            built = self._built(progress) if self._has_changed() else built
        self._next_try = time.monotonic() + max(_RETRY_SECONDS, built.seconds / _LOOK_SHARE)
        if not built.problems or built.problems != self._edition.problems:
            self._edition = built
            self._announce(built)

    def _has_changed(self, thorough: bool = True) -> bool:
        if spec_state(self._path) != self._spec:
            return True
        if not (thorough and self._inputs):
            return False
        start = time.monotonic()
        found = watched_state(self._inputs)
        self._next_look = start + max(_LOOK_SECONDS, (time.monotonic() - start) / _LOOK_SHARE)
        return found != self._watched

    def _built(self, progress: Progress) -> Edition:
        start, edition = time.monotonic(), Edition(secrets.token_hex(8))
        try:
            edition = replace(edition, page=self._page(progress))
        except InputError as error:
            edition = replace(edition, problems=error.problems)
        except Exception as error:
            edition = replace(edition, problems=broken_site(self._path, error).problems)
        return replace(edition, seconds=time.monotonic() - start)

    def _page(self, progress: Progress) -> str:
        """Each state is noted before its files are read, so that a change during the build sets off another."""
        self._spec, self._inputs = spec_state(self._path), None
        if isinstance(self._spec, tuple):
            raise InputError(*self._spec)
        file = replace(from_bytes(self._spec, self._path), on_disk=True)
        inputs = Inputs(file, self._data_dir, pool=self._pool, memory=self._memory)
        self._inputs, self._watched = inputs, watched_state(inputs)
        self._memory.begin(state_of(file.spec, self._watched.data) | {EARLIER: self._watched.earlier})
        inputs = replace(inputs, files={name: found.files for name, found in self._watched.data.items()})
        results, templates = publish.report_inputs(inputs, progress)
        progress("Drawing the figures")
        page = html.lay_out(publish.with_template_digests(results, templates), templates, compiled=self._compiled)
        return page.with_pictures(self._drawn(page.pictures))

    def _drawn(self, pictures: list[Picture]) -> list[str]:
        contents = [picture.content() for picture in pictures]
        new = {
            content: each for content, each in zip(contents, pictures, strict=True) if content not in self._addresses
        }
        drawn = html.all_drawn(list(new.values()), self._pool)
        known = self._addresses | dict(zip(new, drawn, strict=True))
        self._addresses = {content: known[content] for content in contents}
        return [known[content] for content in contents]
