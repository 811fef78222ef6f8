"""Maximum likelihood where some values of a sample are only lower bounds (right-censored)."""

from dataclasses import replace

import numpy as np
import scipy

from .fitting import Recipe
from .intervals import Fit
from .laws import Array, Law, quiet
from .likelihood import log_likelihood

LIKELIHOOD_ESTIMATORS = ("mle", "posterior_median")


def by_likelihood(recipe: Recipe) -> Recipe:
    """The recipe itself where its estimator can take lower bounds, and otherwise maximum likelihood."""
    return recipe if recipe.estimator in LIKELIHOOD_ESTIMATORS else replace(recipe, estimator="mle")


def censored_fit(fit: Fit, censored: Array) -> Fit:
    """The same law and sample by likelihood, with the values that the mask marks taken as lower bounds.

    The intervals of `stats.intervals`, all but the bootstrap, follow the censoring of the fit that is returned.
    """
    recipe = by_likelihood(fit.recipe)
    if not censored.any():
        return Fit.of(recipe, fit.sample, fit.years)
    # The fit to exact values may end at the largest, which a lower bound rules out; the law without a shape cannot.
    starts = [recipe.fit(fit.sample)]
    if recipe.has_tail_shape:
        starts.append(
            Recipe("gumbel" if recipe.origin is None else "exponential", threshold=recipe.threshold).fit(fit.sample)
        )
    _, law = max((_climb(recipe, start, fit.sample, censored) for start in starts), key=lambda found: found[0])
    return Fit(recipe, fit.sample, law, fit.years, censored).finished()


@quiet
def _climb(recipe: Recipe, start: Law, sample: Array, censored: Array) -> tuple[float, Law]:
    """The greatest log-likelihood that a search from `start` finds, and its law."""
    rule = recipe.rule
    lower, upper = (0.05, 50.0) if recipe.family == "weibull" else (rule.lower, rule.upper)
    shape = float(np.clip(start.shape, lower, upper))

    def law_at(step: Array) -> Law:
        return replace(
            start,
            location=start.location + start.scale * step[0] if "location" in recipe.free_parameters else start.location,
            scale=float(start.scale * np.exp(step[1])),
            shape=float(np.clip(shape + step[2], lower, upper)),
        )

    def cost(step: Array) -> float:
        law = law_at(step)
        beyond = (shape + step[2] - law.shape) ** 2  # draws the search back from outside the shape's limits
        unused = 0.0 if "location" in recipe.free_parameters else step[0] ** 2
        value = log_likelihood(law, sample, censored) + float(rule.log_weight(law.shape))
        return beyond + unused - value if np.isfinite(value) else 1e300

    simplex = np.vstack([np.zeros(3), 0.1 * np.eye(3)])
    options = {"initial_simplex": simplex, "xatol": 1e-6, "fatol": 1e-10, "maxfev": 3000}
    found = scipy.optimize.minimize(cost, simplex[0], method="Nelder-Mead", options=options)
    return -found.fun, law_at(found.x).single()
