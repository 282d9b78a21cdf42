"""Each study gives its paper's table from a user's own data, or says plainly why it cannot."""

import io
import pickle
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from scipy import special

import climate_memoranda as cm
from climate_memoranda.papers.printed import printed_numbers, read_ledger
from climate_memoranda.paths import OBSERVED

GREER = OBSERVED / "greer.dly.gz"
CLEMSON = OBSERVED / "clemson.csv.gz"
TOWNS = ["Elko", "Ely", "Las Vegas", "Reno", "Winnemucca"]


@pytest.fixture(autouse=True)
def _close_figures():
    plt.switch_backend("agg")
    yield
    plt.close("all")


@pytest.fixture(scope="module")
def greer():
    return cm.read_daily(GREER)


@pytest.fixture(scope="module")
def water():
    return pd.read_csv(OBSERVED / "tucson-gps-water.csv.gz", index_col=0, parse_dates=True)[
        "water_mm"
    ]


def simulated_soundings(seed=0, years=6, lowest_hpa=900):
    """Simulated soundings, and storms whose log-odds are 2 - 0.4 × the dew-point depression."""
    rng = np.random.default_rng(seed)
    days = pd.date_range("2001-01-01", periods=365 * years)
    dryness = rng.uniform(0, 20, len(days))
    levels = []
    for hpa, celsius in [(900, 22), (850, 20), (780, 14), (700, 8), (500, -9)]:
        temperature = celsius + rng.normal(0, 1, len(days))
        level = {"station": "A", "time": days + pd.Timedelta(hours=12), "pressure_hpa": hpa}
        level |= {"temperature_c": temperature, "dewpoint_c": temperature - dryness}
        levels.append(pd.DataFrame(level))
    storms = pd.Series(rng.random(len(days)) < special.expit(2 - 0.4 * dryness), days)
    return pd.concat(levels).query(f"pressure_hpa <= {lowest_hpa}"), storms


def test_every_study_has_numbers_a_figure_and_notes_and_can_be_saved(greer, water, tmp_path):
    studies = [
        cm.redo_wr74(greer),
        cm.redo_wr74(cm.printed_counts("Ely", "hail")),
        cm.redo_thom1957(greer),
        cm.redo_thom1957({"$a^$ <b>": greer, "later": greer["1980":]}, progress=False),
        cm.redo_wr80(greer),
        cm.redo_baker1969(water),
        cm.redo_wr119(*simulated_soundings()),
    ]
    for number, study in enumerate(studies):
        assert {dtype.kind for dtype in study.table.dtypes} <= set("ifM")
        assert cm.report(study) == cm.report(study.table) != ()
        assert "<table" in study._repr_html_() and "$ <b>" not in study._repr_html_()
        axes = np.ravel(study.plot())
        axes[0].figure.draw_without_rendering()
        assert all(ax.has_data() for ax in axes)
        same = pickle.loads(pickle.dumps(study))
        assert repr(same) == repr(study) and cm.report(same) == cm.report(study)
        cm.save_csv(study.table, tmp_path / f"{number}.csv")


@pytest.mark.parametrize("town", TOWNS)
def test_the_papers_own_counts_give_back_every_cell_that_the_ledger_reproduces(town):
    number = 2 + TOWNS.index(town)
    ours = cm.redo_wr74(cm.printed_counts(town), as_printed=True).table
    printed = pd.concat([printed_numbers("wr74", f"{number}{half}") for half in "AB"], axis=1)
    misses = (ours.reindex_like(printed) - printed).abs().stack(future_stack=True)
    cells = read_ledger().query(f"paper == 'wr74' and table in ['{number}A', '{number}B']")
    sound = cells[
        cells["verdict"].isin(["reproduced", "input"]) & cells["column"].str.endswith("O")
    ]
    assert (
        misses[list(zip(sound["row"].astype(int), sound["column"], strict=True))] < 5.1e-4
    ).all()
    if town in ("Elko", "Ely"):
        # The paper cuts off some last digits, and its February at Ely is 0.002 out in two cells.
        assert misses[misses > 0.0015].index.unique(1).tolist() in ([], ["Feb C"])
        assert misses.count() == printed.count().sum() and misses.max() < 0.0025


