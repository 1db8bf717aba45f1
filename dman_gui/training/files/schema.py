"""The keys and defaults of an exercise file. Saved files rely on both, so neither may change."""

import datetime
from typing import Annotated, Any

from pydantic import Field, StringConstraints

from dman_gui.files.times.moments import Moment
from dman_gui.files.toml import Document, Minutes, Name, Number, Seconds, Table, Text
from dman_gui.model.flight import MAX_WEIGHT, MIN_WEIGHT
from dman_gui.training.exercise import MAX_SEED, USUAL_DATE, Help
from dman_gui.training.making import MAX_FLIGHTS, MAX_RATE

Seed = Annotated[int, Field(ge=0, le=MAX_SEED)]
_Count = Annotated[int, Field(ge=0, le=MAX_FLIGHTS)]
_Title = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=100)]
_Shares = dict[Name, Annotated[Number, Field(gt=0, le=1e6)]]
_Prose = Annotated[str, StringConstraints(strip_whitespace=True, max_length=10_000)]
_Deviation = Annotated[Seconds, Field(le=1800)]


class FlightTable(Table):
    """One of `flights`, or the flight that an event adds."""

    callsign: Name
    eobt: Moment
    type: Text = ""
    wake: Text = ""
    runway: Text = ""
    fix: Text = ""
    sid: Text = ""
    dest: Text = ""
    apron: Text = ""
    stand: Text = ""
    intersection: bool = False
    intersection_name: Text = ""
    taxi_min: Minutes | None = None
    ctot: Moment | None = None
    slot_window_min: tuple[Minutes, Minutes] | None = None
    weight: Annotated[Number, Field(ge=MIN_WEIGHT, le=MAX_WEIGHT)] = 1
    ready: Moment | None = None


class GenerateTable(Table):
    """`[generate]`: traffic that is made up from a rate and a mix."""

    start: Moment = Field(alias="from")
    minutes: Minutes
    rate: Annotated[Number, Field(gt=0, le=MAX_RATE)]
    fleet: _Shares = Field(default_factory=dict)
    fixes: _Shares = Field(default_factory=dict)
    seed: Seed = 1


class EventTable(Table):
    """One `[[event]]`."""

    at: Moment
    text: _Prose = ""
    callsign: Name | None = None
    tobt: Moment | None = None
    ctot: Moment | None = None
    cancelled: bool = False
    measure: dict[str, Any] | None = None
    flight: FlightTable | None = None
    arrival: dict[str, Any] | None = None


class VariationTable(Table):
    """`[variation]`: how far calls and taxi times may differ from the plan."""

    ready_early_s: _Deviation = 120
    ready_late_s: _Deviation = 45
    taxi_s: _Deviation = 25


class OrderGoalTable(Table):
    """One `[[goals.order]]`."""

    text: _Title
    pairs: Annotated[tuple[tuple[Name, Name], ...], Field(min_length=1)]


class GoalsTable(Table):
    """`[goals]`: what the trainee should achieve."""

    score: Annotated[int, Field(ge=0, le=100)] | None = None
    delay_min: Minutes | None = None
    queue_min: Minutes | None = None
    slots_missed: _Count | None = None
    stopped: _Count | None = None
    order: tuple[OrderGoalTable, ...] = ()


class ExerciseFile(Document):
    """The top table of an exercise file."""

    title: _Title
    airport: Any
    lesson: _Prose = ""
    briefing: _Prose = ""
    credit: _Prose = ""
    date: Annotated[
        datetime.date, Field(ge=datetime.date(1971, 1, 1), le=datetime.date(2999, 1, 1))
    ] = USUAL_DATE.date()
    start: Moment | None = None
    seed: Seed = 1
    help: Help = Help.PLAN
    configuration: Text = ""
    max_shift: Any = 2
    flights: Annotated[tuple[FlightTable, ...], Field(max_length=MAX_FLIGHTS)] = ()
    flight_list: str | None = None
    generate: GenerateTable | None = None
    measures: dict[str, Any] = Field(default_factory=dict)
    event: Annotated[tuple[EventTable, ...], Field(max_length=MAX_FLIGHTS)] = ()
    variation: VariationTable = Field(default_factory=VariationTable)
    goals: GoalsTable = Field(default_factory=GoalsTable)
