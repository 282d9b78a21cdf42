"""Measure the briefing's intervals and claims of change on simulated stations.

Run by `make calibration`, which prints the tables of docs/performance.md. The yearly series are
drawn from known climates and go through the briefing's own estimators, so each truth is known.
"""

import argparse
from collections import defaultdict
from typing import Any

import numpy as np
import pandas as pd
from scipy import signal, special, stats

from climate_memoranda.analysis.briefing.estimates import (
    YEARS_IN_A_NORMAL,
    Periods,
    estimate_changes,
    estimate_levels,
    periods_of,
)
from climate_memoranda.analysis.yearly import LONGEST_GROWING_SEASON, Yearly
from climate_memoranda.records.observed_years import under_reported

# Each case is a number of years and a lag-1 correlation.
COVERAGE_CASES = [(10, 0.0), (10, 0.3), (30, 0.0), (30, 0.3), (70, 0.0), (70, 0.3), (45, 0.5)]
CLAIM_LENGTHS = (20, 30, 45, 70, 120)
CLAIM_CORRELATIONS = (0.0, 0.15, 0.3, 0.5)
LAST_YEAR = 2020
# A year of the warming climate is this many °F warmer than the one before.
WARMING_A_YEAR = 0.03

# Each series by name has a row for each record, and a column for each year.
Drawn = dict[str, np.ndarray]


def counts(mean: float, variance: float) -> Any:
    return stats.nbinom(mean**2 / (variance - mean), mean / variance)


# Each series has its distribution, and the share of seasons that have the event.
CLIMATE = {
    "mean_temperature": (stats.norm(55, 1), 1),
    "hot_days": (counts(17, 90), 1),
    "cold_nights": (counts(70, 170), 1),
    "hottest": (stats.genextreme(0.2, 96, 2.8), 1),
    "first_freeze": (stats.norm(130, 13), 0.95),
    "last_freeze": (stats.norm(270, 13), 1),
    "growing_season": (stats.norm(225, 18), 1),
    "first_snow": (stats.norm(200, 27), 0.6),
    "thunder": (counts(27, 45), 1),
    "hail": (counts(0.8, 1.3), 1),
    "wettest": (stats.gumbel_r(1.9, 0.12), 1),
}
_WHOLE_NUMBERS = ("hottest", "first_freeze", "last_freeze", "first_snow")
_MILD_GROWING_SEASON = stats.norm(330, 35)

# These are the rows of the docs' table, whose labels say in what climate each is tried.
SHOWN = {
    "mean_temperature": "Mean temperature",
    "hot_days": "Hot days (17 a year)",
    "cold_nights": "Cold nights (70 a year)",
    "hail_days": "Hail days (0.8 a year)",
    "thunder_days": "Thunder days (27 a year)",
    "thunder_days_9_in_10": "Thunder, 9 years in 10 (discrete)",
    "hottest_mean": "Hottest day, mean",
    "hottest_10_years": "Hottest in 10 years (shape -0.2)",
    "hottest_50_years": "Hottest in 50 years (shape -0.2)",
    "wettest_10_years": "Wettest in 10 years (Gumbel)",
    "wettest_50_years": "Wettest in 50 years (Gumbel)",
    "first_snow_share": "Seasons with snow (0.6; discrete)",
    "first_snow_mean": "First snow, mean",
    "first_snow_spread": "First snow, standard deviation",
    "first_snow_1_in_10": "First snow, 1 in 10",
    "first_snow_median": "First snow, counted median (discrete)",
    "first_freeze_share": "Seasons with a freeze (0.95; discrete)",
    "first_freeze_mean": "First freeze, mean",
    "first_freeze_1_in_10": "First freeze, 1 in 10",
    "first_freeze_median": "First freeze, median",
    "first_freeze_9_in_10": "First freeze, 9 in 10",
    "last_freeze_mean": "Last freeze (every season), mean",
    "last_freeze_1_in_10": "Last freeze, 1 in 10",
    "last_freeze_median": "Last freeze, median",
    "last_freeze_9_in_10": "Last freeze, 9 in 10",
    "growing_season_mean": "Growing season, mean",
    "growing_season_1_in_10": "Growing season, 1 in 10",
    "mild growing_season_mean": "Growing season (1 in 6 lasts a year), mean",
    "mild growing_season_1_in_10": "The same, 1 in 10",
    "normal hot_days": "Normal of hot days",
    "normal last_freeze_1_in_10": "Normal of the last freeze, 1 in 10",
    "normal first_snow_share": "Normal of seasons with snow",
    "warming normal": "Normal of a warming mean temperature",
    "warming trend": "Trend in a warming mean temperature",
    "trend mean_temperature": "Trend in a steady mean temperature",
    "trend hot_days": "Trend in hot days",
    "trend hail_days": "Trend in hail days",
    "trend hottest_mean": "Trend in the hottest day",
    "trend last_freeze_mean": "Trend in the last freeze",
    "trend first_snow_share": "Trend in seasons with snow",
    "trend first_snow_mean": "Trend in first snow",
    "change cold_nights": "Change in cold nights",
    "change hail_days": "Change in hail days",
    "change hottest_mean": "Change in the hottest day",
    "change first_snow_share": "Change in seasons with snow",
    "change first_snow_mean": "Change in first snow",
}


