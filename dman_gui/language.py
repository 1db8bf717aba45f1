"""The user's language. Only the edges use this: the console, the command line and the PDFs.

A catalogue is the gettext .po files in resources/locale/LANGUAGE, one for each part of DMAN.
`python tools/catalogue.py` lists what they lack.
"""

import gettext
import io
import os
import re
from pathlib import Path

from dman_gui.bundled import RESOURCES
from dman_gui.model.messages import Joined, Message, Plural

LOCALES = RESOURCES / "locale"
ENGLISH = "en"
LANGUAGES = {ENGLISH: "English", "zh": "简体中文"}
"""Each language's name for itself, by its ISO 639 code."""

_language = ENGLISH
_catalogue = gettext.NullTranslations()


def language_code(locale: str) -> str | None:
    """The language of a locale such as zh_CN.UTF-8, or None if DMAN does not speak it."""
    code = re.split(r"[-_.@]", locale.strip().lower())[0]
    return code if code in LANGUAGES else None


def environment_language() -> str | None:
    """The language that DMAN_LANGUAGE asks for."""
    return language_code(os.environ.get("DMAN_LANGUAGE", ""))


def current_language() -> str:
    return _language


def use_language(code: str) -> None:
    global _language, _catalogue
    catalogue = gettext.NullTranslations()
    for path in sorted((LOCALES / code).glob("*.po")):
        catalogue.add_fallback(_read(path))
    _language, _catalogue = code, catalogue


def _read(path: Path) -> gettext.NullTranslations:
    # Imported here, so that starting in English does not pay for it.
    import polib

    return gettext.GNUTranslations(io.BytesIO(polib.pofile(path, encoding="utf-8").to_binary()))


def tr(text: str) -> str:
    """One of the edge's own texts: a label, a heading or a line of help."""
    return _catalogue.gettext(text) if text else text


def trn(singular: str, plural: str, count: int) -> str:
    return _catalogue.ngettext(singular, plural, count)


def N_(text: str) -> str:
    """Marks a text in a table for the catalogue. It goes through `tr` when it is shown."""
    return text


def worded(said: str | BaseException) -> str:
    """A message or an error from the engine in the user's language. Other text is unchanged."""
    text = str(said)
    if not isinstance(text, Message):
        return text
    if isinstance(text, Joined):
        return worded(text.separator).join(map(worded, text.parts))
    if isinstance(text, Plural):
        count = text.parameters["count"]
        assert isinstance(count, int)
        template = _catalogue.npgettext(text.code, text.singular, text.plural, count)
    else:
        template = _catalogue.pgettext(text.code, text.template)
    return template.format_map(
        {
            name: worded(value) if isinstance(value, str | BaseException) else value
            for name, value in text.parameters.items()
        }
    )
