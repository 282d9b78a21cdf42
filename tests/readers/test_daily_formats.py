"""One simulated record, written in each format, reads back as itself."""

import gzip
import io
import zipfile

import numpy as np
import pandas as pd
import pytest
from daily_files import DAYS, GHCN, ID, METRIC, TRUTH, US, cdo, dly, long, plain

from climate_memoranda import read_daily


def by_station():
    rows = long(GHCN).itertuples(index=False)
    return "".join(f"{ID},{day:%Y%m%d},{name},{value:.0f},,,7,\n" for day, name, value in rows)


def old_cdo():
    table = GHCN.fillna(-9999).reset_index(drop=True)
    return table.assign(DATE=DAYS.strftime("%Y%m%d"), STATION=f"GHCND:{ID}").to_csv(index=False)


def xmacis():
    names = ["MaxTemperature", "MinTemperature", "Snowfall", "Thunder", "Hail"]
    table = TRUTH.astype({"snow_in": object}).set_axis(names, axis=1)
    return table.replace({"Snowfall": {0: "T"}}).to_csv(na_rep="M").replace(",", ", ")


def rows_changed(change):
    header, *rows = plain().splitlines(keepends=True)
    return "".join(change(header, rows))


def in_parts(month):
    parts = {"Year": DAYS.year, "Month": DAYS.strftime(month), "Day": DAYS.day}
    return TRUTH.assign(**parts).to_csv(index=False)


def workbook():
    stream = io.BytesIO()
    with pd.ExcelWriter(stream, engine="openpyxl") as book:
        pd.DataFrame(["Simulated"]).to_excel(book, sheet_name="About")
        TRUTH.to_excel(book, sheet_name="Days", startrow=2, startcol=1)
    return stream.getvalue()


def zipped(text):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("record.txt", text)
    return stream.getvalue()


FILES = {
    "dly": dly,
    "dly gzipped": lambda: gzip.compress(dly().encode()),
    "dly zipped": lambda: zipped(dly()),
    "dly from an editor": lambda: "\n" + "\r\n".join(map(str.rstrip, dly().splitlines())),
    "dly utf-16": lambda: dly().encode("utf-16"),
    "by-station": by_station,
    "access": lambda: cdo(GHCN, attributes=True),
    "cdo us": lambda: cdo(US),
    "cdo us with attributes": lambda: cdo(US, attributes=True),
    "cdo metric": lambda: cdo(METRIC),
    "cdo old": old_cdo,
    "cdo long": lambda: long(METRIC).assign(station=f"GHCND:{ID}").to_csv(index=False),
    "cdo long us": lambda: long(US).assign(station=ID).to_csv(index=False),
    "tenths without a station": GHCN.to_csv,
    "metric without a station": METRIC.to_csv,
    "xmacis": xmacis,
    "our own table": TRUTH.to_csv,
    "unnamed index": TRUTH.rename_axis(None).to_csv,
    "year month day": lambda: in_parts("%m"),
    "month names": lambda: in_parts("%B"),
    "xlsx": workbook,
    "bom": lambda: plain().encode("utf-8-sig"),
    "utf-16 tabs": lambda: plain(sep="\t").encode("utf-16"),
    "cp1252": lambda: plain().encode("cp1252"),
    "cp1251": lambda: ("Погода\n" + plain()).encode("cp1251"),
    "cp437": lambda: plain().encode("cp437"),
    "decimal commas": lambda: plain("%d.%m.%Y", sep=";", decimal=","),
    "quoted decimal commas": lambda: plain(decimal=","),
    "spaces": lambda: TRUTH.to_csv(sep=" ", na_rep="NA").replace(" ", "   "),
    "bars": lambda: plain(sep="|"),
    "case and padding": lambda: plain().upper().replace(",", " ,  "),
    "typeset minus": lambda: plain().replace(",-", ",−"),
    "titles": lambda: 'sep=,\nStation,Name\n"Garden, 1999-2000\n\n' + plain(),
    "empty rows": lambda: plain().replace("\n1999-08", "\n\n,,,,,\n1999-08") + ",,,,,\n\n",
    "trailing separators": lambda: plain().replace("\n", ",,\n"),
    "footer": lambda: plain() + "Mean,58.1,40.2,0.3,,\nSource: a, b, c, d, e, f, g\n",
    "units row": lambda: rows_changed(
        lambda _, rows: ["date,high,low,snow,thunder,hail\n,°F,°F,in,,\n", *rows]
    ),
    "unsorted": lambda: rows_changed(lambda header, rows: [header, *rows[1::2], *rows[::2]]),
    "joined with overlap": lambda: rows_changed(
        lambda header, rows: [header, *rows[:90], header, *rows[60:]]
    ),
    "spreadsheet day numbers": lambda: TRUTH.set_axis(
        (DAYS - pd.Timestamp("2000-01-01")).days + 36526
    ).to_csv(),
}


