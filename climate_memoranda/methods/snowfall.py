"""The date of a season's first snowfall or freeze, where some seasons have none (Thom 1957)."""

from __future__ import annotations

import datetime
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import stats

from climate_memoranda.methods import limits
from climate_memoranda.methods.fits import (
    LEVEL,
    Fit,
    Limits,
    Parameters,
    Sample,
    holding,
    sample_of,
    scalar_if_single,
)
from climate_memoranda.methods.persistence import (
    TYPICAL_PERSISTENCE_ASSUMED,
    effective_sample_size,
    typical_effective_size,
)
from climate_memoranda.records.reporting import doubt, inherited, noted
from climate_memoranda.records.seasons import (
    NEW_YEAR,
    day_and_month,
    first_day_of,
    season_date,
    season_day,
)
from climate_memoranda.records.validation import FEWEST_YEARS, as_labelled, as_numbers, as_written

# These are days of the season, counted from 1 July.
_END_OF_JULY = 31
_END_OF_SEPTEMBER = 92
_END_OF_NOVEMBER = 153
_START_OF_MARCH = 244
_END_OF_MAY = 335

_MOST_DAYS = 1000
_DATING_DAY_NUMBERS = (
    "A day number needs its year. For days counted from 1 July, and the years in which their "
    "seasons start, pass [climate_memoranda.season_date(day, year) for year, day in "
    "zip(years, days)]. For days counted from 1 January, pass [pandas.Timestamp(year, 1, 1) + "
    "pandas.to_timedelta(day - 1, 'D') for year, day in zip(years, days)]. Write NaN for a season "
    "without the event."
)


