import io

import pytest
from pypdf import PdfReader
from reportlab.pdfgen.canvas import Canvas

from dman_gui.files.exports import fonts
from dman_gui.files.exports.pdf import draw_text
from dman_gui.language import worded
from dman_gui.model.errors import InputError


def drawn(text):
    file = io.BytesIO()
    canvas = Canvas(file)
    draw_text(canvas, text, 50, 50, 400)
    canvas.save()
    return file.getvalue()


def test_chinese_is_embedded_from_an_installed_font():
    if fonts.font_runs("浦", "Helvetica") == [("浦", "STSong-Light")]:
        pytest.skip("no Chinese TrueType font is installed")
    pdf = drawn("CES1 浦东")
    assert b"/FontFile2" in pdf
    assert b"STSong" not in pdf
    assert PdfReader(io.BytesIO(pdf)).pages[0].extract_text().strip() == "CES1 浦东"


def test_without_an_installed_font_chinese_is_left_to_the_viewer(monkeypatch):
    monkeypatch.setattr(fonts, "_INSTALLED", ("absent.ttf",))
    assert b"STSong" in drawn("浦东")


@pytest.fixture
def font_folder(tmp_path, monkeypatch):
    """A Linux computer whose only fonts are in this folder, and cannot be embedded."""
    monkeypatch.setattr(fonts, "_INSTALLED", ("absent.ttf",))
    monkeypatch.setattr(fonts.rl_config, "TTFSearchPath", [str(tmp_path)])
    monkeypatch.setattr(fonts.sys, "platform", "linux")
    fonts._can_show_chinese.cache_clear()
    yield tmp_path
    fonts._can_show_chinese.cache_clear()


def test_a_chinese_page_without_any_chinese_font_says_what_to_install(font_folder, chinese):
    with pytest.raises(InputError) as caught:
        drawn("浦东")
    assert "请安装一种，如软件包 fonts-wqy-microhei" in worded(caught.value)


def test_a_chinese_page_relies_on_a_font_that_only_the_viewer_can_use(font_folder, chinese):
    (font_folder / "NotoSansCJK-Regular.ttc").touch()
    assert b"STSong" in drawn("浦东")
