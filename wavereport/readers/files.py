"""Finding data files, and unpacking them within the size limit."""

import bz2
import glob
import gzip
import hashlib
import io
import lzma
import os
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path, PurePosixPath, PureWindowsPath

from ..core import limits
from ..core.errors import InputError, suggestion

_STREAMS: dict[bytes, Callable[[io.BytesIO], io.BufferedIOBase]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ": lzma.open,
}
_DAMAGE = (EOFError, OSError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, NotImplementedError, RuntimeError)
NETCDF_MAGIC = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")
GRIB_MAGIC = re.compile(rb"GRIB...[\x01\x02]", re.DOTALL)  # with the edition
ZARR_GROUPS = (".zgroup", "zarr.json")
_LITTER = (".ds_store", "thumbs.db", "desktop.ini")  # that a file browser leaves in a folder
_WHOLE_BYTES = 2**25  # a netCDF or text file of up to this size is read whole


@dataclass(frozen=True)
class DataFile:
    name: str  # within the data folder, or else bare, so that no report holds a path of the machine that built it
    path: Path

    def sha256(self) -> str:
        """Of a Zarr folder, the hash of a list of its files' hashes and names, as `sha256sum` prints it."""
        if not self.path.is_dir():
            with self.path.open("rb") as stream:
                return hashlib.file_digest(stream, "sha256").hexdigest()
        digest = hashlib.sha256()
        for member in zarr_members(self.path):
            digest.update(f"{DataFile(member, self.path / member).sha256()}  ".encode() + os.fsencode(member) + b"\n")
        return digest.hexdigest()

    def size(self) -> int:
        """In bytes."""
        paths = [self.path / member for member in zarr_members(self.path)] if self.path.is_dir() else [self.path]
        return sum(path.stat().st_size for path in paths)


@dataclass(frozen=True)
class Blob:
    name: str
    content: bytes  # only its first bytes, where there is a `path`
    path: Path | None = None  # of a long text that is read in place, or of a dataset, which may be of any size
    is_zarr: bool = False

    def stream(self) -> io.BufferedIOBase:
        return self.path.open("rb") if self.path else io.BytesIO(self.content)

    def whole(self) -> bytes:
        return self.path.read_bytes() if self.path else self.content


def is_zarr_folder(path: Path) -> bool:
    return any(_exists(path / name) for name in ZARR_GROUPS)


def is_data(path: Path) -> bool:
    """A Zarr folder counts as one file."""
    return path.is_file() or is_zarr_folder(path)


def zarr_members(folder: Path) -> list[str]:
    """The paths of a Zarr folder's files from that folder, in order."""
    root, members = folder.resolve(), []
    for parent, folders, names in os.walk(root):
        for path in (Path(parent, name) for name in (*folders, *names)):
            member = path.relative_to(root).as_posix()
            if not (path.is_file() or path.is_dir()) or path.is_symlink():
                raise InputError(
                    f"{folder.name}: '{member}' is a link or a device, which is not followed. Copy the file there."
                )
            if path.is_file() and path.name.lower() not in _LITTER:
                members.append(member)
    return sorted(members)


def zarr_root_in_zip(path: Path) -> str | None:
    """The folder of a zip that is a Zarr store, which is "" at its top. None for any other file."""
    try:
        with zipfile.ZipFile(path) as archive:
            groups = [PurePosixPath(name) for name in archive.namelist() if name.endswith(ZARR_GROUPS)]
    except _DAMAGE:
        return None
    roots = sorted(group.parts[:-1] for group in groups if group.name in ZARR_GROUPS)
    return "/".join(roots[0]) if roots else None


def find(patterns: list[str], folder: Path) -> list[DataFile]:
    """The files that the patterns name, each once, in an order that does not depend on the file system."""
    found: dict[Path, DataFile] = {}
    for pattern in patterns:
        text = pattern if _exists(folder / pattern) else pattern.replace("\\", "/")
        text = str(Path.home()) + text[1:] if text.startswith("~/") else text
        literal = glob.escape(text) if _exists(folder / text) else text
        names = sorted(glob.glob(literal, root_dir=folder, recursive=True))  # noqa: PTH207 (Path.glob refuses a root)
        paths = [folder / name for name in names if is_data(folder / name)]
        if not paths:
            raise InputError(_not_found(pattern, folder / text))
        for path in paths:
            name = path.name if leaves_folder(text) else path.relative_to(folder).as_posix()
            found.setdefault(path.resolve(), DataFile(name, path))
    return list(found.values())


def is_absolute(path: str) -> bool:
    """On any system."""
    return bool(PureWindowsPath(path).anchor) or path.startswith("~/")


def leaves_folder(path: str) -> bool:
    return is_absolute(path) or ".." in PureWindowsPath(path).parts


def _exists(path: Path) -> bool:
    try:
        return path.exists()
    except OSError:
        return False


