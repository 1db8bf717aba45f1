"""Slot and flight plan messages on an open day. All are made up."""

from dataclasses import replace

import pytest

from dman_gui.files.airports import load_airport
from dman_gui.files.ats import read_messages
from dman_gui.files.lists import import_table, pasted_table
from dman_gui.live.ats import take_messages
from dman_gui.live.day import LiveDay
from dman_gui.live.events.progress import SetClock, SetState
from dman_gui.model.day import MAIN, Day
from dman_gui.model.flight import FlightState
from dman_gui.model.times import to_datetime

LIST = """\
callsign,type,fix,dest,eobt
TST1,A320,HSN,ZGGG,2026-03-01 08:10{zone}
TST2,A320,NXD,ZUUU,2026-03-01 08:20:15{zone}
TST1,A320,HSN,ZGGG,2026-03-01 15:40{zone}
TST3,A320,HSN,ZGGG,2026-03-01 23:50{zone}
"""


def open_day(zone=""):
    table = pasted_table(LIST.format(zone=zone))
    return LiveDay(Day.of(import_table(table, load_airport("zspd")).scenario))


def slot(title, callsign, eobt, rest="", day="260301"):
    return f"-TITLE {title}\n-ARCID {callsign}\n-ADEP ZSPD\n-EOBD {day}\n-EOBT {eobt}\n{rest}\n"


def plan(callsign, eobt, day="260301", ends=("ZSPD", "ZGGG")):
    route = "K0830S0920 ODULO"
    return f"(FPL-{callsign}-IS-B77W/H-S/C-{ends[0]}{eobt}-{route}-{ends[1]}0200-DOF/{day})\n"


def take(day, text, **how):
    return take_messages(day, read_messages(text), **how)


def times(day, name):
    found = (getattr(flight, name) for flight in day.scenario.flights)
    return [time and f"{to_datetime(time):%d %H:%M}" for time in found]


def test_a_slot_is_given_revised_and_cancelled():
    day = open_day()
    receipt = take(day, slot("SAM", "TST2", "0820", "-CTOT 0900"))
    assert receipt.changes == ["TST2: CTOT 09:00 (SAM)."]
    assert f"{to_datetime(day.replan().plan.by_id[2].ttot):%H:%M}" == "08:55"
    receipt = take(day, slot("SRM", "TST2", "0820", "-NEWCTOT 0850") * 2)
    assert (receipt.changes, receipt.repeated) == (["TST2: CTOT 08:50 in place of 09:00 (SRM)."], 1)
    receipt = take(day, slot("SLC", "TST2", "0820", "-REASON OUTREG"))
    assert receipt.changes == ["TST2: CTOT 08:50 withdrawn (SLC)."]
    assert times(day, "ctot") == [None] * 4


def test_a_slot_goes_to_the_flight_with_its_eobt_and_may_be_after_midnight():
    day = open_day()
    take(day, slot("SAM", "TST1", "1550", "-CTOT 1620") + slot("SAM", "TST3", "2350", "-CTOT 0025"))
    assert times(day, "ctot") == [None, None, "01 16:20", "02 00:25"]


def test_messages_are_in_utc():
    day = open_day("+08:00")
    take(day, slot("SAM", "TST1", "0010", "-CTOT 0040") + "(DLA-TST3-ZSPD1610-ZGGG-DOF/260301)")
    assert (times(day, "ctot")[0], times(day, "eobt")[3]) == ("01 08:40", "02 00:10")


def test_an_eobt_that_is_the_same_to_the_minute_is_nothing_new():
    assert take(open_day(), "(DLA-TST2-ZSPD0820-ZUUU-0)").repeated == 1


@pytest.mark.parametrize(("zone", "warned"), [("", True), ("Z", False)])
def test_a_list_without_a_zone_is_said_to_be_taken_as_utc(zone, warned):
    notices = take(open_day(zone), slot("SAM", "TST2", "0820", "-CTOT 0900")).notices
    assert ("taken to be in UTC" in notices[-1]) is warned


def test_a_delay_goes_to_the_flight_that_was_due_before_it():
    day = open_day()
    take(day, "(DLA-TST1-ZSPD1500-ZGGG-0)")
    assert times(day, "eobt")[:3] == ["01 15:00", "01 08:20", "01 15:40"]


