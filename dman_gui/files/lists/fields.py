"""What a column can mean, and the headers by which each meaning is known."""

import re
import unicodedata
from enum import StrEnum
from typing import NamedTuple


class Field(StrEnum):
    """What a column holds. The value is its usual header, and its name in a mapping."""

    CALLSIGN = "callsign"
    AIRLINE = "airline"
    TYPE = "type"
    WAKE = "wake"
    RUNWAY = "runway"
    ALLOWED_RUNWAYS = "allowed_runways"
    FIX = "fix"
    SID = "sid"
    ORIGIN = "origin"
    DEST = "dest"
    APRON = "apron"
    STAND = "stand"
    LAT = "lat"
    LON = "lon"
    INTERSECTION = "intersection"
    DATE = "date"
    MONTH = "month"
    YEAR = "year"
    UTC_OFFSET = "utc_offset"
    EOBT = "eobt"
    TOBT = "tobt"
    COBT = "cobt"
    ETOT = "etot"
    TAXI_MIN = "taxi_min"
    CTOT = "ctot"
    EDCT = "edct"
    SLOT_WINDOW_MIN = "slot_window_min"
    PIN = "pin"
    WEIGHT = "weight"
    MOVEMENT = "movement"
    STATE = "state"
    CANCELLED = "cancelled"
    ASRT = "asrt"
    ASAT = "asat"
    AOBT = "aobt"
    AT_RUNWAY = "at_runway"
    ATOT = "atot"
    TTOT = "ttot"
    TSAT = "tsat"
    START_AT = "start_at"
    ELDT = "eldt"
    ARRIVAL_DATE = "arrival_date"
    ARRIVAL_CALLSIGN = "arrival_callsign"
    REMARK = "remark"

    @property
    def stored_name(self) -> str:
        """Its name in the files that DMAN writes, where scripts rely on the released one."""
        return "ardt" if self is Field.ASRT else self.value

    @classmethod
    def _missing_(cls, value: object) -> "Field | None":
        return next((field for field in cls if field.stored_name == value), None)


READY_TIMES = (Field.EOBT, Field.TOBT, Field.COBT, Field.ETOT)
ACTUAL_TIMES = (Field.ASRT, Field.ASAT, Field.AOBT, Field.AT_RUNWAY, Field.ATOT)
PLAN_TIMES = (Field.TTOT, Field.TSAT, Field.START_AT)
SLOT_TIMES = (Field.CTOT, Field.EDCT)
DEPARTURE_TIMES = (*READY_TIMES, *PLAN_TIMES, *SLOT_TIMES, Field.PIN, *ACTUAL_TIMES)
TIMES = (*DEPARTURE_TIMES, Field.ELDT)

FLIGHT_TIMES = {
    Field.EOBT: "eobt",
    Field.TOBT: "tobt",
    Field.ETOT: "etot",
    Field.CTOT: "ctot",
    Field.PIN: "pin",
    Field.ASRT: "asrt",
    Field.ASAT: "asat",
    Field.AOBT: "aobt",
    Field.AT_RUNWAY: "at_runway_since",
    Field.ATOT: "atot",
}
"""The attribute of a `Flight` that each time fills."""

