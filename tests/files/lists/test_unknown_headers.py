"""However a list is headed, separated or dated, it gives the same plan or a question."""

import random
from datetime import datetime, timedelta

import pytest

from dman_gui.files.airports import load_airport
from dman_gui.files.lists import AmbiguityError, import_table, pasted_table
from dman_gui.solver.planner import solve_fcfs

TYPES = {"A320": "M", "B738": "M", "B77W": "H", "A333": "H", "C172": "L", "E190": "M"}
ELSEWHERE = ("ZBAA", "ZGGG", "RJTT", "EGLL", "VHHH", "KLAX")
OPTIONAL = (
    *("type", "wake", "runway", "fix", "apron", "dest", "origin", "movement", "state"),
    *("cancelled", "tobt", "etot", "ctot", "taxi_min", "weight", "intersection"),
)


def made_up_row(rng, number, has_arrivals):
    eobt = datetime(2026, 3, 14, 8) + timedelta(minutes=5 * rng.randrange(12))
    aircraft, elsewhere = rng.choice(list(TYPES)), rng.choice(ELSEWHERE)
    arrives = has_arrivals and number > 0 and rng.random() < 0.3

    def later(least, most, chance=1.0):
        return eobt + timedelta(minutes=rng.randint(least, most)) if rng.random() < chance else ""

    return {
        "callsign": f"{rng.choice(('CES', 'DLH', 'BAW'))}{rng.randrange(1, 99)}{number}",
        "eobt": eobt,
        "type": aircraft,
        "wake": TYPES[aircraft],
        "runway": rng.choice(("34", "35R")),
        "fix": rng.choice(("HSN", "PIKAS", "ODULO", "NXD", "LAMEN")),
        "apron": rng.choice(("7L", "7R", "5W")),
        "origin": elsewhere if arrives else "ZSPD",
        "dest": "ZSPD" if arrives else elsewhere,
        "movement": "ARR" if arrives else "DEP",
        "state": rng.choice(("", "Scheduled", "Boarding", "Cancelled")) if number else "",
        "cancelled": "1" if number and rng.random() < 0.2 else "0",
        "tobt": later(-5, 40, 0.6),
        "etot": later(8, 25),
        "ctot": later(20, 90, 0.3),
        "taxi_min": rng.randint(5, 25),
        "weight": rng.choice((1, 1, 1, 2, 5)),
        "intersection": rng.choice(("yes", "no", "no")),
    }


def made_up_list(rng):
    """Its headers, and its rows."""
    names = ["callsign", "eobt", *rng.sample(OPTIONAL, rng.randint(0, 6))]
    rng.shuffle(names)
    has_arrivals = "movement" in names or {"origin", "dest"} <= set(names)
    rows = [made_up_row(rng, number, has_arrivals) for number in range(rng.choice((3, 8, 30)))]
    return names, [[row[name] for name in names] for row in rows]


def written(headers, rows, separator=",", dates="%Y-%m-%d %H:%M"):
    def text(cell):
        return f"{cell:{dates}}" if isinstance(cell, datetime) else str(cell)

    return "\n".join(separator.join(map(text, row)) for row in (headers, *rows))


def plan_of(text, airport):
    scenario = import_table(pasted_table(text), airport and load_airport(airport)).scenario
    planned = solve_fcfs(scenario).flights
    return [(p.flight.callsign, p.runway, p.ttot, p.tsat, p.flight.weight) for p in planned]


def unknown_word(rng):
    return "".join(rng.choice("bgkqxz") + rng.choice("aeiouy") for _ in range(3))


@pytest.mark.parametrize("seed", range(10))
def test_unknown_headers_give_the_same_plan_or_a_question(seed):
    rng, same = random.Random(seed), 0
    for _ in range(30):
        names, rows = made_up_list(rng)
        airport, chance = rng.choice((None, "zspd")), rng.choice((0.3, 1))
        expected = plan_of(written(names, rows), airport)
        text = written([unknown_word(rng) if rng.random() < chance else n for n in names], rows)
        try:
            assert plan_of(text, airport) == expected, f"{airport}\n{names}\n{text}"
            same += 1
        except AmbiguityError as question:
            assert 0 < len(question.answers) <= 5
    assert same, "every list raised a question"


@pytest.mark.parametrize("separator", [";", "\t", "|"])
@pytest.mark.parametrize(
    "dates",
    [
        *("%d.%m.%Y %H:%M", "%d/%m/%Y %H:%M", "%m/%d/%Y %I:%M %p", "%d-%b-%y %H%M"),
        *("%Y/%m/%d %H:%M:%S", "%Y%m%dT%H%M", "%Y%m%d%H%M", "%A, %B %d, %Y %H:%M"),
        *("%Y年%m月%d日 %H:%M", "%Y년 %m월 %d일 %H:%M", "%Y. %m. %d. %H:%M"),
    ],
)
def test_another_separator_or_date_spelling_gives_the_same_plan(separator, dates):
    names, rows = made_up_list(random.Random(separator + dates))
    expected = plan_of(written(names, rows), "zspd")
    assert plan_of(written(names, rows, separator, dates), "zspd") == expected
