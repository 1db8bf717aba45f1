"""What pilots and the tower say in a run's log, and the notices about single flights."""

from dman_gui.model.messages import Message
from dman_gui.model.times import Time, hhmm
from dman_gui.training.actions import Verb

ON_FREQUENCY = Message("radio.on-frequency", "On frequency.")
RELEASED = Message("radio.released", "All resequencing is undone.")


def ready_for_start_up(name: str) -> Message:
    return Message("radio.ready", "{name}, ready for start-up.", name=name)


def hold_on_stand(name: str, time: Time) -> Message:
    return Message(
        "radio.hold",
        "{name}, hold on stand, expect start-up at {time}.",
        name=name,
        time=hhmm(time),
    )


def start_up_approved(name: str, runway: str) -> Message:
    return Message(
        "radio.approved",
        "{name}, start-up and push-back approved, runway {runway}.",
        name=name,
        runway=runway,
    )


def can_push_at(name: str, time: Time) -> Message:
    return Message(
        "radio.push-at", "{name}, roger, we can push at {time}.", name=name, time=hhmm(time)
    )


def ready_for_departure(name: str, runway: str) -> Message:
    return Message(
        "radio.holding-point",
        "{name}, holding point {runway}, ready for departure.",
        name=name,
        runway=runway,
    )


def cleared(name: str, runway: str) -> Message:
    return Message(
        "radio.cleared", "{name}, runway {runway}, cleared for take-off.", name=name, runway=runway
    )


def moved(verb: Verb, name: str, other: str) -> Message:
    if verb is Verb.SWAP:
        return Message("radio.swap", "{name} changes places with {other}.", name=name, other=other)
    if verb is Verb.BEFORE:
        return Message("radio.before", "{name} now leaves before {other}.", name=name, other=other)
    return Message("radio.after", "{name} now leaves after {other}.", name=name, other=other)


def left_after_slot(name: str) -> Message:
    return Message("run.left-after-slot", "{name} left after its slot.", name=name)


def rerouted(name: str, old: str, new: str) -> Message:
    return Message(
        "run.rerouted",
        "{name} is too late for {old}, and taxis to {new}.",
        name=name,
        old=old,
        new=new,
    )


def tsat_expired(name: str) -> Message:
    return Message(
        "run.tsat-expired", "{name} has not called, and its TSAT has expired.", name=name
    )


def not_started_in_time(name: str, time: Time) -> Message:
    return Message(
        "run.not-started",
        "{name} was not started in time. Its TSAT is now {time}.",
        name=name,
        time=hhmm(time),
    )
