"""The maps of an atlas's report."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ...core.units import MONTHS, period_text
from ...results.atlas import FAILED, NO_DATA, NOT_APPLICABLE, OK, REJECTED, AnalysisField
from ..addresses import data_address
from ..coastline import Array
from ..map_cells import frame_of
from ..map_keys import BLANK, NO_VALUE, Key, Swatch, depth_edges, round_edges
from ..maps import MapPanel, Mapper, Marker
from .points import MOST_NAMED
from .view import AtlasView

_OPEN = Swatch("No upper limit", "#e08a00", "\\")
_OUTCOMES = (
    Swatch("Result, no serious caveat", "#c4dcee"),
    Swatch("Result with a serious caveat", "#e69f00"),
    Swatch("Not applicable", "#6f7b89"),
    replace(NO_VALUE, label="Rejected"),
    Swatch("Failed", "#1b2430"),
)
_OCEAN_KM = 10_000
_ROWS_MM = 105  # the most height for the maps of one figure, so that none leaves half a page empty before it

Mask = NDArray[np.bool_]


class Figures:
    """Each method gives the data addresses of one figure's parts."""

    def __init__(self, view: AtlasView) -> None:
        self._view, self._atlas = view, view.atlas
        points = view.atlas.points
        markers = [
            Marker(str(number) if len(points) > MOST_NAMED else each.name, each.latitude, each.longitude)
            for number, each in enumerate(points, 1)
        ]
        self._mapper = Mapper(frame_of(view.atlas.space), view.atlas.space, markers)

    @property
    def width_km(self) -> float:
        return self._mapper.frame.width_km

    def overview(self, analysis: AnalysisField) -> list[str]:
        at = self._view.reference
        return self._drawn(self._on_one_scale({self._view.reference_text: analysis.values[at]}))

    def data(self) -> list[str]:
        atlas, view = self._atlas, self._view
        years = np.where(atlas.has_data, atlas.observed_years, np.nan)
        panels = [
            self._panel("Observed time", years, Key("Years", round_edges(years, 8, 0.1))),
            *self._on_one_scale({"Largest value": atlas.largest}),
        ]
        if atlas.depth is not None:
            depth = np.where(atlas.has_data, atlas.depth * view.display.factor("m"), np.nan)
            key = Key(f"Depth ({view.display.symbol('m')})", depth_edges(depth))
            panels.append(self._panel("Water depth", depth, key))
        return self._drawn(panels)

    def return_values(self, analysis: AnalysisField) -> list[str]:
        titles = map(period_text, self._view.periods)
        return self._drawn(self._on_one_scale(dict(zip(titles, analysis.values, strict=True))))

    def quality(self, analysis: AnalysisField) -> list[str]:
        """The width of the interval, where there is one, and the outcome at each cell."""
        widths = [self.width(analysis)] if self._view.has_limits(analysis).any() else []
        return self._drawn([*widths, self.outcomes(analysis)])

    def width(self, analysis: AnalysisField) -> MapPanel:
        view, at = self._view, self._view.reference
        lower, upper = analysis.lower[0, at], analysis.upper[0, at]
        is_open = np.isfinite(analysis.values[at]) & np.isfinite(lower) & ~np.isfinite(upper)
        widths = self._shown(upper - lower)
        key = Key(self._label("Upper less lower limit"), round_edges(widths, 8))
        return self._panel(f"Width of the {view.reference_text} range", widths, key, is_open)

    def outcomes(self, analysis: AnalysisField) -> MapPanel:
        status, serious = analysis.status, self._view.serious(analysis)
        unfit = (status == NOT_APPLICABLE) | (status == NO_DATA) & self._atlas.has_data
        masks = (status == OK) & ~serious, serious, unfit, status == REJECTED, status == FAILED
        return _marked(MapPanel("Outcome", np.full(status.shape, BLANK)), list(zip(_OUTCOMES, masks, strict=True)))

    def climate(self, analysis: AnalysisField) -> list[str]:
        assert analysis.climate
        fields = {"Mean": analysis.values, "Exceeded for 1% of the time": analysis.climate.p99}
        return self._drawn([self._on_one_scale({title: values})[0] for title, values in fields.items()])

    def months(self, analysis: AnalysisField) -> list[str]:
        assert analysis.climate
        months = self._view.mapped_months(analysis)
        return self._drawn(self._on_one_scale({MONTHS[at]: analysis.climate.monthly[at] for at in months}))

    def spread(self, lowest: Array, highest: Array) -> list[str]:
        low, high = lowest[self._view.reference], highest[self._view.reference]
        apart = self._shown(high - low)
        difference = self._panel("Highest less lowest", apart, Key(self._label("Difference"), round_edges(apart, 8)))
        return self._drawn([*self._on_one_scale({"Highest method": high}), difference])

    def _shown(self, values: Array) -> Array:
        return np.where(self._atlas.has_data, values * self._view.display.factor(self._view.known.unit), np.nan)

    def _label(self, text: str) -> str:
        return f"{text} ({self._view.display.symbol(self._view.known.unit)})"

    def _on_one_scale(self, fields: dict[str, Array]) -> list[MapPanel]:
        shown = {title: self._shown(values) for title, values in fields.items()}
        edges = round_edges(list(shown.values()), 14 if len(fields) > 1 else 10)
        key = Key(self._label(self._view.known.label), edges)
        panels = [self._panel(title, values, key) for title, values in shown.items()]
        fullest = max((panel.key for panel in panels), key=lambda key: len(key.swatches))
        return [replace(panel, key=fullest) for panel in panels]

    def _panel(self, title: str, values: Array, key: Key, is_open: Mask | None = None) -> MapPanel:
        marks = [(NO_VALUE, self._atlas.has_data & ~np.isfinite(values))]
        if is_open is not None:
            marks = [(NO_VALUE, marks[0][1] & ~is_open), (_OPEN, is_open)]
        return _marked(MapPanel(title, key.classes(values), key), marks)

    def _drawn(self, panels: Sequence[MapPanel]) -> list[str]:
        count = len(panels)
        if self._mapper.frame.shape < 0.6:
            columns = 1 if count == 1 or (count == 2 and self.width_km > _OCEAN_KM) else 2
        else:
            columns = count if count < 4 else 2 if count == 4 else 3
        most = columns * max(int(_ROWS_MM / (self._mapper.map_size(columns)[1] + 11)), 1)
        if count > 1:
            panels = [replace(each, title=f"({_letter(at)}) {each.title}") for at, each in enumerate(panels)]
        return [data_address(self._mapper.svg(panels[at : at + most], columns)) for at in range(0, count, most)]


def _letter(place: int) -> str:
    return chr(97 + place % 26) * (1 + place // 26)


def _marked(panel: MapPanel, marks: list[tuple[Swatch, Mask]]) -> MapPanel:
    """With a swatch for each mark that some cell has."""
    classes, key = panel.classes, panel.key
    assert classes is not None
    for swatch, cells in marks:
        if cells.any():
            classes = np.where(cells, key.steps + len(key.swatches), classes)
            key = replace(key, swatches=(*key.swatches, swatch))
    return MapPanel(panel.title, classes, key)
