"""Confidence limits for the level exceeded at a given rate."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, Literal

import numpy as np
import scipy

from .fitting import Recipe
from .laws import (
    EXPONENTIAL,
    GUMBEL,
    Array,
    Gev,
    Gpd,
    Law,
    concatenated,
    gumbel_from_weibull,
    quiet,
    weibull_from_gumbel,
)
from .likelihood import Censoring, ShapeRule, log_likelihood
from .paper import fit_on_paper
from .recurrence import EventModel, MaximaModel, Model, chance_within
from .search import root_of_decreasing
from .surface import count_ratio, surface

IntervalKind = Literal["calibrated", "profile", "delta", "bootstrap"]
Limits = Callable[[Array, float], tuple[Array, Array]]  # (rates, level) -> lower and upper levels

DRAWS = 20_000
_MEDIAN_DRAWS = 4000
INTEGRATED_SHAPES = (-0.9, 1.0)
# With a flat weight, both limits run high in small samples. This one evens the two tails; see docs/performance.md.
BROAD_WEIGHT = ShapeRule(mean=-0.15, sd=0.45)


@dataclass(frozen=True)
class Fit:
    """A law fitted to annual maxima or, when `years` is given, to the peaks of that many years."""

    recipe: Recipe
    sample: Array
    law: Law
    years: float | None = None
    censored: Array | None = None  # marks the values that are only lower bounds

    @classmethod
    def of(cls, recipe: Recipe, sample: Array, years: float | None = None) -> "Fit":
        return cls(recipe, sample, recipe.fit(sample), years).finished()

    def finished(self) -> "Fit":
        """From the greatest likelihood to the posterior median, where that is the estimator."""
        if self.recipe.estimator != "posterior_median" or not np.isfinite(self.law.scale):
            return self
        laws = _calibrated_laws(self, np.random.default_rng(0), _MEDIAN_DRAWS)
        return replace(self, law=median_law(laws, len(self.sample), self.recipe.family not in ("gumbel", "gev")))

    @property
    def model(self) -> Model:
        return self.model_with(self.law, len(self.sample))

    @property
    def censoring(self) -> Censoring | None:
        """As the likelihood surface takes it, for which Weibull excesses are restated as a Gumbel sample."""
        return None if self.censored is None else Censoring(self.censored, self.recipe.family == "weibull")

    def model_with(self, law: Law, count: Array | float) -> Model:
        """The model of another law, had `count` peaks been expected in the record."""
        return MaximaModel(law) if self.years is None else EventModel(law, count / self.years, self.recipe.threshold)


@quiet
def equal_tails(values: Array, level: float) -> tuple[Array, Array]:
    """Limits that leave (1 - level) / 2 of the rows on each side. Each column leaves out its own failed fits."""
    ordered = values.T.copy()
    known = np.count_nonzero(~np.isnan(ordered), axis=1)
    ranks = np.ceil(known * np.c_[[(1 - level) / 2, (1 + level) / 2]] - 1).astype(int).clip(0)
    ordered.partition(np.unique(ranks))  # with NaN last
    lower, upper = ordered[np.arange(len(ordered)), ranks]
    return lower, upper


def limits_from(draws: Model) -> Limits:
    """Equal-tailed confidence limits from the spread of the `draws`."""
    return lambda rates, level: equal_tails(draws.level(rates), level)


def calibrated_draws(fit: Fit, rng: np.random.Generator, count: int | None = None) -> Model:
    """Models whose spread gives calibrated limits: exact pivots where they exist, else the integrated likelihood."""
    laws = _calibrated_laws(fit, rng, count)
    expected = rng.gamma(len(fit.sample) + 0.5, size=laws.scale.shape)  # Jeffreys' law for a Poisson mean
    return fit.model_with(laws, expected)


def _calibrated_laws(fit: Fit, rng: np.random.Generator, count: int | None) -> Law:
    if fit.censoring and fit.recipe.family == "weibull":
        logs = fit.recipe.as_gumbel(fit.sample)[1]
        grid = surface(logs, None, fit.recipe.rule, 80, censoring=fit.censoring)
        return weibull_from_gumbel(grid.draws(np.zeros(1), count or DRAWS, rng), fit.recipe.threshold)
    if fit.recipe.has_tail_shape or fit.censoring:
        return _integrated(fit, count or DRAWS, rng)
    if fit.recipe.estimator == "posterior_median":  # the pivots are those of the greatest likelihood
        fit = replace(fit, law=fit.recipe.fit(fit.sample))
    return _pivotal(fit, count or int(np.clip(500_000 // len(fit.sample), 1000, DRAWS)), rng)


def median_law(laws: Law, size: float, fixed_location: bool) -> Law:
    """The one law of their family whose levels best follow the median levels of a batch.

    The levels run from the middle of a sample of `size` to thirty times as rare as its largest. Unlike the medians of
    the parameters, this keeps the median return values, and they can be checked by hand from three numbers.
    """
    exceedance = np.geomspace(0.5, 1 / (30 * max(size, 1)), 30)
    shapes = np.quantile(laws.shape, [0.05, 0.95])
    location = float(np.ravel(laws.location)[0]) if fixed_location else None
    levels = np.median(laws.isf(exceedance), axis=0)
    return fit_on_paper(type(laws), levels, exceedance, tuple(shapes), location=location).single()


def _pivotal(fit: Fit, count: int, rng: np.random.Generator) -> Law:
    """Each standard sample shows one way in which the estimator errs; undoing that error gives a plausible law."""
    recipe, law = fit.recipe, fit.law
    standard = replace(recipe, family="exponential" if recipe.family == "exponential" else "gumbel", threshold=0.0)
    errors, rng.bit_generator.state = _standard_fits(
        standard, count, len(fit.sample), json.dumps(rng.bit_generator.state)
    )
    if recipe.family == "exponential":
        return Gpd(law.location, law.scale / errors.scale)
    if recipe.family == "weibull":
        law = gumbel_from_weibull(law)
    scale = law.scale / errors.scale
    laws = Gev(law.location - scale * errors.location, scale)
    return weibull_from_gumbel(laws, recipe.threshold) if recipe.family == "weibull" else laws


@lru_cache(maxsize=256)
def _standard_fits(recipe: Recipe, count: int, size: int, state: str) -> tuple[Law, Mapping[str, Any]]:
    """With the generator's state after them. They hold no data, so the cells of an atlas can share them."""
    rng = np.random.default_rng()
    rng.bit_generator.state = json.loads(state)
    law = EXPONENTIAL if recipe.family == "exponential" else GUMBEL
    return recipe.fit_all(law.isf(rng.random((count, size)))), rng.bit_generator.state


