"""Arithmetic on large integers that the rest of this package shares."""

from __future__ import annotations

from collections.abc import Iterable

import gmpy2

_UNBROKEN_WORK = 1 << 36  # exponent bits times modulus bits squared: GMP does this much in a few hundredths of a second
_WINDOW = 4


def power(base: int, exponent: int, modulus: int) -> int:
    """pow(base, exponent, modulus), in pieces between which Ctrl-C is noticed."""
    result: int
    if exponent.bit_length() * modulus.bit_length() ** 2 <= _UNBROKEN_WORK:
        result = gmpy2.powmod(base, exponent, modulus)
        return result
    result, base = gmpy2.mpz(1), gmpy2.mpz(base) % modulus
    table = [result]
    for digit in (int(text, 1 << _WINDOW) for text in gmpy2.mpz(exponent).digits(1 << _WINDOW)):
        for _ in range(_WINDOW):
            result = result * result % modulus
        while len(table) <= digit:
            table.append(table[-1] * base % modulus)
        result = result * table[digit] % modulus
    return result


def valuation(values: Iterable[int], p: int, most: int) -> int:
    """The exponent of the largest power of p, up to p^most, that divides all of `values`."""
    for value in values:
        if value % p:
            return 0
        if value:
            most = min(most, gmpy2.remove(value, p)[1])
    return most
