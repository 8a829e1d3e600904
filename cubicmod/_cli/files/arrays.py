"""A .npy file as blocks of CSV lines, so that one reader applies one set of rules. Nothing is ever unpickled."""

from __future__ import annotations

import io
import warnings
from collections.abc import Iterator
from tokenize import TokenError
from typing import Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from cubicmod._cli.files.decoding import BLOCK_BYTES
from cubicmod._errors import InputError, show
from cubicmod._limits import FILE_LINE_BYTES

MAGIC = b"\x93NUMPY"


def _read(stream: io.BufferedIOBase, dtype: np.dtype[Any], count: int) -> NDArray[Any]:
    data = stream.read(count * dtype.itemsize)
    if len(data) < count * dtype.itemsize:
        raise InputError("the .npy file is cut short: it has fewer rows than its header says")
    return np.frombuffer(data, dtype)


def _cells(column: NDArray[Any]) -> list[Any]:
    """Values whose `str` is the cell. Floats too large to be exact come out in a form that the reader refuses."""
    values: list[Any] = column.tolist()
    if column.dtype.kind in "iu":
        return values
    if column.dtype.kind == "f":
        exact = 2 ** min(53, np.finfo(column.dtype).nmant + 1)
        return [float(value) if abs(value) < exact else f"{float(value):.2e}" for value in values]
    texts = (value.decode(errors="replace") if isinstance(value, bytes) else str(value) for value in values)
    return ['"{}"'.format(text.replace('"', '""')) for text in texts]


def _lines(columns: list[NDArray[Any]]) -> bytes:
    rows, width = len(columns[0]), len(columns)
    cells: list[Any] = [None] * (rows * width)
    for i, column in enumerate(columns):
        cells[i::width] = _cells(column)
    return (((",".join(["%s"] * width) + "\n") * rows) % tuple(cells)).encode(errors="replace")


class Array:
    """The array in a stream whose MAGIC has been read. It has named fields, or three to five columns."""

    def __init__(self, stream: io.BufferedIOBase) -> None:
        self.stream = stream
        try:
            read_header = npy.read_array_header_1_0 if stream.read(2)[:1] == b"\1" else npy.read_array_header_2_0
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # NumPy's advice about old headers
                shape, self.is_by_column, self.dtype = read_header(stream)
        except (ValueError, TypeError, SyntaxError, TokenError, RecursionError):
            raise InputError("the header of the .npy file is damaged") from None
        self.names = self.dtype.names
        parts = [self.dtype[name] for name in self.names] if self.names else [self.dtype]
        if any(part.kind not in "iufUSb" or not 0 < part.itemsize <= FILE_LINE_BYTES for part in parts):
            raise InputError(f"the array must hold integers, or large integers as strings, not {show(str(self.dtype))}")
        if not self.names and len(shape) == 1:
            shape = (1, *shape)
        if min(shape, default=0) < 0 or shape[1:] not in ([()] if self.names else [(3,), (4,), (5,)]) or not shape:
            raise InputError(f"the array must have the shape (n, 3), (n, 4) or (n, 5), or named fields, not {shape}")
        self.rows, self.width = shape[0], len(parts) if self.names else shape[1]

    def line_blocks(self) -> Iterator[bytes]:
        stream, dtype, rows, width = self.stream, self.dtype, self.rows, self.width
        by_column = self.is_by_column and not self.names
        if by_column and not stream.seekable():
            stream = io.BytesIO(stream.read())
        origin = stream.tell() if by_column else 0
        step = max(1, BLOCK_BYTES // (max(8, dtype.itemsize) * width))
        for start in range(0, rows, step):
            count = min(step, rows - start)
            if self.names:
                records = _read(stream, dtype, count)
                columns = [records[name] for name in self.names]
            elif by_column:
                columns = []
                for i in range(width):
                    stream.seek(origin + (i * rows + start) * dtype.itemsize)
                    columns.append(_read(stream, dtype, count))
            else:
                columns = list(_read(stream, dtype, count * width).reshape(count, width).T)
            yield _lines(columns)
        if stream.read(1):
            raise InputError("the .npy file has more data than its header says: it is damaged, or holds several arrays")
