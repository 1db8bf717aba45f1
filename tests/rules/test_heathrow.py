"""The manual's Heathrow file against the tables that its facts come from."""

from itertools import product
from pathlib import Path

import pytest

from dman_gui.files.airports import load_airport
from dman_gui.model.flight import Flight
from dman_gui.model.scenario import Scenario
from dman_gui.rules.departures import resolve
from dman_gui.rules.separation import Separation
from dman_gui.solver.gaps import tabulate
from tests.support.cases import rows

HEATHROW = load_airport(Path(__file__).resolve().parents[2] / "docs" / "examples" / "egll.toml")
RUNWAYS = {"F": "27R", "G": "27L", "J": "09R", "K": "09L"}
"""By the last letter of a SID."""


def gaps_between(departures):
    """For pairs of (SID, type), as the checker and the search agree. Wake is kept out of it."""
    flights = (
        Flight(id=n, callsign=sid, sid=sid, type=type_, wake="D", runway=RUNWAYS[sid[-1]], eobt=0)
        for n, (sid, type_) in enumerate(departures)
    )
    day = Scenario(airport=HEATHROW, flights=tuple(flights))
    resolved, separation = resolve(day), Separation(day)
    tables, found = tabulate(day, resolved), {}
    for one, other in product(range(len(departures)), repeat=2):
        seconds = separation.gap(resolved[one], resolved[other], (0, 0)).seconds
        assert seconds == tables.static[tables.kind_of[one], tables.kind_of[other]]
        found[departures[one], departures[other]] = seconds
    return found


@pytest.mark.parametrize(
    ("leader", "follower", "gap_s"),
    [
        ("BPK7F A320", "UMLAT1F A320", 120),
        ("DET2F A320", "DET2F A320", 180),
        ("DET2G A320", "CPT3G A320", 60),
        ("CPT3G A320", "DET2G A320", 120),
        ("GASGU2J A320", "CPT5J A320", 180),
        ("BPK7F AT76", "BPK7F A320", 240),
    ],
)
def test_some_gaps_at_heathrow(leader, follower, gap_s):
    pair = tuple(leader.split()), tuple(follower.split())
    assert gaps_between(pair)[pair] == gap_s


def test_every_pair_of_sids_has_the_gap_of_the_route_table(shared):
    groups = {r["sid"]: r["group"] for r in rows(shared / "reference" / "egll_sid_groups.csv")}
    intervals = rows(shared / "reference" / "egll_route_intervals.csv")
    table = {(r["lead_group"], r["follow_group"]): int(r["seconds"]) for r in intervals}
    compared = set()
    for ((one, _), (other, _)), seconds in gaps_between([(sid, "A320") for sid in groups]).items():
        pair, runways = (groups[one], groups[other]), (RUNWAYS[one[-1]], RUNWAYS[other[-1]])
        is_one_runway = HEATHROW.other_ends[runways[0]] == runways[1]
        assert seconds == table.get(pair, 120 if is_one_runway else 0), (one, other)
        compared.add(pair)
    assert compared >= table.keys()


def test_every_pair_of_types_adds_the_time_of_the_speed_table(shared):
    members = rows(shared / "reference" / "egll_speed_groups.csv")
    groups = {r["value"].replace("Jet", "A320"): f"EGLL_GROUP_{r['group']}" for r in members}
    intervals = rows(shared / "reference" / "egll_speed_intervals.csv")
    table = {(r["lead_group"], r["follow_group"]): int(r["seconds"]) for r in intervals}
    gaps = gaps_between([("BPK7F", type_) for type_ in groups])
    assert len(gaps) == 48**2
    for ((_, one), (_, other)), seconds in gaps.items():
        assert seconds == 120 + table.get((groups[one], groups[other]), 0), (one, other)
