import base64
import io
import itertools
import re
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image

from wavereport.core.units import Display
from wavereport.report.charts import Artist
from wavereport.report.figure_size import size_of
from wavereport.report.palette import Palette
from wavereport.report.svg_renderer import text_size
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


def elements(drawn, tag):
    return list(ElementTree.fromstring(ARTIST.svg(drawn, "a")).iterfind(f".//{{*}}{tag}"))


def points_of(drawn, **style):
    paths = [each for each in elements(drawn, "path") if style.items() <= each.attrib.items()]
    return np.array([pair for each in paths for pair in re.findall(r"[ML](\S+) (-?[\d.]+)", each.get("d"))], float)


def test_a_point_lies_on_the_grid_lines_and_beside_the_labels_of_its_values():
    marks = Layer(kind="points", x=[1, 20, 100], y=[3, 7, 9], tone="alert")
    drawn = figure(panel(marks, x=Axis(log=True), y=Axis(limits=[3, 9])))
    (x0, y0), (x, y), (x1, y1) = points_of(drawn, stroke="#b3261e")
    assert ((x - x0) / (x1 - x0), (y - y0) / (y1 - y0)) == pytest.approx((np.log10(20) / 2, 4 / 6), abs=1e-3)
    grid = points_of(drawn, stroke="#e1e5ea")
    assert x in grid[:, 0]
    assert y in grid[:, 1]
    labels = {each.text: (float(each.get("x")), float(each.get("y"))) for each in elements(drawn, "text")}
    # Arial's figures are 0.556 em wide and 0.716 em high.
    assert (labels["20"][0] + 0.556 * 7.5, labels["7"][1] - 0.358 * 7.5) == pytest.approx((x, y), abs=0.1)


def test_a_line_loses_only_the_vertices_that_cannot_be_seen():
    x = np.linspace(0, 1, 2001)
    y = np.where(np.arange(2001) == 1234, 1, x**2)
    drawn = figure(panel(Layer(kind="line", x=x, y=y), x=Axis(limits=[0, 1]), y=Axis(limits=[0, 1])))
    (left, top), (_, foot), (right, _) = points_of(drawn, stroke="#5b6673")
    kept = points_of(drawn, stroke="#0072b2")
    assert len(kept) < 200
    assert kept[kept[:, 0] < right - 20, 1].min() == top  # the spike
    away = abs(x - x[1234]) > 0.002
    shown = np.interp(left + x[away] * (right - left), *kept.T)
    assert shown == pytest.approx(foot + y[away] * (top - foot), abs=0.2)


def test_only_what_passes_the_limits_is_clipped_to_them():
    band = Layer(kind="band", x=[0, 1], y=[0, 1], y2=[1, 9], tone="alert")
    drawn = figure(panel(band, line(), y=Axis(limits=[0, 2])))
    (group,), (outline,) = elements(drawn, "g"), elements(drawn, "clipPath")
    (left, top), (_, foot), (right, _) = points_of(drawn, stroke="#5b6673")
    assert ([each.get("fill") for each in group], group.get("clip-path")) == (["#b3261e"], f"url(#{outline.get('id')})")
    assert list(map(float, re.findall(r"[\d.]+", outline[0].get("d")))) == pytest.approx(
        [left, top, right, foot, left], abs=0.06
    )


def test_a_grid_is_drawn_the_right_way_up():
    cells = np.zeros((11, 11))
    cells[-1, 0] = 1  # at the highest y and the lowest x
    drawn = figure(panel(Layer(kind="grid", x=range(11), y=range(11), z=cells, y2=[0, 1])))
    image = elements(drawn, "image")[0]
    address = image.get("{http://www.w3.org/1999/xlink}href")
    grey = np.asarray(Image.open(io.BytesIO(base64.b64decode(address.partition(",")[2]))).convert("L"))
    assert (grey[15, 15] < 99, grey[-15, 15], grey[15, -15]) == (True, 255, 255)
    (left, top), (_, foot), (right, _) = points_of(drawn, stroke="#5b6673")[-3:]
    sides = [float(image.get(name)) for name in ("x", "y", "width", "height")]
    assert sides == pytest.approx([left, top, right - left, foot - top], abs=1)


def box_of(text):
    """Left, top, right and foot, in the widest of the fonts."""
    x, y, size = (float(text.get(name)) for name in ("x", "y", "font-size"))
    width = text_size(text.text, size, text.get("font-weight", "normal"))[0]
    before = {None: 0, "middle": 0.5, "end": 1}[text.get("text-anchor")] * width
    if text.get("transform"):
        return x - 0.76 * size, y + before - width, x + 0.21 * size, y + before
    return x - before, y - 0.76 * size, x - before + width, y + 0.21 * size


def test_no_label_meets_another_or_leaves_the_figure():
    names = Axis(ticks=range(6), tick_labels=["a name of two lines, when it is wrapped"] * 6)
    wide = Layer(kind="line", x=[0, 250_000], y=[-12_345, 0.5], label="In the legend")
    drawn = figure(
        panel(wide, x=Axis(label="Across", limits=[0, 250_000]), title="First", legend="below"),
        panel(line(), y=names, title="Second"),
        panel(line(), polar=True, title="Third"),
        panel(line(), y=Axis(label="Level above chart datum", unit="m")),
    )
    boxes, (width, height) = [box_of(each) for each in elements(drawn, "text")], size_of(drawn)
    assert len(boxes) > 50
    assert all(min(box) >= 0 and box[2] <= width and box[3] <= height for box in boxes)
    for one, other in itertools.combinations(boxes, 2):
        assert one[2] <= other[0] or other[2] <= one[0] or one[3] <= other[1] or other[3] <= one[1]


def test_a_factor_taken_out_of_the_ticks_is_in_the_label():
    drawn = figure(panel(Layer(kind="line", x=[0, 1], y=[0, 4e9])))
    assert {"Up × 1e9", "4.0"} <= {each.text for each in elements(drawn, "text")}


def test_a_figure_does_not_depend_on_those_drawn_before_it():
    drawn = figure(panel(line("One"), title="Title"))
    script = (
        "import sys; from tests.report.test_figures import ARTIST, Figure;"
        "sys.stdout.buffer.write(ARTIST.svg(Figure.model_validate_json(sys.argv[1]), 'a').encode())"
    )
    alone = subprocess.run([sys.executable, "-c", script, drawn.model_dump_json()], check=True, capture_output=True)
    ARTIST.png(figure(panel(line("One"), title="Title", polar=True), height=30), "a")
    assert ARTIST.svg(drawn, "a") == alone.stdout.decode()
