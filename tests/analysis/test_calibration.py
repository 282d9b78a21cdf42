"""A quick `make calibration`. The limits allow for the noise of so few simulated records."""

import numpy as np
import pytest
from calibration import SHOWN, measure, power

RECORDS = 300
# Three standard errors of a share near 0.87, or of one near 0.1.
NOISE = 3 * np.sqrt(0.87 * 0.13 / RECORDS)


@pytest.mark.parametrize("r", [0, 0.3])
def test_intervals_cover_and_steady_climates_are_left_alone(r):
    measured = measure(RECORDS, 30, r)
    coverage = np.array([measured[key] for key in SHOWN])
    assert coverage.min() > 0.85 - NOISE and 0.86 < coverage.mean() < 0.95
    assert measured["false claim"] < 0.1 + NOISE * (r > 0)


def test_a_real_change_is_found():
    assert power(50, 30, 0, 2, "cold_nights") > 0.85
