"""Columns are known by what they hold, and cells are read as people write them."""

import pytest

from dman_gui.files.lists import (
    AmbiguityError,
    BadRowError,
    Field,
    ListMapping,
    guess_mapping,
    pasted_table,
)
from dman_gui.model.errors import InputError
from dman_gui.model.times import hhmm, to_datetime


def planned(imported):
    return [flight.callsign for flight in imported.scenario.flights if flight.state.sequenced]


def options(read, text, airport=None, **mapping):
    with pytest.raises(AmbiguityError) as asked:
        read(text, airport, **mapping)
    return [answer.option for answer in asked.value.answers]


@pytest.mark.parametrize(
    ("leaves", "other"),
    [
        *(("DEP", "ARR"), ("D", "A"), ("Abflug", "Ankunft"), ("出発", "到着"), ("Out", "In")),
        *(("Departed 08:04", "Landed 08:10"), ("", "Cancelled"), ("gestartet", "annulliert")),
        *(("ok", "Vuelo cancelado"), ("Slot cancelled", "Cancelled - weather"), ("", "欠航")),
    ],
)
@pytest.mark.parametrize("header", ["Qx", "Remark", "Status"])
def test_arrivals_and_cancellations_are_found_under_any_header(read, header, leaves, other):
    text = f"callsign,eobt,{header}\nTST1,0800,{leaves}\nTST2,0805,{other}\n"
    assert planned(read(text)) == ["TST1"]


@pytest.mark.parametrize("header", ["CANCELLED", "is_cancelled", "是否取消"])
@pytest.mark.parametrize(("no", "yes"), [("0.00", "1.00"), ("false", "true"), ("否", "是")])
def test_a_flag_cancels_a_flight(read, header, no, yes):
    assert planned(read(f"callsign,eobt,{header}\nA1,0800,{no}\nA2,0805,{yes}\n")) == ["A1"]


def test_chiang_mai_is_no_cancellation_and_a_pier_no_arrival(read):
    text = "callsign,eobt,Terminal,Going to\nA1,0800,A,CNX\nA2,0805,D,HKT\nA3,0810,D,SIN\n"
    assert planned(read(text)) == ["A1", "A2", "A3"]


@pytest.mark.parametrize(
    "cells",
    [
        ("3116207", "3116211"),
        ("01:35", "02:10"),
        ("63a7dfd82d382272", "63a7e2302d382272"),
        ("", ""),
    ],
)
def test_what_cannot_be_a_callsign_is_none_whatever_its_header(read, cells):
    text = "Flight ID,Qx,eobt\n{},DLH1,0800\n{},BAW22,0805\n".format(*cells)
    assert planned(read(text)) == ["DLH1", "BAW22"]


def test_types_are_found_beside_a_column_that_is_only_headed_so(read):
    flight = read("callsign,Aircraft,Qx,Gate,eobt\nA1,D-AIXA,77W,A10,0800\n").scenario.flights[0]
    assert (flight.type, flight.stand) == ("B77W", "A10")


@pytest.mark.parametrize(
    "headers",
    [
        *("STD,ETD", "Scheduled,Estimated", "Planzeit,Erwartet", "Hora programada,Hora estimada"),
        *(
            "計劃起飛,預計起飛",
            "定刻,変更",
            "По расписанию,Расчетное",
            "scheduled_out,estimated_out",
        ),
        *("Scheduled take-off,Estimated take-off", "STD,Estimated take-off"),
    ],
)
def test_the_schedule_and_the_estimate_of_one_event_are_eobt_and_tobt(read, headers):
    flight = read(f"callsign,{headers}\nA1,08:00,09:30\nA2,08:05,08:05\n").scenario.flights[0]
    assert (hhmm(flight.eobt), hhmm(flight.tobt), flight.etot) == ("08:00", "09:30", None)


def test_in_an_unknown_language_they_are_the_first_answer(read):
    text = "Qa,Qb,Qc\nDLH1,09:30,08:00\nBAW2,08:05,08:05\nAFR3,,08:10\n"
    assert options(read, text) == ["--column eobt=3 --column tobt=2"]


@pytest.mark.parametrize(
    ("cells", "airport", "first"),
    [
        (("27L", "27R", "27L"), None, "--column runway=3"),
        (("PIKAS", "HSN", "HSN"), "zspd", "--column fix=3"),
        (("7L", "5W", "7R"), "zspd", "--column apron=3"),
        (("EDDF", "LIRF", "EGLL"), None, "--column dest=3"),
        (("12", "40", "9"), None, "--column taxi_min=3"),
        (("08:12", "08:19", "08:31"), None, "--column etot=3"),
    ],
)
def test_an_unread_column_that_would_change_the_plan_is_a_question(read, cells, airport, first):
    text = "callsign,eobt,Qx\nA1,0800,{}\nA2,0805,{}\nA3,0810,{}\n".format(*cells)
    asked = options(read, text, airport)
    assert (asked[0], asked[-1]) == (first, "--ignore 3")
    assert len(planned(read(text, airport, ignore=("Qx",)))) == 3


