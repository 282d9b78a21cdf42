"""A straight line through one value a year, with limits that allow for runs of similar years."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from climate_memoranda.methods.fits import LEVEL, Fit, Limits, Parameters, Sample, holding, name_of
from climate_memoranda.methods.limits import student
from climate_memoranda.methods.persistence import residual_autocorrelation
from climate_memoranda.methods.snowfall import gather_around_july
from climate_memoranda.records.maxima import wild_years
from climate_memoranda.records.missing_codes import code_doubts
from climate_memoranda.records.reporting import doubt, inherited, noted
from climate_memoranda.records.seasons import first_day_of, season_day
from climate_memoranda.records.validation import FEWEST_YEARS, as_labelled, as_numbers

FEWEST_FOR_A_LINE = 2 * FEWEST_YEARS
_BY_YEAR = "Give a Series with one value for each year, such as pd.Series(values, index=years)."


@dataclass(frozen=True, repr=False)
class TrendFit(Fit):
    """The line mean + slope × (year - middle_year) / 10, as `fit_trend` gives it.

    Attributes
    ----------
    slope : float
        The change per decade, in the unit of the values.
    mean, middle_year : float
        The means of the values and of their years, through which the line passes.
    slope_error, mean_error : float
        The standard errors of `slope` and `mean`.
    degrees_of_freedom : float
        Those of Student's t for both errors. Persistence makes them fewer than n - 2.
    autocorrelation : float
        The correlation of one year's departure from the line with the next's.
    n : int
        The number of years with a value.
    years : tuple of int
        The first of them and the last.
    of_dates : bool
        Whether the values were dates, which the line counts in days from 1 July.

    Examples
    --------
    >>> import pandas as pd
    >>> import climate_memoranda as cm
    >>> cm.fit_trend(pd.Series([3, 5, 4, 4, 6, 5, 8, 6, 7, 9], index=range(2001, 2011)))
    Trend: +5.39 per decade (p 0.0012), from 10 years of 2001-2010
    """

    slope: float
    mean: float
    middle_year: float
    slope_error: float
    mean_error: float
    degrees_of_freedom: float
    autocorrelation: float
    n: int
    years: tuple[int, int]
    of_dates: bool = False

    @property
    def p_value(self) -> float:
        """The chance of so steep a slope, up or down, in a steady climate."""
        if self.slope_error == 0:
            return float(self.slope == 0)
        t = abs(self.slope) / self.slope_error
        return float(2 * special.stdtr(self.degrees_of_freedom, -t))

    def predict(self, year: ArrayLike) -> Any:
        """Give the line's value in a year.

        Parameters
        ----------
        year : int or array-like
            Years within the record. Others get a warning, since a station's trend forecasts its
            next years worse than its recent mean does.

        Returns
        -------
        float or numpy.ndarray
            The fitted values.

        Examples
        --------
        >>> import pandas as pd
        >>> import climate_memoranda as cm
        >>> fit = cm.fit_trend(pd.Series([3, 5, 4, 4, 6, 5, 8, 6, 7, 9], index=range(2001, 2011)))
        >>> print(fit.predict(2010).round(1))
        8.1
        """
        return self.mean + self.slope * self._decades_to(year)

    def interval(self, year: ArrayLike, level: float = LEVEL) -> Limits:
        """Give the confidence limits of `predict(year)`.

        Parameters
        ----------
        year : int or array-like
            Years within the record.
        level : float, default 0.9
            The chance that the limits hold the true line. A single year strays much farther.

        Returns
        -------
        low, high : float or numpy.ndarray
            The limits, in the unit of the values.

        Examples
        --------
        >>> import pandas as pd
        >>> import climate_memoranda as cm
        >>> fit = cm.fit_trend(pd.Series([3, 5, 4, 4, 6, 5, 8, 6, 7, 9], index=range(2001, 2011)))
        >>> print("{:.1f} to {:.1f}".format(*fit.interval(2010)))
        7.0 to 9.2
        """
        decades = self._decades_to(year)
        error = np.hypot(self.mean_error, decades * self.slope_error)
        return student(self.mean + self.slope * decades, error, self.degrees_of_freedom, level)

    def _decades_to(self, year: ArrayLike) -> Any:
        years = as_numbers(year, "years")
        first, last = self.years
        if ((years < first) | (years > last)).any():
            doubt(f"The line describes {first}-{last}, and is a poor guide to other years.")
        return (years - self.middle_year) / 10

    _without_a_sample = "Its limits do not need one."

    def _parameters(self, level: float) -> Parameters:
        freedom = self.degrees_of_freedom
        return {
            "slope": (self.slope, *student(self.slope, self.slope_error, freedom, level)),
            "mean": (self.mean, *student(self.mean, self.mean_error, freedom, level)),
        }

    def __repr__(self) -> str:
        unit = " days" if self.of_dates else ""
        first, last = self.years
        slope = f"{self.slope:+.3g}{unit} per decade (p {self.p_value:.2g})"
        return self._with_note_count(f"Trend: {slope}, from {self.n} years of {first}-{last}")


def fit_trend(yearly: pd.Series) -> TrendFit:
    """Fit a straight line to one value a year, allowing for runs of similar years.

    Parameters
    ----------
    yearly : pandas.Series
        Numbers indexed by year, as `annual_total` and `annual_maxima` give them, or the dates
        that `first_snowfall` and `freeze_dates` give. NaN and NaT are left out; ten years must
        remain.

    Returns
    -------
    TrendFit
        The slope per decade, with its limits and its p-value.

    Warns
    -----
    DataWarning
        If a few values lie wildly beyond the rest or may be codes for missing ones, or if dates
        gather around 1 July, from which they are counted.

    Notes
    -----
    The line is that of least squares, as in the briefing. The errors are taken to be a first-order
    autoregression, so the correlation of two years is r to the power of the years between them,
    across gaps too. A station that moved or changed its instruments can show a trend that the
    climate has not.

    Examples
    --------
    >>> import climate_memoranda as cm
    >>> from climate_memoranda.paths import OBSERVED
    >>> daily = cm.read_daily(OBSERVED / "clemson.csv.gz")
    >>> frosts = cm.annual_total(cm.days_beyond(daily["tmin_f"], at_most=32))
    >>> cm.fit_trend(frosts).summary().loc["slope"].round(1).tolist()
    [-1.7, -3.2, -0.3]
    """
    yearly = as_labelled(yearly)
    years = _years_of(yearly)
    of_dates = yearly.dtype.kind == "M"
    values = _days_of_season(yearly) if of_dates else as_numbers(yearly, "yearly values")
    notes = [*inherited(yearly), *code_doubts(values, "yearly values")]
    n = np.count_nonzero(~np.isnan(values))
    if n < FEWEST_FOR_A_LINE:
        raise ValueError(
            f"The record is too short (years with a value: {n}). A trend needs "
            f"{FEWEST_FOR_A_LINE}, and means little with under 20."
        )
    notes += _season_doubts(yearly) if of_dates else wild_years(pd.Series(values, years), notes)
    if n < len(values):
        notes.append(f"Years left out of the fit for want of a value: {len(values) - n:,}.")

    in_order = years.argsort()
    fit = fit_checked_trend(years[in_order], values[in_order], of_dates=of_dates)
    sample = Sample(values[in_order], name_of(yearly), years[in_order])
    return noted(holding(fit, sample), notes)


def fit_checked_trend(
    years: np.ndarray, values: np.ndarray, least_squares: float = 0, *, of_dates: bool = False
) -> TrendFit:
    """Do the arithmetic of `fit_trend`. `least_squares` is added to the residuals' squares."""
    known = ~np.isnan(values)
    years = years[known]
    values = values[known]
    n = len(values)
    decades = (years - years.mean()) / 10
    spread_in_time = decades @ decades
    slope = decades @ (values - values.mean()) / spread_in_time
    residuals = values - values.mean() - slope * decades

    r = residual_autocorrelation(residuals)
    years_apart = np.abs(years[:, None] - years)
    correlation_at_lag = r ** np.arange(years_apart.max() + 1)
    correlations = correlation_at_lag[years_apart]
    # Persistence multiplies the variances of the mean and of the slope by these factors.
    mean_inflation = correlations.sum() / n
    slope_inflation = decades @ correlations @ decades / spread_in_time

    # The line absorbs that much more of the scatter, where independent years would lose just 2.
    years_left = n - mean_inflation - slope_inflation
    variance = (residuals @ residuals + least_squares) / years_left
    return TrendFit(
        slope=float(slope),
        mean=float(values.mean()),
        middle_year=float(years.mean()),
        slope_error=float(np.sqrt(variance * slope_inflation / spread_in_time)),
        mean_error=float(np.sqrt(variance * mean_inflation / n)),
        # The correlation is itself estimated, so the tails are those of the effective sample size.
        degrees_of_freedom=float(years_left / mean_inflation),
        autocorrelation=float(r),
        n=n,
        years=(int(years[0]), int(years[-1])),
        of_dates=of_dates,
    )


