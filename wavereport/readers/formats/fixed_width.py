"""Text whose cells are known by where they stand under the header, since spaces do not show a blank one."""

import functools
import re
from collections.abc import Sequence
from dataclasses import dataclass

Span = tuple[int, int]

_TO_SHAPE = str.maketrans("012345678", "999999999")


def overlap(first: Span, second: Span) -> int:
    """The characters that two spans share; negative by the gap between them where they share none."""
    return min(first[1], second[1]) - max(first[0], second[0])


@dataclass(frozen=True)
class Fields:
    """Where the header's names stand."""

    spans: tuple[Span, ...]
    words: re.Pattern[str]

    @classmethod
    def of(cls, header: str, words: re.Pattern[str]) -> "Fields":
        return cls(tuple(_word_spans(header, words)), words)

    def split(self, line: str) -> list[str] | None:
        """A cell for each name; None unless every word stands under a name of its own."""
        spans = _placed(self, line.translate(_TO_SHAPE))
        return None if spans is None else [line[start:end] for start, end in spans]

    def labels(self, line: str) -> list[str]:
        """A row of units: each word goes to the nearest name."""
        row = [""] * len(self.spans)
        for start, end in _word_spans(line, self.words):
            at = max(range(len(row)), key=lambda at: overlap((start, end), self.spans[at]))
            row[at] = f"{row[at]} {line[start:end]}".strip()
        return row


def aligned(line: str, full: tuple[Span, ...], words: re.Pattern[str]) -> list[str] | None:
    """A cell for each span of a `full` line; None unless every word starts or ends with a span of its own."""
    spans = _aligned(line.translate(_TO_SHAPE), full, words)
    return None if spans is None else [line[start:end] for start, end in spans]


@functools.lru_cache(maxsize=4096)
def _aligned(shape: str, full: tuple[Span, ...], words: re.Pattern[str]) -> Sequence[Span] | None:
    row = [(0, 0)] * len(full)
    for word in words.finditer(shape):
        under = [at for at, (start, end) in enumerate(full) if word.start() == start or word.end() == end]
        if len(under) != 1 or row[under[0]][1]:
            return None
        row[under[0]] = word.span()
    return row


def _word_spans(line: str, words: re.Pattern[str]) -> list[Span]:
    uncommented = re.sub(r"^\s*[#%!]+", lambda mark: " " * len(mark[0]), line[:20_000])
    return [word.span() for word in words.finditer(uncommented)]


@functools.lru_cache(maxsize=4096)
def _placed(fields: Fields, shape: str) -> Sequence[Span] | None:
    """Lines of one shape, with every digit a 9, are cut alike."""
    row = [(0, 0)] * len(fields.spans)
    for word in _word_spans(shape, fields.words):
        under = [at for at, name in enumerate(fields.spans) if overlap(word, name) > 0]
        if len(under) != 1 or row[under[0]][1]:
            return None
        row[under[0]] = word
    return row