@dataclass(frozen=True, repr=False)
class FirstDateFit(Fit):
    """Thom's (1957) mixed distribution of first dates, in days counted from 1 July as day 1.

    Some seasons never have the event. In the others its day follows a normal distribution.

    Parameters
    ----------
    mean_day, s : float
        The mean day and its standard deviation in days, in the seasons that have the event. A mean
        needs one such season and `s` needs two. Short of that they are NaN, as is every quantile.
    n : int
        The number of seasons, with the event or without.
    p : float
        The share of seasons that have the event, from 0 to 1.

    Examples
    --------
    >>> import climate_memoranda as cm
    >>> anniston = cm.FirstDateFit(mean_day=216.6, s=32.1, n=45, p=0.2889)
    >>> anniston.quantile([0.05, 0.10, 0.30]).round().tolist()
    [186.0, 204.0, nan]
    """

    mean_day: float
    s: float
    n: int
    p: float

    def __post_init__(self) -> None:
        if not 0 <= self.p <= 1:
            raise ValueError(f"p is {self.p}; give the share of seasons, from 0 to 1.")
        if not (self.n >= 1 and self.n % 1 == 0):
            raise ValueError(f"n is {self.n}; give the number of seasons, a whole number.")
        if self.s < 0 or np.isinf(self.s):
            raise ValueError(f"s is {self.s}; give a standard deviation in days, 0 or more.")
        if self.mean_day < 0.5 or self.mean_day > 365.5:
            raise ValueError(f"mean_day is {self.mean_day}; give a day from 1 (1 July) to 365.")

    @property
    def distribution(self) -> Any:
        """The frozen scipy normal F(t) of the day, in seasons that have the event."""
        return stats.norm(self.mean_day, self.s)

    def cdf(self, day: ArrayLike) -> Any:
        """Give the chance of the event before a day: G(t) = p F(t) (Thom's Eq. 3).

        Parameters
        ----------
        day : float or array-like
            Day numbers, as `season_day` gives them. Days are continuous here, so for "on or
            before day d" give d + 0.5.

        Returns
        -------
        float or numpy.ndarray
            Probabilities, from 0 to 1.

        Examples
        --------
        >>> import climate_memoranda as cm
        >>> print(cm.FirstDateFit(217, 32.1, 45, 0.2889).cdf(217))
        0.14445
        """
        t = _as_days(day)
        if self.p == 0 or self.s == 0:
            # scipy has no normal without a spread. The chance then rises in one step, or never.
            step = np.where(t >= self.mean_day, float(self.p), 0.0)
            return scalar_if_single(np.where(np.isnan(t), np.nan, step))
        return self.p * self.distribution.cdf(t)

    def sf(self, day: ArrayLike) -> Any:
        """Give the chance that the event comes after a day, or never.

        Parameters
        ----------
        day : float or array-like
            Day numbers, as `season_day` gives them.

        Returns
        -------
        float or numpy.ndarray
            Probabilities, from 0 to 1.

        Examples
        --------
        >>> import climate_memoranda as cm
        >>> print(cm.FirstDateFit(217, 32.1, 45, 0.2889).sf(217).round(2))
        0.86
        """
        return 1 - self.cdf(day)

    def ppf(self, q: ArrayLike) -> Any:
        """Give the day at which `cdf` reaches `q`.

        Parameters
        ----------
        q : float or array-like
            Probabilities, from 0 to 1.

        Returns
        -------
        float or numpy.ndarray
            Day numbers. They are infinite above `p`, which `cdf` never passes.

        Examples
        --------
        >>> import climate_memoranda as cm
        >>> cm.FirstDateFit(217, 32.1, 45, 0.5).ppf([0.25, 0.75]).tolist()
        [217.0, inf]
        """
        chance = _numbers_not_text(q, "probabilities")
        with np.errstate(divide="ignore", invalid="ignore"):
            day = self.s * stats.norm.ppf(chance / self.p) + self.mean_day
        if self.s == 0:
            is_reached = (chance > 0) & (chance <= self.p)
            day = np.where(is_reached, self.mean_day, day)
        never_reached = (chance > self.p) & (chance <= 1)
        return scalar_if_single(np.where(never_reached, np.inf, day))

    def quantile(self, g: ArrayLike) -> Any:
        """Give the day with a chance `g` of an earlier event: s N⁻¹(g/p) + mean (Thom's Eq. 5).

        Parameters
        ----------
        g : float or array-like
            Probabilities above 0 and at most 1, such as 0.05 for 5%.

        Returns
        -------
        float or numpy.ndarray
            Day numbers, which `season_date` turns into dates. They are NaN where `g` is `p` or
            more, since no date is that likely. The normal has no ends, so an extreme `g` can give
            a day outside 1 to 365.

        Examples
        --------
        >>> import climate_memoranda as cm
        >>> print(f"{cm.FirstDateFit(157, 25.7, 49, 1.0).quantile(0.9):.1f}")
        189.9
        """
        chance = _as_chances(g)
        return self.ppf(np.where(chance < self.p, chance, np.nan))

    def interval(self, q: ArrayLike, level: float = LEVEL) -> Limits:
        """Give the confidence limits of `ppf(q)`.

        Parameters
        ----------
        q : float or array-like
            Probabilities above 0 and at most 1, such as 0.05 for 5%.
        level : float, default 0.9
            The chance that the limits hold the true day.

        Returns
        -------
        low, high : float or numpy.ndarray
            Day numbers, which `season_date` turns into dates. `high` is infinite if the share of
            seasons with the event may be under `q`. Both are NaN if `s` is unknown or zero.

        Notes
        -----
        The limits join those of a normal quantile to those of `p`, and allow for runs of similar
        seasons. They assume that the dates are normal, as the fit does. In simulated climates a
        90% interval holds 88-93% of the time.

        Examples
        --------
        >>> import climate_memoranda as cm
        >>> print("{:.0f} to {:.0f}".format(*cm.FirstDateFit(157, 25.7, 49, 1.0).interval(0.1)))
        113 to 133
        """
        chance = _as_chances(q)
        events, effective_events, effective_seasons = self._sizes()
        p_limits = limits.wilson(self.p, effective_seasons, level)
        if not self.s > 0 or self.p == 0:
            unknown = scalar_if_single(np.full(chance.shape, np.nan))
            return unknown, unknown
        low, high = limits.of_mixed_quantile(
            chance, self.p, p_limits, events, effective_events, level
        )
        return self.mean_day + self.s * low, self.mean_day + self.s * high

    _without_a_sample = TYPICAL_PERSISTENCE_ASSUMED

    def _parameters(self, level: float) -> Parameters:
        events, effective_events, effective_seasons = self._sizes()
        of_mean = of_s = (np.nan, np.nan)
        if self.s > 0 and events > 1:
            of_mean = limits.of_mean(self.mean_day, self.s, events, effective_events, level)
            of_s = limits.of_spread(self.s, events, effective_events, level)
        return {
            "mean_day": (self.mean_day, *of_mean),
            "s": (self.s, *of_s),
            "p": (self.p, *limits.wilson(self.p, effective_seasons, level)),
        }

    def _sizes(self) -> tuple[int, float, float]:
        """Give the seasons with the event, their effective number, and that of all the seasons."""
        events = max(round(self.n * self.p), 1)
        sample = sample_of(self)
        if sample is None or self.p == 0:
            return events, typical_effective_size(events), typical_effective_size(self.n)
        happened = ~np.isnan(sample.values)
        effective_events = effective_sample_size(sample.values[happened])
        return events, effective_events, effective_sample_size(happened.astype(float))

    def __repr__(self) -> str:
        summary = f"First dates: p {self.p:.2f} of {self.n} seasons"
        if not np.isnan(self.mean_day):
            date = day_and_month(season_date(self.mean_day))
            summary += f", mean {date} (day {self.mean_day:.1f})"
        if not np.isnan(self.s):
            summary += f", s {self.s:.1f} days"
        return self._with_note_count(summary)


