"""The rows of JSON Lines: on each line an object with the keys that a header would have, or a list of numbers."""

from __future__ import annotations

import json
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from cubicmod._cli.files.cells import RowReader
from cubicmod._cli.files.formats import Format, JsonNumber
from cubicmod._cli.files.layout import Layout, is_comment, named_columns, unnamed_columns
from cubicmod._cli.files.model import LIST, Block, Column, FileError, Row, Settings
from cubicmod._errors import InputError, show


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entries = dict(pairs)
    if len(entries) < len(pairs):
        raise InputError("an object has the same key twice")
    return entries


_DECODER = json.JSONDecoder(parse_int=JsonNumber, parse_float=JsonNumber, object_pairs_hook=_object)
_keyed_columns = lru_cache(maxsize=64)(named_columns)


def _cell(value: Any, column: Column) -> Any:
    """The text of a value that has a role. JSON's own decimal point is never a separator of thousands."""
    if column.role == LIST and isinstance(value, list):
        return [_cell(item, Column(column.name, None)) for item in value]
    if isinstance(value, JsonNumber) and "." in value and "e" not in value.lower():
        return value + "0" * (len(value) - value.index(".") == 4)
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, list) and len(value) == 2 and all(isinstance(part, str) for part in value):
        return f"({value[0]}, {value[1]})"
    raise InputError(f"{column.name} must be an integer or a string, not {show(value)}")


class JsonReader:
    """`columns` are those of the first row. Output with a header keeps to them."""

    def __init__(self, settings: Settings, output: Format) -> None:
        self.reader = RowReader(settings, output, "")
        self.has_modulus = settings.modulus is not None
        self.is_fixed = output.has_fixed_columns
        self.columns: list[Column] = []

    def _cells(self, text: str) -> tuple[list[Column], list[Any]]:
        value = _DECODER.decode(text)
        if isinstance(value, dict):
            columns, cells = _keyed_columns(tuple(value)), list(value.values())
        elif isinstance(value, list):
            columns, cells = unnamed_columns(len(value), self.has_modulus), value
        else:
            raise InputError(f"a line must be a JSON object or list, not {show(text)}")
        self.columns = self.columns or columns
        if self.is_fixed and columns != self.columns:
            given = dict(zip(columns, cells, strict=True))
            for column in columns:
                if column not in self.columns:
                    raise InputError(
                        f"the first row has no {show(column.name)}, so CSV has no column for it: use --json"
                    )
            columns, cells = self.columns, [given.get(column) for column in self.columns]
        return columns, [_cell(cell, c) if c.role else cell for cell, c in zip(cells, columns, strict=True)]

    def _row(self, line: int, text: str) -> Row | FileError:
        try:
            return self.reader.row(line, *self._cells(text))
        except json.JSONDecodeError as error:
            cause = f"this is not JSON Lines, with one whole object on each line: {error.msg.removesuffix(' at')}"
            return FileError(line, cause, error.colno)
        except RecursionError:
            return FileError(line, "its JSON is nested too deeply")
        except InputError as error:
            return FileError(line, str(error))

    def blocks(self, layout: Layout) -> Iterator[Block]:
        line = layout.line
        for block in layout.blocks:
            lines = block.decode().split("\n")[:-1]
            texts = [(n, text) for n, text in enumerate(lines, line) if text.strip() and not is_comment(text)]
            yield Block(None, [(0, self._row(n, text)) for n, text in texts])
            line += len(lines)
