"""How much room an aircraft takes on the ground."""

from enum import StrEnum
from functools import lru_cache


class Size(StrEnum):
    """The code letter of ICAO Annex 14, which goes by wingspan. A later letter is larger."""

    A = "A"
    B = "B"
    C = "C"
    D = "D"
    E = "E"
    F = "F"

    @property
    def radius_m(self) -> float:
        """Of a circle that holds the usual aircraft of this size, nose, tail and wings."""
        return _RADII_M[self]


_RADII_M = {Size.A: 8, Size.B: 16, Size.C: 23, Size.D: 31, Size.E: 37, Size.F: 41}
_TYPE_PREFIXES = {
    Size.F: ("A38", "A124", "A225", "B748", "C5M"),
    Size.E: ("A33", "A34", "A35", "B74", "B77", "B78", "IL96"),
    Size.D: ("A30", "A310", "A400", "B75", "B76", "C130", "DC10", "IL76", "K35", "MD11", "T204"),
    Size.B: ("BE", "C2", "C5", "C6", "C7", "CL3", "CL6", "CRJ1", "CRJ2", "CRJ7", "E13", "E14"),
    Size.A: ("C15", "C172", "C182", "DA4", "P28", "SR2"),
}
_BY_WAKE = {"J": Size.F, "H": Size.E, "L": Size.B}


@lru_cache(maxsize=4096)
def size_of(aircraft_type: str, wake: str = "") -> Size:
    """A type that is not listed goes by its ICAO wake category, and else counts as an A320."""
    for size, prefixes in _TYPE_PREFIXES.items():
        if aircraft_type.startswith(prefixes):
            return size
    return _BY_WAKE.get(wake, Size.C)