def test_the_shortcuts_matter_at_ely():
    counts = cm.printed_counts("ely")
    assert cm.redo_wr74(counts, as_printed=True).fits["Sep"].k == pytest.approx(3.368, abs=5e-4)
    assert cm.redo_wr74(counts).fits["Sep"].k > 3.9
    assert "Ann C" not in cm.redo_wr74(counts).table


@pytest.mark.parametrize(
    ("town", "event"), [("Reno", "thunder"), *((t, "hail") for t in TOWNS[1:])]
)
def test_printed_yearly_counts_have_the_mean_of_table_7(town, event):
    # Elko's printed means are among the errata.
    printed = printed_numbers("wr74", "7").loc[town, f"{event} mean"]
    assert cm.printed_counts(town, event)["Ann"].mean() == pytest.approx(printed, abs=0.005)


def test_a_record_and_its_counts_give_one_table(greer):
    from_counts = cm.redo_wr74(cm.event_days(greer), years=(1971, 2000))
    pd.testing.assert_frame_equal(from_counts.table, cm.redo_wr74(GREER, years=(1971, 2000)).table)
    julys = greer["thunder"]["1971":"2000"].resample("MS").sum()[6::12]
    assert from_counts.table.loc[9, "Jul O"] == pytest.approx((julys <= 9).mean())


def test_thoms_row_is_the_fit_to_whole_seasons(greer):
    fit = cm.fit_first_dates(cm.first_snowfall(greer, cm=5, whole_seasons=True).loc[1970:2009])
    row = cm.redo_thom1957(greer, cm=5, years=(1970, 2009)).table.loc["USW00003870"]
    assert (row["n"], row["p"], row["s"]) == (fit.n, fit.p, fit.s)
    assert row[".10"] == cm.season_date(fit.ppf(0.1)) and pd.isna(row[".90"])


@pytest.fixture(scope="module")
def folder(tmp_path_factory, greer):
    folder = tmp_path_factory.mktemp("stations")
    for name, part in {
        "early": greer[:"1990"],
        "late": greer["1985":],
        "short": greer[:"1964"],
    }.items():
        part.to_csv(folder / f"{name}.csv")
    (folder / "notes.txt").write_text("These are not observations.", encoding="utf-8")
    return folder


@pytest.mark.parametrize("redo", [cm.redo_thom1957, cm.redo_wr80])
@pytest.mark.parametrize("pool", [ThreadPoolExecutor, ProcessPoolExecutor])
def test_a_bad_file_is_reported_and_costs_no_other(folder, redo, pool, capsys, monkeypatch):
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    with pytest.warns(cm.DataWarning, match=r"left out: 2 of 4 \(notes.txt, short.csv\)") as caught:
        serial = redo(folder)
    assert len(caught) == 1 and "4/4" in capsys.readouterr().err
    assert serial.stations["error"].notna().tolist() == [False, False, True, True]
    pd.testing.assert_frame_equal(serial.table, redo(str(folder / "*[ye].csv")).table)
    with pool(2) as executor, pytest.warns(cm.DataWarning):
        shared = redo(folder, executor=executor, progress=False)
    pd.testing.assert_frame_equal(shared.table, serial.table)


def test_stations_without_a_position_are_ranked_in_place_of_a_map(folder):
    study = cm.redo_thom1957([folder / "early.csv", folder / "late.csv"], progress=False)
    labels = [label.get_text() for label in study.plot("p").get_yticklabels()]
    assert labels == study.table["p"].sort_values().index.tolist()


def test_one_stations_files_are_joined_only_in_a_list_of_their_own(greer):
    parts = [greer[:"1990"], greer["1991":]]
    with pytest.warns(cm.DataWarning, match="list within the list"):
        assert cm.redo_thom1957(parts, progress=False).table.index.tolist() == [
            "table 1",
            "table 2",
        ]
    pd.testing.assert_frame_equal(cm.redo_thom1957([parts]).table, cm.redo_thom1957(greer).table)


