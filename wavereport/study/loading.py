"""The sources of a spec, each loaded after those that it builds on."""

from dataclasses import replace
from graphlib import TopologicalSorter

import numpy as np

from ..core.datums import Datums
from ..core.errors import InputError
from ..core.pool import Pool
from ..readers import files
from ..records.level_zeros import Zero
from ..records.load import Loaded, SourceContext, load
from ..spec.model import Spec
from ..spec.names import names_of
from .inputs import Inputs, Progress, silent
from .needs import of_source

_SHORT_BYTES = 2**24  # the record of a longer file would take much memory to send from a worker


def load_sources(inputs: Inputs, progress: Progress = silent) -> dict[str, Loaded]:
    """Every source is tried, so that one run names the faults of all."""
    sources = inputs.file.spec.sources
    if not inputs.folder.is_dir():
        raise InputError(
            f"{inputs.folder}: is not a folder. Give --data-dir the folder that the spec's paths start from."
        )
    loaded: dict[str, Loaded] = {}
    problems: list[str] = []
    progress("Reading the data")
    ahead = _read_ahead(inputs)
    for name in in_order(inputs.file.spec):
        if loaded.keys() >= set(sources[name].builds_on):
            progress(f"Reading {name}")
            try:
                loaded[name] = _load_or_recall(inputs, name, loaded, ahead.get(name))
            except InputError as error:
                problems += error.problems
    if problems:
        raise InputError(*problems)
    return {name: loaded[name] for name in sources}


def _read_ahead(inputs: Inputs) -> dict[str, Loaded | None]:
    """Workers take whole sources of one file. Those of several share out their files, each in its turn."""
    sources = inputs.file.spec.sources
    if inputs.pool.jobs == 1 or inputs.frames:
        return {}
    contexts = {
        name: replace(_context(inputs, name, {}), pool=Pool())
        for name, source in sources.items()
        if not (source.builds_on or inputs.memory.recall(of_source(name))) and _is_one_short_file(inputs, name)
    }

    @np.errstate(all="ignore")
    def read(name: str) -> Loaded | None:
        try:
            return load(sources[name], contexts[name])
        except InputError:
            return None  # to be met again in its turn

    return dict(zip(contexts, inputs.pool.map(read, list(contexts)), strict=True))


def _is_one_short_file(inputs: Inputs, name: str) -> bool:
    try:
        found = inputs.files.get(name) or files.find(inputs.file.spec.sources[name].patterns, inputs.folder)
        return len(found) == 1 and found[0].size() < _SHORT_BYTES
    except (InputError, OSError):
        return False


def _load_or_recall(inputs: Inputs, name: str, loaded: dict[str, Loaded], ahead: Loaded | None) -> Loaded:
    """A source that was kept may since have been given another title."""
    source, context = inputs.file.spec.sources[name], _context(inputs, name, loaded)
    found = inputs.memory.get(of_source(name), [of_source(name)], lambda: ahead or load(source, context))
    return replace(found, source=source, names=context.names)


def without_calibration(inputs: Inputs, loaded: dict[str, Loaded]) -> dict[str, Loaded]:
    """The same sources, had none been calibrated against another."""
    plain: dict[str, Loaded] = {}
    for name in in_order(inputs.file.spec):
        each = plain[name] = loaded[name]
        if each.doubt and (each.transferred or getattr(each.source, "join", None)):
            source = each.source.model_copy(update={"calibration": None}) if each.calibrated else each.source
            plain[name] = load(source, _context(inputs, name, plain))
        elif each.calibrated:
            plain[name] = replace(each, data=each.calibrated.before, calibrated=None, doubt=None, zero=Zero())
    return plain


def in_order(spec: Spec) -> list[str]:
    return list(TopologicalSorter({name: each.builds_on for name, each in spec.sources.items()}).static_order())


def _context(inputs: Inputs, name: str, loaded: dict[str, Loaded]) -> SourceContext:
    site = inputs.file.spec.site
    position = None if site.latitude is None or site.longitude is None else (site.latitude, site.longitude)
    place = inputs.file.document.place(("sources", name))
    frame, files = (inputs.frames or {}).get(name), inputs.files.get(name)
    datums, names = Datums(site.datum, site.datums), names_of(inputs.file.spec)
    return SourceContext(place, inputs.folder, position, frame, loaded, files, name, datums, names, inputs.pool)
