"""A plain reading of what every imported layout must keep to. It shares no code with them."""

from math import ceil, dist


def _side(start, end, point):
    """How far the point is left of the line, and how far along it."""
    east, north, length = end[0] - start[0], end[1] - start[1], dist(start, end)
    x, y = point[0] - start[0], point[1] - start[1]
    return (east * y - north * x) / length, (east * x + north * y) / length


def distance_to(strip, point):
    start, end = (each.position for each in strip.ends)
    left, along = _side(start, end, point)
    return (
        abs(left) if 0 <= along <= dist(start, end) else min(dist(start, point), dist(end, point))
    )


def _comes_within(strip, start, end, metres):
    if distance_to(strip, start) > metres + dist(start, end):
        return False
    steps = ceil(dist(start, end) / 5)
    shares = (step / steps for step in range(steps + 1))
    points = ([a + (b - a) * share for a, b in zip(start, end, strict=True)] for share in shares)
    return any(distance_to(strip, point) < metres for point in points)


def _crosses(strip, start, end):
    ends = [each.position for each in strip.ends]
    (left, along), (to_left, to_along) = _side(*ends, start), _side(*ends, end)
    if left * to_left >= 0 or min(abs(left), abs(to_left)) < 3:
        return False
    return 1 < along + (to_along - along) * left / (left - to_left) < dist(*ends) - 1


def broken_rules(layout, zone_m=66):
    nodes, edges = layout.nodes, layout.edges
    if len({frozenset((edge.start, edge.end)) for edge in edges}) < len(edges):
        yield "two edges join the same nodes"
    if len({stand.name.upper() for stand in layout.stands}) < len(layout.stands):
        yield "two stands have one name"
    if len(set(nodes)) < len(nodes) or any(edge.start == edge.end for edge in edges):
        yield "two nodes are in one place, or an edge has no length"
    free = {node for edge in edges if not edge.zones for node in (edge.start, edge.end)}
    joined = [stand for stand in layout.stands if stand.node is not None]
    yield from (f"stand {stand.name} joins in a zone" for stand in joined if stand.node not in free)
    for number, strip in enumerate(layout.runways):
        along_m = 0
        for edge in edges:
            ends = nodes[edge.start], nodes[edge.end]
            if edge.along_runway and all(distance_to(strip, end) < 30 for end in ends):
                along_m += dist(*ends)
            if number not in edge.zones and _comes_within(strip, *ends, zone_m):
                yield f"{ends} is near {strip.name} and not in its zone"
            if _crosses(strip, *ends):
                yield f"{ends} crosses {strip.name} without a node"
        if along_m < dist(*(end.position for end in strip.ends)) - 300:
            yield f"{strip.name} lacks edges"
        for stand in joined:
            if _comes_within(strip, stand.position, nodes[stand.node], zone_m):
                yield f"stand {stand.name} joins across the zone of {strip.name}"
