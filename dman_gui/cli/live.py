"""`dman live`."""

import json
import sys
from pathlib import Path
from typing import Annotated

from typer import Argument

from dman_gui.cli.options import with_groups
from dman_gui.cli.planning import SearchOptions
from dman_gui.cli.reading import MappingOptions, RuleOptions, read_flights
from dman_gui.language import tr, worded


@with_groups
def live(
    flights: Annotated[
        Path, Argument(metavar="FLIGHTS", help=tr("A list, a .dman scenario or a sample's name."))
    ],
    rules: RuleOptions,
    search: SearchOptions,
    reading: MappingOptions,
) -> None:
    from dman_gui.live.feed import Feed

    feed = Feed(search.applied_to(read_flights(flights, rules, reading).scenario))
    for line in sys.stdin.buffer:
        answer = feed.answer_text(line.decode("utf-8-sig", errors="replace"))
        sentences = {key: list(map(worded, answer[key])) for key in ("alerts", "refused")}
        print(json.dumps(answer | sentences), flush=True)
