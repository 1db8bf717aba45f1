"""Points on an airport's flat map, and their latitudes and longitudes."""

from math import atan2, cos, degrees, dist, radians, sin, sqrt
from typing import NamedTuple, TypeAlias

Point: TypeAlias = tuple[float, float]
"""Metres east and north of the map's origin."""

_WGS84_RADIUS_M = 6_378_137
_WGS84_ECCENTRICITY_SQUARED = 0.00669438


class Projection(NamedTuple):
    """An equirectangular map about an origin. Across an airport, lengths are true to 0.2%."""

    latitude: float
    longitude: float

    def point(self, latitude: float, longitude: float) -> Point:
        east_m, north_m = self._metres_per_degree()
        east = (longitude - self.longitude + 180) % 360 - 180
        return east * east_m, (latitude - self.latitude) * north_m

    def coordinates(self, point: Point) -> tuple[float, float]:
        """Its latitude and longitude."""
        east_m, north_m = self._metres_per_degree()
        longitude = (self.longitude + point[0] / east_m + 180) % 360 - 180
        return self.latitude + point[1] / north_m, longitude

    def _metres_per_degree(self) -> tuple[float, float]:
        latitude = radians(self.latitude)
        flattening = 1 - _WGS84_ECCENTRICITY_SQUARED * sin(latitude) ** 2
        across = radians(_WGS84_RADIUS_M) / sqrt(flattening)
        return across * cos(latitude), across * (1 - _WGS84_ECCENTRICITY_SQUARED) / flattening


def bearing(start: Point, end: Point) -> float:
    """In degrees clockwise from true north."""
    return degrees(atan2(end[0] - start[0], end[1] - start[1])) % 360


def turn(heading: float, new_heading: float) -> float:
    """The angle between two headings, from 0 to 180 degrees."""
    return abs((new_heading - heading + 180) % 360 - 180)


def moved(point: Point, heading: float, distance_m: float) -> Point:
    angle = radians(heading)
    return point[0] + distance_m * sin(angle), point[1] + distance_m * cos(angle)


def distance_to_segment(point: Point, start: Point, end: Point) -> float:
    east, north = end[0] - start[0], end[1] - start[1]
    along = (point[0] - start[0]) * east + (point[1] - start[1]) * north
    share = min(max(along / (east**2 + north**2), 0), 1) if along else 0
    return dist(point, (start[0] + share * east, start[1] + share * north))
