"""No bytes make a reader raise anything but InputError, and what is read can be written."""

import io
import json
import zipfile
from contextlib import suppress

import openpyxl
from hypothesis import given, settings
from hypothesis import strategies as st

from dman_gui.files.exports import Export, csv_text
from dman_gui.files.lists import Field, NumberFormat, load_mapping
from dman_gui.model.errors import InputError
from dman_gui.solver.planner import solve_fcfs

TYPICAL = [
    *("", "0805", "8:05 PM", "24:00", "33600", "-78000", "0.5", "1772352300", "99999999999999"),
    *("2026-03-01", "01/03/2026 08:05", "2199-12-31T23:59-14:00", "1950-01-01 00:00+14:00"),
    *("34", "HSN", "A320", "ZSPD", "PVG", "ARR", "DEP", "CNX", "ready", "+08:00", "²", "٠٨٠٥"),
]
CELLS = st.sampled_from(TYPICAL) | st.text("0123456789:-/., +TZ", max_size=12) | st.text(max_size=4)
NAMES = st.sampled_from([field.value for field in Field])
JSON = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | CELLS,
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(
            NAMES | st.sampled_from(["flights", "data", "columns", "format"]), inner, max_size=3
        )
    ),
    max_leaves=10,
)
MAPPINGS = st.fixed_dictionaries(
    {"skip_bad_rows": st.booleans()},
    optional={
        "time_format": st.sampled_from([*NumberFormat, "%H%M", "%Y%Y", "%", "%z"]),
        "day_first": st.booleans(),
        "day": st.dates(),
        "time_zone": st.sampled_from(["Asia/Shanghai", "-14:00", "Asia", "\0"]),
        "header_line": st.integers(0, 3),
        "merge_codeshares": st.booleans(),
    },
)


def survives(read, content, **mapping):
    with suppress(InputError):
        scenario = read(content, **mapping).scenario
        plan = solve_fcfs(scenario)
        assert csv_text(Export(scenario, plan)).count("\n") == len(plan.flights) + 1


@settings(max_examples=150)
@given(
    st.sampled_from([b"", b"\xff\xfe", b"PK\x03\x04", b"[{", b"callsign,eobt\n", b"sep="]),
    st.binary(),
)
def test_any_bytes(read, start, rest):
    survives(read, start + rest)


@settings(max_examples=300)
@given(st.lists(NAMES, max_size=4), st.lists(st.lists(CELLS, max_size=5), max_size=3), MAPPINGS)
def test_any_cells_under_known_headers(read, names, rows, mapping):
    lines = [["callsign", "eobt", *names], *(["TST1", *row] for row in rows)]
    survives(read, "\n".join(map(";".join, lines)), **mapping)


VAGUE = ["", "Qx", "Scheduled", "Estimated take-off", "Dep", "Arrival", "Flight no", "Cancelled"]


@settings(max_examples=300)
@given(
    st.lists(NAMES | st.sampled_from(VAGUE), min_size=1, max_size=4),
    st.lists(st.lists(CELLS, max_size=4), min_size=1, max_size=4),
    st.booleans(),
)
def test_any_cells_under_any_headers(read, names, rows, timed):
    lines = [["callsign", "eobt", *names], *(["TST1", "08:00", *row] for row in rows)]
    survives(read, "\n".join(";".join(line if timed else line[:1] + line[2:]) for line in lines))


@settings(max_examples=150)
@given(NAMES, CELLS, MAPPINGS)
def test_any_cell_of_a_sound_row(read, name, cell, mapping):
    survives(read, f"callsign;eobt;{name}\nTST1;08:00;{cell}\nTST2;08:01\n", **mapping)


@settings(max_examples=150)
@given(JSON)
def test_any_json(read, document):
    survives(read, json.dumps(document), name="list.json")


def workbook_parts():
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["callsign", "eobt"])
    book.active.append(["TST1", 805])
    book.save(file)
    with zipfile.ZipFile(file) as archive:
        return {name: archive.read(name) for name in sorted(archive.namelist())}


PARTS = workbook_parts()


@settings(max_examples=60)
@given(st.sampled_from(list(PARTS)), st.integers(0, 900), st.integers(0, 9), st.binary(max_size=4))
def test_any_damage_inside_a_workbook(read, part, place, length, damage):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, data in PARTS.items():
            damaged = data[:place] + damage + data[place + length :]
            archive.writestr(name, damaged if name == part else data)
    survives(read, file.getvalue())


@settings(max_examples=60)
@given(st.sampled_from(["columns.eobt", "defaults.type", "day", "time_zone", "encoding"]), JSON)
def test_any_mapping(read, tmp_path, key, value):
    (tmp_path / "m.toml").write_text(f"{key} = {json.dumps(value)}")
    with suppress(InputError):
        survives(read, "callsign,eobt\nA,0800\n", **vars(load_mapping(tmp_path / "m.toml")))
