"""Drawing maps. The land and the field are one image, so a map's size does not grow with its cells."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import matplotlib.figure
import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.patches import Patch
from matplotlib.transforms import Bbox
from numpy.typing import NDArray

from ..core.units import round_step
from ..results.space import Space
from .charts import house_look, png_of, shortened, svg_of
from .coastline import Array
from .figure_size import WIDTH_MM
from .map_cells import NONE, RIM, cell_image, centre_pixels
from .map_frame import Frame, degrees_text
from .map_keys import BLANK, Key
from .palette import INK

LAND, SHORE, _LINES = "#e9e5dc", "#4a525c", "#8794a3"
_PIXELS_PER_MM = 9
# In millimetres: the room on each side of a map, and for each part of a key.
_LEFT, _RIGHT, _TITLE, _FOOT, _BAR, _SWATCH = 13.0, 3.0, 5.5, 5.5, 11.5, 3.8
_TALLEST = 86.0
_LABEL_BOX = {"boxstyle": "square,pad=0.1", "facecolor": "white", "edgecolor": "none", "alpha": 0.85}


@dataclass(frozen=True)
class Marker:
    label: str
    latitude: float
    longitude: float


@dataclass(frozen=True)
class MapPanel:
    """`classes` has each cell's class in the key, or BLANK. Without it the map has the land and the markers alone."""

    title: str = ""
    classes: NDArray[np.int_] | None = None
    key: Key = field(default_factory=Key)


