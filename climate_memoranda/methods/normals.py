"""Checking the twelve monthly normals of maximum and minimum temperature that a model is given."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from climate_memoranda.methods.fits import Floats
from climate_memoranda.records.reporting import doubt
from climate_memoranda.records.validation import as_labelled, as_numbers, has_labels, is_xarray

_COLDEST_F = -95
_HOTTEST_F = 140
_COOLEST_SUMMER_F = 45


def as_normals(tmax_f: ArrayLike, tmin_f: ArrayLike) -> tuple[Floats, Floats]:
    """Give the maxima and the minima as arrays, with January to December along the last axis."""
    highs = as_numbers(tmax_f, "maxima")
    lows = as_numbers(tmin_f, "minima")
    if highs.shape != lows.shape or highs.shape[-1:] != (12,):
        raise ValueError(
            f"The maxima have shape {highs.shape} and the minima {lows.shape}. Give both alike, "
            "with twelve monthly normals along the last axis. If the months come first, pass "
            "table.T or numpy.moveaxis(grid, 0, -1); from a daily record, "
            "daily.groupby(daily.index.month)['tmax_f'].mean()."
        )

    _require_same_grid(tmax_f, tmin_f)
    tables = [as_labelled(each) for each in (tmax_f, tmin_f) if has_labels(each)]
    labelled = [each for each in tables if isinstance(each, pd.Series | pd.DataFrame)]
    if len(labelled) == 2:
        _require_aligned(labelled[0], labelled[1])
    for table in labelled:
        require_calendar_order(table)

    _require_possible(highs, "maxima")
    _require_possible(lows, "minima")
    crossed = lows > highs
    if crossed.any():
        raise ValueError(
            f"A minimum of {lows[crossed][0]:g} is above its maximum of {highs[crossed][0]:g}. "
            "Give the maxima first, and both in °F."
        )
    return highs, lows


def celsius_doubts(highs: Floats) -> list[str]:
    """Refuse maxima that are all too cold to be in °F, and warn if only some places' are."""
    if np.isnan(highs).all():
        return []
    warmest = np.nanmax(highs)
    if warmest < _COOLEST_SUMMER_F:
        raise ValueError(
            f"No month's maximum is above {warmest:g}, which is colder than any summer that the "
            "model knows. If these are °C, give 1.8 * celsius + 32, and the threshold in °F too."
        )
    cold_places = np.count_nonzero(highs.max(axis=-1) < _COOLEST_SUMMER_F)
    if cold_places == 0:
        return []
    text = (
        f"Places never as warm as {_COOLEST_SUMMER_F} °F: {cold_places}. Their days are wrong if "
        "they are in °C, and unreliable if not."
    )
    return [doubt(text)]


def _require_same_grid(highs: Any, lows: Any) -> None:
    """Check the places of xarray's grids, which have too many dimensions to become tables."""
    if not (is_xarray(highs) and is_xarray(lows) and highs.ndim > 2):
        return
    is_turned = set(highs.dims) == set(lows.dims) and highs.dims != lows.dims
    shared = [name for name in highs.dims[:-1] if name in highs.indexes and name in lows.indexes]
    # Coordinates that differ only in their precision are the same places.
    is_reordered = any(
        (highs.indexes[name].argsort() != lows.indexes[name].argsort()).any()
        for name in shared
        if not is_turned
    )
    if is_turned or is_reordered:
        raise ValueError(
            "The two grids have their places in different orders. Pass "
            "tmin_f.transpose(*tmax_f.dims).reindex_like(tmax_f) for the minima."
        )


def _require_aligned(highs: pd.Series | pd.DataFrame, lows: pd.Series | pd.DataFrame) -> None:
    places_differ = highs.ndim == 2 and not highs.index.equals(lows.index)
    # Columns such as tmax_1 and tmin_1 differ rightly, but the same labels in another order do not.
    high_months = highs.axes[-1]
    low_months = lows.axes[-1]
    reordered = set(high_months) == set(low_months) and not high_months.equals(low_months)
    if places_differ or reordered:
        raise ValueError(
            "The two tables' rows differ. Match them first with .align(), or with xarray.align."
        )


def require_calendar_order(table: pd.Series | pd.DataFrame) -> None:
    """Refuse months whose labels show that they do not run from January along the last axis."""
    rows_are_months = table.index.name == "month" or _shortened(table.index[:2]) == ["jan", "feb"]
    if table.ndim == 2 and rows_are_months:
        raise ValueError("The months run down the rows. Pass table.T.")
    first_months = _shortened(table.axes[-1][:3])
    if first_months in (["apr", "aug", "dec"], ["1", "10", "11"]):
        raise ValueError("The months are in alphabetical order. Give January to December.")


def _shortened(labels: pd.Index) -> list[str]:
    return [str(label)[:3].lower() for label in labels]


def _require_possible(values: Floats, name: str) -> None:
    absurd = (values < _COLDEST_F) | (values > _HOTTEST_F)
    if absurd.any():
        raise ValueError(
            f"The {name} include {values[absurd][0]:g}, which is no monthly normal in °F. "
            "Write NaN for a missing value, and convert kelvins or tenths to °F."
        )
