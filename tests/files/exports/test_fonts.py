import io

import pytest
from pypdf import PdfReader
from reportlab.pdfgen.canvas import Canvas

from dman_gui.files.exports import fonts
from dman_gui.files.exports.pdf import draw_text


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