def test_two_unknown_words_that_halve_the_list_are_asked_about_unless_they_are_airlines(read):
    text = "callsign,eobt,Qx\nAY1,0800,{0}\nAY2,0805,{1}\nSK3,0810,{2}\nSK4,0815,{3}\n"
    assert options(read, text.format(*["Lähtevä", "Saapuva"] * 2))[0] == "--column movement=3"
    assert len(planned(read(text.format("Finnair", "Finnair", "Scandi", "Scandi")))) == 4


@pytest.mark.parametrize("cells", ["L S L L S L", "Gidiş Geliş Gidiş Gidiş Geliş Gidiş"])
def test_a_short_list_need_not_be_halved_evenly_and_letters_count_as_words(read, cells):
    rows = [f"AY{n},080{n},{cell}\n" for n, cell in enumerate(cells.split())]
    assert options(read, "callsign,eobt,Qx\n" + "".join(rows))[0] == "--column movement=3"


@pytest.mark.parametrize("cell", ["24:05", "ca. 08:20", "08:20?", "pünktlich"])
def test_a_cell_that_cannot_be_read_does_not_hide_a_column_of_estimates(read, cell):
    with pytest.raises(InputError, match=r"line 2, column ETD: .* is not a time"):
        read(f"Flight,STD,ETD\nA1,08:00,{cell}\nA2,08:05,09:30\nA3,08:10,\n")


def test_nor_does_it_hide_times_under_an_unknown_header(read):
    text = "Flight,STD,Qx\nA1,08:00,08:20?\nA2,08:05,08:05\nA3,08:10,08:40\n"
    assert options(read, text)[0] == "--column tobt=3"


def test_place_names_are_asked_about_if_they_show_codeshares(read):
    places = ("Dublin", "Oslo", "Rome", "Paris", "Lisbon", "Vienna")
    rows = [
        f"{code}{n},08{n}0,{place}\n" for n, place in enumerate(places) for code in ("BA", "EI")
    ]
    assert len(planned(read("flight,time,Qx\n" + "".join(rows[::2])))) == 6
    assert options(read, "flight,time,Qx\n" + "".join(rows))[0] == "--column dest=3"


def test_times_in_minutes_are_offered_before_numbers_that_only_look_like_times(read):
    text = "flight,Departure Time,Passengers\nA1,126,208\nA2,177,141\nA3,179,143\n"
    assert options(read, text) == ["--column eobt=2"]


def test_origins_may_be_names(read):
    text = "flight,from,to,std\nA1,Rome,Paris,0800\nA2,New York,Oslo,0800\n"
    assert options(read, text) == ["--home ROME", "--home 'NEW YORK'"]


def test_an_eobt_that_only_some_flights_have_revises_the_schedule(read):
    flights = read("callsign,SOBT,EOBT\nA1,0800,0830\nA2,0805,\n").scenario.flights
    assert [hhmm(flight.expected_off_block) for flight in flights] == ["08:30", "08:05"]


def test_flight_numbers_are_preferred_to_the_numbers_of_rows(read):
    assert planned(read("flight_id,flight_no,eobt\n1185,PG134,0800\n")) == ["PG134"]


def test_the_usual_other_columns_raise_no_question(read):
    text = (
        "No,Flight,Airline,Reg,Terminal,Pax,STD,STD UTC,ATD,Boarding,Printed,City,Codeshare\n"
        "1,LH1,DLH,DAIUO,1,15,08:00,07:00,08:04,07:30,06:00,Paris,Y\n"
        "2,BA2,BAW,GLCAD,2,28,08:05,07:05,08:21,07:35,06:00,Milan,N\n"
        "3,AA3,AAL,N593N,2,9,08:10,07:10,08:09,07:40,06:00,Rome,N\n"
    )
    assert planned(read(text, "zspd")) == ["LH1", "BA2", "AA3"]


def test_a_saved_mapping_keeps_what_was_found_by_contents(read):
    text = "Qa,Qb,eobt,Qc,Qd\nDLH1,A320,0800,DEP,12\nBAW2,B77W,0805,ARR,20\n"
    saved = guess_mapping(pasted_table(text), ListMapping(ignore=(5,)))
    assert set(saved.columns) == {Field.CALLSIGN, Field.TYPE, Field.EOBT, Field.MOVEMENT}
    assert read(text, **vars(saved)).scenario == read(text, ignore=(5,)).scenario


