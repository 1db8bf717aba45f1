"""Where settings, autosaves, logs and the compiled search are kept."""

import os
from pathlib import Path

import platformdirs

_APPLICATION = "dman"


def data_folder() -> Path:
    """DMAN_HOME, else the platform's folder. It may not exist, and may not be writable."""
    home = os.environ.get("DMAN_HOME")
    return Path(home) if home else platformdirs.user_data_path(_APPLICATION, appauthor=False)


def cache_folder() -> Path:
    return platformdirs.user_cache_path(_APPLICATION, appauthor=False)
