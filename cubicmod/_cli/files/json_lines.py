"""The rows of JSON Lines, or of one JSON array: objects with the keys that a header would have, or lists."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain
from typing import Any

from cubicmod._cli.files.cells import RowReader
from cubicmod._cli.files.formats import Format, JsonNumber
from cubicmod._cli.files.layout import Layout, is_comment, named_columns, unnamed_columns
from cubicmod._cli.files.model import LIST, Block, Column, FileError, Row, Settings
from cubicmod._errors import InputError, show
from cubicmod._limits import FILE_LINE_BYTES


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entries = dict(pairs)
    if len(entries) < len(pairs):
        raise InputError("an object has the same key twice")
    return entries


_DECODER = json.JSONDecoder(parse_int=JsonNumber, parse_float=JsonNumber, object_pairs_hook=_object)
_ARRAY = re.compile(r"\s*\[\s*(?:[\[{]|$)")
_BETWEEN = re.compile(r"[\s,]*")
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


def _line_items(blocks: Iterator[str], line: int) -> Iterator[list[tuple[int, str]]]:
    """The text of each row with its line number, a block at a time."""
    for block in blocks:
        lines = block.split("\n")[:-1]
        yield [(n, text) for n, text in enumerate(lines, line) if text.strip() and not is_comment(text)]
        line += len(lines)


def _array_items(blocks: Iterator[str], line: int) -> Iterator[list[tuple[int, str]]]:
    """The same, for the blocks after an array's opening bracket. A row may span lines, and so blocks."""
    rest = ""
    for block in blocks:
        text, items, done = rest + block, [], 0
        while gap := _BETWEEN.match(text, done):
            line, done = line + gap[0].count("\n"), gap.end()
            try:
                _, stop = _DECODER.raw_decode(text, done)
            except (ValueError, RecursionError):
                break
            items.append((line, text[done:stop]))
            line, done = line + text.count("\n", done, stop), stop
        yield items
        rest = text[done:]
        if len(rest) > FILE_LINE_BYTES:
            break
    if rest.strip() != "]":
        raise FileError(line, f"the JSON array is damaged or cut short, at {show(rest[:100])}")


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
        if columns != self.columns:
            # A cubic that has lost a number must not pass for a quadratic, or for a row with no modulus.
            roles, first = ({column.role for column in row} - {None} for row in (columns, self.columns))
            if ("d" in first and "c" in roles and "d" not in roles) or (isinstance(value, list) and roles != first):
                raise InputError("its numbers do not match those of the first row: one is missing, or is spare")
        if self.is_fixed and columns != self.columns:
            given = dict(zip(columns, cells, strict=True))
            columns, cells = self.columns, [given.pop(column, None) for column in self.columns]
            if given:
                name = show(next(iter(given)).name)
                raise InputError(f"the first row has no {name}, so CSV has no column for it: use --json")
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
        texts = (block.decode() for block in layout.blocks)
        first = next(texts)
        if _ARRAY.match(first):
            items = _array_items(chain([first.partition("[")[2]], texts), layout.line)
        else:
            items = _line_items(chain([first], texts), layout.line)
        for rows in items:
            yield Block(None, ((0, self._row(line, text)) for line, text in rows))
