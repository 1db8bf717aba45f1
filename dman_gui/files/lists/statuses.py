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
    RowKind.CANCELLED: "cnx cnl cncl cxl cxld cnld",
    RowKind.ARRIVAL: "arrival arrivals arr a arrived arriving inbound in landing landed lnd ldg "
    "ankunft gelandet arrivée arrivee llegada arribo chegada arrivo aankomst прилет прилёт "
    "进 进港 到达 到港 落地 进场 進港 到達 抵達 到着 도착",
    RowKind.SUSPENDED: "suspended susp 暂停",
    RowKind.AIRBORNE: "airborne departed inair inflight enroute gestartet 已起飞",
    RowKind.AT_RUNWAY: "atrunway holdingpoint",
    RowKind.OFF_BLOCK: "offblock pushback taxi taxiing 已推出 滑行",
    RowKind.APPROVED: "approved startupapproved startup 已许可开车",
    RowKind.READY: "ready rdy 就绪 准备好",
    RowKind.DEPARTURE: "departure departures dep d departing outbound out takeoff abflug départ "
    "depart salida despegue partida partenza vertrek вылет "
    "出 出港 离港 出发 起飞 离场 離港 出發 出発 출발",
    RowKind.PLANNED: "planned scheduled sch ontime delayed del expected exp estimated boarding "
    "checkin gateopen lastcall finalcall gateclosed notready 计划 正常 延误 登机",
}
_KINDS = {word: kind for kind, words in _WORDS.items() for word in words.split()}
_CANCELLATION = re.compile(
    "(?:flight|flug|vol[o]?|vuelo|voo|рейс|航班)?已?"
    "(?:cancel|annul|anul[aeo]|geannul|gestrichen|storniert|odwoł|zrušen|iptal|inställ|innstilt"
    "|aflyst|peruu?t[te]|törölve|отмен|скасов|ακυρ|dibatal|取消|欠航|결항)(?!.*(?:slot|ctot|时隙))"
)
_WITH_TIME = re.compile(
    r"(?P<word>\D+?):? +(?P<link>at |to |until )?(?P<time>\d\d?:?\d\d(?: ?[ap]m)?)", re.IGNORECASE
)


def row_kind(
    cell: str, own_words: Mapping[str, RowKind], known: Mapping[str, RowKind] = _KINDS
) -> RowKind | None:
    """None for a cell that names no known word. The user's own words come first."""
    own = {normalised(word): kind for word, kind in own_words.items()}
    timed = _WITH_TIME.fullmatch(cell)
    parts = re.split(r"[,;/|]", timed["word"] if timed else cell)
    # A single letter counts only alone: "N/A" is not an arrival.
    words = [normalised(word) for word in parts if len(word.strip()) > 1]
    for kinds in (own, known):
        if normalised(cell) in kinds:
            return kinds[normalised(cell)]
        named = {kinds[word] for word in words if word in kinds}
        if kinds is _KINDS and any(map(_CANCELLATION.match, (normalised(cell), *words))):
            return RowKind.CANCELLED
        if named:
            return next(kind for kind in (RowKind.IGNORE, *_WORDS) if kind in named)
    return None


def is_cancellation(cell: str) -> bool:
    return row_kind(cell, {}) is RowKind.CANCELLED


def estimate_in(status: str) -> str:
    """The time in "Estimated 16:19" or "Delayed to 1619"; else "". "Delayed 1:30" may be a span."""
    timed = _WITH_TIME.fullmatch(status)
    word = normalised(timed["word"]) if timed else ""
    is_estimate = re.fullmatch("(?:estimated|expected|est)(?:dep|departure)?|etd|newtime|now", word)
    return timed["time"] if timed and (is_estimate or (word == "delayed" and timed["link"])) else ""