class _StraddlingFit(FirstDateFit):
    """A `FirstDateFit` for a season that starts in another month, and so has 1 July within it.

    Days keep their numbers from 1 July, so that `season_day` and `season_date` serve as ever.
    Across 1 July they run on past 365, or back below 1.
    """

    _first_month: ClassVar[int]

    def cdf(self, day: ArrayLike) -> Any:
        """Give the chance of the event before a day of the season.

        Parameters
        ----------
        day : float or array-like
            Day numbers, as `season_day` gives them.

        Returns
        -------
        float or numpy.ndarray
            Probabilities, from 0 to 1.
        """
        t = _as_days(day)
        first_day = first_day_of(self._first_month)
        is_before_july = t >= first_day - 0.5
        # Days on the other side of 1 July from the mean are renumbered to run on from its side.
        if self.mean_day >= first_day:
            return super().cdf(np.where(is_before_july, t, t + 365))
        return super().cdf(np.where(is_before_july, t - 365, t))


class SouthernDateFit(_StraddlingFit):
    """A `FirstDateFit` for a season that is a calendar year."""

    _first_month = 1


class FebruaryDateFit(_StraddlingFit):
    """A `FirstDateFit` for a southern season that starts on 1 February."""

    _first_month = 2


class AugustDateFit(_StraddlingFit):
    """A `FirstDateFit` for a season that starts on 1 August, as NOAA's freeze season does."""

    _first_month = 8


_STRADDLING_FITS = {1: SouthernDateFit, 2: FebruaryDateFit, 8: AugustDateFit}


