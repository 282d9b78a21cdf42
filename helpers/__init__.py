"""The readers, methods and ledger behind the Climate Memoranda notebooks.

Data flow one way: a reader gives a tidy DataFrame, and a method fits it. Defaults are the paper's
method done right, and `as_printed=True` repeats its slips. Bad input raises `ValueError`.
"""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

# In the order of the book, which the reference page follows.
_HOMES = {
    "find_stations": "readers.station_list",
    "read_daily": "readers.daily",
    "read_soundings": "readers.soundings",
    "report": "records.reporting",
    "event_days": "records.days",
    "fit_counts": "methods.counts",
    "first_snowfall": "records.first_dates",
    "freeze_dates": "records.first_dates",
    "fit_first_dates": "methods.snowfall",
    "days_beyond": "records.days",
    "fit_probit": "methods.thresholds",
    "printed_model": "papers.threshold_models",
    "expected_days": "methods.expected_days",
    "precipitable_water": "records.moisture",
    "fit_adjusted_normal": "methods.adjusted_normal",
    "fit_gumbel": "methods.extremes",
    "k_index": "records.stability",
    "z_index": "methods.discriminant",
    "station_briefing": "analysis.briefing",
    "summarize_stations": "analysis.stations",
    "save_csv": "presentation.saving",
    "corrected_table": "papers.corrected",
    "read_ledger": "papers.verdicts",
    "Ledger": "papers.ledger",
}

if TYPE_CHECKING:  # The same names, for editors and mypy.
    from helpers.analysis.briefing import station_briefing as station_briefing
    from helpers.analysis.stations import summarize_stations as summarize_stations
    from helpers.methods.adjusted_normal import fit_adjusted_normal as fit_adjusted_normal
    from helpers.methods.counts import fit_counts as fit_counts
    from helpers.methods.discriminant import z_index as z_index
    from helpers.methods.expected_days import expected_days as expected_days
    from helpers.methods.extremes import fit_gumbel as fit_gumbel
    from helpers.methods.snowfall import fit_first_dates as fit_first_dates
    from helpers.methods.thresholds import fit_probit as fit_probit
    from helpers.papers.corrected import corrected_table as corrected_table
    from helpers.papers.ledger import Ledger as Ledger
    from helpers.papers.threshold_models import printed_model as printed_model
    from helpers.papers.verdicts import read_ledger as read_ledger
    from helpers.presentation.saving import save_csv as save_csv
    from helpers.readers.daily import read_daily as read_daily
    from helpers.readers.soundings import read_soundings as read_soundings
    from helpers.readers.station_list import find_stations as find_stations
    from helpers.records.days import days_beyond as days_beyond
    from helpers.records.days import event_days as event_days
    from helpers.records.first_dates import first_snowfall as first_snowfall
    from helpers.records.first_dates import freeze_dates as freeze_dates
    from helpers.records.moisture import precipitable_water as precipitable_water
    from helpers.records.reporting import report as report
    from helpers.records.stability import k_index as k_index
else:
    __all__ = list(_HOMES)

    def __getattr__(name: str) -> object:
        """Import on first use, so that the command starts without pandas and scipy."""
        if name in _HOMES:
            return getattr(import_module(f"helpers.{_HOMES[name]}"), name)
        if name.isidentifier() and name[0] != "_" and find_spec(f"helpers.{name}"):
            return import_module(f"helpers.{name}")
        raise AttributeError(f"module 'helpers' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *_HOMES})

    import_module("helpers.compat")  # Makes the import paths of version 0.1 work.
