"""A delimited table of levels, as it was downloaded or as a spreadsheet saved it again."""

import csv
import io
import re

import numpy as np
import pandas as pd

from helpers.readers.soundings.fields import ascii_lines, numbers


class Table:
    """The cells below the first line that matches `mark`, found by their heading."""

    def __init__(self, text: str, file: str, mark: re.Pattern[str]) -> None:
        start = text.rfind("\n", 0, next(mark.finditer(text)).start()) + 1
        heading = text[start:].partition("\n")[0]
        self.file, self._delimiter = file, max(",;\t|", key=heading.count)
        body = text[start:]
        last = body.rpartition("\n")[2]
        self.is_cut_off = bool(last.strip()) and len(self._split(last)) < len(self._split(heading))
        if self.is_cut_off:
            body = body.removesuffix(last)
        first_line = 1 + text.count("\n", 0, start)
        try:
            cells = pd.read_csv(
                io.BytesIO(b"\n" * (first_line - 1) + b"\n".join(ascii_lines(body))),
                sep=self._delimiter,
                skiprows=first_line - 1,
                header=None,
                dtype=object,
                na_filter=False,
                skip_blank_lines=False,
                skipinitialspace=True,
            )
        except pd.errors.ParserError as error:
            cause = str(error).rpartition("error: ")[2].strip()
            raise ValueError(f"{file} has a broken row ({cause}). Correct that line.") from None
        self._headings = [_plain(name) for name in cells.iloc[0]]
        rows = np.strings.strip(cells.to_numpy().astype("S"))
        # Files joined end to end repeat the heading.
        wanted = (rows != b"").any(axis=1) & (rows != rows[0]).any(axis=1)
        self._rows, self._lines = rows[wanted], first_line + np.flatnonzero(wanted)

    def __len__(self) -> int:
        return len(self._rows)

    def __contains__(self, heading: str) -> bool:
        return _plain(heading) in self._headings

    def numbers(self, heading: str) -> np.ndarray:
        """Give a column as numbers."""
        cells = self._cells(heading)
        # Thousands marks would pass for decimal commas, but they leave exactly three digits.
        comma = np.strings.find(cells, b",")
        decimal = (comma >= 0) & (np.strings.str_len(cells) - comma != 4)
        if decimal.any():
            cells = np.strings.replace(cells, b",", b".")
        return numbers(cells, self._lines, self.file)

    def text(self, heading: str) -> pd.Series:
        """Give a column that no row may leave blank."""
        cells = self._cells(heading)
        if (cells == b"").any():
            line = self._lines[(cells == b"").argmax()]
            raise ValueError(f"{self.file}, line {line}: {heading} is blank. Fill it in.")
        return pd.Series(cells.astype(str))

    def times(self, heading: str) -> pd.Series:
        """Give a column as times in UTC."""
        return read_times(self.text(heading), self.file)

    def _cells(self, heading: str) -> np.ndarray:
        if (count := self._headings.count(_plain(heading))) != 1:
            raise ValueError(
                f"{self.file} needs one column headed {heading!r} and has {count}. "
                "Keep the headings, and the units, that the file came with."
            )
        return self._rows[:, self._headings.index(_plain(heading))]

    def _split(self, line: str) -> list[str]:
        return next(csv.reader([line[:10_000]], delimiter=self._delimiter))


def read_times(cells: pd.Series, file: str) -> pd.Series:
    """Read times in UTC, in whichever order of day and month fits them all."""
    rows, spellings = pd.factorize(cells)
    times = pd.to_datetime(spellings, format="ISO8601", utc=True, errors="coerce")
    if times.hasnans:
        times = _respelled(spellings, spellings[times.isna()][0], file)
    return pd.Series(times.tz_localize(None)[rows])


def _respelled(spellings: pd.Index, example: str, file: str) -> pd.DatetimeIndex:
    remedy = "Write the times year first, as 1999-05-04 12:00."
    parts = spellings.str.extract(r"^(\d\d?)[-/.](\d\d?)[-/.](\d{4}\b.*)")
    if parts.isna().any(axis=None):
        raise ValueError(f"{file}: {example!r} is not a time that can be read. {remedy}")
    orders = (parts[month] + "/" + parts[1 - month] + "/" + parts[2] for month in (0, 1))
    readings = [
        pd.DatetimeIndex(pd.to_datetime(order, format="mixed", utc=True, errors="coerce"))
        for month, order in enumerate(orders)
        if (parts[month].astype(int) <= 12).all()
    ]
    if not readings or readings[0].hasnans:
        raise ValueError(f"{file}: times like {example!r} fit no calendar. {remedy}")
    if not readings[0].equals(readings[-1]):
        raise ValueError(f"{file}: {example!r} may have the day or the month first. {remedy}")
    return readings[0]


def _plain(heading: str) -> str:
    return re.sub(r"[^a-z0-9]", "", heading.lower())