def read(tmp_path, content, **options):
    path = tmp_path / "record"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_daily(path, **options)


@pytest.mark.parametrize("form", FILES)
def test_every_form_gives_the_same_table(tmp_path, form):
    pd.testing.assert_frame_equal(read(tmp_path, FILES[form]()), TRUTH, check_exact=True)


@pytest.mark.parametrize(
    "spelling",
    [
        *["%Y%m%d", "%Y/%m/%d", "%m/%d/%Y", "%d/%m/%Y", "%d-%b-%Y", "%d%b%Y", "%B %d, %Y"],
        *["%A, %d %B %Y", "%Y-%m-%dT23:30:00-08:00", "%m/%d/%Y 12:00 AM", "%Y年%m月%d日"],
    ],
)
def test_dates_may_be_spelled_in_many_ways(tmp_path, spelling):
    pd.testing.assert_frame_equal(read(tmp_path, plain(spelling)), TRUTH)


def test_acis_needs_its_columns_named(tmp_path):
    text = "SIMULATED AP\n" + TRUTH.to_csv(header=False, na_rep="M")
    with pytest.raises(ValueError, match=r"(?s)record: .*no header.*columns="):
        read(tmp_path, text)
    daily = read(tmp_path, text, columns=["date", "tmax", "tmin", "snow", "thunder", "hail"])
    pd.testing.assert_frame_equal(daily, TRUTH)
    assert (daily.attrs["station"], daily.attrs["name"]) == (None, "SIMULATED AP")


def test_gsod_digits_survive_the_loss_of_leading_zeros(tmp_path):
    daily = read(
        tmp_path,
        "STATION,DATE,MAX,MAX_ATTRIBUTES,MIN,FRSHTT\n"
        "1,2015-01-01,39.2,*,9999.9,010010\n1,2015-01-02,41,,30,100\n1,2015-01-03,41,,30,111001\n",
    )
    assert daily.thunder.tolist() == [True, False, False]
    assert daily.hail.tolist() == [False, True, False]
    assert daily.tmax_f.iloc[0] == 39.2
    assert daily.tmin_f.isna().tolist() == [True, False, False]


def test_the_station_is_named(tmp_path):
    attrs = read(tmp_path, cdo(US)).attrs
    assert (attrs["station"], attrs["name"]) == (ID, "SIMULATED, NV US")
    assert read(tmp_path, old_cdo()).attrs["station"] == ID


def test_a_dly_of_two_stations_needs_one_chosen(tmp_path):
    text = dly("USW00011111") + dly()
    with pytest.raises(ValueError, match=rf"USW00011111, {ID}.*station="):
        read(tmp_path, text)
    pd.testing.assert_frame_equal(read(tmp_path, text, station=ID.lower()), TRUTH)


@pytest.mark.parametrize("write", [dly, plain])
def test_a_cut_off_last_line_is_left_out_and_reported(tmp_path, write):
    daily = read(tmp_path, write()[:-20])
    assert any("cut off" in line for line in daily.attrs["report"])
    pd.testing.assert_series_equal(daily.tmax_f, TRUTH.tmax_f[: len(daily)])


@pytest.mark.parametrize(("at", "text"), [(23, "x"), (25, " "), (15, "9"), (40, ""), (40, "  ")])
def test_a_damaged_dly_line_is_named(tmp_path, at, text):
    lines = dly().replace("   \n", "  7\n").splitlines()
    lines[5] = lines[5][:at] + text + lines[5][at + 1 :]
    with pytest.raises(ValueError, match="line 6 "):
        read(tmp_path, "\n".join(lines))


def test_a_dly_without_one_whole_line_is_refused(tmp_path):
    with pytest.raises(ValueError, match="line 2 "):
        read(tmp_path, "\n" + dly()[:100])


def test_a_workbook_of_two_records_is_refused(tmp_path):
    with pd.ExcelWriter(tmp_path / "two.xlsx") as book:
        TRUTH.to_excel(book, sheet_name="Ely")
        TRUTH.to_excel(book, sheet_name="Elko")
    with pytest.raises(ValueError, match="Ely, Elko"):
        read_daily(tmp_path / "two.xlsx")


@pytest.mark.parametrize("form", ["dly", "by-station", "access", "cdo long", "spaces", "units row"])
def test_damage_gives_a_table_or_an_error_that_names_the_file(tmp_path, form):
    rng = np.random.default_rng(5)
    whole = FILES[form]()[:1200]
    for _ in range(15):
        at, length = rng.integers(0, rng.choice([100, 1200])), rng.choice([0, 1, 9, 2000])
        text = whole[:at] + rng.choice(list('",\n -9x')) + whole[at + length :]
        try:
            daily = read(tmp_path, text)
        except ValueError as error:
            assert str(error).startswith("record") and str(error).endswith("."), text
        else:
            assert list(daily) == list(TRUTH)
