"""A matplotlib renderer that writes few SVG elements, since each element, point and style costs the PDF time."""

import functools
import io
import re
from dataclasses import dataclass
from html import escape
from itertools import groupby
from typing import Any

import numpy as np
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.colors import to_rgba
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D, Transform
from PIL import Image

from .addresses import data_address
from .svg_syntax import Array, number, paint, path_data, stroke

RASTER_DPI = 200
_FONTS = "'Liberation Sans',Arial,Helvetica,'DejaVu Sans',sans-serif"
_NUMBER = re.compile(r"[0-9.,−]+")
_EMS = dict.fromkeys("0123456789", 0.556) | {".": 0.278, ",": 0.278, "−": 0.584}  # in the first three of the fonts
_ANCHORS = {"left": (0.0, ""), "center": (0.5, ' text-anchor="middle"'), "right": (1.0, ' text-anchor="end"')}
_UNSEEN = 0.04  # points, by which a line may move when vertices are dropped
_HATCH_TILE = 72


@functools.lru_cache(4096)
def text_size(text: str, size: float, weight: str | int = "normal") -> tuple[float, float, float]:
    """The width, height and descent in points, in a font that matplotlib ships and that is wider than those shown."""
    font = FontProperties(
        family=["DejaVu Sans"], style="normal", variant="normal", weight=weight, stretch="normal", size=size
    )
    return text_to_path.get_text_width_height_descent(text, font, False)


@dataclass
class _Element:
    clip: str  # the outline of what can be seen; empty for everything
    markup: str  # of a path, only its style
    data: str = ""  # of a path

    def __str__(self) -> str:
        return f'<path d="{self.data}"{self.markup}/>' if self.data else self.markup


