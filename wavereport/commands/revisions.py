"""The results of a revision, however it is named: a stored report, a spec, or a spec at a git revision."""

import os
import posixpath
import shutil
import tempfile
from dataclasses import replace
from fnmatch import fnmatchcase
from pathlib import Path

from ..core.errors import InputError
from ..core.git import commit_of, git
from ..readers import files
from ..results.model import Results
from ..results.stored import open_results
from ..spec.load import SpecFile, from_bytes, load_spec
from ..study.inputs import Inputs, Progress
from ..study.run import run_study

DataDir = str | os.PathLike[str] | None


def results_of(name: str, data_dir: DataDir, progress: Progress) -> Results:
    """`name` is a path, or REVISION:PATH as git writes it, with the path taken from the current folder."""
    revision, colon, path = name.partition(":")
    if colon and not path.startswith(("/", "\\")) and not Path(name).exists():
        return at_revision(Path(path), revision, data_dir, progress)
    if Path(name).suffix.lower() in (".yaml", ".yml"):
        return run_study(Inputs(load_spec(name), data_dir), progress)
    return open_results(Path(name))


def spec_at(spec: Path, revision: str) -> tuple[str, SpecFile]:
    """With the hash of the commit."""
    commit = commit_of(spec.parent, revision)
    content = commit and git(spec.parent, "cat-file", "blob", f"{commit}:./{spec.name}")
    if not commit or not content:
        raise InputError(
            f"{spec}: git has no such file at the revision '{revision}'. Check both with `git log -- {spec}`."
        )
    return commit, from_bytes(content, Path(f"{revision}:{spec}"))


def at_revision(spec: Path, revision: str, data_dir: DataDir, progress: Progress) -> Results:
    """Data files that git held at that revision are taken from it; the others as they are now."""
    commit, file = spec_at(spec, revision)
    inputs = Inputs(replace(file, path=spec), data_dir)
    prefix = (git(inputs.folder, "rev-parse", "--show-prefix") or b"").decode().strip()
    listed = git(inputs.folder, "ls-tree", "-r", "-z", "--full-tree", commit) or b""
    # Modes that start with 100 are files. Git holds only the name of what a link points to.
    tracked = [entry.partition("\t")[2] for entry in os.fsdecode(listed).split("\0") if entry.startswith("100")]
    stores = {posixpath.dirname(each) for each in tracked if posixpath.basename(each) in files.ZARR_GROUPS}
    with tempfile.TemporaryDirectory() as scratch:
        found: dict[str, list[files.DataFile]] = {}
        for name, source in file.spec.sources.items():
            for pattern in source.patterns:
                wanted = posixpath.normpath(prefix + pattern.replace("\\", "/"))
                matches = [each for each in tracked if _matches(each, wanted)]
                held = [_extracted(inputs.folder, commit, each, prefix, Path(scratch)) for each in matches]
                for store in sorted(each for each in stores if _matches(each, wanted)):
                    members = [each for each in tracked if each.startswith(f"{store}/")]
                    held.append(_extracted_zarr(inputs.folder, commit, store, members, prefix, Path(scratch)))
                found.setdefault(name, []).extend(held or files.find([pattern], inputs.folder))
        return run_study(replace(inputs, files=found), progress)


def _matches(path: str, pattern: str) -> bool:
    if "**" in pattern:
        return fnmatchcase(path, pattern.replace("**/", "*"))
    return path == pattern or (path.count("/") == pattern.count("/") and fnmatchcase(path, pattern))


def _extracted(folder: Path, commit: str, path: str, prefix: str, scratch: Path) -> files.DataFile:
    """As it was on disk. Git stores other bytes where it converts line ends, or keeps large files elsewhere."""
    name = path.removeprefix(prefix) if path.startswith(prefix) else posixpath.basename(path)
    present = posixpath.relpath(f"/{path}", f"/{prefix}")
    stored = git(folder, "rev-parse", f"{commit}:{path}")
    if stored and stored == git(folder, "hash-object", "--", present):
        return files.DataFile(name, folder / present)
    content = git(folder, "cat-file", "--filters", f"{commit}:{path}")
    if content is None:
        raise InputError(f"{path}: git cannot give this file as it was at {commit[:12]}. Fetch that revision in full.")
    target = Path(tempfile.mkdtemp(dir=scratch)) / posixpath.basename(path)
    target.write_bytes(content)
    return files.DataFile(name, target)


def _extracted_zarr(
    folder: Path, commit: str, store: str, members: list[str], prefix: str, scratch: Path
) -> files.DataFile:
    target = Path(tempfile.mkdtemp(dir=scratch)) / posixpath.basename(store)
    for member in members:
        if files.leaves_folder(inner := member.removeprefix(f"{store}/")):
            raise InputError(f"{member}: leads out of its folder at {commit[:12]}. Compare with another revision.")
        (target / inner).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(_extracted(folder, commit, member, prefix, scratch).path, target / inner)
    return files.DataFile(store.removeprefix(prefix) if store.startswith(prefix) else target.name, target)
