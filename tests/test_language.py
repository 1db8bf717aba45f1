import copy
import pickle
import shutil

import polib
import pytest

from dman_gui.language import language_code, worded
from dman_gui.model.errors import InputError
from dman_gui.model.messages import Message, Plural, joined, some_of
from tools import catalogue


def test_a_message_is_its_english_text_and_keeps_its_code():
    message = Plural(
        "test.flights", "{count} flight on {rwy}", "{count} flights on {rwy}", 2, rwy="09"
    )
    for same in (message, copy.deepcopy(message), pickle.loads(pickle.dumps(message))):
        assert same == "2 flights on 09"
        assert (same.code, same.parameters) == ("test.flights", {"count": 2, "rwy": "09"})


def test_an_error_is_worded_with_its_place_and_its_nested_messages(chinese):
    error = InputError(some_of(f"A{n}" for n in range(14)), source="day.csv", line=3)
    assert str(error).startswith("day.csv, line 3: A0, A1, ")
    assert worded(error).startswith("day.csv，第 3 行：A0、A1、")
    assert worded(error).endswith("A11 及另外 2 项")


def test_users_text_is_never_translated_or_formatted(chinese):
    assert worded(joined(["line {line}", "", "Ready"], " ")) == "line {line} Ready"
    assert worded(Message("place.column", "column {column}", column="{0}")) == "{0} 列"


@pytest.mark.parametrize(
    ("locale", "code"),
    [("zh", "zh"), ("zh_CN.UTF-8", "zh"), ("ZH-Hans", "zh"), ("en_GB", "en"), ("fr", None)],
)
def test_a_locale_names_its_language(locale, code):
    assert language_code(locale) == code


def test_the_chinese_catalogue_has_every_text_with_its_fields():
    assert list(catalogue.faults("zh", list(catalogue.PARTS))) == []


def test_a_missing_or_faulty_entry_is_found(tmp_path, monkeypatch):
    shutil.copytree(catalogue.LOCALES, tmp_path, dirs_exist_ok=True)
    monkeypatch.setattr(catalogue, "LOCALES", tmp_path)
    entries = polib.pofile(tmp_path / "zh" / "engine.po")
    entries.find("column {column}", msgctxt="place.column").msgstr = ""
    entries.find("line {line}", msgctxt="place.line").msgstr = "第 {row} 行"
    entries.save()
    assert sorted(catalogue.faults("zh", ["engine"])) == [
        "engine: missing: 'column {column}'",
        "engine: the translation of 'line {line}' has other fields",
    ]
