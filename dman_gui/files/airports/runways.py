"""An airport file's runways, and how they depend on each other."""

import re
from collections.abc import Collection

from dman_gui.files.airports import schema
from dman_gui.files.toml import DataError, errors_under, known_name, known_spelling, name_key
from dman_gui.model.airport import NO_OPPOSITE, DependentRunways, Runway
from dman_gui.model.messages import Message
from dman_gui.model.runway_names import differ_only_by_side, end_key

_DESIGNATOR = re.compile(r"(0?[1-9]|[12]\d|3[0-6])[LRC]?", re.IGNORECASE)


def read_runways(file: schema.AirportFile, usual_s: int) -> dict[str, Runway]:
    runways = {
        name: Runway(
            name=name,
            min_interval_s=usual_s if table.min_interval_s is None else table.min_interval_s,
            before_arrival_s=table.before_arrival_s,
            after_arrival_s=table.after_arrival_s,
            opposite=known_spelling(table.opposite, [NO_OPPOSITE, *file.runways]) or table.opposite,
        )
        for name, table in file.runways.items()
    }
    _check_ends(runways.values())
    return runways


def _check_ends(runways: Collection[Runway]) -> None:
    stated: dict[str, tuple[str, str]] = {}
    for runway in (runway for runway in runways if runway.opposite):
        name, opposite = runway.name, runway.opposite
        with errors_under("runways", name, "opposite"):
            if end_key(opposite) == end_key(name):
                raise DataError(Message("airport-file.own-opposite", "cannot be the runway itself"))
            ends = {end_key(name), end_key(opposite)}
            for end in sorted(ends - {end_key(NO_OPPOSITE)}):
                one, other = stated.setdefault(end, (name, opposite))
                if {end_key(one), end_key(other)} != ends:
                    problem = Message(
                        "airport-file.three-ends",
                        "contradicts runway {one}, whose opposite is {other}",
                        one=one,
                        other=other,
                    )
                    raise DataError(problem)


def read_dependent_runways(index: int, file: schema.AirportFile) -> DependentRunways:
    table = file.dependent_runways[index]
    with errors_under("dependent_runways", index):
        if table.interval_s is None and not (table.wake or table.arrivals):
            problem = Message(
                "airport-file.no-dependency",
                "is needed, unless wake gaps or landings hold across them",
            )
            raise DataError(problem, "interval_s")
        runways = []
        for place, name in enumerate(table.runways):
            with errors_under("runways", place):
                if table.arrivals:
                    runways.append(landing_runway(name, file.runways))
                else:
                    runways.append(known_name(name, file.runways, "runway"))
        if len(set(map(name_key, runways))) < 2:
            raise DataError(
                Message(
                    "airport-file.one-dependent-runway", "needs at least two different runways"
                ),
                "runways",
            )
    return DependentRunways(
        runways=tuple(runways),
        interval_s=table.interval_s or 0,
        wake=table.wake,
        arrivals=table.arrivals,
    )


def landing_runway(name: str, known: Collection[str]) -> str:
    """A runway for landings only need not be listed, but a typing mistake must not pass for one."""
    if spelling := known_spelling(name, known):
        return spelling
    if any(differ_only_by_side(name, other) for other in known) or not _DESIGNATOR.fullmatch(name):
        return known_name(name, known, "runway")
    return name.upper()
