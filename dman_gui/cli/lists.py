"""`dman map` and `dman samples`."""

from pathlib import Path
from typing import Annotated

import typer

from dman_gui.cli.options import with_groups
from dman_gui.cli.reading import MappingOptions
from dman_gui.cli.terminal import aligned, notify, show
from dman_gui.files.lists import apply_mapping, guess_mapping, read_table, save_mapping
from dman_gui.files.lists.listing import counted, skipped_notices
from dman_gui.files.lists.mapping_file import mapping_text
from dman_gui.files.samples import SAMPLES
from dman_gui.model.errors import InputError


@with_groups
def map_list(
    flights: Annotated[Path, typer.Argument(metavar="FLIGHTS", help="A flight list.")],
    reading: MappingOptions,
    output: Annotated[
        Path | None, typer.Option("-o", "--output", metavar="FILE", help="Save it as .toml.")
    ] = None,
) -> None:
    """Show how a list is read, as a mapping to save."""
    if output is not None and output.suffix.lower() != ".toml":
        raise InputError("the name must end in .toml", source=str(output))
    given = reading.to_mapping()
    table = read_table(flights, sheet=given.sheet, encoding=given.encoding)
    listing = apply_mapping(table, given)
    found = [counted(len(listing.flights), "departure"), counted(len(listing.arrivals), "arrival")]
    notify(
        [*listing.notices, *skipped_notices(listing.skipped, table.unit), f"{', '.join(found)}."]
    )
    mapping = guess_mapping(table, given)
    if output is None:
        show(mapping_text(mapping))
    else:
        save_mapping(mapping, output)


def samples() -> None:
    """List the samples that can stand for a file."""
    show("\n".join(aligned([(s.name, f"{s.title}: {s.credit}") for s in SAMPLES])))
