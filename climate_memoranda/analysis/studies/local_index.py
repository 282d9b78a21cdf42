"""Randerson's recipe for an index of storms, and its trial in years that it has not seen."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd

from climate_memoranda.methods.discriminant import Discriminant, balanced_cases, fit_discriminant
from climate_memoranda.methods.elimination import Elimination, backward_elimination
from climate_memoranda.methods.forecasts import Logistic, fit_logistic
from climate_memoranda.methods.storm_frequency import even_odds, ranked_groups

K = "k_index_c"
_MOST_RUNS_OF_YEARS = 5


class LocalIndex(NamedTuple):
    """The days on which an index was built, and its steps. It may end with no predictor."""

    cases: pd.Series
    elimination: Elimination
    discriminant: Discriminant | None = None
    curve: Logistic | None = None


def group_size(days: int) -> int:
    """Give the days in a ranked group: the paper's 100, or fewer so as to have its six groups."""
    return min(100, max(1, days // 6))


def fit_local_index(x: pd.DataFrame, storms: pd.Series, as_printed: bool) -> LocalIndex:
    """Choose predictors, combine them in an index Z, and move its zero to an even chance."""
    cases = balanced_cases(storms, as_printed=True) if as_printed else storms > 0
    elimination = backward_elimination(x, cases)
    if not elimination.kept:
        return LocalIndex(cases, elimination)

    fit = fit_discriminant(x[elimination.kept], cases)
    z = fit.index(x)
    if as_printed:
        size = group_size(z[cases.index].count())
        fit = fit.centred_at(even_odds(ranked_groups(z, cases, size=size)))
    else:
        curve = fit_logistic(z, cases)
        fit = fit.centred_at(-curve.intercept / curve.slope)
    return LocalIndex(cases, elimination, fit, fit_logistic(fit.index(x).rename("z_index"), cases))


def held_out_forecasts(
    x: pd.DataFrame, k: pd.Series | None, storms: pd.Series, as_printed: bool
) -> tuple[pd.Series, pd.Series]:
    """Give each day's Z as built on other years, and the Brier skill of K and Z on those days."""
    years = storms.index.year
    runs = np.array_split(years.unique(), min(years.nunique(), _MOST_RUNS_OF_YEARS))
    forecasts = []
    for run in runs:
        is_held_out = years.isin(run)
        try:
            forecasts.append(_forecasts(x, k, storms[~is_held_out], as_printed)[is_held_out])
        except ValueError as error:
            raise ValueError(
                f"The years besides {run[0]}-{run[-1]} are too few to build an index on. {error} "
                "You can also name fewer predictors=."
            ) from None
    chances = pd.concat(forecasts)
    z = chances.pop("index")

    errors = chances.sub(storms > 0, axis=0).dropna()
    brier_scores = (errors**2).mean()
    skill = 1 - brier_scores.drop("base rate") / brier_scores["base rate"]
    return z, skill.rename("Brier skill")


def _forecasts(
    x: pd.DataFrame, k: pd.Series | None, storms: pd.Series, as_printed: bool
) -> pd.DataFrame:
    """Fit on the days of `storms`, and give the index and the chances for every day of `x`."""
    forecasts = pd.DataFrame({"base rate": (storms > 0).mean(), "index": np.nan}, x.index)
    if k is not None:
        forecasts["K"] = fit_logistic(k, storms).chance(k)
    local = fit_local_index(x, storms, as_printed)
    if local.discriminant is None or local.curve is None:
        return forecasts.assign(Z=forecasts["base rate"])
    z = local.discriminant.index(x)
    return forecasts.assign(index=z, Z=local.curve.chance(z))
