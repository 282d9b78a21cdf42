"""The numbers, such as -9999, that archives write in place of a missing value, and their search.

Each such code is also a real value in some unit. A reader knows what it reads, and so has its own
list here. A fit does not, so the other values decide: a code that is far beyond them is refused,
and one that only stands apart is used, with a warning.
"""

from __future__ import annotations

import numpy as np

from climate_memoranda.records.reporting import doubt

# No daily temperature, snowfall or precipitation has these values, in any unit that we read.
DAILY_CODES = (-99999, -9999.9, -9999, -999.9, -999, -99.99, -99.9, 999.9, 9999, 9999.9, 99999)
# These are real daily values in some units and codes in others, so they are no sign of the unit.
PERHAPS_MISSING = [-99, 99, 99.9, 999]
# A sounding has fewer, because 999.9 is a pressure and 9999 is a height.
SOUNDING_CODES = (-8888, -9999, -99999)
# These are codes among temperatures in °C, except in the stratosphere, which can be so cold or dry.
TROPOSPHERE_CODES = (-99, -99.9, -999, -999.9)

_NINES = [nines + part for nines in (999, 9999, 99999, 999999) for part in (0, 0.9, 0.99)]
_NEGATIVE_ONLY = [-99, -99.9, -99.99, -7777, -8888, -32767, -32768]
_CODES = np.round([*_NINES, *np.negative(_NINES), *_NEGATIVE_ONLY, 32767], 2)
# These are also everyday values, so they are never refused.
_EVERYDAY_CODES = np.array([-9.9, -9.99, 99, 99.9, 99.99])
# netCDF and GRIB fill their gaps with a number beyond this.
_FILL = 5e18

# Each is how many times farther from zero a code must be than any other value on its side.
# At seven times, 999 is still refused among air temperatures in °F.
_CERTAIN = 7
_SUSPICIOUS = 1.5
_SUSPICIOUS_IF_EVERYDAY = 2.7


def refuse_codes(values: np.ndarray, name: str) -> None:
    """Raise `ValueError` if one of `values` is certainly a code."""
    _suspects(values, name)


def code_doubts(values: np.ndarray, name: str) -> list[str]:
    """Refuse a certain code, warn of a possible one, and give the lines for the report."""
    suspects = _suspects(values, name)
    if len(suspects) == 0:
        return []
    code = f"{suspects[0]:.7g}"
    text = (
        f"The {name} include {code}, which stands apart from the rest and may be a code for a "
        f"missing value. It was used as it is. If it is a code, put NaN in its place: "
        f"values.replace({code}, numpy.nan) in pandas."
    )
    return [doubt(text, topic="missing code")]


def _suspects(values: np.ndarray, name: str) -> np.ndarray:
    """Give the values that may be codes, having refused any that certainly is one."""
    # Most values are smaller than every code, and need not be looked up.
    is_large = (values <= -9.89) | (values >= 99)
    large = values[is_large]
    if len(large) == 0:
        return large
    rounded = large.clip(-_FILL, _FILL).round(2)
    is_code = np.isin(rounded, _CODES) | _is_fill(large)
    is_everyday = np.isin(rounded, _EVERYDAY_CODES)
    if not (is_code | is_everyday).any():
        return large[:0]

    small = values[~is_large & ~np.isnan(values)]
    others = np.append(small, large[~is_code & ~is_everyday])
    certain = _beyond(large[is_code], others, _CERTAIN)
    if len(certain):
        code = f"{certain[0]:.7g}"
        raise ValueError(
            f"The {name} include {code}, which is a code for a missing value. Put NaN in "
            f"its place: values.replace({code}, numpy.nan) in pandas."
        )

    suspects = _beyond(large[is_code], others, _SUSPICIOUS)
    if len(suspects) == 0 and len(others) > 0:
        suspects = _beyond(large[is_everyday], others, _SUSPICIOUS_IF_EVERYDAY)
    return suspects


def _is_fill(values: np.ndarray) -> np.ndarray:
    is_huge = np.isfinite(values) & (np.abs(values) > _FILL)
    # A file has one fill value, or two once files are joined. More are real, as joules can be.
    if len(np.unique(values[is_huge])) > 2:
        return np.zeros_like(is_huge)
    return is_huge


def _beyond(codes: np.ndarray, others: np.ndarray, times: float) -> np.ndarray:
    """Give the `codes` that are over `times` as far from zero as any of `others` on their side."""
    too_low = codes < times * others.min(initial=0)
    too_high = codes > times * others.max(initial=0)
    return codes[too_low | too_high]
