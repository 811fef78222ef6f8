"""Runs a spec: sources, then analyses, then their comparison and the design values."""

from dataclasses import replace

import numpy as np

from ..analysis.context import Settings
from ..analysis.transfer_level import high_water_caveats
from ..core.datums import Datums
from ..core.units import Display
from ..records.load import tracks_among
from ..results.caveats import caveat
from ..results.exhibits import plain
from ..results.model import SEVERITIES, Analysis, Caveat, Results, SourceSummary
from ..spec.model import Spec
from ..spec.names import names_of
from .answers import answered
from .calibration_account import calibration_caveats
from .calibration_effect import effect_remark, unvalidated_caveats, with_effects
from .design import Adoption, adopted, design
from .inputs import Inputs, Progress, silent
from .level_caveats import partial_level_caveats
from .loading import load_sources
from .needs import ROSTER, SETTINGS, STUDY, of_source
from .parallel import running_ahead
from .points import at_point_of, compare_by_point, partition_caveats
from .provenance import provenance, resolved_spec
from .runner import Runner
from .source_caveats import source_caveats
from .source_tracks import tracks_caveats
from .sources import summarise

_SLOW_IMPORTS = (
    "scipy.special",
    "scipy.ndimage",
    "scipy.optimize",
    "scipy.interpolate",
)  # that nearly every study comes to need
# The design waves of a method with no model rest on its values at these, so that the listed periods change none.
_CURVE_PERIODS = (1.1, 2.0, 5.0, 20.0, 100.0, 1000.0, 10_000.0)


def settings_of(spec: Spec) -> Settings:
    depth = spec.site.depth and spec.site.depth + sum(spec.site.water_levels.values())
    return Settings(
        spec.return_periods,
        spec.confidence_levels,
        spec.return_period_basis,
        depth,
        spec.design.life,
        spec.design.heights,
        Display(spec.report.units),
        Datums(spec.site.datum, spec.site.datums),
        spec.site.depth,
        spec.leading_variable,
        hub_height=spec.site.hub_height,
        names=names_of(spec),
    )


def record_caveats(runner: Runner) -> list[Caveat]:
    """Those of the sources, whatever is done with them."""
    loaded, settings = runner.loaded, runner.settings
    caveats = [caveat for name, each in loaded.items() for caveat in source_caveats(name, each, settings.display)]
    for name, each in loaded.items():
        caveats += [
            one.model_copy(update={"source": name}) for one in calibration_caveats(each, loaded, settings.display)
        ]
    caveats += partial_level_caveats(runner.spec, loaded)
    tracks = tracks_among(loaded)
    caveats += [caveat for name, each in tracks.items() for caveat in tracks_caveats(name, each, loaded)]
    for name in [name for name in loaded if name not in tracks]:
        if (survey := runner.survey(name, runner.variable_of(name))) and (mixture := survey.mixture):
            caveats.append(caveat("mixed-storms", "note", mixture.finding, mixture.severe.model.per_year, source=name))
    return caveats


def _describe(runner: Runner) -> tuple[dict[str, SourceSummary], list[Caveat]]:
    needs = [SETTINGS, *map(of_source, runner.loaded)]
    caveats = runner.memory.get("record caveats", [*needs, ROSTER], lambda: record_caveats(runner))
    return runner.memory.get("summaries", needs, lambda: _summaries(runner)), caveats


def _summaries(runner: Runner) -> dict[str, SourceSummary]:
    tracks = list(runner.tracks().values())
    return {
        name: summarise(each, runner.settings, tracks).model_copy(
            update={"name": each.name.title, "phrase": each.name.phrase}
        )
        for name, each in runner.loaded.items()
    }


@np.errstate(all="ignore")  # values outside a law's range are handled as NaN and infinity
def check_sources(inputs: Inputs, progress: Progress = silent) -> tuple[dict[str, SourceSummary], list[Caveat]]:
    """Reads and describes the data, and runs no analysis."""
    spec = inputs.file.spec
    return _describe(Runner(spec, load_sources(inputs, progress), settings_of(spec), progress))


def _adoptions(inputs: Inputs, runner: Runner, analyses: dict[str, Analysis]) -> list[Adoption]:
    """An analysis that broke down is no fault of the spec that adopts it: the report is written with none adopted."""
    names = list(runner.spec.adopted.values())
    if any(each.code == "breakdown" for name in names for each in runner.outcome(name).caveats):
        return []
    return [_adoption(inputs, runner, name, analyses) for name in names]


