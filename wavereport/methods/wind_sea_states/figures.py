"""The fit of Hs to the wind, and the distribution of misalignment."""

import numpy as np
import scipy

from ...analysis.job import Job
from ...results.exhibits import Axis, Figure, Layer, Panel
from ...stats.conditional_tail import lognormal_value, normal_value
from .computation import SeaStatesByWind
from .scatter import class_middles


def _spread_bins(found: SeaStatesByWind, count: int) -> list[int]:
    """Of the operating bins that have records, so many from the lightest wind to the strongest."""
    seen = [at for at, each in enumerate(found.normal) if each.hours]
    return sorted({seen[round(at)] for at in np.linspace(0, len(seen) - 1, count + 1)[1:]})


def _bin_title(job: Job, found: SeaStatesByWind, at: int) -> str:
    display = job.settings.display
    return f"{display.number(found.bins.lower[at], 'm/s')} to {display.text(found.bins.upper[at], 'm/s')}"


def _by_wind(job: Job, found: SeaStatesByWind) -> Panel:
    severe, winds = found.severe, found.bins.middles
    layers = [
        Layer(kind="line", x=winds, y=severe.hs, label="Severe"),
        Layer(kind="line", x=winds, y=severe.fitted, label="Contour", tone="muted", dashed=True),
        Layer(kind="points", x=winds, y=[each.largest for each in found.normal], label="Largest observed", tone="data"),
        Layer(kind="points", x=winds, y=[each.hs for each in found.normal], label="Normal", hollow=True),
    ]
    if np.isfinite(severe.lower).all():
        layers.insert(0, Layer(kind="band", x=winds, y=severe.lower, y2=severe.upper))
    wind = Axis(label=f"Wind, {found.record.hub.reference.text}", unit="m/s")
    return Panel(title="All bins", x=wind, y=job.axis(limits=[0, None]), layers=layers)


def _tail(job: Job, found: SeaStatesByWind, at: int) -> Panel:
    rows, waves, state = found.bins.members()[at], found.record.waves, found.normal[at]
    contour, wind = found.severe.contour, found.bins.middles[at : at + 1]
    scores = np.linspace(0, max(contour.score(wind)[0], 1), 20)
    rarest = min(waves.step / state.hours / 2, 0.5)
    seen = np.linspace(0, -scipy.special.ndtri(rarest), 16)
    fit = contour.exceeded(np.repeat(wind, len(scores)), scores)
    lognormal, normal = (law(state.hs, state.deviation, scores) for law in (lognormal_value, normal_value))
    layers = [
        Layer(kind="points", x=seen, y=waves.quantile(scipy.special.ndtr(seen), rows), label="Observed", tone="data"),
        Layer(kind="line", x=scores, y=fit, label="Fitted"),
        Layer(kind="line", x=scores, y=lognormal, label="Log-normal", tone="muted", dashed=True),
        Layer(kind="line", x=scores, y=normal, label="Normal distribution", tone="muted"),
    ]
    return Panel(title=_bin_title(job, found, at), x=Axis(label="Normal score"), y=job.axis(), layers=layers)


def fit_figure(job: Job, found: SeaStatesByWind) -> Figure:
    caption = (
        f"Sea states by hub wind ({found.record.hub.reference.text}), and the distribution of Hs in single bins. There"
        " the lines end at the score u₂ of the contour; the normal and log-normal distributions, from the bin’s mean"
        " and standard deviation, are for comparison only."
    )
    panels = [_by_wind(job, found), *(_tail(job, found, at) for at in _spread_bins(found, 3))]
    return Figure(key="wind-sea-states", caption=caption, panels=panels)


def misalignment_figure(job: Job, found: SeaStatesByWind) -> Figure:
    middles = class_middles(len(found.misalignment[0].shares))
    order = middles.argsort()
    order = np.r_[order[-1], order, order[0]]  # around the circle, so that the lines reach both edges
    angles = middles[order] + np.r_[-360, np.zeros(len(middles)), 360]
    layers = [
        Layer(
            kind="line",
            x=angles,
            y=100 * found.misalignment[at].shares[order],
            label=_bin_title(job, found, at),
            tone=f"series:{number}",
        )
        for number, at in enumerate(_spread_bins(found, 4))
    ]
    x = Axis(label="Misalignment", unit="°", limits=[-180, 180], ticks=np.arange(-180, 181, 60))
    panel = Panel(x=x, y=Axis(label="Share of the bin’s time (%)", limits=[0, None]), layers=layers)
    caption = (
        f"Misalignment in classes of {360 / len(middles):.3g}°, for some bins of hub wind"
        f" ({found.record.hub.reference.text})."
    )
    return Figure(key="misalignment", caption=caption, panels=[panel], columns=1, height=55)
