import gc
import os
import signal
import time
import tracemalloc
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from multiprocessing import get_context

import numpy as np
import pandas as pd
import pytest
from nbformat.v4 import new_code_cell, new_notebook
from running import run_with

from climate_memoranda import (
    first_snowfall,
    fit_gev,
    read_daily,
    save_csv,
    season_day,
    summarize_stations,
)
from climate_memoranda.analysis import batches
from helpers.notebooks import execute
from helpers.paths import OBSERVED


def made_up_record(seed, years=12):
    rng, days = np.random.default_rng(seed), pd.date_range("2001", f"{2000 + years}-12-31")
    winter = np.cos(2 * np.pi * days.day_of_year / 365)
    tmax = np.round(65 - 25 * winter + rng.normal(0, 7, len(days)))
    record = {"date": days, "tmax_f": tmax, "tmin_f": tmax - 20}
    record["snow_in"] = 2.0 * ((winter > 0.7) & (rng.random(len(days)) < 0.02))
    record["thunder"] = (rng.random(len(days)) < 0.08).astype(int)
    return pd.DataFrame(record)


@pytest.fixture(scope="module")
def network(tmp_path_factory):
    folder = tmp_path_factory.mktemp("network")
    for seed in range(24):
        made_up_record(seed).to_csv(folder / f"{seed:02}.csv", index=False)
    (folder / "07.csv").write_bytes(b"\x1f\x8b broken")
    (folder / ".DS_Store").write_bytes(b"\0")
    return folder


@pytest.fixture(scope="module")
def serial(network):
    return summarize_stations(network, progress=False)


def test_a_row_agrees_with_plain_pandas(serial):
    row, record = serial.iloc[0], made_up_record(0).set_index("date")
    years = record.groupby(record.index.year)
    assert (row["first_year"], row["last_year"], row["tmax_years"]) == (2001, 2012, 12)
    assert row["days_90f_per_year"] == pytest.approx((record["tmax_f"] >= 90).sum() / 12)
    assert row["days_32f_per_year"] == pytest.approx((record["tmin_f"] <= 32).sum() / 12)
    assert row["thunder_days_per_year"] == pytest.approx(record["thunder"].sum() / 12)
    assert row["tmax_50_year_f"] == pytest.approx(fit_gev(years["tmax_f"].max()).return_level(50))


def test_a_bad_file_is_a_row_and_the_run_goes_on(serial):
    assert serial["source"].tolist() == [f"{seed:02}.csv" for seed in range(24)]
    assert serial["error"].dropna().index.tolist() == [7]
    assert "07.csv is cut off or damaged" in serial.loc[7, "error"]


def test_years_are_chosen_and_too_few_give_no_figure(network):
    one = [network / "00.csv"]
    hot = made_up_record(0).set_index("date").loc["2003":"2008", "tmax_f"] >= 90
    chosen = summarize_stations(one, years=(2003, 2008), progress=False).iloc[0]
    assert (chosen["tmax_years"], chosen["snow_seasons"]) == (6, 6)
    assert chosen["days_90f_per_year"] == pytest.approx(hot.sum() / 6)
    short = summarize_stations(one, years=(2003, 2006), progress=False).iloc[0]
    assert np.isnan(short["days_90f_per_year"]) and pd.isna(short["error"])


def test_one_methods_refusal_spares_the_others(tmp_path):
    made_up_record(0).assign(tmax_f=80, tmin_f=20).to_csv(tmp_path / "flat.csv", index=False)
    row = summarize_stations(tmp_path, progress=False).iloc[0]
    assert "Every maximum is 80" in row["notes"] and row["days_32f_per_year"] == 365.25


def test_a_row_names_its_place_its_years_and_its_warnings():
    row = summarize_stations([OBSERVED / "greer.dly.gz"], progress=False).iloc[0]
    assert (row["name"], round(row["latitude"], 1)) == ("GREER, SC US", 34.9)
    assert row["snow_seasons_used"] == "1963-1994, 1996-2011"
    assert "could hide the date: 1962, 1995, 2012." in row["warnings"]
    assert row["notes"].endswith(row["warnings"]) and "rounded" not in row["warnings"]


def test_min_years_allows_means_but_no_fits(network):
    one, span = [network / "00.csv"], (2003, 2004)
    row = summarize_stations(one, years=span, min_years=2, progress=False).iloc[0]
    thunder = made_up_record(0).set_index("date").loc["2003":"2004", "thunder"]
    assert row["thunder_days_per_year"] == thunder.sum() / 2
    assert row[["tmax_50_year_f", "first_snow_s_days", "thunder_model"]].isna().all()


def test_the_readers_advice_can_be_followed(tmp_path, serial):
    made_up_record(0).to_csv(tmp_path / "bare.csv", index=False, header=False)
    assert "columns=" in summarize_stations(tmp_path, progress=False)["error"][0]
    rows = summarize_stations(tmp_path, columns=list(made_up_record(0)), progress=False)
    assert rows["days_90f_per_year"][0] == serial["days_90f_per_year"][0]
    with pytest.raises(TypeError, match="colums"):
        summarize_stations(tmp_path, colums=[])