def _integrated(fit: Fit, count: int, rng: np.random.Generator) -> Law:
    rule = fit.recipe.rule
    lower, upper = np.clip([rule.lower, rule.upper], *INTEGRATED_SHAPES)
    grid = surface(fit.sample, fit.recipe.origin, replace(rule, lower=lower, upper=upper), 80, censoring=fit.censoring)
    stated = np.isfinite(rule.sd)  # a prior from the spec is in the surface already, and takes the weight's place
    log_weight = np.zeros(np.shape(grid.shape)) if stated else BROAD_WEIGHT.log_weight(grid.shape)
    return grid.draws(log_weight, count, rng)


def bootstrap_draws(fit: Fit, count: int, rng: np.random.Generator) -> Model:
    """The percentile bootstrap: the sample resampled with replacement, and a Poisson number of peaks."""
    size = len(fit.sample)
    batches = np.diff(np.r_[0 : count : max(2_000_000 // size, 1), count])
    laws = concatenated([fit.recipe.fit_all(rng.choice(fit.sample, (rows, size))) for rows in batches])
    return fit.model_with(laws, rng.poisson(size, (count, 1)))


def profile_limits(fit: Fit) -> Limits:
    """The least and greatest level among the models that a likelihood-ratio test does not reject."""
    recipe, sample, size = fit.recipe, fit.sample, len(fit.sample)
    if recipe.family == "weibull":
        recipe, sample = recipe.as_gumbel(sample)
    grid = surface(sample, recipe.origin, recipe.rule, 300, ends=True, censoring=fit.censoring)

    @quiet
    def limits(rates: Array, level: float) -> tuple[Array, Array]:
        laws, slack = grid.region(scipy.special.chdtri(1, 1 - level) / 2, 2 if fit.years is None else 61)
        if fit.recipe.family == "weibull":
            laws = weibull_from_gumbel(laws, recipe.threshold)
        low, high = (fit.model_with(laws, size * count_ratio(slack, size, side)).level(rates) for side in (False, True))
        return low.min(axis=0), high.max(axis=0)

    return limits


def delta_limits(fit: Fit) -> Limits:
    """Normal limits from the observed information, by central differences."""
    law, size, rule = fit.law, len(fit.sample), fit.recipe.rule
    names = [name for name in fit.recipe.free_parameters if name != "shape" or not _at_limit(fit)]
    steps = np.eye(len(names)) * 1e-4

    def moved(step: Array) -> Law:
        units = {"location": law.scale, "scale": law.scale, "shape": 1.0}
        return replace(
            law, **{name: getattr(law, name) + units[name] * by for name, by in zip(names, step, strict=True)}
        )

    def loglik(step: Array) -> float:
        return float(log_likelihood(moved(step), fit.sample, fit.censored) + rule.log_weight(moved(step).shape))

    information = -np.array(
        [[loglik(a + b) - loglik(a - b) - loglik(b - a) + loglik(-a - b) for b in steps] for a in steps]
    )

    @quiet
    def limits(rates: Array, level: float) -> tuple[Array, Array]:
        def at(step: Array, count: float = size) -> Array:
            return fit.model_with(moved(step), count).level(rates)

        if not np.isfinite(information).all() or np.linalg.eigvalsh(information).min() <= 0:
            return np.full(len(rates), np.nan), np.full(len(rates), np.nan)
        slopes = np.array([at(step) - at(-step) for step in steps])
        still = np.zeros(len(names))
        by_count = (at(still, size * 1.0001) - at(still)) / 0.0001
        variance = (slopes * np.linalg.solve(information, slopes)).sum(axis=0) + by_count**2 / size
        return normal_limits(at(still), np.sqrt(variance), level)

    return limits


def _at_limit(fit: Fit) -> bool:
    return fit.recipe.has_tail_shape and fit.law.shape in (fit.recipe.rule.lower, fit.recipe.rule.upper)


def normal_limits(value: Array, error: Array, level: float) -> tuple[Array, Array]:
    reach = scipy.special.ndtri((1 + level) / 2) * error
    return value - reach, value + reach


def limits_by(kind: IntervalKind, fit: Fit, calibrated: Model, resamples: int, rng: np.random.Generator) -> Limits:
    """Confidence limits by the `kind` of interval that the spec asks for."""
    if kind == "profile":
        return profile_limits(fit)
    if kind == "delta":
        return delta_limits(fit)
    return limits_from(calibrated if kind == "calibrated" else bootstrap_draws(fit, resamples, rng))


@quiet
def prediction_limits(draws: Model, years: float, level: float) -> tuple[float, float, float]:
    """Median and limits of the largest value in the next `years` (Carter and Challenor 1981, Appendix B).

    The chance that it stays below a level is exp(-rate years), averaged over the plausible models.
    """
    targets = np.array([0.5, (1 - level) / 2, (1 + level) / 2])
    levels = draws.level(-np.log(targets) / years)
    finite = levels[np.isfinite(levels)]
    if not finite.size:
        return np.nan, np.nan, np.nan

    low, high = np.array([finite.min()]), np.array([np.quantile(finite, 0.9999)])

    def quantile(target: float) -> float:
        def shortfall(at: Array) -> Array:
            """Of the chance of staying below, on Gumbel paper, where it is nearly straight."""
            passed = np.nanmean(chance_within(draws.rate(at), years), axis=0)
            return np.log(np.log1p(-passed) / np.log(target))

        return -np.inf if (shortfall(low) < 0).all() else float(root_of_decreasing(shortfall, low, high)[0])

    median, lower, upper = map(quantile, targets)
    return median, lower, upper
