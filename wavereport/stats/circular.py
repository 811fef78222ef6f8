"""Statistics of directions in degrees (Lopatoukhin et al. 2000, eqs. 3.6 to 3.11)."""

from dataclasses import dataclass

import numpy as np
import scipy

from .laws import Array
from .search import solve_decreasing


@dataclass(frozen=True)
class Circular:
    mean: float
    variance: float
    spread: float
    concentration: float  # of the von Mises law, by maximum likelihood


def circular(directions: Array, weights: Array) -> Circular:
    """The weighted mean and spread of `directions` in degrees, with their von Mises concentration."""
    resultant = np.average(np.exp(1j * np.radians(directions)), weights=weights)
    length = float(np.clip(np.abs(resultant), 1e-12, 1))
    log_concentration = solve_decreasing(
        lambda at: -scipy.special.i1e(np.exp(at)) / scipy.special.i0e(np.exp(at)), -length, -12.0, 9.0
    )
    spread = np.degrees(np.sqrt(np.abs(2 * np.log(length))))
    return Circular(
        float(np.angle(resultant, deg=True) % 360), 1 - length, float(spread), float(np.exp(log_concentration))
    )


def within(directions: Array, start: float, end: float) -> Array:
    """Clockwise from `start`, which is included, to `end`, which is not; through north if need be."""
    turned = directions - start
    return turned - 360 * np.floor(turned / 360) < ((end - start) % 360 or 360)  # % is slow on long arrays


def sector_of(directions: Array | None, sectors: dict[str, tuple[float, float]]) -> Array:
    """Each direction's place among the sectors; -1 where it is not known."""
    return np.select(
        [within(np.asarray(directions), *bounds) for bounds in sectors.values()], list(range(len(sectors))), -1
    )


def equal_sectors(count: int) -> dict[str, tuple[float, float]]:
    """Centred on north, and named by the compass where it has a name for each."""
    points = "N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW".split()  # noqa: SIM905
    width = 360 / count
    return {
        points[at * 16 // count] if 16 % count == 0 else f"{at * width:g}°": (
            (at - 0.5) * width % 360,
            (at + 0.5) * width,
        )
        for at in range(count)
    }


def signed_difference(directions: Array, reference: Array) -> Array:
    """Degrees clockwise from the reference, from -180, which is included, to 180."""
    return (directions - reference + 180) % 360 - 180
