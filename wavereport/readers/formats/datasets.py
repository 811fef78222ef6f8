"""Opening netCDF and Zarr without reading their values, and without letting them name anything else to open."""

from __future__ import annotations

import contextlib
import json
import math
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path, PurePosixPath
from typing import TYPE_CHECKING

from ...core import limits
from ...core.errors import InputError, install_extra, listing
from .. import files
from ..files import Blob
from . import cf_values

if TYPE_CHECKING:
    from netCDF4 import Dataset as ClassicFile
    from netCDF4 import Variable as ClassicVariable
    from xarray import Dataset

_DAMAGE = (OSError, RuntimeError, ValueError, OverflowError, LookupError, TypeError, EOFError, zipfile.BadZipFile)
_CHUNK_CACHE_BYTES = 2**22  # for each variable; a chunk is read once, so more would only be held


def format_of(blob: Blob) -> str:
    return "Zarr" if blob.is_zarr else "netCDF"


@contextlib.contextmanager
def opened(blob: Blob, decode_times: bool = True) -> Iterator[Dataset]:
    """The dataset, whose values are read and unpacked only when they are asked for."""
    with packed(blob) as stored:
        import xarray

        yield xarray.decode_cf(stored, decode_times=decode_times, decode_timedelta=False)


@contextlib.contextmanager
def packed(blob: Blob, without: Sequence[str] = ()) -> Iterator[Dataset]:
    """The dataset as it is stored. One that has been opened before opens faster `without` the variables not needed."""
    try:
        with warnings.catch_warnings(action="ignore"), (_zarr if blob.is_zarr else _netcdf)(blob, without) as stored:
            for variable in stored.variables.values():
                chunk = variable.encoding.get("chunksizes") or variable.encoding.get("chunks") or ()
                files.check_size(math.prod(chunk) * variable.dtype.itemsize, f"{blob.name}, in one chunk")
                cf_values.state_missing_values(variable)
            yield stored
    except ImportError as error:
        if "failed to map segment" in str(error):  # the loader's words for a lack of memory
            raise MemoryError from None
        raise
    except _DAMAGE as error:
        cause = str(error).partition("\n")[0][:160]
        raise InputError(
            f"{blob.name}: the {format_of(blob)} file cannot be decoded ({cause}). Download it again."
        ) from None


def check_count(count: int, name: str, what: str) -> None:
    if count > limits.DATA_VALUES:
        raise InputError(f"{name}: has over {limits.DATA_VALUES:,} values {what}. Cut the file down.")


def _check_axes(lengths: Iterable[int], name: str) -> None:
    """Axes are read whole as a dataset opens."""
    check_count(max(lengths, default=0), name, "along one axis")


@contextlib.contextmanager
def _netcdf(blob: Blob, without: Sequence[str]) -> Iterator[Dataset]:
    import netCDF4
    import xarray

    if blob.content.startswith(b"\x89HDF"):
        _check_self_contained(blob)
    # An absolute path cannot be taken for a URL.
    file = netCDF4.Dataset(blob.path.resolve()) if blob.path else netCDF4.Dataset("data.nc", memory=blob.content)
    try:
        _check_axes(map(len, file.dimensions.values()), blob.name)
        if file.data_model.startswith("NETCDF4"):
            for variable in file.variables.values():
                if variable.ndim > 1:
                    variable.set_var_chunk_cache(_CHUNK_CACHE_BYTES)
        elif blob.path:  # the library reads zeros past the end of a classic file
            declared = sum(math.prod(each.shape) * each.dtype.itemsize for each in file.variables.values())
            if blob.path.stat().st_size < declared + _least_header_bytes(file):
                raise EOFError("it is cut short")
        store = xarray.backends.NetCDF4DataStore(file, group=_only_group(file, blob.name))
        yield xarray.open_dataset(store, decode_cf=False, cache=False, drop_variables=without)
    finally:
        file.close()


