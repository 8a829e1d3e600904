"""GF(2^n): choosing and checking its modulus, and describing it."""

from __future__ import annotations

from cubicmod._binary.description import describe
from cubicmod._binary.moduli import default_modulus, is_irreducible
from cubicmod._core.fields.binary import BinaryArithmetic, BinaryField

__all__ = ["describe", "make_field"]


def make_field(n: int, modulus: object | None) -> BinaryField:
    """GF(2^n), for an n within the limit. `modulus` is as the user gave it."""
    default = default_modulus(n)
    if modulus is None:
        return BinaryField(BinaryArithmetic(default), True)
    from cubicmod._field_moduli import read_modulus, reducible_error

    polynomial = read_modulus(modulus, 2, n)
    arithmetic = BinaryArithmetic(polynomial.ones)
    if not is_irreducible(arithmetic):
        raise reducible_error(polynomial)
    return BinaryField(arithmetic, polynomial.ones == default)
