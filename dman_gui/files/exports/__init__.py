"""Writing a plan for people and for other programs.

Sentences are in the user's language. Keys and column names are the same in every language.
"""

from pathlib import Path

from dman_gui.files.atomic import write_atomically
from dman_gui.files.exports.content import COLUMNS, Export, Selection
from dman_gui.files.exports.delimited import cdm_text, clipboard_text, csv_text
from dman_gui.files.exports.document import json_text
from dman_gui.files.exports.summary import status_text
from dman_gui.model.errors import InputError
from dman_gui.model.messages import Message, joined
from dman_gui.model.plan import Plan
from dman_gui.model.scenario import Scenario

__all__ = [
    "COLUMNS",
    "FORMATS",
    "Export",
    "Selection",
    "cdm_text",
    "checked_extension",
    "clipboard_text",
    "csv_text",
    "export_plan",
    "json_text",
    "status_text",
    "write_export",
]

FORMATS: dict[str, str] = {
    ".csv": "CSV",
    ".xlsx": Message("export.format-xlsx", "Excel workbook"),
    ".json": "JSON",
    ".pdf": Message("export.format-pdf", "PDF to print"),
    ".tsv": Message("export.format-tsv", "Tab-separated text"),
    ".txt": Message("export.format-cdm", "CDM plugin data"),
}


def export_plan(
    scenario: Scenario, plan: Plan, path: Path, selection: Selection | None = None
) -> None:
    """Write in the format of the extension. On `InputError` an existing file is untouched."""
    write_export(Export(scenario, plan, selection or Selection()), path)


def write_export(export: Export, path: Path) -> None:
    write_atomically(path, _encode(export, checked_extension(path)))


def checked_extension(path: Path) -> str:
    if path.suffix.lower() not in FORMATS:
        raise InputError(
            Message(
                "export.wrong-suffix",
                "the name must end in one of {suffixes}",
                suffixes=joined(FORMATS),
            ),
            source=str(path),
        )
    return path.suffix.lower()


def _encode(export: Export, extension: str) -> bytes:
    match extension:
        case ".xlsx":
            from dman_gui.files.exports.workbook import xlsx_bytes

            return xlsx_bytes(export)
        case ".pdf":
            from dman_gui.files.exports.pdf import pdf_bytes

            return pdf_bytes(export)
        case ".json":
            return json_text(export).encode(errors="replace")
        case ".txt":
            return cdm_text(export).encode(errors="replace")
    # Without the byte-order mark Excel reads UTF-8 as the computer's own code page.
    text = csv_text(export, "\t" if extension == ".tsv" else ",", "\r\n")
    return text.encode("utf-8-sig", errors="replace")
