"""What a study is given: the spec, where its data are, its workers, and somewhere to report progress."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from ..core.pool import Pool
from ..readers.files import DataFile
from ..spec.load import SpecFile
from .memory import Memory

Progress = Callable[[str], None]


def silent(step: str) -> None:
    """Progress that goes nowhere."""


@dataclass(frozen=True)
class Inputs:
    file: SpecFile
    data_dir: str | os.PathLike[str] | None = None
    frames: Mapping[str, object] | None = None  # pandas DataFrames by source, in place of its files
    files: Mapping[str, list[DataFile]] = field(default_factory=dict)  # by source, in place of its `path`
    pool: Pool = field(default_factory=Pool)
    memory: Memory = field(default_factory=Memory)

    @property
    def folder(self) -> Path:
        return self.file.folder if self.data_dir is None else Path(self.data_dir)
