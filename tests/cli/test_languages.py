"""The command line in Chinese: sentences are translated, and keys and values are not."""

import io
import json
import os
import re
import subprocess
import sys
from importlib import metadata
from pathlib import Path

import openpyxl
import pytest
from pypdf import PdfReader
from rich.cells import cell_len

from dman_gui.files.wrapping import wrapped

ROOT = Path(__file__).parents[2]
LIST = "callsign,type,eobt\nA1,A320,2026-03-01 08:00\n"


def lower_case_words(text):
    return set(re.findall(r"(?<![\w.-])[A-Z]?[a-z]{3,}\b", text))


def test_help_is_translated_with_typers_own_headings():
    done = subprocess.run(
        [sys.executable, "-m", "dman_gui", "check", "--help"],
        cwd=ROOT,
        env={**os.environ, "DMAN_LANGUAGE": "zh_CN.UTF-8"},
        capture_output=True,
        encoding="utf-8",
        check=True,
    )
    assert done.stdout.startswith("用法：dman check")
    assert not lower_case_words(done.stdout) & {"Options", "Arguments", "Show", "required", "the"}


def test_the_systems_locale_does_not_choose_the_language(dman, monkeypatch):
    for name in ("LANG", "LC_ALL", "LANGUAGE"):
        monkeypatch.setenv(name, "zh_CN.UTF-8")
    assert "Pudong morning peak" in dman("samples").out


def test_a_language_that_dman_lacks_gets_one_line_and_english(dman, monkeypatch):
    monkeypatch.setenv("DMAN_LANGUAGE", "fr")
    run = dman("samples")
    assert (run.status, "Pudong morning peak" in run.out) == (0, True)
    assert run.err == "DMAN_LANGUAGE must be en or zh, not 'fr', so this is in English.\n"


def test_the_table_has_no_english_and_its_columns_line_up(dman, chinese):
    run = dman("plan list.csv --method fcfs", LIST + "东航5101,B738,2026-03-01 08:00\n")
    assert not lower_case_words(run.out + run.err)
    _, flights, _, figures = run.out.split("\n\n")
    for table in (flights, figures):
        assert len({cell_len(line) for line in table.splitlines()}) == 1


@pytest.mark.parametrize(
    ("line", "text", "said"),
    [
        ("plan", None, "缺少参数 'FLIGHTS'。"),
        ("plan list.csv --method x", LIST, "的值无效：'x' 不是 'optimal', 'fcfs' 之一。"),
        ("plan absent.csv", None, "absent.csv：文件不存在"),
        ("plan list.csv --method fcfs -o no/plan.csv", LIST, "无法写入：文件夹不存在"),
        ("plan list.csv --window x", LIST, "--window：'x' 不是分钟数"),
        ("plan list.csv", "callsign,eobt\nA1,8:75", "第 2 行，eobt 列：'8:75' 不是形如"),
        ("plan list.csv", "callsign,eobt\nA1,01/02/2026 0800", "--month-first  月在前"),
        (
            "plan list.csv --skip-bad-rows",
            "callsign,eobt\nA1,",
            "离场航班。已跳过第 2 行：缺少时间",
        ),
        ("plan list.csv", '[{"callsign" "A1"}]', "不是有效的 JSON：此处应有冒号"),
        ("plan list.csv --airport zspd", "callsign,eobt,rwy\nA1,0800,35", "没有跑道 '35'；是否指"),
        ("plan pudong-paper --airport list.csv", "name = 'x'", "runways：缺少此项"),
        ("plan pudong-paper --airport list.csv", "runway = 1", "未知的键；是否指 'runways'？"),
        ("plan pudong-paper --airport list.csv", "runways = 1", "runways：应为表，现为 1"),
        ("plan pudong-paper --airport list.csv", "name = x", "值无效；文本需要加引号"),
        ("plan pudong-paper --mapping list.csv", "header_line = -1", "必须大于或等于 0，现为 -1"),
        ("calibrate list.csv", "aobt,atot\n0800,0800", "已跳过第 2 行：滑行时间为 0"),
    ],
)
def test_an_error_is_in_chinese_whoever_found_it(dman, chinese, line, text, said):
    run = dman(line, text)
    assert run.status == 2
    assert "错误：" in run.err
    assert said in run.err


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".json"])
def test_a_plan_exported_in_chinese_reads_back_as_the_english_one(dman, monkeypatch, suffix):
    dman(f"plan pudong-peak --method fcfs -o en{suffix}")
    monkeypatch.setenv("DMAN_LANGUAGE", "zh")
    dman(f"plan pudong-peak --method fcfs -o zh{suffix}")
    monkeypatch.delenv("DMAN_LANGUAGE")
    english, chinese = (dman(f"plan {n}{suffix} --method fcfs --format csv") for n in ("en", "zh"))
    assert chinese == english
    assert english.out.count("made up") == 25


def test_the_pdf_and_the_sheets_name_are_in_chinese(dman, chinese, monkeypatch):
    monkeypatch.setattr("dman_gui.files.exports.fonts._can_show_chinese", lambda: True)
    for suffix in ("pdf", "xlsx"):
        dman(f"plan pudong-peak --method fcfs --runway 34 --from 0800 -o plan.{suffix}")
    text = PdfReader("plan.pdf").pages[0].extract_text()
    assert "上海浦东" in text
    assert not lower_case_words(text)
    assert openpyxl.load_workbook("plan.xlsx").sheetnames == ["离场航班", "DMAN summary"]


def test_json_keeps_its_keys_and_status_and_translates_its_alerts(dman, chinese):
    run = dman("plan list.csv --method fcfs --format json", "callsign,etot,ctot\nA1,0840,0810\n")
    plan = json.loads(run.out)
    assert (plan["status"], plan["flights"][0]["callsign"]) == ("fcfs", "A1")
    assert "时隙" in "".join(plan["alerts"])


def test_live_translates_a_refusal(dman, chinese, monkeypatch):
    line = b'{"at": "0800", "reports": [{"callsign": "A1", "state": "redy"}]}\n'
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(line)))
    (refusal,) = json.loads(dman("live list.csv --method fcfs", LIST).out)["refused"]
    assert refusal == "reports[1].state：不能是 'redy'；是否指 'ready'？"


def test_live_says_in_chinese_why_a_line_is_not_json(dman, chinese, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b'{"at" 1}\n')))
    (refusal,) = json.loads(dman("live list.csv --method fcfs", LIST).out)["refused"]
    assert refusal == "不是有效的 JSON：第 7 列，此处应有冒号。"


def test_an_unknown_version_is_said_in_chinese(dman, chinese, monkeypatch):
    def not_installed(name):
        raise metadata.PackageNotFoundError(name)

    monkeypatch.setattr(metadata, "version", not_installed)
    assert lower_case_words(dman("--version").out) == {"dman"}


def test_chinese_wraps_by_its_width_and_never_before_a_full_stop():
    lines = wrapped("所有航班。per_arrival_s 为零", 8, cell_len)
    assert lines == ["所有航", "班。", "per_arrival_s", "为零"]
    assert wrapped("one two three", 7, len) == ["one two", "three"]