@dataclass
class Mapper:
    frame: Frame
    space: Space | None = None
    markers: Sequence[Marker] = ()
    longest_label: int = 18  # characters
    _grounds: dict[int, tuple[NDArray[Any], ...]] = field(default_factory=dict)

    def map_size(self, columns: int, width: float = WIDTH_MM) -> tuple[float, float]:
        """Of each map, in millimetres."""
        across = min(width / columns - _LEFT - _RIGHT, _TALLEST / self.frame.shape)
        return across, across * self.frame.shape

    def svg(self, panels: Sequence[MapPanel], columns: int = 1, width: float = WIDTH_MM) -> str:
        """Panels that all have the same key share it. `width` is the figure's, in millimetres."""
        with house_look():
            return svg_of(self._canvas(panels, columns, width))

    def png(self, panels: Sequence[MapPanel], columns: int = 1, width: float = WIDTH_MM) -> bytes:
        with house_look():
            return png_of(self._canvas(panels, columns, width))

    def _canvas(self, panels: Sequence[MapPanel], columns: int, width: float) -> matplotlib.figure.Figure:
        across, down = self.map_size(columns, width)
        shared = len({panel.key for panel in panels}) == 1
        key_height = max(_key_height(panel.key, shared) for panel in panels)
        pitch = _TITLE + down + _FOOT + (0 if shared else key_height)
        height = -(-len(panels) // columns) * pitch + (key_height if shared else 0)
        start = (width - min(columns, len(panels)) * (_LEFT + across + _RIGHT)) / 2 + _LEFT
        canvas = matplotlib.figure.Figure((width / 25.4, height / 25.4), dpi=72)
        for number, panel in enumerate(panels):
            row, column = divmod(number, columns)
            left, top = start + column * (_LEFT + across + _RIGHT), row * pitch + _TITLE
            axes = _axes_at(canvas, left, top, across, down)
            self._panel(axes, panel, across)
            axes.set_title(panel.title)
            if not shared:
                _key(canvas, panel.key, left, top + down + _FOOT, across, in_line=False)
        if shared:
            _key(canvas, panels[0].key, width * 0.2 + _LEFT / 3, height - key_height, width * 0.6, in_line=True)
        return canvas

    def image(self, panel: MapPanel, width: int) -> NDArray[np.uint8]:
        """Cells lie over the land, so that none on the coast is hidden, and the shoreline lies over them."""
        land, shore, cells = self._ground(width)
        fills = panel.key.fills
        white, dry, ink = range(len(fills), len(fills) + 3)
        picture = np.where(land, dry, white)
        if panel.classes is not None and self.space is not None:
            classes = self._classes_by_pixel(self.space, panel.classes.ravel(), cells, panel.key)
            rows, columns = np.ogrid[: land.shape[0], :width]
            picture = np.where(classes == BLANK, picture, classes)
            for number, fill in enumerate(fills):
                if fill.hatch:
                    stripes = (columns + (rows if fill.hatch == "/" else -rows)) % 9 < 3
                    picture[stripes & (classes == number) & ~_outline(classes == number)] = white
            picture[cells == RIM] = ink
        picture[shore] = ink
        colours = [to_rgb(each) for each in (*(fill.colour for fill in fills), "white", LAND, SHORE)]
        return (255 * np.array(colours)).round().astype(np.uint8)[picture]

    def _ground(self, width: int) -> tuple[NDArray[Any], ...]:
        if width not in self._grounds:
            size = self.frame.size(width)
            land = self.frame.land(size)
            cells = cell_image(self.space, self.frame, size, min(width / 50, 12)) if self.space else np.array(NONE)
            self._grounds[width] = land, _outline(land), cells
        return self._grounds[width]

    def _classes_by_pixel(self, space: Space, classes: NDArray[Any], cells: NDArray[Any], key: Key) -> NDArray[Any]:
        found = np.where(cells >= 0, classes[cells.clip(min=0)], BLANK)
        # A cell that is smaller than a pixel must not vanish if it is marked. Later swatches lie on top.
        size = cells.shape[1], cells.shape[0]
        centres = centre_pixels(space, self.frame, size)
        seen = ((centres >= 0) & (centres < size)).all(axis=1)
        for marked in range(key.steps, len(key.fills)):
            columns, rows = centres[seen & (classes == marked)].astype(int).T
            found[rows, columns] = marked
        return found

    def _panel(self, axes: Axes, panel: MapPanel, across: float) -> None:
        frame = self.frame
        extent = frame.left, frame.right, frame.bottom, frame.top
        image = self.image(panel, round(across * _PIXELS_PER_MM))
        axes.imshow(image, extent=extent, aspect="auto", interpolation="none", zorder=0)
        axes.set_autoscale_on(False)
        axes.spines[:].set_visible(True)
        (_polar_graticule if frame.pole else _graticule)(axes, frame, across)
        x, y = frame.project([each.latitude for each in self.markers], [each.longitude for each in self.markers])
        has_scale = frame.width_km < 2500  # beyond which the scale changes too much across the map
        taken = [_scale_bar(axes, frame, axes.transData.transform(np.column_stack([x, y])))] if has_scale else []
        self._mark(axes, x, y, taken)

    def _mark(self, axes: Axes, x: Array, y: Array, taken: list[Bbox]) -> None:
        """A label takes the first corner of its marker that is free, and is left out if none is."""
        if len(x) >= 20 and axes.bbox.width < 200:  # so many would hide a small map
            return
        size = 4 if len(x) < 20 else 2.5
        face = "white" if len(x) < 20 and not (self.space and self.space.layout == "stations") else "none"
        axes.plot(x, y, "D", ms=size, mfc=face, mec=INK, mew=0.7, zorder=4)
        for marker, point in zip(self.markers, zip(x, y, strict=True), strict=True):
            label, spot = shortened(marker.label, self.longest_label), axes.transData.transform(point)
            wide, high = 3.7 * len(label) + 1, 7.0  # in points
            for dx, dy in ((3, 1), (-3 - wide, 1), (3, -1 - high), (-3 - wide, -1 - high)):
                box = Bbox.from_bounds(spot[0] + dx, spot[1] + dy, wide, high)
                if axes.bbox.count_contains(box.corners()) == 4 and not box.count_overlaps(taken):
                    taken.append(box)
                    place = axes.transData.inverted().transform((box.x0 + wide / 2, box.y0 + high / 2))
                    axes.text(place[0], place[1], label, size=6, ha="center", va="center", bbox=_LABEL_BOX, zorder=5)
                    break


def _outline(mask: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Its pixels that touch one outside it."""
    wider = np.pad(mask, 1, mode="edge")
    return mask & ~(wider[2:, 1:-1] & wider[:-2, 1:-1] & wider[1:-1, 2:] & wider[1:-1, :-2])


def _axes_at(canvas: matplotlib.figure.Figure, left: float, top: float, across: float, down: float) -> Axes:
    """In millimetres from the top left corner."""
    width, height = canvas.get_size_inches() * 25.4
    return canvas.add_axes((left / width, 1 - (top + down) / height, across / width, down / height))


def _ticks(low: float, high: float, most: float) -> list[float]:
    steps = [*np.outer(10.0 ** np.arange(-3, 1), [1, 2, 5]).ravel(), 10, 15, 30, 60, 90, 120, 180]
    step = next((each for each in steps if (high - low) / each <= most), 180)
    return (step * np.arange(np.ceil(low / step), np.floor(high / step) + 1)).tolist()


def _graticule(axes: Axes, frame: Frame, across: float) -> None:
    room = 11 if frame.right - frame.left > 5 else 14  # millimetres for a label
    meridians = _ticks(frame.left, frame.right, min(across / room, 8))
    inset = 0.001 * (frame.right - frame.left)  # a label at a side would meet that of the corner's latitude
    meridians = [each for each in meridians if frame.left + inset < each < frame.right - inset]
    parallels = _ticks(frame.bottom, frame.top, float(np.clip(across * frame.shape / 8, 3, 7)))
    axes.set_xticks(meridians, [degrees_text(each, "EW") for each in meridians])
    axes.set_yticks(parallels, [degrees_text(each, "NS") for each in parallels])
    axes.tick_params(bottom=True, left=True, length=2, width=0.5, pad=1.5, labelsize=6.5)
    axes.grid(color=_LINES, linewidth=0.3, alpha=0.5)


def _polar_graticule(axes: Axes, frame: Frame, across: float) -> None:
    style: dict[str, Any] = {"color": _LINES, "linewidth": 0.3, "alpha": 0.7}
    for meridian in range(0, 360, 45):
        axes.plot(*frame.project([90 * frame.pole, -40 * frame.pole], [meridian] * 2), **style)
    for parallel in _ticks(90 - frame.top, 89.99, 4):
        axes.plot(*frame.project(np.full(181, parallel * frame.pole), np.linspace(0, 360, 181)), **style)
        x, y = frame.project(parallel * frame.pole, 135)
        label = degrees_text(parallel * frame.pole, "NS")
        axes.text(float(x), float(y), label, size=5.5, ha="center", va="center", bbox=_LABEL_BOX)
    axes.set_xticks([0], ["0°" if frame.pole > 0 else "180°"])
    axes.set_yticks([0], [degrees_text(-90, "EW")])
    axes.tick_params(bottom=True, left=True, length=2, width=0.5, pad=1.5, labelsize=6.5)
    axes.grid(False)


def _scale_bar(axes: Axes, frame: Frame, markers: Array) -> Bbox:
    """In the lower corner that has fewer markers. Returns the room that it takes."""
    km = round_step(frame.width_km / 4)
    length, whole = axes.bbox.width * km / frame.width_km, axes.bbox
    wide = max(length, 26)  # points, for its label
    rooms = [Bbox.from_bounds(left, whole.y0 + 4, wide, 10) for left in (whole.x0 + 5, whole.x1 - 5 - wide)]
    room = min(rooms, key=lambda each: each.padded(4).count_contains(markers))
    x, y = axes.transData.inverted().transform([(room.x0, room.y0), (room.x0 + length, room.y0 + 3.5)]).T
    for colour, weight in (("white", 2.6), (INK, 1.2)):
        axes.plot(x, [y[0]] * 2, color=colour, linewidth=weight, solid_capstyle="butt")
    axes.text(x[0], y[1], f"{km:g} km", size=5.5, bbox=_LABEL_BOX)
    return room


def _key_height(key: Key, in_line: bool) -> float:
    lines = min(len(key.swatches), 1) if in_line else len(key.swatches)
    return (_BAR if key.steps else 0) + lines * _SWATCH + 1


def _key(canvas: matplotlib.figure.Figure, key: Key, left: float, top: float, across: float, in_line: bool) -> None:
    if key.steps:
        bar = _axes_at(canvas, left, top + 0.5, across, 2.6)
        bar.bar(range(key.steps), 1, 1, align="edge", color=[fill.colour for fill in key.fills[: key.steps]])
        labels = [f"{edge:,g}".replace("-", "−") for edge in key.edges]
        every = int(np.ceil((max(map(len, labels)) * 1.3 + 1) * key.steps / across))
        bar.set_xticks(range(0, len(labels), every), labels[::every])
        bar.set(xlim=(0, key.steps), ylim=(0, 1), xlabel=key.label)
        bar.yaxis.set_major_locator(ticker.NullLocator())
        bar.tick_params(bottom=True, length=2, width=0.5, pad=1.5, labelsize=6.5)
        bar.xaxis.labelpad = 2
        bar.spines[:].set_visible(True)
        bar.grid(False)
    if key.swatches:
        room = _axes_at(canvas, left, top + (_BAR if key.steps else 0), across, _SWATCH)
        room.set_axis_off()
        handles = [
            Patch(label=each.label, facecolor=each.colour, edgecolor="white", linewidth=0, hatch=each.hatch * 5)
            for each in key.swatches
        ]
        room.legend(
            handles=handles,
            loc="upper center" if in_line else "upper left",
            ncols=len(handles) if in_line else 1,
            handlelength=1.6,
            borderpad=0,
            borderaxespad=0,
        )
