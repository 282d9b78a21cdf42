"""A simulated IGRA 2 station file, of the size and the mix of levels of a real one."""

import zipfile

import numpy as np
import pandas as pd

LEVELS = 135
FULL_STATION = 60_000  # soundings, and so 8.1 million levels


def _printed(values, width):
    """Right-aligned digits as bytes, by way of a table of every value in the range."""
    low = values.min()
    spelled = np.array([b"%*d" % (width, n) for n in range(low, values.max() + 1)])
    return spelled[values - low].view(np.uint8).reshape(*values.shape, width)


def _levels(count, rng):
    shape = (count, LEVELS)
    ground = rng.integers(8700, 8900, (count, 1))
    steps = rng.uniform(0.2, 1, shape).cumsum(axis=1)
    share = (steps - steps[:, :1]) / steps[:, -1:]
    pressure = 10 * np.round(ground * (100 / ground) ** share)
    height = 1200 + 7200 * np.log(10 * ground / pressure)
    tenths = np.maximum(280 - 0.068 * height, -600) + rng.normal(0, 15, shape)
    # A third of the levels have wind alone, and no pressure.
    wind_only = (rng.random(shape) < 1 / 3) & (share > 0)
    kind = np.where(wind_only, 30, 20 + (share == 0))
    thermal = [pressure, tenths, rng.integers(50, 900, shape), rng.integers(10, 300, shape)]
    pressure, tenths, humidity, depression = (np.where(wind_only, -9999, x) for x in thermal)
    fields = [(1, 2, kind), (4, 8, 9000 * share), (10, 15, pressure), (17, 21, height)]
    fields += [(23, 27, tenths), (29, 33, humidity), (35, 39, depression)]
    fields += [(41, 45, rng.integers(0, 360, shape)), (47, 51, rng.integers(0, 500, shape))]
    text = np.full((*shape, 53), ord(" "), np.uint8)
    for first, last, values in fields:
        text[..., first - 1 : last] = _printed(values.astype(int), last - first + 1)
    text[..., 27][~wind_only], text[..., -1] = ord("B"), ord("\n")
    return text


def write(file, soundings=FULL_STATION):
    """Save the zip, and give the number of levels that have a pressure."""
    rng, placed = np.random.default_rng(1969), 0
    times = pd.date_range("1940", periods=soundings, freq="12h").strftime("%Y %m %d %H")
    with (
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive,
        archive.open("USM00099999-data.txt", "w") as text,
    ):
        for start in range(0, soundings, 3000):
            block = times[start : start + 3000]
            levels = _levels(len(block), rng)
            placed += np.count_nonzero(levels[..., 0] != ord("3"))
            for time, lines in zip(block, levels, strict=True):
                head = f"#USM00099999 {time} 9999 {LEVELS:4} ncdc-gts ncdc-gts  302500 -1005000\n"
                text.write(head.encode("ascii") + lines.tobytes())
    return placed
