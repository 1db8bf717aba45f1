"""Made-up files whose lines cross hundreds of thousands of times."""

import json
from random import Random

import pytest

from dman_gui.files.layouts import read_layout
from dman_gui.model.errors import InputError


def scribble(count):
    random = Random(1)
    return [(50 + random.random() / 100, 8 + random.random() / 100) for _ in range(count)]


def overpass(kind, places):
    def way(aeroway, points):
        geometry = [{"lat": lat, "lon": lon} for lat, lon in points]
        return {"type": "way", "tags": {"aeroway": aeroway, "ref": "09/27"}, "geometry": geometry}

    return json.dumps({"elements": [way("runway", [(50, 8), (50, 8.03)]), way(kind, places)]})


def apt_dat(rows):
    runway = "100 45 1 0 0 0 0 0 09 50 8 0 0 0 0 0 0 27 50 8.03 0 0 0 0 0 0"
    return "\n".join(["I", "1100", "1 0 0 0 ZZZZ Made up", runway, *rows, "99", ""])


PLACES = scribble(3000)
FILES = {
    "apron": overpass("apron", [*PLACES, PLACES[0]]),
    "taxiway": overpass("taxiway", PLACES),
    "pavement": apt_dat(["110 1 0 0", *(f"111 {a} {b}" for a, b in PLACES), "113 50 8"]),
    "network": apt_dat(
        [f"1201 {a} {b} both {n}" for n, (a, b) in enumerate(PLACES)]
        + [f"1202 {n} {n + 1} twoway taxiway_E A" for n in range(len(PLACES) - 1)]
    ),
}


@pytest.mark.parametrize("name", FILES)
def test_a_tangle_is_refused(tmp_path, name):
    (tmp_path / "layout").write_text(FILES[name])
    with pytest.raises(InputError, match="places where lines cross"):
        read_layout(tmp_path / "layout")
