"""What `plot` draws for each kind of fit: its sample, its curve and the curve's 90% band."""

from __future__ import annotations

from functools import singledispatch
from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from scipy import special, stats

from climate_memoranda.methods.adjusted_normal import AdjustedNormal
from climate_memoranda.methods.counts import CountFit
from climate_memoranda.methods.discriminant import Discriminant
from climate_memoranda.methods.extremes import GumbelFit, MaximumFit
from climate_memoranda.methods.fits import NO_SAMPLE, Fit, sample_of
from climate_memoranda.methods.forecasts import Logistic
from climate_memoranda.methods.snowfall import FirstDateFit
from climate_memoranda.methods.thresholds import ProbitFit, percent_of
from climate_memoranda.methods.trends import TrendFit
from climate_memoranda.presentation import fit_checks, scales
from climate_memoranda.presentation.fit_checks import value_label
from climate_memoranda.presentation.style import BLUE, ORANGE, literal

_MOST_SERIES = 100
_MOST_IN_A_LEGEND = 12
_POINTS = 120
_GROUPS_OF_DAYS = 10


def draw(fit: Fit, ax: Axes | None, kind: str) -> Axes:
    """Do the work of a fit's `plot`."""
    if not isinstance(ax, Axes | None):
        raise ValueError("ax must be one matplotlib Axes. For the check, call plot(kind='check').")
    if kind not in ("fit", "check"):
        raise ValueError(f"kind is {kind!r}; give 'fit' or 'check'.")
    if kind == "check" and sample_of(fit) is None:
        raise ValueError(f"{NO_SAMPLE} So there is nothing to check it against; use kind='fit'.")
    series = np.size(fit.mean) if isinstance(fit, CountFit | AdjustedNormal) else 1
    if series > _MOST_SERIES:
        raise ValueError(f"{series:,} series are too many to draw. Fit {_MOST_SERIES} or fewer.")
    if isinstance(fit, FirstDateFit) and np.isnan(fit.s):
        raise ValueError("A curve needs two seasons with the event. Give a longer record.")

    ax = scales.new_axes() if ax is None else ax
    painter = draw_fit if kind == "fit" else fit_checks.draw_check
    if isinstance(fit, CountFit | AdjustedNormal) and np.ndim(fit.mean):
        _draw_several(fit, ax, painter, series)
        return ax
    painter(fit, ax)
    remark = "This fit holds no sample." if sample_of(fit) is None else None
    if ax.get_legend_handles_labels()[0]:
        ax.legend(frameon=False, fontsize="small", title=remark, title_fontsize="small")
    return ax


def _draw_several(fit: Fit, ax: Axes, painter: Any, series: int) -> None:
    """Give each series a colour. Bands would hide one another, and are left out."""
    colours = mpl.colormaps["viridis"](np.linspace(0, 0.9, series))
    handles = []
    for (label, single), colour in zip(fit._each_series(), colours, strict=True):
        painter(single, ax, colour)
        handles.append(mpl.lines.Line2D([], [], color=colour, label=literal(str(label))))
    shown = np.linspace(0, series - 1, min(series, _MOST_IN_A_LEGEND)).round().astype(int)
    ax.legend(handles=[handles[row] for row in shown], frameon=False, fontsize="small", ncols=2)
    ax.set_title(f"{'Fits to' if painter is draw_fit else 'Q-Q plot of'} {series} series")


def _curve(ax: Axes, x: Any, y: Any, colour: Any = None, label: str = "fitted") -> None:
    ax.plot(x, y, color=BLUE if colour is None else colour, label=label)


def _band(ax: Axes, x: Any, low: Any, high: Any, label: str = "90% interval") -> None:
    ax.fill_between(x, low, high, color=BLUE, alpha=0.18, linewidth=0, label=label)


def _dots(ax: Axes, x: Any, y: Any, colour: Any = None, label: str = "observed") -> None:
    ax.plot(x, y, "o", color="black" if colour is None else colour, markersize=3.5, label=label)