class SvgRenderer(RendererBase):
    """For a figure at 72 dots to the inch. Text stays text."""

    def __init__(self, width: float, height: float) -> None:
        super().__init__()
        self.width, self.height = width, height
        self._flip = Affine2D().scale(1, -1).translate(0, height)
        self._elements: list[_Element] = []

    def document(self) -> str:
        clips: dict[str, int] = {}
        body = []
        for clip, elements in groupby(self._elements, lambda each: each.clip):
            inner = "\n".join(map(str, elements))
            body.append(f'<g clip-path="url(#c{clips.setdefault(clip, len(clips))})">{inner}</g>' if clip else inner)
        outlines = "".join(f'<clipPath id="c{at}"><path d="{clip}"/></clipPath>' for clip, at in clips.items())
        width, height = number(self.width), number(self.height)
        return (
            '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
            f' width="{width}pt" height="{height}pt" viewBox="0 0 {width} {height}" font-family="{_FONTS}"'
            f' stroke-linejoin="round"><defs>{outlines}</defs>\n' + "\n".join(body) + "</svg>\n"
        )

    def get_canvas_width_height(self) -> tuple[float, float]:
        return self.width, self.height

    def get_image_magnification(self) -> float:
        return RASTER_DPI / 72

    def option_scale_image(self) -> bool:
        return True

    def get_text_width_height_descent(self, s: str, prop: FontProperties, ismath: Any) -> tuple[float, float, float]:
        return text_size(s, prop.get_size_in_points(), prop.get_weight())

    def draw_path(self, gc: GraphicsContextBase, path: Path, transform: Transform, rgbFace: Any = None) -> None:
        fill, line = paint("fill", gc, rgbFace), stroke(gc)
        if not (fill or line) or not len(path):
            return
        vertices, codes = self._seen(path, transform, is_filled=bool(fill))
        data = path_data(vertices, codes)
        self._add_path(self._clip(gc, vertices[codes != Path.CLOSEPOLY]), fill, line, data)
        if gc.get_hatch() and data:
            self._hatch(gc, data, vertices[codes != Path.CLOSEPOLY])

    def draw_markers(
        self,
        gc: GraphicsContextBase,
        marker_path: Path,
        marker_trans: Transform,
        path: Path,
        trans: Transform,
        rgbFace: Any = None,
    ) -> None:
        """All as one path. A collection of one shape, such as a band, comes here too."""
        centres = trans.transform(path.vertices)
        is_disc = rgbFace is not None and np.array_equal(marker_path.vertices, Path.unit_circle().vertices)
        if len(centres) == 1 and not is_disc:
            self.draw_path(gc, marker_path, marker_trans + Affine2D().translate(*centres[0]), rgbFace)
            return
        centres = self._flip.transform(centres).round(1)
        centres = np.unique(centres[((centres >= 0) & (centres <= (self.width, self.height))).all(axis=1)], axis=0)
        clip = self._clip(gc, centres)
        if is_disc:
            self._discs(gc, clip, centres, 2 * marker_trans.transform((1, 0))[0], rgbFace)
            return
        shape = marker_path.cleaned(marker_trans + Affine2D().scale(1, -1), curves=True)
        offsets, codes = np.asarray(shape.vertices)[:-1], np.asarray(shape.codes)[:-1]
        data = path_data((centres[:, None] + offsets).reshape(-1, 2), np.tile(codes, len(centres)))
        self._add_path(clip, paint("fill", gc, rgbFace), stroke(gc), data)

    def draw_text(
        self,
        gc: GraphicsContextBase,
        x: float,
        y: float,
        s: str,
        prop: FontProperties,
        angle: float,
        ismath: Any = False,
        mtext: Text | None = None,
    ) -> None:
        """Held by its anchor, since the font that shows it is not the one that measured it."""
        size, weight = prop.get_size_in_points(), prop.get_weight()
        share, anchor = _ANCHORS[mtext.get_horizontalalignment() if mtext else "left"]
        along = share * text_size(s, size, weight)[0]
        if _NUMBER.fullmatch(s):  # an anchor costs the PDF an object, and the width of a number is known
            along, anchor = along - share * size * sum(_EMS[each] for each in s), ""
        left, foot = number(x + along * np.cos(np.radians(angle))), number(y - along * np.sin(np.radians(angle)))
        turn = f' transform="rotate({number(-angle)} {left} {foot})"' if angle else ""
        font = f' font-size="{number(size)}"' + (' font-weight="bold"' if weight == "bold" else "")
        ink = paint("fill", gc, gc.get_rgb())
        text = f'<text x="{left}" y="{foot}"{turn}{anchor}{font}{ink}>{escape(s, quote=False)}</text>'
        self._elements.append(_Element("", text))

    def draw_image(self, gc: GraphicsContextBase, x: float, y: float, im: Any, transform: Any = None) -> None:
        """Its first row is the lowest. `transform` places one that has not been resampled."""
        rows, columns = im.shape[:2]
        spread = transform or Affine2D().scale(columns * 72 / RASTER_DPI, rows * 72 / RASTER_DPI)
        first, last = self._flip.transform(spread.transform([(0, 0), (1, 1)]) + np.array([x, y]))
        pixels = im[:: 1 if first[1] < last[1] else -1, :: 1 if first[0] < last[0] else -1]
        stream = io.BytesIO()
        Image.fromarray(pixels).convert("RGB" if pixels[..., 3].min() == 255 else "RGBA").save(stream, "PNG")
        (left, top), (across, down) = map(number, np.minimum(first, last)), map(number, abs(last - first))
        sharp = ' style="image-rendering:crisp-edges;image-rendering:pixelated"' if transform else ""
        image = (
            f'<image x="{left}" y="{top}" width="{across}" height="{down}" preserveAspectRatio="none"{sharp}'
            f' xlink:href="{data_address(stream.getvalue())}"/>'
        )
        self._elements.append(_Element(self._clip(gc, np.array([first, last])), image))

    def _seen(self, path: Path, transform: Transform, is_filled: bool) -> tuple[Array, Any]:
        """Its vertices on the page and their codes, less the vertices that make no visible difference."""
        is_polygon = path.codes is not None and len(path) > 8 and (np.asarray(path.codes)[1:-1] == Path.LINETO).all()
        is_closed = is_polygon and np.asarray(path.codes)[-1] == Path.CLOSEPOLY
        if is_polygon or path.codes is None:
            path = Path(np.asarray(path.vertices)[: -1 if is_closed else None])
            path.simplify_threshold = _UNSEEN
        page = None if is_filled or is_closed else (0, 0, self.width, self.height)
        kept = path.cleaned(transform + self._flip, True, page, simplify=path.codes is None, curves=True)
        vertices, codes = np.asarray(kept.vertices).round(1), np.array(kept.codes)
        codes[-1] = Path.CLOSEPOLY if is_closed and len(codes) > 1 else Path.STOP
        return vertices[codes != Path.STOP], codes[codes != Path.STOP]

    def _clip(self, gc: GraphicsContextBase, points: Array) -> str:
        """Empty where these points need none."""
        path, transform = gc.get_clip_path()
        if path is not None and transform is not None:
            outline = path.cleaned(transform + self._flip, curves=True)  # type: ignore[attr-defined]  # it is a Path
            return path_data(np.asarray(outline.vertices)[:-1], np.asarray(outline.codes)[:-1])
        if (box := gc.get_clip_rectangle()) is None:
            return ""
        low, high = np.sort(self._flip.transform(box.get_points()), axis=0)
        if ((points > low - 0.1) & (points < high + 0.1)).all():
            return ""
        left, top, right, foot = map(number, (*low, *high))
        return f"M{left} {top}H{right}V{foot}H{left}Z"

    def _add_path(self, clip: str, fill: str, line: str, data: str) -> None:
        """Lines of one style are joined into one element. Filled shapes could cut holes in each other."""
        if not data:
            return
        style = (fill or ' fill="none"') + line
        last = self._elements[-1] if self._elements else None
        if last and not fill and (last.clip, last.markup) == (clip, style):
            last.data += data
        else:
            self._elements.append(_Element(clip, style, data))

    def _discs(self, gc: GraphicsContextBase, clip: str, centres: Array, diameter: float, face: Any) -> None:
        """As round-capped strokes of no length, which have a twelfth of the points of a circle."""
        data = "".join(f"M{x:g} {y:g}h0" for x, y in centres.tolist())
        rim = gc.get_linewidth()
        inner, outer = paint("stroke", gc, face), paint("stroke", gc, gc.get_rgb()) if rim else ""
        layers = [(outer, diameter + rim)] if inner == outer else [(outer, diameter + rim), (inner, diameter - rim)]
        for colour, width in layers:
            if colour:
                self._add_path(clip, "", f'{colour} stroke-width="{number(width)}" stroke-linecap="round"', data)

    def _hatch(self, gc: GraphicsContextBase, outline: str, vertices: Array) -> None:
        """One tile, which covers the swatch of a key."""
        tile = Affine2D().scale(_HATCH_TILE, -_HATCH_TILE).translate(*vertices.min(axis=0) + np.array([0, _HATCH_TILE]))
        lines = gc.get_hatch_path().cleaned(tile, clip=(*vertices.min(axis=0), *vertices.max(axis=0)))
        colour = paint("stroke", gc, to_rgba(gc.get_hatch_color()))
        line = f'{colour} stroke-width="{number(gc.get_hatch_linewidth())}"'
        self._add_path(outline, "", line, path_data(np.asarray(lines.vertices)[:-1], np.asarray(lines.codes)[:-1]))
