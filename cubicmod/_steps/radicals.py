"""The quantities in Cardano's formula, shared by the worked solution and the calculator programs."""

from __future__ import annotations

from typing import Any

import gmpy2

_SMALL_PRIMES = gmpy2.primorial(10_000)


def depress(a: Any, b: Any, c: Any) -> tuple[Any, Any]:
    """The p and q of t³ + pt + q, which x = t - a/3 makes of x³ + ax² + bx + c. All are elements of one field."""
    return b - a * a / 3, c + 2 * a**3 / 27 - a * b / 3


def radicand(p: Any, q: Any) -> Any:
    """What stands under the square root in u³ = -q/2 + √(q²/4 + p³/27)."""
    return q * q / 4 + p**3 / 27


def split_square(n: int) -> tuple[int, int]:
    """(e, d) with √n = e√d, as a calculator would write it. Below 10¹², d is square-free.

    >>> split_square(90753)
    (13, 537)
    """
    if n == 0:
        return 0, 0
    outside = 1
    while (repeated := gmpy2.gcd(small := gmpy2.gcd(n, _SMALL_PRIMES), n // small)) > 1:
        outside *= repeated
        n //= repeated**2
    root, remainder = gmpy2.isqrt_rem(n // small)
    return (int(outside), int(n)) if remainder else (int(outside * root), int(small))
