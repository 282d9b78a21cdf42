"""Look up values in many soundings at once: at a pressure, at the ground, or over a layer."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
import pandas as pd

from climate_memoranda.records.lost_ground import start_too_high
from climate_memoranda.records.reporting import Note, inherited, noted

# This can bridge a missing 850 or 500 hPa level in a sounding of standard levels only.
WIDEST_GAP_HPA = 300
HIGHEST_PRESSURE_HPA = 1100
_COLDEST_C = -170
_HOTTEST_C = 60


class Profiles:
    """The soundings of `read_soundings`, or of any table with its columns, in any row order.

    The ground is the lowest level with a temperature or a wind other than calm (zeros may be mere
    filling). Values are interpolated linearly in log pressure; they are NaN below the ground,
    above the data and in a gap wider than 300 hPa. A sounding that starts far above the station's
    others has lost its ground, and with it all surface values and sums from the ground up.
    Every result is a Series indexed by (station, time).

    >>> levels = {"pressure_hpa": [900, 800, 700], "temperature_c": [20, 12, 4]}
    >>> profiles = Profiles(pd.DataFrame(levels).assign(station="A", time="2000-07-01"))
    >>> profiles.at("temperature_c", 850).round(2).tolist()
    [16.12]
    >>> profiles.at("temperature_c", 925).tolist(), profiles.surface("pressure_hpa").tolist()
    ([nan], [900.0])
    """

    def __init__(self, soundings: pd.DataFrame) -> None:
        if not isinstance(soundings, pd.DataFrame):
            raise ValueError("Soundings must be a table: pass the result of read_soundings().")
        self._given = soundings
        self._table = soundings
        if self._column("time").hasnans:
            self._table = soundings.dropna(how="all")
        self._rows: np.ndarray | slice = slice(None)
        self.index, sounding = _number_soundings(self._column("station"), self._column("time"))
        pressure = self._values("pressure_hpa")
        self._check_units(pressure)

        # One rising key for all levels lets a single binary search serve every sounding.
        keys = level_key(sounding, pressure)
        if not (keys[1:] >= keys[:-1]).all():
            self._rows = np.argsort(keys, kind="stable")
        self._keys = keys[self._rows]
        self._sounding = sounding[self._rows]
        self._pressure = pressure[self._rows]

        self._ground = self._find_ground()
        self._above_ground = self._pressure <= self._ground[self._sounding]
        self._known_rows: dict[str, np.ndarray] = {}
        self._groundless = start_too_high(self.index.codes[0], self._ground, self._ground_height)
        self._ground[self._groundless] = np.nan

    def at(self, column: str, pressure_hpa: float | np.ndarray | pd.Series) -> pd.Series:
        """Give `column` at one pressure, or at a pressure for each sounding."""
        if isinstance(pressure_hpa, pd.Series):
            pressure_hpa = pressure_hpa.reindex(self.index)
        found = self._interpolate(column, np.asarray(pressure_hpa, float))
        return pd.Series(found, self.index, name=column)

    def surface(self, column: str) -> pd.Series:
        """Give `column` at the ground; NaN where it was not reported there."""
        return self.at(column, self._ground)

    def integral(
        self, column: str, top_hpa: float, integrand: Callable[[np.ndarray, np.ndarray], np.ndarray]
    ) -> pd.Series:
        """Integrate `integrand(column, pressure)` over hPa by trapezoids, ground to `top_hpa`.

        The result is NaN unless `column` spans that layer.
        """
        values = self._values(column)
        top = np.array(top_hpa, float)
        at_top = integrand(self._interpolate(column, top), top)

        rows = np.flatnonzero(self._above_ground & (self._pressure > top) & ~np.isnan(values))
        sounding = self._sounding[rows]
        pressure = self._pressure[rows]
        new_sounding = sounding[1:] != sounding[:-1]
        is_lowest = np.ones(len(rows), bool)
        is_lowest[1:] = new_sounding
        is_highest = np.ones(len(rows), bool)
        is_highest[:-1] = new_sounding

        # Each level's layer reaches up to the next level, and the highest one's to the top.
        lower = integrand(values[rows], pressure)
        upper = np.roll(lower, -1)
        upper[is_highest] = at_top[sounding[is_highest]]
        depth = pressure - np.roll(pressure, -1)
        depth[is_highest] = pressure[is_highest] - top
        depth[depth > WIDEST_GAP_HPA] = np.nan
        total = np.bincount(sounding, depth * (lower + upper), len(self.index)) / 2

        lowest_known = np.full(len(self.index), np.nan)
        lowest_known[sounding[is_lowest]] = pressure[is_lowest]
        from_the_ground = np.where(lowest_known == self._ground, total, np.nan)
        return pd.Series(from_the_ground, self.index, name=column)

    def result(self, values: pd.Series, name: str, needs: str) -> pd.Series:
        """Name `values`, and add to the soundings' report how many lack what the method `needs`."""
        lines = inherited(self._given)
        lost = self.index[self._groundless]
        if len(lost):
            station, time = lost[0]
            lines.append(
                "Soundings that start far above the station's others, and so have no ground and "
                f"no water: {len(lost):,} (the first is {station} {str(time)[:16]})."
            )
        unknown = int(values.isna().sum())
        if unknown:
            text = f"{name} is unknown for {unknown:,} of {len(values):,} soundings: {needs}."
            lines.append(Note(text, topic="unknown_values"))
        return noted(values.rename(name), lines)

    def _column(self, name: str) -> pd.Series:
        if name not in self._table:
            raise ValueError(f"The soundings have no column {name}. Use read_soundings().")
        return self._table[name]

    def _values(self, name: str) -> np.ndarray:
        return self._column(name).to_numpy(float)[self._rows]

    def _check_units(self, pressure: np.ndarray) -> None:
        if ((pressure <= 0) | (pressure > HIGHEST_PRESSURE_HPA)).any():
            raise ValueError(
                f"pressure_hpa runs from {np.nanmin(pressure):g} to {np.nanmax(pressure):g}. "
                f"Give hectopascals, above 0 and at most {HIGHEST_PRESSURE_HPA}; NaN if unknown."
            )
        for name in ("temperature_c", "dewpoint_c"):
            if name not in self._table:
                continue
            values = self._values(name)
            absurd = values[(values < _COLDEST_C) | (values > _HOTTEST_C)]
            if len(absurd):
                raise ValueError(f"{name} has {absurd[0]:g}. Give degrees Celsius; NaN if unknown.")

    def _find_ground(self) -> np.ndarray:
        """Give the pressure of each sounding's lowest level with a temperature or a wind."""
        measured = ~np.isnan(self._values("temperature_c"))
        if "u_kt" in self._table and "v_kt" in self._table:
            rest = np.flatnonzero(~measured)
            speed = np.hypot(self._values("u_kt")[rest], self._values("v_kt")[rest])
            measured[rest] = speed > 0
        rows = np.flatnonzero(measured & (self._pressure > 0))
        if len(rows) == 0:
            return np.full(len(self.index), np.nan)
        lowest, _ = self._rows_around(rows, np.array(HIGHEST_PRESSURE_HPA))
        return np.where(self._is_own(lowest), self._pressure[lowest], np.nan)

    def _ground_height(self) -> np.ndarray:
        if "height_m" not in self._table:
            return np.full(len(self.index), np.nan)
        return self._interpolate("height_m", self._ground)

    def _rows_around(self, rows: np.ndarray, target: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Give the first of `rows` at or above `target` in each sounding, and the one before.

        Where a sounding has no such row, the row given is another sounding's or on the wrong side.
        """
        target_keys = level_key(np.arange(len(self.index)), target)
        among_all = np.searchsorted(self._keys, target_keys)
        among_rows = np.searchsorted(rows, among_all)
        return rows.take(among_rows, mode="clip"), rows.take(among_rows - 1, mode="clip")

    def _is_own(self, rows: np.ndarray) -> np.ndarray:
        """Say whether the row that was found for each sounding belongs to it."""
        return self._sounding[rows] == np.arange(len(self.index))

    def _interpolate(self, column: str, target: np.ndarray) -> np.ndarray:
        values = self._values(column)
        if column not in self._known_rows:
            self._known_rows[column] = np.flatnonzero(self._above_ground & ~np.isnan(values))
        known = self._known_rows[column]
        if len(known) == 0:
            return np.full(len(self.index), np.nan)

        above, below = self._rows_around(known, target)
        is_reported = self._pressure[above] == target
        below = np.where(is_reported, above, below)
        top = self._pressure[above]
        bottom = self._pressure[below]
        is_spanned = (top <= target) & (target <= bottom) & (bottom - top <= WIDEST_GAP_HPA)
        usable = self._is_own(above) & self._is_own(below) & is_spanned

        with np.errstate(divide="ignore", invalid="ignore"):
            share = np.log(bottom / target) / np.log(bottom / top)
            share = np.where(is_reported, 0, share)
            interpolated = values[below] + share * (values[above] - values[below])
        return np.where(usable, interpolated, np.nan)


def level_key(sounding: np.ndarray, pressure: np.ndarray) -> np.ndarray:
    """Give a number that rises from one sounding to the next, and within each from the ground."""
    return sounding * (2.0 * HIGHEST_PRESSURE_HPA) - pressure


def _number_soundings(station: pd.Series, time: pd.Series) -> tuple[pd.MultiIndex, np.ndarray]:
    """Give the sorted (station, time) pairs, and each row's position among them."""
    codes = station.astype("category").cat.codes.to_numpy()
    times = time.values
    # Hashing only the first row of each run of like rows is a hundred times less work.
    starts_a_run = np.ones(len(codes), bool)
    starts_a_run[1:] = (codes[1:] != codes[:-1]) | (times[1:] != times[:-1])
    first_rows = np.flatnonzero(starts_a_run)
    runs = pd.DataFrame({"station": station.iloc[first_rows], "time": time.iloc[first_rows]})
    if runs.isna().any(axis=None):
        raise ValueError("Some levels have no station or no time. Fill them in or drop the rows.")

    soundings = runs.astype({"station": str}).groupby(["station", "time"])
    run_lengths = np.diff(first_rows, append=len(codes))
    numbers = np.repeat(soundings.ngroup().to_numpy(), run_lengths)
    return soundings.size().index, numbers
