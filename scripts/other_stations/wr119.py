"""WR-119's indices on dawn soundings of June to September, as forecasts of that day's rain.

The forecasts are those of "Did the papers hold up?". Each summer is forecast from the others.
Z is computed after cutting away the air below Yucca Flat's height, unless its name says otherwise.
"""

from dataclasses import replace
from pathlib import Path

import pandas as pd
from later_weather import wr119

from climate_memoranda.methods.discriminant import RANDERSON, Discriminant

# Randerson's own Z kept to this range, and a K of about 30 went with a Z of about 0.
_RANGE_OF_Z = (-5, 17)
_K_NEAR_30 = (28.5, 31.5)


def results_at(source: Path | str, soundings: Path | str) -> dict[str, pd.DataFrame]:
    """Three tables for one station.

    scores
        Each forecast's mean Brier score, with the numbers of days and summers.
    gains
        The Brier skill of a forecast less that of a rival, with its 90% interval.
    equations
        For Z as printed and for three guesses at a misprint: its median, the share of days in the
        paper's range, its median where K is near 30, and its Brier score.
    """
    days = wr119.summer_days(source, soundings)
    errors = wr119.held_out_errors(days)
    scores = errors.mean().rename_axis("forecast").reset_index(name="brier")
    scores = scores.assign(days=len(days), summers=days["summer"].nunique())
    gains = [
        {"forecast": forecast, "rival": rival, **wr119.gain(errors, forecast, rival)}
        for forecast, rival in wr119.COMPARISONS
    ]
    equations = [{"equations": name, **_tried(line, days)} for name, line in _readings().items()]
    return {"scores": scores, "gains": pd.DataFrame(gains), "equations": pd.DataFrame(equations)}


def _readings() -> dict[str, Discriminant]:
    def with_coefficients(**changed: float) -> Discriminant:
        coefficients = RANDERSON.coefficients.copy()
        coefficients.update(pd.Series(changed))
        return replace(RANDERSON, coefficients=coefficients)

    return {
        "as printed": RANDERSON,
        "91200 for 93200": replace(RANDERSON, centre=91200),
        "167.19 for 165.19": with_coefficients(pressure_surface_hpa=167.19),
        "31.52 and 85.89 exchanged": with_coefficients(
            temperature_850_c=85.89, temperature_500_c=31.52
        ),
    }


def _tried(line: Discriminant, days: pd.DataFrame) -> dict[str, float]:
    raised = days.filter(like="raised_").rename(columns=lambda name: name.removeprefix("raised_"))
    z = line.index(raised)
    return {
        "median": z.median(),
        "in_range": z.between(*_RANGE_OF_Z).mean(),
        "median_at_k_30": z[days["k"].between(*_K_NEAR_30)].median(),
        "brier": wr119.held_out_errors(days.assign(z=z))["z"].mean(),
    }
