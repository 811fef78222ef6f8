"""Parametric spectra fitted to a measured shape. Both have Hs = 1 and frequency in units of the peak's."""

from dataclasses import dataclass, replace

import numpy as np
import scipy

from ..stats.laws import Array
from .spectra import Torsethaugen, jonswap, ochi_hubble

_RATIOS = np.geomspace(0.05, 200, 16_000)  # of frequency to that of Tp, for finding a peak and an integral


@dataclass(frozen=True)
class Shape:
    """Periods are shares of the sea state's Tp, and heights of its Hs."""

    form: str
    gamma: float = 1.0
    peak: float = 1.0
    parts: tuple[tuple[float, float, float], ...] = ()
    two_peaks: Torsethaugen | None = None

    @classmethod
    def torsethaugen(cls, hs: float, tp: float) -> "Shape":
        """Of that sea state, and scaled down to hold its Hs exactly."""
        sea = Torsethaugen.of(hs, tp)
        held = 4 * float(np.sqrt(np.trapezoid(sea.density(_RATIOS / tp), _RATIOS / tp)))
        unit = Torsethaugen(sea.main_hs / held, 1.0, sea.gamma, sea.second_hs / held, sea.second_tp / tp)
        return cls("torsethaugen", sea.gamma, two_peaks=unit)

    @property
    def peak_period(self) -> float:
        """Where the whole spectrum is highest."""
        return float(1 / _RATIOS[self.density(_RATIOS).argmax()]) if self.parts or self.two_peaks else self.peak

    def peaking_at_tp(self) -> "Shape":
        """Stretched in frequency, since a fitted peak, or a sum of two, lies a little off the period that scales it."""
        shift = self.peak_period
        parts = tuple((share, period / shift, width) for share, period, width in self.parts)
        return replace(self, peak=1.0 if parts else self.peak / shift, parts=parts)

    def density(self, frequencies: Array, hs: float = 1.0, tp: float = 1.0) -> Array:
        if self.two_peaks:
            return hs**2 * tp * self.peak * self.two_peaks.density(frequencies * tp * self.peak)
        if self.parts:
            return ochi_hubble(frequencies, [(hs * share, tp * period, shape) for share, period, shape in self.parts])
        return jonswap(frequencies, hs, tp * self.peak, self.gamma)


def _two_parts(at: Array) -> Shape:
    return Shape("ochi_hubble", parts=((np.sqrt(at[0]), at[1], at[2]), (np.sqrt(1 - at[0]), at[3], at[4])))


def fit_shapes(ratios: Array, density: Array) -> dict[str, tuple[Shape, float]]:
    """Each form by least squares, and its r.m.s. error as a share of the peak density."""
    forms = {
        "pierson_moskowitz": (lambda at: Shape("pierson_moskowitz", 1.0, at[0]), [[1.0]], [0.8], [1.25]),
        "jonswap": (lambda at: Shape("jonswap", at[1], at[0]), [[1.0, 2.0]], [0.8, 1.0], [1.25, 10.0]),
        "ochi_hubble": (
            _two_parts,
            [[0.7, 1, 3, period, 1] for period in (0.5, 0.8, 1.5)],
            [0, 0.8, 0.5, 0.25, 0.7],
            [1, 1.25, 20, 2.5, 20],
        ),
    }
    fits = {}
    for name, (build, starts, lower, upper) in forms.items():
        found = [
            scipy.optimize.least_squares(
                lambda at, build=build: build(at).density(ratios) - density, start, bounds=(lower, upper)
            )
            for start in starts
        ]
        best = min(found, key=lambda each: each.cost)
        fits[name] = build(best.x), float(np.sqrt(np.mean(best.fun**2)) / density.max())
    return fits
