"""Making and describing the fields GF(3^m)."""

from __future__ import annotations

from cubicmod._bit_polynomials import BitPolynomial
from cubicmod._core.fields.ternary import TernaryField
from cubicmod._errors import decimal
from cubicmod._field_moduli import read_modulus, reducible_error
from cubicmod._ternary.defaults import default_modulus
from cubicmod._ternary.families import recognise
from cubicmod._ternary.report import report
from cubicmod._ternary.rings import Ring


def make_field(m: int, modulus: object | None) -> TernaryField:
    default = default_modulus(m)
    polynomial = default if modulus is None else read_modulus(modulus, 3, m)
    ring = Ring(polynomial, recognise(polynomial).multiple)
    if polynomial != default and not ring.is_field():
        raise reducible_error(polynomial)
    return TernaryField(ring.field_arithmetic(), polynomial, polynomial == default)


def describe(field: TernaryField) -> dict[str, object]:
    """What `cubicmod field` prints."""
    modulus = BitPolynomial.from_encoding(3, field.modulus)
    return {
        "field": f"GF(3^{field.degree})",
        "modulus": str(modulus),
        "modulus encoding": decimal(field.modulus),
        "default modulus": modulus == default_modulus(field.degree),
        **report(modulus),
    }
