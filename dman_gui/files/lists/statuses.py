"""What the words in a status or movement column say about a row."""

import re
from collections.abc import Mapping
from enum import StrEnum

from dman_gui.files.lists.fields import normalised


class RowKind(StrEnum):
    """Every `FlightState`, and what else a row can be."""

    DEPARTURE = "departure"
    ARRIVAL = "arrival"
    IGNORE = "ignore"
    PLANNED = "planned"
    READY = "ready"
    APPROVED = "approved"
    OFF_BLOCK = "off-block"
    AT_RUNWAY = "at-runway"
    AIRBORNE = "airborne"
    SUSPENDED = "suspended"
    CANCELLED = "cancelled"


# When a cell holds several words, as in "ARR,EXP", the first kind here that it names wins.
_WORDS = {
    RowKind.CANCELLED: "cancelled canceled cancel cnx cnl cncl cxl 取消 已取消 航班取消",
    RowKind.ARRIVAL: "arrival arrivals arr a arrived inbound in landing landed lnd ldg "
    "进港 到达 到港 落地 进场",
    RowKind.SUSPENDED: "suspended susp 暂停",
    RowKind.AIRBORNE: "airborne departed 已起飞",
    RowKind.AT_RUNWAY: "atrunway holdingpoint",
    RowKind.OFF_BLOCK: "offblock pushback taxi taxiing 已推出 滑行",
    RowKind.APPROVED: "approved startupapproved startup 已许可开车",
    RowKind.READY: "ready rdy 就绪 准备好",
    RowKind.DEPARTURE: "departure departures dep d outbound out takeoff 出港 离港 出发 起飞 离场",
    RowKind.PLANNED: "planned scheduled sch ontime delayed del expected exp estimated boarding "
    "notready 计划 正常 延误 登机",
}
_KINDS = {word: kind for kind, words in _WORDS.items() for word in words.split()}


def row_kind(cell: str, own_words: Mapping[str, RowKind]) -> RowKind | None:
    """None for a cell that names no known word. The user's own words come first."""
    own = {normalised(word): kind for word, kind in own_words.items()}
    # A single letter counts only alone: "N/A" is not an arrival.
    words = [normalised(word) for word in re.split(r"[,;/|]", cell) if len(word.strip()) > 1]
    for known in (own, _KINDS):
        if normalised(cell) in known:
            return known[normalised(cell)]
        named = {known[word] for word in words if word in known}
        if named:
            return next(kind for kind in (RowKind.IGNORE, *_WORDS) if kind in named)
    return None
