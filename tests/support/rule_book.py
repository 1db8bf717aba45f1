"""The manual's rules for gaps, closures and landings, read plainly and with no product code."""

from fnmatch import fnmatchcase

from dman_gui.model.measures import Closure, LowVisibility, Mdi


class RuleBook:
    """`leader` and `follower` have a `flight`, a `runway` and a `wake` category."""

    def __init__(self, scenario):
        self.scenario, self.airport = scenario, scenario.airport
        self._mdis = [m for m in scenario.measures if isinstance(m, Mdi)]

    def gap_s(self, leader, follower, times):
        gaps = [*self._permanent(leader, follower), *self._of_the_day(leader, follower, times)]
        return max(*gaps, 1 if any(self._permanent(follower, leader)) else 0)

    def closed_periods(self, runway):
        closures = (m for m in self.scenario.measures if isinstance(m, Closure))
        return [(m.start, m.end) for m in closures if self._is_one_runway(m.runway, runway)]

    def landing_periods(self, runway):
        own = self.airport.runways[runway]
        for arrival in self.scenario.arrivals:
            crosses = any(group.arrivals for group in self._groups_of(runway, arrival.runway))
            if crosses or self._is_one_runway(runway, arrival.runway):
                before_s = own.before_arrival_s
                if self._is_head_on(runway, arrival.runway):
                    before_s = max(before_s, self.airport.opposite_interval_s)
                yield arrival.eldt - before_s + 1, arrival.eldt + own.after_arrival_s

    def _permanent(self, leader, follower):
        airport, one, other = self.airport, leader.runway, follower.runway
        if self._is_one_runway(one, other):
            yield from (1, self._wake_s(leader, follower))
            yield from (airport.runways[end].min_interval_s for end in (one, other))
            yield airport.opposite_interval_s if one != other else 0
        for group in self._groups_of(one, other):
            yield max(group.interval_s, self._wake_s(leader, follower) if group.wake else 0)
        route_s = self._route_s(leader, follower)
        yield route_s
        fix = leader.flight.fix if leader.flight.fix == follower.flight.fix else ""
        faster_by = self._speed(follower.flight.type) - self._speed(leader.flight.type)
        if faster_by > 0 and airport.speed_step_s and (route_s or fix):
            own_s = airport.fixes[fix].interval_s if fix else 0
            runway_s = max(1, airport.runways[one].min_interval_s) if one == other else 0
            yield max(route_s, own_s, runway_s) + faster_by * airport.speed_step_s

    def _of_the_day(self, leader, follower, times):
        fix = leader.flight.fix
        if fix and fix == follower.flight.fix:
            lifts = [mdi for mdi in self._mdis if mdi.lifts and fix in mdi.fixes]
            # What is in force changes only where a period starts or ends.
            edges = [t for m in lifts for t in m.period if t and times[0] <= t <= times[1]]
            lower = [m.interval_s for m in lifts for t in (*times, *edges) if _inside(m, t)]
            yield min([self.airport.fixes[fix].interval_s, *lower])
        for mdi in self._mdis:
            if _inside(mdi, *times) and all(is_under(mdi, d.flight) for d in (leader, follower)):
                yield mdi.interval_s
        for fog in self.scenario.measures:
            if isinstance(fog, LowVisibility) and _inside(fog, *times):
                for runway in fog.runways or self.airport.runways:
                    if all(self._is_one_runway(runway, d.runway) for d in (leader, follower)):
                        yield fog.interval_s

    def _wake_s(self, leader, follower):
        scheme = self.airport.wake
        entries = [
            (d.runway, d.flight.intersection, d.flight.intersection_name)
            for d in (leader, follower)
        ]
        further_down = follower.flight.intersection and entries[0] != entries[1]
        table = scheme.seconds
        if further_down or self._is_head_on(leader.runway, follower.runway):
            table = scheme.intersection_seconds or table
        return max(
            table[row][column]
            for row, leads in enumerate(scheme.categories)
            for column, follows in enumerate(scheme.categories)
            if leader.wake in (leads, "?") and follower.wake in (follows, "?")
        )

    def _route_s(self, leader, follower):
        gaps = [0]
        for pair in self.airport.fix_pairs:
            for a, b in [(leader, follower), (follower, leader)][: 1 if pair.one_way else 2]:
                on_runways = pair.runways in (None, (a.runway, b.runway))
                gaps.append(
                    pair.interval_s * (on_runways and pair.fixes == (a.flight.fix, b.flight.fix))
                )
        first, second = self._route_group(leader), self._route_group(follower)
        if first and second:
            gaps.append(first.interval_s.get(second.name, 0))
        return max(gaps)

    def _route_group(self, departure):
        flight = departure.flight
        fixes = self.airport.fixes.values()
        fix = flight.fix or next((each.name for each in fixes if flight.sid in each.sids), "")
        groups = [
            g for g in self.airport.route_groups if not g.runways or departure.runway in g.runways
        ]
        by_sid = [g for g in groups if any(fnmatchcase(flight.sid, sid) for sid in g.sids)]
        return next(iter(by_sid or [g for g in groups if fix in g.fixes]), None)

    def _speed(self, aircraft_type):
        """The longest entry that fits is the most exact, in the groups that the tests use."""
        fitting = [
            (len(entry.strip("*")), place)
            for place, entries in enumerate(self.airport.speed_groups)
            for entry in entries
            if fnmatchcase(aircraft_type, entry)
        ]
        return max(fitting)[1] if fitting else len(self.airport.speed_groups) - 1

    def _groups_of(self, one, other):
        for group in self.airport.dependent_runways if one != other else ():
            named = one in group.runways and other in group.runways
            from_any_end = not self._is_one_runway(one, other) and all(
                any(self._is_one_runway(end, member) for member in group.runways)
                for end in (one, other)
            )
            if named or (from_any_end and (group.wake or group.arrivals)):
                yield group

    def _is_one_runway(self, one, other):
        if one == other:
            return True
        for runway in self.airport.runways.values():
            if runway.opposite and {one, other} & {runway.name, runway.opposite}:
                return {one, other} == {runway.name, runway.opposite}
        sides = {one[2:], other[2:]}
        return _headings_apart(one, other) == 18 and sides in ({""}, {"C"}, {"L", "R"})

    def _is_head_on(self, one, other):
        other_end = one != other and self._is_one_runway(one, other)
        return other_end or _headings_apart(one, other) == 18


def is_under(mdi, flight):
    fits = [flight.fix in mdi.fixes, any(fnmatchcase(flight.dest, dest) for dest in mdi.dests)]
    return all(fits) if mdi.needs_both else any(fits)


def _inside(measure, *times):
    start, end = measure.period
    return (start is None or start <= min(times)) and (end is None or max(times) < end)


def _headings_apart(one, other):
    return abs(int(one[:2]) - int(other[:2])) if (one[:2] + other[:2]).isdigit() else None
