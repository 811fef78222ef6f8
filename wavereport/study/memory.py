"""What the preview keeps from one run of a study to the next. A build is given no state, and so keeps nothing."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any, TypeVar

from .needs import THIS_RUN, Need

Value = TypeVar("Value")


class Memory:
    def __init__(self) -> None:
        self._state: Mapping[Need, object] | None = None
        self._kept: dict[Hashable, tuple[frozenset[Need], Any]] = {}

    def begin(self, state: Mapping[Need, object]) -> None:
        """`state` has something to compare for each need. Whatever rests on one that has changed is forgotten."""
        unchanged = {need for need, was in (self._state or {}).items() if need in state and state[need] == was}
        self._kept = {slot: kept for slot, kept in self._kept.items() if kept[0] <= unchanged}
        self._state = state

    @property
    def lasts(self) -> bool:
        return self._state is not None

    def recall(self, slot: Hashable) -> Any:
        """None where nothing is kept."""
        return self._kept[slot][1] if slot in self._kept else None

    def keep(self, slot: Hashable, needs: Iterable[Need], value: object) -> None:
        needs = frozenset(needs)
        if self.lasts and THIS_RUN not in needs:
            self._kept[slot] = needs, value

    def get(self, slot: Hashable, needs: Iterable[Need], make: Callable[[], Value]) -> Value:
        if slot in self._kept:
            return self.recall(slot)
        self.keep(slot, needs, value := make())
        return value
