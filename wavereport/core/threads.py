"""The threads of the numerical libraries, which read their number from the environment when they are imported."""

import os


def limit_threads(jobs: int | None) -> None:
    """The arrays are too small to gain from threads in linear algebra, which would take cores from the workers."""
    for name in ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
        os.environ.setdefault(name, "1")
    if jobs:
        os.environ.setdefault("OMP_NUM_THREADS", str(jobs))  # Arrow's
