"""Roots modulo a prime from gcd(f, xᵖ - x), in plain integers.

This is the cross-check behind `ti89.cunsolm`, so on purpose it shares nothing with the core or with Cardano's method:
no radical, no Lucas sequence, no field arithmetic. Polynomials are lists, highest degree first, without leading zeros.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count

from gmpy2 import invert, mpz


def _reduced(f: Sequence[mpz], p: mpz) -> list[mpz]:
    g = [c % p for c in f]
    while g and not g[0]:
        del g[0]
    return g


def _monic(f: list[mpz], p: mpz) -> list[mpz]:
    inverse = invert(f[0], p)
    return [c * inverse % p for c in f]


def _divide(f: Sequence[mpz], monic: list[mpz], p: mpz) -> tuple[list[mpz], list[mpz]]:
    """The quotient and the remainder."""
    quotient, rest = [], list(f)
    while len(rest) >= len(monic):
        quotient.append(rest.pop(0) % p)
        for i, c in enumerate(monic[1:]):
            rest[i] -= quotient[-1] * c
    return quotient, _reduced(rest, p)


def _gcd(monic: list[mpz], g: list[mpz], p: mpz) -> list[mpz]:
    while g:
        monic, g = _monic(g, p), monic
        g = _divide(g, monic, p)[1]
    return monic


def _product(f: Sequence[mpz], g: Sequence[mpz]) -> list[mpz]:
    result = [mpz(0)] * (len(f) + len(g) - 1)
    for i, a in enumerate(f):
        for j, b in enumerate(g):
            result[i + j] += a * b
    return result


def _power_minus(shift: int, exponent: mpz, subtracted: tuple[int, int], monic: list[mpz], p: mpz) -> list[mpz]:
    """(x + shift)^exponent modulo `monic`, minus the linear polynomial `subtracted`."""
    power = [mpz(1)]
    for bit in exponent.digits(2):
        power = _product(power, power)
        power = _divide(_product(power, [1, shift]) if bit == "1" else power, monic, p)[1]
    *higher, linear, constant = [mpz(0), mpz(0), *power]
    return _reduced([*higher, linear - subtracted[0], constant - subtracted[1]], p)


def _split(monic: list[mpz], p: mpz) -> list[int]:
    """The roots of a product of distinct linear factors. Those r with r + shift a square are parted from the rest."""
    if len(monic) <= 2:
        return [int(-c % p) for c in monic[1:]]
    if p == 2:
        return [0, 1]
    parts = (_gcd(monic, _power_minus(shift, p // 2, (0, 1), monic, p), p) for shift in count())
    part = next(part for part in parts if 1 < len(part) < len(monic))
    return _split(part, p) + _split(_divide(monic, part, p)[0], p)


def roots_by_gcd(coefficients: Sequence[int], prime: int) -> list[int]:
    """The distinct roots, ascending, of a polynomial that is not zero modulo `prime`."""
    p = mpz(prime)
    f = _monic(_reduced(coefficients, p), p)
    return sorted(_split(_gcd(f, _power_minus(0, p, (1, 0), f, p), p), p))
