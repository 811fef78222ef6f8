"""What several analyses work out from one record is kept with that record, and goes when it goes."""

import pickle
from collections.abc import Callable
from functools import wraps
from typing import Concatenate, ParamSpec, TypeVar

import numpy as np

MOST_KEPT = 16  # results of one function for one record, which a preview may hold for hours

Record = TypeVar("Record")
Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def kept_with_record(
    function: Callable[Concatenate[Record, Arguments], Result],
) -> Callable[Concatenate[Record, Arguments], Result]:
    """For a function of a record and of small arguments alone. Its callers share the result, and must not change it."""

    @wraps(function)
    def kept(record: Record, /, *arguments: Arguments.args, **keys: Arguments.kwargs) -> Result:
        if record is None:
            return function(record, *arguments, **keys)
        # Not a field, or `dataclasses.replace` would hand it on to a different record.
        known: dict[bytes, Result] = vars(record).setdefault(f"_kept_{function.__qualname__}", {})
        if (key := pickle.dumps((arguments, keys))) not in known:
            found = function(record, *arguments, **keys)
            if isinstance(found, np.ndarray):
                found.flags.writeable = False
            if len(known) == MOST_KEPT:
                del known[next(iter(known))]
            known[key] = found
        return known[key]

    return kept
