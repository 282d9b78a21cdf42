"""Every public function passes on the notes of its data, or says that they are not known.

The daily record is Greer's. The soundings, the storms and the radar echoes are simulated.
"""

import inspect
import io
import pickle
import warnings
from concurrent.futures import ProcessPoolExecutor
from functools import cache

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import climate_memoranda as cm
from climate_memoranda.paths import OBSERVED
from climate_memoranda.records.reporting import Kind, Note, noted

pytestmark = pytest.mark.filterwarnings("ignore::climate_memoranda.DataWarning")

PLANTED = "The gauge was moved in 1987."
NOTHING = "Nothing was dropped or assumed."
UNTRACED = "at an earlier step is not listed"
LOST = "carries no notes"
PREDICTORS = ["depression_850_c", "temperature_500_c"]


def simulated_soundings():
    rng = np.random.default_rng(0)
    times = pd.date_range("2001-01-01", "2003-12-31 12:00", freq="12h")
    dryness = rng.uniform(0, 20, len(times))
    levels = []
    for hpa, metres, c in [(900, 1000, 22), (850, 1500, 20), (700, 3100, 8), (500, 5800, -9)]:
        temperature = c + rng.normal(0, 1, len(times))
        level = {"station": "A", "time": times, "pressure_hpa": hpa, "height_m": metres}
        level |= {"temperature_c": temperature, "dewpoint_c": temperature - dryness}
        levels.append(pd.DataFrame(level | {"u_kt": 5.0, "v_kt": 5.0}))
    levels.append(levels[-1].assign(pressure_hpa=400, height_m=7500, temperature_c=-20.0))
    levels[-1]["dewpoint_c"] = -30.0
    storms = pd.Series((dryness < rng.normal(6, 4, len(times)))[1::2], times[::2].rename("date"))
    return cm.read_soundings(pd.concat(levels)), storms.astype(float)


@cache
def inputs():
    daily = cm.read_daily(OBSERVED / "greer.dly.gz").loc["1975":"1990"]
    soundings, storms = simulated_soundings()
    k = cm.k_index(soundings)
    predictors = cm.one_a_day(cm.sounding_predictors(soundings, PREDICTORS), utc_offset_hours=0)
    index = cm.one_a_day(k, utc_offset_hours=0)
    storms = storms[index.index]
    hot_days = cm.days_beyond(daily["tmax_f"], at_least=90)
    means = cm.monthly_mean(daily["tmax_f"])
    echoes = {"time": pd.to_datetime(["1971-07-02 03:00"]), "east_km": 30.0, "north_km": 5.0}
    return {
        "daily": daily,
        "tmax": daily["tmax_f"],
        "tmin": daily["tmin_f"],
        "hot_days": hot_days,
        "means": means,
        "percent": 100 * hot_days / hot_days.index.days_in_month,
        "highs": means["1980-01":"1980-12"],
        "lows": means["1980-01":"1980-12"] - 20,
        "counts": cm.event_days(daily)[7],
        "dates": cm.first_snowfall(daily),
        "days": cm.season_day(cm.first_snowfall(daily)),
        "maxima": cm.annual_maxima(daily["tmax_f"]),
        "soundings": soundings,
        "water": cm.precipitable_water(soundings),
        "pentads": cm.by_pentad(cm.precipitable_water(soundings)).unstack(),
        "k": k,
        "index": index,
        "predictors": predictors,
        "storms": storms,
        "chance": cm.fit_logistic(index, storms).chance(index),
        "echoes": pd.DataFrame(echoes),
    }