@pytest.mark.parametrize("is_terminal", [True, False])
def test_progress_is_shown_only_on_a_terminal(network, capsys, monkeypatch, is_terminal):
    monkeypatch.setattr("sys.stderr.isatty", lambda: is_terminal)
    summarize_stations([network / "00.csv", network / "01.csv"])
    shown = capsys.readouterr().err
    assert "2/2" in shown if is_terminal else shown == ""


def test_progress_is_shown_in_a_notebook(network):
    source = f"import climate_memoranda as cm; cm.summarize_stations({str(network / '00.csv')!r});"
    (cell,) = execute(new_notebook(cells=[new_code_cell(source)])).notebook.cells
    assert "station/s" in str(cell.outputs)


def test_wrong_requests_are_refused(tmp_path):
    for sources, options, message in (
        (tmp_path, {}, "is empty"),
        ([], {}, "is empty"),
        (tmp_path / "absent", {}, "no folder or file"),
        (["a.csv"], {"years": (2020, 1990)}, "first and the last"),
        (["a.csv"], {"years": 1990}, "first and the last"),
    ):
        with pytest.raises(ValueError, match=message):
            summarize_stations(sources, **options)


@pytest.mark.parametrize(
    "pool", [ThreadPoolExecutor, lambda n: ProcessPoolExecutor(n, get_context("spawn"))]
)
def test_executors_give_the_serial_result(network, serial, pool, monkeypatch):
    monkeypatch.setattr(batches, "_MOST_PENDING", 3)
    monkeypatch.setattr(batches, "_FEWEST_BATCHES", 4)
    with pool(2) as executor:
        rows = summarize_stations(network, executor=executor, progress=False)
    pd.testing.assert_frame_equal(rows, serial, check_exact=True)


def test_a_pool_that_breaks_keeps_the_finished_rows(network, serial):
    class Breaking:
        def submit(self, function, batch):
            if not batch[0].endswith("00.csv"):
                raise BrokenProcessPool("a worker died")
            (future := Future()).set_result(function(batch))
            return future

    rows = summarize_stations(network, executor=Breaking(), progress=False)
    pd.testing.assert_frame_equal(rows[:1], serial[:1])
    assert rows["error"][1:].str.contains("a worker died").all()


def test_dask_gives_the_serial_result_even_if_a_worker_is_killed(
    network, serial, tmp_path, monkeypatch
):
    monkeypatch.setattr(batches, "_FEWEST_BATCHES", 4)
    distributed = pytest.importorskip("distributed")
    cluster = distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=tmp_path,
    )
    with cluster, distributed.Client(cluster) as client:
        dask = client.get_executor()
        rows = summarize_stations(network, executor=dask, progress=False)
        pd.testing.assert_frame_equal(rows, serial, check_exact=True)

        killed = tmp_path / "killed"

        def dying_once(function, batch):
            if any(place.endswith("12.csv") for place in batch) and not killed.exists():
                killed.touch()
                os.kill(os.getpid(), getattr(signal, "SIGKILL", signal.SIGTERM))
                time.sleep(5)
            return function(batch)

        class Killing:
            def submit(self, function, batch):
                return dask.submit(dying_once, function, batch)

        rows = summarize_stations(network, executor=Killing(), progress=False)
    assert killed.exists()
    pd.testing.assert_frame_equal(rows, serial, check_exact=True)


class Recording:
    """An executor that lists its batches, and loses any that holds the item "fatal"."""

    def __init__(self):
        self.sizes = []

    def submit(self, function, batch):
        self.sizes.append(len(batch))
        future = Future()
        if "fatal" in batch:
            future.set_exception(RuntimeError("the worker died"))
        else:
            future.set_result(function(batch))
        return future


@pytest.mark.parametrize(("count", "size"), [(10, 1), (640, 10), (100_000, 60)])
def test_large_jobs_go_in_batches_and_small_ones_are_still_spread(count, size):
    items, executor = list(map(str, range(count))), Recording()
    assert list(batches.run_in_batches(executor, int, items, str)) == list(range(count))
    assert max(executor.sizes) == size


def test_an_item_that_always_kills_its_worker_costs_only_itself():
    items = list(map(str, range(1000)))
    items[500] = "fatal"
    results = list(batches.run_in_batches(Recording(), int, items, str))
    assert results == [*range(500), "the worker died", *range(501, 1000)]


def test_memory_grows_by_rows_and_not_by_records(network):
    def peak(count):
        gc.collect()
        tracemalloc.start()
        summarize_stations([network / "00.csv"] * count, progress=False)
        used = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return used

    peak(1)
    assert peak(20) < 1.5 * peak(2)


def test_saved_text_stays_text_and_no_file_is_replaced(tmp_path):
    names = ["=HYPERLINK(1)", "+1", "-A1", "@x", "\t=1", "Zürich $1 <b>"]
    file = tmp_path / "out.csv"
    save_csv(pd.DataFrame({"=name": names, "change": -1.5}), file)
    saved = pd.read_csv(file, encoding="utf-8-sig")
    assert saved["'=name"].tolist() == [*(f"'{name}" for name in names[:-1]), names[-1]]
    assert (saved["change"] == -1.5).all()

    before = file.read_bytes()
    with pytest.raises(ValueError, match="overwrite=True"):
        save_csv(pd.DataFrame({"a": [1]}), file)
    assert file.read_bytes() == before
    save_csv(pd.DataFrame({"a": [1]}, pd.Index(["=x"], name="row")), file, overwrite=True)
    assert file.read_text(encoding="utf-8-sig").split() == ["row,a", "'=x,1"]


