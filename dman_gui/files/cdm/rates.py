"""From hourly rates to runway intervals.

The plugin picks a line by the runways in use, while an airport here has one interval a runway.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from dman_gui.files.airports.schema import default_min_interval_s
from dman_gui.files.cdm.lines import RateLine
from dman_gui.files.measures.schema import interval_for
from dman_gui.files.wording import SEMICOLON
from dman_gui.model.airport import DependentRunways, Runway
from dman_gui.model.messages import Message, joined


def runway(name: str, lines: Sequence[RateLine]) -> Runway:
    serving = _serving(name, lines)
    if not serving:
        return Runway(name=name, min_interval_s=default_min_interval_s(named_scheme=True))
    return Runway(name=name, min_interval_s=interval_for(serving[0].rate(name).normal))


def dependent_runways(
    runways: Sequence[str], lines: Sequence[RateLine]
) -> tuple[DependentRunways, ...]:
    """Runways that share a rate keep its interval between each other's take-offs."""
    groups: dict[frozenset[str], DependentRunways] = {}
    for line in lines:
        names = tuple(name for name in runways if name in line.dependent)
        rates = [line.rate(name).normal for name in names if line.serves(name)]
        if len(names) > 1 and rates:
            group = DependentRunways(runways=names, interval_s=interval_for(min(rates)))
            groups.setdefault(frozenset(names), group)
    return tuple(groups.values())


def assumptions(
    runways: Sequence[str], lines: Sequence[RateLine], *, chosen: bool
) -> Iterator[Message]:
    """`chosen` says that the runways in use were given, so the first line is the right one."""
    unrated, varying = [], []
    low_visibility: dict[float, list[str]] = defaultdict(list)
    for name in runways:
        serving = _serving(name, lines)
        if not serving:
            unrated.append(name)
            continue
        rate = serving[0].rate(name)
        others = {line.rate(name).normal for line in serving if line.departures} - {rate.normal}
        if others and not chosen:
            also = joined(f"{other:g}" for other in sorted(others))
            varying.append(
                Message(
                    "cdm.runway-rates",
                    "{name} {rate:g} an hour (also {also})",
                    name=name,
                    rate=rate.normal,
                    also=also,
                )
            )
        if rate.low_visibility != rate.normal:
            low_visibility[rate.low_visibility].append(name)
    if unrated:
        usual_s = default_min_interval_s(named_scheme=True)
        yield Message(
            "cdm.no-rate",
            "No rate is given for {runways}: the minimum interval is {usual_s} s.",
            runways=joined(unrated),
            usual_s=usual_s,
        )
    if varying:
        yield (
            Message(
                "cdm.rate-varies",
                "The rate depends on the runways in use, and each runway's first line was "
                "taken: {rates}. Name the runways in use to get their line.",
                rates=joined(varying, SEMICOLON),
            )
        )
    if low_visibility:
        rates = (
            Message(
                "cdm.rate-on-runways", "{rate:g} on {runways}", rate=rate, runways=joined(names)
            )
            for rate, names in low_visibility.items()
        )
        yield (
            Message(
                "cdm.low-visibility",
                "Low visibility is a measure of the day, so its rates are not in the airport: "
                "{rates}.",
                rates=joined(rates, SEMICOLON),
            )
        )


def _serving(name: str, lines: Sequence[RateLine]) -> list[RateLine]:
    return [line for line in lines if line.serves(name)]
