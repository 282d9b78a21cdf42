"""Names of the methods' modules that earlier releases had, and that nothing here uses now."""

import pandas as pd

from climate_memoranda.methods.discriminant import RANDERSON
from climate_memoranda.records import labels, table_labels
from climate_memoranda.records.predictors import sounding_predictors
from climate_memoranda.records.reporting import inherited, noted


def require_yearly(values: object, yearly: str) -> None:
    """Refuse a Series whose index or name suggests that it holds days or months, not years."""
    problem = labels.several_a_year(values, yearly)
    if problem is not None:
        raise ValueError(problem)


def require_series_in_rows(table: object, fit: str) -> None:
    """Refuse a table whose labels suggest that each series runs down a column."""
    problem = table_labels.series_in_columns(table, fit)
    if problem is not None:
        raise ValueError(problem)


def z_terms(soundings: pd.DataFrame) -> pd.DataFrame:
    """Give the nine terms of Equation 1 of Randerson (1977), one row a sounding."""
    predictors = sounding_predictors(soundings, RANDERSON.coefficients.index)
    return noted(RANDERSON.terms(predictors), inherited(soundings))
