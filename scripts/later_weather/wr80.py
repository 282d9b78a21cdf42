"""WR-80: do its lines give the right number of days at its own test sites, then and now?"""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

import climate_memoranda as cm
from helpers import Ledger
from later_weather import jackknife
from later_weather.sources import stations_of

# The paper gives only the lengths of its records, 35 years and 30 in Nevada, so these are assumed.
ITS_YEARS = {"ID": (1931, 1965), "OR": (1931, 1965), "WA": (1931, 1965), "NV": (1941, 1970)}
RECENT_YEARS = (1991, 2020)
FEWEST_YEARS = 15
# The keys are the rows of the paper's tables.
THRESHOLDS = {
    **{f"max {limit}": ("tmax_f", {"at_least": limit}) for limit in range(65, 101, 5)},
    "max 32": ("tmax_f", {"at_most": 32}),
    **{f"min {limit}": ("tmin_f", {"at_most": limit}) for limit in (32, 20, 10, 0)},
}
_MONTH_LENGTHS = pd.Series([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31], range(1, 13))


def figures(folder: Path | None) -> dict[str, Any]:
    """Every figure that the page gives for this paper."""
    sites = stations_of("wr80", folder)
    records = {site: cm.read_daily(source) for site, source in sites["source"].items()}
    printed_r = Ledger("wr80").numbers("7")["combined R"]

    thresholds = {}
    for row in THRESHOLDS:
        then, now = _long_term_months(records, sites["state"], row)
        thresholds[row] = {
            "printed_r": printed_r[row],
            "r": _correlation_of_probits(then),
            "then": _yearly_errors(then),
            "now": _yearly_errors(now),
            "single_years": _miss_in_single_years(records, sites["state"], row),
        }
    return {"sites": sites["id"].to_dict(), "thresholds": thresholds}


def _long_term_months(
    records: dict[str, pd.DataFrame], states: pd.Series, row: str
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Observed and estimated days by site and month, in the paper's years and in recent ones."""
    element, limit = THRESHOLDS[row]
    then = {}
    now = {}
    for site, daily in records.items():
        line = cm.printed_model(element, region=states[site], **limit)
        months = _months(daily[element], limit)
        for period, years in ((then, ITS_YEARS[states[site]]), (now, RECENT_YEARS)):
            normals = _normals(months, years)
            if normals is not None:
                percent = line.percent(normals["mean"].to_numpy())
                period[site] = normals.assign(estimated=_MONTH_LENGTHS * percent / 100)
    return pd.concat(then, names=["site", "month"]), pd.concat(now, names=["site", "month"])


def _miss_in_single_years(
    records: dict[str, pd.DataFrame], states: pd.Series, row: str
) -> jackknife.Estimate:
    """The mean miss of a recent year's own count, from that year's own monthly means."""
    element, limit = THRESHOLDS[row]
    misses = {}
    for site, daily in records.items():
        line = cm.printed_model(element, region=states[site], **limit)
        months = _months(daily[element].loc[slice(*map(str, RECENT_YEARS))], limit)
        estimated = months.index.days_in_month * line.percent(months["mean"].to_numpy()) / 100
        errors = (estimated - months["observed"]).groupby(months.index.year)
        misses[site] = errors.sum(min_count=12).abs().mean()
    return jackknife.mean(pd.Series(misses))


def _months(temperature: pd.Series, limit: dict[str, int]) -> pd.DataFrame:
    """Each complete enough month's mean temperature, and its days beyond the limit."""
    known_days = temperature.groupby(temperature.index.to_period("M")).count()
    # A count of the known days alone would fall short in a month with gaps.
    share = cm.days_beyond(temperature, **limit) / known_days
    observed = share * share.index.days_in_month
    return pd.DataFrame({"mean": cm.monthly_mean(temperature), "observed": observed}).dropna()


def _normals(months: pd.DataFrame, years: tuple[int, int]) -> pd.DataFrame | None:
    """Average each calendar month over the years, unless one of them has too few."""
    chosen = months[(months.index.year >= years[0]) & (months.index.year <= years[1])]
    by_month = chosen.groupby(chosen.index.month)
    if by_month.ngroups < 12 or by_month.size().min() < FEWEST_YEARS:
        return None
    return by_month.mean()


def _correlation_of_probits(months: pd.DataFrame) -> float:
    """Table 7's R for the combined line, whose probit is a linear function of the mean."""
    share = months["observed"].div(_MONTH_LENGTHS, level="month")
    # A share that rounds to 0% or 100% has no probit.
    usable = share.between(0.005, 0.995)
    probits = stats.norm.ppf(share[usable])
    return abs(np.corrcoef(probits, months.loc[usable, "mean"])[0, 1])


def _yearly_errors(months: pd.DataFrame) -> dict[str, Any]:
    """How far the line's count for a year is from the observed one, in days, over the sites."""
    years = months.groupby("site")[["observed", "estimated"]].sum()
    error = years["estimated"] - years["observed"]
    mean_of_others = (years["observed"].sum() - years["observed"]) / (len(years) - 1)
    return {
        "sites": len(years),
        "observed": years["observed"].mean(),
        "miss": jackknife.mean(error.abs()),
        "bias": jackknife.mean(error),
        "worst": error.abs().max(),
        "miss_of_guess": (mean_of_others - years["observed"]).abs().mean(),
    }
