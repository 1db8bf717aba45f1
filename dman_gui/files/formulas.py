"""Keeping text from becoming a formula when a spreadsheet opens CSV or takes a paste."""

import re

_RISKY = re.compile(r"'*\s*[=+\-@＝＋－＠]")
_QUOTED = re.compile(r'="([0-9A-Za-z :./+-]*)"')


def guard(text: str) -> str:
    """Put an apostrophe before text that a sheet would evaluate, or that `unguard` would alter."""
    return f"'{text}" if _RISKY.match(text) else text


def unguard(cell: str) -> str:
    """Undo `guard`, and the ="0805" by which other programs keep leading zeros."""
    if cell.startswith("'") and _RISKY.match(cell):
        return cell[1:]
    quoted = _QUOTED.fullmatch(cell) if cell.startswith("=") else None
    return quoted[1] if quoted else cell
