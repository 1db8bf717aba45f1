"""Snapshots of VATSIM and IVAO. Those written here are made up."""

import json

import pytest

from dman_gui.files.lists import AmbiguityError, ListMapping, read_list
from dman_gui.model.errors import InputError
from dman_gui.model.flight import FlightState
from dman_gui.model.times import to_datetime

HEATHROW, SCHIPHOL, NORTH_SEA = (51.472, -0.46), (52.31, 4.76), (51.47, 1.14)
# callsign, from, to, filed, position, speed
PILOTS = [
    ("PARKED", "EGLL", "EHAM", "0010", HEATHROW, 0),
    ("LATE", "EGLL", "EHAM", "2330", HEATHROW, 0),
    ("UNTIMED", "LHR", "EHAM", "1200", HEATHROW, 0),
    ("TAXIING", "EGLL", "EHAM", "2355", HEATHROW, 15),
    ("CLIMBING", "EGLL", "EHAM", "2330", HEATHROW, 180),
    ("FLOWN", "EGLL", "EHAM", "2200", SCHIPHOL, 0),
    ("INBOUND", "EHAM", "EGLL", "2300", NORTH_SEA, 300),
    ("LANDED", "EHAM", "EGLL", "2200", HEATHROW, 0),
    ("ELSEWHERE", "EHAM", "EGLL", "0005", SCHIPHOL, 0),
]
TAKEN = "2026-03-01T23:49:33.6312258Z"


def vatsim():
    def plan(origin, dest, filed):
        aircraft = {"aircraft": "B738/H-SDFG/C", "aircraft_short": "B738"}
        return aircraft | {"departure": origin, "arrival": dest, "deptime": filed, "route": "BPK"}

    pilots = [
        {"callsign": name, "latitude": lat, "longitude": lon, "groundspeed": speed}
        | {"flight_plan": plan(origin, dest, filed)}
        for name, origin, dest, filed, (lat, lon), speed in PILOTS
    ]
    pilots.append(
        {"callsign": "NOPLAN", "latitude": 51.47, "longitude": -0.46, "flight_plan": None}
    )
    prefiles = [
        {"callsign": name, "flight_plan": plan("EGLL", "EHAM", filed)}
        for name, filed in (("PREFILED", "0030"), ("STALE", "2100"), ("PARKED", "0010"))
    ]
    return {"general": {"update_timestamp": TAKEN}, "pilots": pilots, "prefiles": prefiles}


def ivao():
    pilots = [
        {
            "callsign": name,
            "lastTrack": {"latitude": lat, "longitude": lon, "groundSpeed": speed}
            | {"onGround": speed < 50},
            "flightPlan": {"aircraftId": "B738", "departureId": origin, "arrivalId": dest}
            | {"route": "BPK", "departureTime": int(filed[:2]) * 3600 + int(filed[2:]) * 60},
        }
        for name, origin, dest, filed, (lat, lon), speed in PILOTS
    ]
    pilots.append({"callsign": "NOPLAN", "lastTrack": None, "flightPlan": None})
    return {"updatedAt": TAKEN, "clients": {"pilots": pilots, "atcs": []}}


def when(time):
    return f"{to_datetime(time):%d %H:%M}"


@pytest.mark.parametrize("network", [vatsim, ivao])
def test_those_on_the_ground_depart_and_those_inbound_arrive(read, network):
    imported = read(json.dumps(network()), home="EGLL")
    flights = imported.scenario.flights
    assert [(f.callsign, when(f.eobt), f.state) for f in flights] == [
        ("PARKED", "02 00:10", FlightState.PLANNED),
        ("LATE", "01 23:50", FlightState.PLANNED),
        ("UNTIMED", "01 23:50", FlightState.PLANNED),
        ("TAXIING", "01 23:50", FlightState.OFF_BLOCK),
        *[("PREFILED", "02 00:30", FlightState.PLANNED)] * (network is vatsim),
    ]
    assert {(f.type, f.wake, f.fix, f.dest) for f in flights} == {("B738", "", "BPK", "EHAM")}
    # Sixty miles out: half of them at 300 kt, and half at 200 kt.
    assert [(a.callsign, when(a.eldt + 30)) for a in imported.scenario.arrivals] == [
        ("INBOUND", "02 00:05")
    ]
    assert any("near the snapshot: UNTIMED." in notice for notice in imported.notices)
    assert imported.skipped == ()


@pytest.mark.parametrize("network", [vatsim, ivao])
def test_without_a_home_the_busiest_airport_is_offered_first(read, network):
    with pytest.raises(AmbiguityError) as asked:
        read(json.dumps(network()))
    assert [answer.option for answer in asked.value.answers] == ["--home EGLL", "--home EHAM"]
    with pytest.raises(InputError, match="nobody in it is about to leave LFPG"):
        read(json.dumps(network()), home="CDG")


def test_the_airport_is_the_home_and_only_its_own_fixes_count(read):
    text = json.dumps(vatsim()).replace("EHAM", "ZSPD").replace("BPK", "ALDAP DCT HSN")
    scenario = read(text.replace("52.31", "31.14").replace("4.76", "121.8"), "zspd").scenario
    assert [(f.callsign, f.fix) for f in scenario.flights] == [("ELSEWHERE", "HSN")]


@pytest.mark.parametrize(
    ("name", "home", "departures", "arrivals"),
    [
        ("vatsim-v3.json", "EGLL", 10, 24),
        ("vatsim-v3.json", "EKCH", 19, 63),
        ("ivao-v2.json", "SBGR", 10, 10),
    ],
)
def test_real_snapshots_give_their_counts(shared, name, home, departures, arrivals):
    path = shared / "samples" / "feeds" / name
    imported = read_list(path, mapping=ListMapping(home=home))
    scenario = imported.scenario
    assert imported.doubts == ()
    assert (len(scenario.flights), len(scenario.arrivals)) == (departures, arrivals)
