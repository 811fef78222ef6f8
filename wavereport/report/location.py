"""Where the site and its sources are, in words and on a map."""

from dataclasses import dataclass, replace
from functools import partial

from ..core.distances import km_between
from ..core.names import Name
from ..results.model import Results
from .addresses import Pictures, data_address
from .map_frame import Frame, position_text
from .pictures import Page, Picture

Position = tuple[float, float]  # latitude and longitude

_MARGINS = (0.9, 1.8, 3.6, 7.2, 14.4)  # degrees
_LEAST_LAND = 0.015  # the share of a map at which a coast can be recognised
_SHAPE = 0.44  # height over width, so that the map spans the page and takes little of its height
_ONE_MARKER = 0.012  # of the map's width


def frame_for(positions: list[Position]) -> Frame:
    """The closest view of these places that has some land."""
    for margin in _MARGINS:
        frame = Frame.around([each[0] for each in positions], [each[1] for each in positions], margin)
        if not frame.pole:
            width = frame.right - frame.left
            added = (min(width * max(frame.shape / _SHAPE, 1), 360) - width) / 2
            frame = replace(frame, left=frame.left - added, right=frame.right + added)
        if frame.land(frame.size(120)).mean() >= _LEAST_LAND:
            break
    return frame


@dataclass(frozen=True)
class Location:
    results: Results
    page: Page
    pictures: Pictures = "svg"

    @property
    def _sources(self) -> dict[Name, Position | None]:
        """Those that were observed or modelled at one place."""
        names, given = self.results.readable_names, self.results.spec["sources"]
        return {
            names.source(key): each.position
            for key, each in self.results.sources.items()
            if each.kind != "tracks" and not each.transfer and "join" not in given[key]
        }

    @property
    def _placed(self) -> dict[Name, Position]:
        return {name: position for name, position in self._sources.items() if position}

    @property
    def _stated(self) -> Position | None:
        site = self.results.spec["site"]
        return (site["latitude"], (site["longitude"] + 180) % 360 - 180) if "latitude" in site else None

    @property
    def site(self) -> Position | None:
        return self._stated or next(iter(self._placed.values()), None)

    def sentences(self) -> list[str]:
        name, site, placed = self.results.spec["site"]["name"], self.site, self._placed
        if site is None:
            return [f"Neither the site specification nor the data give a position for {name}, so there is no map."]
        if self._stated:
            found = [f"{name} lies at {position_text(*site)}."]
        else:
            first = next(iter(placed))
            del placed[first]
            found = [
                f"The site specification gives no position for {name}, so it is taken from the data of {first.phrase}:"
                f" {position_text(*site)}."
            ]
        for source, position in placed.items():
            km = km_between(site, position)
            distance = "at the site" if km < 0.05 else f"{km:,.{int(km < 10)}f} km from the site"
            found.append(f"{source.opening} is from {position_text(*position)}, {distance}.")
        if unplaced := [source.phrase for source, position in self._sources.items() if not position]:
            found.append(f"No separate position is given for {' or '.join(unplaced)}.")
        return found

    @property
    def caption(self) -> str:
        subject = "the site and the data sources" if self._placed else "the site"
        return f"Location of {subject}. The shoreline is from GSHHG and is not for navigation."

    def picture(self) -> str:
        """The page's mark for the map."""
        places = [("Site", self.site)] if self.site else []
        places += [(name.title, position) for name, position in self._placed.items()]
        return self.page.mark(Picture(partial(_map_of, places, self.pictures), lambda: repr((places, self.pictures))))


def _map_of(places: list[tuple[str, Position]], pictures: Pictures) -> str:
    """As a data address. Places too close to tell apart share a marker."""
    from .maps import MapPanel, Mapper, Marker  # matplotlib is slow to import

    frame = frame_for([position for _, position in places])
    labels: dict[Position, list[str]] = {}
    for label, position in places:
        near = (each for each in labels if km_between(each, position) < _ONE_MARKER * frame.width_km)
        labels.setdefault(next(near, position), []).append(label)
    markers = [Marker("; ".join(words), *position) for position, words in labels.items()]
    mapper = Mapper(frame, markers=markers, longest_label=56)
    return data_address((mapper.png if pictures == "png" else mapper.svg)([MapPanel()]))