# Best first, after the field's own name. A header with "?" is taken only if its cells fit.
# "Actual departure" and the like are absent on purpose: they mark a record of a past day,
# which people want to plan afresh and not to see as flown.
_HEADERS = {
    Field.CALLSIGN: "arcid, acid, c/s, aircraft id, aircraft identification, ident, flight id, "
    "flight no, flight number, flight nr, flight num, flight, flight code, flt no, flt nr, flt, "
    "departure flight, dep flight, 呼号, 航班呼号, 航班号, 出发航班, 离港航班, 出港航班, "
    "离港航班号, 出港航班号, 航班, 航班编号, 航班號",
    Field.AIRLINE: "airline code, carrier code, carrier, op carrier, op unique carrier, 航空公司",
    Field.TYPE: "a/c type, aircraft type, arctyp, atyp, acft type, type of aircraft, icao type, "
    "typecode, aircraft, acft, a/c, equipment, eqpt, model, 机型, 飞机型号, 航空器型别, 機型",
    Field.WAKE: "wtc, wake category, wake cat, wake turbulence, wake turbulence category, wktrc, "
    "wake class, recat, cwt, 尾流, 尾流等级, 尾流类型, 尾流类别",
    Field.RUNWAY: "rwy, departure runway, dep runway, dep rwy, drwy, takeoff runway, rw, qfu, "
    "起飞跑道, 跑道, 离场跑道, 使用跑道, 跑道号",
    Field.ALLOWED_RUNWAYS: "可用跑道",
    Field.FIX: "exit fix, departure fix, dep fix, exit point, departure point, sid fix, waypoint, "
    "exit, 离港点, 离场点, 出港点, 走廊口, 离场定位点, 移交点",
    Field.SID: "sid name, departure route, departure procedure, 离场程序, 离港程序, 标准离场程序",
    Field.ORIGIN: "adep, departure airport, origin airport, dep airport, orig, from?, departure?, "
    "dep?, 出发机场, 起飞机场, 始发站, 起飞站",
    Field.DEST: "ades, destination, destination airport, dest airport, arrival airport, to?, "
    "arrival?, arr?, 目的地, 目的机场, 目的地机场, 到达机场, 落地机场, 降落机场, 目的站, 下线机场",
    Field.APRON: "ramp, 停机坪, 机坪",
    Field.STAND: "parking stand, stand no, parking position, parking, bay, gate, 停机位, 机位, "
    "机位号, 登机口",
    Field.LAT: "latitude, 纬度",
    Field.LON: "longitude, lng, long, 经度",
    Field.INTERSECTION: "intersection departure, intx, 非全跑道",
    Field.DATE: "eobd, dof, date of flight, flight date, fl date, departure date, dep date, "
    "eobt date, tobt date, etot date, ttot date, std date, scheduled date, off-block date, "
    "日期, 航班日期, 执行日期, 出发日期, "
    "起飞日期, 计划出发日期, 计划日期, day?, day of month?, data?, datum?",
    Field.EOBT: "estimated off-block, est off-block, off-block, sobt, scheduled off-block, std, "
    "scheduled time of departure, scheduled departure, sched dep, crs dep, etd, "
    "estimated departure, planned departure, scheduled?, sched?, departure?, dep?, time?, "
    "datetime?, timestamp?, 预计撤轮挡, 预计撤轮档, 计划撤轮挡, 计划撤轮档, "
    "撤轮挡, 预计推出, 计划离港, 计划出发, 计划起飞, 预计离港, 出发?, 计划?, 时间?",
    Field.TOBT: "target off-block, 目标撤轮挡, 目标撤轮档",
    Field.COBT: "calculated off-block, 计算撤轮挡, 计算撤轮档",
    Field.ETOT: "estimated take-off, earliest take-off, 预计起飞, 最早起飞",
    Field.TAXI_MIN: "taxi, taxi minutes, taxi time min, exot, 滑行, 预计滑行, 滑出",
    Field.CTOT: "calculated take-off, slot?, 计算起飞",
    Field.EDCT: "expect departure clearance",
    Field.PIN: "pinned, pinned ttot",
    Field.WEIGHT: "priority weight, 权重",
    Field.MOVEMENT: "arr/dep, dep/arr, a/d, d/a, movement type, direction?, kind?, flight type?, "
    "进出港, 进离港",
    Field.STATE: "status, flight status, flight state, 状态, 航班状态, 是否取消",
    Field.CANCELLED: "canceled",
    Field.ASRT: "ardt",
    Field.TTOT: "target take-off, 目标起飞, 优化起飞",
    Field.TSAT: "target start-up, target start-up approval, 目标许可开车, 目标开车",
    Field.ELDT: "estimated landing, landing, tldt, sldt, eta, sta, scheduled arrival, aldt, "
    "arrival?, 预计落地, 预计到达, 计划到达, 计划落地, 落地, 到达?",
    Field.ARRIVAL_DATE: "arr date, landing date, 到达日期, 计划到达日期",
    Field.ARRIVAL_CALLSIGN: "arrival flight, arr flight, inbound flight, 到达航班, 进港航班, "
    "进港航班号",
    Field.REMARK: "remarks, rmk, comment, comments, note, notes, 备注",
}
_TIMED = (*TIMES, Field.TAXI_MIN, Field.DATE)
_BRACKETED = re.compile(r"[(\[][^()\[\]]*[)\]]")
_OF_A_TIME = re.compile(r"(?<=..)(?:datetime|time|时间|时刻)?(?:utc|local|lt|z)?$")
_OTHER_UNIT = re.compile(r"[(\[](?:s|secs?|seconds|秒|kg|t|lbs?)[)\]]", re.IGNORECASE)
_LONGEST_HEADER = 80


def normalised(text: str) -> str:
    """Only the letters and digits, in one case and width."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", text).casefold())


def _without_time_words(header: str) -> str:
    """The same for "EOBT", "eobt_time" and "EOBT UTC"."""
    return _OF_A_TIME.sub("", normalised(header), count=1)


class HeaderMatch(NamedTuple):
    """A field that a header may name."""

    field: Field
    rank: int
    """Of several columns that match one field, the lowest rank is read."""
    needs_fitting_cells: bool


def _index() -> dict[str, list[HeaderMatch]]:
    index: dict[str, list[HeaderMatch]] = {}
    for field in Field:
        for rank, header in enumerate([field.value, *_HEADERS.get(field, "").split(", ")]):
            if header:
                index.setdefault(normalised(header), []).append(
                    HeaderMatch(field, rank, header.endswith("?"))
                )
    return index


_MATCHES = _index()


def header_matches(header: str) -> list[HeaderMatch]:
    """Each field that the header may name.

    Units and translations in brackets are set aside, then tried alone: "起飞跑道 (RWY)".
    """
    header = unicodedata.normalize("NFKC", header[:_LONGEST_HEADER])
    if _OTHER_UNIT.search(header):
        return []
    outside = _BRACKETED.sub("", header)
    latin = re.sub(r"[^\x00-\x7f]", "", outside)
    for key in map(normalised, (outside, latin, *_BRACKETED.findall(header))):
        # "EOBT time" is the EOBT, but "Flight time" is not the flight.
        timed = [
            match for match in _MATCHES.get(_without_time_words(key), []) if match.field in _TIMED
        ]
        if found := _MATCHES.get(key, timed):
            return found
    return []
