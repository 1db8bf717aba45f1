import struct

import pytest

from dman_gui.language import use_language
from dman_gui.live.events.conditions import AddMeasures
from dman_gui.live.events.flights import set_tobt
from dman_gui.live.events.progress import SetState
from dman_gui.model.flight import FlightState
from dman_gui.model.measures import Closure
from tests.support.building import at, flight, scenario

GERMAN = {
    "Add {what}": "{what} eintragen",
    "closure": "Sperrung",
    "Set TOBT of {flight}": "TOBT von {flight} setzen",
    "Suspend {flight}": "{flight} aussetzen",
}


def catalogue(phrases):
    """The bytes of a GNU .mo file."""
    texts = [text.encode() for text in (*phrases, *phrases.values())]
    count = len(phrases)
    head = struct.pack("<7I", 0x950412DE, 0, count, 28, 28 + 8 * count, 0, 0)
    table, body = b"", b""
    for text in texts:
        table += struct.pack("<2I", len(text), 28 + 16 * count + len(body))
        body += text + b"\0"
    return head + table + body


@pytest.fixture
def german(tmp_path):
    folder = tmp_path / "de" / "LC_MESSAGES"
    folder.mkdir(parents=True)
    (folder / "dman.mo").write_bytes(catalogue(GERMAN))
    use_language("de_DE", tmp_path)
    yield
    use_language("C")


def test_undo_steps_are_named_in_the_chosen_language(german):
    commands = (
        set_tobt(1, at("0810")),
        SetState(1, FlightState.SUSPENDED),
        SetState(1, FlightState.READY),
        AddMeasures((Closure(runway="09", start=at("0800"), end=at("0810")),)),
    )
    assert [command.label(scenario(flight("A{0}", "0800"))) for command in commands] == [
        "TOBT von A{0} setzen",
        "A{0} aussetzen",
        "Mark A{0} ready",
        "Sperrung eintragen",
    ]
