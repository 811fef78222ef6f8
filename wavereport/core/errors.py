"""The one error that the user's spec or data can cause."""

import difflib
from collections.abc import Iterable


class InputError(Exception):
    """The spec or the data is at fault. Each of `problems` names a place, a cause and a fix."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)


def suggestion(word: object, known: Iterable[str]) -> str:
    """A sentence that offers the nearest of `known`, or lists them when none is near."""
    names = {name.lower(): name for name in known}
    near = difflib.get_close_matches(str(word).lower(), names, n=1, cutoff=0.6)
    return f"Did you mean '{names[near[0]]}'?" if near else f"Choose from: {listing(names.values())}."


def listing(items: Iterable[object], most: int = 40) -> str:
    """Items joined by commas, cut short after `most`."""
    texts = [str(item) for item in items]
    return ", ".join(texts[:most]) + (f" and {len(texts) - most} more" if len(texts) > most else "")


def and_listing(items: Iterable[str]) -> str:
    """All of one or more items as a sentence gives them: "a, b and c"."""
    *others, last = items
    return f"{', '.join(others)} and {last}" if others else last


def install_extra(extra: str) -> str:
    return f'Install wavereport again from its clone, with ".[{extra}]" in place of ".".'
