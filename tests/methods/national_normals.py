"""Fit and score `expected_days` on the samples. Run it to print what docs/performance.md says."""

import os
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

import climate_memoranda as cm
from climate_memoranda.methods.expected_days import (
    COEFFICIENTS,
    MONTH_LENGTHS,
    Coefficients,
    share_below,
    spread_and_skew,
)

# NOAA's published counts are of unrounded temperatures, as `rounding_check` shows.
PUBLISHED = {"tmax": {80: "grth080", 90: "grth090"}, "tmin": {32: "lsth032"}}
# Observers write whole degrees, so 89.5 divides their "90 or more" from the rest.
COUNTED = {
    "tmax": [20.5, 32.5, 39.5, 49.5, 59.5, 69.5, 79.5, 89.5, 99.5],
    "tmin": [-9.5, 0.5, 10.5, 20.5, 32.5, 40.5, 50.5, 59.5, 69.5],
}
# A month's miss at a counted station weighs as much as a year's miss of six times the size.
MONTH_WEIGHT = 6
GROUPS = 5
WEST = ["AK", "AZ", "CA", "CO", "HI", "ID", "MT", "NM", "NV", "OR", "UT", "WA", "WY"]


@dataclass
class Stations:
    """Normals by station and month, and the days below each limit: by month, or in the year."""

    element: str
    state: np.ndarray
    tmax: np.ndarray
    tmin: np.ndarray
    limits: list
    below: np.ndarray

    def where(self, chosen):
        kept = [values[chosen] for values in (self.state, self.tmax, self.tmin)]
        return Stations(self.element, *kept, self.limits, self.below[chosen])

    def too_many_below(self, coefficients):
        mean, shape = (
            getattr(self, self.element),
            spread_and_skew(self.tmax, self.tmin, coefficients),
        )
        shares = [share_below(limit, mean, *shape, coefficients.stall) for limit in self.limits]
        return self._less_observed(shares)

    def too_many_below_in_1972(self):
        """The same by WR-80's combined lines, and NaN for a threshold that has none."""
        mean, shares = getattr(self, self.element), []
        for limit in self.limits:
            hot = self.element == "tmax" and limit > 40
            threshold = {"at_least": np.ceil(limit)} if hot else {"at_most": np.floor(limit)}
            try:
                line = cm.printed_model(f"{self.element}_f", **threshold)
            except ValueError:
                shares.append(np.full(mean.shape, np.nan))
                continue
            beyond = line.percent(mean.ravel()).reshape(mean.shape) / 100
            shares.append(1 - beyond if hot else beyond)
        return self._less_observed(shares)

    def _less_observed(self, shares):
        days = np.stack(shares, axis=1) * MONTH_LENGTHS
        return (days if self.below.shape[-1] == 12 else days.sum(-1, keepdims=True)) - self.below


def read_normals(file):
    """NOAA's tenths with a letter suffix. -7777 is a value that rounds to zero."""
    text = pd.read_csv(file, sep=r"\s+", header=None, index_col=0, dtype=str, encoding="ascii")
    return text.map(lambda cell: float(cell[:-1])).replace(-7777, 0) / 10


def read_states(samples):
    file = samples / "normals" / "allstations.txt.gz"
    lines = pd.read_csv(file, sep="|", header=None, encoding="ascii")[0]
    return lines.str[38:40].set_axis(lines.str[:11])


def published(samples, element):
    """NOAA's 1981-2010 normals, with its yearly counts of days."""
    folder = samples / "normals"
    tmax = read_normals(folder / "mly-tmax-normal.txt.gz")
    tmin = read_normals(folder / "mly-tmin-normal.txt.gz").loc[tmax.index]
    below = []
    for name in PUBLISHED[element].values():
        days = read_normals(folder / f"ann-{element}-avgnds-{name}.txt").loc[tmax.index].to_numpy()
        below.append(365 - days if name.startswith("grth") else days)
    state = read_states(samples)[tmax.index].to_numpy(str)
    normals = (np.ascontiguousarray(table) for table in (tmax, tmin))
    return Stations(element, state, *normals, [*PUBLISHED[element]], np.stack(below, axis=1))


def counted(samples, files):
    """By element: the normals and counts of each record's last 30 years with 330 days or more."""
    records = []
    for file in files:
        daily = cm.read_daily(file)[["tmax_f", "tmin_f"]].dropna()
        days = daily.groupby(daily.index.year).size()
        daily = daily[daily.index.year.isin(days.index[days >= 330][-30:])]
        records.append([daily[daily.index.month == month].to_numpy() for month in range(1, 13)])
    state = read_states(samples)[[file.name[:11] for file in files]].to_numpy(str)
    means = np.array([[month.mean(axis=0) for month in months] for months in records])
    found = {}
    for column, (element, limits) in enumerate(COUNTED.items()):
        shares = [[(m[:, [column]] < limits).mean(axis=0) for m in months] for months in records]
        below = np.swapaxes(shares, 1, 2) * MONTH_LENGTHS
        found[element] = Stations(element, state, means[..., 0], means[..., 1], limits, below)
    return found


def cooperative(samples):
    return counted(samples, sorted((samples / "coop").glob("*.dly.gz")))


