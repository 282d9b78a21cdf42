"""Days beyond a temperature in a warmer climate: the question that is brought to WR-80 today."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from climate_memoranda.analysis.reading import read_for_study
from climate_memoranda.analysis.thresholds import (
    Threshold,
    column_named,
    days_for,
    hints_on_unit,
    thresholds_of,
)
from climate_memoranda.analysis.yearly import Station
from climate_memoranda.methods.normals import require_calendar_order
from climate_memoranda.methods.threshold_curve import fit_threshold_curve
from climate_memoranda.records.completeness import year_spans
from climate_memoranda.records.reporting import Kind, Note, inherited, noted, warn_of_doubts
from climate_memoranda.records.validation import as_numbers, as_period

# From the twelve warmings, this gives the share of days beyond the threshold, as years by months.
Shares = Callable[[np.ndarray], np.ndarray]

# A reading is spread this widely, which covers a step of 1 °C as well as one of 1 °F.
_SPREAD_F = 2
_WHAT_IF = (
    "This is a what-if, not a forecast. It assumes that a warmer month will be like the months of "
    "this record that were as warm."
)
_OF_THE_MAXIMUM = Note(
    "These are days whose maximum is so low. For frosts, give of='tmin'; else of='tmax'.",
    Kind.DOUBT,
)
_TOO_RARE = (
    "Few months had days on both sides of the threshold, so each day was simply moved by its "
    "month's degrees."
)


def days_if_warmer(
    daily: Any,
    degrees: ArrayLike,
    *,
    of: str | None = None,
    at_least: float | None = None,
    at_most: float | None = None,
    unit: str | None = None,
    years: tuple[int, int] | None = None,
    read_options: Mapping[str, Any] | None = None,
) -> pd.Series:
    """Give the mean days beyond a threshold in each month, if the climate were warmer.

    It is a what-if, and no forecast: you choose the warming. Do not take that from a station's
    own trend, which forecasts the next ten years worse than their recent mean does.

    Parameters
    ----------
    daily : path, str or DataFrame
        Anything that `read_daily` takes or returns.
    degrees : float, or twelve of them
        The warming in °F, for the whole year or for January to December. Multiply a warming in °C
        by 1.8. With 0 the result is the observed means, and a negative number cools.
    of : {"tmax", "tmin"}, default "tmax"
        Whether the threshold is for the day's maximum or its minimum. For frosts, give "tmin".
    at_least, at_most : float, optional
        The threshold. Give one of the two, or neither for maxima of at least 90 °F or minima of
        at most 32 °F.
    unit : {"F", "C"}, default "F"
        The unit of the threshold, and not of `degrees`.
    years : (int, int), optional
        The first and the last year of the climate to be warmed. The default is the whole record.
    read_options : dict, optional
        Arguments for `read_daily`, such as ``{"units": "metric"}``.

    Returns
    -------
    pandas.Series
        The mean number of days, indexed by month from 1 to 12. Its sum is that of a year.

    Warns
    -----
    DataWarning
        If `at_most` is given without `of`, or if a threshold without a `unit` looks like °C.

    Notes
    -----
    As in Sakamoto (1972, NWS WR-80), a probit curve gives a month's days from its mean. Here it is
    fitted to the station's own months. Every month of the record is warmed, and the observed days
    are moved as the curve moves. So they change smoothly, whereas adding 0.9 °F to readings in
    whole degrees would add no hot day at all. Past the warmest month on record the curve runs on
    as a straight line of probits, so trust a few degrees more than ten.

    As in the briefing, only complete years are used, and months with small gaps are scaled up.

    Examples
    --------
    >>> import climate_memoranda as cm
    >>> from climate_memoranda.paths import OBSERVED
    >>> daily = cm.read_daily(OBSERVED / "clemson.csv.gz")
    >>> for degrees in (0, 0.5, 2):
    ...     print(round(cm.days_if_warmer(daily, degrees, years=(1991, 2020)).sum(), 1))
    55.5
    59.9
    73.8
    """
    warming = _as_twelve(degrees)
    threshold = _threshold(of, at_least, at_most, unit)
    span = None if years is None else as_period(years)
    daily = read_for_study(daily, read_options)
    station = Station(daily)
    observed = station.days_beyond(*threshold).between(span)
    if len(observed) == 0 or observed.by_month is None:
        raise ValueError(
            f"The record has no complete year of {threshold.column} in the years chosen. It runs "
            f"from {station.years[0]} to {station.years[-1]}. Choose other years, or a fuller "
            "record."
        )

    doubts = [_OF_THE_MAXIMUM] if of is None and at_most is not None else []
    if unit is None:
        doubts += hints_on_unit([threshold], days_for([threshold], daily))
    warn_of_doubts(doubts)

    used = np.isin(station.years, observed.years)
    amount = ", ".join(f"{each:zg}" for each in (warming if np.ptp(warming) else warming[:1]))
    asked = f"These are the days with {threshold}, if the climate were warmer by {amount} °F."
    notes = [*doubts, _WHAT_IF, asked, f"Years used: {year_spans(observed.years)}."]
    try:
        shares_at = _by_the_curve(station, threshold, used)
    except ValueError:
        shares_at = partial(_by_moving_days, station, threshold, used)
        notes.append(_TOO_RARE)
    lengths = station.month_lengths[used]
    before, after = ((shares_at(each) * lengths).mean(axis=0) for each in (np.zeros(12), warming))
    days = _moved(observed.by_month.mean(axis=0), before, after, lengths.mean(axis=0))

    notes += [f"Years {note}." for note in observed.notes()]
    months = pd.RangeIndex(1, 13, name="month")
    return noted(pd.Series(days, months, name="days"), [*notes, *inherited(daily)])


def _threshold(of: str | None, at_least: Any, at_most: Any, unit: str | None) -> Threshold:
    column = column_named(of or "tmax")
    if at_least is None and at_most is None:
        return Threshold(column, 90, True) if column == "tmax_f" else Threshold(column, 32, False)
    given = [limit for limit in (at_least, at_most) if limit is not None]
    if len(given) > 1 or np.ndim(given[0]):
        raise ValueError("Give one threshold, as a number: at_least= or at_most=, not both.")
    return thresholds_of(column, given[0], unit, at_least=at_most is None)[0]


def _as_twelve(degrees: ArrayLike) -> np.ndarray:
    warming = as_numbers(degrees, "degrees")
    if warming.shape not in ((), (12,)) or np.isnan(warming).any():
        raise ValueError("Give degrees as one number of °F, or as twelve from January to December.")
    if isinstance(degrees, pd.Series):
        require_calendar_order(degrees)
        if set(degrees.index) == set(range(1, 13)):
            warming = warming[degrees.index.argsort()]
    return np.broadcast_to(warming, 12)


def _by_the_curve(station: Station, threshold: Threshold, used: np.ndarray) -> Shares:
    means = station.monthly_means(threshold.column)[used]
    beyond = station.months_beyond(*threshold)[used]
    known = station.known_days(threshold.column)[used]
    curve = fit_threshold_curve(means.ravel(), beyond.ravel(), known.ravel())
    if (curve.central_slope > 0) != threshold.at_least:
        raise ValueError("The curve slopes the wrong way, as it can by luck among few months.")
    return lambda warming: curve.extended_share(means + warming)


def _by_moving_days(
    station: Station, threshold: Threshold, used: np.ndarray, warming: np.ndarray
) -> np.ndarray:
    months = station.days(threshold.column)
    shift = np.tile(warming, len(station.years)).repeat(station.month_lengths.ravel())
    excess = months.values + shift - threshold.limit_f
    # A reading at the threshold counts, and it stands for half a degree on either side.
    past_the_edge = 0.5 + (excess if threshold.at_least else -excess)
    beyond = np.nan_to_num(np.clip(past_the_edge / _SPREAD_F + 0.5, 0, 1))
    totals = np.add.reduceat(beyond, months.starts).reshape(-1, 12)
    return (totals / station.known_days(threshold.column))[used]


def _moved(
    observed: np.ndarray, before: np.ndarray, after: np.ndarray, length: np.ndarray
) -> np.ndarray:
    """Move the observed days as the modelled ones moved, keeping them within the month."""
    with np.errstate(divide="ignore", invalid="ignore"):
        fewer = observed * after / before
        more = observed + (length - observed) * (after - before) / (length - before)
    return np.select([after < before, after > before], [fewer, more], observed)
