import pytest

from dman_gui.files.text import decode, read_bytes
from dman_gui.model.errors import InputError


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *(("航班号,Zürich\n", name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-32")),
        ("航班号,机型\nCES1,A320\n", "utf-16-le"),
        ("航班号,机型\nCES1,A320\n", "gbk"),
        ("callsign,remark\nCES1,晚\n", "gbk"),
        *((f"CES1,{word}\n", "gbk") for word in ("北京", "昆明 拉萨", "时间窗", "状态", "航班號")),
        *((f"CES1,{word}\n", "utf-8") for word in ("é", "да", "μ", "Hawaiʻi", "תל אביב")),
        ("挡博抚官,Zürich,Málaga\n", "gbk"),
        ("航班號,機型\n", "big5"),
        ("便名,機種\n", "cp932"),
        ("편명,기종\n", "cp949"),
        ("Рейс,Тип\n", "cp1251"),
        ("РЕЙС,МОСКВА\n", "cp1251"),
        ("Zürich,Conceição,MÁLAGA\n", "cp1252"),
    ],
)
def test_text_comes_back_from_each_encoding(text, encoding):
    assert decode(text.replace("\n", "\r\n").encode(encoding), "file").text == text


def test_a_named_encoding_overrides_the_guess():
    assert decode("Рейс".encode("cp1251"), "file", "cp1251").text == "Рейс"
    with pytest.raises(InputError, match="not a known encoding"):
        decode(b"A", "file", "morse")


def test_a_standard_that_is_named_includes_what_windows_added_to_it():
    assert decode("①髙".encode("cp932"), "file", "shift-jis").text == "①髙"


def test_a_file_past_the_limit_is_refused(tmp_path):
    (tmp_path / "list").write_bytes(b"1234")
    assert read_bytes(tmp_path / "list", 4) == b"1234"
    with pytest.raises(InputError, match="larger than the limit"):
        read_bytes(tmp_path / "list", 3)
