"""`dman import-cdm` and `dman calibrate`."""

from pathlib import Path
from typing import Annotated

import typer

from dman_gui.cli.options import with_groups
from dman_gui.cli.reading import AirportOption, MappingOptions
from dman_gui.cli.terminal import notify, progress_bar, show
from dman_gui.files.airports import (
    airport_path,
    airport_to_toml,
    load_airport,
    write_airport,
    write_taxi,
)
from dman_gui.files.lists.listing import counted
from dman_gui.model.errors import InputError

_Output = Annotated[
    Path | None, typer.Option("-o", "--output", metavar="FILE", help="The airport file to write.")
]


def import_cdm(
    folder: Annotated[
        Path,
        typer.Argument(metavar="FOLDER", help="With rate.txt, sidInterval.txt or taxizones.txt."),
    ],
    icao: Annotated[str, typer.Option(metavar="CODE", help="Which of their airports.")] = "",
    runways: Annotated[
        str, typer.Option(metavar="27L,26R", help="The departure runways in use; default all.")
    ] = "",
    arrivals: Annotated[
        str, typer.Option(metavar="27R,26L", help="The arrival runways in use.")
    ] = "",
    output: _Output = None,
) -> None:
    """Make an airport file from the files of the EuroScope CDM plugin."""
    from dman_gui.files import cdm

    _check_name(output)
    imported = cdm.import_cdm(folder, icao, runways=_listed(runways), arrivals=_listed(arrivals))
    notify([*map(str, imported.skipped), *imported.assumptions])
    airport, heading = imported.airport, imported.heading
    if output is None:
        show(airport_to_toml(airport, heading))
        return
    write_airport(airport, output, heading)
    parts = [counted(len(airport.runways), "runway"), counted(len(airport.taxi.aprons), "apron")]
    notify([f"Wrote {airport.icao} to {output}, with {' and '.join(parts)}."])


@with_groups
def calibrate(
    history: Annotated[
        Path, typer.Argument(metavar="HISTORY", help="Actual off-block and take-off times.")
    ],
    reading: MappingOptions,
    airport: AirportOption = None,
    output: _Output = None,
) -> None:
    """Fit taxi times to past days. With -o, only the [taxi] table of an existing file changes."""
    from dman_gui.cli.taxi_report import taxi_report
    from dman_gui.files.history import study_taxi_times

    _check_name(output)
    original = None if airport is None else airport_path(airport)
    if original is None and output is not None and output.is_file() and output.stat().st_size:
        original = output
    known = None if original is None else load_airport(original)
    with progress_bar() as progress:
        study = study_taxi_times(history, known, reading.to_mapping(), progress=progress)
    notify(study.notices)
    show(taxi_report(study))
    if output is None:
        notify(["To write this table into an airport file, add -o FILE."])
    else:
        write_taxi(study.airport, output, original)
        notify([f"Wrote the [taxi] table to {output}."])


def _listed(text: str) -> list[str]:
    return text.replace(",", " ").split()


def _check_name(output: Path | None) -> None:
    if output is not None and output.suffix.lower() != ".toml":
        raise InputError("the name must end in .toml", source=str(output))