@pytest.mark.parametrize(
    ("message", "reason"),
    [
        (slot("SAM", "TST9", "0820", "-CTOT 0900"), "no departure has this callsign"),
        (slot("SAM", "TST2", "0820", "-CTOT 0900", "260302"), "EOBT of 2026-03-01 08:20 UTC"),
        (slot("SAM", "TST2", "0720", "-CTOT 0800"), "1 hour from the list's"),
        (slot("SAM", "TST2", "0820", "-ADES ZBAA -CTOT 0900"), "does not fly to ZBAA"),
        (slot("SAM", "TST2", "0820", "-CTOT 0900").replace("ZSPD", "ZUUU"), "not leave from ZSPD"),
        (slot("SAM", "TST2", "0820"), "it has no CTOT"),
        (slot("SAM", "TST2", "0820", "-CTOT 0960"), "'0960' is not a time"),
        (slot("SIP", "TST2", "0820", "-NEWCTOT 0850"), "no use for its kind"),
        ("(DLA-TST2-ZSPD0040-ZUUU-DOF/260301)", "does not fit that flight's EOBT"),
        ("(CNL-TST2)", "it has no field 13"),
        ("(CNL-TST1-ZSPD-ZGGG)", "flies twice"),
        (plan("TST5", "0900", "260309"), "another day"),
    ],
)
def test_a_message_that_does_not_apply_says_why_and_changes_nothing(message, reason):
    day = open_day()
    before = day.scenario
    (notice,) = take(day, message).notices
    assert notice.startswith("Not applied: ") and "(line 1)" in notice and reason in notice
    assert day.scenario == before


def test_a_list_without_dates_takes_messages_of_any_day():
    day = open_day()
    take(day, slot("SAM", "TST2", "0820", "-CTOT 0900", "250704"), ignore_dates=True)
    assert times(day, "ctot")[1] == "01 09:00"


def test_a_flight_that_has_left_takes_no_slot_and_nor_does_its_namesake():
    day = open_day()
    receipt = take(day, "(DEP-TST1-ZSPD0826-ZGGG-0)" + slot("SAM", "TST1", "0810", "-CTOT 0900"))
    assert receipt.changes == ["TST1: airborne at 08:26 (DEP)."]
    assert list(receipt.refused) == ["the flight has already left"]
    assert times(day, "ctot") == [None] * 4


def test_a_take_off_in_the_future_is_refused():
    day = open_day()
    day.do(SetClock(day.scenario.flights[0].eobt))
    assert "in the future" in take(day, "(DEP-TST1-ZSPD0826-ZGGG-0)").notices[0]


def test_a_suspension_lasts_until_a_new_slot():
    day = open_day()
    take(day, slot("FLS", "TST2", "0820"))
    assert day.scenario.by_id[2].state is FlightState.SUSPENDED
    receipt = take(day, slot("SAM", "TST2", "0820", "-CTOT 1000"))
    assert receipt.changes == ["TST2: CTOT 10:00, back in the sequence (SAM)."]


def test_a_flight_plan_revises_its_flight_or_adds_one():
    day = open_day()
    inbound = plan("TST6", "0700", ends=("ZBAA", "ZSPD"))
    text = plan("TST1", "0825") + plan("TST1", "1200") + inbound
    assert take(day, text).changes == [
        "TST1: EOBT 08:25 in place of 08:10, type B77W in place of A320, "
        "fix ODULO in place of HSN (FPL).",
        "TST1: added with EOBT 12:00 (FPL).",
        "TST6: added to land at 09:00 (FPL).",
    ]
    assert (day.scenario.flights[-1].fix, len(day.replan().plan.flights)) == ("ODULO", 5)
    assert take(day, text).repeated == 3


def test_an_airport_without_a_code_takes_the_messages_of_its_own_flights():
    day = open_day()
    unnamed = replace(day.scenario, airport=replace(day.scenario.airport, icao="ZZZZ"))
    text = (
        slot("SAM", "TST2", "0820", "-CTOT 0900") + plan("TST7", "0900", ends=("EGLL", "EHAM")) * 2
    )
    receipt = take(LiveDay(Day.of(unnamed)), text)
    assert (len(receipt.changes), list(receipt.refused)) == (1, ["it does not leave from ZSPD"])


def test_messages_are_facts_for_every_branch_and_undo_leaves_them():
    day = open_day()
    day.branch("Fog")
    day.do(SetState(1, FlightState.CANCELLED))
    take(day, slot("SAM", "TST2", "0820", "-CTOT 0900"))
    day.undo()
    assert times(day, "ctot")[1] == "01 09:00"
    day.switch(MAIN)
    assert times(day, "ctot")[1] == "01 09:00"
