"""The search's tables and the checker's reading, each against the rule book, on real names."""

from dataclasses import replace
from itertools import product
from random import Random

from dman_gui.model.airport import DependentRunways, Runway
from dman_gui.rules.departures import resolve
from dman_gui.rules.intervals import fix_clear_at, longest_gap_s
from dman_gui.rules.landings import landing_holds
from dman_gui.rules.separation import Separation
from dman_gui.solver.gaps import tabulate
from tests.support.random_cases import START, STATIC_RULES, random_case, random_rules
from tests.support.rule_book import RuleBook

NAMES = ("09L", "09R", "27L", "27R", "18")


def on_five_runways(seed):
    """With each flight once for every runway, as when the planner may choose."""
    random = Random(seed)
    case = random_case(seed, random_rules(seed, STATIC_RULES), most=4)
    more = {n: Runway(name=n, min_interval_s=random.choice([0, 60, 150])) for n in NAMES}
    groups = tuple(
        DependentRunways(
            runways=tuple(random.sample([*NAMES, "36"], 2)),
            interval_s=random.choice([0, 30]),
            wake=random.random() < 0.6,
            arrivals=random.random() < 0.6,
        )
        for _ in range(2)
    )
    airport = replace(case.airport, runways=case.airport.runways | more, dependent_runways=groups)
    arrivals = tuple(replace(a, runway=random.choice([*NAMES, "36"])) for a in case.arrivals)
    case = replace(case, airport=airport, arrivals=arrivals)
    return case, [d._replace(runway=name) for d in resolve(case) for name in ("A", *NAMES)]


def test_the_tables_and_the_checker_give_every_pair_the_rule_books_gap():
    for seed in range(60):
        (case, departures), random = on_five_runways(seed), Random(seed)
        book, separation, tables = RuleBook(case), Separation(case), tabulate(case, departures)
        kinds = list(zip(departures, tables.kind_of, strict=True))
        for (leader, row), (follower, column) in product(kinds, repeat=2):
            times = tuple(sorted(random.sample(range(START + 300, START + 2000), 2)))
            timed = (
                gap.seconds
                for gap in tables.timed
                if gap.kinds[row] and gap.kinds[column] and all(map(gap.period.holds, times))
            )
            expected = book.gap_s(leader, follower, times)
            assert max([tables.static[row, column], *timed]) == expected, seed
            assert separation.gap(leader, follower, times).seconds == expected, seed
            assert expected <= longest_gap_s(case)


def test_landings_hold_the_runways_that_the_rule_book_says():
    for case, _ in map(on_five_runways, range(60)):
        for runway in NAMES:
            periods = [
                (a.eldt - before + 1, a.eldt + after)
                for a, before, after in landing_holds(case, runway)
            ]
            assert periods == list(RuleBook(case).landing_periods(runway))


def test_the_block_on_a_fixs_ladder_ends_when_the_next_flight_may_go():
    for seed in range(20):
        case = random_case(seed, ("lift",))
        separation, clear_at = Separation(case), fix_clear_at(case, "X")
        for ttot in range(START + 200, START + 2000, 37):
            later = range(ttot, ttot + 301)
            first = next(t for t in later if t - ttot >= separation.fix_interval_s("X", (ttot, t)))
            assert clear_at(ttot) == first
