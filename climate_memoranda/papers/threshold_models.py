"""The regressions printed in Sakamoto (1972, NWS WR-80), ready to use."""

from __future__ import annotations

from functools import cache

import numpy as np
import pandas as pd

from climate_memoranda.methods.thresholds import ProbitFit
from climate_memoranda.papers.printed import printed_numbers

# Tables 1-5 and 8-12 are in this order.
_REGIONS = ("Idaho-Montana", "Nevada", "Oregon", "Washington", "combined")
_REGION_NAMED = {
    **{region.lower(): region for region in _REGIONS},
    "idaho": "Idaho-Montana",
    "id": "Idaho-Montana",
    "montana": "Idaho-Montana",
    "mt": "Idaho-Montana",
    "nv": "Nevada",
    "or": "Oregon",
    "wa": "Washington",
}
PRINTED_THRESHOLDS = {
    **{("tmax_f", "at_least", limit): f"max {limit}" for limit in range(65, 101, 5)},
    ("tmax_f", "at_most", 32): "max 32",
    **{("tmin_f", "at_most", limit): f"min {limit}" for limit in (32, 20, 10, 0)},
}
# For these thresholds the paper advises its combined model in every state.
_BETTER_COMBINED = ("max 95", "max 100", "min 0")


def printed_model(
    element: str,
    *,
    at_least: float | None = None,
    at_most: float | None = None,
    region: str = "combined",
    follow_advice: bool = True,
) -> ProbitFit:
    """Give one of the lines, probit = a + b X, that Sakamoto (1972, NWS WR-80) prints.

    Parameters
    ----------
    element : {"tmax_f", "tmin_f"}
        Whether the threshold is for the day's maximum or its minimum. X is the monthly mean of the
        same element, in °F.
    at_least, at_most : float
        The threshold, in °F. The paper has maxima of at least 65, 70, ... 100 or at most 32, and
        minima of at most 32, 20, 10 or 0.
    region : str, default "combined"
        Idaho, (north-western) Montana, Nevada, Oregon or Washington, by name or postal code. The
        paper offers its "combined" model for rough use anywhere.
    follow_advice : bool, default True
        On the paper's advice, the combined model also serves for 95, 100 and 0 °F, and where a
        state has none. False insists on the state's own.

    Returns
    -------
    ProbitFit
        The line, with methods that estimate days and their limits.

    Notes
    -----
    Wrong digits in the tables are mended from their other numbers. The paper's points are
    long-term means, so the intervals are too narrow for a single year. It gives no range of X, so
    `fitted_range` is the mean ± 2 standard deviations.

    Examples
    --------
    >>> import climate_memoranda as cm
    >>> model = cm.printed_model("tmax_f", at_least=85, region="Idaho")
    >>> model.predict(90)[["days", "low_days", "high_days", "extrapolated"]].round(1)
       days  low_days  high_days  extrapolated
    0  22.5      19.4       25.1         False
    """
    row = _row(element, at_least, at_most)
    chosen, reason = _region_to_use(region, row, follow_advice)
    model = _corrected_models().loc[chosen, row].to_dict()
    standard_deviation = (model["Sxx"] / (model["n"] - 1)) ** 0.5
    coldest = model["mean"] - 2 * standard_deviation
    warmest = model["mean"] + 2 * standard_deviation
    return ProbitFit(
        intercept=model["intercept"],
        slope=model["slope"],
        s=model["s"],
        n=int(model["n"]),
        mean=model["mean"],
        sxx=model["Sxx"],
        fitted_range=(coldest, warmest),
        notes=(f"Estimated with WR-80's {chosen} model for {row} °F{reason}.",),
    )


def _region_to_use(region: str, row: str, follow_advice: bool) -> tuple[str, str]:
    """Give the region whose model serves, and a clause that says why if it is not the one asked."""
    asked = _REGION_NAMED.get(str(region).strip().lower())
    if asked is None:
        raise ValueError(
            f"WR-80 has no model for {region!r}. Give Idaho, Montana, Nevada, Oregon or "
            "Washington, or region='combined' for a rough estimate elsewhere."
        )
    if (asked, row) not in _corrected_models().index:
        if not follow_advice:
            raise ValueError(f"WR-80 has no {row} °F model for {asked}. Use region='combined'.")
        return "combined", f", because it has none for {asked}"
    if follow_advice and row in _BETTER_COMBINED and asked != "combined":
        return "combined", f", which it advises in place of the one for {asked}"
    return asked, ""


def _row(element: str, at_least: float | None, at_most: float | None) -> str:
    if (at_least is None) == (at_most is None):
        raise ValueError("Give one threshold: either at_least= or at_most=, in °F.")
    side, limit = ("at_least", at_least) if at_most is None else ("at_most", at_most)
    for printed, row in PRINTED_THRESHOLDS.items():
        if printed == (element, side, limit):
            return row
    raise ValueError(
        f"WR-80 has no model for {element!r} with {side}={limit!r}. It has 'tmax_f' at least 65, "
        "70, ... 100 or at most 32, and 'tmin_f' at most 32, 20, 10 or 0, all in °F. For another "
        "threshold, fit your own record with fit_probit."
    )


@cache
def _corrected_models() -> pd.DataFrame:
    """Give the ledger's values to use, unrounded, with a row for each region and threshold.

    The threshold-days notebook has the evidence for each fix, and its tests hold these to it.
    """
    by_region = {}
    for number, region in enumerate(_REGIONS, start=1):
        lines = printed_numbers("wr80", str(number))
        interval_terms = printed_numbers("wr80", str(number + 7))
        # n is printed twice. Table 5 loses a digit of one, and Tables 8-12 lose none.
        by_region[region] = lines.drop(columns="n").join(interval_terms)
    models = pd.concat(by_region)

    # The combined mean must be the states' means, weighted by their numbers of months.
    states = models.drop("combined").xs("max 85", level=1)
    models.loc[("combined", "max 85"), "mean"] = np.average(states["mean"], weights=states["n"])

    # Sxx follows from the slope, s and R², since the line explains slope² Sxx of the squares.
    oregon = models.loc["Oregon", "max 95"]
    unexplained = (oregon["n"] - 2) * oregon["s"] ** 2
    explained = unexplained * oregon["R2"] / (1 - oregon["R2"])
    models.loc[("Oregon", "max 95"), "Sxx"] = explained / oregon["slope"] ** 2
    return models
