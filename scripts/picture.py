"""Draw the README's pictures: Thom's date against the winters that followed, and its example's."""

import re

import matplotlib.pyplot as plt
import pandas as pd
from pages import ROOT

import climate_memoranda as cm
from climate_memoranda.files import write_file
from helpers import corrected_table, paths, plots

FILE = ROOT / "docs" / "first-snow.png"
EXAMPLE_FILE = ROOT / "docs" / "study.png"
_MONTHS = {"Nov": 11, "Dec": 12, "Jan": 1, "Feb": 2, "Mar": 3, "Apr": 4}
# Winters without an inch get a row of their own, at this day of the season.
_NO_SNOW = 300


def first_snows() -> pd.Series:
    """The day of each season's first inch at Greenville's airport, or NaN if it had none."""
    daily = cm.read_daily(paths.OBSERVED / "greer.dly.gz")
    return cm.season_day(cm.first_snowfall(daily, whole_seasons=True))


def thoms_day() -> float:
    """The day of the season before which Thom gave the first inch a chance of 5%."""
    month_and_day = corrected_table("thom1957", 1).at["Greenville, S. C.", ".05"]
    return cm.season_day(pd.Timestamp(f"2001/{month_and_day}"))


def draw() -> bytes:
    """The picture, with lettering that is large enough for a phone."""
    days = first_snows()
    limit = thoms_day()
    early = days[days < limit]
    later = days[days >= limit]
    snowless = days.index[days.isna()]

    plots.use_style()
    plt.rcParams["font.size"] = 13
    figure, axes = plt.subplots(figsize=(6.4, 5), dpi=130, layout="constrained")
    axes.plot(later.index, later, "o", color=plots.BLUE)
    axes.plot(early.index, early, "D", color=plots.RED)
    axes.plot(snowless, [_NO_SNOW] * len(snowless), "o", color=plots.GREY, fillstyle="none")
    axes.axhline(limit, color=plots.RED)

    claim = (
        "In 1957, Thom said that it would come before this line\n"
        f"in 1 winter out of 20. It did in {len(early)} of these {len(days)}."
    )
    axes.text(days.index.min(), 97, claim, color=plots.RED, verticalalignment="bottom")
    firsts = [cm.season_day(pd.Timestamp(2001, month, 1)) for month in _MONTHS.values()]
    axes.set_yticks([*firsts, _NO_SNOW], [*(f"1 {name}" for name in _MONTHS), "Never"])
    axes.set(xlabel="Year in which the winter began (data from NOAA)", ylim=(93, 310))
    axes.set_title("When did the winter's first inch of snow fall\nin Greenville, South Carolina?")
    axes.grid(visible=False)
    return plots.png_of(figure)


def draw_example() -> bytes:
    """Run the README's example on the shipped copy of its station, and give its figure."""
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    (example,) = re.findall(r"```python\n(.*?)```", readme, re.DOTALL)
    exec(example.replace('"USW00003870"', repr(str(paths.OBSERVED / "greer.dly.gz"))), {})
    return plots.png_of(plt.gcf())


if __name__ == "__main__":
    write_file(EXAMPLE_FILE, draw_example(), overwrite=True)
    write_file(FILE, draw(), overwrite=True)
