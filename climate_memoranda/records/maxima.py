"""Each year's largest value, and the maxima that look out of place among the rest."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
import pandas as pd
from scipy import special

from climate_memoranda.records.completeness import MAX_MISSING, Months, year_spans
from climate_memoranda.records.labels import are_years
from climate_memoranda.records.reporting import Kind, Note, as_note, doubt, inherited, noted
from climate_memoranda.records.validation import FEWEST_YEARS, as_labelled, by_time

# These are in standard deviations of the other maxima. A Gumbel record's top seldom leads by more.
_FAR_AHEAD = 4
_FAR_BEHIND = 2
# This is the chance that normal maxima, whose low tail is longer than Gumbel's, are doubted.
_FALSE_ALARMS = 0.001
# A wild value leads by this many standard deviations. So can a real storm, so an amount must also
# be so many times the next. Temperatures vary by less than this share of their mean, or pass zero.
_WILD_LEAD = 6
_WILD_TIMES = 4
_NARROW_SPREAD = 0.1
_FEWEST_TO_JUDGE_SPREAD = 10
# Wild values hide each other, so this many are tried together, if they are few among the rest.
_MOST_WILD = 5
_YEARS_FOR_EACH_WILD = 4


def annual_maxima(
    values: pd.Series, *, months: Iterable[int] = range(1, 13), max_missing: int = MAX_MISSING
) -> pd.Series:
    """Find the largest value of each complete calendar year.

    Parameters
    ----------
    values : pandas.Series
        One station's values in any unit, indexed by time or as `precipitable_water` gives them.
        A day counts as known if it has any value.
    months : iterable of int, default 1 to 12
        The months that must be complete. Where the maximum always falls in one season, name its
        months, and gaps in the others will cost no years. The maximum is still the whole year's.
    max_missing : int, default 10
        The most days that a month may lack, from 0 to 10. It may never lack 5 in a row. This is
        the WMO's rule.

    Returns
    -------
    pandas.Series
        The maxima, indexed by year. A year is NaN if one of its `months` is incomplete.

    Warns
    -----
    DataWarning
        If a few maxima are wildly above the rest, or if a value may be a code for a missing one.

    Examples
    --------
    >>> import pandas as pd
    >>> import climate_memoranda as cm
    >>> days = pd.date_range("2001-01-01", "2002-03-31")
    >>> cm.annual_maxima(pd.Series(days.day_of_year, days)).to_dict()
    {2001: 365.0, 2002: nan}
    """
    needed = sorted(set(months)) if isinstance(months, Iterable) else []
    if not needed or not set(needed) <= set(range(1, 13)):
        raise ValueError(f"months is {months!r}. Give a list of 1 to 12, such as [7, 8, 9].")
    values = as_labelled(values)
    series = by_time(values)
    daily = series
    if not (series.index.is_normalized and series.index.is_unique):
        daily = series.resample("D").max()

    calendar, positions = Months.whole_years(daily.index)
    calendar.values[positions] = daily.to_numpy()
    year = calendar.index.year.rename("year")
    missing, complete = calendar.missing(max_missing)
    needed_and_complete = pd.Series(complete & calendar.index.month.isin(needed))
    whole = needed_and_complete.groupby(year).sum() == len(needed)
    monthly = pd.Series(calendar.maxima(), name=values.name)
    maxima = monthly.groupby(year).max().where(whole)

    notes = inherited(series)
    notes += high_maximum(maxima, notes)
    if not whole.all():
        lacking = "a month"
        if len(needed) < 12:
            lacking += f" among {', '.join(map(str, needed))}"
        years = year_spans(whole.index[~whole])
        notes.append(f"Years given no maximum, for want of {lacking}: {years}.")
    days_lacking = pd.Series(missing).groupby(year).sum()[whole]
    if days_lacking.any():
        notes.append(
            f"Years kept although they lack some days: {np.count_nonzero(days_lacking):,} "
            f"(days lacking: {days_lacking.sum():,}). Their maxima may be low."
        )
    return noted(maxima, notes)


def far_ahead(maxima: pd.Series) -> list[str]:
    """Name the largest maxima if they stand so far above the rest that they may be errors.

    A few sound records in a hundred have one, so the caller decides whether to warn of it.
    """
    ranked = maxima.dropna().sort_values()
    count = _count_wild(ranked.to_numpy()) or int(_leads_by_much(ranked))
    if not count:
        return []
    advice = "Check it: if it is an error, it inflates every return level."
    return [Note(f"{_far_beyond(ranked, count)}. {advice}", Kind.DOUBT, topic="high maximum")]


def high_maximum(maxima: pd.Series, earlier: Iterable[str]) -> list[str]:
    """Warn of wild maxima, or note one that only leads by much, unless `earlier` notes have."""
    if any(as_note(line).topic == "missing code" for line in earlier):
        return []
    ranked = maxima.dropna().sort_values()
    count = _count_wild(ranked.to_numpy())
    if count:
        text = f"{_far_beyond(ranked, count)}. {_if_wild(ranked, count)}"
        return [] if text in earlier else [doubt(text, topic="high maximum")]
    if _leads_by_much(ranked):
        text = f"{_far_beyond(ranked, 1)}, so rare levels rest largely on it."
        return [Note(text, topic="high maximum")]
    return []


def wild_years(yearly: pd.Series, earlier: Iterable[str]) -> list[str]:
    """Warn of years wildly above or below the rest, unless `earlier` notes have."""
    doubted = {as_note(line).topic for line in earlier if as_note(line).kind is Kind.DOUBT}
    if doubted & {"missing code", "high maximum"}:
        return []
    rising = yearly.dropna().sort_values().rename_axis("year")
    notes: list[str] = []
    for sign, ranked in ((1, rising), (-1, rising.iloc[::-1])):
        count = _count_wild(sign * ranked.to_numpy())
        if count:
            text = f"{_far_beyond(ranked, count, 'value')}. {_if_wild(ranked, count)}"
            notes.append(doubt(text, "wild value"))
    return notes


def _far_beyond(ranked: pd.Series, count: int, noun: str = "maximum") -> str:
    """Say that the last `count` values lie far beyond the rest."""
    named = " and the ".join(
        f"{noun}{_of_year(ranked.index, -place)}, {ranked.iloc[-place]:.4g},"
        for place in range(1, count + 1)
    )
    lie = "lies" if count == 1 else "lie"
    following = ranked.iloc[-count - 1]
    return f"The {named} {lie} far beyond all the others (the next is {following:.4g})"


def _if_wild(ranked: pd.Series, count: int) -> str:
    usual, wild = ranked.iloc[[-count - 1, -count]]
    mended = f"values.where(values {'<' if usual < wild else '>'} {(usual + wild) / 2:.6g})"
    if count == 1:
        return (
            f"Check it. If it is an error, put NaN in its place, as {mended} does for a Series. If "
            "it is right, the result stands, but rests largely on that one value."
        )
    return (
        f"Check these {count}. If they are errors, put NaN in their place, as {mended} does for a "
        "Series. If they are right, the result stands, but rests largely on them."
    )


def _leads_by_much(ranked: pd.Series) -> bool:
    if len(ranked) < FEWEST_YEARS:
        return False
    others = ranked.iloc[:-1]
    return bool(ranked.iloc[-1] - others.max() > _FAR_AHEAD * others.std())


def _count_wild(ranked: np.ndarray) -> int:
    """Count the values at the end of rising ones that are wild beside all those before them."""
    most = np.clip(np.count_nonzero(ranked) // _YEARS_FOR_EACH_WILD, 1, _MOST_WILD)
    for count in range(most, 0, -1):
        if _ends_wildly(ranked[: len(ranked) - count + 1]):
            return count
    return 0


def _ends_wildly(ranked: np.ndarray) -> bool:
    """Say whether the last of rising values is farther out than even a heavy tail explains."""
    others = ranked[:-1]
    if len(others) and others[0] == 0:
        # Years without the event say nothing of how large it can be.
        others = others[others > 0]
    if len(others) < FEWEST_YEARS - 1:
        return False
    s = others.std(ddof=1)
    if s == 0 or ranked[-1] - others[-1] <= _WILD_LEAD * s:
        return False
    is_amount = others[0] > 0 and s > _NARROW_SPREAD * others.mean()
    if is_amount or len(others) + 1 < _FEWEST_TO_JUDGE_SPREAD:
        return bool(ranked[-1] > _WILD_TIMES * np.abs(others).max())
    return True


def mostly_zero(maxima: np.ndarray, fewest: int) -> list[str]:
    """Warn if most known maxima are zero, for a fit that needs the `fewest` years."""
    events = np.count_nonzero(maxima)
    if maxima.min() < 0 or 2 * events >= len(maxima):
        return []
    text = (
        f"{len(maxima) - events} of the {len(maxima)} maxima are 0, which this distribution cannot "
        "describe, so its levels are unreliable. If those years were not observed, write NaN for "
        "them. If they had no event, "
    )
    if events < fewest:
        text += f"too few are left to fit: say only that {events} of {len(maxima)} years had one."
    else:
        text += (
            "fit values[values > 0] of a Series or an array, and take that fit's "
            f"return_level(years * {events} / {len(maxima)}) for the level of so many years."
        )
    return [doubt(text, topic="zero maxima")]


def far_behind(maxima: pd.Series) -> list[str]:
    """Warn of maxima so far below the rest that they may come from only part of a year."""
    ranked = maxima.dropna().sort_values()
    values = ranked.to_numpy()
    if len(values) < FEWEST_YEARS:
        return []
    # A record has two ends, and two short years would hide each other from a test of one.
    for suspects in (2, 1):
        others = values[suspects:]
        if not _is_low_outlier(values[suspects - 1], others):
            continue
        text = f"The maximum{_of_year(ranked.index, 0)}, {values[0]:.4g}, lies far below the others"
        if suspects == 2:
            text += f", as does one of {values[1]:.4g}"
        text += (
            f" (the next is {others[0]:.4g}). Check that the whole year was observed: part of a "
            "year widens the fit and inflates the rare levels. climate_memoranda.annual_maxima "
            "leaves such years out."
        )
        return [doubt(text, topic="low maximum")]
    return []


def _is_low_outlier(value: float, others: np.ndarray) -> bool:
    """Apply Grubbs's (1950) test, and ask also for a clear gap below the lowest of `others`."""
    n = len(others)
    s = others.std(ddof=1)
    if s == 0 or others.min() - value <= _FAR_BEHIND * s:
        return False
    t = (value - others.mean()) / (s * np.sqrt(1 + 1 / n))
    return bool((n + 1) * special.stdtr(n - 1, t) < _FALSE_ALARMS)


def _of_year(labels: pd.Index, position: int) -> str:
    if isinstance(labels, pd.DatetimeIndex | pd.PeriodIndex):
        return f" of {labels[position].year}"
    if labels.name == "year" or are_years(labels):
        return f" of {labels[position]}"
    return ""
