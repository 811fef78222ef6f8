"""A method is its options, a computation, and a presentation of what that computed."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from typing import Any, Generic, Literal, TypeVar

from ..results.model import Analysis, Role
from .context import Context, Options
from .job import Job

OptionsT = TypeVar("OptionsT", bound=Options)
ResultT = TypeVar("ResultT")


@dataclass(frozen=True)
class Method(Generic[OptionsT, ResultT]):
    options: type[OptionsT]
    compute: Callable[[OptionsT, Context], ResultT]
    present: Callable[[ResultT, OptionsT, Job], Analysis]
    title: str
    summary: str
    role: Role = "estimate"  # "supporting" where it has no return values to compare
    variable: str | None = None  # of its results, where that is not the one that it reads
    source_unless: str = ""  # keys with any of which it needs no source
    not_for_levels: str = ""  # why it cannot serve a variable on a datum, as a sentence
    atlas_needs: Literal["storms", "series"] | None = None  # of each cell's record; None if it cannot be mapped


def on_first_use(package: str) -> tuple[Callable[[Any, Context], Any], Callable[[Any, Any, Job], Analysis]]:
    """The `compute` and `present` of a method's package. A spec needs every method's options, but few of these."""

    def compute(options: Options, context: Context) -> Any:
        return import_module(f"{package}.computation").compute(options, context)

    def present(result: object, options: Options, job: Job) -> Analysis:
        return import_module(f"{package}.presentation").present(result, options, job)

    return compute, present