def _adoption(inputs: Inputs, runner: Runner, name: str, analyses: dict[str, Analysis]) -> Adoption:
    analysis = adopted(name, analyses, inputs.file.document.place(("design", "adopt")))
    data = runner.loaded[analysis.source].data if analysis.source else None
    point = runner.job(name).point
    bed = point.depth if point else runner.spec.site.depth
    if estimate := runner.outcome(name).estimate:
        if estimate.uncertainty and (limits := runner.job(name).widened(estimate.model, estimate.limits)):
            estimate = replace(estimate, uncertainty=replace(estimate.uncertainty, limits=limits))
        return Adoption(name, analysis, estimate, data, bed)
    periods = sorted(getattr(runner.spec.analyses[name], "wind", None) or _CURVE_PERIODS)
    return Adoption(
        name, analysis, None, data, bed, runner.under(replace(runner.settings, periods=periods)).analysis(name)
    )


def _transfer_level_caveats(runner: Runner) -> list[Caveat]:
    """Of an adopted Hs at a point. With no depth there, only a table that has levels says that they matter."""
    analysis = runner.adopted_heights()
    if analysis is None or analysis.source is None or (point := runner.loaded[analysis.source].point) is None:
        return []
    done = runner.loaded[analysis.source].transferred
    if point.depth is None and not (done and "water_level" in {*done.grid.axes, *done.grid.fixed}):
        return []
    water, name = runner.still_water(), runner.spec.adopted["hs"]
    for hs in (analysis.reference, *analysis.return_values[::-1]):
        if hs and hs.value and (level := water.high(hs.period)) is not None:
            depth = None if point.depth is None else point.depth + level
            return list(high_water_caveats(name, point, hs, level, depth, runner.settings.display))
    return []


@np.errstate(all="ignore")
def run_study(inputs: Inputs, progress: Progress = silent) -> Results:
    file = inputs.file
    findings = inputs.memory.recall(STUDY) or _findings(
        replace(inputs, file=replace(file, spec=file.spec.without_text())), progress
    )
    caveats = sorted(answered(findings.caveats, file.spec.answers), key=lambda each: SEVERITIES.index(each.severity))
    return findings.model_copy(
        update={"spec": plain(resolved_spec(file)), "caveats": caveats, "provenance": plain(provenance(file))}
    )


def _findings(inputs: Inputs, progress: Progress) -> Results:
    """The results, but for the spec and what it says in words."""
    spec, settings = inputs.file.spec, settings_of(inputs.file.spec)
    methods = [f"wavereport.methods.{options.method}.presentation" for options in spec.analyses.values()]
    inputs.pool.will_need(*_SLOW_IMPORTS, *methods)
    runner = Runner(spec, load_sources(inputs, progress), settings, progress, inputs.memory)
    with running_ahead(runner, inputs.pool):
        sources, caveats = _describe(runner)
    with runner.needs.noting() as needs:
        findings = _concluded(inputs, runner, sources, caveats)
    inputs.memory.keep(STUDY, {STUDY, *needs, *map(of_source, spec.sources)}, findings)
    return findings


def _concluded(inputs: Inputs, runner: Runner, sources: dict[str, SourceSummary], caveats: list[Caveat]) -> Results:
    spec, settings = runner.spec, runner.settings
    analyses = with_effects(inputs, runner, {name: runner.analysis(name) for name in spec.analyses})
    caveats = caveats + [caveat for name in spec.analyses for caveat in runner.outcome(name).caveats]
    comparisons, disagreements = compare_by_point(analyses, sources, spec.references, settings)
    runner.progress("Deriving the design values")
    adoptions = _adoptions(inputs, runner, analyses)
    levels = runner.design_levels() if adoptions else None
    source = adoptions[0].analysis.source if adoptions else None
    there = at_point_of(source, analyses, sources)
    criteria, design_caveats = design(spec, adoptions, levels, there, comparisons, runner.settings_at(source))
    design_caveats += [each for name in criteria.names for each in unvalidated_caveats(runner, name, analyses)]
    design_caveats = partition_caveats({name: analyses[name] for name in criteria.names}) + design_caveats
    design_caveats += _transfer_level_caveats(runner)
    remarks = [each for name in criteria.names for each in effect_remark(runner, name, analyses[name])]
    criteria = criteria.model_copy(update={"summary": [*remarks, *criteria.summary]})
    return Results(
        spec={},
        sources=sources,
        analyses=analyses,
        comparisons=comparisons,
        design=criteria,
        caveats=design_caveats + caveats + disagreements,
        provenance={},
    )
