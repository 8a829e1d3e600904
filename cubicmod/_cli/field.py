"""`cubicmod field`: how a finite field is represented."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from importlib import import_module
from typing import Any

import gmpy2

from cubicmod._cli import options
from cubicmod._core.fields.base import Field
from cubicmod._errors import decimal

_EXAMPLES = """examples:
  cubicmod field 2^8 --field-modulus 0x11b
  cubicmod field 3^97
  cubicmod field 13001^2
  cubicmod field p224"""


def configure(parser: ArgumentParser) -> None:
    parser.epilog = _EXAMPLES
    parser.add_argument("field", metavar="ORDER", help="2^n, 3^m, a prime P, or P^2")
    options.add_field_choices(parser)
    options.add_json(parser)


def field_json(field: Field[Any]) -> dict[str, object]:
    """What identifies a field, and so gives the encodings of its elements their meaning."""
    kind, p, degree, detail = field._key
    entries: dict[str, object] = {"characteristic": decimal(p), "degree": degree}
    if detail is not None:
        entries["nonresidue" if kind == "quadratic" else "modulus"] = decimal(detail)
    return entries


def _describe(field: Field[Any]) -> dict[str, object]:
    kind, p, degree, nonresidue = field._key
    if kind in ("binary", "ternary"):
        described: dict[str, object] = import_module(f"cubicmod._{kind}").describe(field)
        return described
    units = field.order - 1
    facts: dict[str, object] = {"field": f"GF({decimal(p)}{'^2' * (degree == 2)})", "order": decimal(field.order)}
    facts |= {**field_json(field), "bits": field.order.bit_length()}
    if nonresidue is not None:
        facts["elements"] = f"a + b*sqrt({decimal(nonresidue)})"
    facts |= {f"power of {prime} in order - 1": int(gmpy2.remove(units, prime)[1]) for prime in (2, 3)}
    facts["cube roots of a non-zero element"] = "none or three" if units % 3 == 0 else "exactly one"
    return facts


def _text(value: object) -> str:
    if isinstance(value, (list, tuple)):
        return " ".join(map(_text, value)) or "none"
    if isinstance(value, dict):
        return ", ".join(f"{key} {_text(item)}" for key, item in value.items())
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "none" if value is None else str(value)


def print_labelled(facts: dict[str, object], as_json: bool) -> None:
    """One fact a line, or one JSON object."""
    if as_json:
        options.print_json(facts)
        return
    width = max(map(len, facts)) + 2
    for label, value in facts.items():
        print(f"{label + ':':<{width}}{_text(value)}")


def run(args: Namespace) -> int:
    field = options.read_field(args, "ORDER")
    assert field is not None
    print_labelled(_describe(field), args.json)
    return 0
