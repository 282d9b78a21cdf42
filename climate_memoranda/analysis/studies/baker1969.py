"""Baker (1969) redone: the chance of a depth of precipitable water, through the year."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from climate_memoranda.analysis.networks import doubts_unspoken
from climate_memoranda.analysis.studies.study import Study, pass_on, place_of_soundings, spoken
from climate_memoranda.methods.adjusted_normal import fit_adjusted_normal
from climate_memoranda.readers.soundings import read_soundings
from climate_memoranda.records.completeness import year_spans
from climate_memoranda.records.moisture import precipitable_water
from climate_memoranda.records.pentads import by_pentad
from climate_memoranda.records.reporting import Kind, Note, inherited, noted, notes_of
from climate_memoranda.records.units import CM_PER_INCH
from climate_memoranda.records.validation import as_labelled, as_numbers, as_period, by_time

DEPTHS = (0.1, 0.25, 0.5, 0.75, 1, 1.25, 1.5, 1.75, 2, 2.25)
# Baker's program stopped adding up the area at this depth.
_TOP_INCHES = 3
# No atmosphere holds this much water.
_MOST_INCHES = 5
_FEWEST_YEARS = 3
_FEWEST_VALUES = 10
_PENTADS = pd.RangeIndex(1, 74, name="pentad")


def redo_baker1969(
    water: Any,
    *,
    depths: ArrayLike = DEPTHS,
    years: tuple[int, int] | None = None,
    as_printed: bool = False,
) -> Study:
    """Redo Baker's Appendix B: the chance of each depth of precipitable water, five days at a time.

    Parameters
    ----------
    water : path, str, list, DataFrame or Series
        One station's soundings, as `read_soundings` takes or returns them. It may also be a Series
        of precipitable water by time in UTC, in inches. It is taken as millimetres if its name
        ends in "mm" and its values are too large for inches.
    depths : array-like, default Baker's ten, from 0.1 to 2.25
        The depths, in inches.
    years : (int, int), optional
        The first and the last year to use.
    as_printed : bool, default False
        Whether to repeat Baker's shortcuts. He lets the area fall where the series' density is
        negative, and rescales it to reach 1 at three inches.

    Returns
    -------
    Study
        Its `table` has a row for each five-day period, or pentad, from 1 (1-5 January) to 73, and
        a column for each depth. A cell is the percent chance that a sounding has so much or more.
        A pentad with under ten values, or values from under three years, is NaN. `fits` has each
        pentad's `AdjustedNormal`. `plot()` draws the chances through the year.

    Warns
    -----
    DataWarning
        If some pentads have too few values, or values that the series cannot describe.

    Examples
    --------
    >>> import pandas as pd
    >>> import climate_memoranda as cm
    >>> from climate_memoranda.paths import OBSERVED
    >>> gps = pd.read_csv(OBSERVED / "tucson-gps-water.csv.gz", index_col=0, parse_dates=True)
    >>> cm.redo_baker1969(gps["water_mm"]).table.loc[[1, 43], 1.0].round().tolist()
    [0.0, 99.0]
    """
    inches = np.atleast_1d(as_numbers(depths, "depths"))
    if inches.ndim > 1 or not len(inches) or not ((inches > 0) & (inches < _MOST_INCHES)).all():
        raise ValueError(
            "Give depths= as a list of inches, above 0 and under 5. 25.4 mm is 1 inch."
        )
    with doubts_unspoken():
        series, place = _in_inches(water)
        pentads = by_pentad(_in_years(series, years))
        samples, notes = _usable_samples(pentads)
        fit = fit_adjusted_normal(samples, as_printed=as_printed)

    chances = 1 - fit.cdf(inches) / fit.cdf([_TOP_INCHES]) if as_printed else fit.sf(inches)
    table = pd.DataFrame(100 * chances, samples.index, pd.Index(inches, name="inches"))
    fits = dict(fit._each_series(name="precipitable_water_in"))
    notes += [*inherited(pentads), *notes_of(fit)]
    pass_on(inherited(pentads), fits)
    title = f"The chance (%) of each depth of precipitable water{place}"
    return spoken(Study("baker1969", title, table.reindex(_PENTADS), fits, notes), notes_of(water))


def _in_inches(water: Any) -> tuple[pd.Series, str]:
    """Give the known values by time, and the words that name their station in a title."""
    place = ""
    water = as_labelled(water)
    if not isinstance(water, pd.Series):
        soundings = read_soundings(water)
        place = place_of_soundings(soundings)
        water = precipitable_water(soundings)
    series = by_time(water)
    notes = inherited(series)
    units_named = re.findall(r"(?<![a-z])(mm|cm)\W*$", str(water.name).lower())
    # A Series keeps its name when it is divided by 25.4, so the name alone proves nothing.
    if units_named == ["mm"] and series.max() > _MOST_INCHES:
        series = series / (10 * CM_PER_INCH)
        notes.append(Note("The values were converted from mm to inches.", Kind.ROUTINE))
    elif units_named == ["cm"]:
        text = "The values are taken as inches, though named as cm. Divide centimetres by 2.54."
        notes.append(Note(text, Kind.DOUBT))
    if series.min() < 0 or series.max() > _MOST_INCHES:
        raise ValueError(
            f"The values run from {series.min():g} to {series.max():g}, which cannot be inches of "
            "precipitable water. Divide millimetres by 25.4, and write NaN for a missing value."
        )
    return noted(series.dropna(), notes), place


def _in_years(series: pd.Series, years: tuple[int, int] | None) -> pd.Series:
    if years is None:
        return series
    first, last = as_period(years)
    chosen = series[(series.index.year >= first) & (series.index.year <= last)]
    if chosen.empty:
        known = year_spans(np.unique(series.index.year))
        raise ValueError(f"No value is from the years chosen. The record has {known}.")
    return noted(chosen, inherited(series))


def _usable_samples(pentads: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    """Give a row for each pentad that has enough values, and the notes on them."""
    samples = pentads.unstack()
    years = pentads.notna().any(axis=1).groupby("pentad").sum()
    usable = (years >= _FEWEST_YEARS) & (samples.count(axis=1) >= _FEWEST_VALUES)
    usable &= samples.nunique(axis=1) > 1
    need = f"{_FEWEST_VALUES} values from {_FEWEST_YEARS} years or more"
    if not usable.any():
        raise ValueError(
            f"The record is too short: no five-day period has {need}. Give more years."
        )

    notes: list[str] = [f"Years used: {year_spans(pentads.index.unique('year'))}."]
    if not usable.all():
        text = f"Pentads left blank for want of {need}: {year_spans(usable.index[~usable])}."
        notes.append(Note(text, Kind.DOUBT))
    return samples[usable], notes
