"""What a layout lacks, and what could not be connected."""

from collections.abc import Iterator

from dman_gui.files.layouts.network.gaps import islands
from dman_gui.files.layouts.network.holding_points import holding_points
from dman_gui.files.layouts.survey import Segment
from dman_gui.model.layout import Layout
from dman_gui.model.messages import Message, Plural, some_of


def layout_notices(layout: Layout) -> Iterator[Message]:
    if not layout.stands:
        yield Message(
            "layout.no-stands",
            "The file has no stands, so flights have no routes and keep the usual taxi time.",
        )
    if all(edge.along_runway for edge in layout.edges):
        yield Message(
            "layout.no-network",
            "The file has no taxi network. The airport is drawn, but it has no routes, holding "
            "points or taxi times by route.",
        )
        return
    if unjoined := [stand.name for stand in layout.stands if stand.node is None]:
        yield Plural(
            "layout.unjoined-stands",
            "{count} stand could not be connected to a taxiway: {names}.",
            "{count} stands could not be connected to a taxiway: {names}.",
            len(unjoined),
            names=some_of(unjoined),
        )
    segments = [Segment(layout.nodes[e.start], layout.nodes[e.end], *e[2:]) for e in layout.edges]
    if cut_off := [segment.name for island in islands(segments) for segment in island]:
        nameless = Message("layout.nameless", "(no name)")
        yield Message(
            "layout.islands",
            "These taxiways, or parts of them, could not be connected to a runway: {names}.",
            names=some_of(name or nameless for name in sorted(cut_off)),
        )
    holding, near = set(holding_points(segments)), set[int]()
    for segment in segments:
        near.update(() if holding.isdisjoint(segment.ends) else segment.zones)
    if apart := [strip.name for number, strip in enumerate(layout.runways) if number not in near]:
        yield Message(
            "layout.no-entries",
            "No taxiway leads to a holding point of {names}.",
            names=some_of(apart),
        )
