"""What the rows and columns of the papers' tables mean, in words and with their units."""

import calendar
import re
from functools import cache

import pandas as pd

import climate_memoranda as cm
from climate_memoranda.papers.printed import read_ledger
from climate_memoranda.papers.printed_stations import misnamed_rows
from climate_memoranda.readers.noaa.names import STATE_NAMES

BAKER_TOWNS = {
    "AMA": ("Amarillo", "TX"),
    "BGS": ("Big Spring-Midland", "TX"),
    "ELP": ("El Paso", "TX"),
    "SAT": ("San Antonio", "TX"),
    "ABQ": ("Albuquerque", "NM"),
}
# The finder writes a value with this unit as a day and a month.
DATE = "date"

# WR-80's Table 6 names each state once, beside the first of its sites.
_FIRST_SITES = {
    "Ashton 1S": "ID",
    "Missoula": "MT",
    "Battle Mountain": "NV",
    "Forest Grove": "OR",
    "Concrete": "WA",
}
_MONTHS = dict(zip(calendar.month_abbr[1:], calendar.month_name[1:], strict=True))

# The first pattern that fits "paper|table|column" gives the column's meaning and its unit.
_COLUMNS = {
    r"wr74\|1\|(.*)": (r"Distribution at \1 (P is Poisson, N negative binomial)", ""),
    r"wr74\|[2-6][AB]\|(.*) C": (r"Computed chance of that many or fewer in \1", ""),
    r"wr74\|[2-6][AB]\|(.*) O": (r"Observed share of years with that many or fewer in \1", ""),
    r"wr74\|7\|(.*) mean": (r"Mean number of days with \1 in a year", " days"),
    r"wr74\|7\|(.*) variance": (r"Variance of the number of days with \1 in a year", ""),
    r"wr74\|[89]\|(.*) C": (r"Computed chance of that many or fewer in a year at \1", ""),
    r"wr74\|[89]\|(.*) O": (r"Observed share of years with that many or fewer at \1", ""),
    r"wr74\|.*\|probability": ("Chance of exactly that many", ""),
    r"wr74\|.*\|cumulative": ("Chance of that many or fewer", ""),
    r"wr74\|12\|(.*) MXL": (r"The parameter k at \1, by maximum likelihood", ""),
    r"wr74\|12\|(.*) MOM": (r"The parameter k at \1, by moments", ""),
    r"wr74\|12\|(.*) EYE": (r"The parameter k at \1, by eye", ""),
    r"thom1957\|1\|mean": ("Mean date of the first inch of snow, in seasons that have one", DATE),
    r"thom1957\|1\|s": ("Standard deviation of the date of the first inch of snow", " days"),
    r"thom1957\|1\|n": ("Length of the record", " seasons"),
    r"thom1957\|1\|p": ("Share of seasons that have a snowfall of an inch", ""),
    r"thom1957\|1\|\.0?(\d+)": (r"Date with a \1% chance of an earlier inch of snow", DATE),
    r"wr80\|.*\|intercept": ("Intercept of the line", " probits"),
    r"wr80\|.*\|slope": ("Slope of the line", " probits per °F"),
    r"wr80\|.*\|n": ("Size of the sample", " months"),
    r"wr80\|.*\|R2": ("Share of the variance that the line explains", ""),
    r"wr80\|.*\|t": ("Student's t for a 95% interval", ""),
    r"wr80\|.*\|s": ("Standard deviation about the line", " probits"),
    r"wr80\|.*\|mean": ("Mean of the sample's monthly temperatures", " °F"),
    r"wr80\|.*\|Sxx": ("Sum of the squared deviations of the monthly temperatures", " °F²"),
    r"wr80\|6\|latitude": ("Latitude", " north"),
    r"wr80\|6\|longitude": ("Longitude", " west"),
    r"wr80\|6\|elevation": ("Elevation", " feet"),
    r"wr80\|6\|years": ("Length of the record", " years"),
    r"wr80\|7\|(.*) R": (r"Correlation of the \1 model with observations", ""),
    r"wr80\|7\|(.*) months": (r"Sample that tested the \1 model", " months"),
    r"baker1969\|1\|(.*)": (r"Limit of the kurtosis in a normal sample of \1", ""),
    r"baker1969\|3\|pentad numbers": ("Which pentads look log-normal", ""),
    r"baker1969\|[2-7]\|(.*)": (r"Count under “\1”", " pentads"),
    r"baker1969\|A\|(.*)": (r"Its \1 day", ""),
    r"baker1969\|B\|(.*)": (r"Chance of \1 inches of precipitable water or more", "%"),
}


