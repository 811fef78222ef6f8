"""Runs each analysis of a spec once, in whatever order they need each other."""

import logging
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from ..analysis.context import Context, NotApplicable, Options, Settings
from ..analysis.credibility import check_wind_height
from ..analysis.estimate import Estimate
from ..analysis.extreme_waves import SiteWaves
from ..analysis.job import Job
from ..analysis.still_water import StillWater
from ..analysis.survey import StormSurvey, survey_storms
from ..core.variables import VARIABLES
from ..methods import METHODS
from ..records.load import Loaded, tracks_among
from ..records.series import BelowFloor, Series
from ..records.tracks import Tracks
from ..results.model import Analysis, Caveat, Severity
from ..spec.model import Spec
from .design_levels import DesignLevels
from .design_values import design_values
from .inputs import silent
from .memory import Memory
from .needs import DESIGN, ROSTER, THIS_RUN, Need, Needs, NotedSources, of_analysis, of_source
from .points import depth_at

_LOG = logging.getLogger("wavereport")


@dataclass(frozen=True)
class Outcome:
    analysis: Analysis
    caveats: list[Caveat]
    estimate: Estimate | None
    needs: frozenset[Need]


@dataclass
class Runner:
    """An analysis sees the study through this alone, so that all it rests on is noted in `needs`."""

    spec: Spec
    loaded: dict[str, Loaded]
    settings: Settings
    progress: Callable[[str], None]
    memory: Memory = field(default_factory=Memory)
    needs: Needs = field(default_factory=Needs)
    _running: set[str] = field(default_factory=set)
    _done: dict[str, Outcome] = field(default_factory=dict)
    _unlisted: dict[tuple[str | None, str], Outcome] = field(default_factory=dict)

    def analysis(self, name: str) -> Analysis:
        return self.outcome(name).analysis

    @np.errstate(all="ignore")  # values outside a law's range are handled as NaN and infinity
    def outcome(self, name: str) -> Outcome:
        if not self.recalls(name):
            if name in self._running:
                self.needs.note(THIS_RUN)
                raise NotApplicable(
                    f"This analysis and {self.settings.names.analysis(name).phrase} depend on each other."
                )
            self.progress(f"Running {name}")
            self._running.add(name)
            with self.needs.noting() as needs:
                job = self.job(name)
                analysis, estimate = self._guarded(job)
            self._running.remove(name)
            self._keep(name, Outcome(analysis, job.caveats, estimate, frozenset(needs)))
        self.needs.note(*self._done[name].needs)
        return self._done[name]

    def recalls(self, name: str) -> bool:
        """Whether the analysis is done, in this run or in an earlier one that still holds."""
        if name not in self._done and (kept := self.memory.recall(of_analysis(name))):
            self._done[name] = kept
        return name in self._done

    def accept(self, name: str, outcome: Outcome) -> None:
        """From a runner apart. What may depend on the order of the analyses is left to be run here."""
        if THIS_RUN not in outcome.needs:
            self._keep(name, outcome)

    def _keep(self, name: str, outcome: Outcome) -> None:
        self._done[name] = outcome
        self.memory.keep(of_analysis(name), outcome.needs, outcome)

    def apart(self) -> "Runner":
        """One that can take the analyses in any order, and be sent to another process."""
        return replace(self, progress=silent, memory=Memory(), _running=set(), _done=dict(self._done), _unlisted={})

    def run(self, context: Context, variable: str, **options: object) -> tuple[Analysis, list[Caveat], Estimate | None]:
        keys = METHODS[str(options["method"])].options.model_validate(
            {"variable": variable, "seed": context.seed, **options}
        )
        which = (context.source, repr((variable, context.seed, options)))
        found = self._unlisted.get(which) or self.memory.recall(("unlisted", *which))
        if found is None:  # several methods build on the same default
            with self.needs.noting() as needs:
                job = replace(self._job("", keys, context.source), is_reported=False)
                analysis, estimate = _analyse(job)
            found = self._unlisted[which] = Outcome(analysis, job.caveats, estimate, frozenset(needs))
            self.memory.keep(("unlisted", *which), needs, found)
        self.needs.note(*found.needs)
        return found.analysis, found.caveats, found.estimate

    def estimate_of(self, source: str | None, variable: str) -> tuple[str, Estimate] | None:
        self.needs.note(DESIGN, ROSTER)
        for name in (*self.spec.design.adopted, *self.spec.analyses):
            is_estimate = METHODS[self.spec.analyses[name].method].role == "estimate"
            if is_estimate and (self.spec.source_of(name), self.spec.variable_of(name)) == (source, variable):
                found = self.outcome(name)
                if found.analysis.status == "ok" and found.analysis.counts == "storms" and found.estimate:
                    return name, found.estimate
        return None

    def under(self, settings: Settings) -> "Runner":
        return replace(self.apart(), settings=settings, _running=set(self._running), _done={})

    def survey(self, source: str | None, variable: str) -> StormSurvey | None:
        if source is None:
            return None
        data = self.sources()[source].data
        holds = isinstance(data, Series) or self.variable_of(source) == variable
        return survey_storms(data, variable) if holds else None

    def adopted_heights(self) -> Analysis | None:
        found = self.adopted_values("hs")
        return found[1] if found else None

    def adopted_values(self, variable: str) -> tuple[str, Analysis] | None:
        self.needs.note(DESIGN)
        name = self.spec.adopted.get(variable)
        if name is None or (analysis := self.analysis(name)).status != "ok":
            return None
        changes = self.spec.changes_to(variable)
        reference = design_values([analysis.reference] if analysis.reference else [], changes)
        values = design_values(analysis.return_values, changes)
        return name, analysis.model_copy(update={"return_values": values, "reference": next(iter(reference), None)})

    def site_waves(self, context: Context) -> SiteWaves:
        self.needs.note(DESIGN)
        laws = self.spec.design
        return SiteWaves.of(context.data, context.settings.depth, laws.wave_heights, laws.crests, laws.storm_duration)

    def design_levels(self) -> DesignLevels | None:
        self.needs.note(DESIGN)
        for variable, name in self.spec.adopted.items():
            if VARIABLES[variable].has_datum and (analysis := self.analysis(name)).status == "ok":
                return DesignLevels.of(
                    name, analysis, self.job(name).data, self.spec.changes_to(variable), self.settings
                )
        return None

    def still_water(self) -> StillWater:
        if levels := self.design_levels():
            return levels.still_water(self.spec.site, self.settings)
        return StillWater.typed(self.spec.site.water_levels, self.spec.site.datum)

    def settings_at(self, source: str | None) -> Settings:
        """With the depth of the point, for a source whose waves were transferred to one."""
        point = self.sources()[source].point if source else None
        return replace(self.settings, depth=depth_at(point, self.spec.site)) if point else self.settings

    def variable_of(self, source: str) -> str:
        return self.spec.sources[source].variable

    def sources(self) -> Mapping[str, Loaded]:
        return NotedSources(self.loaded, self.needs)

    def tracks(self) -> dict[str, Tracks]:
        tracks = tracks_among(self.loaded)
        self.needs.note(*map(of_source, tracks))
        return tracks

    def job(self, name: str) -> Job:
        self.needs.note(of_analysis(name))
        return self._job(name, self.spec.analyses[name], self.spec.source_of(name))

    def _job(self, name: str, options: Options, source: str | None) -> Job:
        method = METHODS[options.method]
        variable = options.variable or (self.variable_of(source) if source else "hs")
        if method.role == "indirect":
            variable = method.variable or variable
        data = self.sources()[source].data if source else None
        assert not isinstance(data, Tracks), "the spec's checks refuse an analysis of tracks"
        return Job(source, data, variable, self.settings_at(source), self, options.seed, name, options)

    def _guarded(self, job: Job) -> tuple[Analysis, Estimate | None]:
        """A defect of ours stops neither the other analyses nor the report, and is never put down to the data."""
        try:
            return _analyse(job)
        except BelowFloor:
            raise
        except Exception as error:
            _LOG.exception("wavereport broke down in the analysis '%s'.", job.name)
            self.needs.note(THIS_RUN)
            return _unfinished(job, "breakdown", "serious", breakdown_reason(error)), None


