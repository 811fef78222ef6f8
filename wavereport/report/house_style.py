"""The user's own logo, colour, paragraphs and templates."""

import base64
import functools
import io
from pathlib import Path

import jinja2
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup
from pydantic import BaseModel

from ..core import limits
from ..core.errors import InputError, suggestion
from ..core.text import decode

_PACKAGE = Path(__file__).resolve().parent.parent
# The wheel carries the templates inside the package; in a checkout they lie beside it.
BUILT_IN = jinja2.FileSystemLoader(
    _PACKAGE / "templates" if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent / "templates"
)


class Sandbox(ImmutableSandboxedEnvironment):
    """Of a model, templates see the data alone: pydantic's own methods can read files."""

    @functools.cached_property
    def _verdicts(self) -> dict[tuple[type, str], bool]:
        """They depend on the type and the name alone, and a report asks for the same few at every cell."""
        return {}

    def is_safe_attribute(self, obj: object, attr: str, value: object) -> bool:
        if (question := (type(obj), attr)) not in self._verdicts:
            self._verdicts[question] = self._is_safe(obj, attr, value)
        return self._verdicts[question]

    def _is_safe(self, obj: object, attr: str, value: object) -> bool:
        if isinstance(obj, BaseModel) and attr not in (
            *type(obj).model_fields,
            "at",
            "span",
            "unanswered",
            "outcome",
            "design_comparison",
            "names",
            "has_basis_table",
        ):
            return False
        return super().is_safe_attribute(obj, attr, value)


def read_templates(folder: Path) -> dict[str, str]:
    """The text of each template in a folder, by its name there. A file with a new name is a likely misspelling."""
    if not folder.is_dir():
        raise InputError(f"{folder}: is not a folder of templates. Correct `report.templates` or --templates.")
    found = {}
    for path in sorted(path for path in folder.rglob("*") if path.suffix in (".html", ".css") and path.is_file()):
        name = path.relative_to(folder).as_posix()
        if name not in BUILT_IN.list_templates():
            raise InputError(f"{path}: replaces no built-in template. {suggestion(name, BUILT_IN.list_templates())}")
        found[name] = decode(path.read_bytes(), str(path))[0]
    return found


def read_logo(path: Path, place: str) -> str:
    """As a data address."""
    from PIL import Image

    try:
        with path.open("rb") as stream:
            content = stream.read(limits.LOGO_BYTES + 1)
    except OSError as error:
        raise InputError(
            f"{place}: {path} cannot be read ({error.strerror}). The path is relative to the spec."
        ) from None
    if len(content) > limits.LOGO_BYTES:
        raise InputError(f"{place}: {path} is over {limits.LOGO_BYTES // 2**20} MiB. Use a smaller image.")
    kind = "svg+xml"
    if b"<svg" not in content[:2000]:
        try:
            with Image.open(io.BytesIO(content), formats=["PNG", "JPEG"]) as image:
                image.convert("RGBA").save(png := io.BytesIO(), "PNG")  # without its metadata, and never as CMYK
        except (OSError, SyntaxError, ValueError, Image.DecompressionBombError):
            raise InputError(
                f"{place}: {path} is not a whole PNG, JPEG or SVG image. Export it again as one."
            ) from None
        content, kind = png.getvalue(), "png"
    return f"data:image/{kind};base64,{base64.b64encode(content).decode()}"


def markdown(text: str | None) -> Markup:
    """HTML in the text stays text, and images are not loaded."""
    if not text:
        return Markup()
    from markdown_it import MarkdownIt

    parser = MarkdownIt("commonmark", {"html": False}).enable("table").disable("image")
    return Markup(f'<div class="own">{parser.render(text)}</div>')


def _channels(colour: str) -> list[int]:
    return [int(colour[at : at + 2], 16) for at in (1, 3, 5)]


def _brightness(colour: str) -> float:
    return sum(weight * channel for weight, channel in zip((0.299, 0.587, 0.114), _channels(colour), strict=True))


def darkened(colour: str) -> str:
    """Dark enough to read as text on white."""
    factor = min(95 / max(_brightness(colour), 1), 1)
    return "#" + "".join(f"{round(channel * factor):02x}" for channel in _channels(colour))


def readable_on(colour: str) -> str:
    """White or near black, whichever reads as text on this colour."""
    return "#ffffff" if _brightness(colour) < 140 else "#10161e"