# Each function has the names of its data, and its other arguments.
CALLS = {
    "read_daily": (["daily"], {}),
    "read_soundings": (["soundings"], {}),
    "redo_wr74": (["daily"], {}),
    "redo_thom1957": (["daily"], {}),
    "redo_wr80": (["daily"], {}),
    "redo_baker1969": (["water"], {}),
    "redo_wr119": (["soundings", "storms"], {"predictors": PREDICTORS}),
    "station_briefing": (["daily"], {"compare": None}),
    "summarize_stations": (["daily"], {"progress": False}),
    "event_days": (["daily"], {}),
    "fit_counts": (["counts"], {}),
    "first_snowfall": (["daily"], {}),
    "freeze_dates": (["daily"], {}),
    "fit_first_dates": (["dates"], {}),
    "season_day": (["dates"], {}),
    "season_date": (["days"], {}),
    "days_beyond": (["tmax"], {"at_least": 90}),
    "monthly_mean": (["tmax"], {}),
    "annual_total": (["hot_days"], {}),
    "fit_probit": (["means", "percent"], {}),
    "expected_days": (["highs", "lows"], {"at_least": 90}),
    "days_if_warmer": (["daily"], {"degrees": 2}),
    "precipitable_water": (["soundings"], {}),
    "by_pentad": (["water"], {}),
    "fit_adjusted_normal": (["pentads"], {}),
    "annual_maxima": (["tmax"], {}),
    "fit_gumbel": (["maxima"], {}),
    "fit_gev": (["maxima"], {}),
    "fit_trend": (["maxima"], {}),
    "k_index": (["soundings"], {}),
    "z_index": (["soundings"], {}),
    "sounding_predictors": (["soundings"], {"names": PREDICTORS}),
    "one_a_day": (["k"], {"utc_offset_hours": 0}),
    "thunder_days": (["daily"], {}),
    "echo_days": (["echoes"], {"surveyed": ["1971-07-01"], "utc_offset_hours": -8}),
    "balanced_cases": (["storms"], {"each": 50}),
    "backward_elimination": (["predictors", "storms"], {}),
    "fit_discriminant": (["predictors", "storms"], {}),
    "by_class": (["index", "storms"], {}),
    "ranked_groups": (["index", "storms"], {}),
    "fit_logistic": (["index", "storms"], {}),
    "reliability": (["chance", "storms"], {}),
}
WITHOUT_DATA = {
    "find_stations": lambda: cm.find_stations("Greer"),
    "printed_counts": lambda: cm.printed_counts("Reno"),
    "printed_model": lambda: cm.printed_model("tmax_f", at_least=90),
    "thom_stations": lambda: cm.thom_stations(),
    "thom_row": lambda: cm.thom_row("USW00094728"),
}
# A number or an array has nowhere to keep a note.
WITHOUT_A_TABLE = {"report", "save_csv", "probit", "even_odds", "brier_skill"}
EACH_ARGUMENT = [(name, data) for name, (names, _) in CALLS.items() for data in names]


def with_report(table, *notes):
    return noted(table.copy(), notes)


def call(name, **changed):
    """Call a function on data with no notes, except for those that are given."""
    names, options = CALLS[name]
    data = [changed[each] if each in changed else with_report(inputs()[each]) for each in names]
    return getattr(cm, name)(*data, **options)


def with_its_parts(result):
    """Give a result, and the tables and the fits that a user can take from it."""
    parts = [result]
    if isinstance(result, cm.Study):
        parts += [result.table, result.stations, result.skill, *result.fits.values()]
    elif isinstance(result, cm.Briefing):
        parts += [result.table, result.daily, *result.yearly.values()]
    elif isinstance(result, cm.Elimination):
        parts.append(result.steps)
    elif hasattr(type(result), "summary"):
        parts.append(result.summary())
    return [part for part in parts if part is not None]


def test_no_public_function_is_forgotten():
    functions = {name for name in cm.__all__ if inspect.isfunction(getattr(cm, name))}
    assert functions == {*CALLS, *WITHOUT_DATA, *WITHOUT_A_TABLE}


@pytest.mark.parametrize("name", WITHOUT_DATA)
def test_our_own_tables_have_a_whole_report(name):
    shown = repr(cm.report(WITHOUT_DATA[name]()))
    assert LOST not in shown and UNTRACED not in shown


