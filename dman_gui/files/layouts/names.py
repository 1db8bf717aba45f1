"""The names of taxiways and stands, as a controller and a flight list would give them."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

_LONGEST = 60
_PHONETIC = re.compile(
    "al(?:ph|f)a|bravo|charlie|delta|echo|foxtrott?|golf|hotel|india|juliett?|kilo|lima|mike"
    "|november|oscar|papa|quebec|romeo|sierra|tango|uniform|victor|whiske?y|x-?ray|yankee|zulu",
    re.IGNORECASE,
)
_TAXIWAY = re.compile(r"^(?:taxiway|taxilane|twy?)\.? ", re.IGNORECASE)
_NUMBERED = re.compile(r"(.*[^\W\d]{4}.*) ([A-Z]{0,2}-?\d{1,4}[A-Z]?)")
_STAND_WORDS = ("gate", "stand", "position")


def tidy_name(text: str) -> str:
    printable = "".join(letter if letter.isprintable() else " " for letter in text[: 4 * _LONGEST])
    return " ".join(printable.split())[:_LONGEST].rstrip()


def taxiway_name(text: str) -> str:
    """Both "Taxiway A1" and "Alpha 1" are A1."""
    name = _TAXIWAY.sub("", tidy_name(text))
    word, _, number = name.partition(" ")
    if _PHONETIC.fullmatch(word) and (not number or number.isdigit()):
        return word[0].upper() + number
    return name


def stand_names(given: Sequence[str]) -> list[str]:
    """A different name for each stand, and its bare number wherever that is unmistakable.

    "Terminal 1 Gate 28" is 28, even beside a "Cargo 28", but not beside "Terminal 2 Gate 28".
    """
    names = [tidy_name(name) for name in given]
    for only_gates in (True, False):
        bare = [_bare_number(name, only_gates) for name in names]
        claims = Counter(short.upper() for short, _ in set(zip(bare, names, strict=True)))
        names = [s if claims[s.upper()] == 1 else n for s, n in zip(bare, names, strict=True)]
    return list(_numbered(names))


def _bare_number(name: str, only_gates: bool) -> str:
    found = _NUMBERED.fullmatch(name)
    if found and (not only_gates or found[1].lower().endswith(_STAND_WORDS)):
        return found[2]
    return name


def _numbered(names: Sequence[str]) -> Iterator[str]:
    """Namesakes and nameless stands are numbered, as holding points are."""
    taken = {name.upper() for name in names}
    seen: Counter[str] = Counter()
    for name in names:
        key = name.upper()
        seen[key] += 1
        if name and seen[key] == 1:
            yield name
            continue
        while f"{key}#{seen[key]}" in taken:
            seen[key] += 1
        yield f"{name}#{seen[key]}"
