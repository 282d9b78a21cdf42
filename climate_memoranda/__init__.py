"""The methods of five classic papers of statistical climatology, for your own station.

A reader turns a file into a table, and a method fits it. Each method does by default what its
paper meant to do, and `as_printed=True` repeats the paper's shortcuts and slips. Input that is
certainly wrong raises `ValueError`. Input that only looks unusual is used, with a `DataWarning`.

The public names are those in `__all__`, and the attributes of what they return.
"""

from importlib import import_module
from typing import TYPE_CHECKING

# The reference follows this table, which gives the module of each public name.
_BY_TASK = {
    "Find and read observations": {
        "find_stations": "readers.station_list",
        "read_daily": "readers.daily",
        "read_soundings": "readers.soundings",
        "OptionsNeeded": "readers.advice",
    },
    "See what was left out or assumed": {
        "report": "records.reporting",
        "DataWarning": "records.reporting",
    },
    "Redo a paper at your own place": {
        "redo_wr74": "analysis.studies.wr74",
        "redo_thom1957": "analysis.studies.thom1957",
        "redo_wr80": "analysis.studies.wr80",
        "redo_baker1969": "analysis.studies.baker1969",
        "redo_wr119": "analysis.studies.wr119",
        "Study": "analysis.studies.study",
    },
    "Sum up a station, or many": {
        "station_briefing": "analysis.briefing",
        "Briefing": "analysis.briefing",
        "summarize_stations": "analysis.stations",
        "save_csv": "presentation.saving",
    },
    "Count days with thunder or hail": {
        "event_days": "records.days",
        "fit_counts": "methods.counts",
        "CountFit": "methods.counts",
        "printed_counts": "papers.printed_counts",
    },
    "Date the first snowfall or freeze": {
        "first_snowfall": "records.first_dates",
        "freeze_dates": "records.first_dates",
        "fit_first_dates": "methods.snowfall",
        "FirstDateFit": "methods.snowfall",
        "season_day": "records.seasons",
        "season_date": "records.seasons",
        "thom_stations": "papers.printed_stations",
        "thom_row": "papers.printed_stations",
    },
    "Count days beyond a temperature": {
        "days_beyond": "records.days",
        "monthly_mean": "records.days",
        "annual_total": "records.days",
        "probit": "methods.thresholds",
        "fit_probit": "methods.thresholds",
        "ProbitFit": "methods.thresholds",
        "printed_model": "papers.threshold_models",
        "expected_days": "methods.expected_days",
        "days_if_warmer": "analysis.warming",
    },
    "Describe precipitable water and its extremes": {
        "precipitable_water": "records.moisture",
        "by_pentad": "records.pentads",
        "fit_adjusted_normal": "methods.adjusted_normal",
        "AdjustedNormal": "methods.adjusted_normal",
        "annual_maxima": "records.maxima",
        "fit_gumbel": "methods.extremes",
        "GumbelFit": "methods.extremes",
        "fit_gev": "methods.gev",
        "GevFit": "methods.gev",
    },
    "Look for change": {
        "fit_trend": "methods.trends",
        "TrendFit": "methods.trends",
    },
    "Forecast storms from a sounding": {
        "k_index": "records.stability",
        "z_index": "methods.discriminant",
        "sounding_predictors": "records.predictors",
        "one_a_day": "records.storm_days",
        "thunder_days": "records.storm_days",
        "echo_days": "records.echoes",
        "balanced_cases": "methods.discriminant",
        "backward_elimination": "methods.elimination",
        "Elimination": "methods.elimination",
        "fit_discriminant": "methods.discriminant",
        "Discriminant": "methods.discriminant",
        "by_class": "methods.storm_frequency",
        "ranked_groups": "methods.storm_frequency",
        "even_odds": "methods.storm_frequency",
        "fit_logistic": "methods.forecasts",
        "Logistic": "methods.forecasts",
        "reliability": "methods.storm_frequency",
        "brier_skill": "methods.forecasts",
    },
}
_HOMES = {name: home for names in _BY_TASK.values() for name, home in names.items()}