@pytest.mark.parametrize("name", CALLS)
def test_data_with_nothing_to_report_are_not_called_reworked(name):
    for part in with_its_parts(call(name)):
        shown = repr(cm.report(part))
        assert LOST not in shown and UNTRACED not in shown


@pytest.mark.parametrize(("name", "data"), EACH_ARGUMENT)
def test_a_note_on_the_data_is_passed_on(name, data):
    result = call(name, **{data: with_report(inputs()[data], PLANTED)})
    if name == "summarize_stations":
        assert "See the column 'notes'" in repr(cm.report(result))
        assert PLANTED in result["notes"].iloc[0]
        return
    for part in with_its_parts(result):
        assert cm.report(part).count(PLANTED) == 1
        assert UNTRACED not in repr(cm.report(part))


@pytest.mark.parametrize(("name", "data"), EACH_ARGUMENT)
def test_lost_notes_are_said_to_be_unknown_and_never_become_a_note(name, data):
    table = inputs()[data].copy()
    table.attrs.pop("report", None)
    result = call(name, **{data: table})
    for part in with_its_parts(result):
        assert UNTRACED in repr(cm.report(part))
        assert not any(LOST in note or UNTRACED in note for note in cm.report(part))
    page = result.to_string() if name == "summarize_stations" else repr(result)
    assert LOST not in page and UNTRACED not in page


@pytest.mark.parametrize(("name", "data"), EACH_ARGUMENT)
def test_a_doubt_gives_its_warning_only_at_the_first_step(name, data):
    table = with_report(inputs()[data], Note(PLANTED, Kind.DOUBT))
    with warnings.catch_warnings(record=True, action="always") as caught:
        call(name, **{data: table})
    assert not any(PLANTED in str(warning.message) for warning in caught)


# Each takes a Series that has no notes, and one that has the planted note.
REWORKINGS = {
    "rolling": lambda clean, other: other.rolling(1).mean(),
    "join": lambda clean, other: clean.to_frame("a").join(other.to_frame("b"))["b"],
    "concat": lambda clean, other: pd.concat([clean.iloc[:5], other.iloc[5:]]),
    "sum": lambda clean, other: (clean + other) / 2,
    "sum, reversed": lambda clean, other: (other + clean) / 2,
    "where": lambda clean, other: clean.where(clean < clean.median(), other),
    "to_numpy": lambda clean, other: other.to_numpy(),
    "xarray": lambda clean, other: xr.DataArray(other.to_numpy(), attrs=clean.attrs),
}


@pytest.mark.parametrize("how", REWORKINGS)
def test_what_pandas_has_reworked_is_never_said_to_be_clean(how):
    maxima = inputs()["maxima"]
    reworked = REWORKINGS[how](with_report(maxima), with_report(maxima + 1, PLANTED))
    for result in (reworked, cm.fit_gumbel(reworked)):
        shown = repr(cm.report(result))
        assert PLANTED in shown or LOST in shown or UNTRACED in shown


def test_the_advice_to_pass_the_first_table_works():
    daily = with_report(inputs()["daily"], PLANTED)
    assert "as in report(daily)" in repr(cm.report(daily["tmax_f"].rolling(3).mean().to_numpy()))
    assert cm.report(daily) == (PLANTED,)


@pytest.mark.parametrize(
    "given", [3.5, None, [1, 2], (), np.ones(3), xr.Dataset(attrs={"report": "text"})], ids=repr
)
def test_what_cannot_hold_notes_is_said_to_have_none(given):
    (line,) = cm.report(given)
    assert f"This {type(given).__name__} {LOST}" in line


def test_results_may_be_given_in_a_list_or_a_dictionary():
    clean, other = with_report(inputs()["maxima"]), with_report(inputs()["maxima"], PLANTED)
    assert cm.report((clean, other)) == cm.report({"a": [other]}) == (PLANTED,)
    assert repr(cm.report([clean, clean])) == NOTHING
    assert LOST in repr(cm.report([clean, np.ones(3)]))
    assert repr(cm.report()) != NOTHING


