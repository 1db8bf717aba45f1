"""The most that one airport may have, so that an import is quick and its result can be saved."""

from typing import NamedTuple

from dman_gui.model.errors import InputError
from dman_gui.model.messages import Message


class Limit(NamedTuple):
    """Each is several times what the largest airports have."""

    most: int
    things: Message

    def check(self, count: int) -> None:
        if count > self.most:
            raise InputError(
                Message(
                    "layout.too-detailed",
                    "this is too much for one airport: {count:,} {things}, and the limit is "
                    "{most:,}",
                    count=count,
                    things=self.things,
                    most=self.most,
                )
            )


JSON_VALUES = Limit(2_000_000, Message("limit.json-values", "JSON lists and objects"))
AEROWAYS = Limit(20_000, Message("limit.aeroways", "aeroways"))
RUNWAY_WAYS = Limit(300, Message("limit.runway-ways", "pieces of runway"))
RUNWAYS = Limit(30, Message("limit.runways", "runways"))
STANDS = Limit(3_000, Message("limit.stands", "stands"))
SEGMENTS = Limit(40_000, Message("limit.segments", "pieces of taxiway"))
CROSSINGS = Limit(10_000, Message("limit.crossings", "places where lines cross"))
PARTS = Limit(500, Message("limit.parts", "separate sets of taxiways"))
CORNERS = Limit(150_000, Message("limit.corners", "corners of pavement and buildings"))
