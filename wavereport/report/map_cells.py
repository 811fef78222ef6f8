"""Which cell each pixel of a map shows. It is found once, and every field is then a look-up."""

import numpy as np
import scipy
from numpy.typing import NDArray
from PIL import Image, ImageDraw

from ..results.space import Space
from .coastline import Array
from .map_frame import Frame

Numbers = NDArray[np.int_]
NONE, RIM = -1, -2  # no cell, and the rim of a dot


def frame_of(space: Space) -> Frame:
    shown = space.inside & np.isfinite(space.latitude + space.longitude)
    margin = 0.0
    if _is_grid(space):
        steps = [np.linalg.norm(np.diff(vectors(space.latitude, space.longitude), axis=at), axis=-1) for at in (0, 1)]
        margin = 0.6 * max(float(np.degrees(np.nanmedian(each))) for each in steps if each.size)
    return Frame.around(space.latitude[shown], space.longitude[shown], margin)


def cell_image(space: Space, frame: Frame, size: tuple[int, int], dot: float) -> Numbers:
    """Cell numbers, NONE or RIM. `dot` is the radius in pixels of a station that has room."""
    if _is_grid(space):
        return (_regular if space.layout == "regular" else _curvilinear)(space, *frame.positions(size))
    centres = centre_pixels(space, frame, size)
    if space.triangles is not None and len(space.triangles):
        return _triangles(np.asarray(space.triangles, int), centres, frame, size)
    return _dots(centres, space.inside.ravel(), size, dot)


def centre_pixels(space: Space, frame: Frame, size: tuple[int, int]) -> Array:
    return frame.pixels(*frame.project(space.latitude.ravel(), space.longitude.ravel()), size)


def _is_grid(space: Space) -> bool:
    """Whether its cells have a size that their neighbours show."""
    if len(space.shape) != 2:
        return False
    return space.latitude.size > 1 if space.layout == "regular" else min(space.shape) > 1


def _regular(space: Space, latitude: Array, longitude: Array) -> Numbers:
    numbers, y, x = np.arange(space.latitude.size).reshape(space.shape), space.latitude, space.longitude
    if np.ptp(y[0]) or np.ptp(x[:, 0]):  # longitude is the first dimension
        numbers, y, x = numbers.T, y.T, x.T
    y, x = y[:, 0].astype(float), np.unwrap(x[0].astype(float), period=360)
    lone = abs(np.diff(y if len(y) > 1 else x)[0])  # a single row is as high as its cells are wide
    rows, columns = _place(y, latitude, lone), _place(x, longitude, lone)
    return np.where((rows >= 0) & (columns >= 0), numbers[rows, columns], NONE)


def _place(centres: Array, degrees: Array, lone: float) -> Numbers:
    """Along an axis, that of the cell that holds each angle."""
    order = np.argsort(centres)
    rising = centres[order]
    steps = np.diff(rising) if len(rising) > 1 else np.array([lone])
    first, last = rising[0] - steps[0] / 2, rising[-1] + steps[-1] / 2
    ends = np.r_[(rising[1:] + rising[:-1]) / 2, last]
    return np.r_[order, NONE][np.searchsorted(ends, (degrees - first) % 360 + first)]


def vectors(latitude: Array, longitude: Array) -> Array:
    y, x = np.radians(latitude, dtype=float), np.radians(longitude, dtype=float)
    return np.stack([np.cos(y) * np.cos(x), np.cos(y) * np.sin(x), np.sin(y)], axis=-1)


def _curvilinear(space: Space, latitude: Array, longitude: Array) -> Numbers:
    """The nearest cell on the sphere, which knows no seam and no pole. A ring of empty cells marks the grid's edge."""
    centres = vectors(space.latitude, space.longitude)
    known = np.flatnonzero(np.isfinite(centres).all(axis=-1))
    sides = np.linalg.norm(np.gradient(centres, axis=(0, 1)), axis=-1)
    reach = 0.75 * np.hypot(*np.where(np.isfinite(sides), sides, np.nanmedian(sides))).ravel()[known]
    edges = [(centres[0], centres[1]), (centres[-1], centres[-2])]
    edges += [(centres[:, 0], centres[:, 1]), (centres[:, -1], centres[:, -2])]
    outer, inner = (np.concatenate(each) for each in zip(*edges, strict=True))
    ring, steps = 2 * outer - inner, np.linalg.norm(outer - inner, axis=-1)
    ring, steps = ring[np.isfinite(steps)], steps[np.isfinite(steps)]
    ring /= np.linalg.norm(ring, axis=-1, keepdims=True)
    points = centres.reshape(-1, 3)[known]
    ring = ring[
        scipy.spatial.KDTree(points).query(ring)[0] > 0.7 * steps
    ]  # a grid that closes on itself has no edge there
    tree = scipy.spatial.KDTree(np.concatenate([points, ring]))
    distances, nearest = tree.query(vectors(latitude, longitude), distance_upper_bound=reach.max())
    cell = nearest.clip(max=len(known) - 1)
    return np.where((nearest == cell) & (distances <= reach[cell]), known[cell], NONE)


def _triangles(triangles: Numbers, centres: Array, frame: Frame, size: tuple[int, int]) -> Numbers:
    """Within each triangle, its nearest node."""
    corners = centres[triangles]
    if not frame.pole:
        turn = size[0] * 360 / (frame.right - frame.left)
        corners[..., 0] -= turn * np.round((corners[..., 0] - corners[:, :1, 0]) / turn)
        corners = np.concatenate([corners + np.array([shift, 0]) for shift in (0, -turn, turn)])
        triangles = np.tile(triangles, (3, 1))
    seen = (corners.max(axis=1) >= 0).all(axis=1) & (corners.min(axis=1) <= size).all(axis=1)
    corners, triangles = corners[seen], triangles[seen]
    image = Image.new("I", size, NONE)
    pen = ImageDraw.Draw(image)
    for number, points in enumerate(corners.reshape(-1, 6).tolist()):
        pen.polygon(points, fill=number)
    found = np.array(image, int)
    rows, columns = np.nonzero(found >= 0)
    within = found[rows, columns]
    apart = corners[within] - (np.column_stack([columns, rows]) + 0.5)[:, None]
    found[rows, columns] = triangles[within, (apart**2).sum(axis=-1).argmin(axis=1)]
    return found


def _dots(centres: Array, inside: NDArray[np.bool_], size: tuple[int, int], largest: float) -> Numbers:
    cells = np.flatnonzero(inside & np.isfinite(centres).all(axis=1))
    spacing = np.median(scipy.spatial.KDTree(centres[cells]).query(centres[cells], k=2)[0][:, 1])
    radius = float(np.clip(0.7 * spacing, largest / 3, largest))
    image = Image.new("I", size, NONE)
    pen = ImageDraw.Draw(image)
    for grown, fills in ((max(radius / 8, 1), [RIM] * len(cells)), (0, cells.tolist())):
        for (x, y), fill in zip(centres[cells].tolist(), fills, strict=True):
            pen.ellipse([x - radius - grown, y - radius - grown, x + radius + grown, y + radius + grown], fill=fill)
    return np.array(image, int)