def test_a_column_has_the_report_that_its_table_was_given_last():
    table = pd.DataFrame({"a": [1.0, 2.0], "b": [[1], [2]]})
    assert table["a"].sum() == 3
    assert cm.report(noted(table, [PLANTED])["a"]) == (PLANTED,)
    assert repr(cm.report(noted(table[["a"]], [])["a"])) == NOTHING


def test_a_pickle_keeps_whether_the_notes_are_whole():
    clean = with_report(inputs()["maxima"])
    for result in (clean, clean + 1, cm.fit_gumbel(clean), cm.fit_gumbel(clean.to_numpy())):
        assert repr(cm.report(pickle.loads(pickle.dumps(result)))) == repr(cm.report(result))
    assert repr(cm.report(clean)) == NOTHING


def test_an_empty_report_from_parquet_or_an_earlier_version_reassures_nobody():
    pytest.importorskip("pyarrow")
    table = inputs()["maxima"].to_frame()
    for notes in ([], [PLANTED]):
        saved = pd.read_parquet(io.BytesIO(with_report(table, *notes).to_parquet()))
        assert cm.report(saved) == tuple(notes)
        assert repr(cm.report(saved)) != NOTHING
    table.attrs["report"] = ()
    assert UNTRACED in repr(cm.report(table))


def test_two_tables_that_are_read_together_keep_the_notes_of_both():
    daily = inputs()["daily"]
    first, second = with_report(daily[:"1980"], "First."), with_report(daily["1981":], "Second.")
    both = cm.report(cm.read_daily([first, second]))
    assert {"First.", "Second."} <= set(both) and UNTRACED not in repr(both)
    assert UNTRACED in repr(cm.report(cm.read_daily(pd.concat([first, second]))))


def test_a_study_of_many_learns_from_its_workers_that_notes_were_lost():
    daily = inputs()["daily"]
    doubted = with_report(daily, Note(PLANTED, Kind.DOUBT))
    lost = daily.copy()
    lost.attrs = {}
    with ProcessPoolExecutor(1) as pool, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        study = cm.redo_wr80({"a": doubted, "b": lost}, executor=pool, progress=False)
    assert f"At a: {PLANTED}" in cm.report(study) and UNTRACED in repr(cm.report(study))
    assert UNTRACED not in study.stations.to_string()
    assert not any(PLANTED in str(warning.message) for warning in caught)


def test_a_briefing_passes_on_the_doubt_about_bakers_fit():
    soundings = inputs()["soundings"].copy()
    assert "Baker's fit cannot" not in repr(cm.report(cm.station_briefing(soundings=soundings)))
    is_wet = soundings["time"].dt.day_of_year.mod(5).eq(0) & soundings["time"].dt.year.eq(2001)
    is_wet &= soundings["time"].dt.hour.eq(0)
    soundings["dewpoint_c"] = soundings["temperature_c"] - np.where(is_wet, 0, 30)
    assert "Baker's fit cannot" in cm.report(cm.station_briefing(soundings=soundings))[0]


@pytest.mark.parametrize(
    "name",
    [
        *("days_beyond", "monthly_mean", "annual_total", "by_pentad", "one_a_day"),
        *("event_days", "thunder_days", "first_snowfall", "freeze_dates"),
    ],
)
def test_labelled_xarray_data_give_what_pandas_data_give(name):
    ((data,), _) = CALLS[name]
    table = with_report(inputs()[data], PLANTED)
    numbers = table.astype(float)
    labelled = numbers.to_xarray() if numbers.ndim == 2 else xr.DataArray(numbers)
    result = call(name, **{data: labelled.assign_attrs(table.attrs)})
    expected = call(name, **{data: table})
    assert result.equals(expected)
    assert cm.report(result) == cm.report(expected)