def _not_found(pattern: str, path: Path) -> str:
    if _exists(path) and path.is_dir():
        return f"'{pattern}' is a folder. Name the files in it, such as '{pattern.rstrip('/')}/*.csv'."
    try:
        neighbours = sorted(entry.name for entry in path.parent.iterdir())
    except OSError:
        neighbours = []
    hint = suggestion(path.name, neighbours)
    hint = hint if hint.startswith("Did") else "Paths are relative to the spec, or to --data-dir if it is given."
    return f"no file matches '{pattern}' (looked for {path}). {hint}"


def contents(file: DataFile, in_part: bool = False) -> Iterator[Blob]:
    """The file itself, or what is packed in it. Formats are told by their first bytes, never by their names.

    A netCDF file that is wanted only `in_part` is left on the disk, however small it is.
    """
    try:
        blob = _in_place(file, in_part)
        if blob is None:
            check_size(file.path.stat().st_size, file.name)
            with file.path.open("rb") as stream:
                blob = Blob(file.name, _within_limit(stream, file.name))
    except OSError as error:
        raise InputError(f"{file.name}: cannot be read ({error.strerror}). Check its permissions.") from None
    yield from [blob] if blob.path else _unpacked(blob, depth=0)


def _in_place(file: DataFile, in_part: bool) -> Blob | None:
    """For a dataset of which only one point need be read, and for a long text."""
    if file.path.is_dir():
        return Blob(file.name, b"", file.path, is_zarr=True)
    with file.path.open("rb") as stream:
        head = stream.read(2**16)
    if head.startswith(b"PK") and zarr_root_in_zip(file.path) is not None:
        return Blob(file.name, head, file.path, is_zarr=True)
    is_large = file.path.stat().st_size > min(_WHOLE_BYTES, limits.DATA_BYTES)
    if GRIB_MAGIC.match(head) or (head.startswith(NETCDF_MAGIC) and (is_large or in_part)):
        return Blob(file.name, head, file.path)
    if is_large and head.strip() and b"\0" not in head and not head.startswith(tuple(_STREAMS)):
        check_size(file.path.stat().st_size, file.name)
        return Blob(file.name, head, file.path)
    return None


def _within_limit(stream: io.BufferedIOBase, name: str) -> bytes:
    buffer = io.BytesIO()
    while block := stream.read(2**20):
        buffer.write(block)
        check_size(buffer.tell(), name)
    return buffer.getvalue()


def check_size(size: int, name: str) -> None:
    if size > limits.DATA_BYTES:
        raise InputError(
            f"{name}: holds more than the limit of {limits.DATA_BYTES / 2**20:,.0f} MiB when unpacked. "
            "Cut it down to the site and the variables needed, or split it into several files. A netCDF or GRIB file"
            " may be of any size once it is unpacked."
        )


def is_workbook(content: bytes) -> bool:
    if not content.startswith(b"PK"):
        return False
    archive = zipfile.ZipFile(io.BytesIO(content))
    is_ods = "mimetype" in archive.namelist() and archive.read("mimetype").endswith(b"opendocument.spreadsheet")
    return is_ods or "xl/workbook.xml" in archive.namelist()


def _unpacked(blob: Blob, depth: int) -> Iterator[Blob]:
    if depth > 2:
        raise InputError(f"{blob.name}: is an archive within archives. Unpack it first.")
    opener = next((opener for magic, opener in _STREAMS.items() if blob.content.startswith(magic)), None)
    try:
        if opener:
            yield from _unpacked(Blob(blob.name, _within_limit(opener(io.BytesIO(blob.content)), blob.name)), depth + 1)
        elif blob.content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            yield from _members(blob, depth)
        elif not blob.content or blob.content.isspace():
            raise InputError(f"{blob.name}: the file is empty. Download or export it again, or take it out of `path`.")
        else:
            yield blob
    except _DAMAGE as error:
        raise InputError(
            f"{blob.name}: the compressed file is cut short, damaged or locked ({error}). Download it again."
        ) from None


def _members(blob: Blob, depth: int) -> Iterator[Blob]:
    archive = zipfile.ZipFile(io.BytesIO(blob.content))
    check_size(sum(member.file_size for member in archive.infolist()), blob.name)
    if is_workbook(blob.content):
        yield blob
        return
    if "mimetype" in archive.namelist():
        raise InputError(f"{blob.name}: is a document, not a spreadsheet. Save its table as .ods or .csv.")
    names = sorted(
        member.filename for member in archive.infolist() if not member.is_dir() and may_hold_data(member.filename)
    )
    if not names:
        raise InputError(f"{blob.name}: the archive holds no data file. Check that it is the right one.")
    total = 0
    for name in names:
        for inner in _unpacked(Blob(f"{blob.name}/{name}", archive.read(name)), depth + 1):
            total += len(inner.content)
            check_size(total, blob.name)
            yield inner


def may_hold_data(name: str) -> bool:
    """False for what comes along with data in an archive or a folder."""
    path = PurePosixPath(name.lower())
    return not (
        any(part.startswith((".", "__macosx", "~$")) for part in path.parts)
        or path.stem.startswith(("readme", "licen", "metadata", "citation"))
        or path.suffix in (".pdf", ".md", ".html", ".xml", ".json", ".png", ".jpg", ".doc", ".docx", ".yaml", ".yml")
    )
