from dataclasses import replace
from pathlib import Path

import pytest

from dman_gui.api import check_imported
from dman_gui.files.exports import Export, cdm_text, csv_text
from dman_gui.files.lists import import_table, pasted_table
from dman_gui.rules.breaches import Rule
from tests.support.random_days import RandomDay

HEADER = "callsign,type,eobt,taxi_min,ttot,tsat"
STOP = '[[startup_stop]]\nfrom = "08:10"\nuntil = "08:20"\n'


def check(dman, row, more="", header=HEADER):
    return dman(f"check list.csv {more}", f"{header}\n{row}\n")


@pytest.mark.parametrize(
    ("tsat", "breach"),
    [
        ("08:05", "No breach"),
        ("08:00", "No breach"),
        ("07:59", "TST1 has TSAT 07:59:00, 60 s before it can be ready (08:00:00)"),
        ("08:05:01", "1 s too late to taxi for 10:00 and take off at 08:15:00"),
        ("08:20", "900 s too late"),
    ],
)
def test_a_tsat_lies_between_being_ready_and_having_to_taxi(dman, tsat, breach):
    run = check(dman, f"TST1,A320,08:00,10,08:15,{tsat}")
    assert breach in run.out
    assert run.status == (breach != "No breach")


def test_a_ttot_that_must_move_is_not_also_held_against_the_tsat(dman):
    assert "1 breach among" in check(dman, "TST1,A320,08:00,10,08:05,08:00").out


def test_a_whole_minute_may_have_been_rounded(dman):
    assert check(dman, "TST1,A320,08:00:30,10,08:10:30,08:00").status == 0
    assert check(dman, "TST1,A320,08:00:30,10,08:10:30,08:01").status == 0


def test_the_tsat_says_whether_a_flight_starts_in_a_stop(dman):
    Path("stop.toml").write_text(STOP)
    inside = check(dman, "TST1,A320,08:00,10,08:32,08:19", "--measures stop.toml")
    assert "starts up 60 s before start-ups resume (08:20)" in inside.out
    assert check(dman, "TST1,A320,08:00,10,08:22,08:09", "--measures stop.toml").status == 0


def test_de_icing_on_the_stand_comes_before_the_tsat(dman):
    Path("ice.toml").write_text('[[deicing]]\nplace = "stand"\nduration_min = 8\n')
    run = check(dman, "TST1,A320,08:00,10,08:20,08:05", "--measures ice.toml")
    assert "180 s before it can be ready (08:08:00)" in run.out


def test_a_flight_that_has_called_may_start_early_and_a_used_tsat_is_history(dman):
    assert check(dman, "TST1,A320,08:00,10,08:05,07:55,07:54", header=f"{HEADER},asrt").status == 0
    assert check(dman, "TST1,A320,08:00,10,08:15,08:12,08:05", header=f"{HEADER},aobt").status == 0


def test_with_times_alone_only_a_named_airport_gives_a_taxi_time(dman):
    row, header = "TST1,A320,08:15,08:10", "callsign,type,ttot,tsat"
    assert check(dman, row, header=header).status == 0
    assert "too late" in check(dman, row, "--airport zspd", header).out
    assert "too late" in check(dman, row.replace("08:10", "08:16"), header=header).out


def test_a_long_wait_and_an_outdated_tsat_are_notices(dman):
    run = check(dman, "TST1,A320,08:00,10,08:40,08:00")
    assert run.status == 0 and "wait over 10:00 at the runway: TST1." in run.err
    run = check(dman, "TST1,A320,08:00,10,08:15,08:12,08:04", header=f"{HEADER},start_at")
    assert run.status == 0 and "still to be revised: TST1." in run.err


def test_a_slot_that_is_missed_on_a_running_day_is_a_notice(dman):
    run = check(
        dman, "TST1,A320,08:00,10,08:40,08:30,08:30,08:15", header=f"{HEADER},start_at,ctot"
    )
    assert run.status == 0 and "TST1 misses its slot" in run.err


@pytest.mark.parametrize("write", [csv_text, cdm_text])
@pytest.mark.parametrize("seed", range(12))
def test_the_tsats_of_dmans_own_exports_pass_whatever_happens_on_a_day(seed, write):
    run = RandomDay(seed)
    for _ in range(25):
        run.step()
        scenario, plan = (outcome := run.day.replan()).scenario, outcome.plan
        if not any(planned.flight.atot is None for planned in plan.flights):
            continue
        table = pasted_table(write(Export(scenario, plan)))
        imported = import_table(table, scenario.airport, as_plan=True)
        if write is csv_text:
            imported = replace(
                imported,
                scenario=replace(
                    imported.scenario, measures=scenario.measures, arrivals=scenario.arrivals
                ),
            )
        breaches = check_imported(imported, None).breaches
        # The plugin's lines have too little to judge more than the TSATs by.
        assert [b.text for b in breaches if write is csv_text or b.rule is Rule.START_UP] == []
