"""Searches by number and by a misspelt city, and the advice that a search gives."""

import re
import warnings

import pytest

from climate_memoranda import DataWarning, find_stations, report
from helpers.cli import main

pytestmark = pytest.mark.filterwarnings("error")


def doubted(text, pattern, **options):
    with pytest.warns(DataWarning) as caught:
        found = find_stations(text, **options)
    (message,) = [str(each.message) for each in caught if re.search(pattern, str(each.message))]
    assert message in report(found)
    return found, message


@pytest.mark.parametrize("text", ["10001", "90210", "10001-1234", "New York, NY 10001", "K1A 0B1"])
def test_postal_codes_are_said_not_to_be_known(text):
    doubted(text, "ZIP codes and other postal codes are not known")


def test_what_is_offered_in_place_of_a_zip_code_works():
    found, message = doubted("10001", "give its whole ID")
    town, position = re.findall('"(.+?)"', message)
    assert find_stations(town)["id"][0] == "USW00014764"
    assert find_stations(position)["name"][0].startswith("DENVER")
    assert find_stations(found["id"][0])["name"].tolist() == ["BAANDEE"]


@pytest.mark.parametrize(
    ("number", "kind", "station"),
    [
        ("94728", "WBAN", "USW00094728"),
        ("381770", "cooperative", "USC00381770"),
        ("53662", "cooperative", "USC00053662"),
        ("31329", "WMO", "RSM00031329"),
        ("57816", "WMO or national", "CH000057816"),
    ],
)
def test_a_stations_number_says_how_it_was_read(number, kind, station):
    found = find_stations(number)
    assert found["id"][0] == station
    (reading,) = [line for line in report(found) if f"read as the {kind} number" in line]
    assert ("ZIP" in reading) == (len(number) == 5)


@pytest.mark.parametrize("text", ["Tuscon", "tuscon az"])
def test_a_slip_that_a_rain_gauge_shares_is_offered_the_city(text):
    found, message = doubted(text, "Did you mean 'Tucson, AZ'")
    assert find_stations(message.split("'")[3])["id"][0] == "USW00023160"
    assert find_stations(found["id"][0])["name"][0].startswith("CORONA DE TUSCON")


def test_a_rain_gauge_is_found_by_its_own_name():
    assert find_stations("corona de tuscon")["id"][0] == "US1AZPM0013"
    assert find_stations("Houstonia")["name"][0] == "HOUSTONIA"


@pytest.mark.parametrize(("text", "said"), [("10001", "ZIP codes"), ("Tuscon", "Tucson, AZ")])
def test_the_command_says_so_too(capsys, text, said):
    main(["find", text])
    assert said in capsys.readouterr().err


def test_the_position_that_is_offered_for_a_place_without_a_station_finds_one():
    _, message = doubted("LHR", "search for its position")
    with warnings.catch_warnings(action="ignore"):
        nearest = find_stations(re.findall('"(.+?)"', message)[0])
    assert nearest["id"][0].startswith("UK")
