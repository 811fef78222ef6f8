"""Drawing a figure of the results as SVG or PNG."""

import io
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import matplotlib
import matplotlib.figure
import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.axis import XAxis, YAxis
from matplotlib.backends.backend_mixed import MixedModeRenderer
from matplotlib.colors import LinearSegmentedColormap, LogNorm, Normalize
from matplotlib.projections.polar import PolarAxes
from numpy.typing import ArrayLike, NDArray

from ..core.units import Display
from ..results.exhibits import Axis, Figure, Layer, Panel
from .chart_layout import SIZE, Plot, arrange
from .figure_size import grid_of, legend_columns, legend_label, size_of, tick_label
from .palette import INK, Palette, Style
from .svg_renderer import RASTER_DPI, SvgRenderer

Array = NDArray[np.float64]

_PNG_DPI = 250
_LEGEND_ROWS = 10  # the most that a panel is high enough for
_DENSE = 1500  # points beyond which a scatter is rasterised
_SETTINGS = {
    "font.family": "DejaVu Sans",  # laid out in a wide font that matplotlib ships, and shown in a narrower one
    "font.size": SIZE,
    "text.parse_math": False,
    "text.color": INK,
    "axes.titlesize": 8,
    "axes.titlelocation": "left",
    "axes.titleweight": "bold",
    "axes.titlepad": 4,
    "axes.titley": 1,  # which spares a slow search for a height
    "axes.labelcolor": INK,
    "axes.edgecolor": "#5b6673",
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-5, 7),
    "grid.color": "#e1e5ea",
    "grid.linewidth": 0.5,
    "legend.frameon": False,
    "legend.fontsize": 7,
    "legend.handlelength": 2.4,
    "legend.labelspacing": 0.3,
    "legend.columnspacing": 1.0,
    "xtick.color": INK,
    "ytick.color": INK,
    "xtick.bottom": False,
    "ytick.left": False,
    "xtick.major.pad": 0.5,
    "ytick.major.pad": 0.5,
    "path.simplify": False,
}


@contextmanager
def house_look() -> Iterator[None]:
    # A user's matplotlibrc must not change the report; glyphs that DejaVu lacks are the viewer's to supply.
    with matplotlib.rc_context(), warnings.catch_warnings(action="ignore"):
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_SETTINGS)  # type: ignore[arg-type]
        yield


def svg_of(canvas: matplotlib.figure.Figure) -> str:
    """Of a figure at 72 dots to the inch."""
    renderer = SvgRenderer(*canvas.bbox.size)
    width, height = canvas.get_size_inches()
    canvas.draw(MixedModeRenderer(canvas, width, height, RASTER_DPI, renderer))  # type: ignore[arg-type]
    return renderer.document()


def png_of(canvas: matplotlib.figure.Figure) -> bytes:
    stream = io.BytesIO()
    canvas.savefig(stream, format="png", dpi=_PNG_DPI, metadata={"Software": None})
    return stream.getvalue()


