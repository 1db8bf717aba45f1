"""Which scheme a list's wake letters belong to, and what they mean at the airport.

The FAA's H is a small jet and ICAO's a heavy one, so a letter alone says nothing.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from functools import cache

from dman_gui.files.aircraft import categories_by
from dman_gui.files.toml import known_spelling
from dman_gui.model.airport import Airport
from dman_gui.model.flight import Flight
from dman_gui.model.messages import Message, joined, some_of
from dman_gui.model.wake import UNKNOWN_WAKE

_SCHEMES = {"icao": "ICAO", "recat-eu": "RECAT-EU", "faa-cwt": "FAA CWT"}
_IN_HEADER = {"icao": "icao", "recat-eu": "recat", "faa-cwt": "cwt"}
_NEARLY_ALL = 0.9


class WakeLetters:
    """Gives each flight its letter in the airport's scheme, or "" for its type to decide."""

    def __init__(self, airport: Airport, flights: Collection[Flight], header: str) -> None:
        self._airport, self._own = airport, airport.wake
        self._pairs = Counter((f.type, f.wake) for f in flights if f.wake not in ("", UNKNOWN_WAKE))
        self._foreign = self._foreign_scheme(header) if self._pairs else ""
        self.letter = cache(self._letter)

    def _letter(self, aircraft: str, letter: str) -> str:
        by_type = self._own.types.get(aircraft)
        if self._foreign:
            return "" if by_type else self._translated(letter)
        if (letter, by_type) == ("H", "J"):
            return ""  # Many lists have no J, and give the A380 as a heavy.
        return known_spelling(letter, self._own.categories) or letter

    def contradictions(self, flights: Collection[Flight]) -> list[Message]:
        """The flights whose letter, as it was read, is kept though their type has another."""
        differing = {
            (aircraft, letter): by_type
            for aircraft, letter in self._pairs
            if (by_type := self._own.types.get(aircraft))
            and self.letter(aircraft, letter) in set(self._own.categories) - {by_type}
        }
        return [
            Message(
                "list.letter-and-type",
                "{flight} ({type} is {by_type}, not {letter})",
                flight=f.callsign,
                type=f.type,
                by_type=differing[f.type, f.wake],
                letter=f.wake,
            )
            for f in (flights if differing else ())
            if (f.type, f.wake) in differing
        ]

    def notices(self) -> Iterator[Message]:
        if self._foreign:
            untyped = sorted({w for aircraft, w in self._pairs if aircraft not in self._own.types})
            yield Message(
                "list.foreign-wakes",
                "The wake letters are {scheme}'s, not the airport's; the type decides instead.",
                scheme=_SCHEMES[self._foreign],
            )
            if meanings := [f"{w} → {self._translated(w) or UNKNOWN_WAKE}" for w in untyped]:
                yield Message(
                    "list.translated-wakes",
                    "Without a known type, the letters are translated: {meanings}.",
                    meanings=joined(meanings),
                )
        elif supers := [aircraft for aircraft, w in self._pairs if not self.letter(aircraft, w)]:
            yield Message(
                "list.super-as-heavy",
                "The wake letter H contradicts the type {types}, which is taken as J.",
                types=some_of(supers),
            )
        elif unknown := [
            w for a, w in self._pairs if self.letter(a, w) not in self._own.categories
        ]:
            yield Message(
                "list.unknown-wakes",
                "{icao} has no wake category {wakes}; the type decides instead.",
                icao=self._airport.icao,
                wakes=some_of(unknown),
            )

    def _foreign_scheme(self, header: str) -> str:
        """The scheme that explains the letters best, or "" if that is the airport's own."""
        named = [name for name, word in _IN_HEADER.items() if re.search(word, header, re.I)]
        letters = {letter for _, letter in self._pairs}

        def fit(types: Mapping[str, str], categories: Collection[str]) -> tuple[int, int]:
            agreeing = sum(n for (a, letter), n in self._pairs.items() if types.get(a) == letter)
            return len(letters.intersection(categories)), agreeing

        def rank(name: str) -> tuple[object, ...]:
            known, agreeing = fit(categories_by(name), set(categories_by(name).values()))
            # Where nothing else decides, H is ICAO's: the most usual reading, and the safest.
            return known == len(letters), name in named, agreeing, name == "icao"

        best = max(_SCHEMES, key=rank)
        own_known, own_agreeing = fit(self._own.types, self._own.categories)
        own_rank = (own_known == len(letters), False, own_agreeing, False)
        explains = rank(best)[0] and rank(best) > own_rank
        return best if explains and not self._is_own(best) else ""

    def _is_own(self, scheme: str) -> bool:
        """An airport's table may leave out a category, or move a few types."""
        types, own = categories_by(scheme), self._own.types
        if not own:
            # Nothing can be translated, so only ICAO's letters at another scheme are set aside.
            categories = set(self._own.categories)
            return scheme != "icao" or "M" in categories or categories <= set("JHML")
        return sum(types.get(name) == own[name] for name in own) >= _NEARLY_ALL * len(own)

    def _translated(self, letter: str) -> str:
        """The airport's category of nearly all the types that have this letter, if there is one."""
        types = (name for name, its in categories_by(self._foreign).items() if its == letter)
        own = Counter(self._own.types[name] for name in types if name in self._own.types)
        return next((wake for wake, n in own.items() if n >= _NEARLY_ALL * own.total()), "")


def are_wake_letters(pairs: Collection[tuple[str, str]]) -> bool:
    """Whether letters agree with their types in some scheme, or are ICAO's where no type tells."""
    typed = [(aircraft, letter) for aircraft, letter in pairs if aircraft in categories_by("icao")]
    if not typed:
        letters = {letter for _, letter in pairs}
        return "M" in letters and letters <= set("JHML")
    agreeing = (sum(categories_by(s).get(a) == letter for a, letter in typed) for s in _SCHEMES)
    return max(agreeing) >= _NEARLY_ALL * len(typed)
