"""`cubicmod batch`: a file of equations."""

from __future__ import annotations

import io
import os
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import nullcontext
from itertools import chain
from typing import BinaryIO, cast

from cubicmod._cli import options
from cubicmod._cli.answers import add_limit, read_limit
from cubicmod._cli.files import arrays
from cubicmod._cli.files.decoding import line_blocks
from cubicmod._cli.files.formats import Delimited, Format, JsonLines
from cubicmod._cli.files.json_lines import JsonReader
from cubicmod._cli.files.layout import Layout, find_layout, named_columns, unnamed_columns
from cubicmod._cli.files.model import EQUATION, LIST, MODULUS, FileError, Settings
from cubicmod._cli.files.output import open_output
from cubicmod._cli.files.solving import solve_block
from cubicmod._cli.files.tables import read_table
from cubicmod._cli.terminal import report, warn
from cubicmod._errors import InputError, show

_SUFFIXES = {".csv": "csv", ".tsv": "tsv", ".jsonl": "jsonl", ".ndjson": "jsonl", ".json": "jsonl"}
_EPILOG = """FILE is CSV or TSV with the columns a,b,c,d and modulus (or p), with or without a header; one equation
a line; JSON Lines; or a NumPy .npy array. The output has the file's columns, and then count and roots.

examples:
  cubicmod batch cubics.csv -o roots.csv
  cubicmod batch syndromes.npy --field 2^8 --json
  echo "x^3 = 2 (mod 31)" | cubicmod batch -"""


def configure(parser: ArgumentParser) -> None:
    parser.epilog = _EPILOG
    parser.add_argument("file", metavar="FILE", help="the equations, or - for standard input")
    parser.add_argument("-o", "--output", metavar="FILE", help="write here, replacing the file only on success")
    options.add_mod(parser)
    options.add_factors(parser)
    options.add_field(parser)
    parser.add_argument(
        "--format", choices=("csv", "tsv", "jsonl"), help="of the output (default: by its name, or else by the input)"
    )
    parser.add_argument("--json", action="store_const", dest="format", const="jsonl", help="the same as --format jsonl")
    parser.add_argument("--keep-going", action="store_true", help="report bad rows, and solve the rest")
    parser.add_argument("--encoding", metavar="NAME", help="of the input, such as cp1251 (default: detect it)")
    parser.add_argument("--thousands", choices=(",", "."), metavar="MARK", help="the mark between thousands: , or .")
    add_limit(parser)
    options.add_threads(parser)


def _settings(args: Namespace) -> Settings:
    modulus, factors = options.read_modulus(args)
    return Settings(modulus, factors, args.thousands, read_limit(args), options.read_threads(args))


def _format(args: Namespace, input_is_json: bool) -> Format:
    suffix = os.path.splitext(args.output or "")[1].lower()
    if suffix in (".npy", ".npz", ".xlsx", ".xls", ".ods", ".gz", ".parquet"):
        raise InputError(f"--output must be a .csv, .tsv or .jsonl file, not {show(args.output)}")
    name = args.format or _SUFFIXES.get(suffix) or ("jsonl" if input_is_json else "csv")
    return JsonLines() if name == "jsonl" else Delimited("\t" if name == "tsv" else ",")


def _array_layout(stream: io.BufferedReader, has_modulus: bool) -> Layout:
    array = arrays.Array(stream)
    try:
        columns = named_columns(array.names) if array.names else unnamed_columns(array.width, has_modulus)
    except InputError as error:
        raise InputError(f"in each row of the array, {error}") from None
    return Layout(",", columns, 0, array.line_blocks())


def _check_columns(layout: Layout, settings: Settings) -> None:
    roles = {column.role for column in layout.columns}
    if settings.modulus is None and not roles & {MODULUS, EQUATION}:
        raise InputError("the file has no column named modulus or p: add one, or give --mod or --field")
    if MODULUS in roles and isinstance(settings.modulus, int):
        warn("note: the file has a column of moduli, so --mod serves only the rows where that is empty")
    if not roles & {EQUATION, LIST} and any(column.name.lower() == "e" for column in layout.columns):
        warn("note: column e is carried through, and is not a coefficient; a column of equations takes any degree")


def _results(layout: Layout, settings: Settings, output: Format) -> Iterator[bytes | FileError | None]:
    """The output and the bad rows, with None after each block."""
    json_reader = JsonReader(settings, output) if layout.delimiter is None else None
    if json_reader is None:
        _check_columns(layout, settings)
    has_header = False
    for block in json_reader.blocks(layout) if json_reader else read_table(layout, settings, output):
        for result in chain(solve_block(block, settings, output), [None]):
            # The columns of JSON are known only once a row has been read.
            if not has_header and (columns := json_reader.columns if json_reader else layout.columns):
                has_header = True
                yield output.header(columns)
            yield result


def _write(results: Iterator[bytes | FileError | None], target: BinaryIO, unit: str, keep_going: bool) -> int:
    """Returns the number of bad rows."""
    bad_rows = 0
    for result in results:
        if result is None:
            target.flush()  # so that a pipe gets its answers as its questions arrive
        elif isinstance(result, bytes):
            target.write(result)
        elif keep_going:
            bad_rows += 1
            report(result.describe(unit))
        else:
            raise InputError(result.describe(unit))
    return bad_rows


def run(args: Namespace) -> int:
    settings = _settings(args)
    if args.file == "-" and sys.stdin is None:
        raise InputError("standard input is closed")
    with (
        nullcontext(cast(io.BufferedReader, sys.stdin.buffer)) if args.file == "-" else open(args.file, "rb") as stream
    ):
        head = stream.read(len(arrays.MAGIC))
        is_array = head == arrays.MAGIC
        if is_array:
            layout: Layout | None = _array_layout(stream, settings.modulus is not None)
        else:
            layout = find_layout(line_blocks(stream, head, args.encoding), settings)
        if layout is None:
            raise InputError("the file is empty")
        output = _format(args, input_is_json=layout.delimiter is None)
        with open_output(args.output) as target:
            unit = "row" if is_array else "line"
            bad_rows = _write(_results(layout, settings, output), target, unit, args.keep_going)
    if bad_rows:
        raise InputError(f"{bad_rows:,} bad row{' was' if bad_rows == 1 else 's were'} left out")
    return 0
