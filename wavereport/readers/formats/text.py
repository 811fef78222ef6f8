"""The text of a file, decoded as it is wanted, so that a large file is never held whole."""

from collections.abc import Iterator
from dataclasses import dataclass

from ...core.text import decode
from ..files import Blob

_TOP_BYTES = 2**19  # more than `decode` looks at to infer an encoding
BLOCK_CHARACTERS = 2**18


@dataclass(frozen=True)
class Text:
    top: str  # all of it, where the rest cannot be decoded apart
    code_page: str | None  # if one had to be inferred
    blob: Blob
    rest: int | None = None  # the byte at which the lines below `top` start, which are UTF-8

    @classmethod
    def of(cls, blob: Blob, encoding: str | None) -> "Text":
        top = next(_parts(blob, 0, _TOP_BYTES))
        if not encoding and len(top) > _TOP_BYTES and _can_decode_apart(blob, top):
            return cls(*_decoded(top, blob.name), blob, len(top))
        return cls(*_decoded(blob.whole(), blob.name, encoding), blob)

    def blocks(self, start: int = 0, size: int = BLOCK_CHARACTERS) -> Iterator[str]:
        """Whole lines, up to the first line end after each `size` characters."""
        text, parts = self.top, _parts(self.blob, self.rest, BLOCK_CHARACTERS) if self.rest else iter(())
        while True:
            stop = text.find("\n", start + size, len(text) - 1)
            if stop >= 0:
                yield text[start:stop]
                start = stop + 1
            elif part := next(parts, None):
                text, start = text[start:] + _decoded(part, self.blob.name)[0], max(start - len(text), 0)
            else:
                break
        if last := text[start:].removesuffix("\n"):
            yield last


def _parts(blob: Blob, start: int, size: int) -> Iterator[bytes]:
    """Of whole lines."""
    with blob.stream() as stream:
        stream.seek(start)
        while part := stream.read(size) + stream.readline():
            yield part


def _decoded(content: bytes, name: str, encoding: str | None = None) -> tuple[str, str | None]:
    """Most files have nothing that `decode` would search them for."""
    is_plain = not encoding and content.isascii() and not any(byte in content for byte in b"\r\0\x1a")
    return (content.decode(), None) if is_plain else decode(content, name, encoding)


def _can_decode_apart(blob: Blob, top: bytes) -> bool:
    """Whether the lines below the top are ASCII, or all of the file is UTF-8."""
    if b"\0" in top or top.startswith((b"\xff\xfe", b"\xfe\xff")):
        return False
    is_utf8, parts = _is_utf8(top), _parts(blob, len(top), BLOCK_CHARACTERS)
    return all(b"\0" not in part and (part.isascii() or (is_utf8 and _is_utf8(part))) for part in parts)


def _is_utf8(content: bytes) -> bool:
    try:
        content.decode()
    except UnicodeDecodeError:
        return False
    return True
