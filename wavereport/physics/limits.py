"""Wavelength and breaking (Lopatoukhin et al. 2000, chapter 10). A depth of None is deep water."""

import numpy as np

from ..stats.laws import Array, Values
from . import GRAVITY


def wavelength(period: Values, depth: Values | None) -> Array:
    """In metres, by linear theory (eqs. 10.9 and 10.10). A depth of None is deep water."""
    deep = GRAVITY * np.asarray(period) ** 2 / (2 * np.pi)
    if depth is None:
        return deep
    deep_kd = np.clip(2 * np.pi * depth / deep, 1e-6, 40)  # finite for any depth and period
    kd = deep_kd / np.sqrt(np.tanh(deep_kd))  # Eckart's approximation, within 5%
    for _ in range(4):  # Newton's method on kd tanh(kd) = deep_kd
        tanh = np.tanh(kd)
        kd = kd - (kd * tanh - deep_kd) / (tanh + kd * (1 - tanh**2))
    return deep * np.tanh(kd)


def breaking_height(period: Values, depth: float | None) -> Array:
    """The height of the highest wave of this period, in metres (eq. 10.2)."""
    scale = GRAVITY * np.asarray(period) ** 2
    return 0.02711 * scale * np.tanh(28.77 * (depth or np.inf) / scale)