@pytest.mark.parametrize("redo", [cm.redo_wr74, cm.redo_thom1957, cm.redo_wr80])
def test_advice_on_reading_is_worded_for_a_study_and_works(redo, greer):
    text = greer.rename_axis("when").to_csv()
    with pytest.raises(ValueError, match=r"read_options=\{'columns': \{'when': 'date'\}\}"):
        redo(io.StringIO(text))
    followed = redo(io.StringIO(text), read_options={"columns": {"when": "date"}})
    assert followed.table.to_csv(index=False) == redo(greer).table.to_csv(index=False)
    with pytest.raises(ValueError, match="no option for reading"):
        redo(greer, read_options={"colums": {}})


def test_wr80s_line_recovers_the_spread_of_simulated_days():
    rng = np.random.default_rng(0)
    days = pd.date_range("1961", "2020-12-31", name="date")
    stations = {
        name: pd.DataFrame(
            {"tmax_f": warmth + 3.0 * days.month + rng.normal(0, 8, len(days))}, days
        )
        for name, warmth in {"cool": 50, "warm": 65}.items()
    }
    study = cm.redo_wr80(stations, at_least=[25, 30], unit="C", progress=False)
    assert study.table.index.tolist() == ["max 25 C", "max 30 C"]
    assert study.table["slope"].to_numpy() == pytest.approx(1 / 8, rel=0.03)
    assert study.fits["max 30 C"].percent(86) == pytest.approx(50, abs=1)
    printed = cm.redo_wr80(stations, at_least=86, as_printed=True, progress=False)
    assert printed.fits["max 86"].slope != study.fits["max 30 C"].slope


def test_wr80_takes_hot_and_cold_thresholds_together_and_doubts_a_forgotten_unit(greer):
    table = cm.redo_wr80(greer, at_least=30, at_most=[0, -5], unit="C").table
    assert table.index.tolist() == ["max 30 C", "min 0 C", "min -5 C"]
    with pytest.warns(cm.DataWarning, match="give unit='C'"):
        cm.redo_wr80(greer, at_least=40)


def test_a_printed_study_shows_its_telling_rows(greer, water):
    assert "Jul O" in repr(cm.redo_wr74(greer)) and "..." not in repr(cm.redo_baker1969(water))
    assert "Brier skill in held-out years: K 0." in repr(cm.redo_wr119(*simulated_soundings()))


def test_wr80_at_western_stations_comes_near_the_papers_lines(samples):
    table = cm.redo_wr80(samples / "network", progress=False).table
    assert len(table) == 13
    for name, side, mean in [("max 80", {"at_least": 80}, 80), ("min 32", {"at_most": 32}, 32)]:
        printed = cm.printed_model(f"t{name[:3]}_f", **side)
        ours = table.loc[name, "intercept"] + table.loc[name, "slope"] * mean
        assert ours == pytest.approx(printed.intercept + printed.slope * mean, abs=0.15)


def test_bakers_chances_follow_the_counted_shares(water):
    study = cm.redo_baker1969(water)
    pentads = cm.by_pentad(water / 25.4).unstack()
    counted = 100 * (pentads >= 1).sum(axis=1) / pentads.count(axis=1)
    assert study.table.shape == (73, 10) and (study.table[1.0] - counted).abs().mean() < 2
    assert study.table.loc[40, 1.0] == pytest.approx(100 * study.fits[40].sf(1))
    assert (
        study.table.min(axis=None)
        >= 0
        > cm.redo_baker1969(water, as_printed=True).table.min(axis=None)
    )


def test_water_that_was_converted_already_is_not_converted_again(water):
    inches = water / 25.4
    assert inches.name == "water_mm"
    pd.testing.assert_frame_equal(cm.redo_baker1969(inches).table, cm.redo_baker1969(water).table)
    with pytest.warns(cm.DataWarning, match="named as cm"):
        cm.redo_baker1969(inches.rename("water_cm"))


