"""What a briefing takes from soundings: Baker's precipitable water, and the K index."""

from __future__ import annotations

import numpy as np
import pandas as pd

from climate_memoranda.analysis.briefing.estimates import normal_span
from climate_memoranda.analysis.briefing.findings import Findings
from climate_memoranda.analysis.briefing.quantities import SERIES
from climate_memoranda.methods.adjusted_normal import FEWEST_VALUES, fit_adjusted_normal
from climate_memoranda.papers.printed_stations import baker_printed
from climate_memoranda.records.moisture import precipitable_water
from climate_memoranda.records.pentads import by_pentad
from climate_memoranda.records.reporting import Kind, Note, as_note, doubts_of, notes_of
from climate_memoranda.records.stability import k_index
from climate_memoranda.records.validation import by_time

# This pattern matches the keys of the rows that come from soundings.
ALOFT = "water|wettest|k_index"
STORMY_K = 30
# The page gives the number of soundings in its heading, and words the unknown values itself.
_TOPICS_SAID_ELSEWHERE = ("soundings_read", "unknown_values")
_UNRELIABLE_FIT = Note(
    "Baker's fit cannot describe the water of some five-day periods. In the figure of water "
    "through the year, go by the shares that were counted.",
    Kind.DOUBT,
)


def add_soundings(found: Findings, levels: pd.DataFrame) -> None:
    """Add one station's table from `read_soundings` to the findings."""
    station, *others = map(str, levels["station"].unique())
    if others:
        raise ValueError(
            f"The soundings are from {station} and {len(others)} more. Name one station's files."
        )
    found.sounding_station = station
    found.sounding_name = levels.attrs.get("name") or f"station {station}"
    if not found.among(levels["time"].dt.year).any():
        if found.daily is None:
            raise ValueError("No sounding is from the years chosen. Choose others.")
        found.remarks.append("No sounding is from the years chosen.")
        return

    years = levels["time"].dt.year
    if (
        found.daily is None
        and found.stated_normal
        and not found.stated_within(years.min(), years.max())
    ):
        raise ValueError("No sounding is from the years of the normal. Choose others.")

    water = precipitable_water(levels)
    k = k_index(levels)
    notes = map(as_note, notes_of(water, k))
    found.remarks += [note for note in notes if note.topic not in _TOPICS_SAID_ELSEWHERE]
    _note_unknown(found, water, "Precipitable water", "humidity from the ground up to 400 hPa")
    _note_unknown(found, k, "The K index", "readings at 850, 700 and 500 hPa")
    if water.notna().any():
        _add_water(found, by_time(water).dropna().sort_index())
    if k.notna().any():
        _add_k_index(found, by_time(k).dropna().sort_index())


def _note_unknown(found: Findings, values: pd.Series, what: str, needs: str) -> None:
    unknown = values.isna().sum()
    if unknown:
        count = f"{unknown:,} of {len(values):,} soundings"
        found.remarks.append(f"{what} is unknown for {count}: it needs {needs}.")


def _add_k_index(found: Findings, k: pd.Series) -> None:
    k = k[found.among(k.index.year)]
    _add_monthly_means(found, "k_index", "Mean K index", "index", k)
    _add_monthly_means(found, "k_index_stormy", f"K of {STORMY_K} or more", "share", k >= STORMY_K)
    found.add_record("k_index", "Highest K index", "index", k)


def _add_water(found: Findings, water: pd.Series) -> None:
    for name, series in SERIES.items():
        if series.from_water is not None:
            found.add_series(name, series.from_water(water), series.unit)
    found.check_maxima("wettest")

    water = water[found.among(water.index.year)]
    if len(water) == 0:
        return
    found.water = water
    _add_monthly_means(found, "water", "Mean precipitable water", "water", water)
    most = water.groupby(water.index.month).max()
    years = (water.index[0].year, water.index[-1].year)
    found.add_months("water_most", "Most precipitable water", "water", most, "all", years)
    found.add_record("water", "Most precipitable water", "water", water)
    with found.unless_refused("No curve of water through the year"):
        _add_pentads(found, by_pentad(water).unstack(), found.units.limits["water"])


def _add_monthly_means(found: Findings, key: str, label: str, kind: str, values: pd.Series) -> None:
    if len(values) == 0:
        return
    years = values.index.year
    first, last = found.stated_normal or normal_span(years[0], years[-1], years[-1])
    recent = values[(years >= first) & (years <= last)]
    for period, part in {"all": values, "normal": recent}.items():
        if len(part):
            means = part.groupby(part.index.month).mean()
            span = (part.index[0].year, part.index[-1].year)
            found.add_months(key, label, kind, means, period, span)


def _add_pentads(found: Findings, pentads: pd.DataFrame, inches: float) -> None:
    soundings = pentads.count(axis=1)
    if soundings.min() < FEWEST_VALUES:
        raise ValueError(f"it needs {FEWEST_VALUES} soundings in every five days of the calendar")
    fit = fit_adjusted_normal(pentads)
    if set(doubts_of(fit)) - set(doubts_of(pentads)):
        found.remarks.append(_UNRELIABLE_FIT)
    lines = {
        "counted in five days": (pentads >= inches).sum(axis=1) / soundings,
        "Baker's fit": pd.Series(fit.sf(inches), pentads.index),
    }
    printed = baker_printed(found.sounding_station)
    depth = np.round(inches, 4)
    if printed is not None and depth in printed:
        lines["printed in 1969"] = printed[depth] / 100
    found.curves["water"] = lines
