"""Durations of which some were cut short."""

from dataclasses import dataclass

import numpy as np

from .laws import Array


@dataclass(frozen=True)
class Survival:
    """The Kaplan-Meier estimate: the share that lasts longer than each of `times`."""

    times: Array
    shares: Array

    @classmethod
    def of(cls, durations: Array, ended: Array) -> "Survival":
        order = np.argsort(durations, kind="stable")  # quick for waits, which fall in long runs
        firsts = np.flatnonzero(np.diff(durations[order], prepend=-np.inf))
        endings = np.add.reduceat(ended[order], firsts, dtype=float)
        return cls(durations[order[firsts]], np.cumprod(1 - endings / (len(durations) - firsts)))

    def quantile(self, share: float) -> float:
        """NaN where too many were cut short to tell."""
        reached = np.flatnonzero(self.shares <= 1 - share + 1e-12)
        return float(self.times[reached[0]]) if reached.size else np.nan

    def moments(self) -> tuple[float, float]:
        """Mean and standard deviation; NaN if over 5% outlast every duration that was seen to end."""
        if not len(self.times) or self.shares[-1] > 0.05:
            return np.nan, np.nan
        masses = -np.diff(np.r_[1, self.shares[:-1], 0])
        mean = masses @ self.times
        return float(mean), float(np.sqrt(masses @ (self.times - mean) ** 2))
