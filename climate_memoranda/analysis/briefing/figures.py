"""A briefing's figures. Each comes as a list of one picture, or of none if data are lacking."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import wraps
from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.special import ndtr

from climate_memoranda.analysis.briefing.estimates import TRENDS
from climate_memoranda.analysis.briefing.findings import Findings
from climate_memoranda.analysis.briefing.quantities import QUANTITIES, SERIES
from climate_memoranda.analysis.briefing.rows import (
    in_period,
    leading,
    of_months,
    shows_the_reporting,
)
from climate_memoranda.analysis.briefing.surface import BEYOND
from climate_memoranda.analysis.briefing.wording import span
from climate_memoranda.analysis.observing import VOLUNTEER
from climate_memoranda.analysis.yearly import Yearly
from climate_memoranda.presentation import style as look
from climate_memoranda.presentation.page import Picture
from climate_memoranda.records.seasons import NEW_YEAR, day_and_month, season_date, season_day
from climate_memoranda.records.validation import FEWEST_YEARS, MONTHS

_WIDTH_INCHES = 9
_COLOURS = {
    "red": look.RED,
    "blue": look.BLUE,
    "purple": look.PURPLE,
    "green": look.GREEN,
    "orange": look.ORANGE,
}
_AXIS_LABELS = {"days": "Days", "in": "Inches"}
_MONTH_STARTS = season_day(pd.date_range("2001-07", periods=12, freq="MS"))
# Each series of dates that is drawn has a title, and -1 if its chance is of a later date.
_CHANCES = {
    "last_freeze": ("A {freeze} after this date", -1),
    "first_freeze": ("A {freeze} by this date", 1),
    "first_snow": ("A snowfall of {snow} by this date", 1),
}
# These draw what was observed, then our fit, and then the paper's.
_DOTS = {"color": "0.65", "marker": ".", "ms": 3, "ls": ""}
_PRINTED_LINE = {"color": "k", "ls": "--", "lw": 1}


def _picture(alt: str) -> Callable[[Callable[..., Any]], Callable[..., list[Picture]]]:
    """Draw in the book's style without changing the user's own."""

    def decorate(draw: Callable[..., Figure | None]) -> Callable[..., list[Picture]]:
        @wraps(draw)
        def drawn(*arguments: Any, **keywords: Any) -> list[Picture]:
            with mpl.rc_context({"font.size": 9}):
                look.use_style()
                figure = draw(*arguments, **keywords)
                if figure is None:
                    return []
                _legend_below(figure)
                return [Picture(look.png_of(figure), alt)]

        return drawn

    return decorate


def _panels(count: int, most_across: int, height: float) -> tuple[Figure, list[Axes]]:
    across = min(count, most_across)
    down = math.ceil(count / across)
    figure = Figure(figsize=(_WIDTH_INCHES, height * down + 0.25), dpi=130)
    return figure, [figure.add_subplot(down, across, i + 1) for i in range(count)]


def _legend_below(figure: Figure) -> None:
    """Give all the panels one legend, where it can hide no point."""
    entries: dict[str, Any] = {}
    for axes in figure.axes:
        handles, labels = axes.get_legend_handles_labels()
        entries |= dict(zip(labels, handles, strict=True))
    if entries:
        handles, labels = list(entries.values()), list(entries)
        figure.legend(handles, labels, loc="outside lower center", ncols=len(entries))


def _date_axis(axis: Any, limits: tuple[float, float], most_ticks: int) -> None:
    """Tick the first of each month, and the 15th too if the axis is short."""
    low, high = limits
    ticks = np.concatenate([_MONTH_STARTS + shift for shift in (-365, 0, 365)])
    if high - low < 20 * most_ticks:
        ticks = np.sort([*ticks, *(ticks + 14)])
    ticks = ticks[(ticks >= low) & (ticks <= high)]
    if len(ticks) > 1:
        ticks = ticks[:: math.ceil(len(ticks) / most_ticks)]
    else:
        ticks = np.unique([low, high])
    axis.set_ticks(ticks, [day_and_month(date) for date in season_date(ticks)])


@_picture("Bars of the normal number of hot days, cold nights and other events in each month.")
def days_by_month(table: pd.DataFrame) -> Figure | None:
    """Draw each count that has monthly rows, unless it never happened or its reports are poor."""
    normal = leading(table)
    counts = []
    for series in SERIES.values():
        rows = of_months(normal, series.mean_key) if series.colour else []
        if any(row.estimate for row in rows) and not shows_the_reporting(rows[0]):
            counts.append((pd.DataFrame(rows), _COLOURS[series.colour]))
    if not counts:
        return None

    figure, panels = _panels(len(counts), 3, 1.9)
    for axes, (months, colour) in zip(panels, counts, strict=True):
        axes.bar(range(12), months["estimate"], color=colour)
        seen = months[(months["estimate"] > 0) & months["low"].notna()]
        if len(seen):
            axes.vlines(seen.index, seen["low"], seen["high"], "k", lw=1, label="90% interval")
        axes.set_xticks(range(12), [month[0] for month in MONTHS])
        axes.set(title=months["quantity"][0], xlabel="Month", ylabel="Mean days")
    return figure


@_picture("The chance of a first freeze or snowfall by each date, or of a last freeze after it.")
def chances_by_date(findings: Findings, section: str | None = None) -> Figure | None:
    """Draw the counted and the fitted chances in the years of the normal, for one section."""
    drawn = {}
    for name in _CHANCES:
        if name not in findings.periods or section not in (None, SERIES[name].section):
            continue
        periods = findings.periods[name]
        part = periods.get("normal", periods["all"])
        if pd.Series(part.values).nunique() >= FEWEST_YEARS:
            drawn[name] = part
    if not drawn:
        return None

    figure, panels = _panels(len(drawn), 3, 2.2)
    for axes, (name, part) in zip(panels, drawn.items(), strict=True):
        title, direction = _CHANCES[name]
        _draw_chances(axes, part.values, direction)
        axes.set_title(f"{findings.units.named(title)}, {span(part.years)}")
    return figure


def _draw_chances(axes: Axes, days: np.ndarray, direction: int) -> None:
    known = days[~np.isnan(days)]
    grid = np.arange(known.min() - 5, known.max() + 6)
    counted = (direction * days <= direction * grid[:, None]).mean(axis=1)
    z = direction * (grid - known.mean()) / known.std(ddof=1)
    fitted = len(known) / len(days) * ndtr(z)
    axes.step(grid, 100 * counted, where="mid", color=look.GREY, lw=1, label="counted")
    axes.plot(grid, 100 * fitted, label="Thom's fit")
    axes.set(xlabel="Date", ylabel="Chance (%)", ylim=(0, 102))
    axes.grid(color="0.92")
    _date_axis(axes.xaxis, (grid[0], grid[-1]), 6)


@_picture("Each quantity year by year, with its normal and its trend, or its two periods' means.")
def year_by_year(findings: Findings, table: pd.DataFrame) -> Figure | None:
    """Draw every series that has something to show."""
    whole = in_period(table, "all")
    names = []
    for name, periods in findings.periods.items():
        values = pd.Series(periods["all"].values).dropna()
        varies = np.count_nonzero(values) >= FEWEST_YEARS and values.nunique() > 1
        if varies and VOLUNTEER not in whole[SERIES[name].mean_key].cautions:
            names.append(name)
    if not names:
        return None

    figure, panels = _panels(len(names), _panels_across(len(names)), 1.9)
    for axes, name in zip(panels, names, strict=True):
        key = SERIES[name].mean_key
        rows = {row.period: row for row in table[table["key"] == key].itertuples()}
        _draw_years(axes, findings.periods[name])
        if "late" in rows and findings.compare != "trend":
            _draw_mean(axes, rows.get("early"), look.BLUE, "earlier mean and its 90% interval")
            _draw_mean(axes, rows["late"], look.RED, "later mean")
        else:
            _draw_mean(axes, rows.get("normal"), look.BLUE, "normal and its 90% interval")
        for period in TRENDS:
            if period in rows:
                _draw_trend(axes, rows[period], findings.periods[name]["all"])

        title, _, _ = whole[key].quantity.partition(",")
        axes.set(title=title, xlabel="Year")
        axes.locator_params("x", integer=True, nbins=4, steps=[1, 2, 5, 10])
        if SERIES[name].unit == "date":
            axes.set_ylabel("Date")
            _date_axis(axes.yaxis, axes.get_ylim(), 5)
        else:
            unit = findings.units.unit(SERIES[name].unit)
            axes.set_ylabel(_AXIS_LABELS.get(unit, unit))
    return figure


def _panels_across(count: int) -> int:
    """Leave no panel alone on the last row, if that can be helped."""
    return {4: 2, 7: 4, 10: 4}.get(count, 3)


def _draw_years(axes: Axes, periods: dict[str, Yearly]) -> None:
    # The periods of a comparison may lie outside the years chosen.
    points = pd.concat(pd.Series(part.values, part.years) for part in periods.values())
    axes.plot(points[~points.index.duplicated()], "o", color=look.GREY, ms=2, label="one year")


def _draw_mean(axes: Axes, row: Any, colour: str, label: str) -> None:
    if row is None:
        return
    years = [row.first_year, row.last_year]
    axes.plot(years, [row.estimate, row.estimate], color=colour, label=label)
    axes.fill_between(years, row.low, row.high, color=colour, alpha=0.25, lw=0)


def _draw_trend(axes: Axes, row: Any, series: Yearly) -> None:
    if shows_the_reporting(row):
        return
    known = ~np.isnan(series.values) & (series.years >= row.first_year)
    years = np.array([row.first_year, row.last_year])
    decades = (years - series.years[known].mean()) / 10
    line = series.values[known].mean() + row.estimate * decades
    if row.changed:
        axes.plot(years, line, color=look.RED, label="trend, more than chance")
    else:
        axes.plot(years, line, color=look.RED, ls=":", label="trend that chance could explain")


@_picture("Days beyond each threshold in single months against their mean, with fitted curves.")
def threshold_curves(findings: Findings) -> Figure | None:
    """Draw WR-80's relation, as this station's own months give it."""
    names = [name for name in BEYOND if name in findings.curves]
    if not names:
        return None
    units = findings.units
    figure, panels = _panels(len(names), 2, 2.6)
    for axes, name in zip(panels, names, strict=True):
        for label, line, style in _styled(findings.curves[name]):
            axes.plot(units.shown(line.index, "temperature"), 30 * line, label=label, **style)
        _, element, _, _ = BEYOND[name]
        axes.set(title=units.named(QUANTITIES[name].label), ylabel="Days in 30")
        axes.set_xlabel(f"The month's mean {element} ({units.unit('temperature')})")
    return figure


@_picture("The chance of reaching the chosen depth of water in each five days of the year.")
def water_by_date(findings: Findings) -> Figure | None:
    """Draw Baker's chances through the year."""
    if "water" not in findings.curves:
        return None
    figure, (axes,) = _panels(1, 1, 2.6)
    for label, line, style in _styled(findings.curves["water"]):
        middle_days = NEW_YEAR + 5 * line.index - 3
        axes.plot(middle_days, 100 * line, label=label, **style)
    title = findings.units.named("Precipitable water of {water} or more")
    axes.set(title=title, xlabel="Date", ylabel="Chance in a sounding (%)")
    _date_axis(axes.xaxis, (NEW_YEAR, NEW_YEAR + 364), 12)
    return figure


def _styled(lines: dict[str, pd.Series]) -> list[tuple[str, pd.Series, dict[str, Any]]]:
    styles: list[dict[str, Any]] = [_DOTS, {"color": look.BLUE}, _PRINTED_LINE]
    pairs = zip(lines.items(), styles, strict=False)
    return [(label, line, style) for (label, line), style in pairs]