def true_values() -> dict[str, float]:
    """Give the true value of each row of the steady climate, by its key."""
    truth = {"thunder_days_9_in_10": CLIMATE["thunder"][0].ppf(0.9)}
    for name, (law, p) in CLIMATE.items():
        for key in (name, f"{name}_days", f"{name}_mean"):
            truth[key] = law.mean()
        truth[f"{name}_share"] = p
        truth[f"{name}_spread"] = law.std()
        for years in (10, 50):
            truth[f"{name}_{years}_years"] = law.isf(1 / years)
        quantile = law.isf if name == "last_freeze" else law.ppf
        for key, chance in {"1_in_10": 0.1, "median": 0.5, "9_in_10": 0.9}.items():
            truth[f"{name}_{key}"] = quantile(chance / p)
    return truth


def persistent(rng: np.random.Generator, shape: tuple[int, int], r: float) -> np.ndarray:
    """Draw standard normal values whose lag-1 correlation along a row is `r`."""
    noise = rng.standard_normal(shape)
    noise[:, 1:] *= np.sqrt(1 - r**2)
    return signal.lfilter([1], [1, -r], noise)


def simulate(records: int, years: int, r: float, shifts: Drawn | None = None) -> Drawn:
    """Draw each series. `shifts` adds standard deviations, year by year, to those that it names."""
    rng = np.random.default_rng([years, round(100 * r)])
    drawn = {}
    for name, (law, p) in CLIMATE.items():
        z = persistent(rng, (records, years), r) + (shifts or {}).get(name, 0)
        if hasattr(law, "pmf"):
            # A table of the distribution is far quicker to invert than scipy's search.
            values = law.cdf(np.arange(366)).searchsorted(special.ndtr(z)).astype(float)
        else:
            values = law.ppf(special.ndtr(z))
        if name in _WHOLE_NUMBERS:
            values = values.round()
        without_event = special.ndtr(persistent(rng, (records, years), r)) > p
        drawn[name] = np.where(without_event, np.nan, values)
    return drawn


def periods_in(drawn: Drawn, record: int) -> Periods:
    """Screen and divide one record's series, as a briefing does."""
    periods = {}
    for name, records in drawn.items():
        values = records[record]
        years = np.arange(len(values)) + LAST_YEAR + 1 - len(values)
        if name == "thunder":
            kept = ~under_reported(values)
            years, values = years[kept], values[kept]
        periods[name] = periods_of(Yearly(years, values), None, "trend")
    return periods


def each_record(drawn: Drawn) -> list[Periods]:
    records = len(next(iter(drawn.values())))
    return [periods_in(drawn, record) for record in range(records)]


def _levels(periods: Periods, *wanted: str) -> list[dict[str, Any]]:
    """Estimate only the periods that are measured, which saves half the time."""
    chosen = {name: {each: parts[each] for each in wanted} for name, parts in periods.items()}
    return estimate_levels(chosen)


