"""Why a drop is refused, or allowed only with a warning."""

from collections.abc import Sequence
from typing import NamedTuple

from dman_gui.model.choices import Choice
from dman_gui.model.flight import Flight
from dman_gui.model.messages import SPACE, Message, Plural, full_stop, joined
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import duration
from dman_gui.rules.breaches import cannot_pass


class Objection(NamedTuple):
    """What is wrong with a drop, in the two lengths that a `Verdict` has."""

    brief: Message
    reason: Message
    blocking_choices: frozenset[int] = frozenset()


class RefusedError(Exception):
    """The drop cannot be made."""

    def __init__(self, objection: Objection) -> None:
        super().__init__(objection.reason)
        self.objection = objection


FIRST_COME_PLAN = Objection(
    Message("drop.fcfs.brief", "FCFS"),
    Message("drop.fcfs", "A first-come plan cannot be resequenced."),
)
NOT_IN_PLAN = Objection(
    Message("drop.gone.brief", "gone"),
    Message("drop.gone", "That flight is no longer in the plan."),
)
SAME_FLIGHT = Objection(
    Message("drop.same-flight.brief", "same flight"),
    Message("drop.same-flight", "A flight cannot be swapped with itself."),
)
OTHER_LADDER = Objection(
    Message("drop.other-ladder.brief", "other ladder"),
    Message("drop.other-ladder", "The two flights are not on the same ladder."),
)
NEEDS_WHAT_IF = Objection(
    Message("drop.other-runway.brief", "other runway"),
    Message("drop.other-runway", "A change of runway needs What-if mode."),
)
NO_VALID_ORDER = Objection(
    Message("drop.no-order.brief", "no valid order"),
    Message(
        "drop.no-order",
        "No order has it there and also keeps the pins, the runway changes and the shift limit.",
    ),
)


def airborne(flight: Flight) -> Objection:
    return Objection(
        Message("drop.airborne.brief", "airborne"),
        Message("drop.airborne", "{flight} has already left.", flight=flight.callsign),
    )


def overdue(flight: Flight) -> Objection:
    return Objection(
        Message("drop.overdue.brief", "overdue"),
        Message(
            "drop.overdue", "{flight} is overdue: report its state first.", flight=flight.callsign
        ),
    )


def pinned(flight: Flight) -> Objection:
    return Objection(
        Message("drop.pinned.brief", "pinned"),
        Message("drop.pinned", "{flight} is pinned to its time.", flight=flight.callsign),
    )


def in_queue(leader: Flight, follower: Flight) -> Objection:
    brief = Message("drop.queue.brief", "no passing")
    return Objection(brief, full_stop(cannot_pass(leader, follower)))


def other_fix(flight: Flight, fix: str) -> Objection:
    return Objection(
        Message("drop.other-fix.brief", "other fix"),
        Message(
            "drop.other-fix", "{flight} does not leave by {fix}.", flight=flight.callsign, fix=fix
        ),
    )


def runway_not_allowed(flight: Flight, runway: str) -> Objection:
    reason = Message(
        "drop.runway-not-allowed",
        "Runway {runway} is not among those that {flight} is allowed.",
        runway=runway,
        flight=flight.callsign,
    )
    return Objection(Message("drop.runway-not-allowed.brief", "runway not allowed"), reason)


def runway_not_in_use(runway: str) -> Objection:
    return Objection(
        Message("drop.runway-not-in-use.brief", "runway not in use"),
        Message("drop.runway-not-in-use", "Runway {runway} is not in use by then.", runway=runway),
    )


def past_shift_limit(shift: int, limit: int | None) -> Objection:
    return Objection(
        Message("drop.shift.brief", "shift {shift} > {limit}", shift=shift, limit=limit),
        Plural(
            "drop.shift",
            "A flight would be {count} place from its first-come place; the limit is {limit}.",
            "A flight would be {count} places from its first-come place; the limit is {limit}.",
            shift,
            limit=limit,
        ),
    )


def misses_slots(more: int, more_s: int, also: Objection | None) -> Objection:
    """`more` further slots would be missed, or else the same number by `more_s` longer."""
    reason: Message = Plural(
        "drop.more-slots-missed",
        "{count} more slot would be missed.",
        "{count} more slots would be missed.",
        more,
    )
    if not more:
        reason = Message(
            "drop.slots-missed-by-more",
            "Slots would be missed by {time} more.",
            time=duration(more_s),
        )
    return Objection(
        Message("drop.misses-slot.brief", "misses slot"),
        joined([reason, also.reason], SPACE) if also else reason,
    )


def blocked_by(scenario: Scenario, groups: Sequence[Sequence[Choice]]) -> Objection:
    """Each group is one earlier drop: a single choice, or the two of a swap."""
    return Objection(
        Message("drop.blocked.brief", "earlier choice"),
        Plural(
            "drop.blocked",
            "It would undo {choices}. Release that choice first.",
            "It would undo {choices}. Release those choices first.",
            len(groups),
            choices=joined(_name_of(scenario, group[0]) for group in groups),
        ),
        frozenset(choice.flight_id for group in groups for choice in group),
    )


def _name_of(scenario: Scenario, choice: Choice) -> Message:
    name = scenario.by_id[choice.flight_id].callsign
    if choice.partner_id is None:
        return Message("choice.place", "the place chosen for {flight}", flight=name)
    partner = scenario.by_id[choice.partner_id].callsign
    return Message("choice.swap", "the swap of {flight} and {other}", flight=name, other=partner)
