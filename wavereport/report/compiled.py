"""Compiled templates, kept in memory by a program that lays out many pages."""

import jinja2
from jinja2.bccache import Bucket

from ..spec.report_options import ReportOptions


class _InMemory(jinja2.BytecodeCache):
    """Jinja uses what is kept only if the template's text is the same."""

    def __init__(self) -> None:
        self._kept: dict[str, bytes] = {}

    def load_bytecode(self, bucket: Bucket) -> None:
        if bucket.key in self._kept:
            bucket.bytecode_from_string(self._kept[bucket.key])

    def dump_bytecode(self, bucket: Bucket) -> None:
        self._kept[bucket.key] = bucket.bytecode_to_string()


class Compiled:
    def __init__(self) -> None:
        self._caches: dict[tuple[str, bool], _InMemory] = {}

    def for_style(self, house: ReportOptions) -> jinja2.BytecodeCache:
        """Jinja applies filters to constants as it compiles, and some filters depend on the style."""
        return self._caches.setdefault((house.units, house.draft), _InMemory())
