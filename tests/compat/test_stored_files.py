"""What the released version saved still opens, whole."""

import pickle
import sys

import numpy as np
import pandas as pd
import pytest
import redirects
from matplotlib.figure import Figure

import climate_memoranda as cm
import helpers
from climate_memoranda.papers.printed import read_cells
from helpers import paths
from helpers.audit.verdicts import scorecard

# The released version, which writes the files here, needs pandas 3.
pytest.importorskip("pandas", minversion="3")

SAVE = """
import pickle, sys
from helpers.paths import OBSERVED
daily = helpers.read_daily(sys.argv[2])
soundings = helpers.read_soundings(OBSERVED / "may-1999-soundings.csv.gz")
fits = [helpers.fit_counts([0, 0, 0, 1, 2, 9]), helpers.fit_gumbel([30, 32, 35, 36, 38])]
fits += [helpers.fit_first_dates(helpers.first_snowfall(daily))]
fits += [helpers.fit_adjusted_normal(daily["tmax_f"])]
stations = helpers.summarize_stations([sys.argv[2]], progress=False)
for name, table in {"daily": daily, "soundings": soundings}.items():
    helpers.save_csv(table, f"{sys.argv[1]}/{name}.csv")
kept = dict(daily=daily, soundings=soundings, fits=fits, stations=stations)
kept["chances"] = [fit.distribution.cdf(40) for fit in fits[:2]] + [f.cdf(40) for f in fits[2:]]
# The first release's fits had no report.
kept["notes"] = {line for fit in fits for line in getattr(fit, "attrs", {}).get("report", ())}
with open(f"{sys.argv[1]}/kept.pickle", "wb") as file:
    pickle.dump(kept, file)
"""
SAVE_OTHER_FITS = """
import pickle, sys
import climate_memoranda as cm
import pandas as pd
days = pd.DataFrame({"k": [4, 12, 18, 22, 25, 28, 31, 34, 38]})
storms = pd.Series([0, 0, 1, 0, 0, 1, 0, 1, 1])
freezes = cm.freeze_dates(cm.read_daily(sys.argv[2]), first_month=8)
uses = [
    (cm.fit_first_dates(freezes), "ppf", 0.1),
    (cm.fit_probit([80, 84, 88, 92, 96], [4, 14, 40, 60, 90]), "interval", 90),
    (cm.printed_model("tmax_f", at_least=90), "predict", 90),
    (cm.fit_logistic(days["k"], storms), "chance", 30),
    (cm.fit_discriminant(days, storms), "index", days),
]
kept = [(fit, name, x, getattr(fit, name)(x), list(cm.report(fit))) for fit, name, x in uses]
with open(sys.argv[1], "wb") as file:
    pickle.dump(kept, file)
"""
# The released version files the download itself; only the transfer is replaced.
FILE_A_DOWNLOAD = """
import gzip, sys
from climate_memoranda.readers import download
content = gzip.open(sys.argv[1]).read()
download.transfer.save = lambda location, path, well_formed: path.write_bytes(content)
download.download("USW00003870", "ghcn")
"""
FILE_AN_EARLIER_DOWNLOAD = """
import gzip, sys
from helpers.readers import download
content = gzip.open(sys.argv[1]).read()
download._fetch = download._transfer = lambda *given: given[-1].write_bytes(content)
download.download("USW00003870", "ghcn")
"""
GREER = paths.OBSERVED / "greer.dly.gz"


@pytest.fixture(scope="module")
def saved(release, tmp_path_factory):
    folder = tmp_path_factory.mktemp("saved")
    release.run(SAVE, folder, GREER)
    return folder, pickle.loads((folder / "kept.pickle").read_bytes())


def test_saved_tables_read_back_as_they_were(saved):
    folder, kept = saved
    pd.testing.assert_frame_equal(helpers.read_daily(folder / "daily.csv"), kept["daily"])
    soundings = helpers.read_soundings(folder / "soundings.csv")
    pd.testing.assert_frame_equal(soundings, kept["soundings"])


def assert_shown_without_a_sample(fit):
    assert fit.summary()["estimate"].notna().all()
    assert "holds no sample" in fit._repr_html_()
    assert fit.plot(Figure().subplots()).has_data()


