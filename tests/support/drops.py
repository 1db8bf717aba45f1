"""What every drop promises, read from the plans before and after it."""

from dman_gui.model.choices import Swap


def assert_drop_did_as_said(before, verdict, after):
    cost_s = round(after.weighted_delay_s - before.weighted_delay_s, 3)
    assert verdict.cost_s == cost_s, "the change in weighted delay"
    assert verdict.delay_change_s == after.total_delay_s - before.total_delay_s, "and in delay"
    assert {i: after.by_id[i].ttot for i in verdict.ttots} == verdict.ttots, "the TTOTs"
    assert {i: after.by_id[i].tsat for i in verdict.tsats} == verdict.tsats, "the TSATs"
    runways = {
        i: p.runway for i, p in after.by_id.items() if p.runway != before.by_id.get(i, p).runway
    }
    assert runways == verdict.runways, "the runways"
    move = verdict.move
    old = [planned.flight.id for planned in before.ladders.get(move.ladder, ())]
    places = {move.flight_id: old.index(move.other_id) if isinstance(move, Swap) else move.place}
    if move.flight_id not in old and len(runways) > 1:
        _assert_in_the_same_gap(after, move, old, places[move.flight_id])
        return
    if isinstance(move, Swap) and move.flight_id in old:
        places[move.other_id] = old.index(move.flight_id)
    # Flights of a fix with no interval may share a second, and then either place will do.
    ttots = [planned.ttot for planned in after.ladders[move.ladder]]
    for flight_id, place in places.items():
        assert after.by_id[flight_id].ttot == ttots[place], "the place that was asked for"


def _assert_in_the_same_gap(after, move, old, place):
    """Those that leave the runway give up their places, and those that join may go ahead."""
    new = [planned.flight.id for planned in after.ladders[move.ladder]]
    least, joined = len(set(old[:place]) & set(new)), set(new) - {move.flight_id, *old}
    assert 0 <= new.index(move.flight_id) - least <= len(joined), "the gap that was asked for"