@dataclass(frozen=True)
class Artist:
    palette: Palette
    display: Display

    def svg(self, figure: Figure, owner: str | None) -> str:
        """The figure as SVG text. `owner` is the analysis whose colour it takes."""
        with house_look():
            return svg_of(self._canvas(figure, owner))

    def png(self, figure: Figure, owner: str | None) -> bytes:
        with house_look():
            return png_of(self._canvas(figure, owner))

    def _canvas(self, figure: Figure, owner: str | None) -> matplotlib.figure.Figure:
        columns, (width, height) = grid_of(figure)[1], size_of(figure)
        canvas = matplotlib.figure.Figure((width / 72, height / 72), dpi=72)
        plots = []
        for number, panel in enumerate(figure.panels):
            axes = canvas.add_axes((0, 0, 1, 1), projection="polar" if panel.polar else None)
            self._panel(axes, panel, owner)
            letter = f"({chr(97 + number)}) " if len(figure.panels) > 1 else ""
            title = letter + shortened(panel.title, 130 // columns - 12)
            bar = canvas.axes[-1] if canvas.axes[-1] is not axes else None
            plots.append(Plot(axes, title, (_tick_size(panel.x), _tick_size(panel.y)), bar))
        below = [plot.axes for plot, panel in zip(plots, figure.panels, strict=True) if panel.legend == "below"]
        arrange(canvas, plots, columns, _legend_below(canvas, below[0]) if below else 0)
        return canvas

    def _scaled(self, values: ArrayLike, axis: Axis) -> Array:
        return (np.array(values, float) + axis.origin) * self.display.factor(axis.unit)

    def _panel(self, axes: Axes, panel: Panel, owner: str | None) -> None:
        if isinstance(axes, PolarAxes):
            axes.set_theta_zero_location("N")
            axes.set_theta_direction(-1)
        for layer in panel.layers:
            self._layer(axes, panel, layer, self.palette.style(layer.tone, owner))
        if isinstance(axes, PolarAxes):
            axes.set_thetagrids(range(0, 360, 45), ["N", "NE", "E", "SE", "S", "SW", "W", "NW"])
            axes.tick_params(axis="x", pad=-2)
            axes.set_ylim(bottom=0)
            axes.yaxis.set_major_locator(ticker.MaxNLocator(4, prune="lower"))
            axes.yaxis.set_major_formatter(lambda value, _: f"{value:g} {self.display.symbol(panel.y.unit)}")
            axes.set_rlabel_position(292)
        else:
            self._axis(axes.xaxis, panel.x, axes.set_xscale, axes.set_xlim)
            self._axis(axes.yaxis, panel.y, axes.set_yscale, axes.set_ylim)
        for layer in panel.layers:
            if layer.kind == "spans" and layer.dashed:
                self._open_ends(axes, panel, layer, self.palette.style(layer.tone, owner))
        if panel.legend == "inside" and (count := sum(bool(legend_label(layer, panel)) for layer in panel.layers)):
            axes.legend(
                loc="best",
                ncols=-(-count // _LEGEND_ROWS),
                frameon=True,
                framealpha=0.85,
                edgecolor="none",
                borderpad=0.3,
            )

    def _axis(
        self, line: XAxis | YAxis, axis: Axis, set_scale: Callable[[str], object], set_limits: Callable[..., object]
    ) -> None:
        if axis.log:
            set_scale("log")
        if axis.ticks is not None:
            _fix_ticks(line, axis.ticks, axis.tick_labels)
        if axis.limits:
            set_limits(*(None if end is None else float(self._scaled(end, axis)) for end in axis.limits))
        if axis.log:
            low, high = line.get_view_interval()
            line.set_major_locator(
                ticker.LogLocator(subs=(1, 2, 5) if high / low < 700 else (1,), numticks=9 if high / low >= 700 else 20)
            )
            line.set_major_formatter(
                lambda value, _: f"{value:,.0f}" if value >= 1 else f"{value:.1g}".replace("e-0", "e−")
            )
            line.set_minor_locator(ticker.NullLocator())
        elif axis.whole:
            line.set_major_locator(ticker.MaxNLocator("auto", integer=True, min_n_ticks=1, steps=[1, 2, 5, 10]))
        # With the name of a datum, it would outrun a low panel.
        label = axis.label.replace(" above ", " above\n") if isinstance(line, YAxis) else axis.label
        line.set_label_text(label + (f" ({self.display.symbol(axis.unit)})" if axis.unit else ""))

    def _layer(self, axes: Axes, panel: Panel, layer: Layer, style: Style) -> None:
        x = np.radians(np.array(layer.x, float)) if panel.polar else self._scaled(layer.x or [], panel.x)
        y = self._scaled(layer.y or [], panel.y)
        label = legend_label(layer, panel)
        dash = (0, (4, 2)) if layer.dashed else style.dash
        match layer.kind:
            case "line":
                axes.plot(x, y, linestyle=dash, linewidth=1.3, color=style.colour, label=label)
            case "points":
                _points(axes, x, y, style, label, layer.hollow)
            case "band":
                other = self._scaled(layer.y2, panel.y)
                if layer.solid:
                    axes.fill_between(x, y, other, linewidth=0.3, step="mid", color=style.colour, label=label)
                else:
                    axes.fill_between(x, y, other, linewidth=0.0, alpha=0.2, color=style.colour, label=label)
            case "bars":
                self._bars(axes, panel, layer, x, y, style, label)
            case "spans":
                ends = self._scaled([layer.x[0] if end is None else end for end in layer.z], panel.x)
                axes.plot(ends, [y[0]] * 2, color=style.colour, linewidth=1.8, solid_capstyle="butt")
                axes.plot(x, y, style.marker, ms=6, mew=0, mfc=style.colour, zorder=3)
            case "level":
                axes.axhline(y[0], linestyle=dash, linewidth=0.8, color=style.colour, label=label)
            case "mark":
                axes.axvline(x[0], linestyle=dash, linewidth=0.8, color=style.colour, label=label)
            case "grid":
                self._grid(axes, layer, x, y)

    def _bars(self, axes: Axes, panel: Panel, layer: Layer, x: Array, y: Array, style: Style, label: str) -> None:
        width: float | Array = 0.8 * (np.diff(np.unique(x)).min() if len(x) > 1 and not panel.x.whole else 1)
        if layer.z:
            width = np.radians(layer.z) if panel.polar else self._scaled(layer.z, panel.x)
        bottom = self._scaled(layer.y2, panel.y) if layer.y2 else 0
        if layer.hollow:
            face, edge, line = "white", style.colour, 0.7
        else:
            face, edge, line = style.colour, "white", 0.8 if panel.polar else 0.3 if len(x) < 150 else 0.0
        axes.bar(x, y - bottom, width, bottom, color=face, edgecolor=edge, linewidth=line, label=label)

    def _open_ends(self, axes: Axes, panel: Panel, layer: Layer, style: Style) -> None:
        limits = axes.get_xlim()
        for end, edge, head in zip(layer.z, limits, "<>", strict=True):
            if end is None:
                x = [float(self._scaled(layer.x[0], panel.x)), edge]
                axes.plot(x, layer.y * 2, color=style.colour, linewidth=1.2, linestyle=(0, (3, 1.5)))
                axes.plot([edge], layer.y, head, color=style.colour, ms=4, clip_on=False)
        axes.set_xlim(limits)

    def _grid(self, axes: Axes, layer: Layer, x: Array, y: Array) -> None:
        def edges(centres: Array) -> Array:
            half = (centres[1] - centres[0]) / 2 if len(centres) > 1 else 0.5
            return np.r_[centres - half, centres[-1] + half]

        colours = LinearSegmentedColormap.from_list("", ["#ffffff" if layer.y2 else "#dce8f2", "#7fb2d6", "#0b3c66"])
        norm = Normalize(*layer.y2) if layer.y2 else LogNorm()
        z = np.array(layer.z, float)
        mesh = axes.pcolormesh(
            edges(x),
            edges(y),
            z,
            cmap=colours,
            norm=norm,
            edgecolors="#e1e5ea" if layer.y2 else "none",
            linewidth=0.2,
            rasterized=z.size > 100,
        )
        room = axes.figure.add_axes((0, 0, 1, 1))
        bar = axes.figure.colorbar(mesh, cax=room, label=layer.label, format=lambda value, _: f"{value:,g}")
        bar.outline.set_linewidth(0.4)
        bar.minorticks_off()


def _points(axes: Axes, x: Array, y: Array, style: Style, label: str, hollow: bool) -> None:
    face, dense = "white" if hollow else style.colour, len(x) > _DENSE
    size = 1.2 if dense else 2.4 if len(x) > (30 if style.marker == "o" else 60) else 3.2
    axes.plot(
        x, y, style.marker, ms=size, mfc=face, mew=0.5, rasterized=dense, zorder=3, color=style.colour, label=label
    )


def _fix_ticks(line: XAxis | YAxis, ticks: list[float], labels: list[str] | None) -> None:
    """As `set_ticks` does, which also makes an artist for each."""
    if ticks:
        line.set_view_interval(min(ticks), max(ticks))
    line.set_major_locator(ticker.FixedLocator(ticks))
    if labels:
        line.set_major_formatter(ticker.FixedFormatter([tick_label(label) for label in labels]))


def _tick_size(axis: Axis) -> float:
    return 6.5 if max(map(len, axis.tick_labels or [""])) > 22 else SIZE


def _legend_below(canvas: matplotlib.figure.Figure, axes: Axes) -> float:
    """Returns the room that it takes, in points."""
    handles, labels = axes.get_legend_handles_labels()
    if not labels:
        return 0
    legend = canvas.legend(handles, labels, loc="lower center", ncols=legend_columns(labels))
    return legend.get_window_extent(SvgRenderer(*canvas.bbox.size)).y1 + 2


def shortened(text: str, most: int) -> str:
    text = " ".join(text.split())
    return text if len(text) <= most else f"{text[: most * 2 // 3]}…{text[-(most // 3) + 1 :]}"