def test_the_real_network(samples):
    rows = summarize_stations(samples / "network", progress=False)
    assert len(rows) == 16 and rows["error"].isna().all()
    assert (rows["station"] == rows["source"].str[:11]).all()
    assert rows["days_32f_per_year"].between(20, 250).all()


def test_central_park_has_its_known_values(samples):
    park = [samples / "daily" / "USW00094728.dly.gz"]
    recent = summarize_stations(park, years=(1991, 2019), progress=False).iloc[0]
    assert recent["days_90f_per_year"] == pytest.approx(501 / 29)
    early = summarize_stations(park, years=(1900, 1950), progress=False).iloc[0]
    # Storms such as that of 13 January 1909 have blank snowfall, so their seasons are left out.
    assert "first snowfall seems to have been missed: 1908, 1910." in early["warnings"]
    dates = first_snowfall(read_daily(park[0]), whole_seasons=True).loc[1900:1950]
    days = season_day(dates.drop([1908, 1910], errors="ignore"))
    assert early["snow_seasons"] == len(days) == 47
    assert early["first_snow_mean_day"] == pytest.approx(days.mean())
    later = summarize_stations(park, years=(1912, 1950), progress=False).iloc[0]
    assert later["snow_seasons"] == 39
    assert early["thunder_years"] == 0


def test_the_notebook_runs_a_folder_in_parallel_and_saves(network, tmp_path):
    file = tmp_path / "stations.csv"
    shown = run_with("7-many-stations.ipynb", sources=str(network), workers=2, save_to=str(file))
    assert "24 sources, of which 1 could not be read" in shown
    assert len(pd.read_csv(file)) == 24


def test_a_southern_station_has_every_result_but_first_snowfall(tmp_path):
    record = made_up_record(1)
    record.assign(date=record["date"] + pd.Timedelta(days=182)).to_csv(tmp_path / "south.csv")
    row = summarize_stations(tmp_path, progress=False).iloc[0]
    assert row["tmax_years"] == 11 and pd.isna(row["first_snow_mean_day"])
    assert "northern winters" in row["notes"]


def test_a_file_name_that_is_not_unicode_does_not_cost_the_run(network):
    rows = summarize_stations([min(network.iterdir()), "m\udcfcnchen.csv"], progress=False)
    assert rows["source"][1] == "m?nchen.csv" and "m?nchen.csv" in rows["error"][1]


@pytest.mark.parametrize("sources", [["a.csv", np.nan], pd.DataFrame({"id": ["a.csv"]})])
def test_sources_must_be_paths_or_ids(sources):
    with pytest.raises(ValueError, match="list of paths"):
        summarize_stations(sources, progress=False)


@pytest.mark.parametrize(
    ("table", "lines"),
    [
        (pd.DataFrame({"days": [3, 4]}, [1990, 1991]), ["index,days", "1990,3", "1991,4"]),
        (pd.Series([3, 4], name="days"), ["days", "3", "4"]),
    ],
)
def test_saving_keeps_unnamed_years_and_takes_a_series(tmp_path, table, lines):
    save_csv(table, tmp_path / "out.csv")
    assert (tmp_path / "out.csv").read_text(encoding="utf-8-sig").split() == lines


def test_a_networks_units_leave_a_known_publishers_file_alone(tmp_path):
    days = pd.date_range("2001", "2001-12-31")
    mild = pd.DataFrame({"STATIONS_ID": 7, "MESS_DATUM": days.strftime("%Y%m%d"), "TNK": 5.0})
    mild.to_csv(tmp_path / "german.txt", sep=";", index=False)
    pd.DataFrame({"date": days, "tmin": 5.0}).to_csv(tmp_path / "plain.csv", index=False)
    rows = summarize_stations(tmp_path, units="us", min_years=1, progress=False)
    assert rows["days_32f_per_year"].round().tolist() == [0, 365]


def test_tables_and_the_users_thresholds_are_taken(network):
    file = min(network.glob("*.csv"))
    daily = read_daily(file)
    rows = summarize_stations({"mine": daily, "file": file}, hot_c=30, cold_f=28, progress=False)
    assert rows["source"].tolist() == ["mine", "file"] and "days_90f_per_year" not in rows
    for column, days in {
        "days_30c_per_year": daily["tmax_f"] >= 86,
        "days_28f_per_year": daily["tmin_f"] <= 28,
    }.items():
        assert rows[column].tolist() == pytest.approx([days.resample("YS").sum().mean()] * 2)
    assert len(summarize_stations(daily, progress=False)) == 1
    with pytest.raises(ValueError, match="hot_f or hot_c"):
        summarize_stations(daily, hot_f=90, hot_c=30)
