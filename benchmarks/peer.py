"""The pandas and pyextremes script that an engineer would write for NDBC 44014: Gumbel, GEV and GPD with intervals.

Usage: python benchmarks/peer.py DATA_FOLDER
"""

import json
import sys
import warnings
from pathlib import Path

import pandas as pd
from pyextremes import EVA

PERIODS = [2, 10, 50, 100]


def read(folder: Path) -> pd.Series:
    parts = []
    for path in sorted(folder.glob("44014h*.txt.gz")):
        frame = pd.read_csv(path, sep=r"\s+", low_memory=False).rename(columns={"#YY": "YY", "YYYY": "YY"})
        frame = (
            frame[["YY", "MM", "DD", "hh", "WVHT", *["mm"] * ("mm" in frame)]]
            .apply(pd.to_numeric, errors="coerce")
            .dropna()
        )
        year = frame["YY"].where(frame["YY"] > 99, frame["YY"] + 1900)
        fields = {
            "year": year,
            "month": frame["MM"],
            "day": frame["DD"],
            "hour": frame["hh"],
            "minute": frame.get("mm", 0),
        }
        parts.append(pd.Series(frame["WVHT"].to_numpy(), pd.to_datetime(pd.DataFrame(fields))))
    series = pd.concat(parts).sort_index()
    series = series[(series > 0) & (series < 99)]
    return series[~series.index.duplicated()]


def fitted(series: pd.Series, distribution: str, threshold: float = 4.5) -> EVA:
    model = EVA(series)
    if distribution == "genpareto":
        model.get_extremes("POT", threshold=threshold, r="48h")
    else:
        model.get_extremes("BM", block_size="365.2425D", errors="ignore")
    model.fit_model(distribution=distribution)
    return model


def main() -> None:
    warnings.simplefilter("ignore")
    series = read(Path(sys.argv[1]))
    found = {}
    for distribution in ("gumbel_r", "genextreme", "genpareto"):
        model = fitted(series, distribution)
        found[distribution] = model.get_summary(PERIODS, alpha=0.9, n_samples=1000).to_numpy().tolist()
    print(json.dumps(found))


if __name__ == "__main__":
    main()
