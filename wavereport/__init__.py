"""Extreme-wave design criteria, from a YAML site specification to a report.

The names in `__all__` are the public interface. Every module below this one is internal and may change.
"""

import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from .core.errors import InputError
from .core.version import VERSION as __version__

if TYPE_CHECKING:
    from .results.model import Results

__all__ = ["InputError", "Results", "__version__", "build", "run"]

_Path = str | os.PathLike[str]


def run(
    spec: _Path | Mapping[str, object],
    *,
    data_dir: _Path | None = None,
    data: Mapping[str, object] | None = None,
    jobs: int | None = 1,
) -> "Results":
    """Runs the analyses of a spec, given as the path of a YAML file or as a mapping with the same keys.

    `data_dir` is the folder that the spec's paths start from. `data` gives pandas DataFrames by source name, in place
    of those sources' files. `jobs` is the most processes at work, or None for one on each core; it changes no result.
    Raises `InputError` when the spec or the data is at fault.
    """
    from .core.pool import Pool
    from .spec.load import load_spec
    from .study.inputs import Inputs
    from .study.run import run_study

    with Pool(jobs) as pool:
        return run_study(Inputs(load_spec(spec, data), data_dir, data, pool=pool))


def build(
    spec: _Path | Mapping[str, object],
    out: _Path,
    *,
    formats: str | Sequence[str] | None = None,
    data_dir: _Path | None = None,
    data: Mapping[str, object] | None = None,
    jobs: int | None = 1,
) -> "Results":
    """Does what `run` does, and writes the report into the folder `out`. `formats` defaults to html, pdf and json."""
    import warnings

    from .commands import publish
    from .core.pool import Pool
    from .spec.load import load_spec
    from .study.inputs import Inputs

    with Pool(jobs) as pool:
        built = publish.build(Inputs(load_spec(spec, data), data_dir, data, pool=pool), out, formats)
    for message in built.warnings:
        warnings.warn(message, stacklevel=2)
    return built.results


def __getattr__(name: str) -> "type[Results]":
    if name == "Results":  # on demand, so that `wavereport --help` starts at once
        from .results.model import Results

        return Results
    raise AttributeError(f"module 'wavereport' has no attribute '{name}'")
