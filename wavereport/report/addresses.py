"""Pictures as addresses that hold them, so that a page loads nothing."""

import base64
from typing import Literal

Pictures = Literal["svg", "png"]


def data_address(picture: str | bytes) -> str:
    """Of SVG text or of a PNG file."""
    kind, content = ("svg+xml", picture.encode()) if isinstance(picture, str) else ("png", picture)
    return f"data:image/{kind};base64,{base64.b64encode(content).decode()}"
