"""Maps, against known geography and the positions of cells."""

import re

import numpy as np
import pytest
from matplotlib.colors import to_rgb

from wavereport.report.map_cells import NONE, cell_image, centre_pixels, frame_of
from wavereport.report.map_frame import Frame, position_text
from wavereport.report.map_keys import NO_VALUE, Key, depth_edges, round_edges
from wavereport.report.maps import MapPanel, Mapper, Marker

from .synthetic import mesh, polar, regular, scattered, stations

GLOBE = Frame(-180, 180, -90, 90)


@pytest.mark.parametrize(
    ("frame", "land", "water"),
    [
        (GLOBE, [(23, 10), (-85, -100), (-85, 100), (67, -178)], [(0, -30), (42, 51), (47.6, -87.5)]),
        (Frame(176, 183, -20, -15), [(-17.8, 178)], [(-19, -179.5)]),
        (Frame(350, 365, 50, 60), [(53, -8), (52.5, -1)], [(56, 3)]),
        (Frame(-2.2, -1.95, 57.1, 57.2), [(57.15, -2.15)], [(57.15, -2.0)]),
        (Frame(-30, 30, -30, 30, 1), [(75, -40), (68, 100)], [(89, 0), (70, 0)]),
        (Frame(-30, 30, -30, 30, -1), [(-89, 0), (-70, 100)], [(-72, -175), (-65, -30)]),
    ],
    ids=["globe with lakes", "Fiji", "Greenwich", "Aberdeen", "Arctic", "Antarctic"],
)
def test_land_is_where_it_is(frame, land, water):
    size = frame.size(1200)
    columns, rows = frame.pixels(*frame.project(*np.transpose(land + water)), size).astype(int).T
    assert frame.land(size)[rows, columns].tolist() == [True] * len(land) + [False] * len(water)


def turned(space):
    return type(space)("regular", space.dims[::-1], space.latitude.T, space.longitude.T, space.inside.T, {})


@pytest.mark.parametrize(
    "space",
    [
        regular([56, 54, 52], [178, 180, 182]),
        regular([50, 51], [358, 359, 360, 361]),
        regular(np.arange(-80, 90, 20), np.arange(10, 360, 20)),
        turned(regular()),
        regular([50], [1, 2, 3]),
        regular([50], [1]),
        polar(),
        stations(),
    ],
)
def test_each_cell_is_drawn_at_its_position(space):
    frame = frame_of(space)
    size = frame.size(300)
    columns, rows = centre_pixels(space, frame, size).astype(int).T
    assert cell_image(space, frame, size, 5)[rows, columns].tolist() == list(range(space.latitude.size))


def test_a_mesh_across_the_date_line_covers_its_triangles_and_no_more():
    frame = frame_of(mesh())
    assert frame.right - frame.left < 4
    size = frame.size(200)
    places = {(-19.9, 179.1): 0, (-19.9, -179.1): 1, (-18.2, 180): 4, (-18.2, 179.1): NONE}
    columns, rows = frame.pixels(*frame.project(*np.transpose(list(places))), size).astype(int).T
    assert cell_image(mesh(), frame, size, 5)[rows, columns].tolist() == list(places.values())


def test_a_curvilinear_grid_ends_half_a_cell_beyond_its_centres_and_closes_round_the_globe():
    x, y = np.meshgrid(np.arange(5.0, 360, 10), np.arange(-25.0, 30, 10))
    cells = cell_image(scattered("curvilinear", ("y", "x"), y, x), GLOBE, (360, 180), 5)
    assert (cells[61:119] >= 0).all()
    assert (cells[:59] == NONE).all() and (cells[121:] == NONE).all()


def test_the_shape_is_true_at_the_middle_latitude():
    assert Frame(0, 20, 55, 65).shape == pytest.approx(1)


def test_a_marked_cell_smaller_than_a_pixel_is_seen():
    space = regular(np.arange(-40, -30, 0.02), np.arange(-30, -20, 0.02))
    classes = np.zeros(space.shape, int)
    classes[251, 251] = 1
    image = Mapper(frame_of(space), space).image(MapPanel("", classes, Key("", (0, 1), (NO_VALUE,))), 60)
    assert (image == np.round(255 * np.array(to_rgb(NO_VALUE.colour)))).all(axis=-1).sum() == 1


def test_classes_are_round_and_darken_in_grey():
    key = Key("", round_edges([3.2, np.nan, 11.7]))
    assert key.edges == tuple(range(3, 13))
    assert key.classes(np.array([3.2, 4, 12, np.nan])).tolist() == [0, 1, 8, -1]
    assert (np.diff([np.dot(to_rgb(each.colour), (0.299, 0.587, 0.114)) for each in key.fills]) < 0).all()
    assert round_edges([5, 5]) == (5, 5.01)
    assert depth_edges(np.array([3, 4000.0])) == (0, 20, 50, 100, 200, 500, 1000, 2000, 5000)


def test_a_location_map_needs_no_cells():
    svg = Mapper(Frame.around([57], [-2], 1), markers=[Marker("Buoy", 57, -2)]).svg([MapPanel()], width=70)
    assert all(text in svg for text in ("Buoy", "57°\xa0N", "2°\xa0W", " km"))
    assert position_text(-10, 350) == "10°\xa0S, 10°\xa0W"


def test_a_hatched_swatch_has_its_white_lines():
    svg = Mapper(Frame.around([57], [-2], 1)).svg([MapPanel(key=Key(swatches=(NO_VALUE,)))], width=70)
    swatch = re.search(rf'<path d="([^"]*)" fill="{NO_VALUE.colour}"', svg)[1]
    clip = re.search(rf'<clipPath id="(\w+)"><path d="{swatch}"', svg)[1]
    assert re.search(rf'url\(#{clip}\)"><path d="(M[^ML]+L[^ML"]+){{3,}}" fill="none" stroke="#ffffff"', svg)