def unseen(samples):
    """Western records whose counts by month took no part in the fit."""
    files = sorted((samples / "network").glob("*.dly.gz"))
    return counted(samples, [file for file in files if not (samples / "coop" / file.name).exists()])


def fit(national, coop):
    """Least squares, except that a miss of over 3 days counts by its size and not its square."""

    def named(x):
        return Coefficients(tuple(x[:8].tolist()), tuple(x[8:12].tolist()), float(x[12]))

    def misses(x):
        yearly, monthly = (each.too_many_below(named(x)).ravel() for each in (national, coop))
        return np.concatenate([yearly, MONTH_WEIGHT * monthly])

    plain_normal = [2.0] + [0.0] * 12
    best = least_squares(misses, plain_normal, loss="soft_l1", f_scale=3, ftol=1e-6).x
    return named(best.round(3))


def dealt(national):
    """Deal the states into groups, the one with most stations first."""
    sizes = pd.Series(national.state).value_counts().sort_index()
    states = sizes.sort_values(ascending=False, kind="stable").index
    return [list(states[group::GROUPS]) for group in range(GROUPS)]


def held_out(groups, national, coop, *others):
    """Every station's misses, by a fit that saw no station of its group of states."""
    scored = (national, coop, *others)
    misses = [np.full(each.below.shape, np.nan) for each in scored]
    for states in groups:
        coefficients = fit(*(each.where(~np.isin(each.state, states)) for each in scored[:2]))
        for each, miss in zip(scored, misses, strict=True):
            inside = np.isin(each.state, states)
            miss[inside] = each.where(inside).too_many_below(coefficients)
    return misses


def yearly_miss(misses):
    return np.abs(misses.sum(axis=-1)).mean(axis=0)


def rounding_check(samples):
    """Counts in the daily records less NOAA's: of whole degrees, and with the rounding undone.

    Each record is first moved onto NOAA's monthly normals, which are adjusted for station changes.
    """
    folder, rng, rows = samples / "normals", np.random.default_rng(0), []
    normals = {e: read_normals(folder / f"mly-{e}-normal.txt.gz") for e in PUBLISHED}
    counts = {
        (element, limit): read_normals(folder / f"ann-{element}-avgnds-{name}.txt")[1]
        for element, names in PUBLISHED.items()
        for limit, name in names.items()
    }
    for file in sorted((samples / "coop").glob("*.dly.gz")):
        daily = cm.read_daily(file)[["tmax_f", "tmin_f"]].loc["1981":"2010"].dropna()
        station, month = file.name[:11], daily.index.month
        if len(daily) < 27 * 365:
            continue
        rows.append({})
        for (element, limit), days in counts.items():
            read = daily[f"{element}_f"]
            anomaly = (
                read - read.groupby(month).transform("mean") + rng.uniform(-0.5, 0.5, len(read))
            )
            exact = anomaly + normals[element].loc[station, month].to_numpy()
            for name, values in (("whole", exact.round()), ("exact", exact)):
                beyond = values >= limit if element == "tmax" else values <= limit
                rows[-1][name, limit] = beyond.groupby(month).mean() @ MONTH_LENGTHS - days[station]
    return pd.DataFrame(rows)


def main():
    samples = Path(os.environ["MEMORANDA_SAMPLES"])
    print(rounding_check(samples).agg(["count", "mean", "std"]).round(2).to_string())
    coops, westerns = cooperative(samples), unseen(samples)
    for element in COEFFICIENTS:
        sets = {"normals": published(samples, element), "coop": coops[element]}
        national, coop = sets.values()
        sets["network"] = westerns[element]
        print(f"\n{element}: {fit(national, coop)}")
        results = held_out(dealt(national), *sets.values())
        for (name, stations), new in zip(sets.items(), results, strict=True):
            old, scores = stations.too_many_below_in_1972(), {}
            for label, misses in (("now", new), ("1972", old)):
                scores[f"miss, {label}"] = yearly_miss(misses)
                scores[f"too many below, {label}"] = misses.sum(axis=-1).mean(axis=0)
                scores[f"9 in 10 within, {label}"] = np.quantile(abs(misses.sum(-1)), 0.9, axis=0)
            print(f"{name}, {len(new)} stations")
            print(pd.DataFrame(scores, stations.limits).T.round(2).to_string())
        both = {"now": results[0], "1972": national.too_many_below_in_1972()}
        last = pd.DataFrame({label: abs(misses[:, -1, 0]) for label, misses in both.items()})
        states = (
            last.groupby(national.state)
            .mean()
            .join(last.groupby(national.state).size().rename("n"))
        )
        print(states.nlargest(12, "now").round(1).T.to_string())
        print("1972 is better in", states.index[states["1972"] < states["now"] - 0.05].tolist())
        print(f"Largest miss {last['now'].max():.0f}")
        (across, _), west = held_out([WEST], national, coop), np.isin(national.state, WEST)
        print("The West, fitted to the rest:", yearly_miss(across[west]).round(2))
        print("The West, as above and in 1972:", last[west].mean().round(2).tolist())


if __name__ == "__main__":
    main()
