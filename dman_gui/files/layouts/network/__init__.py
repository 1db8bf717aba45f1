"""From a survey to a layout whose network can be routed on, whatever the file's format was."""

from dataclasses import replace

import shapely

from dman_gui.files.layouts import limits
from dman_gui.files.layouts.network.areas import areas_of, merged, paved_under, runway_pavement
from dman_gui.files.layouts.network.gaps import healed
from dman_gui.files.layouts.network.reach import reaches
from dman_gui.files.layouts.network.runways import with_runways
from dman_gui.files.layouts.network.segments import by_node, distinct, lines_of, simplified
from dman_gui.files.layouts.network.stands import Ground, joined_stands
from dman_gui.files.layouts.network.zones import with_zones
from dman_gui.files.layouts.survey import Survey
from dman_gui.files.layouts.tangles import check_crossings, check_outlines
from dman_gui.model.layout import Edge, Layout

_CENTRE_LINE_TOLERANCE_M = 1.5
_PAVEMENT_MARGIN_M = 3


def finish_layout(survey: Survey) -> Layout:
    """Put the runways into the network, close gaps, mark the zones and join the stands."""
    limits.RUNWAYS.check(len(survey.runways))
    limits.STANDS.check(len(survey.parkings))
    limits.SEGMENTS.check(len(survey.segments))
    check_crossings(lines_of(survey.segments))
    check_outlines([*survey.pavement, *survey.buildings])
    survey = _without_stands_on_runways(survey)
    strips, pavement, buildings = survey.runways, merged(survey.pavement), merged(survey.buildings)
    segments = simplified(distinct(survey.segments), _CENTRE_LINE_TOLERANCE_M)
    segments = healed(with_runways(segments, strips), strips, pavement, buildings)
    pavement = paved_under(segments, pavement, strips)

    runways = reaches(segments, strips, [parking.point for parking in survey.parkings])
    segments, names = with_zones(segments, runways, survey.holding_positions)
    ground = Ground(
        pavement=pavement.simplify(1).buffer(_PAVEMENT_MARGIN_M, quad_segs=1),
        buildings=buildings,
        zones=shapely.union_all([shapely.buffer(each.line, each.least_m) for each in runways]),
    )
    shapely.prepare(list(ground))
    segments, stands = joined_stands(segments, survey.parkings, ground)

    limits.CORNERS.check(int(shapely.get_num_coordinates([pavement, buildings]).sum()))
    numbers = {node: number for number, node in enumerate(by_node(segments))}
    return Layout(
        projection=survey.projection,
        runways=tuple(strips),
        nodes=tuple(numbers),
        edges=tuple(Edge(numbers[s.start], numbers[s.end], *s[2:]) for s in segments),
        stands=tuple(stand._replace(node=numbers[at]) if at else stand for stand, at in stands),
        holding_point_names={
            numbers[node]: name for node, name in names.items() if node in numbers
        },
        pavement=areas_of(pavement),
        buildings=areas_of(buildings),
        credit=survey.credit,
    )


def _without_stands_on_runways(survey: Survey) -> Survey:
    """Simulators' files have places on the runway at which a flight can begin."""
    runways = runway_pavement(survey.runways)
    kept = [p for p in survey.parkings if not runways.contains(shapely.Point(p.point))]
    return replace(survey, parkings=kept)
