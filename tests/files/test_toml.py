import tomllib

import pytest

from dman_gui.files.toml import (
    DataError,
    Document,
    Seconds,
    errors_under,
    minutes,
    parse_toml,
    read_toml,
    seconds,
    validate,
)
from dman_gui.files.toml.lines import line_of
from dman_gui.model.errors import InputError


class Sample(Document):
    interval_s: Seconds
    title: str = ""


def parse(text):
    return parse_toml(text, "sample.toml", lambda data: validate(Sample, data))


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        ("\ninterval = 1", 2, "interval: unknown key; did you mean 'interval_s'?"),
        ("zzz = 1", 1, "the choices are format, interval_s, title"),
        ("title = 'x'", None, "interval_s: is missing"),
        ("interval_s = 'soon'", 1, "needs a whole number, not 'soon'"),
        ("interval_s = 1.5", 1, "needs a whole number, not 1.5"),
        ("interval_s = true", 1, "needs a number, not true or false"),
        ("interval_s = -1", 1, "must be greater than or equal to 0, not -1"),
        ("novelty = 1\nformat = 2", 2, "format 2, from a newer DMAN"),
        ("format = 'one'", 1, "needs a whole number"),
        ("\ntitle = north", 2, "text needs quotes"),
        ("title = 35R", 1, "text needs quotes"),
        ("title = “north”", 1, "straight quotes"),
        ("interval_s = 1\ntitle = [", 2, "not valid TOML"),
        ("title = " + "[" * 5000, None, "nested too deeply"),
        ("a" + ".a" * 50_000 + " = 1", None, "nested too deeply"),
        ("interval_s = " + "9" * 5000, None, "too long"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_fault_gets_its_file_line_and_cause(text, line, message):
    with pytest.raises(InputError) as caught:
        parse(text)
    assert (caught.value.source, caught.value.line) == ("sample.toml", line)
    assert message in str(caught.value)


TRICKY = '''\
text = """
[not.a.table]
fake = "#" """
"a.b" . 'c' = 1979-05-27 07:32:00.5  # [comment]
[[stop]]
[[stop]]
rows = [
  [1, 2.5],
  { at = ']', to = [3] },
]
[[stop.call]]
[stop.call.deep]
last = 1
'''


@pytest.mark.parametrize(
    ("keys", "line"),
    [
        (("a.b", "c"), 4),
        (("stop", 0), 5),
        (("stop", 1, "absent"), 6),
        (("stop", 1, "rows", 0, 1), 8),
        (("stop", 1, "rows", 1, "to", 0), 9),
        (("stop", 1, "call", 0, "deep", "last"), 13),
        (("fake",), None),
    ],
)
def test_lines_are_found_through_strings_comments_and_nesting(keys, line):
    assert "stop" in tomllib.loads(TRICKY)
    assert line_of(TRICKY, keys) == line


def test_an_embedded_parts_fault_is_placed_below_its_keys():
    with (
        pytest.raises(DataError, match=r"^event\[3\]\.interval_s: is missing"),
        errors_under("event", 2),
    ):
        validate(Sample, {})


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "gbk"])
def test_a_file_saved_by_a_windows_editor_reads_the_same(tmp_path, encoding):
    path = tmp_path / "sample.toml"
    path.write_bytes('title = "上海浦东"\r\n'.encode(encoding))
    assert read_toml(path, dict) == {"title": "上海浦东"}


def test_pasted_spaces_and_quoted_numbers_are_understood():
    assert parse('format = "1"\ninterval_s =\xa0"90"').interval_s == 90


def test_every_whole_second_survives_being_written_as_minutes():
    assert [seconds(minutes(whole)) for whole in range(7200)] == list(range(7200))
