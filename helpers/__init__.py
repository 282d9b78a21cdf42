"""The readers, methods and ledger behind the Climate Memoranda notebooks.

Data flow one way: a reader gives a tidy DataFrame, and a method fits it. Defaults are the paper's
method done right, and `as_printed=True` repeats its slips. Bad input raises `ValueError`.
"""

from helpers.adjusted_normal import fit_adjusted_normal
from helpers.counts import fit_counts
from helpers.days import days_beyond, event_days, first_snowfall
from helpers.discriminant import z_index
from helpers.extremes import fit_gumbel
from helpers.ledger import Ledger
from helpers.moisture import precipitable_water
from helpers.readers.daily import read_daily
from helpers.readers.soundings import read_soundings
from helpers.reporting import report
from helpers.saving import save_csv
from helpers.snowfall import fit_first_dates
from helpers.stability import k_index
from helpers.stations import summarize_stations
from helpers.threshold_models import printed_model
from helpers.thresholds import fit_probit
from helpers.verdicts import read_ledger

__all__ = [  # noqa: RUF022 (in the order of the book, which the reference page follows)
    "read_daily",
    "read_soundings",
    "report",
    "event_days",
    "fit_counts",
    "first_snowfall",
    "fit_first_dates",
    "days_beyond",
    "fit_probit",
    "printed_model",
    "precipitable_water",
    "fit_adjusted_normal",
    "fit_gumbel",
    "k_index",
    "z_index",
    "summarize_stations",
    "save_csv",
    "read_ledger",
    "Ledger",
]
