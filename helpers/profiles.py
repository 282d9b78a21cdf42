"""Look up values in many soundings at once: at a pressure, at the ground, or over a layer."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from helpers.reporting import noted

# Wide enough to bridge a missing 850 or 500 hPa level in a sounding of standard levels only.
WIDEST_GAP_HPA = 300
HIGHEST_PRESSURE_HPA = 1100


class Profiles:
    """The soundings of `read_soundings`, or of any table with its columns, in any row order.

    The ground is the lowest level that has a temperature. Values are interpolated linearly in
    log pressure; they are NaN below the ground, above the data and in a gap wider than 300 hPa.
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
        self._table = soundings
        if self._column("time").hasnans:
            self._table = soundings.dropna(how="all")
        self._rows: np.ndarray | slice = slice(None)
        self.index, sounding = _number_soundings(self._column("station"), self._column("time"))
        pressure = self._values("pressure_hpa")
        if ((pressure <= 0) | (pressure > HIGHEST_PRESSURE_HPA)).any():
            raise ValueError(
                f"pressure_hpa runs from {np.nanmin(pressure):g} to {np.nanmax(pressure):g}. "
                f"Give hectopascals, above 0 and at most {HIGHEST_PRESSURE_HPA}; NaN if unknown."
            )
        # One rising key for all levels lets a single binary search serve every sounding.
        key = _key(sounding, pressure)
        if not (key[1:] >= key[:-1]).all():
            self._rows = np.argsort(key, kind="stable")
        self._sounding, self._pressure = sounding[self._rows], pressure[self._rows]
        self._keys = key[self._rows]
        self._ground = np.full(len(self.index), np.nan)
        with_temperature = np.flatnonzero(~np.isnan(self._values("temperature_c") + self._pressure))
        lowest = with_temperature[np.diff(self._sounding[with_temperature], prepend=-1) != 0]
        self._ground[self._sounding[lowest]] = self._pressure[lowest]
        self._aloft = self._pressure <= self._ground[self._sounding]

    def at(self, column: str, pressure_hpa: float | np.ndarray | pd.Series) -> pd.Series:
        """Give `column` at one pressure, or at a pressure for each sounding."""
        if isinstance(pressure_hpa, pd.Series):
            pressure_hpa = pressure_hpa.reindex(self.index)
        values = self._values(column)
        found = self._interpolate(values, self._known(values), np.asarray(pressure_hpa, float))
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
        known = self._known(values)
        at_top = integrand(self._interpolate(values, known, np.array(top_hpa)), np.array(top_hpa))
        rows = known[self._pressure[known] > top_hpa]
        sounding, pressure = self._sounding[rows], self._pressure[rows]
        lower = integrand(values[rows], pressure)
        # Each level's layer reaches up to the next level, and the last one's to the top.
        last = np.diff(sounding, append=-1) != 0
        depth = pressure - np.where(last, top_hpa, np.roll(pressure, -1))
        upper = np.where(last, at_top[sounding], np.roll(lower, -1))
        layers = np.where(depth <= WIDEST_GAP_HPA, depth * (lower + upper) / 2, np.nan)
        total = np.bincount(sounding, layers, len(self.index))
        grounded = np.zeros(len(self.index), bool)
        grounded[sounding[pressure == self._ground[sounding]]] = True
        return pd.Series(np.where(grounded, total, np.nan), self.index, name=column)

    def result(self, values: pd.Series, name: str, needs: str) -> pd.Series:
        """Name `values`, and add to the soundings' report how many lack what the method `needs`."""
        lines = list(self._table.attrs.get("report", ()))
        if unknown := int(values.isna().sum()):
            lines.append(
                f"{name} is unknown for {unknown:,} of {len(values):,} soundings: {needs}."
            )
        return noted(values.rename(name), lines)

    def _column(self, name: str) -> pd.Series:
        if name not in self._table:
            raise ValueError(f"The soundings have no column {name}. Use read_soundings().")
        return self._table[name]

    def _values(self, name: str) -> np.ndarray:
        return self._column(name).to_numpy(float)[self._rows]

    def _known(self, values: np.ndarray) -> np.ndarray:
        return np.flatnonzero(self._aloft & ~np.isnan(values))

    def _interpolate(self, values: np.ndarray, known: np.ndarray, target: np.ndarray) -> np.ndarray:
        soundings = np.arange(len(self.index))
        if not len(known):
            return np.full(len(soundings), np.nan)
        place = np.searchsorted(known, np.searchsorted(self._keys, _key(soundings, target)))
        above = known.take(place, mode="clip")
        exact = self._pressure[above] == target
        below = np.where(exact, above, known.take(place - 1, mode="clip"))
        top, bottom = self._pressure[above], self._pressure[below]
        usable = (self._sounding[above] == soundings) & (self._sounding[below] == soundings)
        usable &= (top <= target) & (target <= bottom) & (bottom - top <= WIDEST_GAP_HPA)
        with np.errstate(divide="ignore", invalid="ignore"):
            share = np.where(exact, 0, np.log(bottom / target) / np.log(bottom / top))
            return np.where(usable, values[below] + share * (values[above] - values[below]), np.nan)


def _key(sounding: np.ndarray, pressure: np.ndarray) -> np.ndarray:
    return sounding * (2.0 * HIGHEST_PRESSURE_HPA) - pressure


def _number_soundings(station: pd.Series, time: pd.Series) -> tuple[pd.MultiIndex, np.ndarray]:
    """Give the sorted (station, time) pairs, and each row's position among them."""
    codes, times = station.astype("category").cat.codes.to_numpy(), time.values
    # Hashing only the first row of each run of like rows is a hundred times less work.
    starts = np.ones(len(codes), bool)
    starts[1:] = (codes[1:] != codes[:-1]) | (times[1:] != times[:-1])
    first = np.flatnonzero(starts)
    runs = pd.DataFrame({"station": station.iloc[first], "time": time.iloc[first]})
    if runs.isna().any(axis=None):
        raise ValueError("Some levels have no station or no time. Fill them in or drop the rows.")
    groups = runs.astype({"station": str}).groupby(["station", "time"])
    numbers = np.repeat(groups.ngroup().to_numpy(), np.diff(first, append=len(codes)))
    return groups.size().index, numbers
