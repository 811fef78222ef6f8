"""One cell's record through the quality control, the analyses and the caveats of a single site."""

import logging
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ...core.errors import InputError
from ...readers.interpretation.table import Table
from ...readers.sheet import Position
from ...records import quality
from ...records.load import Loaded
from ...records.options import SeriesSource
from ...records.series import BelowFloor, Series, TimeHistory
from ...records.thinning import ThinnedHistory
from ...results import atlas
from ...results.exhibits import Frozen, Number
from ...results.model import Caveat, Facts, ReturnValue
from ...spec.model import Spec
from ...stats.laws import Array
from ..inputs import silent
from ..run import record_caveats, settings_of
from ..runner import Runner, breakdown_reason


class CellAnalysis(Frozen):
    status: int
    reason: str | None = None
    return_values: list[ReturnValue] = []
    calibrated: bool = False
    sample_size: int = 0
    parameters: Facts = {}
    mean: Facts = {}  # of `climate`
    caveats: list[Caveat] = []


class Cell(Frozen):
    """It has no analyses where it has no data, or where it `needs_whole_record`."""

    number: int
    observed_years: Number = None
    largest: Number = None
    analyses: dict[str, CellAnalysis] = {}
    caveats: list[Caveat] = []  # of its record
    needs_whole_record: bool = False
    wrong_unit: str | None = None


@dataclass(frozen=True)
class CellRecord:
    number: int
    position: Position
    depth: float | None
    values: Array
    floors: Array | None  # where the values were thinned


@dataclass
class Analyst:
    """For cells that share their times."""

    spec: Spec
    name: str  # of the source
    table: Table  # how its files were read, with no rows
    times: Array
    _earlier: TimeHistory | None = None

    @property
    def source(self) -> SeriesSource:
        source: SeriesSource = self.spec.sources[self.name]
        return source

    def cleaned(self, values: Array, floors: Array | None = None) -> tuple[Series, quality.Audit] | None:
        """None for a cell with no valid value."""
        variable, audit = self.source.variable, quality.Audit()
        if np.isnan(values).all():
            return None
        frame = pd.DataFrame({"time": self.times, variable: values}, copy=False)
        try:
            series = quality.clean(frame, self.source, self.name, audit)
        except InputError:
            return None
        history = series.history(variable)
        if floors is not None and floors.any():
            history = ThinnedHistory.of(history, floors)
        self._earlier = history.on_times_of(self._earlier or history)
        return replace(series, _histories={variable: history}), audit

    @np.errstate(all="ignore")
    def analyse(self, record: CellRecord) -> Cell:
        try:
            return self._analysed(record)
        except BelowFloor:
            return Cell(number=record.number, needs_whole_record=True)
        except Exception as error:
            logging.getLogger("wavereport").exception("wavereport broke down at the cell %s.", record.position)
            return self._refused(record, atlas.FAILED, breakdown_reason(error))

    def _refused(self, record: CellRecord, status: int, reason: str) -> Cell:
        analyses = dict.fromkeys(self.spec.analyses, CellAnalysis(status=status, reason=reason))
        return Cell(number=record.number, analyses=analyses)

    def _analysed(self, record: CellRecord) -> Cell:
        if fault := quality.unit_fault(record.values, self.source.variable, self.table):
            reason = f"At this cell, {fault.finding}"
            return self._refused(record, atlas.NOT_APPLICABLE, reason).model_copy(update={"wrong_unit": fault.text})
        if (cleaned := self.cleaned(record.values, record.floors)) is None:
            return Cell(number=record.number)
        site = self.spec.site.model_copy(update={"depth": record.depth})
        spec = self.spec.model_copy(update={"site": site})
        settings = replace(settings_of(spec), brief=True)
        loaded = Loaded(
            self.source, *cleaned, tables=[self.table], site=record.position, partition=self.source.partition
        )
        runner = Runner(spec, {self.name: replace(loaded, key=self.name, names=settings.names)}, settings, silent)
        history = cleaned[0].history(self.source.variable)
        return Cell(
            number=record.number,
            observed_years=history.years,
            largest=history.values.max(),
            caveats=[each for each in record_caveats(runner) if each.code != "synthetic-data"],  # true of every cell
            analyses={name: _outcome(runner, name) for name in spec.analyses},
        )


def _outcome(runner: Runner, name: str) -> CellAnalysis:
    analysis, caveats = runner.analysis(name), runner.outcome(name).caveats
    if analysis.status != "ok":
        has_failed = any(each.code == "breakdown" for each in caveats)
        status = atlas.FAILED if has_failed else atlas.STATUSES.index(analysis.status)
        return CellAnalysis(status=status, reason=analysis.reason, caveats=caveats)
    mean = analysis.details.get("mean", {})
    return CellAnalysis(
        status=atlas.OK,
        return_values=analysis.return_values,
        calibrated=bool(analysis.calibrated or mean.get("intervals")),
        sample_size=analysis.sample_size or 0,
        parameters={key: value for key, value in analysis.parameters.items() if isinstance(value, int | float)},
        mean=mean,
        caveats=caveats,
    )