@singledispatch
def draw_fit(fit: Fit, ax: Axes, colour: Any = None) -> None:
    """Draw one series' fit. With a `colour` it is one of several, and has no band."""
    raise NotImplementedError


@draw_fit.register
def _counts(fit: CountFit, ax: Axes, colour: Any = None) -> None:
    sample = sample_of(fit)
    counts = np.empty(0) if sample is None else sample.values[~np.isnan(sample.values)]
    fewest = max(counts.min(initial=fit.ppf(0.005)) - 1, 0)
    days = np.arange(fewest, counts.max(initial=max(fit.ppf(0.995), 3)) + 2)
    if len(counts):
        _dots(ax, days, stats.ecdf(counts).cdf.evaluate(days), colour)
    _curve(ax, days, fit.cdf(days), colour)
    if colour is None:
        _band(ax, days, *fit.interval(days))
    ax.locator_params("x", integer=True)
    ax.set(xlabel="Number of days", ylabel="Chance of so many days or fewer", ylim=(0, 1.03))
    name = "No events" if fit.model == "none" else fit.model.capitalize()
    ax.set_title(f"{name}, from {fit.n} years")


@draw_fit.register
def _first_dates(fit: FirstDateFit, ax: Axes) -> None:
    span = fit.mean_day + np.array([-3, 3]) * max(fit.s, 2)
    sample = sample_of(fit)
    if sample is not None:
        known = np.sort(sample.values[~np.isnan(sample.values)])
        span = np.array([min(span[0], known[0] - 3), max(span[1], known[-1] + 3)])
        shares = np.r_[0 : len(known) + 1, len(known)] / fit.n
        ax.step(np.r_[span[0], known, span[1]], shares, "k", where="post", lw=1, label="observed")
    days = np.linspace(span[0], span[1], _POINTS)
    # These days run on across 1 July already, and must not be numbered again.
    _curve(ax, days, FirstDateFit.cdf(fit, days))

    # The limits are on the date at each chance, so the band is drawn from side to side.
    chances = special.ndtr(np.linspace(-3, 3, _POINTS))
    early, late = np.clip(fit.interval(chances), *span)
    ax.fill_betweenx(chances, early, late, color=BLUE, alpha=0.18, lw=0, label="90% interval")
    scales.as_dates(ax.xaxis)
    ax.set(xlabel="Date", ylabel="Chance of the event by that date", xlim=span, ylim=(0, 1.03))
    ax.set_title(f"Thom's mixed distribution, from {fit.n} seasons")


@draw_fit.register
def _adjusted_normal(fit: AdjustedNormal, ax: Axes, colour: Any = None) -> None:
    sample = sample_of(fit)
    x = np.linspace(fit.ppf(0.001), fit.ppf(0.999), _POINTS)
    if sample is not None:
        known = sample.values[~np.isnan(sample.values)]
        x = np.linspace(known.min(), known.max(), _POINTS)
    if sample is not None and colour is None:
        ax.ecdf(known, complementary=True, color="black", linewidth=1, label="observed")
    _curve(ax, x, fit.sf(x), colour)
    if sample is not None and colour is None:
        _band(ax, x, *fit.interval(x))
    ax.set(xlabel=value_label(fit), ylabel="Chance of so much or more", ylim=(0, 1.03))
    ax.set_title("Normal curve adjusted for skewness and kurtosis")


@draw_fit.register
def _maxima(fit: MaximumFit, ax: Axes) -> None:
    n = fit.n  # type: ignore[attr-defined]
    periods = 1 + np.geomspace(0.7 / n, max(110, 1.3 * n), 40)
    sample = sample_of(fit)
    if sample is not None:
        _dots(ax, (n + 1) / np.arange(n, 0, -1), np.sort(sample.values))
    _curve(ax, periods, fit.return_level(periods))
    if sample is not None or isinstance(fit, GumbelFit):
        _band(ax, periods, *fit.interval(periods))  # type: ignore[attr-defined]
    scales.gumbel_paper(ax, periods)
    name = "Gumbel's line" if isinstance(fit, GumbelFit) else "GEV distribution"
    ax.set(xlabel="Return period (years)", ylabel=value_label(fit, "Annual maximum"))
    ax.set_title(f"{name}, from {n} years")


