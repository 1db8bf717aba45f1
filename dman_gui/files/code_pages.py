"""Which code page a text that is not Unicode is in.

Nothing in such a file names it, and a flight list may have a single word to judge by, which is too
little for the detection libraries. So each reading of the words is scored by how likely its
characters are in its own language.
"""

import codecs
import math
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from dman_gui.model.messages import Message

_SAMPLED_LINES = 200
_SAMPLED_WORDS = 100
_LONGEST_WORD = 100
_PREVIEW_LENGTH = 24
_WORD = re.compile(rb"[0-9@-\xff]+")
"""No character of these code pages has a byte outside this set."""

# A character that is one among n costs log(n).
_LETTER = math.log(32)
_FREQUENT = math.log(600)
_EVERYDAY = math.log(6000)
_UNCOMMON = math.log(150_000)
_RARE = math.log(1_000_000)
_CLEAR_LEAD = math.log(8)

_FREQUENT_HAN = frozenset(
    "航班号號机機型跑道场場离離港出发發到达達起飞飛落地时時间間计計划劃预預实實际際目的站停位门門登"
    "备備注註状狀态態取消延误誤正常准準晚早点點更改已未是否无無有重中轻輕客货貨公务務国國内內日期年"
    "月天气氣原因除冰流控等待旅故障加补補编編表定名空司东東西南北京上海广廣州深圳成都昆明安庆慶杭厦"
    "廈台臺高雄香澳桃园園松山金澎湖花莲蓮大阪首尔爾曼谷新坡长長荣榮华華浦虹桥橋青岛島济濟三亚亞口"
    "一二不了在人这這为為个個以要就可也下后後前先用于於行放通知单單动動请請其能再试試优優专專程进進"
    "限制管滑推开開车車候维維修调調整临臨次序线線路方向阳陽津武汉漢沙连連沈郑鄭福宁寧波珠太汕兴"
)
_FREQUENT_HANGUL = frozenset(
    "가각간갈감강개객거건검게겨격결겹경계고곡곤공과관광괌교구국군권귀규그근금급기긴길김나난날남낭내"
    "너네녀년노누뉴는늘능니님다닥단달담당대더던덜데도독돈동되된됨두드든들등디딩라락란람랑래량러런레"
    "려력련령로록론료루류률르른를리린릴림립마막만말망매머먼멀메면명모목몰무문물미민밀및바박반발방배"
    "백버번범법베벽변별병보복본봉부북분불브블비빈빙사산삼삿상새샌생서석선설성세센셀소속송쇄수숙순스"
    "습승시식신실심싱아악안알암압앙애야약양어언얼엄업없에엔여역연열영예오옥온올와완왕외요욕용우욱운"
    "울웃워원월웨위유육윤율으은을음응의이익인일임입있자작잔장재저적전절점접정제젯조족존종좌주죽준중"
    "즈증지직진질집징차착찬참창채책처천철첨청체초총최추축출충취측치칭카칼캐커케코콕콩쿄쿠크클키타탁"
    "탄탈탑태택터턴테텐토통투트특티팀파판팔패퍼페편평폐포폴표푸풍프플피필하학한할함합항해행향허험현"
    "협형호혼홍화확환활황회효후휴희히"
)


class CodePage(NamedTuple):
    """A code page, with what is usual in its languages."""

    name: str
    language: Message
    cost: Callable[[str], float]
    """Of a character beyond ASCII."""
    odd: str
    """A pattern for neighbours that no word has."""
    head_start: float = 0


def _in_rows(codec: str, everyday: bytes, frequent: frozenset[str]) -> Callable[[str], float]:
    """The Asian standards keep their punctuation and everyday characters in rows of their own."""

    def cost(character: str) -> float:
        if re.fullmatch(everyday, character.encode(codec, "ignore")):
            return _FREQUENT if character in frequent else _EVERYDAY
        if character in frequent:
            return _EVERYDAY
        return _UNCOMMON if character.isalpha() else _RARE

    return cost


def _among(letters: str) -> Callable[[str], float]:
    usual = f"{letters}{letters.upper()}"
    marks = "–—‘’´“”«»…•·°№§©®™€£±×½²µ¿¡\xa0"
    return lambda c: _LETTER if c in usual else _FREQUENT if c in marks else _RARE


