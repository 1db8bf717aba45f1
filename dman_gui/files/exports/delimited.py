"""A plan as separated text: CSV, cells for the clipboard, and the CDM plugin's file."""

import csv
import io
import re
from datetime import datetime

from dman_gui.files.exports.content import Export, Value
from dman_gui.files.formulas import guard
from dman_gui.model.times import Time, hhmmss


def csv_text(export: Export, separator: str = ",", line_end: str = "\n") -> str:
    names, rows = export.table()
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator, lineterminator=line_end)
    writer.writerow(names)
    writer.writerows([_cell(value) for value in row] for row in rows)
    return text.getvalue()


def clipboard_text(export: Export) -> str:
    """Tabs make a spreadsheet paste it into cells."""
    return csv_text(export, "\t")


def cdm_text(export: Export) -> str:
    """The EuroScope CDM plugin's CDM_data file. Its times are UTC, if the list's zone is known."""

    def clock(time: Time) -> str:
        return hhmmss(time - (export.scenario.utc_offset_s or 0)).replace(":", "")

    lines = []
    for planned in export.flights:
        flight = planned.flight
        tobt = (
            planned.etot - planned.taxi_s
            if flight.expected_off_block is None
            else flight.expected_off_block
        )
        # The plugin's three times are in order, even for a flight that called or left early.
        tsat = planned.tsat if planned.tsat < planned.ttot else planned.start_at
        ctot = "ctot" if flight.ctot is None else clock(flight.ctot)[:4]
        callsign = guard(re.sub(r'[,"\s]', "", flight.callsign))  # The format has no quoting.
        times = ",".join(clock(time) for time in (min(tobt, tsat), tsat, planned.ttot))
        lines.append(f"{callsign},{times},{ctot},flowRestriction,\n")
    return "".join(lines)


def _cell(value: Value) -> str:
    match value:
        case None:
            return ""
        case str():
            return guard(re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", value))
        case datetime():
            return value.isoformat()
        case bool():
            return "yes" if value else "no"
    return str(value)
