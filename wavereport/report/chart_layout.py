"""Placing the panels of a figure, and lettering their axes. Lengths are in points.

matplotlib chooses the ticks and their labels. Its own tick artists and constrained layout are not used, because they
take three times as long as all the rest of a figure.
"""

from dataclasses import dataclass
from typing import Any

import matplotlib
import matplotlib.figure
import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.lines import Line2D
from matplotlib.projections.polar import PolarAxes

from .svg_renderer import text_size

SIZE, _TITLE_SIZE = 7.5, 8
_EDGE = 3  # around the figure, and around each panel with its lettering
_GAP = 0.02  # of the figure's width or height, shared between its panels
_PAD = 4  # between an axis, its ticks' labels, and its own label
_ASCENT, _DESCENT, _LINE = 0.76, 0.24, 1.15  # in ems
_COMPASS = 13  # the room for the letters around a polar panel
_POLAR_TITLE = 0.07  # of its height, above it
_BAR_GAP, _BAR_SHAPE = 5, 18  # before a colour bar, and its height over its width


@dataclass(frozen=True)
class Plot:
    axes: Axes
    title: str
    tick_sizes: tuple[float, float] = (SIZE, SIZE)  # of the labels along x and y
    colour_bar: Axes | None = None


@dataclass(frozen=True)
class _Scale:
    """The ticks of an axis that are in view, and its label."""

    shares: list[float]  # of its length
    texts: list[str]
    size: float
    label: str

    @property
    def width(self) -> float:
        return max((_width(text, self.size) for text in self.texts), default=0)

    @property
    def height(self) -> float:
        return max((_height(text, self.size) for text in self.texts), default=0)

    @property
    def label_room(self) -> float:
        return _PAD + _height(self.label, SIZE) if self.label else 0


def arrange(canvas: matplotlib.figure.Figure, plots: list[Plot], columns: int, foot: float) -> None:
    """Gives the panels one size, as large as their lettering allows. `foot` is the room of a legend below them."""
    margins = np.tile([35.0, 5, 15, 25], (len(plots), 1))
    for _ in range(2):  # the ticks depend on a panel's size, and its size on their labels
        _place(canvas, plots, columns, foot, margins)
        scales = [_scales(plot) for plot in plots]
        margins = np.array([_margins(plot, each) for plot, each in zip(plots, scales, strict=True)])
    _place(canvas, plots, columns, foot, margins)
    for plot, each in zip(plots, scales, strict=True):
        box = plot.axes.bbox
        above = _POLAR_TITLE * box.height if each is None else 0
        _write(canvas, plot.title, box.x0, box.y1 + above + _PAD, _TITLE_SIZE, weight="bold")
        if each:
            _letter(canvas, plot, *each)
            _rule(canvas, plot, *each)


def _scales(plot: Plot) -> tuple[_Scale, _Scale] | None:
    """None for a polar panel, which matplotlib letters."""
    if isinstance(plot.axes, PolarAxes):
        return None
    return _scale(plot.axes.xaxis, plot.tick_sizes[0]), _scale(plot.axes.yaxis, plot.tick_sizes[1])


def _scale(axis: Axis, size: float) -> _Scale:
    values, formatter = np.asarray(axis.get_majorticklocs(), float), axis.get_major_formatter()
    texts = formatter.format_ticks(values.tolist())
    start, end, *places = axis.get_transform().transform(np.r_[axis.get_view_interval(), values])
    shares = [(place - start) / (end - start) for place in places]
    seen = [at for at, share in enumerate(shares) if -1e-9 <= share <= 1 + 1e-9]
    factor = f" × {formatter.get_offset()}" if formatter.get_offset() else ""
    return _Scale([shares[at] for at in seen], [texts[at] for at in seen], size, axis.get_label_text() + factor)


def _margins(plot: Plot, scales: tuple[_Scale, _Scale] | None) -> tuple[float, float, float, float]:
    """The room that a panel needs on its left and its right, above it and below it."""
    box, title = plot.axes.bbox, _PAD + _ASCENT * _TITLE_SIZE if plot.title else 0
    if scales is None:
        return _COMPASS, _COMPASS, max(_COMPASS, _POLAR_TITLE * box.height + title), _COMPASS
    x, y = scales
    before, after = _overhangs(x.shares, [_width(text, x.size) for text in x.texts], box.width)
    below, above = _overhangs(y.shares, [_height(text, y.size) for text in y.texts], box.height)
    if plot.colour_bar:
        bar = _scale(plot.colour_bar.yaxis, SIZE)
        after = _BAR_GAP + box.height / _BAR_SHAPE + _PAD + bar.width + bar.label_room
        above = max(above, SIZE / 2)
    left, under = _PAD + y.width + y.label_room, _PAD + x.height + x.label_room
    return max(left, before), after, max(title, above), max(under, below)