def _only_group(file: ClassicFile, name: str) -> str | None:
    """The group to read, where the top of the file has no arrays."""
    if not file.groups or any(variable.ndim for variable in file.variables.values()):
        return None
    if len(file.groups) > 1:
        raise InputError(
            f"{name}: keeps its data in several groups ({listing(file.groups)}). Export that of the waves as a file."
        )
    return next(iter(file.groups))


def _least_header_bytes(file: ClassicFile) -> int:
    """Of a classic file: each name, attribute and variable has fields of fixed length beside its own bytes."""
    owners: list[ClassicFile | ClassicVariable] = [file, *file.variables.values()]
    attributes = [(key, owner.getncattr(key)) for owner in owners for key in owner.ncattrs()]
    return (
        sum(8 + len(name) for name in file.dimensions)
        + sum(28 + len(name) + 4 * variable.ndim for name, variable in file.variables.items())
        + sum(
            12 + len(key) + (len(value) if isinstance(value, str | bytes) else value.nbytes)
            for key, value in attributes
        )
    )


def _check_self_contained(blob: Blob) -> None:
    """HDF5 can take values from other files, which no hash would cover, and which may be the reader's own."""
    import h5py

    def leads_outside(name: str, link: object) -> str | None:
        if isinstance(link, h5py.HardLink):
            item = file[name]
            return name if isinstance(item, h5py.Dataset) and (item.is_virtual or item.external) else None
        return None if isinstance(link, h5py.SoftLink) else name

    with blob.stream() as stream, h5py.File(stream, "r") as file:
        if outside := file.visititems_links(leads_outside):
            raise InputError(
                f"{blob.name}: '{outside}' is kept in another file, which is not followed. Copy the data into one"
                " file, such as with nccopy."
            )


@contextlib.contextmanager
def _zarr(blob: Blob, without: Sequence[str]) -> Iterator[Dataset]:
    import xarray

    try:
        from zarr.storage import LocalStore, ZipStore
    except ImportError:
        raise InputError(f"{blob.name}: is Zarr, which needs `wavereport[zarr]`. {install_extra('zarr')}") from None
    assert blob.path
    for text in _zarr_metadata(blob.path, blob.name, is_known=bool(without)):
        _check_zarr_array(json.loads(text), blob.name)
    is_folder = blob.path.is_dir()
    group = None if is_folder else files.zarr_root_in_zip(blob.path)
    with LocalStore(blob.path, read_only=True) if is_folder else ZipStore(blob.path, mode="r") as store:
        # Consolidated metadata are a second copy, which has not been checked.
        yield xarray.open_zarr(
            store, group=group or None, chunks=None, consolidated=False, decode_cf=False, drop_variables=without
        )


def _zarr_metadata(path: Path, name: str, is_known: bool) -> Iterator[bytes]:
    """The chunks of a folder that `is_known` are not listed again: there may be millions."""

    def describes_array(member: str) -> bool:
        return PurePosixPath(member).name.lower() in (".zarray", "zarr.json")

    if path.is_dir():
        arrays = (f"{each.name}/{key}" for each in path.iterdir() for key in (".zarray", "zarr.json"))
        for member in [each for each in arrays if (path / each).is_file()] if is_known else files.zarr_members(path):
            files.check_size((path / member).stat().st_size, f"{name}/{member}")
            if describes_array(member):
                yield (path / member).read_bytes()
        return
    with zipfile.ZipFile(path) as archive:
        for entry in archive.infolist():
            files.check_size(entry.file_size, f"{name}/{entry.filename}")
            if describes_array(entry.filename):
                yield archive.read(entry)


def _check_zarr_array(metadata: object, name: str) -> None:
    if not isinstance(metadata, dict):
        raise ValueError("its metadata are not Zarr's")
    _check_axes(metadata.get("shape", ()), name)
    codecs = [value for key, value in metadata.items() if key not in ("attributes", "consolidated_metadata")]
    if "pickle" in json.dumps(codecs).lower():
        raise InputError(
            f"{name}: holds pickled Python objects, which can run code and are not read. Save it without them."
        )
