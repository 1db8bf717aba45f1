"""Where the shipped airports, samples, fonts and exercises are."""

from pathlib import Path

_IN_WHEEL = Path(__file__).resolve().parent / "resources"
_IN_CHECKOUT = Path(__file__).resolve().parent.parent / "resources"

RESOURCES = _IN_WHEEL if _IN_WHEEL.is_dir() else _IN_CHECKOUT
