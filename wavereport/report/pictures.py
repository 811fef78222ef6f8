"""A page whose pictures are yet to be drawn, so that they can be drawn on other cores, or kept from an earlier page."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from ..core.units import Display
from ..results.exhibits import Figure
from .addresses import Pictures, data_address
from .figure_size import size_of
from .palette import Palette

MARK = re.compile("\x00picture (\\d+)\x00")  # stands for a picture's address; no text of a spec can hold it


@dataclass(frozen=True)
class Picture:
    draw: Callable[[], str]  # gives its data address
    content: Callable[[], str]  # the same for two pictures only if they are drawn alike
    size: tuple[float, float] | None = None  # in points, where it is known beforehand


@dataclass
class Page:
    text: str = ""
    pictures: list[Picture] = field(default_factory=list)

    def mark(self, picture: Picture) -> str:
        self.pictures.append(picture)
        return f"\x00picture {len(self.pictures) - 1}\x00"

    def with_pictures(self, addresses: Sequence[str]) -> str:
        return MARK.sub(lambda mark: addresses[int(mark[1])], self.text)


def figure_picture(figure: Figure, owner: str | None, palette: Palette, display: Display, kind: Pictures) -> Picture:
    def draw() -> str:
        from .charts import Artist  # matplotlib is slow to import

        artist = Artist(palette, display)
        return data_address((artist.png if kind == "png" else artist.svg)(figure, owner))

    def content() -> str:
        styles = [palette.style(layer.tone, owner) for panel in figure.panels for layer in panel.layers]
        return repr((kind, display, styles)) + figure.model_dump_json(exclude={"caption"})

    return Picture(draw, content, size_of(figure))
