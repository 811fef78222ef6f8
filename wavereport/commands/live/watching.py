"""The state of everything that a report is made from.

It is polled, because a network drive sends no events, and because what is kept in memory must be judged by the same
state that sets off a rebuild.
"""

import contextlib
from dataclasses import dataclass
from pathlib import Path

from ...core.errors import InputError
from ...core.git import last_commit
from ...report.house_style import BUILT_IN
from ...spec.text import content_of
from ...study.inputs import Inputs
from ...study.state import Found, found_files, path_state
from ..publish import beside
from ..revisions import spec_at


@dataclass(frozen=True)
class Watched:
    data: dict[str, Found]
    has_folder: bool
    earlier: object  # the revision that the report is compared with
    style: object
    commit: object  # which dates the report


def spec_state(path: Path) -> bytes | tuple[str, ...]:
    try:
        return content_of(path)
    except InputError as error:
        return error.problems


def watched_state(inputs: Inputs) -> Watched:
    file, report = inputs.file, inputs.file.spec.report
    own = [beside(file.folder, path) for path in (report.logo, report.templates) if path]
    return Watched(
        found_files(file.spec, inputs.folder),
        inputs.folder.is_dir(),
        _earlier_state(inputs),
        [path_state(path) for path in (*own, *map(Path, BUILT_IN.searchpath))],
        file.path and last_commit(file.path),
    )


def _earlier_state(inputs: Inputs) -> object:
    file, earlier = inputs.file, inputs.file.spec.report.changes_since
    if earlier and earlier.path:
        return path_state(beside(file.folder, earlier.path))
    if earlier and file.path:
        with contextlib.suppress(InputError):
            commit, old = spec_at(file.path, earlier.git or earlier.revision)
            return commit, found_files(old.spec, inputs.folder)
    return None
