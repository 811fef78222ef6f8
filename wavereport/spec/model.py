"""The site specification. It collects the sources' and the methods' own options models."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self, TypeAlias, Union

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Discriminator,
    Field,
    Tag,
    TypeAdapter,
    ValidationError,
    field_validator,
    model_validator,
)

from ..core.errors import suggestion
from ..core.fields import Fraction, Height, Hours, Level, OneOrMore, Probability, Section, Text, Years
from ..core.variables import VARIABLES, Magnitude
from ..methods import METHODS
from ..physics.crests import CrestLaw
from ..physics.heights import HeightLaw
from ..records.options import KINDS
from ..results.catalogue import CATALOGUE
from ..stats.recurrence import Basis
from .atlas_options import AtlasOptions
from .report_options import ReportOptions

SPEC_VERSION = 1


def _tagged(models: Mapping[str, type[Section]], key: str, default: str | None = None) -> object:
    """The union of `models`, told apart by one key."""

    def tag(value: object) -> str | None:
        found = value.get(key, default) if isinstance(value, dict) else getattr(value, key, None)
        return found if isinstance(found, str) else None

    members = tuple(Annotated[model, Tag(name)] for name, model in models.items())
    return Annotated[Union[members], Discriminator(tag)]  # noqa: UP007 (the members are known only at run time)


def _version(value: object) -> int:
    if str(value) not in ("1", "1.0"):
        raise ValueError(f"this release reads version {SPEC_VERSION}. Correct it, or upgrade wavereport.")
    return SPEC_VERSION


if TYPE_CHECKING:
    AnySource: TypeAlias = Any
    AnyAnalysis: TypeAlias = Any
else:
    AnySource = _tagged(KINDS, "kind", "series")
    AnyAnalysis = _tagged({name: method.options for name, method in METHODS.items()}, "method")

Periods = Annotated[
    list[Years], Field(min_length=1, max_length=30), OneOrMore, AfterValidator(lambda v: sorted(set(v)))
]
Levels = Annotated[
    list[Annotated[Probability, Field(ge=0.5, le=0.999)]],
    Field(min_length=1, max_length=6),
    OneOrMore,
    AfterValidator(lambda levels: list(dict.fromkeys(levels))),
]


class Site(Section):
    name: Text
    """The site's name, for the cover and the running header."""
    latitude: Annotated[float, Field(ge=-90, le=90)] | None = None
    """Degrees north. With `longitude`, it picks the cell of a gridded file and the cyclones that came near."""
    longitude: Annotated[float, Field(ge=-180, le=360)] | None = None
    """Degrees east."""
    depth: Height | None = None
    """The water depth in metres. Values that it cannot support get a caveat or are rejected."""
    datum: Text | None = None
    """The name of the datum below which depths are given, such as `Chart datum`. Design levels are put on it."""
    datums: dict[Text, Level] = {}
    """The height of each other datum above that one, such as `{Station zero: -5.2, Ordnance datum: 3.67}`."""
    water_levels: dict[Text, Level] = {}
    """Parts of the design still-water level above the datum of `depth`, such as `{tide: 1.2, surge: 0.8}`."""
    hub_height: Annotated[Height, Field(ge=10, le=300)] | None = None
    """The height of a turbine's hub above the sea, in metres. Winds are also given there."""
    description: Text | None = None
    """A sentence or two about the site."""


class Reference(Section):
    source: Text
    """The study, as it should be cited."""
    values: Annotated[dict[Years, Level], Field(min_length=1, max_length=30)]
    """Its values by return period, such as `{50: 13.5}`."""
    variable: Magnitude = "hs"
    """What they are values of."""
    datum: Text | None = None
    """The zero of its water levels. Default: `site.datum`."""
    note: Text | None = None
    """Its method or data."""


class Allowance(Section):
    share: Fraction = 0.0
    """Of each value."""
    height: Annotated[Level, Field(ge=0)] = 0.0
    """A fixed amount."""
    reason: Text
    """Where the allowance comes from."""


def _statistic(value: object) -> object:
    if value in ("mode", "median", "mean"):
        return value
    try:
        return TypeAdapter(Probability).validate_python(value)
    except ValidationError:
        raise ValueError(
            f"{value!r} is not understood. Write `mode`, `median`, `mean`, or a fractile such as 90%."
        ) from None


def _names(value: object) -> object:
    names = value if isinstance(value, list | tuple) else [value]
    if value is not None and not all(isinstance(name, str | int | float) and name != "" for name in names):
        raise ValueError("write the name of an analysis, or a list of names such as `[storms, levels]`.")
    return list(dict.fromkeys(map(str, value))) if names is value else value