def column_meaning(paper: str, table: str, column: str) -> tuple[str, str]:
    """What a column holds, and what follows a value of it as its unit."""
    for pattern, (meaning, unit) in _COLUMNS.items():
        if match := re.fullmatch(pattern, f"{paper}|{table}|{column}"):
            words = match.expand(meaning).split()
            return " ".join(_MONTHS.get(word, word) for word in words), unit
    return "", ""


def row_meaning(paper: str, table: str, row: str, caption: str) -> str:
    """What or where a row is about, or nothing if its label says all that there is to say."""
    if table == "text":
        return ""
    if paper == "thom1957":
        return thom_names()[row]
    if paper == "wr74":
        return _wr74_row(row, caption)
    if paper == "wr80":
        return _wr80_row(table, row, caption)
    return _baker_row(table, row)


@cache
def pentad_days(row: str) -> pd.DatetimeIndex:
    """The five days of a row of Baker's appendices, such as "41 ELP", in a year of 365 days."""
    pentad = int(row.split()[0])
    return pd.date_range("2001-01-01", periods=5 * pentad)[-5:]


@cache
def thom_names() -> dict[str, str]:
    """The name of each of Thom's rows as we read it, by its name in our copy."""
    readings = cm.thom_stations()["reading"]
    return {row: reading or row for row, reading in readings.items()}


def misplaced_rows() -> list[dict[str, str]]:
    """Each `row` of Thom's that bears the name of one `town`, and has another as its `owner`."""
    rows = misnamed_rows()
    towns = [thom_names()[row].partition(",")[0] for row in rows]
    # Each name stands a row too high, so a row belongs to the town that is named above it.
    owners = ["a station in Oregon", *towns[:-1]]
    return pd.DataFrame({"row": rows, "town": towns, "owner": owners}).to_dict("records")


@cache
def states_of_sites() -> dict[str, str]:
    """The state of each site in WR-80's Table 6."""
    sites = read_ledger().query("paper == 'wr80' and table == '6'")["row"]
    return dict(zip(sites, sites.map(_FIRST_SITES).ffill(), strict=True))


def _wr74_row(row: str, caption: str) -> str:
    if not row.isdigit():
        return "The year" if row == "Ann" else _MONTHS.get(row, row)
    event = "hail" if "hail" in caption else "thunderstorms"
    days = "1 day" if row == "1" else f"{row} days"
    town = re.search(r" at [A-Z][\w ]+(?=, Nevada)", caption)
    return f"{days} with {event}{town[0] if town else ''}"


def _wr80_row(table: str, row: str, caption: str) -> str:
    if table == "6":
        return f"{row}, {STATE_NAMES[states_of_sites()[row]].title()}"
    extreme, degrees = row.split()
    side = "below" if int(degrees) <= 32 else "above"
    days = f"days with a {extreme}imum of {degrees} °F or {side}"
    if table == "7":
        return f"D{days[1:]}"
    region = re.split(" in | for ", caption)[-1]
    return f"{region[0].upper()}{region[1:]}, {days}"


def _baker_row(table: str, row: str) -> str:
    town, _ = BAKER_TOWNS.get(row[-3:], ("", ""))
    if table == "A":
        return f"Pentad {row}"
    if table == "B":
        first, *_, last = (f"{day.day} {day.month_name()}" for day in pentad_days(row))
        return f"{town}, {first} to {last}"
    return town or row.capitalize()
