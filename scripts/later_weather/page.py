"""Filling the figures into the text of "Did the papers hold up?"."""

from pathlib import Path
from typing import Any

import pandas as pd
from pages import markdown_table

from later_weather import thom, wr80
from later_weather.jackknife import Estimate

Figures = dict[str, Any]

_VARIANTS = {
    "all": "All winters",
    "before_1991": "1957–90",
    "since_1991": "1991 on",
    "with_gaps": "Including winters with gaps",
}
_FORECASTS = {
    "month": "The month's usual chance",
    "persistence": "The month, and whether it rained yesterday",
    "z_from_the_ground": "The printed Z, from Tucson's own ground",
    "z": "The printed Z, from Yucca Flat's height",
    "k": "The K index",
    "water": "Precipitable water alone",
    "refitted": "Z's nine predictors, fitted to Tucson",
}
_SIMULATIONS = {
    "winters": "15 towns that share 30% of their variance, with an autocorrelation of 0.3",
    "sites": "21 sites with independent errors",
    "sites_alike": "21 sites, with a fifth of the errors' variance shared within each state",
    "summers": "12 summers, with a daily autocorrelation of 0.8 in the forecast",
}


def page(figures: Figures) -> str:
    """The whole page, in Markdown."""
    template = Path(__file__).with_name("page.md").read_text(encoding="utf-8")
    coverage = figures["coverage"]
    rows = [
        {"Simulated data": text, "90% intervals that held the truth": f"{coverage[key]:.0%}"}
        for key, text in _SIMULATIONS.items()
    ]
    return template.format(
        **_thom(figures["thom1957"]),
        **_wr80(figures["wr80"]),
        **_wr119(figures["wr119"]),
        trials=f"{coverage['trials']:,}",
        coverage_table=_table(rows),
    )


def _thom(figures: Figures) -> dict[str, Any]:
    shares = []
    for risk in thom.RISKS:
        row = {"Thom's chance": f"{float(risk):.0%}"}
        for variant, heading in _VARIANTS.items():
            row[heading] = _with_interval(figures["beaten"][variant][risk], ".1%")
        shares.append(row)
    towns = [
        {
            "Town": town["town"],
            "Station": town["id"],
            "Winters": f"{town['first']}–{town['last']}",
            "Used": town["seasons"],
            "Before the 5% date": town["beaten"],
        }
        for town in figures["by_town"]
    ]
    his_rows = [
        {
            "Town": row["town"],
            "Winters": f"{row['printed']['n']}, {row['n']}",
            "Share with an inch": f"{float(row['printed']['p']):.2f}, {row['p']:.2f}",
            "Mean date": f"{row['printed']['mean']}, {row['mean']}",
            "Standard deviation (days)": f"{row['printed']['s']}, {row['s']:.1f}",
        }
        for row in figures["his_rows"]
    ]
    return {
        "thom_seasons": figures["seasons"],
        "thom_towns": figures["towns"],
        "thom_05": _with_interval(figures["beaten"]["all"][".05"], ".1%"),
        "thom_least_early": min(figures["days_early"].values()),
        "thom_most_early": max(figures["days_early"].values()),
        "thom_snowless": figures["snowless_where_snow_is_usual"] or "none",
        "thom_usual": figures["seasons_where_snow_is_usual"],
        "thom_table": _table(shares),
        "thom_towns_table": _table(towns),
        "thom_rows_table": _table(his_rows),
    }


def _wr80(figures: Figures) -> dict[str, Any]:
    thresholds = figures["thresholds"]
    rows = [
        {
            "Days with": _threshold_in_words(row),
            "Printed R": f"{found['printed_r']:.3f}",
            "Our R": f"{found['r']:.3f}",
            "Days a year, 1991–2020": f"{found['now']['observed']:.0f}",
            "Miss in its years": _with_interval(found["then"]["miss"], ".1f"),
            "Miss in 1991–2020": _with_interval(found["now"]["miss"], ".1f"),
            "Miss in a single year": _with_interval(found["single_years"], ".1f"),
        }
        for row, found in thresholds.items()
    ]
    frost = thresholds["min 32"]
    others = [found for found in thresholds.values() if found != frost]
    misses = [found["now"]["miss"]["estimate"] for found in others]
    single_years = [found["single_years"]["estimate"] for found in others]
    sites = [f"{site} ({station})" for site, station in figures["sites"].items()]
    return {
        "wr80_sites": len(sites),
        "wr80_fewest": wr80.FEWEST_YEARS,
        "wr80_now_least": f"{min(misses):.0f}",
        "wr80_now_most": f"{max(misses):.0f}",
        "wr80_single_least": f"{min(single_years):.0f}",
        "wr80_single_most": f"{max(single_years):.0f}",
        "wr80_frost_short": f"{-frost['now']['bias']['estimate']:.0f}",
        "wr80_frost_then": _with_interval(_negated(frost["then"]["bias"]), ".1f"),
        "wr80_frost_now": _with_interval(_negated(frost["now"]["bias"]), ".1f"),
        "wr80_guess_90": f"{thresholds['max 90']['now']['miss_of_guess']:.0f}",
        "wr80_guess_32": f"{frost['now']['miss_of_guess']:.0f}",
        "wr80_table": _table(rows),
        "wr80_site_list": ", ".join(sites),
    }


def _wr119(figures: Figures) -> dict[str, Any]:
    skill = figures["skill"]
    rows = [
        {"Forecast": text, "Brier skill": _with_interval(skill[key], ".2f")}
        for key, text in _FORECASTS.items()
    ]
    gains = {f"gain_{key}": _with_interval(gain, ".2f") for key, gain in figures["gain"].items()}
    return {
        "wr119_days": f"{figures['days']:,}",
        "wr119_rainy": f"{figures['rainy_share']:.0%}",
        "wr119_table": _table(rows),
        **{f"skill_{key}": f"{found['estimate']:.2f}" for key, found in skill.items()},
        **gains,
    }


def _threshold_in_words(row: str) -> str:
    element, limit = wr80.THRESHOLDS[row]
    name = "a maximum" if element == "tmax_f" else "a minimum"
    if "at_least" in limit:
        return f"{name} of {limit['at_least']} °F or more"
    return f"{name} of {limit['at_most']} °F or less"


def _negated(found: Estimate) -> Estimate:
    return {"estimate": -found["estimate"], "low": -found["high"], "high": -found["low"]}


def _with_interval(found: Estimate, form: str) -> str:
    text = f"{found['estimate']:{form}} ({found['low']:{form}} to {found['high']:{form}})"
    return text.replace("-", "−")


def _table(rows: list[dict[str, Any]]) -> str:
    return markdown_table(pd.DataFrame(rows)).rstrip()
