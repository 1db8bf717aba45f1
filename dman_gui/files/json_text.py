"""JSON that a person can read and compare: one record a line."""

import json

_ENCODE = json.JSONEncoder(ensure_ascii=False).encode


def readable_json(data: object) -> str:
    return _laid_out(data, "") + "\n"


def _laid_out(value: object, indent: str) -> str:
    inner = indent + "  "
    if isinstance(value, dict) and _holds_records(value):
        lines = [f"{inner}{_ENCODE(key)}: {_laid_out(item, inner)}" for key, item in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return "[\n" + ",\n".join(inner + _laid_out(item, inner) for item in value) + f"\n{indent}]"
    return _ENCODE(value)


def _holds_records(table: dict[str, object]) -> bool:
    return any(
        isinstance(item, dict) or (isinstance(item, list) and item and isinstance(item[0], dict))
        for item in table.values()
    )
