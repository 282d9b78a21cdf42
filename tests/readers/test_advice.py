"""Errors and notes carry their parts as data, and one round of advice is enough."""

import copy
import io
import pickle

import pandas as pd
import pytest
import sounding_files
from daily_files import read, same, table

from climate_memoranda import read_daily, read_soundings, report
from climate_memoranda.readers.advice import HoldsSoundings, OptionsNeeded
from climate_memoranda.records.reporting import DataWarning, Kind, Note
from helpers.paths import OBSERVED

NEEDS_EVERYTHING = (
    "station,Tag,High,Snowfall\n"
    "A,03/04/1990,5.5,2.54\nA,04/04/1990,10,0\nB,03/04/1990,6,0\nB,04/04/1990,7,0\n"
)


def refusal_of(*texts, **options):
    with pytest.raises(OptionsNeeded) as refusal:
        read(*texts, **options)
    return refusal.value


def test_one_error_lists_all_that_is_needed():
    error = refusal_of(NEEDS_EVERYTHING)
    offered = error.options
    assert offered["station"] == ["A"]
    assert offered["date_format"] == ["%d/%m/%Y", "%m/%d/%Y"]
    columns = {"Tag": "date", "High": "tmax_c", "Snowfall": "snow_cm"}
    assert all({theirs: ours} in offered["columns"] for theirs, ours in columns.items())
    assert "in one dictionary" in str(error)

    daily = read(NEEDS_EVERYTHING, station="A", date_format="%d/%m/%Y", columns=columns)
    same(daily.tmax_f, [41.9, 50])
    same(daily.snow_in, [1, 0])


def test_an_unknown_date_and_unknown_elements_are_asked_together():
    error = refusal_of("ob_end_time,warmest\n1991-01-01 23:59:00,9\n")
    (need,) = error.needs
    assert "the date, or as temperature" in need.cause
    assert all(choice.is_example for choice in need.choices)


@pytest.mark.parametrize(
    ("text", "given"),
    [
        ("Tag,tmax_c,snow\n2001-01-01,1,2.54\n", {"Tag": "date"}),
        ("Tag,tmax_c,snow\n2001-01-01,1,2.54\n", {"date": "Tag", "snow": "snow"}),
        ("Tag,warm,Neu\n2001-01-01,1,2.54\n", ["date", "tmax_c", "snow"]),
        ("2001-01-01,1,2.54\n", ["date", "tmax_c", "snow"]),
    ],
)
def test_advice_includes_the_columns_already_given(text, given):
    (need,) = refusal_of(text, columns=given).needs
    (centimetres,) = [choice.value for choice in need.choices if choice.meaning == "cm"]
    assert read(text, columns=centimetres).iloc[0].dropna().tolist() == [33.8, 1]


@pytest.mark.parametrize(
    "text",
    [
        table(tmax_f=[20] * 9, tmin_f=40),
        table(tmax_c=[70, 80, 90] * 3),
        table(tmax_cm=[10]),
        table(tmax_f=[50], high_c=[30]),
        table(tmax_f=[50, 60], thunder=[1, 9]),
        table(tmax=[10.5, 12.1]),
    ],
)
def test_every_choice_that_is_offered_reads_the_file(text):
    (need,) = refusal_of(text).needs
    for choice in need.choices:
        assert read(text, **{choice.option: choice.value}).tmax_f.notna().all()


def test_advice_can_be_worded_in_another_syntax_and_sent_between_processes():
    error = pickle.loads(pickle.dumps(refusal_of(NEEDS_EVERYTHING)))
    worded = error.worded(lambda option, value: f"--{option} {value}")
    assert worded.startswith("the open file: ")
    assert "--station A" in worded
    assert "=" not in worded


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("time,tmax_c\n1761256800,10.1\n1761343200,11.1\n", r"Unix times.*unit='s'"),
        ("time,tmax_c\n1761256800000,10.1\n1761343200000,11.1\n", r"Unix times.*unit='ms'"),
        (table(thunder=[9, 1]), r"thunder is 9.*blank for unknown\.$"),
        ("CF6XYZ\nPRELIMINARY DATA (WS FORM: F-6)\nDY MAX MIN\n 1 42 32\n", r"F-6.*NOWData"),
    ],
)
def test_what_no_option_can_mend_is_told_its_true_cause(text, cause):
    with pytest.raises(ValueError, match=cause) as refusal:
        read(text)
    assert not isinstance(refusal.value, OptionsNeeded)


@pytest.mark.parametrize("write", sounding_files.WRITERS)
def test_soundings_given_as_a_daily_record_are_named(write):
    with pytest.raises(HoldsSoundings, match="read_soundings"):
        read(write())


def test_a_daily_table_with_a_dew_point_is_not_taken_for_soundings():
    refusal_of("Tag,pressure,dewpoint,height,tmax_f\n2001-01-01,1000,5,20,50\n")


def test_ascents_with_only_winds_are_not_blamed_on_their_units():
    text = (
        "#USM00099999 2021 04 12 12 9999    1          ncdc-gts  514500  -902000\n"
        "30 -9999  -9999 18000 -9999 -9999 -9999   245    98\n"
    )
    with pytest.raises(ValueError, match="only the wind") as refusal:
        read_soundings(io.StringIO(text))
    assert "units" not in str(refusal.value)


def test_notes_that_could_change_an_answer_come_first():
    text = table(tmax_c=[25, 0, 26, 3], tmin_c=[15, 0, 16, 9], wind=4)
    with pytest.warns(DataWarning) as warned:
        notes = report(read(text))
    assert [(note.kind, note.topic) for note in notes] == [
        (Kind.DOUBT, "zeros"),
        (Kind.CHANGE, "crossed"),
        (Kind.ROUTINE, "unused_columns"),
        (Kind.ROUTINE, "absent"),
    ]
    assert [str(warning.message) for warning in warned] == [notes[0]]
    assert warned[0].filename.endswith("daily_files.py")


def test_a_note_keeps_its_parts_apart_through_copies():
    (note, _) = report(read(table(tmax_f=[50, 30], tmin_f=40)))
    assert note == f"{note.source}: {note.sentence} {note.advice}"
    assert note.source == "the open file"
    assert "=" not in note.sentence
    for again in (pickle.loads(pickle.dumps(note)), copy.copy(note), copy.deepcopy(note)):
        assert again == note
        assert vars(again) == vars(note)


@pytest.mark.filterwarnings("error")
def test_the_shipped_files_raise_no_warning_and_every_note_has_a_topic():
    daily = ["clemson.csv.gz", "greer.dly.gz", "gsod-west/72386523112.csv.gz"]
    soundings = ["midland-2003-06-21.txt", "may-1999-soundings.csv.gz", "hail-day-soundings.csv.gz"]
    results = [read_daily(OBSERVED / name) for name in daily]
    results += [read_soundings(OBSERVED / name) for name in soundings]
    assert all(isinstance(result, pd.DataFrame) and report(result) for result in results)
    assert all(isinstance(note, Note) and note.topic for note in report(*results))