_KANA = frozenset(map(chr, range(ord("ぁ"), ord("ー") + 1)))
_IN_LATIN_WORD = r"[a-z][^\0-\u024f](?=[A-Za-z]|$)|(?<![^\0-\u024f])[^\0-\u024f][a-z]"
_ODD_LATIN = r"[^\0-\x7f](?=[^\0-\x7f]{2})|^[^\0-\x7f]{2}|[a-zß-ÿ][À-Þ]|[ß-ÿ][A-Z]"
GBK = CodePage(
    "GB18030",
    Message("code-page.simplified", "Simplified Chinese"),
    _in_rows("gb18030", rb"[\xa1-\xa3\xa8\xb0-\xd7][\xa1-\xfe]", _FREQUENT_HAN),
    _IN_LATIN_WORD,
    head_start=_CLEAR_LEAD,
)
CODE_PAGES = (
    GBK,
    CodePage(
        "Windows-1252",
        Message("code-page.western", "Western European"),
        _among("àáâãäåæçèéêëìíîïðñòóôõöøùúûüýþßœºª"),
        _ODD_LATIN,
        head_start=_CLEAR_LEAD,
    ),
    CodePage(
        "Windows-1250",
        Message("code-page.central", "Central European"),
        _among("áâăäąćçčďđéęěëíîĺľłńňóôöőŕřśşšţťúüůűýźżžß"),
        _ODD_LATIN,
    ),
    CodePage(
        "Windows-1251",
        Message("code-page.cyrillic", "Cyrillic"),
        _among("абвгдеёжзийклмнопрстуфхцчшщъыьэюяєії"),
        r"[A-Za-z][Ѐ-ӿ]|[Ѐ-ӿ][A-Za-z]|[а-џ][Ѐ-Я]|[Ѐ-Я]{2}[а-џ]",
    ),
    CodePage(
        "Big5",
        Message("code-page.traditional", "Traditional Chinese"),
        _in_rows("cp950", rb"[\xa1\xa4-\xc6].", _FREQUENT_HAN),
        _IN_LATIN_WORD,
    ),
    CodePage(
        "Shift_JIS",
        Message("code-page.japanese", "Japanese"),
        _in_rows("cp932", rb"[\x81-\x83\x88-\x98].|[\xa6-\xdf]", _FREQUENT_HAN | _KANA),
        _IN_LATIN_WORD,
    ),
    CodePage(
        "EUC-KR",
        Message("code-page.korean", "Korean"),
        lambda character: _FREQUENT if character in _FREQUENT_HANGUL else _UNCOMMON,
        _IN_LATIN_WORD,
    ),
)

_WINDOWS_CODECS = {
    "big5": "cp950",
    "shift_jis": "cp932",
    "euc_kr": "cp949",
    "gb2312": "gb18030",
    "gbk": "gb18030",
}


class Guess(NamedTuple):
    """A code page that can decode a file."""

    code_page: CodePage
    words: str
    """The first words beyond ASCII, as it reads them."""
    cost: float
    is_plausible: bool
    """Whether most of what it reads is usual in its language."""

    @property
    def preview(self) -> str:
        return self.words[:_PREVIEW_LENGTH].strip()

    @property
    def label(self) -> Message:
        return Message(
            "code-page.preview",
            "{language}: {words}",
            language=self.code_page.language,
            words=self.preview,
        )


def codec_for(encoding: str) -> str:
    """Files that go by the name of a standard are written with Windows' additions to it."""
    return _WINDOWS_CODECS.get(codecs.lookup(encoding).name, encoding)


def guess_code_page(data: bytes) -> list[Guess]:
    """The likeliest first. Of code pages that read the same words, only one is listed."""
    lines = islice((line for line in data.splitlines() if not line.isascii()), _SAMPLED_LINES)
    found = (word for line in lines for word in _WORD.findall(line) if not word.isascii())
    words = list(dict.fromkeys(found))[:_SAMPLED_WORDS]
    guesses = []
    for page in CODE_PAGES:
        codec = codec_for(page.name)
        with suppress(UnicodeDecodeError):
            data.decode(codec)
            guesses.append(_scored(page, [word.decode(codec)[:_LONGEST_WORD] for word in words]))
    distinct: dict[str, Guess] = {}
    for guess in sorted(guesses, key=lambda guess: guess.cost):
        distinct.setdefault(guess.words, guess)
    return list(distinct.values())


def is_clear(guesses: Sequence[Guess]) -> bool:
    """Whether the first guess can be taken without asking."""
    best, *others = guesses
    rivals = [other for other in others if other.is_plausible]
    lead = 0 if best.code_page.head_start else _CLEAR_LEAD
    return best.is_plausible and all(rival.cost - best.cost >= lead for rival in rivals)


def _scored(page: CodePage, words: Sequence[str]) -> Guess:
    costs = [page.cost(c) for word in words for c in word if not c.isascii()]
    odd = sum(len(re.findall(page.odd, word)) for word in words)
    # In another code page, a byte that is an ASCII letter here may be half of a character.
    letters = sum(c.isascii() for word in words for c in word)
    cost = sum(costs) + odd * _FREQUENT + letters * _LETTER - page.head_start
    unusual = odd + sum(each >= _UNCOMMON for each in costs)
    return Guess(page, " ".join(words), cost, 2 * unusual <= len(costs))
