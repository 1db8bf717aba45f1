"""No input makes an airport-side reader raise anything but InputError."""

import tomllib
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dman_gui.files.airports import airport_from_data, airport_to_toml, load_airport
from dman_gui.files.cdm import import_cdm
from dman_gui.files.history import study_taxi_times
from dman_gui.files.measures import add_measures, measures_to_data, read_measures
from dman_gui.model.errors import InputError
from dman_gui.model.flight import Flight
from dman_gui.model.scenario import Scenario

SAMPLES = Path(__file__).parent / "samples"
AIRPORT = (SAMPLES / "airport-format-1.toml").read_bytes()
MEASURES = (SAMPLES / "measures-format-1.toml").read_bytes()
DAY = Scenario(
    airport=load_airport(SAMPLES / "airport-format-1.toml"),
    flights=(Flight(id=1, callsign="TST", eobt=1_767_254_400),),
)
HISTORY = "callsign,aobt,atot,apron,stand\n" + "".join(
    f"TST{n},2026-01-1{n % 3} 08:{n + 10},08:{n + 22 + n % 4},{'N' * (n % 9 > 0)},{n}\n"
    for n in range(16)
)


def written_and_reopened(airport):
    """An airport that was accepted must not fail on its way to a file."""
    try:
        assert airport_from_data(tomllib.loads(airport_to_toml(airport))) == airport
    except InputError as error:
        pytest.fail(str(error))


def plugin(path):
    written_and_reopened(import_cdm(path).airport)


READERS = {
    "airport.toml": (AIRPORT, lambda path: written_and_reopened(load_airport(path))),
    "measures.toml": (MEASURES, lambda path: measures_to_data(read_measures(path, DAY))),
    "rate.txt": (b"ZZZZ:A:09L:27:D:09R,09L:*:09R,09L:40_20,24_12\nZZZZ:27=30_15", plugin),
    "sid.txt": (b"ZZZZ,27,ALPHA,ALPHA,1.5\nZZZZ,27,ALPHA,09,BRAVO,2", plugin),
    "taxizones.txt": (
        b"# A\nZZZZ:27:N050.00.14.400:8:50.4:E008.00.01.0:50.4:8.6:50:8.6:12:3",
        plugin,
    ),
    "history.csv": (
        HISTORY.encode(),
        lambda path: written_and_reopened(study_taxi_times(path).airport),
    ),
}
PIECES = st.binary(max_size=3) | st.sampled_from(
    [piece.encode() for piece in (*"\"'[]{}=,.:#*-_09\n\\ ²é", "nan", "1e999", "9" * 30, '"""')]
)
VALUES = st.recursive(
    st.none()
    | st.booleans()
    | st.integers()
    | st.floats()
    | st.text(max_size=6)
    | st.dates()
    | st.times()
    | st.datetimes()
    | st.sampled_from(["09L", "ALPHA", "east", "icao", "M", "stands", "08:05", "*"]),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=4), inner, max_size=2)
    ),
    max_leaves=5,
)


@st.composite
def damaged(draw, good):
    data = good
    for _ in range(draw(st.integers(1, 3))):
        at = draw(st.integers(0, len(data)))
        data = data[:at] + draw(PIECES) + data[at + draw(st.integers(0, 5)) :]
    return data


def slots(data):
    for key in data if isinstance(data, dict) else range(len(data)):
        yield data, key
        if isinstance(data[key], dict | list):
            yield from slots(data[key])


@pytest.mark.parametrize("name", READERS)
@settings(max_examples=150)
@given(data=st.data())
def test_no_bytes_raise_anything_but_an_input_error(tmp_path, name, data):
    good, read = READERS[name]
    (tmp_path / name).write_bytes(data.draw(damaged(good) | damaged(good) | st.binary()))
    with suppress(InputError):
        read(tmp_path / name)


@pytest.mark.parametrize(
    ("good", "convert"),
    [
        (AIRPORT, lambda data: written_and_reopened(airport_from_data(data))),
        (MEASURES, lambda data: measures_to_data(add_measures(data, DAY))),
    ],
    ids=["airport", "measures"],
)
@settings(max_examples=300)
@given(place=st.integers(0, 999), value=VALUES)
def test_no_value_at_any_key_raises_anything_but_an_input_error(good, convert, place, value):
    data = tomllib.loads(good.decode())
    places = list(slots(data))
    parent, key = places[place % len(places)]
    parent[key] = value
    with suppress(InputError):
        convert(data)
