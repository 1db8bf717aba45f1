"""An airport file's fixes, and the gaps between routes: pairs, route groups and speed groups."""

from collections.abc import Collection

from dman_gui.files.aircraft import icao_type
from dman_gui.files.airports import schema
from dman_gui.files.toml import DataError, errors_under, known_name, known_names
from dman_gui.model.airport import Fix, FixPair, RouteGroup
from dman_gui.model.messages import Message

_ROUTE_GROUP = Message("data.kind-route-group", "route group")


def read_fix(name: str, file: schema.AirportFile) -> Fix:
    table = file.fixes[name]
    with errors_under("fixes", name, "runway"):
        runway = table.runway and known_name(table.runway, file.runways, "runway")
    return Fix(
        name=name,
        interval_s=table.interval_s,
        runway=runway,
        other_runways=known_names(
            table.other_runways, file.runways, "runway", "fixes", name, "other_runways"
        ),
        sids=tuple(sid.upper() for sid in table.sids),
        dests=tuple(dest.upper() for dest in table.dests),
        bearings=table.bearings,
    )


def read_fix_pair(index: int, file: schema.AirportFile) -> FixPair:
    table = file.fix_pairs[index]
    with errors_under("fix_pairs", index):
        return FixPair(
            fixes=_known_pair(table.fixes, file.fixes, "fix", "fixes"),
            runways=table.runways and _known_pair(table.runways, file.runways, "runway", "runways"),
            interval_s=table.interval_s,
            one_way=table.one_way,
        )


def _known_pair(
    names: tuple[str, str], known: Collection[str], kind: str, key: str
) -> tuple[str, str]:
    first, second = known_names(names, known, kind, key)
    return first, second


def read_route_groups(file: schema.AirportFile) -> tuple[RouteGroup, ...]:
    groups: list[RouteGroup] = []
    for name, table in file.route_groups.items():
        with errors_under("route_groups", name):
            if not (table.fixes or table.sids):
                raise DataError(Message("airport-file.empty-group", "needs fixes or SIDs"), "fixes")
            group = RouteGroup(
                name=name,
                fixes=known_names(table.fixes, file.fixes, "fix", "fixes"),
                sids=tuple(sid.upper() for sid in table.sids),
                runways=known_names(table.runways, file.runways, "runway", "runways"),
                interval_s={
                    known_name(other, file.route_groups, _ROUTE_GROUP, "interval_s", other): seconds
                    for other, seconds in table.interval_s.items()
                },
            )
            _check_members_are_new(group, groups)
        groups.append(group)
    return tuple(groups)


def _check_members_are_new(group: RouteGroup, earlier: Collection[RouteGroup]) -> None:
    """The first group wins, so a later one can have a member only for some further runway."""
    for other in earlier:
        if not other.runways or (group.runways and set(group.runways) <= set(other.runways)):
            for key in ("fixes", "sids"):
                if shared := [name for name in getattr(group, key) if name in getattr(other, key)]:
                    raise DataError(_in_two_groups(shared[0], other.name), key)


def read_speed_groups(file: schema.AirportFile) -> tuple[tuple[str, ...], ...]:
    groups, group_of = [], dict[str, int]()
    for index, table in enumerate(file.speed_groups):
        types = tuple((name if "*" in name else icao_type(name)).upper() for name in table.types)
        for name in types:
            if group_of.setdefault(name, index) != index:
                problem = _in_two_groups(name, str(group_of[name] + 1))
                raise DataError(problem, "speed_groups", index, "types")
        groups.append(types)
    return tuple(groups)


def _in_two_groups(name: str, group: str) -> Message:
    return Message(
        "airport-file.two-groups", "{name} is already in group {group}", name=name, group=group
    )
