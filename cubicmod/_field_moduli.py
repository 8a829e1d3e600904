"""Reading the modulus of GF(2^n) or GF(3^m), and saying why a reducible one will not do."""

from __future__ import annotations

import random
from collections.abc import Iterable
from itertools import islice

from cubicmod._arguments import is_sequence
from cubicmod._bit_polynomials import BitPolynomial
from cubicmod._core.integers import as_int
from cubicmod._errors import InputError, LimitError, show
from cubicmod._limits import ROOTS_DEGREE

_LONGEST_TEXT = 120


def _from_coefficients(coefficients: Iterable[object], p: int) -> BitPolynomial:
    values = list(islice(coefficients, ROOTS_DEGREE + 1))
    if len(values) > ROOTS_DEGREE:
        raise LimitError(f"modulus must have at most {ROOTS_DEGREE:,} coefficients, but it has more")
    digits = ("012"[as_int(value, "each coefficient of modulus") % p] for value in values)
    return BitPolynomial.from_digits(p, "".join(digits))


def _from_text(text: str, p: int) -> BitPolynomial:
    """A bare number is an encoding, as an integer would be."""
    from cubicmod._text import parse_polynomial

    coefficients, stated = parse_polynomial(text, name="modulus")
    if stated not in (None, p):
        raise InputError(f"modulus must be a polynomial modulo {p}, not {show(text)}")
    if len(coefficients) == 1 and coefficients[0] > 0:
        return BitPolynomial.from_encoding(p, coefficients[0])
    return _from_coefficients(coefficients, p)


def read_modulus(modulus: object, p: int, degree: int) -> BitPolynomial:
    """The monic polynomial of this degree that an encoding, text or a coefficient sequence stands for."""
    if isinstance(modulus, str):
        polynomial = _from_text(modulus, p)
    elif is_sequence(modulus):
        polynomial = _from_coefficients(modulus, p)
    elif hasattr(modulus, "__index__"):
        encoding = as_int(modulus, "modulus")
        if not p**degree <= encoding < p ** (degree + 1):
            raise InputError(
                f"modulus must have degree {degree}, so as an integer it must be in "
                f"range({p}**{degree}, {p}**{degree + 1}), not {show(encoding)}"
            )
        polynomial = BitPolynomial.from_encoding(p, encoding)
    else:
        raise TypeError(
            "modulus must be an integer, text or a sequence of coefficients, "
            f"not the {type(modulus).__name__} {show(modulus)}"
        )
    if polynomial.degree != degree:
        found = f"has degree {polynomial.degree}" if polynomial else "is zero"
        raise InputError(f"modulus must have degree {degree} over GF({p}), but {show(modulus)} {found}")
    return polynomial.monic()


def least_factor(polynomial: BitPolynomial) -> BitPolynomial:
    """A monic irreducible factor of the least degree, of a polynomial that is not constant."""
    p = polynomial.p
    power = x = BitPolynomial(p, 2)
    for degree in range(1, polynomial.degree // 2 + 1):
        power = power.frobenius() % polynomial
        product = polynomial.gcd(power - x)  # of the distinct factors of this degree
        if product.degree > 0:
            return _one_factor(product, degree)
    return polynomial.monic()


def _one_factor(product: BitPolynomial, degree: int) -> BitPolynomial:
    """Splits distinct factors of one degree: the trace of a random residue vanishes modulo some and not others."""
    generator = random.Random(0)
    while product.degree > degree:
        trace = term = BitPolynomial(product.p, generator.getrandbits(product.degree))
        for _ in range(degree - 1):
            term = term.frobenius() % product
            trace += term
        part = product.gcd(trace)
        if part.degree > 0:
            product = part
    return product


def _shortened(polynomial: BitPolynomial) -> str:
    terms = str(polynomial).split()
    text = " ".join(terms)
    return text if len(text) <= _LONGEST_TEXT else " ".join([*terms[:8], "...", *terms[-8:]])


def reducible_error(modulus: BitPolynomial) -> InputError:
    """The error to raise for a modulus that is known to be reducible."""
    return InputError(
        f"modulus must be irreducible over GF({modulus.p}), "
        f"but {_shortened(modulus)} has the factor {_shortened(least_factor(modulus))}"
    )
