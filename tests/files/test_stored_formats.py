"""What is stored depends on the formats alone, and no field of the model is left out of them."""

import json
import tomllib
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import MISSING, dataclass, fields, is_dataclass, replace
from pathlib import Path
from typing import get_args

import pytest

from dman_gui.files.airports import airport_from_data, airport_to_data
from dman_gui.files.lists import (
    Field,
    import_table,
    load_mapping,
    mapping_text,
    pasted_table,
)
from dman_gui.files.measures import add_measures, measures_to_data
from dman_gui.files.scenarios import read_day, write_day
from dman_gui.files.scenarios.keys import MEASURES
from dman_gui.files.scenarios.records import TIME, Key, RecordFormat
from dman_gui.files.toml import DataError
from dman_gui.model.measures import Measure

SAMPLES = Path(__file__).parent / "samples"
EVERY_KEY = SAMPLES / "scenario-every-key-format-2.dman"


def defaults_of(value):
    if is_dataclass(value):
        return {
            f.name: f.default if f.default_factory is MISSING else f.default_factory()
            for f in fields(value)
            if f.init
        }
    return {name: value._field_defaults.get(name, MISSING) for name in value._fields}


def records_in(value):
    if is_dataclass(value) or hasattr(value, "_fields"):
        yield value
        value = [getattr(value, name) for name in defaults_of(value)]
    if isinstance(value, Mapping | list | tuple):
        for item in value.values() if isinstance(value, Mapping) else value:
            yield from records_in(item)


def fields_never_set(value):
    """The fields that have their default in every record that `value` holds."""
    is_set = defaultdict(bool)
    for record in records_in(value):
        for name, default in defaults_of(record).items():
            is_set[f"{type(record).__name__}.{name}"] |= getattr(record, name) != default
    return [name for name in is_set if not is_set[name]]


def test_a_scenario_file_can_set_every_field_of_the_model_and_is_written_as_it_was(tmp_path):
    day = read_day(EVERY_KEY)
    assert fields_never_set(day) == []
    write_day(day, tmp_path / "again.dman")
    assert (tmp_path / "again.dman").read_bytes() == EVERY_KEY.read_bytes()


def test_every_kind_of_measure_has_a_format_and_is_in_the_sample():
    in_sample = {type(record) for record in records_in(read_day(EVERY_KEY))}
    assert {stored.kind for stored in MEASURES.values()} == set(get_args(Measure)) <= in_sample


def test_a_measures_file_holds_every_field_of_the_measures_and_arrivals():
    case = read_day(EVERY_KEY).scenario
    assert fields_never_set([case.measures, case.arrivals]) == []
    data = json.loads(json.dumps(measures_to_data(case)))
    assert add_measures(data, replace(case, measures=(), arrivals=())) == case


def test_a_mapping_file_can_set_every_field_and_is_written_as_it_was(tmp_path):
    path = SAMPLES / "mapping-format-1.toml"
    mapping = load_mapping(path)
    assert mapping_text(mapping) == path.read_text()
    mapping = replace(mapping, ignore=("Porte", 7), separator=";", skip_hidden_rows=True)
    assert fields_never_set(mapping) == []
    (tmp_path / "map.toml").write_text(mapping_text(mapping))
    assert load_mapping(tmp_path / "map.toml") == mapping


def test_an_airport_file_has_defaults_of_its_own():
    airport = airport_from_data({"runways": ["09"]})
    runway, stability = airport.runways["09"], airport.stability
    assert (runway.min_interval_s, runway.before_arrival_s, runway.after_arrival_s) == (60, 60, 60)
    assert (airport.taxi.default_s, stability.issue_before_tobt_s) == (900, 2400)
    assert (stability.move_price_s, stability.runway_buffer_s) == (45, 300)
    data = airport_to_data(airport)
    assert (data["runways"], "stability" in data) == ({"09": {}}, False)


@dataclass(frozen=True)
class Call:
    called_at: int
    volume: int = 11


CALL = RecordFormat(Call, Key("at", "called_at", codec=TIME), Key("level", "volume", 5))


def test_a_record_is_stored_under_the_formats_names_and_defaults_and_not_its_own():
    assert CALL.to_row(Call(60)) == {"at": "1970-01-01T00:01:00", "level": 11}
    assert CALL.to_row(Call(60, 5)) == {"at": "1970-01-01T00:01:00"}
    assert CALL.from_row({"at": "1970-01-01T00:01:00"}) == Call(60, 5)
    assert CALL.changes_to_row({"volume": 5}) == {"level": 5}
    assert CALL.changes_from_row(Call(60), {"level": "5"}) == {"volume": 5}


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ({}, "at: is missing"),
        ({"at": 3}, "at: needs a time"),
        ({"at": "2026-01-01", "level": "loud"}, "level: needs a whole number, not 'loud'"),
        ({"at": "2026-01-01", "volume": 1}, "volume: unknown key"),
    ],
)
def test_an_error_names_the_stored_key(row, message):
    with pytest.raises(DataError, match=f"^{message}"):
        CALL.from_row(row)


def test_a_format_that_lacks_a_field_cannot_be_made():
    with pytest.raises(TypeError, match="volume"):
        RecordFormat(Call, Key("at", "called_at"))


@pytest.mark.parametrize("name", ["asrt", "ardt"])
def test_the_pilots_call_has_two_names_and_is_written_under_the_released_one(name, tmp_path):
    imported = import_table(pasted_table(f"callsign,eobt,{name}\nA1,0800,0755"))
    assert imported.scenario.flights[0].state == "ready"
    assert not any(name in notice for notice in imported.notices)
    (tmp_path / "map.toml").write_text(f'[columns]\n{name} = "Call"')
    mapping = load_mapping(tmp_path / "map.toml")
    assert mapping.columns == {Field.ASRT: "Call"}
    assert tomllib.loads(mapping_text(mapping))["columns"] == {"ardt": "Call"}
