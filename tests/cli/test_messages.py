import json
from pathlib import Path

ROWS = "callsign,type,eobt\nTST1,A320,08:00\nTST2,A320,08:05\n"


def test_messages_are_applied_before_planning(dman):
    Path("slots.txt").write_text("-TITLE SAM -ARCID TST1 -EOBD 260301 -EOBT 0800 -CTOT 0900")
    run = dman("plan list.csv --messages slots.txt --format json", ROWS)
    assert "TST1: CTOT 09:00 (SAM)." in run.err
    ttots = [(f["callsign"], f["ttot"][11:16]) for f in json.loads(run.out)["flights"]]
    assert ttots == [("TST2", "08:20"), ("TST1", "08:55")]


def test_a_file_without_messages_is_bad_input(dman):
    run = dman("plan list.csv --messages list.csv", ROWS)
    assert run.status == 2 and "no flight plan or slot message" in run.err