class DesignOptions(Section):
    adopt: Annotated[str | list[str] | None, BeforeValidator(_names)] = None
    """The analysis whose values are the design criteria, or a list with one for each variable. The keys below that
    change values are for Hs, or without it for the first. Default: the report adopts none."""
    life: Years = 50.0
    """The design life in years, for encounter probabilities and prediction limits."""
    heights: Annotated[list[Level], Field(max_length=20), OneOrMore] = []
    """Values of the leading variable whose return period, and chance within the design life, are wanted."""
    override: dict[Years, Level] = {}
    """Values to use instead of the computed ones, by return period; levels on the design's datum. Both are printed."""
    climate_allowance: Allowance | None = None
    """Added to the values, overridden or not, and shown apart, such as `{share: 5%, reason: ...}`."""
    round_up: Height | None = None
    """Lastly, values are rounded up to a multiple of this."""
    justification: Text | None = None
    """Why these values are adopted. Required with `override` or `round_up`."""
    sea_state: Annotated[Hours, Field(ge=0.25, le=24)] = 3.0
    """The duration of the single design sea state, whose highest wave and crest are given as well."""
    statistic: Annotated[Literal["mode", "median", "mean"] | Probability, BeforeValidator(_statistic)] = "mode"
    """Of that sea state's highest wave and crest: `mode`, `median`, `mean`, or a fractile such as `90%`."""
    wave_heights: HeightLaw = "rayleigh"
    """The law of wave heights. `glukhovsky` needs the depth."""
    crests: CrestLaw = "forristall"
    """The law of crests. Near breaking and outside its range, it is joined to `steady` (stream-function theory)."""
    storm_duration: Annotated[Hours, Field(ge=1, le=200)] | None = None
    """The time that a parabolic storm stays above 80% of its peak. Default: the record's storms, or else `18h`."""

    @property
    def adopted(self) -> list[str]:
        return [self.adopt] if isinstance(self.adopt, str) else self.adopt or []

    @model_validator(mode="after")
    def _changes_are_justified(self) -> Self:
        if (self.override or self.round_up or self.climate_allowance) and not self.adopt:
            raise ValueError("`override`, `round_up` and `climate_allowance` change the adopted values. Add `adopt`.")
        if (self.override or self.round_up) and not self.justification:
            raise ValueError("`override` and `round_up` need a `justification`, which the report prints. Add it.")
        return self


class Answer(Section):
    code: Text
    """The caveat's code, such as `short-record`."""
    analysis: Text | None = None
    """Answers it for this analysis only."""
    text: Text
    """The engineer's answer, which is printed under the caveat."""

    @field_validator("code")
    @classmethod
    def _known(cls, code: str) -> str:
        if code not in CATALOGUE:
            raise ValueError(f"there is no caveat '{code}'. {suggestion(code, CATALOGUE)}")
        return code


class Spec(Section):
    """A wavereport site specification."""

    version: Annotated[Literal[1], BeforeValidator(_version)] = 1
    """The version of this format."""
    site: Site
    """Where the criteria apply."""
    sources: Annotated[dict[Text, AnySource], Field(max_length=100)] = {}
    """The data, under names of your choice."""
    return_periods: Periods = [1.0, 10.0, 50.0, 100.0]
    """In years."""
    return_period_basis: Basis = "recurrence"
    """`recurrence`: exceeded by a storm once in T years on average. `annual`: in a year with probability 1/T."""
    confidence_levels: Levels = [0.9]
    """Two-sided, with equal tails. The first is the one that is plotted."""
    analyses: Annotated[dict[Text, AnyAnalysis], Field(min_length=1, max_length=100)]
    """The methods to run, under names of your choice."""
    references: Annotated[list[Reference], Field(max_length=20)] = []
    """Earlier studies' values, which the comparison shows beside this one's."""
    design: DesignOptions = Field(default_factory=DesignOptions)
    """The engineer's decisions."""
    answers: list[Answer] = []
    """Answers to caveats. A caveat is never hidden, but `--strict` passes once each serious one is answered."""
    report: ReportOptions = Field(default_factory=ReportOptions)
    """Document control, and how the report looks."""
    atlas: AtlasOptions | None = None
    """For [`wavereport atlas`](atlas.md), which runs the analyses at every cell of a grid."""

    def without_text(self) -> Self:
        """Without what is only printed. The study runs on this, so no edit of the text can change its findings."""
        return self.model_copy(
            update={
                "site": self.site.model_copy(update={"name": "", "description": None}),
                "sources": {name: each.model_copy(update={"description": None}) for name, each in self.sources.items()},
                "design": self.design.model_copy(update={"justification": None}),
                "answers": [],
                "report": ReportOptions(units=self.report.units),
            }
        )

    def variable_of(self, analysis: str) -> str:
        """That of the analysis's results."""
        options, source = self.analyses[analysis], self.source_of(analysis)
        return (
            METHODS[options.method].variable or options.variable or (self.sources[source].variable if source else "hs")
        )

    @property
    def adopted(self) -> dict[str, str]:
        """The adopted analysis of each variable, the leading one first."""
        names = sorted(self.design.adopted, key=lambda name: self.variable_of(name) != "hs")
        return {self.variable_of(name): name for name in names}

    @property
    def leading_variable(self) -> str:
        """That of the design criteria: the first adopted, or else the first in the table of variables."""
        names = list(filter(self._gives_values, self.analyses))
        analysed = set(map(self.variable_of, names or self.analyses))
        return next(iter(self.adopted), None) or next((each for each in VARIABLES if each in analysed), "hs")

    def _gives_values(self, analysis: str) -> bool:
        method, source = METHODS[self.analyses[analysis].method], self.source_of(analysis)
        read = self.analyses[analysis].variable or (self.sources[source].variable if source else "hs")
        return method.role != "supporting" and not (method.not_for_levels and VARIABLES[read].has_datum)

    def changes_to(self, variable: str) -> DesignOptions:
        """The engineer's changes, which are to the leading variable alone."""
        return self.design if variable == next(iter(self.adopted), None) else DesignOptions()

    def source_of(self, analysis: str) -> str | None:
        options = self.analyses[analysis]
        if any(getattr(options, key) for key in METHODS[options.method].source_unless.split()):
            return options.source
        return options.source or next(name for name, source in self.sources.items() if source.kind != "tracks")