def fit_first_dates(dates: Iterable[Any], *, southern: bool | None = None) -> FirstDateFit:
    """Fit Thom's (1957) mixed distribution to one date a season: a first snowfall, or a freeze.

    Parameters
    ----------
    dates : iterable of dates
        What `first_snowfall` or `freeze_dates` returns, or any dates, with text written
        year-month-day. NaT or None is a season **without** the event. Leave out a season that was
        not observed.
    southern : bool, optional
        Whether winter is in June-August, so that a season is a calendar year. Unless it is given,
        that is assumed of dates that gather around 1 July and avoid October-February.

    Returns
    -------
    FirstDateFit
        The parameters, with methods that give probabilities and dates. For last freezes, the
        chance of one after day t is ``fit.p - fit.cdf(t)``.

    Notes
    -----
    p is the share of seasons with a date. The mean and s are of those dates, as days from 1 July,
    and the divisor of s is one less than their number.

    Examples
    --------
    >>> import climate_memoranda as cm
    >>> cm.fit_first_dates(["2000-12-26", "2002-01-05", "2003-12-31"])
    First dates: p 1.00 of 3 seasons, mean 31 Dec (day 184.0), s 5.0 days
    >>> cm.fit_first_dates(["2000-12-26", "2002-01-05", None, "2003-12-31"]).p
    0.75
    >>> south = ["2001-04-28", "2002-05-05", "2003-05-11", "2004-05-20", "2005-07-02"]
    >>> round(cm.fit_first_dates(south).s)
    26
    """
    dates = as_labelled(dates)
    when = _as_dates(dates)
    days = season_day(when)
    notes = [*inherited(dates), *_assumptions(dates, when)]

    if southern is None:
        southern = getattr(dates, "attrs", {}).get("southern")
    if southern is None and gather_around_july(days):
        # Dates from October on may as well be a northern autumn's, with one stray in spring.
        in_northern_autumn = (days > _END_OF_SEPTEMBER) & (days < NEW_YEAR)
        southern = not in_northern_autumn.any()
        if southern:
            notes.append("The dates gather around 1 July, so a season is taken as a calendar year.")
        else:
            text = (
                "The dates lie on both sides of 1 July, where a season is taken to start. If "
                "winter is in June-August there, give southern=True, and if not, southern=False."
            )
            notes.append(doubt(text))

    # `freeze_dates` records the month if it was asked to divide the seasons as NOAA does.
    usual_month = 1 if southern else 7
    first_month = getattr(dates, "attrs", {}).get("starting_month", usual_month)
    _require_one_a_season(when.dropna(), first_month)
    if first_month in _STRADDLING_FITS:
        return noted(_fit_across_july(days, first_month), notes)
    return noted(fit_season_days(days), notes)


def _assumptions(dates: Any, when: pd.DatetimeIndex) -> list[str]:
    notes = []
    # The library's own dates leave out the seasons that were not observed.
    if when.hasnans and "report" not in getattr(dates, "attrs", {}):
        notes.append(
            "Seasons with no date, taken as observed and without the event: "
            f"{when.isna().sum():,} of {len(when):,}."
        )
    known = when.dropna()
    if not (known.is_monotonic_increasing or known.is_monotonic_decreasing):
        notes.append("The dates are not in order of time, but the limits take them to be.")
    return notes


def fit_season_days(days: np.ndarray) -> FirstDateFit:
    """Do as `fit_first_dates` does for day numbers, with NaN for a season without the event."""
    if (days <= _END_OF_JULY).any() and (days > _END_OF_MAY).any():
        raise ValueError(
            "There are first dates in both June and July, so a season that starts on 1 July cuts "
            "through this station's snow. Use the method only where midsummer is free of it. If "
            "June and July are winter there, call fit_first_dates(dates, southern=True)."
        )
    return holding(FirstDateFit(*_moments(days)), Sample(np.array(days)))


def _fit_across_july(days: np.ndarray, first_month: int) -> FirstDateFit:
    # July follows June within such a season, so its numbers run on past 365.
    in_order = np.where(days < first_day_of(first_month), days + 365, days)
    mean, s, n, p = _moments(in_order)
    if mean >= 365.5:
        mean -= 365
        in_order -= 365
    return holding(_STRADDLING_FITS[first_month](mean, s, n, p), Sample(in_order))


def _moments(days: np.ndarray) -> tuple[float, float, int, float]:
    """Give the mean, s, n and p."""
    known = days[~np.isnan(days)]
    mean = float(known.mean()) if len(known) > 0 else np.nan
    s = float(known.std(ddof=1)) if len(known) > 1 else np.nan
    return mean, s, len(days), len(known) / len(days)


