"""Compare the translations in resources/locale with the texts in the source.

    python tools/catalogue.py [PART ...]             list what is missing, unused or faulty
    python tools/catalogue.py --update [PART ...]    add empty entries and drop unused ones

A part is the name of a .po file, such as `engine`. After an update, fill in the empty entries
with any editor of gettext files.
"""

import argparse
import ast
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from string import Formatter
from typing import NamedTuple

import polib

from dman_gui.training.files.builtin import builtin_exercises, exercise_messages

ROOT = Path(__file__).resolve().parents[1]
PACKAGE = ROOT / "dman_gui"
LOCALES = ROOT / "resources" / "locale"

PARTS = {
    "exercises": (),
    "training": ("training", "cli/training.py"),
    "dialogs": ("ui/console/airports", "ui/console/importing", "ui/console/exporting"),
    "windows": ("ui",),
    "files": ("files", "cli"),
    "engine": ("",),
}
"""The folders of each part. A source file belongs to the first part that has it."""

_TEXT_ARGUMENTS = {"tr": 1, "N_": 1, "trn": 2, "Message": 2, "Plural": 3}
_HEADER = {"Content-Type": "text/plain; charset=UTF-8", "Plural-Forms": "nplurals=1; plural=0;"}


class Text(NamedTuple):
    """One entry of a catalogue. Only messages have a code."""

    code: str | None
    english: str
    plural: str = ""


def source_texts() -> dict[str, list[Text]]:
    """The texts of each part, in the order of the source."""
    found: dict[str, dict[Text, None]] = {part: {} for part in PARTS}
    for path in sorted(PACKAGE.rglob("*.py")):
        place = path.relative_to(PACKAGE).as_posix()
        part = next(part for part, folders in PARTS.items() if place.startswith(folders))
        found[part].update(dict.fromkeys(_texts_of_module(path)))
    for name in builtin_exercises():
        messages = exercise_messages(name).values()
        found["exercises"].update(dict.fromkeys(Text(m.code, m.template) for m in messages))
    return {part: list(texts) for part, texts in found.items()}


def _texts_of_module(path: Path) -> Iterator[Text]:
    nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
    calls = (node for node in nodes if isinstance(node, ast.Call))
    for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
        name = call.func.id if isinstance(call.func, ast.Name) else ""
        arguments = call.args[: _TEXT_ARGUMENTS.get(name, 0)]
        literals = [str(node.value) for node in arguments if isinstance(node, ast.Constant)]
        # `tr` may be given a text that was marked with N_ elsewhere, but never one made up here.
        if name == "tr" and not isinstance(arguments[0], ast.Constant | ast.JoinedStr | ast.BinOp):
            continue
        if len(literals) < len(arguments):
            raise ValueError(f"{path}, line {call.lineno}: {name} needs literal text")
        if literals:
            yield Text(*literals) if name in ("Message", "Plural") else Text(None, *literals)


def _entries(path: Path) -> dict[Text, polib.POEntry]:
    entries = polib.pofile(path) if path.exists() else []
    return {Text(e.msgctxt, e.msgid, e.msgid_plural): e for e in entries}


def _translation(entry: polib.POEntry) -> str:
    return entry.msgstr_plural[0] if entry.msgid_plural else entry.msgstr


def _fields(template: str) -> set[str]:
    return {field for _, field, _, _ in Formatter().parse(template) if field is not None}


def faults(language: str, parts: list[str]) -> Iterator[str]:
    """A line for each entry that is missing, unused, contradicted or has the wrong fields."""
    wanted = source_texts()
    catalogue = {part: _entries(LOCALES / language / f"{part}.po") for part in PARTS}
    translations: dict[Text, set[str]] = defaultdict(set)
    templates: dict[str | None, set[str]] = defaultdict(set)
    for part in PARTS:
        for text in wanted[part]:
            templates[text.code].add(text.english)
            if text in catalogue[part] and catalogue[part][text].translated():
                translations[text].add(_translation(catalogue[part][text]))
    for part in parts:
        for text in catalogue[part].keys() - wanted[part]:
            yield f"{part}: unused: {text.english!r}"
        for text in wanted[part]:
            entry = catalogue[part].get(text)
            if text.code and len(templates[text.code]) > 1:
                yield f"{part}: the code {text.code} has several texts"
            if entry is None or not entry.translated():
                yield f"{part}: missing: {text.english!r}"
            elif len(translations[text]) > 1:
                yield f"{part}: {text.english!r} is translated as {sorted(translations[text])}"
            elif _fields(_translation(entry)) != _fields(text.plural or text.english):
                yield f"{part}: the translation of {text.english!r} has other fields"


def update(language: str, parts: list[str]) -> None:
    """Rewrite the parts in the source's order. A text that has moved keeps its translation."""
    known: dict[Text, polib.POEntry] = {}
    for path in sorted((LOCALES / language).glob("*.po")):
        known |= {text: entry for text, entry in _entries(path).items() if entry.translated()}
    wanted = source_texts()
    for part in parts:
        catalogue = polib.POFile(wrapwidth=0)
        catalogue.header = "Translated by a language model, and not yet reviewed by a controller."
        catalogue.metadata = {"Language": language, **_HEADER}
        catalogue.extend(known[text] if text in known else _empty(text) for text in wanted[part])
        catalogue.save(str(LOCALES / language / f"{part}.po"))


def _empty(text: Text) -> polib.POEntry:
    forms = {"msgid_plural": text.plural, "msgstr_plural": {0: ""}} if text.plural else {}
    return polib.POEntry(msgctxt=text.code, msgid=text.english, **forms)


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parser.add_argument("--update", action="store_true")
    parser.add_argument("--language", default="zh")
    options = parser.parse_args()
    parts = options.parts or list(PARTS)
    if unknown := set(parts) - set(PARTS):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    if options.update:
        update(options.language, parts)
    found = list(faults(options.language, parts))
    print("\n".join(found) or "The catalogue is complete.")
    return bool(found)


if __name__ == "__main__":
    sys.exit(main())
