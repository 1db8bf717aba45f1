from datetime import date

import pytest

from dman_gui.files.airports import load_airport
from dman_gui.files.lists import ListMapping, read_list
from dman_gui.model.times import to_datetime


@pytest.fixture
def read(tmp_path):
    """Read text or bytes as a list. Further keywords are the mapping's."""

    def read(content, airport=None, name="list.csv", **mapping):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        rules = load_airport(airport) if isinstance(airport, str) else airport
        return read_list(path, rules, ListMapping(**mapping))

    return read


@pytest.fixture
def eobts(read):
    """The EOBTs of a column of cells, as "day clock", with undated ones put on 1 March 2026."""

    def eobts(*cells, **mapping):
        rows = "".join(f"TST{number};{cell}\n" for number, cell in enumerate(cells))
        undated = not any(len(cell) > 9 for cell in cells) and "time_format" not in mapping
        day = {"day": date(2026, 3, 1)} if undated else {}
        flights = read(f"callsign;eobt\n{rows}", **day | mapping).scenario.flights
        return [f"{to_datetime(flight.eobt):%d %H:%M:%S}" for flight in flights]

    return eobts