def test_pickled_fits_work(saved):
    kept = saved[1]
    assert [fit.cdf(40) for fit in kept["fits"]] == pytest.approx(kept["chances"])
    assert set(helpers.report(*kept["fits"])) == kept["notes"]
    for fit in kept["fits"]:
        assert_shown_without_a_sample(fit)


def test_pickled_fits_of_the_other_kinds_work(release, tmp_path):
    if not release.has_library:
        pytest.skip("this release had no library")
    release.run(SAVE_OTHER_FITS, tmp_path / "fits.pickle", GREER)
    kept = pickle.loads((tmp_path / "fits.pickle").read_bytes())
    for fit, method, argument, answer, notes in kept:
        again = getattr(fit, method)(argument)
        assert np.ravel(again).tolist() == pytest.approx(np.ravel(answer).tolist())
        assert list(cm.report(fit)) == notes
        assert_shown_without_a_sample(fit)


def test_a_pickled_briefing_and_its_saved_table_open(release, tmp_path):
    if release.commit == "4906214":
        pytest.skip("this release had no briefing")
    program = (
        "import pickle, sys\n"
        "briefing = helpers.station_briefing(sys.argv[1])\n"
        "helpers.save_csv(briefing.table, sys.argv[2] + '/table.csv')\n"
        "pickle.dump(briefing, open(sys.argv[2] + '/briefing.pickle', 'wb'))"
    )
    release.run(program, GREER, tmp_path)
    before = pickle.loads((tmp_path / "briefing.pickle").read_bytes())
    table = pd.read_csv(tmp_path / "table.csv", encoding="utf-8-sig")
    assert before.table["estimate"].tolist() == pytest.approx(table["estimate"], nan_ok=True)
    before.to_html(tmp_path / "page.html")
    assert "<table>" in (tmp_path / "page.html").read_text(encoding="utf-8")

    now = (cm if release.has_library else helpers).station_briefing(GREER).table
    assert list(now)[: table.shape[1]] == list(table)
    rows = ["key", "period"]
    assert set(table.set_index(rows).index) <= set(now.set_index(rows).index)


def test_the_station_table_keeps_its_columns_and_their_types(saved):
    before, now = saved[1]["stations"], helpers.summarize_stations([GREER], progress=False)
    assert now.dtypes[before.columns].equals(before.dtypes)
    assert list(now)[: before.shape[1]] == list(before)


def test_an_old_ledger_is_still_read_and_its_columns_come_first(release, monkeypatch):
    old, now = read_cells(release.folder / "data" / "ledger.csv"), helpers.read_ledger()
    assert list(now)[: old.shape[1]] == list(old)
    address = ["paper", "table", "row", "column", "printed"]
    assert len(old.merge(now, on=address)) == len(old)
    monkeypatch.setattr("climate_memoranda.paths.DATA", release.folder / "data")
    assert scorecard(helpers.read_ledger()).loc["all", "cells"] == len(old)
    if "use" in old:
        assert helpers.corrected_table("wr74", 12).loc["Sep", "Ely MXL"] == "3.968"
    else:
        with pytest.raises(ValueError, match="MEMORANDA_DATA"):
            helpers.corrected_table("wr74", 12)


@pytest.mark.parametrize("variable", ["MEMORANDA_CACHE", "XDG_CACHE_HOME"])
def test_the_download_cache_is_used_without_a_network(release, variable, tmp_path, monkeypatch):
    if variable == "XDG_CACHE_HOME" and sys.platform != "linux":
        pytest.skip("only on Linux can the default folder be moved out of the user's way")
    monkeypatch.delenv("MEMORANDA_CACHE")
    monkeypatch.setenv(variable, str(tmp_path))
    release.run(FILE_A_DOWNLOAD if release.has_library else FILE_AN_EARLIER_DOWNLOAD, GREER)
    pd.testing.assert_frame_equal(helpers.read_daily("USW00003870"), helpers.read_daily(GREER))


def test_each_page_of_a_released_manual_is_still_there_or_is_sent_on(release):
    moved = set(read_cells(redirects.MOVED)["old"])
    for page in (release.folder / "docs").glob("*.md"):
        assert (redirects.MOVED.parent / page.name).exists() or f"docs/{page.stem}.html" in moved