def test_a_board_that_names_only_the_far_end_has_arrivals(read):
    scenario = read("flight,from,to,time\nA1,,LHR,0800\nA2,CDG,,0805\nA3,FCO,,0810\n").scenario
    assert (len(scenario.flights), len(scenario.arrivals)) == (1, 2)


def test_a_board_that_names_its_own_airport_in_every_row_keeps_its_arrivals(read):
    text = "flight,Qa,Qb,Qc,time\nA1,OSL,D,LHR,0800\nA2,OSL,A,CDG,0805\nA3,OSL,A,FCO,0810\n"
    assert planned(read(text)) == ["A1"]


def test_a_duration_is_no_estimate_but_a_long_delay_may_be(read):
    text = "callsign,STD,Estimated {}\nA1,08:00,{}\nA2,08:05,{}\n"
    assert read(text.format("flight time", "01:30", "02:10")).scenario.flights[0].tobt is None
    assert options(read, text.format("time", "13:00", "13:30"))[0] == "--column tobt=3"


def test_a_departure_that_has_landed_elsewhere_is_no_arrival(read):
    text = "flight,from,to,std,status\nA1,FRA,LHR,0800,Landed\nA2,FRA,CDG,0805,Scheduled\n"
    assert planned(read(text)) == ["A1", "A2"]


@pytest.mark.parametrize(
    "cell", ["_", "--:--", "TBC", "??", "0000", "00:00", "9999", "1970-01-01T00:00:00Z", "On time"]
)
def test_a_placeholder_is_no_slot(read, cell):
    assert read(f"callsign,eobt,ctot\nA1,0800,{cell}\n").scenario.flights[0].ctot is None


def test_a_board_may_cancel_or_delay_a_flight_in_words(read):
    text = "flight,std,etd,status\nA1,0800,Cancelled,\nA2,0805,,Estimated 09:10\nA3,TBA,,\n"
    imported = read(text)
    assert planned(imported) == ["A2"]
    assert hhmm(imported.scenario.flights[1].tobt) == "09:10"
    assert "Skipped line 4: it has no time yet (TBA)." in imported.notices


def test_a_ditto_mark_repeats_the_cell_above(read):
    flights = read("callsign,runway,eobt\nA1,27,0800\nA2,〃,0801\nA3,〃,〃\n").scenario.flights
    assert [(f.runway, hhmm(f.eobt)) for f in flights[1:]] == [("27", "08:01")] * 2


def test_midnight_in_a_plan_is_meant_however_lonely(read):
    assert planned(read("callsign,eobt,ttot\nA1,0000,0015\nA2,0900,0915\n")) == ["A1", "A2"]


def test_midnight_is_meant_where_other_flights_are_near_it(read):
    imported = read("callsign,eobt\nA1,2026/3/1 23:50\nA2,2026/3/2\nA3,2026/3/2 0:00\n")
    assert planned(imported) == ["A1", "A2", "A3"]
    assert str(to_datetime(imported.scenario.flights[1].eobt)) == "2026-03-02 00:00:00"


def test_numbers_that_count_past_sixty_are_offered_as_minutes(read):
    text = "callsign,eobt\nA1,126\nA2,177\nA3,179\nA4,263\nA5,311\n"
    assert options(read, text)[0] == "--time-format minutes"


@pytest.mark.parametrize(
    ("cells", "taxi_s", "tobt"),
    [
        ("0800,0820,0832,", 720, "08:20"),
        ("0800,,0825,10", 600, "08:15"),
        ("0800,0830,0812,", None, "08:30"),
    ],
)
def test_the_etot_is_the_take_off_after_the_latest_off_block_time(read, cells, taxi_s, tobt):
    flight = read(f"callsign,eobt,tobt,etot,taxi_min\nA1,{cells}\n").scenario.flights[0]
    assert (flight.taxi_s, hhmm(flight.tobt)) == (taxi_s, tobt)


def test_skipping_is_offered_for_a_few_bad_rows_and_not_for_a_misread_column(read):
    text = "callsign,eobt,weight\nA1,0800,{}\nA2,0805,78000\nA3,0810,{}\n"
    assert options(read, text.format(1, 2)) == ["--skip-bad-rows"]
    assert options(read, text.format(64000, 2)) == ["--column weight="]
    with pytest.raises(InputError) as refused:
        read("callsign,eobt\nA1,soon\nA2,later\nA3,0800\n")
    assert not isinstance(refused.value, BadRowError)
