"""What the fitted models share."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from climate_memoranda.presentation.markup import titled_table
from climate_memoranda.records.reporting import inherited, noted

Floats = NDArray[np.float64]
Limits = tuple[Any, Any]
# Each parameter's name, with its estimate and its two limits.
Parameters = dict[str, tuple[Any, Any, Any]]

LEVEL = 0.9
NO_SAMPLE = (
    "This fit holds no sample, as it was built from its parameters or saved by an earlier version."
)
_MOST_SERIES_DISPLAYED = 1000


class Sample(NamedTuple):
    """What a fit keeps of its data, for its limits and its plots.

    `x` holds the predictors, `blocks` the runs of days, and `labels` the names of several series.
    """

    values: np.ndarray
    name: str = ""
    x: Any = None
    blocks: Any = None
    labels: Any = None


class Reported:
    """A result that carries notes for `report`."""

    # The report is kept out of vars(fit), which holds the constructor's arguments and no more.
    __slots__ = ("_attrs",)
    _attrs: dict[str, Any]

    @property
    def attrs(self) -> dict[str, Any]:
        """The dictionary that holds the report, as it does on a pandas table."""
        if not hasattr(self, "_attrs"):
            object.__setattr__(self, "_attrs", {})
        return self._attrs

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_attrs": dict(self.attrs)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        for name, value in state.items():
            object.__setattr__(self, name, value)


class Fit(Reported):
    """A fitted model, which has `summary`, `interval` and `plot`."""

    __slots__ = ("_sample",)

    def summary(self, level: float = LEVEL) -> pd.DataFrame:
        """Give each parameter with its confidence limits.

        Parameters
        ----------
        level : float, default 0.9
            The chance that the limits hold the true value.

        Returns
        -------
        pandas.DataFrame
            A row for each parameter, with the columns `estimate`, `low` and `high`. A fit of
            several series has rows for each. Limits that need a sample are NaN without one.

        Examples
        --------
        >>> import climate_memoranda as cm
        >>> cm.fit_counts([2, 3, 2, 3, 2, 3]).summary().loc["mean"].round(1).to_dict()
        {'estimate': 2.5, 'low': 1.8, 'high': 3.4}
        """
        tails(level)
        parameters = self._parameters(level)
        index = pd.Index(list(parameters), name="parameter")
        numbers = np.array([np.broadcast_arrays(*row) for row in parameters.values()], float)
        if numbers.ndim > 2:
            series = pd.Index(self._labels(numbers[0, 0].size), tupleize_cols=False)
            index = pd.MultiIndex.from_product([series, index], names=["series", "parameter"])
            numbers = numbers.reshape(len(parameters), 3, -1).transpose(2, 0, 1).reshape(-1, 3)
        table = pd.DataFrame(numbers, index, ["estimate", "low", "high"])
        notes = inherited(self)
        if sample_of(self) is None:
            notes.append(f"{NO_SAMPLE} {self._without_a_sample}")
        return noted(table, notes)

    def plot(self, ax: Any = None, kind: str = "fit") -> Any:
        """Draw the fit, or a check of it.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            The axes to draw on. By default a new figure is made.
        kind : {"fit", "check"}, default "fit"
            "fit" draws the sample, the curve and its 90% band. "check" draws a Q-Q plot of a
            distribution, the residuals of a line, or the reliability of a forecast.

        Returns
        -------
        matplotlib.axes.Axes
            The axes, whose title and labels you may replace.
        """
        # Importing matplotlib is slow, and most fits are never drawn.
        from climate_memoranda.presentation.fit_plots import draw

        return draw(self, ax, kind)

    _without_a_sample = "So it has no confidence limits. Fit the data again to get them."

    def _parameters(self, level: float) -> Parameters:
        raise NotImplementedError

    def _required_sample(self) -> Sample:
        sample = sample_of(self)
        if sample is None:
            raise ValueError(f"{NO_SAMPLE} {Fit._without_a_sample}")
        return sample

    def _labels(self, series: int) -> Any:
        sample = sample_of(self)
        return range(series) if sample is None or sample.labels is None else sample.labels

    def _each_series(self, name: str = "") -> Iterator[tuple[Any, Self]]:
        """Give the label and the fit of each of several series, whose values have a `name`."""
        arrays = {field: value for field, value in vars(self).items() if np.ndim(value)}
        sample = sample_of(self)
        for row, label in enumerate(self._labels(len(arrays["mean"]))):
            fields = {field: value[row] for field, value in arrays.items()}
            single = replace(self, **fields)  # type: ignore[type-var]
            if sample is not None:
                holding(single, Sample(sample.values[row], name, blocks=sample.blocks))
            yield label, single

    def __getstate__(self) -> dict[str, Any]:
        return {**super().__getstate__(), "_sample": sample_of(self)}

    def _repr_html_(self) -> str | None:
        if np.size(getattr(self, "n", 0)) > _MOST_SERIES_DISPLAYED:
            return None
        footnote = "The limits are those of a 90% confidence interval."
        if sample_of(self) is None:
            footnote += f" {NO_SAMPLE} {self._without_a_sample}"
        return titled_table(repr(self), self.summary(), footnote)

    def _with_note_count(self, summary: str) -> str:
        notes = len(self.attrs.get("report", ()))
        if notes == 0:
            return summary
        count = "1 note" if notes == 1 else f"{notes} notes"
        return f"{summary} (cm.report(fit) lists {count})"


def holding(fit: Any, sample: Sample | None) -> Any:
    """Give a fit its sample, and return the fit."""
    object.__setattr__(fit, "_sample", sample)
    return fit


def sample_of(fit: Fit) -> Sample | None:
    """Give a fit's sample. A printed model has none, nor has a fit saved by an earlier version."""
    return getattr(fit, "_sample", None)


def without_limits(estimates: dict[str, Any]) -> Parameters:
    """Give the parameters of a fit whose limits need the sample that it lacks."""
    return {name: (value, np.nan, np.nan) for name, value in estimates.items()}


def name_of(values: object) -> str:
    """Give the name of a Series, for the label of an axis."""
    name = values.name if isinstance(values, pd.Series) else None
    return name if isinstance(name, str) else ""


def row_labels(values: object) -> list[Any] | None:
    """Give the names of a table's rows, each of which is a series."""
    return values.index.tolist() if isinstance(values, pd.DataFrame) else None


def per_row(x: ArrayLike, *parameters: Any) -> list[np.ndarray]:
    """Shape the parameters of one fit, or of several, so that each fit meets every `x`."""
    room_for_x = (1,) * np.ndim(x)
    return [each.reshape(each.shape + room_for_x) for each in np.broadcast_arrays(*parameters)]


def scalar_if_single(values: Any) -> Any:
    """Give an array of no dimensions as a plain number, and any other array as it is."""
    return values[()]


def tails(level: float) -> list[float]:
    """Give the two probabilities that bound a central interval."""
    if not 0 < level < 1:
        raise ValueError(f"level is {level}; give a share, such as 0.95, or 0.9 for 90%.")
    return [(1 - level) / 2, (1 + level) / 2]