def _years_of(yearly: pd.Series) -> np.ndarray:
    if not isinstance(yearly, pd.Series) or yearly.index.nlevels > 1:
        raise ValueError(_BY_YEAR)
    labels = pd.Index(getattr(yearly.index, "year", yearly.index))
    years = pd.to_numeric(labels, errors="coerce").to_numpy(float, na_value=np.nan)
    # The numbers 0, 1, 2 and so on would hide any year that the record lacks.
    if not ((years % 1 == 0) & (years > 0) & (years < 10_000)).all():
        raise ValueError(f"The labels are not years. {_BY_YEAR}")
    repeated = labels[labels.duplicated()]
    if len(repeated):
        raise ValueError(
            f"{repeated[0]} has several values. Give one a year, as annual_total and "
            "annual_maxima do, or take values.groupby(values.index.year).mean() of a Series."
        )
    return years.astype(int)


def _season_doubts(dates: pd.Series) -> list[str]:
    is_stated = "southern" in dates.attrs or "starting_month" in dates.attrs
    if is_stated or not gather_around_july(season_day(dates).to_numpy()):
        return []
    text = (
        "The dates lie on both sides of 1 July, from which they are counted, so 30 June is a year "
        "later than 1 July. To count from 1 January, first set values.attrs['southern'] = True. "
        "If July is right, set it to False."
    )
    return [doubt(text)]


def _days_of_season(dates: pd.Series) -> np.ndarray:
    """Number dates from 1 July, running on past 365 in a season that straddles that day."""
    usual_month = 1 if dates.attrs.get("southern") else 7
    first_day = first_day_of(dates.attrs.get("starting_month", usual_month))
    days = season_day(dates).to_numpy()
    return np.where(days < first_day, days + 365, days)
