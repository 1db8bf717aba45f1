"""`dman import-cdm` and `dman calibrate`."""

from pathlib import Path
from typing import Annotated

import typer

from dman_gui.cli.options import require_toml_name, with_groups
from dman_gui.cli.reading import AirportOption, MappingOptions
from dman_gui.cli.terminal import notify, progress_bar, show
from dman_gui.files.airports import (
    airport_path,
    airport_to_toml,
    is_code,
    load_airport,
    write_airport,
    write_taxi,
)
from dman_gui.language import tr, trn, worded

_Output = Annotated[
    Path | None,
    typer.Option("-o", "--output", metavar="FILE", help=tr("The airport file to write.")),
]


def import_cdm(
    folder: Annotated[
        Path,
        typer.Argument(
            metavar="FOLDER", help=tr("With rate.txt, sidInterval.txt or taxizones.txt.")
        ),
    ],
    icao: Annotated[str, typer.Option(metavar="CODE", help=tr("Which of their airports."))] = "",
    runways: Annotated[
        str, typer.Option(metavar="27L,26R", help=tr("The departure runways in use; default all."))
    ] = "",
    arrivals: Annotated[
        str, typer.Option(metavar="27R,26L", help=tr("The arrival runways in use."))
    ] = "",
    output: _Output = None,
) -> None:
    from dman_gui.files import cdm

    require_toml_name(output)
    imported = cdm.import_cdm(folder, icao, runways=_listed(runways), arrivals=_listed(arrivals))
    notify([*map(str, imported.skipped), *imported.assumptions])
    airport, heading = imported.airport, worded(imported.heading)
    if output is None:
        show(airport_to_toml(airport, heading))
        return
    write_airport(airport, output, heading)
    runway_count, apron_count = len(airport.runways), len(airport.taxi.aprons)
    written = tr("Wrote {icao} to {path}, with {runways} and {aprons}.").format(
        icao=airport.icao,
        path=output,
        runways=trn("{count:,} runway", "{count:,} runways", runway_count).format(
            count=runway_count
        ),
        aprons=trn("{count:,} apron", "{count:,} aprons", apron_count).format(count=apron_count),
    )
    notify([written])


@with_groups
def calibrate(
    history: Annotated[
        Path, typer.Argument(metavar="HISTORY", help=tr("Actual off-block and take-off times."))
    ],
    reading: MappingOptions,
    airport: AirportOption = None,
    output: _Output = None,
) -> None:
    from dman_gui.cli.taxi_report import taxi_report
    from dman_gui.files.history import study_taxi_times

    require_toml_name(output)
    original = None if airport is None or is_code(airport) else airport_path(airport)
    if airport is None and output is not None and output.is_file() and output.stat().st_size:
        original = output
    known = load_airport(source) if (source := original or airport) else None
    with progress_bar() as progress:
        study = study_taxi_times(history, known, reading.to_mapping(), progress=progress)
    notify(study.notices)
    show(taxi_report(study))
    if output is None:
        notify([tr("To write this table into an airport file, add -o FILE.")])
    else:
        write_taxi(study.airport, output, original)
        notify([tr("Wrote the [taxi] table to {path}.").format(path=output)])


def _listed(text: str) -> list[str]:
    return text.replace(",", " ").split()
