from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from ...analysis.context import Options
from ...core.fields import Height, Hours, OneOrMore, Text

TITLE = "Wind by height and averaging time"

Profile = Literal["measured", "froya", "power"]
_Height = Annotated[Height, Field(ge=2, le=300)]
_Time = Annotated[Hours, Field(ge=3 / 3600 - 1e-9, le=1)]


class WindProfile(Options):
    method: Literal["wind_profile"]
    variable: Literal["wind_speed"] = "wind_speed"
    """Always the wind."""
    wind_from: Text | None = None
    """An analysis of `wind_speed`. Default: the source's adopted wind, else its first analysis, else `pot`."""
    heights: Annotated[list[_Height], Field(min_length=1, max_length=12), OneOrMore] = [10.0, 50.0, 100.0]
    """In metres above the sea. `site.hub_height` is added."""
    averaging: Annotated[list[_Time], Field(min_length=1, max_length=6), OneOrMore] | None = None
    """Averaging times, from `3s` to `1h`. Default: `[1h, 10min, 1min, 3s]`."""
    profile: Profile | None = None
    """Default: `power` with an `exponent`, `measured` where the source has several heights, and otherwise `froya`."""
    exponent: Annotated[float, Field(gt=0, le=0.5)] | None = None
    """The exponent of the power law. Default: fitted to the source's storms."""

    @model_validator(mode="after")
    def _exponent_has_its_law(self) -> Self:
        if self.exponent and self.profile not in (None, "power"):
            raise ValueError("`exponent` is for `profile: power`. Remove one of them.")
        return self
