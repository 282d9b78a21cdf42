"""The methods, readers and ledger behind the Climate Memoranda notebooks."""

from importlib import import_module
from typing import Any

_HOMES = {
    "Ledger": "ledger",
    "report": "reporting",
    "read_daily": "readers.daily",
    "read_soundings": "readers.soundings",
    "event_days": "days",
    "first_snowfall": "days",
    "days_beyond": "days",
    "fit_counts": "counts",
    "fit_first_dates": "snowfall",
    "fit_probit": "thresholds",
    "precipitable_water": "moisture",
    "fit_adjusted_normal": "adjusted_normal",
    "fit_gumbel": "extremes",
    "k_index": "stability",
    "z_index": "discriminant",
    "summarize_stations": "stations",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(name)
    return getattr(import_module(f"helpers.{_HOMES[name]}"), name)
