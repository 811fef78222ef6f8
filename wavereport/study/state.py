"""The state of everything that a study is made from, so that one run can tell what changed since another."""

from dataclasses import dataclass, replace
from pathlib import Path

from pydantic import BaseModel

from ..core.errors import InputError
from ..readers import files
from ..readers.files import DataFile
from ..spec.model import Spec
from . import needs
from .loading import in_order
from .needs import Need
from .run import settings_of


def state_of(spec: Spec, found: dict[str, "Found"]) -> dict[Need, object]:
    """The study must read the files in `found`, and not look for them again."""
    spec = spec.without_text()
    settings = settings_of(spec)
    source_names = replace(settings.names, analyses={})
    state: dict[Need, object] = {}
    for name in in_order(spec):
        source, site = spec.sources[name], spec.site
        state[needs.of_source(name)] = (
            _exactly(source.model_copy(update={"title": None})),
            found[name],
            _exactly([site.latitude, site.longitude, site.datum, site.datums]),
            [(state[needs.of_source(base)], repr(source_names)) for base in source.builds_on],
        )
    for name, options in spec.analyses.items():
        state[needs.of_analysis(name)] = _exactly(options), spec.source_of(name), settings.names.analysis(name)
    return state | {
        needs.SETTINGS: (
            repr(replace(settings, names=source_names)),
            _exactly(spec.site),
            [(name, source.kind, source.variable) for name, source in spec.sources.items()],
        ),
        needs.DESIGN: _exactly([spec.design, spec.adopted]),
        needs.ROSTER: [
            (name, options.method, spec.source_of(name), spec.variable_of(name))
            for name, options in spec.analyses.items()
        ],
        needs.STUDY: _exactly(spec),
    }


@dataclass(frozen=True)
class Found:
    """A source's files. Two differ when a file has been written, added, removed or renamed between them."""

    files: list[DataFile]
    state: object


def found_files(spec: Spec, folder: Path) -> dict[str, Found]:
    found = {}
    for name, source in spec.sources.items():
        try:
            paths = files.find(source.patterns, folder)
            found[name] = Found(paths, [path_state(file.path) for file in paths])
        except InputError as error:
            found[name] = Found([], error.problems)
    return found


def path_state(path: Path) -> object:
    """Of a file, or of all in a folder. The time of the last change of status shows a copy that kept its date."""
    try:
        paths = sorted(path.rglob("*")) if path.is_dir() else [path]
        found = [(str(each), each.stat()) for each in paths]
    except (OSError, ValueError) as error:
        return str(error)
    return [(name, each.st_ino, each.st_size, each.st_mtime_ns, each.st_ctime_ns) for name, each in found]


def _exactly(value: object) -> object:
    """Equality would overlook the order of a mapping, and whether a default was written out. A report shows both."""
    if isinstance(value, BaseModel):
        return type(value), sorted(value.model_fields_set), _exactly(dict(value))
    if isinstance(value, dict):
        return [(repr(key), _exactly(item)) for key, item in value.items()]
    return [_exactly(item) for item in value] if isinstance(value, list | tuple) else repr(value)
