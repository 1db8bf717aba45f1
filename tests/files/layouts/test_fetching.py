"""Against a stand-in for the Overpass server, on this computer."""

import os
import time

import pytest

from dman_gui.files.layouts import fetch_layout, overpass
from dman_gui.files.progress import Cancelled
from dman_gui.model.errors import InputError
from tests.support.layout_files import ORIGIN
from tests.support.overpass import stand_in_server


@pytest.fixture
def server(monkeypatch):
    with stand_in_server(monkeypatch) as server:
        yield server


def fetch(**options):
    return fetch_layout("ZZZZ", *ORIGIN, **options)


def test_one_request_that_names_its_sender_gives_the_layout(server):
    fetched = fetch()
    assert [strip.name for strip in fetched.layout.runways] == ["09/27"]
    assert "OpenStreetMap" in fetched.layout.credit
    ((agent, query),) = server.requests
    assert agent.startswith("DMAN (dman-gui")
    assert query.startswith("[out:json][timeout:60];nwr[")
    assert query.endswith("(around:8000,50.000,8.000);out geom;")


def test_the_answer_is_kept_until_it_is_old_or_damaged_or_deleted(server, user_folder):
    first, again = fetch(), fetch()
    assert (again.layout, len(server.requests)) == (first.layout, 1)
    (copy,) = (user_folder / "layouts").iterdir()
    assert again.notices[-1].endswith(f"To ask again, delete {copy}.")
    copy.unlink()
    fetch()
    copy.write_text("{")
    fetch()
    os.utime(copy, (0, time.time() - 31 * 86_400))
    fetch()
    assert len(server.requests) == 4


@pytest.mark.parametrize(("status", "words"), [(429, "too many requests"), (504, "too busy")])
def test_a_busy_server_is_explained_and_then_left_alone(server, status, words):
    server.status = status
    with pytest.raises(InputError, match=words):
        fetch()
    with pytest.raises(InputError, match=r"try again in [34]\d s"):
        fetch()
    assert len(server.requests) == 1


@pytest.mark.parametrize(
    ("status", "body", "words"),
    [
        (500, b"", "refused with error 500"),
        (200, b"<html>Log in to this network</html>", "not valid JSON"),
        (200, b'{"elements": []}', "no runway"),
        (200, b'{"elements": [], "remark": "runtime error: Query timed out"}', "did not finish"),
        (200, b" " * 100_001, "larger than the limit"),
    ],
    ids=range(5),
)
def test_a_bad_answer_is_refused_and_not_kept(
    server, user_folder, monkeypatch, status, body, words
):
    monkeypatch.setattr(overpass, "MAX_JSON_BYTES", 100_000)
    server.status, server.body = status, body
    with pytest.raises(InputError, match=f"^OpenStreetMap .*{words}"):
        fetch()
    assert (len(server.requests), list((user_folder / "layouts").iterdir())) == (1, [])


def test_a_silent_server_is_given_up(server, monkeypatch):
    monkeypatch.setattr(overpass, "_TIMEOUT_S", 0.2)
    server.status = None
    with pytest.raises(InputError, match="did not answer in time"):
        fetch()


def test_the_wait_can_be_cancelled(server):
    def progress(stage, share):
        if server.requests:
            raise Cancelled

    server.status = None
    with pytest.raises(Cancelled):
        fetch(progress=progress)


def test_a_server_that_hangs_up_is_explained(server):
    server.status = None
    server.released.set()
    with pytest.raises(InputError, match="could not be reached"):
        fetch()


def test_an_address_that_is_not_on_the_web_is_refused():
    with pytest.raises(InputError, match="DMAN_OVERPASS_URL must begin"):
        fetch()