def gather_around_july(days: np.ndarray) -> bool:
    """Say whether the dates leave December-February empty, with a gap twice that at 1 July."""
    before_july = days[days >= NEW_YEAR]
    from_july = days[days < NEW_YEAR]
    if len(before_july) == 0 or len(from_july) == 0:
        return False
    if from_july.max() > _END_OF_NOVEMBER or before_july.min() < _START_OF_MARCH:
        return False

    are_few = len(before_july) + len(from_july) < FEWEST_YEARS
    in_june_and_july = before_july.max() > _END_OF_MAY and from_july.min() <= _END_OF_JULY
    if are_few and in_june_and_july:
        # So few could as well be a mountain's midsummer snow.
        return False

    gap_at_new_year = before_july.min() - from_july.max()
    gap_at_july = from_july.min() + 365 - before_july.max()
    return bool(gap_at_new_year > 2 * gap_at_july)


def _numbers_not_text(values: ArrayLike, name: str, *, finite: bool = True) -> np.ndarray:
    # Text here is likely to be a date, and "19501219" would pass for a number.
    if isinstance(values, str):
        raise ValueError(f"The {name} are not numeric ({values!r} is text). They must be numbers.")
    return as_numbers(as_written(values), name, finite=finite)


def _as_chances(g: ArrayLike) -> np.ndarray:
    chance = _numbers_not_text(g, "probabilities (such as 0.05 for 5%)")
    possible = (chance > 0) & (chance <= 1)
    if not possible.all():
        raise ValueError(
            f"{chance[~possible][0]:g} is out of range. Give probabilities above 0 and at most "
            "1, such as 0.05 for 5%."
        )
    return chance


def _as_days(day: ArrayLike) -> np.ndarray:
    try:
        return _numbers_not_text(day, "days", finite=False)
    except ValueError:
        raise ValueError(
            "The days are not numeric. Give days counted from 1 July, or for a date give "
            "climate_memoranda.season_day(date)."
        ) from None


def _as_dates(dates: Iterable[Any]) -> pd.DatetimeIndex:
    if isinstance(dates, str | Mapping | pd.DataFrame) or not isinstance(dates, Iterable):
        raise ValueError(
            f"Give a list or Series with one date a season, not a {type(dates).__name__}. "
            "first_snowfall(daily) makes one from a daily record."
        )
    when = pd.DatetimeIndex([_date(value) for value in dates])
    if len(when) < 2:
        raise ValueError(
            f"A fit needs 2 seasons or more, and has {len(when)}. If the dates came from "
            "first_snowfall, climate_memoranda.report(dates) says why seasons were left out."
        )
    return when


def _require_one_a_season(known: pd.DatetimeIndex, first_month: int) -> None:
    seasons = known.year.where(known.month >= first_month, known.year - 1)
    if not seasons.has_duplicates:
        return
    season = seasons[seasons.duplicated()][0]
    first, second = known[seasons == season][:2]
    month = pd.Timestamp(season, first_month, 1).month_name()
    raise ValueError(
        f"{first:%Y-%m-%d} and {second:%Y-%m-%d} are both in the season that starts in "
        f"{month} {season}. Give only the first date of each season, as first_snowfall does."
    )


def _date(value: Any) -> pd.Timestamp:
    if pd.isna(value) is True or value is np.ma.masked:
        return pd.NaT
    if isinstance(value, Real) and abs(float(value)) < _MOST_DAYS:
        raise ValueError(f"{value} is not a date. {_DATING_DAY_NUMBERS}")
    if hasattr(value, "calendar"):
        value = value.isoformat()
    written_out = isinstance(value, str) and re.match(r"\d{4}-\d\d?-\d\d?", value)
    if not (written_out or isinstance(value, datetime.date | np.datetime64)):
        raise ValueError(
            f"{value!r} is not a date. Write year-month-day, such as '1950-12-19', or None for a "
            "season without the event."
        )
    try:
        return pd.Timestamp(value).tz_localize(None)
    except ValueError:
        raise ValueError(f"{value!r} is not in the calendar. Correct that date.") from None