@draw_fit.register
def _probit(fit: ProbitFit, ax: Axes) -> None:
    sample = sample_of(fit)
    if sample is not None:
        _dots(ax, sample.x, percent_of(sample.values))
    x = np.linspace(*fit.fitted_range, _POINTS)
    _curve(ax, x, fit.percent(x))
    low, high = 100 * np.array(fit.interval(x, days_in_month=30)) / 30
    _band(ax, x, low, high, "90% interval for a new month")
    scales.probability_paper(ax)
    ax.set(
        xlabel=value_label(fit, "Monthly mean temperature"), ylabel="Days beyond the threshold (%)"
    )
    ax.set_title(f"Probit line, from {fit.n:,} months")


@draw_fit.register
def _trend(fit: TrendFit, ax: Axes) -> None:
    sample = sample_of(fit)
    if sample is not None:
        _dots(ax, sample.x, sample.values)
    years = np.linspace(*fit.years, _POINTS)
    _curve(ax, years, fit.predict(years))
    _band(ax, years, *fit.interval(years))
    if fit.of_dates:
        scales.as_dates(ax.yaxis)
    ax.locator_params("x", integer=True)
    ax.set(xlabel="Year", ylabel="Date" if fit.of_dates else value_label(fit))
    ax.set_title(f"Trend of {fit.slope:+.2g}{' days' if fit.of_dates else ''} per decade")


@draw_fit.register
def _logistic(fit: Logistic, ax: Axes) -> None:
    sample = sample_of(fit)
    has_one_index = np.ndim(fit.slope) == 0
    label = value_label(fit, "Index") if has_one_index else "Fitted log-odds of a storm"
    ax.set(xlabel=label, ylabel="Chance of a storm", ylim=(0, 1.03), title="Logistic curve")
    if sample is None:
        log_odds = np.linspace(-5, 5, _POINTS)
        x = (log_odds - fit.intercept) / fit.slope if has_one_index else log_odds
        _curve(ax, x, special.expit(log_odds))
        return

    index = sample.x[:, 0] if has_one_index else fit.intercept + sample.x @ fit.slope
    days = pd.DataFrame({"index": index, "stormy": sample.values})
    ranks = days["index"].rank(method="min") - 1
    groups = days.groupby(ranks * _GROUPS_OF_DAYS // len(days)).mean()
    _dots(ax, groups["index"], groups["stormy"], label="observed, in groups of days")
    x = np.linspace(index.min(), index.max(), _POINTS)
    if has_one_index:
        _curve(ax, x, fit.chance(x))
        _band(ax, x, *fit.interval(x))
        return
    # Many days share a log-odds, so the band is that of the typical day with each.
    typical_days = np.polynomial.polynomial.polyval(x, np.polyfit(index, sample.x, 1)[::-1]).T
    _curve(ax, x, special.expit(x))
    _band(ax, x, *fit.interval(typical_days), "90% interval for a typical day")


@draw_fit.register
def _discriminant(fit: Discriminant, ax: Axes) -> None:
    sample = sample_of(fit)
    if sample is None:
        ax.barh([literal(str(name)) for name in fit.coefficients.index], fit.coefficients)
        ax.set(xlabel="Coefficient, per unit of the predictor", title="Linear discriminant")
        return
    z = fit_checks.fitted_z(fit, sample)
    x = np.linspace(z.min(), z.max(), _POINTS)
    for name, stormy, colour in (("quiet", False, BLUE), ("stormy", True, ORANGE)):
        own = z[sample.values == stormy]
        ax.hist(own, list(x[::5]), density=True, color=colour, alpha=0.4, label=f"{name} days")
        pooled_s = np.sqrt(z.groupby(sample.values).transform("var").mean())
        _curve(ax, x, stats.norm.pdf(x, own.mean(), pooled_s), colour, f"fitted, {name}")
    ax.set(xlabel="Index Z", ylabel="Share of days per unit of Z", title="Linear discriminant")
