"""Translation. Text stays English until the console chooses a language.

`xgettext -ktr -klater -ktrn:1,2` collects the strings; catalogues go in resources/locale.
"""

import gettext
from pathlib import Path

from dman_gui.bundled import RESOURCES

_catalogue = gettext.NullTranslations()


def use_language(name: str, folder: Path = RESOURCES / "locale") -> None:
    """A language that has no catalogue gives English."""
    global _catalogue
    _catalogue = gettext.translation("dman", folder, [name], fallback=True)


def tr(text: str) -> str:
    return _catalogue.gettext(text)


def trn(one: str, many: str, count: int) -> str:
    return _catalogue.ngettext(one, many, count)


def later(text: str) -> str:
    """Marks a string in a table, to go through `tr` when it is used."""
    return text
