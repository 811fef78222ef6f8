from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from ...analysis.context import Options
from ...core.fields import Count, Height, Hours, Text

TITLE = "Sea states by hub wind"


class WindSeaStates(Options):
    method: Literal["wind_sea_states"]
    wind_source: Text | None = None
    """The series that has the wind. Default: the source itself, or else the only one that has wind."""
    cut_in: Height = 3.0
    """The hub wind at which the first bin starts."""
    cut_out: Annotated[Height, Field(le=50)] = 25.0
    """The hub wind at which the last bin ends."""
    bin_width: Annotated[Height, Field(ge=0.5, le=5)] = 2.0
    """The width of the bins of hub wind."""
    sea_state: Annotated[Hours, Field(ge=1 / 6, le=6)] = 1.0
    """The duration of a severe sea state, whatever the record's time step. A longer one lowers the values."""
    sectors: Annotated[Count, Field(ge=4, le=24)] = 12
    """The number of sectors of direction, and of classes of misalignment."""
    heights_from: Text | None = None
    """The analysis whose 50-year Hs is the cap. Default: the adopted one, else the source's storms."""

    @model_validator(mode="after")
    def _has_a_bin(self) -> Self:
        if self.cut_out < self.cut_in + self.bin_width:
            raise ValueError("`cut_out` must be above `cut_in` by one `bin_width` at least.")
        return self