def breakdown_reason(error: Exception) -> str:
    cause = f"{type(error).__name__}: {' '.join(str(error).split())[:120]}"
    return f"wavereport broke down in this analysis ({cause}). The fault lies in the software, not in the data."


def _analyse(job: Job) -> tuple[Analysis, Estimate | None]:
    method = METHODS[job.options.method]
    try:
        if method.role != "indirect" and job.source:
            _check_variable(job)
        result = method.compute(job.options, job)
        return _with_depth(job, method.present(result, job.options, job)), getattr(result, "estimate", None)
    except NotApplicable as error:
        return _unfinished(job, "not-applicable", "warning", str(error)), None


def _with_depth(job: Job, analysis: Analysis) -> Analysis:
    if analysis.variable != job.variable or job.quantity.subject != "current":
        return analysis
    analysis = analysis.model_copy(update={"current_depth": job.current_depth})
    is_profile = "profile" in analysis.details
    return analysis if is_profile else analysis.model_copy(update={"title": analysis.at_depth(analysis.title)})


def _check_variable(job: Job) -> None:
    if not job.has(job.variable):
        raise NotApplicable(
            f"{job.record.opening} has no {job.quantity.title}. Check `variable`, here and on the source."
        )
    if job.quantity.has_datum and (reason := METHODS[job.options.method].not_for_levels):
        raise NotApplicable(f"{reason} For water levels, use `method: water_levels`, `pot` or `annual_maxima`.")
    if job.quantity.subject == "wind":
        check_wind_height(job, job.source)


def _unfinished(job: Job, code: str, severity: Severity, reason: str) -> Analysis:
    method = METHODS[job.options.method]
    for workings in (job.caveats, job.exhibits, job.details):
        workings.clear()
    job = replace(job, variable=method.variable or job.variable)
    job.warn(code, severity, reason)
    return job.result(method.title, status="not_applicable", reason=reason, role=method.role)
