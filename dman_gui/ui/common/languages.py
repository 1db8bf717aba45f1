"""Choosing the language of every open window."""

from PySide6.QtCore import QEvent, QLibraryInfo, QLocale, QTranslator
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QApplication

from dman_gui import language
from dman_gui.model.errors import InputError
from dman_gui.ui.common.preferences import Preferences

_NO_FONT = (
    "No font on this computer has Chinese characters, so DMAN stays in English. On Linux, install "
    "fonts-wqy-microhei (Debian, Ubuntu), wqy-microhei-fonts (Fedora) or wqy-microhei (Arch). "
    "On Windows, add the Chinese (Simplified) fonts under Optional features. Then restart DMAN."
)
"""In English only, since its translation could not be shown."""


def preferred_language(preferences: Preferences) -> str:
    """That of DMAN_LANGUAGE, else the one last chosen in the View menu, else the system's."""
    return (
        language.environment_language()
        or language.language_code(preferences.text("language"))
        or language.language_code(QLocale.system().name())
        or language.ENGLISH
    )


def switch_language(code: str) -> None:
    """Each window then gets a LanguageChange event. Raises InputError if there is no font."""
    if code == "zh" and not has_chinese_font():
        language.use_language(language.ENGLISH)
        raise InputError(_NO_FONT)
    if code != language.current_language():
        language.use_language(code)
    application = QApplication.instance()
    assert application is not None
    # Qt's own texts, such as those of its file dialogs, have a catalogue of their own.
    for old in application.findChildren(QTranslator):
        application.removeTranslator(old)
        old.deleteLater()
    translator = QTranslator(application)
    folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    if translator.load(QLocale(code), "qtbase", "_", folder):
        application.installTranslator(translator)
    QApplication.postEvent(application, QEvent(QEvent.Type.LanguageChange))


def has_chinese_font() -> bool:
    return bool(QFontDatabase.families(QFontDatabase.WritingSystem.SimplifiedChinese))