def _overhangs(shares: list[float], lengths: list[float], whole: float) -> tuple[float, float]:
    """Of the ticks' labels, beyond the start and the end of their axis."""
    centres, halves = whole * np.array(shares), np.array(lengths) / 2
    return np.max(halves - centres, initial=0), np.max(centres + halves - whole, initial=0)


def _place(canvas: matplotlib.figure.Figure, plots: list[Plot], columns: int, foot: float, margins: Any) -> None:
    width, height = canvas.bbox.size
    cells = np.pad(margins, ((0, -len(plots) % columns), (0, 0))).reshape(-1, columns, 4)
    lefts, across = _shared(width, cells[..., 0].max(axis=0), cells[..., 1].max(axis=0))
    tops, down = _shared(height - foot, cells[..., 2].max(axis=1), cells[..., 3].max(axis=1))
    for number, plot in enumerate(plots):
        left, bottom = lefts[number % columns], height - tops[number // columns] - down
        plot.axes.set_position((left / width, bottom / height, across / width, down / height))
        if isinstance(plot.axes, PolarAxes):
            plot.axes.apply_aspect()
        if plot.colour_bar:
            start, thickness = left + across + _BAR_GAP, down / _BAR_SHAPE
            plot.colour_bar.set_position((start / width, bottom / height, thickness / width, down / height))


def _shared(whole: float, before: Any, after: Any) -> tuple[Any, float]:
    """Where each panel of a row or a column starts, and their common length."""
    count = len(before)
    gap = max(2 * _EDGE, _GAP * whole / count)
    length = max((whole - 2 * _EDGE - (count - 1) * gap - before.sum() - after.sum()) / count, SIZE)
    return _EDGE + np.cumsum(before + length + after + gap) - (length + after + gap), length


def _letter(canvas: matplotlib.figure.Figure, plot: Plot, x: _Scale, y: _Scale) -> None:
    left, bottom, across, down = plot.axes.bbox.bounds
    for share, text in zip(x.shares, x.texts, strict=True):
        _write(canvas, text, left + share * across, bottom - _PAD - _ASCENT * x.size, x.size, ha="center")
    _write(canvas, x.label, left + across / 2, bottom - 2 * _PAD - x.height - _ASCENT * SIZE, SIZE, ha="center")
    for share, text in zip(y.shares, y.texts, strict=True):
        first = _height(text, y.size) / 2 - 0.86 * y.size  # so that figures are centred on the tick
        _write(canvas, text, left - _PAD, bottom + share * down + first, y.size, ha="right")
    start = left - _PAD - y.width - y.label_room + _ASCENT * SIZE
    _write(canvas, y.label, start, bottom + down / 2, SIZE, ha="center", rotation=90)


def _rule(canvas: matplotlib.figure.Figure, plot: Plot, x: _Scale, y: _Scale) -> None:
    """The grid beneath the panel, and its two axes above it."""
    look = matplotlib.rcParams
    grid = [((share, 0), (share, 1)) for share in x.shares] + [((0, share), (1, share)) for share in y.shares]
    if grid and not plot.colour_bar:
        ends = np.array([point for line in grid for point in (*line, (np.nan, np.nan))]).T
        lines = Line2D(*ends, color=look["grid.color"], linewidth=look["grid.linewidth"], zorder=-1)
        lines.set_transform(plot.axes.transAxes)
        canvas.add_artist(lines)
    axes = Line2D([0, 0, 1], [1, 0, 0], color=look["axes.edgecolor"], linewidth=look["axes.linewidth"], zorder=1)
    axes.set_transform(plot.axes.transAxes)
    canvas.add_artist(axes)
    plot.axes.set_axis_off()


def _write(canvas: matplotlib.figure.Figure, text: str, x: float, y: float, size: float, **keys: Any) -> None:
    """From the baseline of its first line. Each line is placed by itself, so that any font keeps them aligned."""
    width, height = canvas.bbox.size
    for number, line in enumerate(text.splitlines()):
        step = number * _LINE * size
        across, up = (x + step, y) if keys.get("rotation") else (x, y - step)
        canvas.text(across / width, up / height, line, size=size, rotation_mode="anchor", **keys)


def _width(text: str, size: float) -> float:
    return max((text_size(line, size)[0] for line in text.splitlines() if line), default=0)


def _height(text: str, size: float) -> float:
    return (_ASCENT + _DESCENT + text.count("\n") * _LINE) * size if text else 0
