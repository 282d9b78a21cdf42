"""The observations behind Sakamoto (1972, NWS WR-74), recovered from its tables."""

from __future__ import annotations

import numpy as np
import pandas as pd

from climate_memoranda.papers.printed import read_ledger, read_number
from climate_memoranda.papers.printed_stations import WR74_TOWNS
from climate_memoranda.records.reporting import noted
from climate_memoranda.records.validation import MONTHS

_YEARS = 30
_ANNUAL_TABLES = {"thunder": "8", "hail": "9"}


def printed_counts(station: str, event: str = "thunder") -> pd.DataFrame:
    """Give WR-74's own observations for 1941-1970, from the observed columns of its tables.

    Parameters
    ----------
    station : {"Elko", "Ely", "Las Vegas", "Reno", "Winnemucca"}
        One of the paper's five towns in Nevada, by name or by its GHCN-Daily ID.
    event : {"thunder", "hail"}, default "thunder"
        The event that was counted.

    Returns
    -------
    pandas.DataFrame
        Thirty counts of days in each column. The tables do not say which year had which, so each
        column is sorted, and a row is not a year. Thunder has the columns "Jan" to "Dec". "Ann" is
        for the whole year. It is all that the paper gives of hail. For thunder it can be recovered
        only at Las Vegas and Reno, because Table 8 skips rows above 25 days.

    Notes
    -----
    A share that the ledger corrects is taken as corrected. `report` gives the ledger's cautions.

    Examples
    --------
    >>> import climate_memoranda as cm
    >>> print(cm.printed_counts("Ely")["Sep"].mean().round(3))
    2.133
    """
    names = {town.upper(): town for town in WR74_TOWNS.values()} | WR74_TOWNS
    town = names.get(str(station).strip().upper())
    if town is None:
        raise ValueError(f"WR-74 has no {station!r}. It has {', '.join(WR74_TOWNS.values())}.")
    if event not in _ANNUAL_TABLES:
        raise ValueError(f"The event is {event!r}; give 'thunder' or 'hail'.")

    cells = read_ledger().query("paper == 'wr74'")
    number = 2 + list(WR74_TOWNS.values()).index(town)
    monthly = cells[cells["table"].isin([f"{number}A", f"{number}B"])]
    annual = cells[cells["table"] == _ANNUAL_TABLES[event]]
    columns = {month: monthly[monthly["column"] == f"{month} O"] for month in MONTHS}
    columns = columns if event == "thunder" else {}
    columns["Ann"] = annual[annual["column"] == f"{town} O"]

    counts = {}
    notes = ["Each column is sorted, because the paper does not say which year had which count."]
    for period, column in columns.items():
        days = _counts_from(column)
        if days is None:
            notes.append("The yearly counts are left out, as Table 8 skips rows above 25 days.")
            continue
        counts[period] = days
        cautions = column["note"].str.partition("Caution: ")[2]
        notes += [text[0].upper() + text[1:] for text in cautions.unique() if text]
    table = pd.DataFrame(counts, pd.RangeIndex(1, _YEARS + 1, name="rank"))
    table.attrs.update(name=town, event=event)
    return noted(table, notes)


def _counts_from(column: pd.DataFrame) -> np.ndarray | None:
    """Undo a column of cumulative shares, or give None if it skips a row that has some years."""
    shares = column["use"].map(read_number).fillna(column["printed"].map(read_number))
    years_up_to = (_YEARS * shares).round().set_axis(column["row"].astype(int)).sort_index()
    years_with = np.diff(years_up_to, prepend=0).astype(int)
    follows_a_skip = np.diff(years_up_to.index, prepend=-1) > 1
    if years_with[follows_a_skip].any():
        return None
    return np.repeat(years_up_to.index.to_numpy(), years_with)
