"""Document control and house style."""

import re
import typing
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, field_validator

from ..core.fields import Date, Section, Text
from ..core.units import unit_named
from ..readers.options import FilePath

SectionName = Literal[
    "criteria",
    "introduction",
    "changes",
    "data",
    "comparison",
    "waves",
    "analyses",
    "encounter",
    "caveats",
    "references",
    "appendix",
]
SECTIONS: tuple[SectionName, ...] = typing.get_args(SectionName)


class Revision(Section):
    revision: Text
    """Its letter or number."""
    date: Date | None = None
    """When it was issued."""
    description: Text | None = None
    """What it was issued for."""
    prepared_by: Text | None = None
    """Initials or a name."""
    checked_by: Text | None = None
    """Initials or a name."""
    approved_by: Text | None = None
    """Initials or a name."""


class Earlier(Section):
    revision: Text
    """What the report calls the earlier revision, such as `A`."""
    path: FilePath | None = None
    """Its results.json, PDF or report folder, relative to the spec."""
    git: Text | None = None
    """Or a git revision of this spec, which is run again. Default: `revision`, as a tag."""


class ReportOptions(Section):
    title: Text = "Extreme wave design criteria"
    """The title on the cover. In a report without waves, the default names water level, wind or current instead."""
    client: Text | None = None
    """For the cover."""
    number: Text | None = None
    """The document's number, for the cover and the footer."""
    date: Date | None = None
    """Default: the last revision's date, else SOURCE_DATE_EPOCH, else that of the spec's last commit. Never today's."""
    revisions: Annotated[list[Revision], Field(max_length=30)] = []
    """The revision table, oldest first."""
    prepared_by: Text | None = None
    """For the cover."""
    checked_by: Text | None = None
    """For the cover."""
    approved_by: Text | None = None
    """For the cover."""
    draft: bool = False
    """Puts a watermark on every page, and prints each caveat's advice."""
    logo: FilePath | None = None
    """A PNG, JPEG or SVG file for the cover, relative to the spec."""
    colour: str = "#12395b"
    """Of the cover and the headings, in quotes: `'#005f73'`."""
    paper: Annotated[Literal["A4", "Letter"], BeforeValidator(lambda text: str(text).capitalize())] = "A4"
    """The page size of the PDF, and of a Word document that has no template."""
    units: Annotated[
        Literal["m", "ft"], BeforeValidator(lambda text: getattr(unit_named(str(text)), "symbol", text))
    ] = "m"
    """Of lengths in the report. Bare numbers in the spec, and results.json, stay in metres."""
    sections: list[SectionName] | None = None
    """Which sections, in which order, of `criteria`, `introduction`, `changes`, `data`, `comparison`, `waves`,
    `analyses`, `encounter`, `caveats`, `references` and `appendix`. `caveats` cannot be left out."""
    details: Literal["appendix", "body"] = "appendix"
    """Where the analyses that were not adopted, the settings of supporting ones and the reading of the files are
    described. Without `appendix` in `sections`, they stay in the body."""
    text: dict[str, Text] = {}
    """Your own paragraphs in Markdown, by the section or analysis that they open. `introduction` has only these."""
    changes_since: Earlier | None = None
    """Adds the section "Changes since revision X"."""
    templates: FilePath | None = None
    """A folder, relative to the spec, whose files replace the built-in templates of the same names."""
    word_template: FilePath | None = None
    """A .docx or .dotx file, relative to the spec, whose styles, page set-up, headers and footers report.docx takes."""

    @field_validator("colour", mode="before")
    @classmethod
    def _hexadecimal(cls, value: object) -> str:
        match = re.fullmatch("#?([0-9a-fA-F]{6}|[0-9a-fA-F]{3})", str(value))
        if not match:
            raise ValueError("write a colour like '#005f73', in quotes, because an unquoted # starts a comment.")
        return "#" + (match[1] if len(match[1]) == 6 else "".join(2 * digit for digit in match[1])).lower()

    @field_validator("sections")
    @classmethod
    def _keeps_caveats(cls, sections: list[str] | None) -> list[str] | None:
        if sections is not None and "caveats" not in sections:
            raise ValueError("caveats can be answered but not hidden. Add `caveats` to the list.")
        return sections and list(dict.fromkeys(sections))
