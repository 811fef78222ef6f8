"""Frequency spectra, in m²/Hz against Hz (Lopatoukhin et al. 2000, chapter 11)."""

from dataclasses import dataclass

import numpy as np
import scipy

from ..stats.laws import Array, Values, quiet
from . import GRAVITY

_RATIOS = np.geomspace(0.3, 60, 3000)  # of frequency to the peak's, for normalising a shape


def band_edges(frequencies: Array) -> Array:
    """In Hz, halfway between the `frequencies`; there is one more edge than bands."""
    middles = (frequencies[1:] + frequencies[:-1]) / 2
    return np.r_[max(2 * frequencies[0] - middles[0], 0), middles, 2 * frequencies[-1] - middles[-1]]


def moment(frequencies: Array, density: Array, order: int) -> Array:
    """The spectral moment m_n of each row, in m² Hzⁿ."""
    return density @ (frequencies**order * np.diff(band_edges(frequencies)))


@quiet
def parameters(frequencies: Array, density: Array) -> dict[str, Array]:
    """Hm0, Tp, Tm02 and Tm01 of each row, under the names of the variables that they stand for."""
    m0, m1, m2 = (moment(frequencies, density, order) for order in range(3))
    peak = np.where(m0 > 0, 1 / frequencies[np.nan_to_num(density).argmax(axis=-1)], np.nan)
    return {"hs": 4 * np.sqrt(m0), "tp": peak, "tz": np.sqrt(m0 / m2), "tm": m0 / m1}


def rebinned(frequencies: Array, density: Array, onto: Array) -> Array:
    """The same energy in other bands."""
    old, new = band_edges(frequencies), band_edges(onto)
    overlap = np.minimum(old[1:, None], new[1:]) - np.maximum(old[:-1, None], new[:-1])
    return density @ (np.maximum(overlap, 0) / np.diff(new))


def _enhancement(ratio: Array, gamma: Values) -> Array:
    return gamma ** np.exp(-0.5 * ((ratio - 1) / np.where(ratio <= 1, 0.07, 0.09)) ** 2)


@quiet
def _jonswap_shape(ratio: Array, gamma: Values) -> Array:
    return np.nan_to_num(ratio**-5.0 * np.exp(-1.25 * ratio**-4.0)) * _enhancement(ratio, gamma)


def jonswap(frequencies: Array, hs: float, tp: float, gamma: float) -> Array:
    """Normalised by integration, so that it holds Hs at any gamma. With gamma = 1 it is Pierson-Moskowitz."""
    return (
        hs**2
        / 16
        * tp
        * _jonswap_shape(frequencies * tp, gamma)
        / np.trapezoid(_jonswap_shape(_RATIOS, gamma), _RATIOS)
    )


def usual_gamma(hs: float, tp: float) -> float:
    """JONSWAP's peak enhancement factor for a sea state, from 1 to 5 by Tp / sqrt(Hs)."""
    return float(np.clip(np.exp(5.75 - 1.15 * tp / np.sqrt(hs)), 1, 5))


@quiet
def ochi_hubble(frequencies: Array, parts: list[tuple[float, float, float]]) -> Array:
    """Eq. 11.2, for the Hs, Tp and shape lambda of each part."""
    total = np.zeros(len(frequencies))
    for hs, tp, shape in parts:
        u = (shape + 0.25) / (frequencies * tp) ** 4
        total += np.nan_to_num(hs**2 / 4 / frequencies * np.exp(shape * np.log(u) - u - scipy.special.gammaln(shape)))
    return total


@dataclass(frozen=True)
class Torsethaugen:
    """The simplified two-peak spectrum of Torsethaugen and Haver (2004), which holds about 1% too much Hs."""

    main_hs: float
    main_tp: float
    gamma: float  # of the main peak
    second_hs: float
    second_tp: float

    @classmethod
    def of(cls, hs: float, tp: float) -> "Torsethaugen":
        def enhancement(height: float, period: float) -> float:
            return 35 * (2 * np.pi * height / (GRAVITY * period**2)) ** (6 / 7)

        developed = 6.6 * hs ** (1 / 3)  # the Tp of a fully developed sea, which parts wind sea from swell
        if tp <= developed:
            distance = min((developed - tp) / (developed - 2 * np.sqrt(hs)), 1)
            share = 0.7 + 0.3 * np.exp(-((distance / 0.5) ** 2))
            gamma = enhancement(share * hs, tp)
        else:
            distance = min((tp - developed) / (25 - developed), 1)
            share = 0.6 + 0.4 * np.exp(-((distance / 0.3) ** 2))
            gamma = enhancement(hs, developed) * (1 + 6 * distance)
        second_hs = hs * np.sqrt(max(1 - share**2, 0))
        second_tp = developed + 2 if tp <= developed else 6.6 * second_hs ** (1 / 3)
        return cls(share * hs, tp, max(gamma, 1.0), second_hs, second_tp)

    @quiet
    def density(self, frequencies: Array) -> Array:
        def peak(hs: float, tp: float) -> Array:
            fourth = (frequencies * tp) ** -4.0
            return np.nan_to_num(3.26 / 16 * hs**2 * tp * fourth * np.exp(-fourth))

        scale = (1 + 1.1 * np.log(self.gamma) ** 1.19) / self.gamma
        main = peak(self.main_hs, self.main_tp) * scale * _enhancement(frequencies * self.main_tp, self.gamma)
        return main + peak(self.second_hs, self.second_tp)


@quiet
def wind_sea_share(frequencies: Array, density: Array) -> Array:
    """The share of the energy in the wind sea, found from the spectrum alone.

    Waves that the wind is driving stand at or above the peak density that a fully developed sea has at their
    frequency, and swell far below it. The wind sea starts at three quarters of the lowest frequency that comes near.
    """
    developed = 0.0081 * GRAVITY**2 / (2 * np.pi) ** 4 * frequencies**-5.0 * np.exp(-1.25)
    driven = density >= 0.7 * developed
    parting = np.where(driven.any(axis=-1), 0.75 * frequencies[driven.argmax(axis=-1)], np.inf)
    energy = density * np.diff(band_edges(frequencies)).astype(density.dtype)
    return (energy * (frequencies >= parting[..., None])).sum(axis=-1) / energy.sum(axis=-1)
