"""Runs the project's tasks in an environment of its own, which it makes on first use. Needs only Python.

python3 dev.py examples     build the example reports into build/examples
python3 dev.py test [ARGS]  run ruff, mypy, import-linter and the tests; with ARGS, only pytest
python3 dev.py docs         rewrite the generated pages of the manual
python3 dev.py coverage     measure how often the intervals miss, on samples from the fitted law
python3 dev.py records      the same for every method, on whole synthetic records
python3 dev.py calibration  the same for a calibrated model
python3 dev.py levels       the same for water levels
python3 dev.py joint        the same for joint extremes, with counts beyond their curves
python3 dev.py atlas        check and time an atlas of 2,500 synthetic cells
python3 dev.py benchmark    time the product beside release 0.1.0 and pyextremes
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
EXAMPLES = ("synthetic", "synthetic-hindcast", "breakwater", "offshore", "goda-typhoons", "seven-stones")


def python(*arguments: str) -> None:
    if status := subprocess.call([str(PYTHON), *arguments], cwd=ROOT):
        sys.exit(status)


def prepare(extras: str) -> None:
    wanted = hashlib.sha256(
        b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    ).hexdigest()
    stamp = ENVIRONMENT / f"installed{extras}"
    if stamp.exists() and stamp.read_text() == wanted:
        return
    print("Installing into .venv; this takes a minute the first time.", flush=True)
    if not PYTHON.exists():
        venv.create(ENVIRONMENT, with_pip=True)
    python(
        "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-c", "constraints.txt", "-e", f".{extras}"
    )
    stamp.write_text(wanted)


def main() -> None:
    task, arguments = (sys.argv[1], sys.argv[2:]) if len(sys.argv) > 1 else ("", [])
    scripts = {
        "docs": "docs.generate",
        "coverage": "benchmarks.coverage",
        "records": "benchmarks.records",
        "calibration": "benchmarks.calibration",
        "levels": "benchmarks.levels",
        "joint": "benchmarks.joint",
        "atlas": "benchmarks.atlas",
        "benchmark": "benchmarks.speed",
    }
    if task not in ("examples", "test", *scripts):
        sys.exit(__doc__)
    if sys.version_info < (3, 11):  # noqa: UP036 (this script is the first thing that an older Python runs)
        sys.exit("wavereport needs Python 3.11 or later.")
    prepare("" if task == "examples" else "[dev]")
    if task == "examples":
        for name in EXAMPLES:
            python("-m", "wavereport", "build", f"configs/{name}.yaml", "-o", f"build/examples/{name}")
        if not (ROOT / "configs" / "synthetic-grid" / "hs-2005-12.nc").exists():
            python("-m", "benchmarks.synthetic_grid", "configs/synthetic-grid")
        python("-m", "wavereport", "atlas", "configs/atlas.yaml", "-o", "build/examples/atlas")
    elif task == "test":
        if not arguments:
            python("-m", "ruff", "check", ".")
            python("-m", "ruff", "format", "--check", ".")
            python("-m", "mypy")
            python("-c", "from importlinter.cli import lint_imports_command; lint_imports_command()", "--no-cache")
        python("-m", "pytest", *(arguments or ["-n", "auto", "--dist", "worksteal"]))
    else:
        python("-m", scripts[task], *arguments)


if __name__ == "__main__":
    main()
