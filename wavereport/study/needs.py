"""What each result was made from, noted as it is made."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field

from ..records.load import Loaded

Need = tuple[str, ...]

SETTINGS: Need = ("settings",)  # the site, the periods, levels and units, and what the sources are called
DESIGN: Need = ("design",)  # what is adopted, and how it is changed
ROSTER: Need = ("roster",)  # which analyses there are, in which order, and on what
STUDY: Need = ("study",)  # all of the spec but its text
EARLIER: Need = ("earlier",)  # the revision that the report is compared with
# Of what broke down, or met analyses that depend on each other. It stands only for the run that made it.
THIS_RUN: Need = ("this run",)


def of_source(name: str) -> Need:
    return ("source", name)


def of_analysis(name: str) -> Need:
    return ("analysis", name)


@dataclass
class Needs:
    """What an inner piece of work needs, the outer one needs too."""

    _open: list[set[Need]] = field(default_factory=list)

    def note(self, *needs: Need) -> None:
        for each in self._open:
            each.update(needs)

    @contextmanager
    def noting(self) -> Iterator[set[Need]]:
        self._open.append(found := set[Need]())
        try:
            self.note(SETTINGS)
            yield found
        finally:
            self._open.pop()


class NotedSources(Mapping[str, Loaded]):
    def __init__(self, loaded: dict[str, Loaded], needs: Needs) -> None:
        self._loaded, self._needs = loaded, needs

    def __getitem__(self, name: str) -> Loaded:
        self._needs.note(of_source(name))
        return self._loaded[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._loaded)

    def __len__(self) -> int:
        return len(self._loaded)
