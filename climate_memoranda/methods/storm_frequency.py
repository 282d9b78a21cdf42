"""How often storms followed each class, or each ranked group, of an index."""

from __future__ import annotations

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from climate_memoranda.methods.blocks import blocks_of, frequency_limits
from climate_memoranda.records.pairing import paired_index
from climate_memoranda.records.reporting import inherited, noted
from climate_memoranda.records.validation import as_labelled

# A chance on the edge of a bin can be stored this far below it, as 0.7 is in single precision.
_STORAGE_ERROR = 2e-7


def by_class(
    index: ArrayLike, storms: ArrayLike, *, width: int = 3, start: int = -3, level: float = 0.95
) -> pd.DataFrame:
    """Give the relative frequency of storm days in classes of `width` whole values of `index`.

    This is section III of Randerson (1977, NWS WR-119). Values are rounded, with halves upward.

    Parameters
    ----------
    index : array-like
        One value a day, such as K or Z.
    storms : array-like
        For each day, true or false, or an amount such as hours of storm, where 0 means none.
        Labelled data are matched by their labels, and a day with anything unknown is left out.
    width : int, default 3
        The number of whole values in each class.
    start : int, default -3
        The lowest value of any one class. -3 gives Randerson's classes of K, and -5 those of Z.
    level : float, default 0.95
        The chance that a row's limits hold its true frequency.

    Returns
    -------
    pandas.DataFrame
        A row for each class, labelled with its centre. The columns are `days`, `storms`, their
        ratio `frequency`, and its limits `low` and `high`.

    Notes
    -----
    Storms come in spells, and on the same day at neighbouring stations. So the limits are Wilson's
    for fewer, independent days, whose number is found from how much blocks of consecutive dates
    differ. Label the days with their dates, or else give them in order of time. In simulated
    weather a 90% interval holds 86-95% of the time, and up to 98% in a class that has few stormy
    days or few quiet ones.

    Examples
    --------
    >>> import climate_memoranda as cm
    >>> classes = cm.by_class([33, 34.2, 35.4, 32.4] * 30, [1, 1, 0, 0] * 30)
    >>> classes.loc[34].round(2).to_dict()
    {'days': 90.0, 'storms': 60.0, 'frequency': 0.67, 'low': 0.54, 'high': 0.77}
    """
    if not (width >= 1 and width % 1 == 0 and start % 1 == 0):
        raise ValueError(f"width is {width} and start {start}; give whole numbers, width above 0.")
    values, stormy = paired_index(index, storms)
    # The first rounding keeps a sum of tenths that should be 32.5 from being 32.49999.
    is_single_precision = np.asarray(as_labelled(index)).dtype == np.float32
    rounded = np.floor(values.round(4 if is_single_precision else 6) + 0.5)
    classes_from_start = (rounded - start) // width
    lowest_in_class = start + classes_from_start * width
    centre = lowest_in_class + (width - 1) / 2
    table = frequencies(stormy, centre.to_numpy(), blocks_of(stormy.index), level).rename_axis(
        "centre"
    )
    return noted(table, inherited(values))


