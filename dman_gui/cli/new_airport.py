"""`dman new-airport`."""

from pathlib import Path
from typing import Annotated

import typer

from dman_gui.cli.options import require_toml_name
from dman_gui.cli.terminal import notify, progress_bar, show
from dman_gui.files.airports import airport_to_toml, propose_airport
from dman_gui.files.atomic import keep_a_copy, write_atomically
from dman_gui.files.layouts import read_layout
from dman_gui.language import tr, worded


def new_airport(
    code: Annotated[
        str, typer.Argument(metavar="CODE", help=tr("An ICAO or IATA code, such as EGLL or LHR."))
    ],
    layout: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help=tr("X-Plane's apt.dat, Overpass JSON or GeoJSON.")),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("-o", "--output", metavar="FILE", help=tr("The airport file to write.")),
    ] = None,
) -> None:
    require_toml_name(output)
    with progress_bar() as progress:
        imported = read_layout(layout, code, progress=progress) if layout else None
    proposal = propose_airport(code, imported)
    airport = proposal.airport
    text = airport_to_toml(airport, worded(proposal.heading))
    notify(proposal.notices)
    if output is None:
        show(text)
        return
    if copy := keep_a_copy(output, unless=text.encode()):
        notify([tr("The file that was there is kept as {path}.").format(path=copy)])
    write_atomically(output, text.encode())
    written = tr("Wrote {airport} to {path}.")
    notify([written.format(airport=f"{airport.icao} {airport.name}".strip(), path=output)])
