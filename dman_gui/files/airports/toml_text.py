"""An airport's data as TOML, written as a person would type it."""

import re
import textwrap
from collections.abc import Mapping, MutableMapping
from typing import Any

import tomlkit
from tomlkit.items import Array, InlineTable, Item, SingleKey, String, StringType, Table, Trivia

_WIDTH = 100
_COMMENT = re.compile(r"""^(?:[^"'#\n]|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')*+#(.*)""", re.M)
_ROWS = re.compile(r"(?<== '''\n)[^']*+(?=''')")
_REMARKS = {
    "wake": "seconds; rows lead, columns follow",
    "aprons": "unimpeded minutes to each runway",
}


def document(data: Mapping[str, Any], heading: str) -> str:
    file = tomlkit.document()
    for sentence in heading.splitlines():
        for line in textwrap.wrap("".join(filter(str.isprintable, sentence)), _WIDTH - 2):
            file.add(tomlkit.comment(line))
    for key, value in data.items():
        file[key] = _section(key, value)
    return tomlkit.dumps(file)


def with_taxi(text: str, taxi: Mapping[str, Any]) -> str:
    """An airport file with new taxi figures. Its comments and other tables stay."""
    file = tomlkit.parse(text)
    _update(file, {"taxi": taxi})
    return tomlkit.dumps(file)


def with_changes(text: str, old: Mapping[str, Any], new: Mapping[str, Any]) -> str:
    """An airport file whose data is `old`, with only what differs in `new` rewritten."""
    file = tomlkit.parse(text)
    _change(file, old, new, ())
    return tomlkit.dumps(file)


def comments(text: str) -> list[str]:
    return [found.strip() for found in _COMMENT.findall(_ROWS.sub("", text))]


def layout_table(data: Mapping[str, Any]) -> Table:
    """Its rows stand one on a line, in strings that need no escapes."""
    table = tomlkit.table()
    for key, value in data.items():
        is_rows = isinstance(value, str) and key != "credit"
        table[key] = String(StringType.MLL, value, f"\n{value}", Trivia()) if is_rows else value
    return table


def _change(
    table: MutableMapping[str, Any],
    old: Mapping[str, Any],
    new: Mapping[str, Any],
    keys: tuple[str, ...],
) -> None:
    for key in old.keys() - new.keys():
        table.pop(key, None)
    for key, value in new.items():
        if key in old and value == old[key]:
            continue
        if not keys and key == "layout":
            table.pop(key, None)
            table[key] = _section(key, value)
        elif isinstance(value, dict) and isinstance(table.get(key), MutableMapping):
            _change(table[key], old.get(key, {}), value, (*keys, key))
        elif not keys:
            table[key] = _section(key, value)
        else:
            is_headed = keys in (("runways",), ("configurations",))
            table[key] = _table(value) if is_headed and isinstance(table, Table) else _inline(value)


def _update(table: MutableMapping[str, Any], data: Mapping[str, Any]) -> None:
    for key, value in data.items():
        if isinstance(value, dict) and key in table:
            _update(table[key], value)
        elif key in ("taxi", "aprons") and not isinstance(table, InlineTable):
            table[key] = _section(key, value)
        elif table.get(key) != value:
            table[key] = _inline(value)


def _section(key: str, value: Any) -> Item:
    """One top-level key, or the aprons inside `[taxi]`."""
    if isinstance(value, list) and all(isinstance(entry, dict) for entry in value):
        entries = tomlkit.aot()
        for entry in value:
            entries.append(_table(entry))
        return entries
    if not isinstance(value, dict):
        return _inline(value)
    if key == "layout":
        return layout_table(value)
    is_list_of_rows = key in ("fixes", "route_groups", "aprons")
    if key in ("runways", "configurations") or (is_list_of_rows and not _rows_fit(value)):
        return _table_each(value)
    table = _table(value)
    if key in _REMARKS and (is_list_of_rows or "seconds" in value):
        table.comment(_REMARKS[key])
    if key == "taxi" and "aprons" in value:
        del table["aprons"]
        table["aprons"] = _section("aprons", value["aprons"])
    return table


def _table_each(rows: Mapping[str, Mapping[str, Any]]) -> Table:
    parent = tomlkit.table(is_super_table=True)
    for name, row in rows.items():
        parent[name] = _table(row)
    return parent


def _rows_fit(rows: Mapping[str, Any]) -> bool:
    return all(_fits(name, _inline(row)) for name, row in rows.items())


def _fits(key: str, item: Item) -> bool:
    return len(f"{key} = {item.as_string()}") <= _WIDTH


def _table(data: Mapping[str, Any]) -> Table:
    table = tomlkit.table(is_super_table=False)
    for key, value in data.items():
        item = _inline(value)
        if _fits(key, item):
            table[key] = item
        elif isinstance(value, dict):
            table[key] = _table(value)
        else:
            table[key] = item.multiline(True) if isinstance(item, Array) else item
    return table


def _inline(value: Any) -> Item:
    if isinstance(value, dict):
        pairs = (f"{_key(key)} = {_inline(inner).as_string()}" for key, inner in value.items())
        return tomlkit.value(f"{{ {', '.join(pairs)} }}" if value else "{}")
    item: Item = tomlkit.item(value)
    return item


def _key(name: str) -> str:
    return SingleKey(name).as_string()
