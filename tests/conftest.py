import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from dman_gui.language import ENGLISH, use_language

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=[*HealthCheck]
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """Other people's files, which are not part of the project."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip("../shared is absent")
    return folder


@pytest.fixture(autouse=True)
def english(monkeypatch):
    """Every test starts in English, whatever the machine's or an earlier test's language."""
    monkeypatch.delenv("DMAN_LANGUAGE", raising=False)
    use_language(ENGLISH)


@pytest.fixture(autouse=True)
def no_overpass(monkeypatch):
    """A test that has not started a stand-in must not reach the real service."""
    monkeypatch.setenv("DMAN_OVERPASS_URL", "none")


@pytest.fixture
def chinese(english, monkeypatch):
    monkeypatch.setenv("DMAN_LANGUAGE", "zh")
    use_language("zh")


@pytest.fixture(autouse=True)
def user_folder(tmp_path_factory, monkeypatch):
    """Keep settings, autosaves and logs out of the real user's folders."""
    folder = tmp_path_factory.mktemp("user")
    monkeypatch.setenv("DMAN_HOME", str(folder))
    return folder