if TYPE_CHECKING:
    # Editors and mypy cannot follow the table, so they are given the same names here.
    from climate_memoranda.analysis.briefing import Briefing as Briefing
    from climate_memoranda.analysis.briefing import station_briefing as station_briefing
    from climate_memoranda.analysis.stations import summarize_stations as summarize_stations
    from climate_memoranda.analysis.studies.baker1969 import redo_baker1969 as redo_baker1969
    from climate_memoranda.analysis.studies.study import Study as Study
    from climate_memoranda.analysis.studies.thom1957 import redo_thom1957 as redo_thom1957
    from climate_memoranda.analysis.studies.wr74 import redo_wr74 as redo_wr74
    from climate_memoranda.analysis.studies.wr80 import redo_wr80 as redo_wr80
    from climate_memoranda.analysis.studies.wr119 import redo_wr119 as redo_wr119
    from climate_memoranda.analysis.warming import days_if_warmer as days_if_warmer
    from climate_memoranda.methods.adjusted_normal import AdjustedNormal as AdjustedNormal
    from climate_memoranda.methods.adjusted_normal import fit_adjusted_normal as fit_adjusted_normal
    from climate_memoranda.methods.counts import CountFit as CountFit
    from climate_memoranda.methods.counts import fit_counts as fit_counts
    from climate_memoranda.methods.discriminant import Discriminant as Discriminant
    from climate_memoranda.methods.discriminant import balanced_cases as balanced_cases
    from climate_memoranda.methods.discriminant import fit_discriminant as fit_discriminant
    from climate_memoranda.methods.discriminant import z_index as z_index
    from climate_memoranda.methods.elimination import Elimination as Elimination
    from climate_memoranda.methods.elimination import backward_elimination as backward_elimination
    from climate_memoranda.methods.expected_days import expected_days as expected_days
    from climate_memoranda.methods.extremes import GumbelFit as GumbelFit
    from climate_memoranda.methods.extremes import fit_gumbel as fit_gumbel
    from climate_memoranda.methods.forecasts import Logistic as Logistic
    from climate_memoranda.methods.forecasts import brier_skill as brier_skill
    from climate_memoranda.methods.forecasts import fit_logistic as fit_logistic
    from climate_memoranda.methods.gev import GevFit as GevFit
    from climate_memoranda.methods.gev import fit_gev as fit_gev
    from climate_memoranda.methods.snowfall import FirstDateFit as FirstDateFit
    from climate_memoranda.methods.snowfall import fit_first_dates as fit_first_dates
    from climate_memoranda.methods.storm_frequency import by_class as by_class
    from climate_memoranda.methods.storm_frequency import even_odds as even_odds
    from climate_memoranda.methods.storm_frequency import ranked_groups as ranked_groups
    from climate_memoranda.methods.storm_frequency import reliability as reliability
    from climate_memoranda.methods.thresholds import ProbitFit as ProbitFit
    from climate_memoranda.methods.thresholds import fit_probit as fit_probit
    from climate_memoranda.methods.thresholds import probit as probit
    from climate_memoranda.methods.trends import TrendFit as TrendFit
    from climate_memoranda.methods.trends import fit_trend as fit_trend
    from climate_memoranda.papers.printed_counts import printed_counts as printed_counts
    from climate_memoranda.papers.printed_stations import thom_row as thom_row
    from climate_memoranda.papers.printed_stations import thom_stations as thom_stations
    from climate_memoranda.papers.threshold_models import printed_model as printed_model
    from climate_memoranda.presentation.saving import save_csv as save_csv
    from climate_memoranda.readers.advice import OptionsNeeded as OptionsNeeded
    from climate_memoranda.readers.daily import read_daily as read_daily
    from climate_memoranda.readers.soundings import read_soundings as read_soundings
    from climate_memoranda.readers.station_list import find_stations as find_stations
    from climate_memoranda.records.days import annual_total as annual_total
    from climate_memoranda.records.days import days_beyond as days_beyond
    from climate_memoranda.records.days import event_days as event_days
    from climate_memoranda.records.days import monthly_mean as monthly_mean
    from climate_memoranda.records.echoes import echo_days as echo_days
    from climate_memoranda.records.first_dates import first_snowfall as first_snowfall
    from climate_memoranda.records.first_dates import freeze_dates as freeze_dates
    from climate_memoranda.records.maxima import annual_maxima as annual_maxima
    from climate_memoranda.records.moisture import precipitable_water as precipitable_water
    from climate_memoranda.records.pentads import by_pentad as by_pentad
    from climate_memoranda.records.predictors import sounding_predictors as sounding_predictors
    from climate_memoranda.records.reporting import DataWarning as DataWarning
    from climate_memoranda.records.reporting import report as report
    from climate_memoranda.records.seasons import season_date as season_date
    from climate_memoranda.records.seasons import season_day as season_day
    from climate_memoranda.records.stability import k_index as k_index
    from climate_memoranda.records.storm_days import one_a_day as one_a_day
    from climate_memoranda.records.storm_days import thunder_days as thunder_days
else:
    __all__ = list(_HOMES)

    def __getattr__(name: str) -> object:
        """Import a name on first use, so that the command starts without pandas and scipy."""
        if name not in _HOMES:
            raise AttributeError(f"module 'climate_memoranda' has no attribute {name!r}")
        return getattr(import_module(f"climate_memoranda.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *_HOMES})