def ranked_groups(
    index: ArrayLike, storms: ArrayLike, *, size: int = 100, level: float = 0.95
) -> pd.DataFrame:
    """Rank the days from the highest `index` down, and give the frequency in each `size` of them.

    This is Figure 4 of Randerson (1977, NWS WR-119).

    Parameters
    ----------
    index : array-like
        One value a day, such as K or Z.
    storms : array-like
        For each day, true or false, or an amount such as hours of storm, where 0 means none.
        Labelled data are matched by their labels, and a day with anything unknown is left out.
    size : int, default 100
        The number of days in each group. The days left over join the last group.
    level : float, default 0.95
        The chance that a row's limits hold its true frequency.

    Returns
    -------
    pandas.DataFrame
        A row for each group, with the `median`, `min` and `max` of its index, and then the columns
        of `by_class`.

    Examples
    --------
    >>> import climate_memoranda as cm
    >>> groups = cm.ranked_groups([1, 2, 3, 4, 5], [1, 1, 0, 0, 0], size=2)
    >>> groups[["median", "days", "storms"]]
       median  days  storms
    0     4.5     2       0
    1     2.0     3       2
    """
    values, stormy = paired_index(index, storms)
    if not (1 <= size <= len(values) and size % 1 == 0):
        raise ValueError(f"size is {size}; give a whole number from 1 to the {len(values)} days.")
    rank = values.rank(method="first", ascending=False).to_numpy(int) - 1
    last_group = len(values) // size - 1
    group = np.minimum(rank // size, last_group)
    table = values.groupby(group).agg(["median", "min", "max"])
    table = table.join(frequencies(stormy, group, blocks_of(stormy.index), level))
    return noted(table, inherited(values))


def even_odds(groups: pd.DataFrame) -> float:
    """Give the index at which a line through `ranked_groups` crosses 50%.

    Parameters
    ----------
    groups : pandas.DataFrame
        The result of `ranked_groups`. Straight lines join its medians and their frequencies.

    Returns
    -------
    float
        The value of the index. If the line crosses more than once, it is the median crossing.

    Examples
    --------
    >>> import pandas as pd
    >>> import climate_memoranda as cm
    >>> cm.even_odds(pd.DataFrame({"median": [4, 2, 0], "frequency": [0.1, 0.25, 0.75]}))
    1.0
    """
    ordered = as_labelled(groups).sort_values("median")
    x = ordered["median"].to_numpy(float)
    excess = ordered["frequency"].to_numpy(float) - 0.5
    before_crossing = np.flatnonzero(excess[:-1] * excess[1:] < 0)
    run = np.diff(x)[before_crossing]
    rise = np.diff(excess)[before_crossing]
    between_groups = x[before_crossing] - excess[before_crossing] * run / rise
    at_groups = x[excess == 0]
    crossings = np.concatenate([between_groups, at_groups])
    if not len(crossings):
        raise ValueError("The groups never cross 50%. Use as many storm days as quiet ones.")
    return float(np.median(crossings))


def reliability(
    chance: ArrayLike, storms: ArrayLike, *, bins: int = 10, level: float = 0.95
) -> pd.DataFrame:
    """Sort forecasts into equal bins from 0 to 1, and give the frequency of storms in each.

    Parameters
    ----------
    chance : array-like
        Each day's forecast chance of a storm, from 0 to 1.
    storms : array-like
        For each day, true or false, or an amount such as hours of storm, where 0 means none.
        Labelled data are matched by their labels, and a day with anything unknown is left out.
    bins : int, default 10
        The number of bins.
    level : float, default 0.95
        The chance that a row's limits hold its true frequency.

    Returns
    -------
    pandas.DataFrame
        A row for each bin that has a forecast, with the mean `forecast` and then the columns of
        `by_class`. Forecasts are reliable where `frequency` equals `forecast`. The limits allow
        for spells of weather, as those of `by_class` do.

    Examples
    --------
    >>> import climate_memoranda as cm
    >>> table = cm.reliability([0.1, 0.3, 1.0], [0, 1, 1], bins=2)
    >>> table[["forecast", "frequency"]].values.tolist()
    [[0.2, 0.5], [1.0, 1.0]]
    """
    forecast, stormy = paired_index(chance, storms)
    if not forecast.between(0, 1).all() or not bins >= 1:
        raise ValueError("Give chances from 0 to 1, not percentages, and one bin or more.")
    group = np.minimum((forecast.to_numpy() + _STORAGE_ERROR) * bins, bins - 1).astype(int)
    table = forecast.groupby(group).mean().to_frame("forecast")
    table = table.join(frequencies(stormy, group, blocks_of(stormy.index), level))
    return noted(table, inherited(forecast))


def frequencies(
    stormy: pd.Series, group: np.ndarray, blocks: np.ndarray, level: float
) -> pd.DataFrame:
    """Count the days and the storms in each group, and bound the storms' frequency."""
    counts = stormy.groupby(group).agg(days="size", storms="sum", frequency="mean")
    by_block = stormy.groupby([group, blocks])
    storms, days = (table.unstack(fill_value=0) for table in (by_block.sum(), by_block.size()))
    low, high = frequency_limits(storms.to_numpy(), days.to_numpy(), level)
    return counts.assign(low=low, high=high)