def test_bakers_table_is_blank_where_the_record_is(water):
    with pytest.warns(cm.DataWarning, match="Pentads left blank .*: 1-30, 56-73"):
        table = cm.redo_baker1969(water[water.index.month.isin([6, 7, 8, 9])]).table
    pd.testing.assert_frame_equal(table.loc[32:54], cm.redo_baker1969(water).table.loc[32:54])


def test_wr119_finds_the_true_odds_in_simulated_soundings():
    soundings, storms = simulated_soundings()
    study = cm.redo_wr119(soundings, storms, months=range(1, 13))
    classes = study.table.loc["Z"].query("days > 100")
    assert classes["frequency"].to_numpy() == pytest.approx(special.expit(-classes.index), abs=0.08)
    assert study.table.groupby("index")["days"].sum().unique().tolist() == [len(storms)]
    assert study.skill["Z"] > 0.4
    as_printed = cm.redo_wr119(soundings, storms, months=range(1, 13), as_printed=True)
    assert as_printed.table.loc["ranked Z", ["days", "storms"]].sum().tolist() == [600, 300]


def test_wr119_claims_no_skill_for_storms_that_follow_nothing():
    soundings, storms = simulated_soundings()
    shuffled = storms.sample(frac=1, random_state=0).set_axis(storms.index)
    with pytest.warns(cm.DataWarning, match="Z is left out"):
        study = cm.redo_wr119(soundings, shuffled, predictors=["depression_700_c"])
    assert study.skill.max() < 0.005


def test_wr119_on_high_ground_has_z_without_k():
    with pytest.warns(cm.DataWarning, match="K is left out"):
        study = cm.redo_wr119(*simulated_soundings(lowest_hpa=800))
    assert study.table.index.unique("index").tolist() == ["Z", "ranked Z"]


def test_wr119_reads_storms_from_a_file_of_summers(tmp_path):
    soundings, storms = simulated_soundings()
    summers = storms[storms.index.month.isin([6, 7, 8, 9])]
    summers.astype(int).rename("thunder").rename_axis("date").to_csv(tmp_path / "storms.csv")
    from_file = cm.redo_wr119(soundings, tmp_path / "storms.csv")
    pd.testing.assert_frame_equal(from_file.table, cm.redo_wr119(soundings, storms).table)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda water: cm.redo_wr74(GREER, years=(1963, 1966)), "too few complete years.*: 4"),
        (lambda water: cm.redo_wr74(CLEMSON), "no reports of thunder"),
        (lambda water: cm.redo_wr74(cm.printed_counts("Ely"), years=(1950, 1960)), "by year"),
        (lambda water: cm.redo_wr74(cm.printed_counts("Ely")[:4]), "Jan: The series is too short"),
        (lambda water: cm.printed_counts("Tonopah"), "It has Elko, Ely"),
        (lambda water: cm.redo_thom1957(GREER, years=(1970, 1973)), "too few usable seasons: 4"),
        (lambda water: cm.redo_thom1957([CLEMSON] * 2, progress=False), "None of the 2"),
        (lambda water: cm.redo_thom1957(cm.find_stations("ely")), r"table\['id'\]"),
        (lambda water: cm.redo_wr80(GREER, years=(1970, 1972)), "complete in 5 years"),
        (lambda water: cm.redo_wr80(GREER, at_least=120), "No threshold has a line"),
        (lambda water: cm.redo_baker1969(water, years=(2011, 2012)), "too short"),
        (lambda water: cm.redo_baker1969(water.rename("water")), "Divide millimetres by 25.4"),
        (lambda water: cm.redo_baker1969(water, depths=[25]), "list of inches"),
        (lambda water: cm.redo_wr119(*simulated_soundings(years=1)), "It takes two years"),
        (lambda water: cm.redo_wr119(simulated_soundings()[0], CLEMSON), "such as the rain"),
        (lambda water: cm.redo_wr119(simulated_soundings()[0], water * np.nan), "one value for"),
        (lambda water: cm.redo_wr119(*simulated_soundings(), hour=0), "utc_offset_hours"),
    ],
)
def test_too_little_data_or_the_wrong_kind_gets_a_clear_error(call, message, water):
    with pytest.raises(ValueError, match=message):
        call(water)
