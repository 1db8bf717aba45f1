"""What the words of an unknown header suggest. They only choose among columns whose cells fit."""

import re
import unicodedata
from enum import Flag, auto


class Sense(Flag):
    """What a word in a header says about its column."""

    NONE = 0
    SCHEDULED = auto()
    ESTIMATED = auto()
    ACTUAL = auto()
    DEPARTURE = auto()
    TAKE_OFF = auto()
    ARRIVAL = auto()
    SLOT = auto()
    FLIGHT = auto()
    NUMBER = auto()
    STAND = auto()
    TAXI = auto()
    CANCELLED = auto()
    IRRELEVANT = auto()
    """Something that lists often have and no plan depends on."""


# Without accents. A * stands for any ending. A word of an unspaced script is found anywhere.
_WORDS = {
    Sense.SCHEDULED: "sched* sch std sobt crs plan planned planzeit plantid planmassig* planifi* "
    "planlanan planow* geplan* program* soll* план* расписан* 计划 計劃 表定 定刻 予定 계획 예정",
    Sense.ESTIMATED: "est esti estim* etd expected revised new latest erwart* voraussicht* "
    "verwacht* stima* previst* prevu* tahmini расчет* ожида* 预计 預計 变更 変更 見込 예상 변경",
    Sense.ACTUAL: "act actual* real* reel* effett* ist tatsach* atd ata wheels факт* "
    "实际 實際 実績 실제",
    Sense.DEPARTURE: "dep dept deptime depart* std etd sobt out block orig* from abflug* salida* "
    "partida* partenz* vertrek* вылет* отправ* 出发 出發 出発 离港 撤轮 始发 출발",
    Sense.TAKE_OFF: "takeoff take off 起飞 起飛 離陸 이륙",
    Sense.ARRIVAL: "arr arriv* sta eta land* on in inbound dest* to ankunft* ziel* llegada* "
    "chegada* aankomst* прил* прибы* 到达 到達 到着 落地 目的 도착",
    Sense.SLOT: "ctot edct slot* 时隙",
    Sense.FLIGHT: "flight* flt* fl fnr callsign vol volo voo vuelo flug* vlucht* рейс* 航班 便 편",
    Sense.NUMBER: "no nr num numb* numer* nummer code iata icao номер 号 號 名 명",
    Sense.STAND: "gate bgate stand* park* bay puerta porte flugsteig стоянк* "
    "机位 登机口 ゲート 게이트",
    Sense.TAXI: "taxi* rollzeit roulage 滑行 滑出",
    Sense.CANCELLED: "cancel* annul* cnx отмен* 取消 欠航 결항",
    Sense.IRRELEVANT: "termin* pier hall* concourse zone belt bags baggage check* counter* desk* "
    "boarding clos* open* pax passenger* seat* crew cargo load* fuel distance duration elapsed ete "
    "enroute delay* delta level altitude speed stops week* reg registr* tail codeshare* "
    "international domestic schengen diverted altern* via creat* updat* modified fcfs count lat "
    "lon lng latitude longitude "
    "纬度 经度 航站楼 候机楼 旅客 乘客 座位 延误 延迟 距离 登机时间 机号 更新 备降",
}
_TOKEN = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|[^\W\d_A-Za-z]+")
_FIRST_UNSPACED = "\u2e80"


def _pattern(word: str) -> str:
    if word >= _FIRST_UNSPACED:
        return word
    return rf"\b{word[:-1]}" if word.endswith("*") else rf"\b{word}\b"


_PATTERNS = {sense: "|".join(map(_pattern, words.split())) for sense, words in _WORDS.items()}


def senses(header: str) -> Sense:
    """Of "scheduled_out", "estDepartureAirport" or "Hora programada"."""
    plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", header[:80]))
    words = " ".join(_TOKEN.findall(unicodedata.normalize("NFC", plain))).casefold()
    words = words.replace("off block", "block")
    found = Sense.NONE
    for sense, pattern in _PATTERNS.items():
        if re.search(pattern, words):
            found |= sense
    return found
