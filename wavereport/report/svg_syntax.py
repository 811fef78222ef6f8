"""matplotlib's paths and styles as the attributes of SVG elements."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.backend_bases import GraphicsContextBase
from matplotlib.path import Path
from numpy.typing import NDArray

Array = NDArray[np.float64]

# The letter of each command, and the number of its points.
_COMMANDS = {
    int(Path.MOVETO): ("M", 1),
    int(Path.LINETO): ("L", 1),
    int(Path.CURVE3): ("Q", 2),
    int(Path.CURVE4): ("C", 3),
}


def number(value: float) -> str:
    return f"{round(float(value), 2) + 0.0:.10g}"


def path_data(vertices: Array, codes: NDArray[Any]) -> str:
    points = [f"{x:.10g} {y:.10g}" for x, y in (vertices.round(2) + 0.0).tolist()]
    kinds, parts, at = codes.tolist(), [], 0
    while at < len(kinds):
        letter, count = _COMMANDS.get(kinds[at], ("Z", 0))
        if letter != "L" or points[at] != points[at - 1]:
            parts.append(letter + " ".join(points[at : at + count]))
        at += count or 1
    return "".join(parts)


def paint(name: str, gc: GraphicsContextBase, colour: Sequence[float] | None) -> str:
    """The attributes of a `fill` or a `stroke`; empty for one that cannot be seen."""
    if colour is None:
        return ""
    alpha = gc.get_alpha() if gc.get_forced_alpha() or len(colour) == 3 else colour[3]
    if not alpha:
        return ""
    code = bytes(round(255 * each) for each in colour[:3]).hex()
    return f' {name}="#{code}"' + (f' {name}-opacity="{number(alpha)}"' if alpha < 1 else "")


def stroke(gc: GraphicsContextBase) -> str:
    """All the attributes of a line; empty for one that cannot be seen."""
    found = paint("stroke", gc, gc.get_rgb()) if gc.get_linewidth() else ""
    if not found:
        return ""
    found += f' stroke-width="{number(gc.get_linewidth())}"'
    if (dashes := gc.get_dashes()[1]) is not None:
        found += f' stroke-dasharray="{" ".join(map(number, np.asarray(dashes)))}"'
    if (cap := gc.get_capstyle()) != "butt":
        found += f' stroke-linecap="{"square" if cap == "projecting" else cap}"'
    if (join := gc.get_joinstyle()) != "round":
        found += f' stroke-linejoin="{join}"'
    return found
