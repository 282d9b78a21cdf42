import re

import nbformat
import pandas as pd
import pytest
from running import run_cleanly, text_of, with_parameters

from helpers import paths, precipitable_water, read_soundings
from helpers.papers.execution import execute

NOTEBOOK = "4-precipitable-water.ipynb"
SLIDER_ENDS = """
for ends in [(-2, -1.5), (-2, 5), (2, -1.5), (2, 5)]:
    draw_series(*ends)
    plots.show("end")
for end in (0, 0.95):
    draw_rates(end)
    plots.show("end")
"""


@pytest.fixture
def tucson_files(samples):
    return [str(path) for path in sorted((samples / "soundings" / "tucson").iterdir())]


def test_study_and_sliders_run_on_real_soundings(tucson_files):
    notebook = with_parameters(NOTEBOOK, source=tucson_files)
    notebook.cells.append(nbformat.v4.new_code_cell(SLIDER_ENDS))
    text = text_of(run_cleanly(notebook))
    assert re.search(r"4,2\d\d values, 2008–2013", text)
    # The wettest of these soundings holds 1.97 inches.
    assert 1.97 < float(re.search(r"Gumbel's method +(\S+)", text)[1]) < 2.6
    assert text.count("Figure: end") == 6
    assert text.count("Correct.") == 5


def test_one_month_of_soundings_is_refused_as_too_short(tucson_files):
    run = execute(with_parameters(NOTEBOOK, source=tucson_files[0]))
    assert "record is too short" in run.error


def test_shipped_gps_series_follows_the_balloons(tucson_files):
    balloons = precipitable_water(read_soundings(tucson_files)).droplevel("station")
    gps = pd.read_csv(paths.OBSERVED / "tucson-gps-water.csv.gz", index_col=0, parse_dates=True)
    gps = (gps["water_mm"] / 25.4).set_axis(gps.index.floor("h"))
    assert gps.corr(balloons) > 0.97
    assert abs((gps - balloons).mean()) < 0.05
