"""Made-up soundings, written out in each format from the format's description."""

import json
import math

import numpy as np
import pandas as pd

NAN = math.nan
COLUMNS = ["pressure_hpa", "height_m", "temperature_c", "dewpoint_c", "direction", "speed_kt"]
# K is 34, and the water up to 500 hPa is 1.55 inches by Baker's formula.
LEVELS = [
    (1000, 110, 25, 20, 180, 10),
    (850, 1500, 17, 12, 225, 20),
    (700, 3100, 7, 2, 270, 30),
    (500, 5800, -10, -20, 270, 40),
]
TIME = pd.Timestamp("1999-05-24 00:00")
M_S = 1852 / 3600


def changed(levels, pressure, **values):
    """Copy `levels` with other values at one pressure."""
    return [
        tuple(values.get(name, old) for name, old in zip(COLUMNS, level, strict=True))
        if level[0] == pressure
        else level
        for level in levels
    ]


def frame(levels=LEVELS, station="A", time=TIME):
    """The table that the methods take, made without the reader."""
    table = pd.DataFrame(levels, columns=COLUMNS, dtype=float).assign(station=station, time=time)
    angle, speed = np.radians(table.pop("direction")), table.pop("speed_kt")
    return table.assign(u_kt=-speed * np.sin(angle), v_kt=-speed * np.cos(angle))


def random_levels(rng):
    """A plausible sounding with the standard levels and some others, up to 200 hPa."""
    ground = rng.integers(880, 1030)
    others = rng.integers(201, ground, rng.integers(10, 40))
    pressure = np.unique([ground, 850, 700, 500, 400, 200, *others])[::-1]
    n, height = len(pressure), 8000 * np.log(1030 / pressure)
    temperature = rng.uniform(5, 30) - 0.0065 * height + rng.normal(0, 1, n)
    dew = temperature - rng.uniform(0, 15, n)
    wind = rng.integers(0, 360, n), rng.integers(0, 70, n)
    columns = pressure, height.round(), temperature.round(1), dew.round(1), *wind
    return [tuple(level) for level in np.column_stack(columns).tolist()]


def _show(value, layout, missing):
    return missing if math.isnan(value) else format(value, layout)


def _is_surface(level, levels):
    measured = [p for p, _, t, _, _, speed in levels if p > 0 and (speed > 0 or not math.isnan(t))]
    return level[0] == max(measured, default=NAN)


def spc(levels=LEVELS, time=TIME):
    rows = "".join(", ".join(_show(v, "9.2f", "-9999.00") for v in row) + "\n" for row in levels)
    return f"%TITLE%\n XYZ   {time:%y%m%d/%H%M}\n\n LEVEL HGHT TEMP\n-----\n%RAW%\n{rows}%END%\n"


def wyoming_list(levels=LEVELS, time=TIME):
    names = "   PRES   HGHT   TEMP   DWPT   RELH   MIXR   DRCT   SKNT   THTA   THTE   THTV"
    units = "    hPa     m      C      C      %    g/kg    deg   knot     K      K      K "
    layouts = ["7.1f", "7.0f", "7.1f", "7.1f", "", "", "7.0f", "7.0f"]
    rows = [(*level[:4], NAN, NAN, *level[4:]) for level in levels]
    lines = ["".join(map(_show, row, layouts, [" " * 7] * 8)).ljust(77) for row in rows]
    title = f"<H2>99999 XYZ Nowhere Observations at {time:%HZ %d %b %Y}</H2>"
    ending = "</PRE><H3>Station information and sounding indices</H3><PRE>\n K index: 1.00\n</PRE>"
    return "\n".join([title, "<PRE>", "-" * 77, names, units, "-" * 77, *lines, ending, ""])


def wyoming_csv(levels=LEVELS, time=TIME):
    launch = time - pd.Timedelta(minutes=58)
    text = (
        "time,longitude,latitude,pressure_hPa,geopotential height_m,temperature_C,"
        "dew point temperature_C,ice point temperature_C,relative humidity_%,"
        "humidity wrt ice_%,mixing ratio_g/kg,wind direction_degree,wind speed_m/s\n"
    )
    for level in levels:
        row = (*level[:4], NAN, NAN, NAN, NAN, level[4], level[5] * M_S)
        text += (
            f"{launch},-100.5000,30.2500," + ",".join(_show(v, "6.1f", "  ") for v in row) + "\n"
        )
    return text


def iowa_csv(levels=LEVELS, time=TIME):
    text = "station,validUTC,levelcode,pressure_mb,height_m,tmpc,dwpc,drct,speed_kts,bearing\n"
    for level in levels:
        cells = ",".join(_show(value, ".1f", "M") for value in level)
        text += f"KXYZ,{time},{9 if _is_surface(level, levels) else 4},{cells},M\n"
    return text


def iowa_json(levels=LEVELS, time=TIME):
    names = ["pres", "hght", "tmpc", "dwpc", "drct", "sknt"]
    profile = [dict(zip(names, level, strict=True)) for level in levels]
    sounding = {"station": "KXYZ", "valid": f"{time:%Y-%m-%dT%H:%M:%SZ}", "profile": profile}
    return json.dumps({"profiles": [sounding]}).replace("NaN", "null", 2)


def _vapor_hpa(celsius):
    """Buck's formula, on purpose not the one that the package uses."""
    return 6.1121 * math.exp((18.678 - celsius / 234.5) * celsius / (257.14 + celsius))


def igra(levels=LEVELS, time=TIME, humidity_only=False):
    text = (
        f"#USM00099999 {time:%Y %m %d %H} 2302 {len(levels):4} ncdc-gts ncdc-gts  302500 -1005000\n"
    )
    for level in levels:
        p, z, t, td, direction, speed = level
        humidity = 1000 * _vapor_hpa(td) / _vapor_hpa(t) if humidity_only else NAN
        depression = NAN if humidity_only else 10 * (t - td)
        row = (100 * p, z, 10 * t, humidity, depression, direction, 10 * speed * M_S)
        kind = "21" if _is_surface(level, levels) else "10"
        cells = (_show(value, ".0f", "-9999") for value in row)
        text += "{} -9999 {:>6}B{:>5}B{:>5}B{:>5} {:>5} {:>5} {:>5} \n".format(kind, *cells)
    return text


def igra_derived(levels=LEVELS, time=TIME, humidity_only=False):
    text = f"#USM00099999 {time:%Y %m %d %H} 2302{len(levels):5} " + "-99999" * 20 + "\n"
    for p, z, t, td, direction, speed in levels:
        row = [100 * p, z, z, 10 * t + 2732] + [NAN] * 15
        if humidity_only:
            row[11] = 1000 * _vapor_hpa(td) / _vapor_hpa(t)
        else:
            row[9] = 1000 * _vapor_hpa(td)
        row[14] = -10 * speed * M_S * math.sin(math.radians(direction))
        row[16] = -10 * speed * M_S * math.cos(math.radians(direction))
        text += " ".join(_show(value, "7.0f", " -99999") for value in row) + "\n"
    return text


def saved(levels=LEVELS, time=TIME):
    return frame(levels, time=time).to_csv(index=False, lineterminator="\n")


WRITERS = [spc, wyoming_list, wyoming_csv, iowa_csv, iowa_json, igra, igra_derived, saved]
