"""Refusing lines that cross each other so often that working with them would take minutes."""

from collections.abc import Iterable

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from dman_gui.files.layouts import limits

_AT_A_TIME = 50


def check_crossings(lines: Iterable[BaseGeometry]) -> None:
    """They are counted a few pieces at a time, so that the count ends soon after the limit."""
    points, owners = shapely.get_coordinates(list(lines), return_index=True)
    ends = np.stack((points[:-1], points[1:]), axis=1)[owners[:-1] == owners[1:]]
    tree, count = shapely.STRtree(shapely.linestrings(ends)), 0
    for first in range(0, len(ends), _AT_A_TIME):
        one, other = tree.query(tree.geometries[first : first + _AT_A_TIME], "crosses")
        count += int(np.count_nonzero(one + first < other))
        limits.CROSSINGS.check(count)


def check_outlines(areas: Iterable[BaseGeometry]) -> None:
    """Only those that cross themselves are costly."""
    polygons = shapely.get_parts(list(areas))
    rings = shapely.get_rings(polygons)
    check_crossings(rings[~shapely.is_simple(rings)])
