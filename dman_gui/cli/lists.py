"""`dman map` and `dman samples`."""

from pathlib import Path
from typing import Annotated

import typer

from dman_gui.cli.options import require_toml_name, with_groups
from dman_gui.cli.reading import MappingOptions
from dman_gui.cli.terminal import aligned, notify, show
from dman_gui.files.lists import (
    apply_mapping,
    guess_mapping,
    mapping_text,
    read_table,
    save_mapping,
    skipped_notices,
)
from dman_gui.files.samples import SAMPLES
from dman_gui.language import tr, trn


@with_groups
def map_list(
    flights: Annotated[Path, typer.Argument(metavar="FLIGHTS", help=tr("A flight list."))],
    reading: MappingOptions,
    output: Annotated[
        Path | None, typer.Option("-o", "--output", metavar="FILE", help=tr("Save it as .toml."))
    ] = None,
) -> None:
    require_toml_name(output)
    given = reading.to_mapping()
    table = read_table(flights, given)
    listing = apply_mapping(table, given)
    departures, arrivals = len(listing.flights), len(listing.arrivals)
    found = tr("{departures}, {arrivals}.").format(
        departures=trn("{count:,} departure", "{count:,} departures", departures).format(
            count=departures
        ),
        arrivals=trn("{count:,} arrival", "{count:,} arrivals", arrivals).format(count=arrivals),
    )
    notify([*listing.notices, *skipped_notices(listing.skipped, table), found])
    mapping = guess_mapping(table, given)
    if output is None:
        show(mapping_text(mapping))
    else:
        save_mapping(mapping, output)


def samples() -> None:
    show("\n".join(aligned([(s.name, s.description) for s in SAMPLES])))