def measure(records: int, years: int, r: float) -> dict[str, float]:
    """Give the share of records in which each interval held its true value."""
    hits = defaultdict(list)

    def score(name: str, row: dict[str, Any], truth: float) -> None:
        if not np.isnan(row["low"]):
            hits[name].append(row["low"] <= truth <= row["high"])

    truth = true_values()
    steady = simulate(records, years, r)
    for periods in each_record(steady):
        for row in _levels(periods, "all", "normal"):
            name = row["key"] if row["period"] == "all" else f"normal {row['key']}"
            if name in SHOWN:
                score(name, row, truth[row["key"]])
        for row in estimate_changes(periods, trends=True):
            score(f"{row['period']} {row['key']}", row, 0)

    warming = WARMING_A_YEAR * np.arange(years)
    true_normal = truth["mean_temperature"] + warming[-YEARS_IN_A_NORMAL:].mean()
    for periods in each_record({"mean_temperature": steady["mean_temperature"] + warming}):
        score("warming normal", _levels(periods, "normal")[0], true_normal)
        for row in estimate_changes(periods, trends=True):
            if row["period"] == "trend":
                score("warming trend", row, 10 * WARMING_A_YEAR)

    law = _MILD_GROWING_SEASON
    uncapped = law.ppf(CLIMATE["growing_season"][0].cdf(steady["growing_season"]))
    mild_truth = {
        "growing_season_mean": law.expect(lambda days: min(days, LONGEST_GROWING_SEASON)),
        "growing_season_1_in_10": law.ppf(0.1),
    }
    for periods in each_record({"growing_season": uncapped.clip(max=LONGEST_GROWING_SEASON)}):
        for row in _levels(periods, "all"):
            if row["key"] in mild_truth:
                score(f"mild {row['key']}", row, mild_truth[row["key"]])
    return {name: float(np.mean(each)) for name, each in hits.items() if len(each) > records / 4}


def claims(drawn: Drawn, *, trends: bool, series: str = "") -> float:
    """Give the share of records with any claim of change, or with one about `series`."""
    claimed = []
    for periods in each_record(drawn):
        rows = estimate_changes(periods, trends=trends)
        claimed.append(any(row["changed"] and row["key"].startswith(series) for row in rows))
    return float(np.mean(claimed))


def false_claims(records: int, years: int, r: float, *, trends: bool = True) -> float:
    """Give the share of steady records that are said to have changed in anything."""
    return claims(simulate(records, years, r), trends=trends)


def power(
    records: int, years: int, r: float, rise: float, series: str, *, trends: bool = True
) -> float:
    """Give the share of records in which a steady `rise`, in standard deviations, is claimed."""
    shifts = {series: np.linspace(-rise / 2, rise / 2, years)}
    return claims(simulate(records, years, r, shifts), trends=trends, series=series)


def markdown(table: pd.DataFrame, corner: str) -> str:
    cells = table.map(lambda share: "-" if np.isnan(share) else f"{100 * share:.0f}")
    lines = [[corner, *table], ["---", *["---:"] * table.shape[1]], *cells.itertuples()]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines) + "\n"


def coverage_table(records: int) -> str:
    columns = {f"{n} years, r {r:g}": measure(records, n, r) for n, r in COVERAGE_CASES}
    return markdown(pd.DataFrame(columns).reindex(list(SHOWN)).rename(SHOWN), "Covered, %")


def false_claims_table(records: int) -> str:
    rows = {}
    for method, trends in {"Trends": True, "Halves": False}.items():
        for r in CLAIM_CORRELATIONS:
            rows[f"{method}, r {r:g}"] = {
                f"{n} years": false_claims(records, n, r, trends=trends) for n in CLAIM_LENGTHS
            }
    return markdown(pd.DataFrame(rows).T, "Any false claim, % of records")


def power_table(records: int) -> str:
    rows = {}
    for series in ("mean_temperature", "last_freeze"):
        for method, trends in {"trend": True, "halves": False}.items():
            rows[f"{series.replace('_', ' ').capitalize()}, by {method}"] = {
                f"{n} years, r {r:g}": power(records, n, r, 2, series, trends=trends)
                for n in (30, 70)
                for r in (0, 0.3)
            }
    return markdown(pd.DataFrame(rows).T, "A steady rise of 2 s.d. is found, %")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--records", type=int, default=1000, help="for each rate of false claims")
    records = parser.parse_args().records
    print(false_claims_table(records), flush=True)
    print(power_table(records // 4), flush=True)
    print(coverage_table(records // 2))


if __name__ == "__main__":
    main()
