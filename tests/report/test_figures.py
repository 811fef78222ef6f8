import subprocess
import sys
from xml.etree import ElementTree

import pytest

from wavereport.core.units import Display
from wavereport.report.charts import Artist
from wavereport.report.figure_size import size_of
from wavereport.report.palette import Palette
from wavereport.results.exhibits import Axis, Figure, Layer, Panel

ARTIST = Artist(Palette(("a",)), Display())


def panel(*layers, **keys):
    return Panel(**{"x": Axis(label="Across"), "y": Axis(label="Up"), "layers": list(layers)} | keys)


def figure(*panels, **keys):
    return Figure(key="f", caption="Synthetic.", panels=list(panels), **keys)


def line(label=""):
    return Layer(kind="line", x=[0, 1], y=[0, 1], label=label)


@pytest.mark.parametrize(
    "drawn",
    [
        figure(*[panel(line("One"))] * 3, height=41.3),
        figure(panel(*(line(f"_{number} " + "long name " * 8) for number in range(9)), line(), legend="below")),
        figure(panel(line(), y=Axis(ticks=range(30), tick_labels=["a name of two lines, when it is wrapped"] * 30))),
    ],
)
def test_the_size_is_known_before_drawing(drawn):
    root = ElementTree.fromstring(ARTIST.svg(drawn, "a"))
    assert size_of(drawn) == tuple(float(root.get(side).removesuffix("pt")) for side in ("width", "height"))


def test_sizes_and_addresses_do_not_need_matplotlib():
    modules = ", ".join(f"wavereport.report.{name}" for name in ("addresses", "figure_size", "location"))
    subprocess.run([sys.executable, "-c", f"import sys, {modules}; assert 'matplotlib' not in sys.modules"], check=True)
