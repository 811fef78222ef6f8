"""The text of a file, decoded as it is wanted, so that a large file is never held twice."""

from collections.abc import Iterator
from dataclasses import dataclass

from ...core.text import decode
from ..files import Blob

_PART_BYTES = 2**19  # more than `decode` looks at to infer an encoding
BLOCK_CHARACTERS = 2**18


@dataclass(frozen=True)
class Text:
    top: str  # all of it, where the rest cannot be decoded apart
    code_page: str | None  # if one had to be inferred
    name: str
    rest: memoryview  # UTF-8, from the start of a line

    @classmethod
    def of(cls, blob: Blob, encoding: str | None) -> "Text":
        content = blob.content
        cut = content.find(b"\n", _PART_BYTES) + 1
        if cut and not encoding and b"\0" not in content and content[0] < 0xFE:  # neither UTF-16 nor UTF-32
            rest = memoryview(content)[cut:]
            beyond_ascii = (part for part in _parts(rest) if not part.isascii())
            first = next(beyond_ascii, None)
            if first is None or (_is_utf8(content[:cut] + first) and all(map(_is_utf8, beyond_ascii))):
                return cls(*decode(content[:cut], blob.name), blob.name, rest)
        return cls(*decode(content, blob.name, encoding), blob.name, memoryview(b""))

    def blocks(self, start: int = 0, size: int = BLOCK_CHARACTERS) -> Iterator[str]:
        """Whole lines, up to the first line end after each `size` characters."""
        text, parts = self.top, _parts(self.rest)
        while True:
            stop = text.find("\n", start + size, len(text) - 1)
            if stop >= 0:
                yield text[start:stop]
                start = stop + 1
            elif part := next(parts, None):
                is_plain = part.isascii() and b"\r" not in part and b"\x1a" not in part
                lines = part.decode() if is_plain else decode(part, self.name)[0]
                text, start = text[start:] + lines, max(start - len(text), 0)
            else:
                break
        if last := text[start:].removesuffix("\n"):
            yield last


def _parts(content: memoryview) -> Iterator[bytes]:
    """Of whole lines."""
    start, size = 0, _PART_BYTES
    while start < len(content):
        part = content[start : start + size].tobytes()
        stop = len(part) if start + size >= len(content) else part.rfind(b"\n") + 1
        start, size = start + stop, _PART_BYTES if stop else 2 * size
        if stop:
            yield part[:stop]


def _is_utf8(content: bytes) -> bool:
    try:
        content.decode()
    except UnicodeDecodeError:
        return False
    return True
