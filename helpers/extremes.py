"""Annual maxima, and Gumbel's finite-sample method for them (Baker 1969, Chapter VI)."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import stats

from helpers.completeness import Months, year_spans
from helpers.measurements import FEWEST_YEARS, as_numbers, by_time
from helpers.reporting import noted, report

_SIMULATED_RECORDS = 20_000


@dataclass(frozen=True)
class GumbelFit:
    """Gumbel's line through `n` annual maxima.

    `location` is Baker's X_f and `scale` his 1 / a, both in the unit of the maxima.
    """

    n: int
    location: float
    scale: float

    @property
    def distribution(self) -> Any:
        """The frozen scipy distribution of a year's maximum."""
        return stats.gumbel_r(self.location, self.scale)

    def return_level(self, years: ArrayLike) -> Any:
        """The value reached or exceeded once in `years` years, on average."""
        return self.location + self.scale * _reduced_variate(years)

    def return_period(self, x: ArrayLike) -> Any:
        """The average number of years from one year that reaches `x` to the next (Eq. 28)."""
        with np.errstate(divide="ignore", over="ignore"):
            return 1 / self.distribution.sf(x)

    def interval(self, years: ArrayLike, confidence: float = 0.9) -> tuple[Any, Any]:
        """The lower and upper confidence limits of `return_level(years)`.

        The level's error, divided by the fitted scale, has one distribution for every Gumbel
        population; 20,000 seeded records of `n` years supply it. The limits assume independent
        years from one Gumbel distribution, and make no allowance for a trend or another tail.

        >>> fit = fit_gumbel([30, 32, 35, 36, 38, 41, 43, 47, 52, 60])
        >>> print("{:.0f} to {:.0f}".format(*fit.interval(100)))
        59 to 102
        """
        if not 0 < confidence < 1:
            raise ValueError(f"confidence is {confidence}. Give a share, such as 0.9 for 90%.")
        y = _reduced_variate(years)
        records = np.random.default_rng(0).gumbel(size=(_SIMULATED_RECORDS, self.n))
        location, scale = _line(records)
        truth = (y[..., None] - location) / scale
        low, high = np.quantile(truth, [(1 - confidence) / 2, (1 + confidence) / 2], axis=-1)
        return self.location + self.scale * low, self.location + self.scale * high


def fit_gumbel(maxima: ArrayLike) -> GumbelFit:
    """Fit Gumbel's distribution to one maximum a year, in any unit, by his finite-sample method.

    scale = s / sigma_n and location = mean - scale * y_n (Eqs. 31-32), where s divides by n - 1.
    y_n and sigma_n are the mean and standard deviation of -ln(-ln(m / (n + 1))) for m = 1 to n;
    Baker uses 0.52 and 1.06 for every station. NaN is left out; five years must remain.

    >>> fit = fit_gumbel([30, 32, 35, 36, 38, 41, 43, 47, 52, 60, np.nan])
    >>> print(f"{fit.return_level(100):.2f}, and 60 every {fit.return_period(60):.0f} years")
    81.96, and 60 every 11 years
    """
    x = as_numbers(maxima, "maxima")
    if x.ndim != 1:
        raise ValueError(f"The maxima have {x.ndim} dimensions. Pass one series, a value a year.")
    if isinstance(maxima, pd.Series):
        times = maxima.index.get_level_values(-1)
        # Two water years can peak in one calendar year, but never three.
        if isinstance(times, pd.DatetimeIndex) and (times.year.value_counts() > 2).any():
            raise ValueError("These are several values a year. Pass annual_maxima(values).")
    x = x[~np.isnan(x)]
    if len(x) < FEWEST_YEARS:
        raise ValueError(
            f"The record is too short (years with a maximum: {len(x)}). It needs {FEWEST_YEARS}."
        )
    if x.min() == x.max():
        raise ValueError(f"Every maximum is {x[0]:g}, so no line can be fitted. Check the column.")
    location, scale = _line(x)
    return GumbelFit(len(x), float(location), float(scale))


def annual_maxima(values: pd.Series, *, months: Iterable[int] = range(1, 13)) -> pd.Series:
    """Give each calendar year's largest value, or NaN if one of its `months` is incomplete.

    `values` is one station's, indexed by time or as `precipitable_water` gives them. A day counts
    if it has any value, and a month is incomplete if it lacks 11 days, or 5 in a row (the WMO's
    rule). Where the maximum always falls in one season, name its `months`: gaps in the others
    then cost no years. The maximum is still that of the whole year.

    >>> days = pd.date_range("2001-01-01", "2002-03-31")
    >>> annual_maxima(pd.Series(days.day_of_year, days)).to_dict()
    {2001: 365.0, 2002: nan}
    """
    needed = list(months) if isinstance(months, Iterable) else []
    if not needed or not set(needed) <= set(range(1, 13)):
        raise ValueError(f"months is {months!r}. Give a list of 1 to 12, such as [7, 8, 9].")
    daily = by_time(values).resample("D").max()
    calendar = Months.of(daily)
    complete = calendar.completeness()[0] & calendar.index.month.isin(needed)
    whole = pd.Series(complete).groupby(calendar.index.year).sum() == len(set(needed))
    maxima = daily.groupby(pd.DatetimeIndex(daily.index).year).max().where(whole)

    lines = list(report(values))
    if not whole.all():
        which = "" if len(set(needed)) == 12 else f" among {', '.join(map(str, sorted(needed)))}"
        years = year_spans(whole.index[~whole])
        lines.append(f"Years given no maximum, for an incomplete month{which}: {years}.")
    return noted(maxima.rename(values.name).rename_axis("year"), lines)


def _line(maxima: np.ndarray) -> tuple[Any, Any]:
    n = maxima.shape[-1]
    y = _reduced_variate((n + 1) / np.arange(1, n + 1))
    scale = maxima.std(axis=-1, ddof=1) / y.std()
    return maxima.mean(axis=-1) - scale * y.mean(), scale


def _reduced_variate(years: ArrayLike) -> Any:
    periods = as_numbers(years, "return periods")
    if not (periods > 1).all():
        raise ValueError(f"A return period is {periods.min():g}. Give years above 1, such as 100.")
    return -np.log(-np.log1p(-1 / periods))
