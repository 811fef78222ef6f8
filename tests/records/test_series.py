import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support import YEAR, checked, codes, exhibit, load, lognormal_record, refusal, spec_for, storm_record
from wavereport import run as run_spec
from wavereport.records.blocks import blocks
from wavereport.records.series import Series, TimeHistory
from wavereport.records.storms import StormsByThreshold, nearby, storm_bounds

START = np.datetime64("2000-01-01", "s")


def history(hours, heights=None, max_gap=None):
    heights = np.ones(len(hours)) if heights is None else np.asarray(heights, float)
    return TimeHistory(
        START + (np.asarray(hours) * 3600).astype("timedelta64[s]"), heights, np.arange(len(hours)), max_gap
    )


def frame(heights, hours=None):
    return pd.DataFrame({"time": history(np.arange(len(heights)) if hours is None else hours).times, "hs": heights})


def test_observed_time_counts_an_interval_of_max_gap_and_no_longer():
    hours = [0, 1, 2, 14, 15, 28, 29, 30]
    assert history(hours).years * YEAR == pytest.approx(17)
    assert history(hours, max_gap=13).years * YEAR == pytest.approx(30)


def test_a_daily_record_allows_twice_its_step():
    assert history(24 * np.array([0, 1, 2, 4, 5, 6, 9, 10, 11])).years * YEAR == pytest.approx(8 * 24)


def test_a_change_of_step_changes_no_weight():
    hours = np.r_[np.arange(0, 2400, 1 / 6), np.arange(2400, 4801, 24)]
    record = history(hours, 1 + (hours >= 2400))
    assert np.average(record.values, weights=record.weights) == pytest.approx(1.5, abs=0.001)


def test_values_exactly_one_separation_apart_are_one_storm():
    record = history([0, 48, 97, 98, 200], [5, 6, 7, 4.5, 4.5])
    assert record.values[storm_bounds(record, 4.5, 48)[1]].tolist() == [6, 7]


@given(
    st.lists(st.tuples(st.integers(1, 30), st.integers(1, 9)), min_size=1, max_size=40), st.sampled_from([1, 12, 48])
)
def test_the_census_counts_the_storms_that_declustering_finds(steps, separation):
    record = history(np.cumsum([step for step, _ in steps]), [height for _, height in steps])
    by_threshold = StormsByThreshold.of(record, separation)
    assert by_threshold.counts.tolist() == [
        len(storm_bounds(record, level, separation)[1]) for level in by_threshold.levels
    ]


def test_blocks_follow_the_calendar_from_the_first_month():
    record = history(np.arange(0, 731 * 24, 6), np.arange(731 * 4))
    years = blocks(record, 12, 7)
    assert years.labels == ["1999/00", "2000/01", "2001/02"]
    assert years.coverage == pytest.approx([182 / 366, 1, 183.75 / 365])
    assert years.maxima.tolist() == [182 * 4 - 1, 547 * 4 - 1, 731 * 4 - 1]


def test_the_calmest_month_is_opposite_the_storm_season():
    assert load(lognormal_record(season=0.6)).data.history("hs").calmest_month in (6, 7, 8)


def test_every_row_is_kept_or_counted_under_one_reason():
    loaded = load(
        frame([1.0, np.nan, -99.9, 0, -0.3, 55, 2, 2, 3, 4, 99], [0, 1, 2, 3, 4, 5, 6, 6, 7, 7, 8]), missing=[99]
    )
    counts = {reason: found.count for reason, found in loaded.audit.removed.items()}
    assert counts == {"missing": 3, "not-positive": 2, "impossible": 1, "duplicate": 1, "conflict": 1}
    assert loaded.data.history("hs").values.tolist() == [1, 2, 4]


def test_a_spike_is_flagged_and_kept_until_the_spec_excludes_it():
    record = lognormal_record(3, step=1)
    record.loc[5000, "hs"] = 14.0
    kept = checked(record)
    assert kept.sources["s"].max_hs == 14
    assert [(c.code, c.severity) for c in kept.caveats if c.analysis is None] == [("suspected-spike", "serious")]
    excluded = checked(record, exclude=[{"start": str(record.time[5000]), "reason": "Struck by a ship"}])
    assert excluded.sources["s"].records == len(record) - 1
    assert "suspected-spike" not in codes(excluded)
    assert exhibit(excluded.sources["s"], "excluded").rows[0][1:] == ["Struck by a ship", 1, 14]


def test_a_date_range_includes_its_last_period_whole_and_calibration_is_linear():
    record = lognormal_record(3)
    kept = load(record, start="1990-02", end=1991, calibration={"factor": 1.1, "offset": "20 cm"}).data.history("hs")
    inside = record[(record.time >= "1990-02-01") & (record.time < "1992-01-01")]
    assert kept.values == pytest.approx(1.1 * inside.hs + 0.2)


def test_a_join_uses_the_second_source_only_where_the_first_observed_nothing():
    first, second = frame([1.0] * 6, [0, 2, 4, 40, 42, 44]), frame([2.0] * 50)
    spec = spec_for({}) | {"sources": {"s": {"join": ["buoy", "model"]}, "buoy": {}, "model": {}}}
    spec["analyses"]["a"]["source"] = "s"
    joined = run_spec(spec, data={"buoy": first, "model": second}).sources["s"]
    assert (joined.records, joined.removed) == (6 + 40, {"overlap": 10})


def test_a_wind_height_on_a_join_and_on_its_part_converts_once():
    def strongest(on_join, on_part):
        spec = spec_for({}) | {
            "sources": {"s": {"join": ["buoy"], "variable": "wind_speed", **on_join}, "buoy": on_part}
        }
        spec["analyses"]["a"]["source"] = "s"
        return run_spec(spec, data={"buoy": frame([1.0] * 6).assign(wind_speed=20.0)}).sources["s"].largest

    low = {"wind_height": 4}
    assert strongest(low, low) == strongest({}, low) == strongest(low, {}) > 21


def test_gaps_in_winter_raise_a_caveat_and_gaps_in_summer_do_not():
    record = lognormal_record(12, season=0.5)
    for months, expected in (([12, 1, 2], True), ([6, 7, 8], False)):
        gappy = record[~(record.time.dt.month.isin(months) & (record.time.dt.year % 2 == 0))]
        assert ("storm-season-gaps" in codes(checked(gappy))) is expected


def test_feet_read_as_metres_are_noticed_from_the_periods():
    record = lognormal_record(1, sigma=0.3)
    record["tz"] = 3.5 * np.sqrt(record.hs)
    assert "doubtful-unit" not in codes(checked(record))
    assert "doubtful-unit" in codes(checked(record.assign(hs=record.hs / 0.3048)))


def test_centimetres_without_a_unit_are_refused():
    record = storm_record([5, 6], 1)
    assert "units: {hs: cm}" in refusal(load, record.assign(hs=record.hs * 100))


def test_a_stuck_sensor_is_noticed():
    record = lognormal_record(2)
    record.loc[1000:1100, "hs"] = 2.5
    assert "stuck-sensor" in codes(checked(record))


def test_a_missing_direction_is_the_nearest_within_three_hours_as_pandas_finds_it():
    rng = np.random.default_rng(0)
    records = frame(np.ones(400), np.cumsum(rng.integers(1, 4, 400)))
    records["direction"] = np.where(rng.random(400) < 0.3, rng.uniform(0, 360, 400), np.nan)
    series, known = Series(records), records.set_index("time")["direction"].dropna()
    expected = known.reindex(records["time"], method="nearest", tolerance=pd.Timedelta(hours=3))
    np.testing.assert_array_equal(nearby(series, "direction", series.history("hs")), expected)
