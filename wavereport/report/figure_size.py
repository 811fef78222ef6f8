"""The size of a figure, which is known without drawing it and without importing matplotlib."""

import textwrap

from ..results.exhibits import Figure, Layer, Panel

WIDTH_MM = 172
POINTS_PER_MM = 72 / 25.4
_TICK = 28  # characters in a line of a tick's label


def size_of(figure: Figure) -> tuple[float, float]:
    """The width and the height in points, as its SVG states them."""
    height = max(grid_of(figure)[0] * figure.height, _least_height(figure))
    return round(WIDTH_MM * POINTS_PER_MM, 2), round(height * POINTS_PER_MM, 2)


def grid_of(figure: Figure) -> tuple[int, int]:
    """The numbers of rows and columns of its panels."""
    columns = min(figure.columns, len(figure.panels))
    return -(-len(figure.panels) // columns), columns


def legend_label(layer: Layer, panel: Panel) -> str:
    """Empty for a layer that the legend leaves out."""
    if layer.kind in ("spans", "grid"):
        return ""
    # matplotlib hides a label that starts with an underscore.
    return ("\u200b" if layer.label.startswith("_") else "") + wrapped(
        layer.label, 58 if panel.legend == "below" else 34
    )


def legend_columns(labels: list[str]) -> int:
    widths = [max(map(len, label.split("\n"))) for label in labels]
    return max(min(int(136 / (sum(widths) / len(widths) / 2 + max(widths) / 2 + 9)), 7), 1)


def tick_label(text: str) -> str:
    return wrapped(text, _TICK)


def _least_height(figure: Figure) -> float:
    """In millimetres, at which the labels of a vertical axis are clear of each other above the legend."""
    lines = [[tick_label(label).count("\n") + 1 for label in each.y.tick_labels or []] for each in figure.panels]
    ticks = max(sum(counts) / 2 + len(counts) * max(counts, default=0) / 2 for counts in lines)
    below = [panel for panel in figure.panels if panel.legend == "below"][:1]
    legend = [label for panel in below for layer in panel.layers if (label := legend_label(layer, panel))]
    rows = sum(label.count("\n") + 1 for label in legend) / legend_columns(legend) if legend else 0
    return max(3.1 * ticks, 32 if rows > 3 else 0) + 3.2 * rows + 15


def wrapped(text: str, width: int) -> str:
    return "\n".join(textwrap.wrap(text, width, max_lines=4, placeholder="…"))
