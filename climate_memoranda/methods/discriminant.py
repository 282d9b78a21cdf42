"""Fisher's linear discriminant between quiet and stormy days, and Randerson's: the Z index."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from climate_memoranda.methods import limits
from climate_memoranda.methods.blocks import blocks_of, jackknife_error
from climate_memoranda.methods.fits import (
    LEVEL,
    Fit,
    Floats,
    Limits,
    Parameters,
    Sample,
    holding,
    sample_of,
)
from climate_memoranda.records.missing_codes import code_doubts
from climate_memoranda.records.pairing import paired, require_independent
from climate_memoranda.records.predictors import sounding_predictors
from climate_memoranda.records.profiles import Profiles
from climate_memoranda.records.reporting import doubt, inherited, noted
from climate_memoranda.records.validation import as_labelled, as_numbers, with_notes

# The height is that of NOAA's IGRA station list; the paper gives only the pressure.
YUCCA_FLAT_M = 1197
YUCCA_FLAT_HPA = 880
# 20 m moves Z by about one of the paper's classes of three. Pressure also moves with the weather.
_NEAR_M = 20
_NEAR_HPA = 15


@dataclass(frozen=True, eq=False, repr=False)
class Discriminant(Fit):
    """The index Z = scale × (Σ coefficient × predictor - centre), where low Z means storms.

    `fit_discriminant` gives one.

    Attributes
    ----------
    coefficients : pandas.Series
        The weight of each predictor, per unit of it, indexed by its name.
    centre : float
        The weighted sum at which Z is zero.
    scale : float
        A factor that changes only the size of Z.

    Examples
    --------
    >>> import pandas as pd
    >>> import climate_memoranda as cm
    >>> days = pd.DataFrame({"dry": [9, 11, 1, 3]})
    >>> round(cm.fit_discriminant(days, pd.Series([0, 0, 1, 1])).centre)
    24
    """

    coefficients: pd.Series
    centre: float
    scale: float = 1.0

    def terms(self, predictors: pd.DataFrame) -> pd.DataFrame:
        """Multiply each predictor by its coefficient.

        Parameters
        ----------
        predictors : pandas.DataFrame
            A row for each day, with the columns that were fitted, in the same units.

        Returns
        -------
        pandas.DataFrame
            The products. A row adds up to the Z* of Randerson's (1977) Equation 1.

        Examples
        --------
        >>> import pandas as pd
        >>> import climate_memoranda as cm
        >>> days = pd.DataFrame({"dry": [9, 11, 1, 3]})
        >>> fit = cm.fit_discriminant(days, pd.Series([0, 0, 1, 1]))
        >>> fit.terms(days)["dry"].round().tolist()
        [36.0, 44.0, 4.0, 12.0]
        """
        predictors = as_labelled(predictors)
        lacking = [str(name) for name in self.coefficients.index if name not in predictors]
        if lacking:
            raise ValueError(f"The predictors lack {', '.join(lacking)}. Add those columns.")
        terms = predictors[self.coefficients.index] * self.coefficients
        return noted(terms, inherited(self, predictors))

    def index(self, predictors: pd.DataFrame) -> pd.Series:
        """Give Z for each day.

        Parameters
        ----------
        predictors : pandas.DataFrame
            A row for each day, with the columns that were fitted, in the same units.

        Returns
        -------
        pandas.Series
            Z, which is NaN where a predictor is unknown.

        Examples
        --------
        >>> import pandas as pd
        >>> import climate_memoranda as cm
        >>> days = pd.DataFrame({"dry": [9, 11, 1, 3]})
        >>> fit = cm.fit_discriminant(days, pd.Series([0, 0, 1, 1]))
        >>> fit.index(days).round().tolist()
        [12.0, 20.0, -20.0, -12.0]
        """
        weighted_sum = self.terms(predictors).sum(axis=1, skipna=False)
        return noted(self.scale * (weighted_sum - self.centre), inherited(self, predictors))

    def centred_at(self, z: float) -> Discriminant:
        """Move the zero of the index, as Randerson's (1977) Equation 2 does.

        Parameters
        ----------
        z : float
            The present value that is to become zero, such as the result of `even_odds`.

        Returns
        -------
        Discriminant
            The same coefficients with a new centre.

        Examples
        --------
        >>> import pandas as pd
        >>> import climate_memoranda as cm
        >>> days = pd.DataFrame({"dry": [9, 11, 1, 3]})
        >>> fit = cm.fit_discriminant(days, pd.Series([0, 0, 1, 1]))
        >>> fit.centred_at(2).index(days).round().tolist()
        [10.0, 18.0, -22.0, -14.0]
        """
        moved = replace(self, centre=self.centre + z / self.scale)
        return noted(holding(moved, sample_of(self)), inherited(self))

    def interval(self, predictors: pd.DataFrame, level: float = LEVEL) -> Limits:
        """Give the confidence limits of `index(predictors)`.

        Parameters
        ----------
        predictors : pandas.DataFrame
            A row for each day, with the columns that were fitted, in the same units.
        level : float, default 0.9
            The chance that the limits hold the Z that an endless record would give.

        Returns
        -------
        low, high : pandas.Series
            The limits of each day's Z. They allow for spells of weather, by a block jackknife.

        Examples
        --------
        >>> import pandas as pd
        >>> import climate_memoranda as cm
        >>> days = pd.DataFrame({"dry": [9, 4, 11, 1, 5, 3, 8, 6] * 5})
        >>> low, high = cm.fit_discriminant(days, [0, 1] * 20).interval(days[:1])
        >>> print(f"{low[0]:.1f} to {high[0]:.1f}")
        3.0 to 4.1
        """
        predictors = as_labelled(predictors)
        z = self.index(predictors)
        refits = self._refits()
        x = np.nan_to_num(predictors[self.coefficients.index].to_numpy(float))
        without_each = refits[:, :-1] @ x.T - refits[:, -1:]
        error = abs(self.scale) * jackknife_error(without_each)
        return limits.student(z, error, len(refits) - 1, level)

    def _parameters(self, level: float) -> Parameters:
        names = [*self.coefficients.index, "centre"]
        estimates = np.append(self.coefficients, self.centre)
        low = high = np.full(len(names), np.nan)
        if sample_of(self) is not None:
            refits = self._refits()
            low, high = limits.student(estimates, jackknife_error(refits), len(refits) - 1, level)
        return dict(zip(names, zip(estimates, low, high, strict=True), strict=True))

    def _refits(self) -> Floats:
        """Give a row of the coefficients and the centre for each block that is left out."""
        sample = self._required_sample()
        refits = np.full((sample.blocks.max() + 1, sample.x.shape[1] + 1), np.nan)
        for block in range(len(refits)):
            kept = sample.blocks != block
            stormy = sample.values[kept]
            is_enough = stormy.any() and not stormy.all() and len(stormy) > sample.x.shape[1] + 1
            if is_enough:
                with suppress(np.linalg.LinAlgError):
                    refits[block] = np.append(*_fishers_solution(sample.x[kept], stormy))
        # If the fit rests on one block, the others cannot say how good it is.
        return refits if np.isfinite(refits).all() else np.full_like(refits, np.nan)

    def __repr__(self) -> str:
        names = ", ".join(map(str, self.coefficients.index))
        return self._with_note_count(f"Linear discriminant on {names}, centre {self.centre:.5g}")


RANDERSON = Discriminant(
    pd.Series(
        {
            "pressure_surface_hpa": 165.19,
            "temperature_surface_c": -14.63,
            "depression_surface_c": 11.73,
            "temperature_850_c": 31.52,
            "depression_800_c": 38.22,
            "height_700_m": -17.30,
            "temperature_500_c": 85.89,
            "u_500_kt": 12.69,
            "dewpoint_500_c": -12.85,
        }
    ),
    centre=93200,
    scale=0.01,
)


def z_index(soundings: pd.DataFrame) -> pd.Series:
    """Give the Z index of Randerson (1977, NWS WR-119), Equations 1 and 2 exactly as printed.

    Do not read a probability from it. At Yucca Flat's height the printed equations give values
    well below the paper's range of -5 to 17, for a reason not known. Z also falls by about 17 for
    each 100 m of ground. `fit_discriminant` makes a local index.

    Parameters
    ----------
    soundings : pandas.DataFrame
        A table from `read_soundings`.

    Returns
    -------
    pandas.Series
        Z, indexed by station and time. It is NaN where the ground is above 850 hPa.

    Warns
    -----
    DataWarning
        If the ground is over 20 m from Yucca Flat's 1,197 m or, where its height is unknown, over
        15 hPa from 880.

    Notes
    -----
    Z = 0.01 (165.19 p - 14.63 T + 11.73 D + 31.52 T850 + 38.22 D800 - 17.30 z700 + 85.89 T500
    + 12.69 u500 - 12.85 Td500 - 93200). The surface's pressure p is in hPa, the height z in m and
    the wind u in knots. Temperatures T, dew points Td and their depressions D are in °C.

    Examples
    --------
    >>> import pandas as pd
    >>> import climate_memoranda as cm
    >>> sounding = pd.DataFrame({
    ...     "station": "A", "time": pd.Timestamp("2000-07-01"), "u_kt": 10,
    ...     "pressure_hpa": [880, 800, 700, 500], "height_m": [1197, 2020, 3150, 5870],
    ...     "temperature_c": [20, 18, 10, -9], "dewpoint_c": [2, 0, -4, -25]})
    >>> cm.z_index(sounding).round(1).tolist()
    [-14.4]
    """
    profiles = Profiles(soundings)
    predictors = sounding_predictors(soundings, RANDERSON.coefficients.index)
    needs = "it needs 850 hPa above ground, humidity up to 500, height at 700 and wind at 500"
    z = profiles.result(RANDERSON.index(predictors), "z_index", needs)
    caution = "Z as printed misses the paper's own range: read no probability from it."
    return with_notes(z, [caution, *_elevation_doubts(profiles)])


def _elevation_doubts(profiles: Profiles) -> list[str]:
    metres_away = (profiles.surface("height_m") - YUCCA_FLAT_M).abs()
    hpa_away = (profiles.surface("pressure_hpa") - YUCCA_FLAT_HPA).abs()
    is_away = np.where(metres_away.notna(), metres_away > _NEAR_M, hpa_away > _NEAR_HPA)
    if not is_away.any():
        return []
    text = (
        f"{is_away.sum():,} of {len(is_away):,} soundings start away from Yucca Flat's elevation "
        f"({YUCCA_FLAT_M:,} m), and Z falls by about 17 for each 100 m. "
        "Fit a local index with fit_discriminant."
    )
    return [doubt(text)]


def balanced_cases(storms: pd.Series, each: int = 300, *, as_printed: bool = False) -> pd.Series:
    """Keep equal numbers of stormy and quiet days, spread evenly through the record.

    Parameters
    ----------
    storms : pandas.Series
        For each day, true or false, or an amount such as hours of storm, where 0 means none.
    each : int, default 300
        The number of days of each kind. If the rarer kind has fewer, both have that number.
    as_printed : bool, default False
        Whether to take the first days of each kind, as Randerson (1977) did. That draws the two
        kinds from different years.

    Returns
    -------
    pandas.Series
        The chosen days of `storms`, in order.

    Examples
    --------
    >>> import pandas as pd
    >>> import climate_memoranda as cm
    >>> storms = pd.Series([0, 0, 0, 3, 0, 1])
    >>> cm.balanced_cases(storms).index.tolist()
    [0, 3, 4, 5]
    >>> cm.balanced_cases(storms, as_printed=True).index.tolist()
    [0, 1, 3, 5]
    """
    if not (each >= 1 and each % 1 == 0):
        raise ValueError(f"each is {each}; give a whole number of days, 1 or more.")
    storms = as_labelled(storms)
    known = storms.dropna().sort_index(kind="stable")
    notes = [*inherited(storms), *code_doubts(as_numbers(known, "storms"), "storms")]
    stormy = _both_kinds(known).to_numpy(bool)
    storm_rows = np.flatnonzero(stormy)
    quiet_rows = np.flatnonzero(~stormy)
    n = int(min(each, len(storm_rows), len(quiet_rows)))
    if as_printed:
        chosen = [storm_rows[:n], quiet_rows[:n]]
    else:
        chosen = [_evenly_spread(storm_rows, n), _evenly_spread(quiet_rows, n)]
    rows = np.sort(np.concatenate(chosen))
    if len(rows) < len(storms):
        notes.append(f"Days kept, half of them stormy: {len(rows):,} of {len(storms):,}.")
    return noted(known.iloc[rows], notes)


def _evenly_spread(rows: np.ndarray, n: int) -> np.ndarray:
    positions = np.linspace(0, len(rows) - 1, n)
    return rows[positions.round().astype(int)]


def fit_discriminant(predictors: pd.DataFrame, storms: pd.Series) -> Discriminant:
    """Fit Fisher's linear discriminant between quiet and stormy days.

    Parameters
    ----------
    predictors : pandas.DataFrame
        A row for each day, and a column for each predictor, in any units.
    storms : array-like
        For each day, true or false, or an amount such as hours of storm, where 0 means none.
        Labelled data are matched by their labels, and a day with anything unknown is left out.

    Returns
    -------
    Discriminant
        The coefficients and the centre, with the method `index` that gives each day's Z.

    Notes
    -----
    The coefficients are S⁻¹ (quiet days' mean - stormy days' mean), where S is the covariance
    within the two kinds of day, pooled (Fisher 1936). The centre lies midway between the means.
    For normal predictors, -Z is then the log-odds of a storm in a sample that is half storms.

    Examples
    --------
    >>> import pandas as pd
    >>> import climate_memoranda as cm
    >>> fit = cm.fit_discriminant(pd.DataFrame({"dry": [9, 11, 1, 3]}), pd.Series([0, 0, 1, 1]))
    >>> fit.coefficients.round(6).tolist(), round(fit.centre, 6)
    ([4.0], 24.0)
    """
    x, y = paired(predictors, storms)
    if x.columns.empty:
        raise ValueError("There is no predictor to fit. Give one or more, or a longer record.")
    stormy = _both_kinds(y)
    require_independent(x, x - x.groupby(stormy).transform("mean"))

    sample = Sample(stormy.to_numpy(), x=x.to_numpy(copy=True), blocks=blocks_of(x.index))
    coefficients, centre = _fishers_solution(sample.x, sample.values)
    fit = Discriminant(pd.Series(coefficients, x.columns), centre)
    return noted(holding(fit, sample), inherited(x))


def _fishers_solution(x: Floats, stormy: np.ndarray) -> tuple[Floats, float]:
    """Give the coefficients and the centre."""
    quiet_mean = x[~stormy].mean(axis=0)
    storm_mean = x[stormy].mean(axis=0)
    deviations = x - np.where(stormy[:, None], storm_mean, quiet_mean)
    pooled_covariance = deviations.T @ deviations / (len(x) - 2)
    coefficients = np.linalg.solve(pooled_covariance, quiet_mean - storm_mean)
    return coefficients, float(coefficients @ (quiet_mean + storm_mean) / 2)


def _both_kinds(storms: pd.Series) -> pd.Series:
    """Say which days are stormy, having checked that some are and some are not."""
    stormy = storms > 0
    if stormy.nunique() < 2:
        raise ValueError("The days are all stormy or all quiet. Give days of both kinds.")
    return stormy
